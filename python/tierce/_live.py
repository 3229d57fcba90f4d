"""The formula of a Session, which one process keeps loaded.

Every request that makes up the formula is kept. So a process that a timeout, a Ctrl-C or a crash has ended
is replaced by another with the same formula.
"""

from __future__ import annotations

import threading
from collections.abc import Generator, Hashable, Sequence
from typing import Any
from weakref import WeakValueDictionary

from . import _program
from ._dimacs import PackedClauses
from ._errors import Error
from ._names import Names, Naming, size_of
from ._process import Process
from ._source import Formula, Groups, Source, loading_file


class LiveSource(Source):
    def __init__(
        self, formula: Formula, names: Naming | None, groups: Groups | None, reading: list[str]
    ) -> None:
        super().__init__(formula, names, groups)
        self.reading, self.naming, self.named = reading, names, size_of(names)
        if self.path and not self.requests:
            self.requests.append(loading_file(self.path))
            self.requests.append(_program.request("name", list(self.names.of_variable) if self.names else []))
        self.lock = threading.RLock()
        self.is_closed = False
        # Each listing of models has a process of its own, which must end with the session.
        self.listings: WeakValueDictionary[int, Generator[Any, None, None]] = WeakValueDictionary()
        self.process: Process | None = None
        self.sent = 0
        # Clauses wait here as long as they come from one call site, for one constraint.
        self.waiting: tuple[PackedClauses, str | None, str] | None = None
        described = _program.only(self.exchange(_program.request("describe", None), relays_warnings=True))
        self.file_names = Names(dict(described["names"]))
        self.expects_unsat = described["expects_unsat"]

    def add(self, packed: PackedClauses, group: Hashable | None, site: str) -> None:
        with self.lock:
            self.require_open()
            title = None if group is None else self.title(group, site)
            if self.waiting and self.waiting[1:] == (title, site):
                self.waiting[0].parts += packed.parts
            else:
                self.flush()
                self.waiting = packed, title, site

    def flush(self) -> None:
        if self.waiting:
            packed, title, site = self.waiting
            self.requests.append(packed.request(0, title, site))
            self.waiting = None

    def settle(self) -> None:
        """Bring the requests up to date with the added clauses, and with the names that a pool has gained."""
        with self.lock:
            self.require_open()
            self.flush()
            if self.naming is not None and size_of(self.naming) != self.named:
                known = self.names.of_variable if self.names else {}
                self.names, self.named = Names(self.naming), size_of(self.naming)
                self.requests.append(_program.request("name", list(self.names.of_variable.keys() - known)))
                if not self.path:
                    self.requests.append(PackedClauses([], "names").request(self.names.last_variable()))

    def require_open(self) -> None:
        if self.is_closed:
            raise Error("this session is closed", "ask within its `with` block, or start another")

    def exchange(self, request: bytes, relays_warnings: bool = False) -> list[Any]:
        with self.lock:
            self.require_open()
            if not self.process or not self.process.is_usable():
                self.end_process()
                self.process, self.sent = Process(self.reading), 0
            unsent, self.sent = self.requests[self.sent :], len(self.requests)
            values = self.process.exchange([*unsent, request])
            if relays_warnings:
                _program.relay_warnings(self.process.take_stderr())
            return values

    def lines(self, arguments: Sequence[str], may_use_files: bool) -> list[Any]:
        if may_use_files:
            return super().lines(arguments, may_use_files)
        command, *rest = arguments
        return self.exchange(_program.request("run", [command, "-", *rest]), relays_warnings=True)

    def ask(self, kind: str, assumed: Sequence[int | str], timeout: float | None) -> Any:
        report = _program.only(self.exchange(_program.question(kind, assumed, timeout)))
        if kind == "solve":
            report.update(names=self.file_names, expects_unsat=self.expects_unsat)
        return report

    def end_process(self) -> None:
        if self.process:
            self.process.end()

    def close(self) -> None:
        with self.lock:
            self.is_closed = True
            for listing in list(self.listings.values()):
                listing.close()
            self.end_process()
