"""Certified SAT verdicts for a DIMACS file, a list of clauses or a PySAT CNF.

Each call runs the `tierce` program that is installed with this module. A `Session` keeps one process for many
questions.
"""

from ._assertions import assert_sat, assert_unsat
from ._commands import check, explain, forced, solve
from ._conquer import conquer
from ._counting import count, count_each, models, sample
from ._errors import Error, FormulaWarning, Timeout
from ._explanation import Clause, Constraints, Explanation, Step
from ._results import Check, Models, Solution
from ._session import Session

__all__ = [
    "Check",
    "Clause",
    "Constraints",
    "Error",
    "Explanation",
    "FormulaWarning",
    "Models",
    "Session",
    "Solution",
    "Step",
    "Timeout",
    "assert_sat",
    "assert_unsat",
    "check",
    "conquer",
    "count",
    "count_each",
    "explain",
    "forced",
    "models",
    "sample",
    "solve",
]

# Tracebacks would otherwise name a private module.
Error.__module__ = Timeout.__module__ = FormulaWarning.__module__ = __name__
