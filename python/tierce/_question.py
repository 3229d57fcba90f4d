"""A formula with its assumptions, as the arguments of the program."""

from __future__ import annotations

import contextlib
import math
from collections import Counter
from collections.abc import Generator, Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple, Union

from ._dimacs import as_literal, is_collection, listed_once
from ._errors import Error
from ._names import label
from ._program import only
from ._source import FilePath, Source, as_argument, temporary_file

Assumptions = Union[Iterable[Hashable], Mapping[Any, bool]]

# Linux takes no argument over 128 KiB.
NUMBERS_PER_ARGUMENT = 5000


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


def validated_timeout(timeout: Any) -> float | None:
    if timeout is not None and not (isinstance(timeout, Real) and 0 < float(timeout) < math.inf):
        raise Error(f"{timeout!r} is no timeout", "give a number of seconds above 0, or None")
    return None if timeout is None else float(timeout)


def outputs(**paths: FilePath | None) -> list[str]:
    return flags(**{name: as_argument(path) for name, path in paths.items() if path is not None})


@contextlib.contextmanager
def soft_flag(costs: bytes | None) -> Generator[list[str], None, None]:
    """Give the flag for soft clauses that are in memory, while their file lasts."""
    with contextlib.nullcontext() if costs is None else temporary_file("soft.wcnf", costs) as path:
        yield flags(soft=path)


def list_flags(flag: str, items: Sequence[int | str]) -> list[str]:
    """Names go one by one, since two with a comma between might be the name of a third."""
    size = NUMBERS_PER_ARGUMENT if all(isinstance(item, int) for item in items) else 1
    return [f"--{flag}={','.join(map(str, items[at : at + size]))}" for at in range(0, len(items), size)]


def truth_value(key: object, value: Any) -> bool:
    """Refuse anything but a truth value, since -1 and "false" would pass for true."""
    if isinstance(value, Hashable) and value in (False, True):
        return bool(value)
    raise Error(f"`{label(key)}` is assumed to be {value!r}", "give True or False")


class Given(NamedTuple):
    """The assumptions as the caller has given them. Those of a dict are its items."""

    items: list[Any]
    is_dict: bool

    def at(self, places: Iterable[int]) -> Any:
        chosen = [self.items[place] for place in places]
        return dict(chosen) if self.is_dict else chosen


class Question:
    def __init__(
        self, source: Source, assumptions: Assumptions, timeout: float | None, options: Sequence[str]
    ) -> None:
        self.source, self.names = source, source.names
        self.timeout, self.options = validated_timeout(timeout), validated_options(options)
        if any(word.startswith("--assume") for word in self.options):
            raise Error("`options` has --assume", "give `assumptions` instead")
        if isinstance(assumptions, Mapping):
            self.given = Given(list(assumptions.items()), is_dict=True)
            self.assumed = [self.item(key, truth_value(key, value)) for key, value in self.given.items]
        else:
            self.given = Given(self.listed(assumptions), is_dict=False)
            self.assumed = list(map(self.item, self.given.items))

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

    def listed(self, given: Any) -> list[Any]:
        if given is None:
            return []
        if self.names and isinstance(given, (tuple, frozenset)) and self.names.has(given):
            raise Error(f"{given!r} is one name, where a list belongs", f"write [{given!r}]")
        # A PySAT atom can be iterated, which gives its clauses.
        is_several = (is_collection(given) or isinstance(given, Mapping)) and not hasattr(given, "clausify")
        return listed_once(given, "a list of literals") if is_several else [given]

    def projection(self, project: Iterable[Hashable] | None) -> list[str]:
        if project is None:
            return []
        # The program refuses an empty projection, which must not pass for none.
        return list_flags("project", list(map(self.item, self.listed(project)))) or ["--project="]

    def counted_over(self, project: Iterable[Hashable] | None) -> list[str]:
        if project is None and self.source.has_shared_variables:
            message = "PySAT numbers the variables of this formula among those of all its others"
            raise Error(message, "give its atoms as `project`, with `names=Formula.export_vpool()`")
        return self.projection(project)

    def keys(self, variables: Iterable[int], entries: Sequence[Any]) -> list[Any]:
        """Return each variable's name, or its number as a string, or both if the name is shared."""
        if self.names:
            return [self.names.of_variable.get(variable, str(variable)) for variable in variables]
        uses = Counter(entry["name"] for entry in entries)

        def key(variable: int, name: str | None) -> str:
            if name is None:
                return str(variable)
            return f"{name} ({variable})" if uses[name] > 1 or name.isdigit() else name

        return [key(variable, entry["name"]) for variable, entry in zip(variables, entries)]

    def arguments(self, command: str, *more: str) -> list[str]:
        assumed = list_flags("assume", self.assumed)
        return [command, "--json", *assumed, *flags(timeout=self.timeout), *self.options, *more]

    def run(self, command: str, *more: str, may_use_files: bool = False) -> list[Any]:
        """A command that may use files gets a new process, which starts in the caller's present folder."""
        arguments = self.arguments(command, *more)
        return (
            list(self.source.stream(arguments))
            if may_use_files or self.options
            else self.source.run(arguments)
        )

    def answer(self, command: str, *more: str, may_use_files: bool = False) -> Any:
        return only(self.run(command, *more, may_use_files=may_use_files))

    def ask(self, kind: str) -> Any:
        """Return the answer of a session's warm solver, or None if there is none that heeds `options`."""
        return None if self.options else self.source.ask(kind, self.assumed, self.timeout)
