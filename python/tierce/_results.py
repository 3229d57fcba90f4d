"""What `solve` and `check` return."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from ._names import label

Verdict = Literal["sat", "unsat"]
# A model in a message has so many of its true variables.
MOST_TRUE = 200


@dataclass(frozen=True, repr=False)
class Solution:
    """A verdict whose certificate has been checked. It is true if the formula is satisfiable."""

    verdict: Verdict
    model: list[int] | None
    """A literal for each variable, in ascending order; None if there is no model."""
    values: dict[Any, bool]
    """The model by name."""
    engine: str
    detail: str
    """How the engine decided, in words."""

    @property
    def true(self) -> list[Any]:
        """The names that are true in the model."""
        return [name for name, value in self.values.items() if value]

    def __bool__(self) -> bool:
        return self.verdict == "sat"

    def __repr__(self) -> str:
        return f"<Solution: sat, {true_part(self)}>" if self else "<Solution: unsat>"


def true_part(solution: Solution) -> str:
    """Beside named variables, the others are mostly helpers, and are left out."""
    true = solution.true if solution.values else [lit for lit in solution.model or () if lit > 0]
    if not true:
        return f"with every {'named ' if solution.values else ''}variable false"
    more = f" and {len(true) - MOST_TRUE} more" if len(true) > MOST_TRUE else ""
    return f"with these true: {', '.join(map(label, true[:MOST_TRUE]))}{more}"


@dataclass(frozen=True, repr=False)
class Check:
    """What a certificate proves. It is true if the certificate proves a verdict or a count."""

    verified: bool
    verdict: Verdict | None
    models: int | None
    """The count that a census proves."""
    format: str | None
    reason: str | None
    """Why the certificate is rejected."""
    line: int | None
    """Where it is, if that is a line of text."""

    def __bool__(self) -> bool:
        return self.verified

    def __repr__(self) -> str:
        if not self.verified:
            return f"<Check: not verified, {f'line {self.line}: ' if self.line else ''}{self.reason}>"
        return f"<Check: verified, {self.verdict if self.models is None else f'models: {self.models}'}>"
