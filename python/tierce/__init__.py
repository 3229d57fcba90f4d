"""Certified SAT verdicts for a DIMACS file, a list of clauses or a PySAT CNF.

Each call runs the `tierce` program that is installed with this module.
"""

from ._assertions import assert_sat, assert_unsat
from ._commands import check, count, explain, models, solve
from ._conquer import conquer
from ._errors import Error, FormulaWarning, Timeout
from ._explanation import Clause, Explanation, Step
from ._results import Check, Models, Solution

__all__ = [
    "Check",
    "Clause",
    "Error",
    "Explanation",
    "FormulaWarning",
    "Models",
    "Solution",
    "Step",
    "Timeout",
    "assert_sat",
    "assert_unsat",
    "check",
    "conquer",
    "count",
    "explain",
    "models",
    "solve",
]

# Tracebacks would otherwise name a private module.
Error.__module__ = Timeout.__module__ = FormulaWarning.__module__ = __name__
