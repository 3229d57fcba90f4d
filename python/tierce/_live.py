"""The formula of a Session, which one process keeps loaded.

Every request that makes up the formula is kept. So a process that a timeout, a Ctrl-C or a crash has ended
is replaced by another with the same formula. An exception may come between any two lines, so each change to
the formula is one append to those requests.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Sequence
from typing import Any
from weakref import WeakSet

from . import _program
from ._errors import Error
from ._names import Names, Naming, label, size_of
from ._process import Process
from ._source import Formula, Groups, Source

ALL_LIVE: WeakSet[LiveSource] = WeakSet()


class LiveSource(Source):
    is_kept_loaded = True

    def __init__(
        self, formula: Formula, names: Naming | None, groups: Groups | None, options: Sequence[str]
    ) -> None:
        super().__init__(formula, names, groups)
        self.options, self.naming = options, names
        self.lock = threading.RLock()
        ALL_LIVE.add(self)
        self.is_closed = False
        self.process: Process | None = None
        described = _program.only(self.exchange(_program.request("describe", None), relays_warnings=True))
        self.file_names = Names(dict(described["names"]))
        self.expects_unsat = described["expects_unsat"]

    def follow_names(self) -> None:
        """Take up the names that a pool has gained."""
        with self.lock:
            self.require_open()
            if self.naming is None or not self.names or size_of(self.naming) == len(self.names.literals):
                return
            names = Names(self.naming)
            for name, literal in self.names.literals.items():
                if names.literals.get(name) != literal:
                    raise Error(f"`{label(name)}` no longer stands for {literal}", "start another session")
            self.announce(names.of_variable.keys() - self.names.of_variable, names.last_variable())
            self.names = names

    def require_open(self) -> None:
        if self.is_closed:
            raise Error("this session is closed", "ask within its `with` block, or start another")

    def exchange(self, request: bytes, relays_warnings: bool = False, has_model: bool = False) -> list[Any]:
        with self.lock:
            self.require_open()
            if not self.process or not self.process.is_usable():
                self.end_process()
                self.process = Process(self.session_command(()))
            values = self.process.exchange(self.requests, request, has_model)
            if relays_warnings:
                _program.relay_warnings(self.process.take_stderr())
            return values

    def run(self, arguments: Sequence[str]) -> list[Any]:
        command, *rest = arguments
        return self.exchange(_program.request("run", [command, "-", *rest]), relays_warnings=True)

    def ask(self, kind: str, assumed: Sequence[int | str], timeout: float | None) -> Any:
        report = _program.only(
            self.exchange(_program.question(kind, assumed, timeout), has_model=kind == "solve")
        )
        return {**report, "names": self.file_names, "expects_unsat": self.expects_unsat}

    def end_process(self) -> None:
        if self.process:
            self.process.end()

    def close(self) -> None:
        with self.lock:
            self.is_closed = True
            self.end_process()


def renew_locks() -> None:
    """The thread that held a lock at a fork is not there to release it."""
    for source in ALL_LIVE:
        source.lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=renew_locks)
