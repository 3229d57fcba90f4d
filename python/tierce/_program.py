"""Finding and running the program. No process outlives the call or the session that started it."""

from __future__ import annotations

import contextlib
import functools
import json
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import IO, Any

from ._errors import Error, FormulaWarning, Timeout

PROGRAM = "tierce.exe" if os.name == "nt" else "tierce"
# The folder that has `bin` is four levels above `lib/python3.11/site-packages/tierce`, and one more is
# allowed for macOS.
LEVELS_TO_PREFIX = 5
# The program gets so many seconds to end what it has started, and to remove its drafts.
SECONDS_TO_TIDY_UP = 2
# This warning is about a flag that the caller did not give, and so is not passed on.
NO_NAMES = "no variable has a name"
# An error starts with these bytes. If memory runs out, they may follow a line that was cut short.
ERROR_OPENING = b'{"error":{'


@functools.cache
def program() -> Path:
    """Return the program that came in this module's wheel, never another version from PATH."""
    prefixes = list(Path(__file__).parents)[1 : LEVELS_TO_PREFIX + 1]
    # In an editable install, the module stays in the source tree.
    if not any(prefixes[0].glob("tierce-*.dist-info")):
        prefixes = []
    folders = [prefix / name for prefix in prefixes for name in ("bin", "Scripts")]
    for folder in [*folders, Path(sysconfig.get_path("scripts"))]:
        if (folder / PROGRAM).is_file():
            return folder / PROGRAM
    raise Error(
        "the `tierce` program is not installed beside its module", "install the wheel again", kind="io"
    )


def request(kind: str, content: object) -> bytes:
    """Return a line that `tierce session` reads."""
    return json.dumps({kind: content}).encode() + b"\n"


def question(kind: str, assumed: Sequence[int | str], timeout: float | None) -> bytes:
    return request(kind, {"assume": list(map(str, assumed)), "timeout": timeout})


def only(values: Sequence[Any]) -> Any:
    if len(values) != 1:
        raise Error("the program's output is not one answer", "see that `options` sends no file to it")
    return values[0]


def stream(
    arguments: Sequence[str],
    requests: Sequence[bytes] = (),
    folder: str | None = None,
    relays_warnings: bool = True,
) -> Generator[Any, None, None]:
    """Run a command in `folder` with `requests` as its standard input, and yield each line of its JSON."""
    # If standard input and standard error were pipes, each side could wait for the other.
    with tempfile.TemporaryFile() as stdin_file, tempfile.TemporaryFile() as stderr_file:
        stdin_file.writelines(requests)
        stdin_file.seek(0)
        child = start(arguments, folder, stdin_file, stderr_file)
        failure, has_answered = None, False
        try:
            for value in map(parse, child.stdout or ()):
                if isinstance(value, Error):
                    failure = value
                elif value is not None:
                    has_answered = True
                    yield value
            child.wait()
        finally:
            end(child)
        stderr_file.seek(0)
        stderr = stderr_file.read().decode(errors="replace")
    if relays_warnings:
        relay_warnings(stderr)
    if failure:
        raise failure
    # The code 2 is for trouble, but `diff` also gives it after the answer that it does not know.
    if child.returncode not in (0, 1, 10, 20, 30) and not (child.returncode == 2 and has_answered):
        raise crash_error(stderr, child.returncode)


def start(
    arguments: Sequence[str],
    folder: str | None,
    stdin: IO[bytes] | int,
    stderr: IO[bytes],
    is_apart: bool = False,
) -> subprocess.Popen[bytes]:
    # TIERCE_CALLER has the program end itself if this process is killed.
    environment = {**os.environ, "NO_COLOR": "1", "TIERCE_CALLER": str(os.getpid())}
    try:
        return subprocess.Popen(
            [str(program()), *arguments],
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=stderr,
            cwd=folder,
            env=environment,
            start_new_session=is_apart,
        )
    except (OSError, ValueError) as error:
        remedy = "check the paths, and give very many assumptions as unit clauses"
        raise Error(f"cannot start the program: {error}", remedy, kind="io") from error


def end(child: subprocess.Popen[bytes]) -> None:
    try:
        if child.stdout:
            child.stdout.close()
        child.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(SECONDS_TO_TIDY_UP)
    finally:
        child.kill()
        child.wait()
        if child.stdin:
            child.stdin.close()


def parse(line: bytes) -> Any:
    """Return the value of a line, or the exception that it stands for.

    The result is None for the empty line after a reply, and for one that a crash has cut short.
    """
    if not line.endswith(b"\n") or line == b"\n":
        return None
    try:
        error_start = line.find(ERROR_OPENING)
        return json.loads(line) if error_start < 0 else error_of(**json.loads(line[error_start:])["error"])
    except ValueError:
        raise Error("the program's output is not JSON", "see that `options` sends no file to it") from None


def error_of(
    kind: str, message: str, remedy: str = "leave the choice of engine to Tierce", **place: Any
) -> Error:
    """Return the exception for the fields of a JSON error, with a remedy that suits a caller in Python."""
    if kind == "timeout":
        return Timeout(message, "raise `timeout`")
    if kind == "interrupted":
        remedy = "run it again"
    return Error(message, remedy, *(place.get(key) for key in ("code", "file", "line", "column")), kind=kind)


def crash_error(stderr: str, code: int) -> Error:
    """Return the exception for a program that has ended without an answer or a JSON error."""
    ending = f"was ended by signal {-code}" if code < 0 else f"failed with exit code {code}"
    remedy = "if nothing stopped it, report this with the formula"
    return Error(f"the program {ending}\n{stderr}".strip(), remedy, kind="internal")


def relay_warnings(stderr: str) -> None:
    for paragraph in re.split("^(?=warning: |note: |error: )", stderr, flags=re.MULTILINE):
        level, _, text = paragraph.partition(": ")
        if level == "warning" and not text.startswith(NO_NAMES):
            warnings.warn(text.rstrip(), FormulaWarning, stacklevel=depth_of_caller())


def depth_of_caller() -> int:
    """Return the number of stack frames up to the first one outside this package."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth
