"""`count` on public files with ten seconds each, beside d4 on the plain ones and Ganak on the others.

`counts.tsv` in the folder of `--public` lists them. Its columns are `file`, packed with xz; `asks`, which is
`plain`, `projected` or `weighted`; and `count`, if known.
"""

import csv
import os
import re
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from measure import TIERCE, WORK, Run, formula, once, peer, public, ratio, row, run, table, unpacked

LIMIT = 10
TURNS = 5
# Ganak answers a weighted count as a double.
TOLERANCE = Fraction(1, 10**9)
SMALLEST_DOUBLE = Fraction(sys.float_info.min)


@dataclass
class Result:
    group: str
    ours: Run
    theirs: Run


def answer(done: Run) -> Fraction | None:
    last = done.output.split()[-1:] if done.code == 0 else []
    return Fraction(last[0]) if last and re.fullmatch(r"[-\d./e]+", last[0]) else None


def agrees(ours: Fraction, theirs: Fraction, is_weighted: bool) -> bool:
    return abs(ours - theirs) <= (max(TOLERANCE * abs(ours), SMALLEST_DOUBLE) if is_weighted else 0)


def measure(folder: Path, entry: dict[str, str]) -> Result:
    cnf, asks = unpacked(folder / entry["file"]), entry["asks"]
    counter = "d4" if asks == "plain" else "ganak"
    ours = run(TIERCE, "count", cnf, limit=LIMIT)
    theirs = run(peer("counters"), Path(__file__).with_name("counters.py"), counter, cnf, limit=LIMIT)
    count = answer(ours)
    if count is None and not ours.timed_out:
        sys.exit(f"{cnf.name}: the output does not end in a count")
    known = [answer(theirs), Fraction(entry["count"]) if entry["count"] else None]
    others = [other for other in known if other is not None]
    if count is not None and not all(agrees(count, other, asks == "weighted") for other in others):
        sys.exit(f"the counts of {cnf.name} differ")
    check = "-" if count is None else "agrees" if others else "no other count"
    row(cnf.stem, asks, ours, "-" if ours.timed_out else f"{ours.megabytes:.0f} MB", counter, theirs, check)
    return Result("feature models" if "feature-models" in entry["file"] else asks, ours, theirs)


def summarise(results: list[Result]) -> None:
    table("Counted within the limit", "Files", "Number", "Tierce", "Peer", "Peer's time where both count")
    for group in dict.fromkeys(result.group for result in results):
        own = [result for result in results if result.group == group]
        both = [result for result in own if not result.ours.timed_out and not result.theirs.timed_out]
        factor = sum(result.theirs.seconds for result in both) / sum(result.ours.seconds for result in both)
        ours = sum(not result.ours.timed_out for result in own)
        row(group, len(own), ours, sum(not result.theirs.timed_out for result in own), ratio(factor))


def grid(width: int, length: int) -> Path:
    """Write a formula whose models are the independent sets of a grid, of which there are very many."""
    cells = range(1, width * length + 1)
    edges = [(cell, cell + 1) for cell in cells if cell % width] + [(c, c + width) for c in cells[:-width]]
    cnf = WORK / f"grid-{width}-{length}.cnf"
    cnf.write_text(f"p cnf {len(cells)} {len(edges)}\n" + "".join(f"-{a} -{b} 0\n" for a, b in edges))
    return cnf


def narrow(before: str) -> None:
    table("Narrow formulas", "Formula", "Tierce", "Before", "Ratio of the fastest turns")
    recipes = ("sliding-sat 1000000", "band 100000 12", "band 2000 20", "tseitin 6 1000 --shuffle")
    for cnf in [*map(formula, recipes), grid(8, 3000), grid(14, 100)]:
        turns = [[once((build, "count", cnf), 600) for build in (TIERCE, before)] for _ in range(TURNS)]
        ours, theirs = (min(runs, key=lambda done: done.seconds) for runs in zip(*turns, strict=True))
        if ours.code != 0 or ours.output != theirs.output:
            sys.exit(f"the counts of {cnf.name} differ")
        row(f"`{cnf.stem}`", ours, theirs, f"{ours.seconds / theirs.seconds:.2f}")


def main() -> None:
    sys.set_int_max_str_digits(0)
    for listing in public("counts.tsv"):
        table("Counting", "File", "Asks", "Tierce", "Memory", "Peer", "Its time", "Count")
        with listing.open() as lines:
            summarise([measure(listing.parent, entry) for entry in csv.DictReader(lines, delimiter="\t")])
    if before := os.environ.get("TIERCE_BEFORE"):
        narrow(before)
