"""A formula with its assumptions and names, as the arguments and the input of the program."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Union

from ._dimacs import as_comments, as_literal, as_text, is_collection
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
    """Never a flag, nor the `-` of a standard stream."""
    text: str = os.fsdecode(path)
    if not text:
        raise Error("a path is empty", "name a file")
    return os.path.join(".", text) if text.startswith("-") else text


def flags(**values: object) -> list[str]:
    """`--name=value` for each that is given, and `--name` for each that is True."""
    given = {name.replace("_", "-"): value for name, value in values.items()}
    return [
        f"--{name}" if value is True else f"--{name}={value}"
        for name, value in given.items()
        if value is not None and value is not False
    ]


def outputs(**paths: FilePath | None) -> list[str]:
    return flags(**{name: as_argument(path) for name, path in paths.items() if path is not None})


def listed(flag: str, items: Sequence[int | str]) -> list[str]:
    """Names go one by one, since two with a comma between might be the name of a third."""
    size = NUMBERS_PER_ARGUMENT if all(isinstance(item, int) for item in items) else 1
    return [f"--{flag}={','.join(map(str, items[at : at + size]))}" for at in range(0, len(items), size)]


class Question:
    def __init__(self, formula: Formula, assumptions: Assumptions, names: Naming | None) -> None:
        self.names = None if names is None else Names(names)
        self.path: str | None = None
        self.text: bytes | None = None
        if is_path(formula):
            self.path = as_argument(formula)
        else:
            # The comments may hold names, a projection or weights.
            comments = as_comments(getattr(formula, "comments", ()))
            self.text = as_text(formula, self.names.last_variable() if self.names else 0) + comments
        if isinstance(assumptions, Mapping):
            self.assumed = [self.item(key, bool(value)) for key, value in assumptions.items()]
        else:
            self.assumed = self.items(assumptions)

    def text_with_names(self) -> bytes | None:
        """The names come first, since the first comment on a variable counts."""
        return as_comments(self.names.comments()) + self.text if self.names and self.text else self.text

    def condition(self) -> str:
        """` assuming pump, not valve`, or nothing."""
        spell = self.names.word if self.names else str
        words = [spell(item) if isinstance(item, int) else label(item) for item in self.assumed]
        return f" assuming {', '.join(words)}" if words else ""

    def item(self, given: Any, value: bool = True) -> int | str:
        """A literal, or a name that the program looks up in the formula's comments."""
        literal = as_literal(given)
        if literal is None and self.names:
            literal = self.names.literal(given)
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
        is_several = is_collection(given) or isinstance(given, Mapping)
        return [self.item(each) for each in (given if is_several else [given])]

    def projection(self, project: Iterable[Hashable] | None) -> list[str]:
        if project is None:
            return []
        # The program refuses an empty one, which must not pass for none.
        return listed("project", self.items(project)) or ["--project="]

    def arguments(self, command: str, timeout: float | None, options: Sequence[str]) -> list[str]:
        if isinstance(options, str):
            raise Error("`options` is a string", "give a list, such as ['--engine', 'cdcl']")
        assumed = listed("assume", self.assumed)
        return [command, self.path or "-", "--json", *assumed, *flags(timeout=timeout), *options]
