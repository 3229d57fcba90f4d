"""The search for the failed assumptions. It takes further solving, so it waits until it is asked for."""

from __future__ import annotations

import os
import weakref
from typing import Any

from . import _program
from ._errors import Error
from ._live import LiveSource
from ._question import Question
from ._source import loading_file


def stamp(path: str) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return (status.st_mtime_ns, status.st_size) if os.path.isfile(path) else None


class Failure:
    """The formula as it was when it had no model under the question's assumptions."""

    def __init__(self, question: Question) -> None:
        source = question.source
        self.given, self.assumed, self.timeout = question.given, question.assumed, question.timeout
        self.requests, self.length = source.requests, len(source.requests)
        self.reading = ["--relaxed"] if "--relaxed" in question.options else source.reading
        self.path = os.path.abspath(source.path) if source.path and not self.length else None
        self.stamp = self.path and stamp(self.path)
        self.session = weakref.ref(source) if isinstance(source, LiveSource) else None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "requests": self.requests[: self.length], "session": None}

    def find(self) -> Any:
        places = self.in_session()
        if places is None:
            requests = [*self.formula(), _program.question("failed", self.assumed, self.timeout)]
            places = _program.only(list(_program.stream(["session", *self.reading], requests)))["places"]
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
            return source.ask("failed", self.assumed, self.timeout)["places"]

    def formula(self) -> list[bytes]:
        if not self.path:
            return self.requests[: self.length]
        if not self.stamp or stamp(self.path) != self.stamp:
            remedy = "read `failed` while the file is as it was, or use a Session, which keeps the formula"
            raise Error(
                "the formula cannot be read again as it was solved", remedy, file=self.path, kind="io"
            )
        return [loading_file(self.path)]
