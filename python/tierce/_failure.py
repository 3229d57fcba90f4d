"""The search for the failed assumptions. It takes further solving, so it waits until it is asked for."""

from __future__ import annotations

import weakref
from typing import Any

from . import _program
from ._errors import Error
from ._live import LiveSource
from ._question import Question
from ._source import loading_file, stamp


class Failure:
    """The formula as it was when it had no model under the question's assumptions."""

    def __init__(self, question: Question) -> None:
        source = question.source
        self.given, self.assumed, self.timeout = question.given, question.assumed, question.timeout
        self.requests, self.length = source.requests, len(source.requests)
        self.command = source.session_command(question.options)
        self.path, self.stamp = source.absolute_path, source.stamp
        # A solution must not keep a session's process alive.
        self.session = weakref.ref(source) if isinstance(source, LiveSource) else None

    def find(self) -> Any:
        places = (self.in_session() or self.in_new_process())["places"]
        if places is None:
            raise Error("the assumptions now have a model", "solve again")
        return self.given.at(places)

    def in_session(self) -> Any:
        """Ask the session, unless it has been closed or has gained clauses since."""
        source = self.session and self.session()
        if not source:
            return None
        with source.lock:
            if source.is_closed or len(source.requests) != self.length:
                return None
            return source.ask("failed", self.assumed, self.timeout)

    def in_new_process(self) -> Any:
        formula = self.requests[: self.length] or [self.file_again(self.path or "")]
        requests = [*formula, _program.question("failed", self.assumed, self.timeout)]
        return _program.only(list(_program.stream(self.command, requests, relays_warnings=False)))

    def file_again(self, path: str) -> bytes:
        loading = self.stamp and stamp(path) == self.stamp and loading_file(path)
        if not loading or stamp(path) != self.stamp:
            remedy = "read `failed` while the file is as it was, or use a Session, which keeps the formula"
            raise Error("the formula cannot be read again as it was solved", remedy, file=path, kind="io")
        return loading
