"""Soft clauses in memory, as the WCNF that the program reads. A weight that would be changed is refused."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from typing import Any, Protocol, Union

from ._dimacs import as_literal, is_collection, listed_once, validated_clauses
from ._errors import Error

GREATEST_WEIGHT = 2**64 - 1
Soft = Union[Iterable["tuple[Iterable[int], int]"], Iterable[Iterable[int]]]


class Weighted(Protocol):
    """PySAT's WCNF."""

    hard: Any
    soft: Any
    wght: Any


class HardClauses(list[Any]):
    """The hard clauses of a WCNF, with what else the module reads from a CNF."""

    def __init__(self, formula: Any) -> None:
        super().__init__(formula.hard)
        self.nv, self.comments = getattr(formula, "nv", 0), getattr(formula, "comments", ())
        self.atmosts = getattr(formula, "atms", None)


def apart(formula: Any, soft: Soft | None, weights: Iterable[int] | None) -> tuple[Any, bytes | None]:
    """Return the hard part of the formula, and the WCNF of any soft clauses that are in memory."""
    text = None if soft is None and weights is None else as_wcnf(soft, weights)
    if not hasattr(formula, "soft"):
        return formula, text
    return HardClauses(formula), as_wcnf(formula.soft, formula.wght) + (text or b"")


def as_wcnf(soft: Any, weights: Any) -> bytes:
    remedy = "give pairs such as [([1, -2], 5)], or clauses with a list of `weights`"
    if not is_collection(soft):
        raise Error(f"`soft` is {reprlib.repr(soft)}", remedy)
    clauses = listed_once(soft, "`soft`")
    if weights is None:
        if not all(
            isinstance(pair, (tuple, list)) and len(pair) == 2 and is_collection(pair[0]) for pair in clauses
        ):
            raise Error("not every soft clause has a weight", remedy)
        clauses, weights = [clause for clause, _ in clauses], [weight for _, weight in clauses]
    if not is_collection(weights) or len(weights := listed_once(weights, "`weights`")) != len(clauses):
        raise Error("there are not as many weights as soft clauses", remedy)
    pairs = zip(map(validated_weight, weights), validated_clauses(clauses, "soft"))
    lines = "".join(" ".join(map(str, [weight, *clause, "0\n"])) for weight, clause in pairs)
    return lines.encode()


def validated_weight(value: Any) -> int:
    weight = as_literal(value)
    if weight is None or not 0 <= weight <= GREATEST_WEIGHT:
        remedy = "scale the weights to whole numbers from 0 to 2**64 - 1"
        raise Error(f"{reprlib.repr(value)} is no weight", remedy)
    return weight
