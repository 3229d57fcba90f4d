"""A formula as the program is given it: a path that it reads, or the requests that load it into a session."""

from __future__ import annotations

import contextlib
import os
import stat
import sys
import tempfile
from collections.abc import Generator, Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Union

from . import _program
from ._dimacs import PackedClauses, as_comments, clauses_of, declared_variables
from ._errors import Error
from ._names import Names, Naming, label

FilePath = Union[str, "os.PathLike[str]"]
Clauses = Iterable[Iterable[int]]
Formula = Union[FilePath, Clauses]
Groups = Mapping[Any, Clauses]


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


@contextlib.contextmanager
def temporary_file(name: str, content: bytes) -> Generator[str, None, None]:
    with tempfile.TemporaryDirectory(prefix="tierce-") as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        yield str(path)


def call_site() -> str:
    """Return the file and line of the call that has led into this package."""
    frame = sys._getframe(_program.depth_of_caller() - 1)
    return f"{label(frame.f_code.co_filename)}:{frame.f_lineno}"


def stamp(path: str) -> tuple[int, ...] | None:
    """Return what changes whenever a file does, or None if the path is no file that can be read again."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    times = status.st_mtime_ns, status.st_ctime_ns
    return (status.st_ino, status.st_size, *times) if stat.S_ISREG(status.st_mode) else None


def loading_file(path: str) -> bytes:
    try:
        return loading(label(path), Path(path).read_bytes())
    except (OSError, ValueError) as error:
        message = f"cannot read the file: {getattr(error, 'strerror', error)}"
        raise Error(message, "check the path and its permissions", "unreadable", path, kind="io") from error


def reading_options(options: Iterable[str]) -> list[str]:
    """Return those of the options that concern the reading of the formula."""
    return ["--relaxed"] if "--relaxed" in options else []


def loading(name: str, text: bytes) -> bytes:
    return _program.request("load", {"name": name, "length": len(text)}) + text


class Source:
    """The formula of one call. Each command runs in a process of its own."""

    is_kept_loaded = False

    def __init__(self, formula: Formula | None, names: Naming | None, groups: Groups | None) -> None:
        if formula is None and groups is None:
            raise Error("None is no formula", "give a path, clauses such as [[1, -2], [2]], or `groups`")
        if groups is not None and not isinstance(groups, Mapping):
            raise Error("`groups` is no dict", "give one such as {'rest rule': [[-1, -2]]}")
        # PySAT numbers the atoms of a formula only as it gives its clauses, so the names are read after.
        own = None if is_path(formula) else clauses_of(() if formula is None else formula)
        grouped = [(name, clauses, clauses_of(clauses)) for name, clauses in (groups or {}).items()]
        self.names = None if names is None else Names(names)
        self.path = as_argument(formula) if own is None else None
        self.absolute_path = self.path and os.path.abspath(self.path)
        self.stamp = self.path and stamp(self.path)
        self.has_shared_variables = False
        # The list only ever grows. It is empty if the program reads the path itself.
        self.requests: list[bytes] = []
        self.options: Sequence[str] = ()
        # The program knows a constraint by its title, which is text and is that of no other.
        self.titles: dict[Hashable, str] = {}
        self.constraints: dict[str, Hashable] = {}
        self.call_sites: dict[Hashable, str] = {}
        if own is not None:
            # The comments may hold names, a projection or weights.
            comments = as_comments(getattr(formula, "comments", ()))
            self.requests.append(loading("<stdin>", b"p cnf 0 0\n" + comments))
            self.add(formula, PackedClauses(own, "clauses"), None, None)
        elif self.path and (grouped or self.is_kept_loaded):
            self.requests.append(loading_file(self.path))
        for name, given, clauses in grouped:
            site = call_site()
            self.add(given, PackedClauses(clauses, f"groups[{name!r}]"), self.title(name, site), site)
        if self.requests and self.names:
            self.announce(self.names.of_variable, self.names.last_variable())

    def add(self, given: object, packed: PackedClauses, title: str | None, site: str | None) -> None:
        """Append clauses, of which `given` is the caller's own object."""
        # PySAT's And, Or and the like share one pool of variables, but its CNF does not.
        self.has_shared_variables |= hasattr(given, "clausify") and not hasattr(given, "nv")
        self.requests.append(packed.request(declared_variables(given), title, site))

    def announce(self, named: Iterable[int], last: int) -> None:
        """Tell the program which variables have names. Without a file, those belong to the formula."""
        declaring = PackedClauses([], "names").request(0 if self.path else last)
        self.requests.append(_program.request("name", list(named)) + declaring)

    def session_command(self, options: Iterable[str]) -> list[str]:
        file = [f"--file={self.absolute_path}"] if self.path else []
        return ["session", *file, *reading_options([*self.options, *options])]

    def title(self, name: Hashable, site: str) -> str:
        """Return the title of a constraint, and record the call that has first added to it."""
        if name not in self.titles:
            title = label(name)
            while title in self.constraints:
                title += "'"
            self.titles[name], self.constraints[title], self.call_sites[name] = title, name, site
        return self.titles[name]

    def names_in_comments(self, options: Iterable[str]) -> Names:
        requests = [*(self.requests or [loading_file(self.path or "")]), _program.request("describe", None)]
        replies = _program.stream(self.session_command(options), requests, relays_warnings=False)
        return Names(dict(_program.only(list(replies))["names"]))

    def stream(self, arguments: Sequence[str], folder: str | None = None) -> Generator[Any, None, None]:
        """Run a command in a new process. `arguments` lack the formula, which goes after the first."""
        command, *rest = arguments
        if not self.requests:
            return _program.stream([command, self.path or "", *rest], [], folder)
        arguments = [*self.session_command(rest), "--", command, "-", *rest]
        return _program.stream(arguments, self.requests[:], folder)

    def run(self, arguments: Sequence[str]) -> list[Any]:
        """Run a command that names no file, and return what it prints."""
        return list(self.stream(arguments))

    def ask(self, kind: str, assumed: Sequence[int | str], timeout: float | None) -> Any:
        """Return the answer of a warm solver, or None if there is none."""
        return None
