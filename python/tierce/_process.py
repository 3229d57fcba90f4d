"""A process of `tierce session`, which answers one request after another."""

from __future__ import annotations

import contextlib
import os
import subprocess
import tempfile
import weakref
from collections.abc import Sequence
from typing import IO, Any

from . import _program
from ._errors import Error


class Process:
    def __init__(self, arguments: Sequence[str]) -> None:
        self.stderr = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        # In a session of its own, the process does not hear a Ctrl-C that is typed between two questions.
        self.child = _program.start(arguments, None, subprocess.PIPE, self.stderr, is_apart=True)
        self.owner = os.getpid()
        self.end = weakref.finalize(self, end, self.child, self.stderr, self.owner)
        # This is the number of the formula's requests that the process has, or None if that is in doubt.
        self.sent: int | None = 0

    def is_usable(self) -> bool:
        """A copy that `fork` has made must not share the pipes, or it would read its parent's answers."""
        return self.owner == os.getpid() and self.sent is not None

    def exchange(self, formula: list[bytes], request: bytes, has_model: bool) -> list[Any]:
        """Send the rest of the formula and then the request, and return the values of the reply."""
        length, unsent = len(formula), formula[self.sent :]
        try:
            self.sent = None
            self.send(b"".join([*unsent, request]))
            values = self.receive(has_model)
            self.sent = length
        finally:
            # After an exception such as KeyboardInterrupt, the next reply would be that of this request.
            if self.sent is None:
                self.end()
        for value in values:
            if isinstance(value, Error):
                raise value
        return values

    def send(self, requests: bytes) -> None:
        """Write without a buffer, since a fork would write its copy of that too."""
        assert self.child.stdin
        rest = memoryview(requests)
        # A process that has refused the formula says why, and then reads no more.
        with contextlib.suppress(BrokenPipeError):
            while rest:
                rest = rest[os.write(self.child.stdin.fileno(), rest) :]

    def receive(self, has_model: bool) -> list[Any]:
        """Return the values of a whole reply, or raise the reason why the process has ended."""
        assert self.child.stdout
        values: list[Any] = []
        for line in self.child.stdout:
            if line == b"\n":
                return values
            values.append(_program.parse(line))
            if has_model and isinstance(values[-1], dict) and values[-1]["verdict"] == "sat":
                values[-1]["model"] = self.child.stdout.read(values[-1]["length"])
        self.child.wait()
        failures = (value for value in values if isinstance(value, Error))
        raise next(failures, None) or _program.crash_error(self.take_stderr(), self.child.returncode)

    def take_stderr(self) -> str:
        """Return what the process has written since the last call. It must be idle."""
        self.stderr.seek(0)
        text = self.stderr.read().decode(errors="replace")
        self.stderr.seek(0)
        self.stderr.truncate()
        return text


def end(child: subprocess.Popen[bytes], stderr: IO[bytes], owner: int) -> None:
    if owner == os.getpid():
        _program.end(child)
    stderr.close()
