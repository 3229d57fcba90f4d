"""Certified SAT verdicts for a DIMACS file, a list of clauses or a PySAT CNF.

Each call runs the `tierce` program that is installed with this module. A `Session` keeps one process for many
questions.
"""

from ._assertions import assert_sat, assert_unsat
from ._commands import check, explain, forced, solve
from ._comparison import Comparison, Difference
from ._conquer import conquer
from ._counting import count, count_each, models, sample
from ._diff import assert_equivalent, diff
from ._errors import Error, FormulaWarning, Timeout
from ._explanation import Clause, Constraints, Explanation, Step
from ._optimize import Optimization, optimize
from ._results import Check, Models, Solution
from ._session import Session

__all__ = [
    "Check",
    "Clause",
    "Comparison",
    "Constraints",
    "Difference",
    "Error",
    "Explanation",
    "FormulaWarning",
    "Models",
    "Optimization",
    "Session",
    "Solution",
    "Step",
    "Timeout",
    "assert_equivalent",
    "assert_sat",
    "assert_unsat",
    "check",
    "conquer",
    "count",
    "count_each",
    "diff",
    "explain",
    "forced",
    "models",
    "optimize",
    "sample",
    "solve",
]

# Tracebacks would otherwise name a private module.
Error.__module__ = Timeout.__module__ = FormulaWarning.__module__ = __name__
