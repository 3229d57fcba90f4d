"""Handing the cubes of a folder to an executor. The folder holds all the state, so any task may run twice."""

from __future__ import annotations

import collections
import os
import time
import warnings
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from typing import Any

from . import _program
from ._errors import Error, Timeout
from ._question import FilePath, as_argument, flags, validated_options
from ._results import Solution

# The executor's own queue hands tasks out as workers come free. It is given this many at most.
MOST_SUBMITTED = 4096
# A cube that fails so often is taken to be at fault itself, as when it needs more memory than a worker has.
MOST_FAILURES = 3
# The program takes only a timeout above 0.
LEAST_SECONDS = 0.001


def conquer(
    folder: FilePath,
    *,
    executor: Executor | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Solution:
    """Solve the open cubes of a folder from `tierce split`, and return the checked verdict.

    Each cube is a task for `executor`, whose workers must see the folder under the same path. Without an
    executor, this machine's cores do the work. What is done stays done, whatever ends the call.
    """
    deadline = None if timeout is None else time.time() + timeout
    arguments = ["conquer", os.path.abspath(as_argument(folder)), "--json", *validated_options(options)]
    if executor is not None:
        hand_out(arguments, executor, deadline)
    report = run(arguments, deadline)
    if report["verdict"] == "unknown":
        raise _program.error_of(report["kind"], report["detail"])
    return Solution(report["verdict"], report["model"], {}, report["engine"], report["detail"])


def run(arguments: list[str], deadline: float | None) -> Any:
    return _program.answer(arguments + flags(timeout=seconds_until(deadline)), None)


def seconds_until(deadline: float | None) -> float | None:
    return None if deadline is None else max(deadline - time.time(), LEAST_SECONDS)


def attempt(arguments: list[str], cube: str, deadline: float | None) -> list[str] | None:
    """Work on one cube, on a worker. Return the cubes that are open in its place, or None after a model."""
    report = run([*arguments, "--cube", cube], deadline)
    if report["verdict"] == "sat":
        return None
    if report["kind"] != "undecided":
        raise _program.error_of(report["kind"], report["detail"])
    return list(report["open"])


def hand_out(arguments: list[str], executor: Executor, deadline: float | None) -> None:
    """Return once no cube is open, one has a model, or the executor is beyond use."""
    waiting = collections.deque(run([*arguments, "--list"], None)["open"])
    submitted: dict[Future[list[str] | None], str] = {}
    failures: collections.Counter[str] = collections.Counter()
    try:
        while waiting or submitted:
            while waiting and len(submitted) < MOST_SUBMITTED:
                cube = waiting.popleft()
                submitted[executor.submit(attempt, arguments, cube, deadline)] = cube
            done, _ = wait(submitted, seconds_until(deadline), FIRST_COMPLETED)
            if deadline is not None and time.time() >= deadline:
                raise Timeout(f"{len(waiting) + len(submitted)} cubes may still be open", "call it again")
            for future in done:
                cube = submitted.pop(future)
                try:
                    in_its_place = future.result()
                except BrokenExecutor:
                    raise
                # Each executor has its own exception for a lost worker.
                except Exception as error:
                    failures[cube] += 1
                    if failures[cube] == MOST_FAILURES:
                        raise failure_of(cube, error) from error
                    in_its_place = [cube]
                if in_its_place is None:
                    return
                waiting.extend(in_its_place)
    except BrokenExecutor as error:
        message = f"the executor takes no more tasks, so this machine solves the rest: {error}"
        warnings.warn(message, RuntimeWarning, stacklevel=_program.depth_of_caller())
    finally:
        for future in submitted:
            future.cancel()


def failure_of(cube: str, error: Exception) -> Error:
    opening = f"cube {cube} has failed {MOST_FAILURES} times"
    if isinstance(error, Error):
        return Error(f"{opening}: {error.message}", error.remedy, kind=error.kind)
    return Error(f"{opening}: {error!r}", "see that each worker has Tierce and the folder", kind="outside-program")
