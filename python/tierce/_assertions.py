"""Claims about an encoding, for tests. One that fails says why, by name."""

from __future__ import annotations

from collections.abc import Sequence

from ._commands import explained, solved
from ._errors import Timeout
from ._explanation import details
from ._names import Naming
from ._question import Assumptions, Formula, Question
from ._results import Solution, true_part

# A test that has failed already is not kept waiting longer for its reasons.
SECONDS_TO_EXPLAIN = 10


def assert_sat(
    formula: Formula,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Solution:
    """Return a checked model, or raise AssertionError with the suspects."""
    __tracebackhide__ = True
    question = Question(formula, assumptions, names)
    solution = solved(question, question.arguments("solve", timeout, options))
    if solution:
        return solution
    # The other options are of solving, and `explain` would refuse them.
    reading = [option for option in options if option == "--relaxed"]
    try:
        explanation = explained(question, question.arguments("explain", SECONDS_TO_EXPLAIN, reading))
        reasons = "\n".join(details(explanation))
    except Timeout:
        reasons = "The suspects take long to find; `tierce.explain` has more patience."
    raise AssertionError(f"expected a model{question.condition()}, but there is none\n{reasons}")


def assert_unsat(
    formula: Formula,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> None:
    """Check a proof that there is no model, or raise AssertionError with a counterexample."""
    __tracebackhide__ = True
    question = Question(formula, assumptions, names)
    solution = solved(question, question.arguments("solve", timeout, options))
    if solution:
        raise AssertionError(
            f"expected no model{question.condition()}, but there is one {true_part(solution)}"
        )
