"""What a call from Python adds to the program's own time, beside PySAT, which solves in the process."""

import importlib
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import PROJECT, WORK, peer, public, row, table, tidied

ROUNDS = 41
SITE = WORK / "site"
# These public formulas are in order of size.
PUBLIC = ("uf50-01.cnf", "bmc-ibm-1.cnf")


def medians(*calls: Callable[[], object]) -> list[float]:
    """Return median milliseconds. The calls take turns, so that a change in the machine's speed hits all."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(ROUNDS):
        for call, taken in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            taken.append(1000 * (time.perf_counter() - start))
    return [statistics.median(taken) for taken in times]


def measure(name: str, cnf: Path, command: str) -> None:
    tierce, formulas, solvers = map(importlib.import_module, ("tierce", "pysat.formula", "pysat.solvers"))
    clauses = formulas.CNF(from_file=str(cnf)).clauses

    def call(formula: object) -> object:
        result = getattr(tierce, command)(formula)
        return list(result) if command == "models" else result

    def in_pysat() -> None:
        with solvers.Cadical195(bootstrap_with=clauses) as solver:
            solver.solve()

    words: list[str | Path] = [SITE / "bin" / "tierce", command, cnf, "--json"]
    alone = partial(subprocess.run, words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    program, by_path, by_list, theirs = medians(alone, partial(call, cnf), partial(call, clauses), in_pysat)
    versus = f"{by_list / theirs:.1f}" if command == "solve" else "-"
    added = [f"{taken - program:.1f} ms" for taken in (by_path, by_list)]
    row(name, len(clauses), f"`{command}`", f"{program:.1f} ms", *added, versus)


def install() -> None:
    """Make the module of this checkout and PySAT importable."""
    command = ["install", "--quiet", "--upgrade", "--target", str(SITE), str(PROJECT)]
    subprocess.run([sys.executable, "-m", "pip", *command], check=True)
    sys.path[:0] = [str(SITE), str(peer("pysat").parent.parent / "pysat")]


def main() -> None:
    install()
    columns = ("Added, with a path", "Added, with a list", "With a list, times PySAT's time")
    table("Calls from Python", "Formula", "Clauses", "Call", "The program alone", *columns)
    examples = PROJECT / "docs" / "examples"
    for command in "solve", "explain", "count", "models":
        measure("exams", examples / "exams.cnf", command)
    for pattern in PUBLIC:
        for cnf in public(pattern)[:1]:
            measure(cnf.stem, tidied(cnf), "solve")
