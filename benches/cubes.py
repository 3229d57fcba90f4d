"""Hard unsatisfiable formulas: `solve` on one core and on two, a folder of cubes, and a simulated cluster."""

import heapq
import json
import os
import shutil
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import TIERCE, WORK, Run, formula, megabytes, on_cores, once, public, row, table, unpacked

RECIPES = (
    "random 300 1320",
    "colouring 168 1190 5",
    "golomb 11 60",
    "factors 1649267441681 22",
    "waerden 135 3 12",
)
PARTS = 256
MORE_PARTS = 10 * PARTS
WORKERS = (10, 100, 300, 1000)
LIMIT = 900
FOLDER = WORK / "hard.cubes"


@dataclass
class Conquest:
    split: Run
    estimate: float
    """The seconds of work that `split` has predicted."""
    times: list[float]
    """The seconds of each cube, in the order of `--list`."""
    stored_megabytes: float
    check: Run


def refuted(*arguments: object, code: int = 20) -> Run:
    done = once((TIERCE, *arguments), LIMIT)
    if done.code != code:
        raise SystemExit(f"{arguments}: exit {done.code}\n{done.output}")
    return done


def conquest(cnf: Path, parts: int) -> Conquest:
    shutil.rmtree(FOLDER, ignore_errors=True)
    split = refuted("split", cnf, "-o", FOLDER, "--parts", parts, "--json", code=0)
    output = subprocess.run([TIERCE, "conquer", FOLDER, "--json", "-q"], stdout=subprocess.PIPE).stdout
    attempts: list[Any] = json.loads(output)["attempts"]
    attempts.sort(key=lambda attempt: [int(place) for place in attempt["cube"].split(".")])
    stored = sum(megabytes(path) for path in FOLDER.rglob("*") if path.is_file())
    check = refuted("check", cnf, FOLDER, code=0)
    shutil.rmtree(FOLDER)
    estimate = json.loads(split.output)["estimate"]["seconds"]
    return Conquest(split, estimate, [attempt["seconds"] for attempt in attempts], stored, check)


def makespan(times: list[float], workers: int) -> float:
    """Return when the last cube ends, if each goes to the worker that comes free first."""
    ends = [0.0] * workers
    for seconds in times:
        heapq.heapreplace(ends, ends[0] + seconds)
    return max(ends)


def compare_cores(formulas: list[Path]) -> dict[Path, Run]:
    table("Two cores, with the proof checked", "Formula", "One core", "Two cores", "Speed-up", "Decided by")
    alone, gains = {}, []
    cores = sorted(os.sched_getaffinity(0))
    for cnf in formulas:
        with on_cores(cores[:1]):
            alone[cnf] = refuted("solve", cnf, "--jobs", 1)
        with on_cores(cores[:2]):
            both = refuted("solve", cnf, "--jobs", 2)
        gains.append(alone[cnf].seconds / both.seconds)
        row(
            f"`{cnf.stem}`",
            alone[cnf],
            both,
            f"{gains[-1]:.2f}x",
            "cubes" if " cubes" in both.output else "CaDiCaL",
        )
    print(f"\nTwo cores are {statistics.geometric_mean(gains):.2f}x as fast in the geometric mean.")
    return alone


def report(cnf: Path, done: Conquest, alone: Run) -> None:
    work = sum(done.times)
    checking = f"{done.check}, {done.check.megabytes:.0f} MB"
    sizes = (
        len(done.times),
        done.split,
        f"{done.estimate:.0f} s",
        f"{work:.0f} s",
        f"{work / alone.seconds:.2f}x",
    )
    row(f"`{cnf.stem}`", *sizes, f"{done.stored_megabytes:.0f} MB", checking)


def simulate(cnf: Path, done: Conquest) -> None:
    title = f"A simulated cluster on {len(done.times)} cubes of `{cnf.stem}`"
    table(title, "Workers", "Handed out", "By shards", "With `split`", "With the check on one machine")
    work = sum(done.times)
    for workers in WORKERS:
        handed_out = makespan(done.times, workers)
        by_shards = max(sum(done.times[first::workers]) for first in range(workers))
        with_split = handed_out + done.split.seconds
        ends = handed_out, by_shards, with_split, with_split + done.check.seconds
        row(workers, *(f"{work / end:.1f}x" for end in ends))
    print(f"\nThe longest cube takes 1/{work / max(done.times):.0f} of the work.")


def main() -> None:
    generated = [formula(recipe) for recipe in RECIPES]
    alone = compare_cores(generated + [unpacked(path) for path in public("resisting/*.cnf.xz")])
    columns = "Cubes", "`split`", "Estimate", "Work", "Of one run", "Folder", "`check`"
    table("Folders of cubes", "Formula", *columns)
    for cnf in generated:
        report(cnf, conquest(cnf, PARTS), alone[cnf])
    hardest = max(generated, key=lambda cnf: alone[cnf].seconds)
    finer = conquest(hardest, MORE_PARTS)
    report(hardest, finer, alone[hardest])
    simulate(hardest, finer)
