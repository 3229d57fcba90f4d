"""The results of `solve`, `check` and `models`. No way of asserting on one passes by accident."""

from __future__ import annotations

import contextlib
import reprlib
from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from ._errors import Error
from ._names import label

Verdict = Literal["sat", "unsat"]
# A model in a message has so many of its true variables.
MOST_TRUE = 200
SOLUTION_FIELDS = ("verdict", "model", "values", "engine", "detail")
Model = TypeVar("Model")
# Values of these types are never equal to a result, so `!=` with one would always pass.
PLAIN = (str, bytes, int, float, list, tuple, set, dict, type(None))


def equals(result: Any, other: object, remedy: str) -> bool:
    """Results of one type compare by their fields. A plain value is refused."""
    if isinstance(other, PLAIN):
        raise TypeError(f"{type(result).__name__} cannot be compared with {reprlib.repr(other)}; {remedy}")
    return type(other) is type(result) and vars(other) == vars(result)


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    """A verdict whose certificate has been checked. It is true if the formula is satisfiable."""

    verdict: Verdict
    model: list[int] | None
    """A literal for each variable in ascending order, or None if there is no model."""
    values: dict[Any, bool]
    """The value of each name in the model."""
    engine: str
    detail: str
    """How the engine decided, in words."""

    @cached_property
    def failed(self) -> Any:
        """A minimal set of the assumptions that has no model, as they were given. With a model it is None."""
        return None if self else self._work_out("failed")

    def _work_out(self, name: str) -> Any:
        if name not in vars(self).get("_deferred", ()):
            raise Error(
                f"`{name}` is not known of this solution", "read it from the result of `solve` itself"
            )
        return vars(self)["_deferred"][name](self)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name not in ("model", "values"):
                raise AttributeError(f"'Solution' object has no attribute {name!r}")
            return vars(self).setdefault(name, self._work_out(name))

    def __getstate__(self) -> dict[str, Any]:
        state = {"model": self.model, "values": self.values, **vars(self)}
        return {name: value for name, value in state.items() if name != "_deferred"}

    @property
    def true(self) -> list[Any]:
        """The names that are true in the model."""
        return [name for name, value in self.values.items() if value]

    def __bool__(self) -> bool:
        return self.verdict == "sat"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str) and other in ("sat", "unsat"):
            return self.verdict == other
        if isinstance(other, Solution):
            return all(getattr(self, field) == getattr(other, field) for field in SOLUTION_FIELDS)
        return equals(self, other, "compare its `verdict` or its `model`")

    def __repr__(self) -> str:
        return f"<Solution: sat, {true_part(self)}>" if self else "<Solution: unsat>"


def deferring(known: dict[str, Any], **deferred: Callable[[Solution], Any]) -> Solution:
    """Return a solution that works some fields out on first use. A loop of questions seldom reads them."""
    solution = object.__new__(Solution)
    vars(solution).update(known, _deferred=deferred)
    return solution


def true_part(solution: Solution) -> str:
    """Beside named variables, the others are mostly helpers, and are left out."""
    true = solution.true if solution.values else [lit for lit in solution.model or () if lit > 0]
    if not true:
        return f"with every {'named ' if solution.values else ''}variable false"
    more = f" and {len(true) - MOST_TRUE} more" if len(true) > MOST_TRUE else ""
    return f"with these true: {', '.join(map(label, true[:MOST_TRUE]))}{more}"


@dataclass(frozen=True, repr=False, eq=False)
class Check:
    """What a certificate proves. It is true if the certificate proves a verdict or a count."""

    verified: bool
    verdict: Verdict | Literal["optimum"] | None
    models: int | None
    """The count that a census proves."""
    format: str | None
    reason: str | None
    """Why the certificate is rejected."""
    line: int | None
    """The line at which the certificate is rejected, if it is text."""
    cost: int | None = None
    """The optimum that is proved, or else the cost of the model, if the formula has soft clauses."""

    def __bool__(self) -> bool:
        return self.verified

    def __eq__(self, other: object) -> bool:
        return equals(self, other, "compare its `verified`, `verdict` or `models`")

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        if not self.verified:
            return f"<Check: not verified, {f'line {self.line}: ' if self.line else ''}{self.reason}>"
        cost = "" if self.cost is None else f", cost {self.cost}"
        return f"<Check: verified, {self.verdict if self.models is None else f'models: {self.models}'}{cost}>"


class Models(Generator[Model, None, None]):
    """The models as they are found, for one pass. It is true if the formula has a model."""

    def __init__(self, found: Generator[Model, None, None]) -> None:
        self._found = found
        self._ahead: list[Model] = []
        self._has_any = False
        self._is_spent = False
        self._is_cut_short = False
        self._ending: Error | None = None

    def _abandon(self, ending: Error) -> None:
        """End the program, and have whoever takes further models hear why there are none."""
        self._ending = None if self._is_spent else ending
        # A thread that is taking a model now ends the program itself, when it asks for the next.
        with contextlib.suppress(ValueError):
            self._found.close()

    def send(self, value: None) -> Model:
        if self._ending:
            self._found.close()
            raise self._ending
        if self._ahead:
            return self._ahead.pop()
        try:
            model = next(self._found)
        except BaseException as ending:
            self._is_spent = True
            self._is_cut_short |= not isinstance(ending, StopIteration)
            raise
        self._has_any = True
        return model

    def throw(self, *error: Any) -> Model:
        self._ahead.clear()
        self._is_cut_short |= not self._is_spent
        self._is_spent = True
        return self._found.throw(*error)

    def __iter__(self) -> Models[Model]:
        if self._is_spent:
            raise Error("these models have been used up", "keep them in a list, or call `models` again")
        return self

    def __bool__(self) -> bool:
        if not self._has_any and not self._is_spent:
            with contextlib.suppress(StopIteration):
                self._ahead.append(next(self))
            # Looking ahead is no pass, so a loop over no models may still follow.
            self._is_spent = self._is_cut_short
        if not self._has_any and self._is_cut_short:
            raise Error("the search ended before it knew whether there is a model", "call `models` again")
        return self._has_any

    def __eq__(self, other: object) -> bool:
        return other is self or equals(self, other, "compare `list(models)`")

    def __hash__(self) -> int:
        return id(self)
