"""A formula with its assumptions and names, as the arguments and the input of the program."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Union

from ._dimacs import (
    as_comments,
    as_literal,
    as_text,
    clauses_of,
    declared_variables,
    is_collection,
    listed_once,
)
from ._errors import Error
from ._names import Names, Naming, label

FilePath = Union[str, "os.PathLike[str]"]
Clauses = Iterable[Iterable[int]]
Formula = Union[FilePath, Clauses]
Assumptions = Union[Iterable[Hashable], Mapping[Any, bool]]

# Linux takes no argument over 128 KiB.
NUMBERS_PER_ARGUMENT = 5000


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def as_argument(path: Any) -> str:
    """Spell a path so that the program takes it neither for a flag nor for a standard stream."""
    if not is_path(path):
        raise Error(f"{path!r} is not a path", "name a file")
    text: str = os.fsdecode(path)
    if not text:
        raise Error("a path is empty", "name a file")
    return os.path.join(".", text) if text.startswith("-") else text


def flags(**values: object) -> list[str]:
    """Return `--name=value` for each value that is given, and `--name` for each that is True."""
    given = {name.replace("_", "-"): value for name, value in values.items()}
    return [
        f"--{name}" if value is True else f"--{name}={value}"
        for name, value in given.items()
        if value is not None and value is not False
    ]


def validated_options(options: Sequence[str]) -> Sequence[str]:
    if not isinstance(options, (list, tuple)) or not all(isinstance(word, str) for word in options):
        raise Error("`options` is no list of strings", "give one such as ['--engine', 'cdcl']")
    return options


def outputs(**paths: FilePath | None) -> list[str]:
    return flags(**{name: as_argument(path) for name, path in paths.items() if path is not None})


def list_flags(flag: str, items: Sequence[int | str]) -> list[str]:
    """Names go one by one, since two with a comma between might be the name of a third."""
    size = NUMBERS_PER_ARGUMENT if all(isinstance(item, int) for item in items) else 1
    return [f"--{flag}={','.join(map(str, items[at : at + size]))}" for at in range(0, len(items), size)]


def truth_value(key: object, value: Any) -> bool:
    """Refuse anything but a truth value, since -1 and "false" would pass for true."""
    if isinstance(value, Hashable) and value in (False, True):
        return bool(value)
    raise Error(f"`{label(key)}` is assumed to be {value!r}", "give True or False")


class Question:
    def __init__(self, formula: Formula, assumptions: Assumptions, names: Naming | None) -> None:
        # PySAT numbers the atoms of a formula only as it gives its clauses, so the names are read after.
        clauses = None if is_path(formula) else clauses_of(formula)
        self.names = None if names is None else Names(names)
        self.path: str | None = None
        self.text: bytes | None = None
        # PySAT's And, Or and the like share one pool of variables, but its CNF does not.
        self.has_shared_variables = hasattr(formula, "clausify") and not hasattr(formula, "nv")
        if clauses is None:
            self.path = as_argument(formula)
        else:
            # The comments may hold names, a projection or weights.
            comments = as_comments(getattr(formula, "comments", ()))
            named = self.names.last_variable() if self.names else 0
            self.text = as_text(clauses, max(named, declared_variables(formula))) + comments
        if isinstance(assumptions, Mapping):
            self.assumed = [self.item(key, truth_value(key, value)) for key, value in assumptions.items()]
        else:
            self.assumed = self.items(assumptions)

    def condition(self) -> str:
        """Return a phrase such as ` assuming pump, not valve`, which is empty if nothing is assumed."""
        spell = self.names.word if self.names else str
        words = [spell(item) if isinstance(item, int) else label(item) for item in self.assumed]
        return f" assuming {', '.join(words)}" if words else ""

    def item(self, given: Any, value: bool = True) -> int | str:
        """Return a literal, or a name that the program looks up in the formula's comments."""
        literal = self.names.literal(given) if self.names else as_literal(given)
        if literal is not None:
            return literal if value else -literal
        if not isinstance(given, str):
            raise Error(f"no variable is called {given!r}", "give a number, or pass `names`")
        if value:
            return given
        return given[1:] if given.startswith("-") else f"-{given}"

    def items(self, given: Any) -> list[int | str]:
        if given is None:
            return []
        if self.names and isinstance(given, (tuple, frozenset)) and self.names.has(given):
            raise Error(f"{given!r} is one name, where a list belongs", f"write [{given!r}]")
        # A PySAT atom can be iterated, which gives its clauses.
        is_several = (is_collection(given) or isinstance(given, Mapping)) and not hasattr(given, "clausify")
        literals = listed_once(given, "a list of literals") if is_several else [given]
        return [self.item(literal) for literal in literals]

    def projection(self, project: Iterable[Hashable] | None) -> list[str]:
        if project is None:
            return []
        # The program refuses an empty projection, which must not pass for none.
        return list_flags("project", self.items(project)) or ["--project="]

    def counted_over(self, project: Iterable[Hashable] | None) -> list[str]:
        if project is None and self.has_shared_variables:
            message = "PySAT numbers the variables of this formula among those of all its others"
            raise Error(message, "give its atoms as `project`, with `names=Formula.export_vpool()`")
        return self.projection(project)

    def arguments(self, command: str, timeout: float | None, options: Sequence[str]) -> list[str]:
        if any(word.startswith("--assume") for word in validated_options(options)):
            raise Error("`options` has --assume", "give `assumptions` instead")
        assumed = list_flags("assume", self.assumed)
        return [command, self.path or "-", "--json", *assumed, *flags(timeout=timeout), *options]
