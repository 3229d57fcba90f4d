"""Claims about an encoding, for tests. One that fails says why, by name."""

from __future__ import annotations

import time
from collections.abc import Sequence

from ._commands import run_explain, solution_of, verdict_report
from ._errors import Timeout
from ._explanation import details
from ._names import Naming
from ._question import Assumptions, Question
from ._results import Solution, true_part
from ._source import Formula, Groups, Source, reading_options

# A test that has failed already is not kept waiting longer for its reasons.
SECONDS_TO_EXPLAIN = 10
# The program refuses a timeout of 0.
LEAST_SECONDS = 0.001


def assert_sat(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Solution:
    """Return a checked model, or raise AssertionError with the suspects."""
    __tracebackhide__ = True
    return require_model(Question(Source(formula, names, groups), assumptions, timeout, options))


def assert_unsat(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> None:
    """Check a proof that there is no model, or raise AssertionError with a counterexample.

    With assumptions, the formula itself must have a model, unless it says `c expect unsat`.
    """
    __tracebackhide__ = True
    require_no_model(Question(Source(formula, names, groups), assumptions, timeout, options))


def require_model(question: Question) -> Solution:
    __tracebackhide__ = True
    if solution := solution_of(question, verdict_report(question)):
        return solution
    expected = f"expected a model{question.condition()}"
    raise AssertionError(f"{expected}, but there is none\n{conflict_text(question)}")


def require_no_model(question: Question) -> None:
    __tracebackhide__ = True
    started, timeout = time.monotonic(), question.timeout
    report = verdict_report(question)
    expected = f"expected no model{question.condition()}"
    if solution := solution_of(question, report):
        raise AssertionError(f"{expected}, but there is one {true_part(solution)}")
    if not question.assumed or report.get("expects_unsat"):
        return
    left = None if timeout is None else max(timeout - (time.monotonic() - started), LEAST_SECONDS)
    bare = Question(question.source, (), left, question.options)
    if verdict_report(bare)["verdict"] == "unsat":
        vacuous = "but the formula has no model at all, so that tests nothing"
        raise AssertionError(f"{expected}, {vacuous}\n{conflict_text(bare)}")


def conflict_text(question: Question) -> str:
    """Return the lines that explain why there is no model."""
    # The other options concern solving, and `explain` would refuse them.
    question.options = reading_options(question.options)
    question.timeout = SECONDS_TO_EXPLAIN
    try:
        return "\n".join(details(run_explain(question)))
    except Timeout:
        return "The suspects take long to find; `tierce.explain` has more patience."
