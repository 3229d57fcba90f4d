"""The result of `diff`, and its text."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from ._explanation import Clause, section
from ._names import label
from ._results import MOST_TRUE, equals

RESULTS = ("same", "implies", "different")


@dataclass(frozen=True)
class Difference:
    """An assignment to the shared variables that one formula allows, and the other forbids."""

    values: dict[Any, bool]
    """The value of each shared variable, by its name or else by its number as a string."""
    literals: list[int]
    """The same, as literals of the formula that allows it."""
    decisive: dict[Any, bool]
    """Those of the values that are enough for the other formula to forbid it."""
    clauses: list[Clause]
    """The clauses of the other formula that forbid it."""
    constraints: list[Any]
    """The constraints of those clauses."""

    def lines(self, allowing: str, forbidding: str) -> list[str]:
        true = listed([label(name) for name, value in self.values.items() if value])
        decisive = listed([("" if value else "not ") + label(name) for name, value in self.decisive.items()])
        allowed = f"just these to be true: {true}" if true else "every shared variable to be false."
        forbidden = f"forbids this part of that: {decisive}" if decisive else "has no model at all."
        return [
            f"The {allowing} formula allows {allowed}",
            f"The {forbidding} {forbidden}",
            *section("By these constraints", list(map(label, self.constraints))),
            *section("By these clauses", self.clauses),
        ]


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """How two formulas compare. It is true if what was asked is proved. `str` gives a report."""

    result: Literal["same", "implies", "different"]
    shared: int
    """The number of variables on which the formulas are compared."""
    only_first: Difference | None
    """An assignment that only the first formula allows."""
    only_second: Difference | None
    complete: bool
    """Whether each direction that was asked is decided. If not, a missing difference proves nothing."""
    named_once: tuple[list[Any], list[Any]]
    """The names that only the first formula has, and only the second. Their variables are not compared."""

    def __bool__(self) -> bool:
        return self.result != "different"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str) and other in RESULTS:
            return self.result == other
        return equals(self, other, "compare its `result`")

    def __repr__(self) -> str:
        return f"<Comparison: {self.result}, shared variables: {self.shared}>"

    def __str__(self) -> str:
        headline = {
            "same": "The formulas allow the same assignments",
            "implies": "The second formula allows all that the first does",
            "different": "The formulas differ",
        }[self.result]
        return "\n".join(
            [
                f"{headline}, on {self.shared} shared variable{'' if self.shared == 1 else 's'}.",
                *lone_names(self),
                *(self.only_first.lines("first", "second") if self.only_first else []),
                *(self.only_second.lines("second", "first") if self.only_second else []),
                *([] if self.complete else ["The other direction is not decided."]),
            ]
        )


def lone_names(comparison: Comparison) -> list[str]:
    return [
        f"Only the {side} formula has these names, which are not compared: {listed(list(map(label, names)))}"
        for side, names in zip(("first", "second"), comparison.named_once)
        if names
    ]


def listed(words: list[str]) -> str:
    more = f" and {len(words) - MOST_TRUE} more" if len(words) > MOST_TRUE else ""
    return ", ".join(words[:MOST_TRUE]) + more
