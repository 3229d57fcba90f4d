"""Public benchmark files with ten seconds each, beside Kissat, with a cactus plot.

`competition.tsv` in the folder of `--public` lists them. Its columns are `file`, packed with xz; `verdict`,
if known; `sum`, if the file has a contradictory one; and `lemmas`, the size of proof to expect of that.
"""

import csv
import lzma
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import TIERCE, WORK, Run, lemmas, peer, public, row, run, table
from plot import draw

LIMIT = 10
VERDICTS = {10: "SAT", 20: "UNSAT"}
FILES_PER_MARK = 10


@dataclass
class Result:
    name: str
    has_sum: bool
    expected_lemmas: int | None
    runs: dict[str, Run]


def unpacked(packed: Path) -> Path:
    cnf = WORK / packed.stem
    if not cnf.exists():
        draft = cnf.with_suffix(".part")
        draft.write_bytes(lzma.decompress(packed.read_bytes()))
        draft.rename(cnf)
    return cnf


def measure(folder: Path, entry: dict[str, str]) -> Result:
    cnf, proof = unpacked(folder / entry["file"]), WORK / "competition.proof"
    options = ("solve", cnf, "-n", "--proof", proof, "--proof-format", "lrat")
    commands = {"Tierce": (TIERCE, *options), "Kissat": (peer("kissat"), "-q", "-n", cnf, proof)}
    if before := os.environ.get("TIERCE_BEFORE"):
        commands["Before"] = (before, *options)
    runs = {name: run(*words, codes=VERDICTS, limit=LIMIT, fresh=proof) for name, words in commands.items()}
    proof.unlink(missing_ok=True)
    verdicts = {VERDICTS[done.code] for done in runs.values() if not done.timed_out} | {entry["verdict"]}
    if len(verdicts - {""}) > 1:
        sys.exit(f"the verdicts on {cnf} differ")
    return Result(cnf.stem, bool(entry["sum"]), int(entry["lemmas"]) if entry["lemmas"] else None, runs)


def report(result: Result) -> None:
    ours, expected = result.runs["Tierce"], result.expected_lemmas
    engine = re.search(r"engine: (?:tiers \()?(sums|wide|\w+)", ours.output)
    size = lemmas(ours)
    share = f"{size / expected:.2f}x" if size and expected else "-"
    row(
        f"`{result.name}`",
        engine[1] if engine else "-",
        f"{size:,}" if size else "-",
        share,
        *result.runs.values(),
    )


def solved(results: list[Result], solver: str) -> list[float]:
    return sorted(result.runs[solver].seconds for result in results if not result.runs[solver].timed_out)


def compare_with_before(results: list[Result]) -> None:
    pairs = [(result.has_sum, result.runs["Tierce"], result.runs["Before"]) for result in results]
    lost = sum(now.timed_out and not before.timed_out for _, now, before in pairs)
    others = [
        (now.seconds, before.seconds)
        for has_sum, now, before in pairs
        if not has_sum and not before.timed_out
    ]
    now, before = map(sum, zip(*others, strict=True))
    print(f"\nLost: {lost}. The {len(others)} solved before without a sum take {now / before:.2f}x the time.")


def cactus(results: list[Result]) -> None:
    lines = {}
    for solver in ("Tierce", "Kissat"):
        times = solved(results, solver)
        lines[f"{solver}: {len(times)}"] = [(n / len(results), time) for n, time in enumerate(times, 1)]
    marks = {n / len(results): f"{n} files" for n in range(0, len(results) + 1, FILES_PER_MARK)}
    draw("cactus", f"Files solved within a time each, of {len(results)}", marks, lines)


def main() -> None:
    for listing in public("competition.tsv"):
        solvers = ["Tierce", "Kissat", *(["Before"] if "TIERCE_BEFORE" in os.environ else [])]
        table("Competition files", "File", "Engine", "Lemmas", "Of those expected", *solvers)
        results = []
        for entry in csv.DictReader(listing.read_text().splitlines(), delimiter="\t", restval=""):
            results.append(measure(listing.parent, entry))
            report(results[-1])
        table(f"Solved in {LIMIT} s", "Files", "Number", *solvers)
        with_sum = [result for result in results if result.has_sum]
        for name, some in (("with a sum", with_sum), ("all", results)):
            row(name, len(some), *(len(solved(some, solver)) for solver in solvers))
        if "Before" in solvers:
            compare_with_before(results)
        cactus(results)
