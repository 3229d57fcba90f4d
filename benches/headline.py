"""The ratios that the README gives, as ranges over several rounds, with two cores and with less."""

import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from checking import KINDS, checked, checked_by_peer, proof_of
from measure import Run, certified, formula, kissat, on_cores, public, ratio, row, table
from sliding import SLIDING
from wide import cadical_and_check, satlib

ROUNDS = 5
RECIPES = (*SLIDING, "tseitin 6 100 --shuffle", "chessboard 8 100 --shuffle", "band 100000 12")
PROOFS = ("Kissat, binary DRAT", "CaDiCaL, binary LRAT", "CaDiCaL, text LRAT")


@dataclass
class Case:
    task: str
    peer: str
    ours: Callable[[], float]
    theirs: Callable[[], float]


def seconds(measure: Callable[..., Run], *args: object) -> Callable[[], float]:
    """A peer that runs out of time counts as if it had finished then."""
    return lambda: measure(*args).seconds


def total(measure: Callable[[Path], float], files: list[Path]) -> float:
    return sum(map(measure, files))


def solving_time(engine: str, cnf: Path) -> float:
    return certified(cnf, "--engine", engine).seconds


def cases() -> Iterator[Case]:
    for cnf in [*map(formula, RECIPES), *public("Urquhart-s4-b1.shuffled.cnf")]:
        yield Case(f"solve `{cnf.stem}`", "Kissat", seconds(certified, cnf, "-n"), seconds(kissat, cnf))
    multiplier = public("eq.atree.braun.8.unsat.cnf")
    # The pass for adders would take the multiplier from CaDiCaL.
    for name, files, engine in (("SATLIB", satlib(), "auto"), ("the multiplier", multiplier, "cdcl")):
        if files:
            ours = partial(total, partial(solving_time, engine), files)
            yield Case(f"solve {name}", "CaDiCaL, lrat-trim", ours, partial(total, cadical_and_check, files))
    for cnf in multiplier:
        for kind in PROOFS:
            solver, options, ending, checker = KINDS[kind]
            proof = proof_of(cnf, solver, options, ending)
            theirs = seconds(checked_by_peer, checker, cnf, proof)
            yield Case(f"check the multiplier: {kind}", checker, seconds(checked, cnf, proof), theirs)


def main() -> None:
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        sys.exit("this suite needs two cores")
    settings = {
        "Two cores": (cores, None),
        "One of them busy": (cores, cores[1]),
        "One core": (cores[:1], None),
    }
    table("Speed-ups", "Task", "Peer", "Tierce's time", *settings)
    for case in cases():
        times: dict[str, list[float]] = {name: [] for name in settings}
        peer_times = []
        for _ in range(ROUNDS):
            peer_times.append(case.theirs())
            for name, (allowed, busy) in settings.items():
                with on_cores(allowed, busy):
                    times[name].append(case.ours())
        ranges = []
        for own in times.values():
            ratios = [theirs / ours for theirs, ours in zip(peer_times, own, strict=True)]
            ranges.append(f"{ratio(min(ratios))} to {ratio(max(ratios))}")
        fastest, slowest = min(times["Two cores"]), max(times["Two cores"])
        row(case.task, case.peer, f"{fastest:.2g} to {slowest:.2g} s", *ranges)
