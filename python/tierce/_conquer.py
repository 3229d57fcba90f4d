"""Handing the cubes of a folder to an executor. The folder holds all the state, so any task may run twice."""

from __future__ import annotations

import collections
import os
import queue
import time
import warnings
from collections.abc import Sequence
from concurrent.futures import Executor, Future
from typing import Any, Optional

from . import _program
from ._errors import Error
from ._question import flags, validated_options, validated_timeout
from ._results import Solution
from ._source import FilePath, as_argument

# The executor's own queue hands tasks out as workers come free. It is given this many at most.
MOST_SUBMITTED = 4096
# A cube that fails so often is taken to be at fault itself, as when it needs more memory than a worker has.
MOST_FAILURES = 3
# The program takes only a timeout above 0.
LEAST_SECONDS = 0.001

Task = Future[Optional[list[str]]]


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
    timeout = validated_timeout(timeout)
    deadline = None if timeout is None else time.monotonic() + timeout
    arguments = ["conquer", os.path.abspath(as_argument(folder)), "--json", *validated_options(options)]
    if executor is not None:
        hand_out(arguments, executor, deadline)
    report = run(arguments, deadline)
    if report["verdict"] == "unknown":
        raise _program.error_of(report["kind"], report["detail"])
    return Solution(report["verdict"], report["model"], {}, report["engine"], report["detail"])


def run(arguments: list[str], deadline: float | None) -> Any:
    return _program.only(list(_program.stream(arguments + flags(timeout=seconds_until(deadline)))))


def seconds_until(deadline: float | None) -> float | None:
    return None if deadline is None else max(deadline - time.monotonic(), LEAST_SECONDS)


def attempt(arguments: list[str], cube: str) -> list[str] | None:
    """Work on one cube, on a worker. Return the cubes that are open in its place, or None after a model."""
    report = run([*arguments, "--cube", cube], None)
    if report["verdict"] == "sat":
        return None
    if report["kind"] != "undecided":
        raise _program.error_of(report["kind"], report["detail"])
    return list(report["open"])


def hand_out(arguments: list[str], executor: Executor, deadline: float | None) -> None:
    """Return once no cube is open, one has a model, the time is over, or the executor is beyond use."""
    waiting = collections.deque(run([*arguments, "--list"], None)["open"])
    submitted: dict[Task, str] = {}
    # Unlike `concurrent.futures.wait`, a callback also hears of a task that the executor has cancelled.
    ended: queue.SimpleQueue[Task] = queue.SimpleQueue()
    failures: collections.Counter[str] = collections.Counter()
    try:
        while waiting or submitted:
            while waiting and len(submitted) < MOST_SUBMITTED:
                task = executor.submit(attempt, arguments, waiting[0])
                submitted[task] = waiting.popleft()
                task.add_done_callback(ended.put)
            task = ended.get(timeout=seconds_until(deadline))
            in_its_place = outcome(task, submitted.pop(task), failures)
            if in_its_place is None or (deadline is not None and time.monotonic() > deadline):
                return
            waiting.extend(in_its_place)
    except queue.Empty:
        return
    # An executor that is broken or shut down refuses a task with this exception.
    except RuntimeError as error:
        message = f"the executor takes no more tasks, so this machine solves the rest: {error}"
        warnings.warn(message, RuntimeWarning, stacklevel=_program.depth_of_caller())
    finally:
        for task in submitted:
            task.cancel()


def outcome(task: Task, cube: str, failures: collections.Counter[str]) -> list[str] | None:
    """Return what `attempt` has returned, or the same cube again if the task was lost."""
    try:
        return task.result()
    # Each executor has its own exception for a lost worker.
    except Exception as error:
        failures[cube] += 1
        if failures[cube] == MOST_FAILURES:
            raise failure_of(cube, error) from error
        return [cube]


def failure_of(cube: str, error: Exception) -> Error:
    opening = f"cube {cube} has failed {MOST_FAILURES} times"
    if isinstance(error, Error):
        return Error(f"{opening}: {error.message}", error.remedy, kind=error.kind)
    return Error(
        f"{opening}: {error!r}", "see that each worker has Tierce and the folder", kind="outside-program"
    )
