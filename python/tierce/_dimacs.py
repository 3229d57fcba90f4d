"""Clauses in memory, packed for the program. Whatever would not arrive faithfully is refused."""

from __future__ import annotations

import inspect
import marshal
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from numbers import Integral
from typing import Any

from ._errors import Error
from ._program import request

CLAUSES = "give a path, or clauses such as [[1, -2], [2]]"
LAST_VARIABLE = 2**28 - 1
# In this version of the format, a list, a tuple and an integer of 32 bits are each a tag and four bytes, and
# no object refers to another.
MARSHAL_VERSION = 2
RECORD = 5
# These are the highest bytes of the literals. The least number that has one, -2**28, is none.
HIGHEST_BYTES = bytes([*range(0x10), *range(0xF0, 0x100)])


def as_literal(value: Any) -> int | None:
    """NumPy's integers count, but truth values do not."""
    return int(value) if isinstance(value, (int, Integral)) and not isinstance(value, bool) else None


class PackedClauses:
    """Clauses as `marshal` writes them, which is several times faster than any loop over the literals."""

    def __init__(self, clauses: list[Any], what: str, is_one: bool = False) -> None:
        records = plain_records(clauses)
        if records is None:
            records = marshal.dumps(validated_clauses(clauses, what, is_one), MARSHAL_VERSION)
        # The first record is that of the outer list.
        self.records = memoryview(records)[RECORD:]

    def request(self, declared: int, title: str | None = None, source: str | None = None) -> bytes:
        content = {"variables": validated_variable(declared), "title": title, "source": source}
        return request("add", {"length": len(self.records), **content}) + self.records


def plain_records(clauses: list[Any]) -> bytes | None:
    """Return the records of the clauses, or None if a clause needs a closer look. These loops run in C."""
    if not set(map(type, clauses)) <= {list, tuple}:
        return None
    try:
        records = marshal.dumps(clauses, MARSHAL_VERSION)
    except ValueError:
        return None
    # If every fifth byte is the tag of a list, a tuple or a small integer, then all records are those.
    lists = records[::RECORD].translate(None, b"i")
    is_flat = len(lists) == len(clauses) + 1 and not lists.translate(None, b"[(")
    # Any five bytes in a row have one tag, so these two can match only a whole record.
    has_stray = b"i\0\0\0\0" in records or b"i\0\0\0\xf0" in records
    is_in_range = not records[RECORD - 1 :: RECORD].translate(None, HIGHEST_BYTES)
    return records if is_flat and is_in_range and not has_stray else None


def validated_clauses(clauses: list[Any], what: str, is_one: bool = False) -> list[list[int]]:
    places = (what if is_one else f"{what}[{index}]" for index in range(len(clauses)))
    validated = list(map(validated_literals, clauses, places))
    validated_variable(last_variable(validated))
    return validated


def last_variable(clauses: list[list[int]]) -> int:
    return max(map(abs, chain.from_iterable(clauses)), default=0)


def validated_variable(variable: int) -> int:
    if variable > LAST_VARIABLE:
        message = f"variable {variable} is beyond the limit of {LAST_VARIABLE}"
        raise Error(message, "number the variables from 1, as an IDPool does", "too-large", kind="input")
    return variable


def clauses_of(formula: Any) -> list[Any]:
    if getattr(formula, "atmosts", None):
        raise Error("this CNFPlus has cardinality constraints", "encode them as clauses, with pysat.card")
    if hasattr(formula, "soft"):
        raise Error("this is a weighted formula", "give it to `optimize`, or give `formula.hard`")
    if not is_collection(formula):
        raise Error(f"{reprlib.repr(formula)} is no formula", CLAUSES)
    return listed_once(formula, "the formula")


def declared_variables(formula: Any) -> int:
    """Once a CNF is a part of a larger PySAT formula, it has a `name`, and its `nv` is that variable."""
    return 0 if getattr(formula, "name", None) else int(getattr(formula, "nv", 0))


def listed_once(items: Iterable[Any], what: str) -> list[Any]:
    """Return a list, but refuse an iterator that may be used up, which would pass for an empty one."""
    is_fresh = inspect.isgenerator(items) and inspect.getgeneratorstate(items) == inspect.GEN_CREATED
    listed = list(items)
    if not listed and isinstance(items, Iterator) and not is_fresh:
        raise Error(f"{what} is an iterator that is empty, or has been used up", "give a list")
    return listed


def is_collection(value: Any) -> bool:
    """Bytes and the keys of a dict could pass for literals."""
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, bytearray, Mapping))


def validated_literals(clause: Any, place: str) -> list[int]:
    if not is_collection(clause):
        raise Error(f"{place} is {reprlib.repr(clause)}, not a list of literals", CLAUSES)
    literals = []
    for value in listed_once(clause, place):
        literal = as_literal(value)
        if not literal:
            remedy = "a literal is a whole number other than 0, and a list needs no 0 at its end"
            raise Error(f"{place} has {reprlib.repr(value)}, which is not a literal", remedy)
        literals.append(literal)
    return literals


def as_comments(comments: Iterable[object]) -> bytes:
    """Return the comments as DIMACS lines, none of which can be read as a clause."""
    lines = (line for comment in comments for line in str(comment).splitlines())
    return "".join(f"{line}\n" if line.startswith("c") else f"c {line}\n" for line in lines).encode(
        errors="replace"
    )


def as_cnf(formula: Any, clauses: list[list[int]]) -> bytes:
    """Return a DIMACS file of the clauses, with the comments and the variables that the formula declares."""
    header = f"p cnf {max(declared_variables(formula), last_variable(clauses))} {len(clauses)}\n"
    lines = "".join(" ".join(map(str, [*clause, "0\n"])) for clause in clauses)
    return as_comments(getattr(formula, "comments", ())) + (header + lines).encode()
