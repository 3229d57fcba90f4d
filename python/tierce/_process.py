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
    def __init__(self, reading: Sequence[str]) -> None:
        self.stderr = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        # In a session of its own, the process does not hear a Ctrl-C that is typed between two questions.
        self.child = _program.start(["session", *reading], None, subprocess.PIPE, self.stderr, is_apart=True)
        self.owner = os.getpid()
        self.end = weakref.finalize(self, end, self.child, self.stderr, self.owner)

    def is_usable(self) -> bool:
        """A copy that `fork` has made must not share the pipes, or it would read its parent's answers."""
        return self.owner == os.getpid() and self.end.alive and self.child.poll() is None

    def exchange(self, requests: Sequence[bytes]) -> list[Any]:
        """Send requests of which only the last has a reply, and return the values of that."""
        assert self.child.stdin and self.child.stdout
        values, is_whole = [], False
        try:
            # A process that has refused the formula says why, and then reads no more.
            with contextlib.suppress(BrokenPipeError):
                self.child.stdin.writelines(requests)
                self.child.stdin.flush()
            for line in self.child.stdout:
                if is_whole := line == b"\n":
                    break
                value = _program.parse(line)
                if isinstance(value, dict) and value.get("length"):
                    value["model"] = self.child.stdout.read(value["length"])
                values.append(value)
            if not is_whole:
                self.child.wait()
                # An answer that came before a crash may be cut short.
                failures = [value for value in values if isinstance(value, Error)]
                values = failures or [_program.crash_error(self.take_stderr(), self.child.returncode)]
        finally:
            # After an exception such as KeyboardInterrupt, the next reply would be that of this request.
            if not is_whole:
                self.end()
        for value in values:
            if isinstance(value, Error):
                raise value
        return values

    def take_stderr(self) -> str:
        """Return what the process has written since the last call. It must be idle."""
        if self.stderr.closed:
            return ""
        self.stderr.seek(0)
        text = self.stderr.read().decode(errors="replace")
        self.stderr.seek(0)
        self.stderr.truncate()
        return text


def end(child: subprocess.Popen[bytes], stderr: IO[bytes], owner: int) -> None:
    if owner == os.getpid():
        _program.end(child)
    stderr.close()
