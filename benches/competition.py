"""Public benchmark files with ten seconds each: `solve`, Kissat, and Kissat after `simplify`.

`competition.tsv` in the folder of `--public` lists them. Its columns are `file`, packed with xz; `verdict`,
if known; `sum`, if the file has a contradictory one; and `lemmas`, the size of proof to expect of that.
"""

import csv
import os
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import TIERCE, WORK, Run, lemmas, on_cores, once, peer, public, row, run, table, unpacked
from plot import draw

LIMIT = 10
VERDICTS = {10: "SAT", 20: "UNSAT"}
FILES_PER_MARK = 10
TURNS = 5
PROOF = WORK / "competition.proof"
SIMPLIFIED, MAP = WORK / "competition.cnf", WORK / "competition.map"
PIPELINE = "simplify + Kissat"


@dataclass
class Result:
    cnf: Path
    has_sum: bool
    expected_lemmas: int | None
    runs: dict[str, Run]


def solving(program: Path, cnf: Path) -> tuple[object, ...]:
    return program, "solve", cnf, "-n", "--proof", PROOF, "--proof-format", "lrat"


def pipeline(cnf: Path) -> tuple[object, ...]:
    """Both write what `lift` would need, as Kissat alone writes its proof."""
    script = '"$0" simplify "$1" -o "$2" --map "$3" && "$4" -q -n "$2" "$5"'
    return "sh", "-c", script, TIERCE, cnf, SIMPLIFIED, MAP, peer("kissat"), PROOF


def measure(folder: Path, entry: dict[str, str]) -> Result:
    cnf = unpacked(folder / entry["file"])
    commands = {"Tierce": solving(TIERCE, cnf), "Kissat": (peer("kissat"), "-q", "-n", cnf, PROOF)}
    commands[PIPELINE] = pipeline(cnf)
    if before := os.environ.get("TIERCE_BEFORE"):
        commands["Before"] = solving(Path(before), cnf)
    runs = {name: run(*words, codes=VERDICTS, limit=LIMIT, fresh=PROOF) for name, words in commands.items()}
    verdicts = {VERDICTS[done.code] for done in runs.values() if not done.timed_out} | {entry["verdict"]}
    if len(verdicts - {""}) > 1:
        sys.exit(f"the verdicts on {cnf} differ")
    return Result(cnf, bool(entry["sum"]), int(entry["lemmas"]) if entry["lemmas"] else None, runs)


def report(result: Result) -> None:
    ours, expected = result.runs["Tierce"], result.expected_lemmas
    engine = re.search(r"engine: (?:tiers \()?(sums|wide|\w+)", ours.output)
    passes = "".join(f" after {name}" for name in ("symmetry", "adders") if f"c {name}:" in ours.output)
    size = lemmas(ours)
    share = f"{size / expected:.2f}x" if size and expected else "-"
    row(
        f"`{result.cnf.stem}`",
        (engine[1].replace("breaking", "tiers") + passes) if engine else "-",
        f"{size:,}" if size else "-",
        share,
        *result.runs.values(),
    )


def solved(results: list[Result], solver: str) -> list[float]:
    return sorted(result.runs[solver].seconds for result in results if not result.runs[solver].timed_out)


def compare_pipeline(results: list[Result]) -> None:
    """A run that is over the limit counts as the limit."""
    pairs = [(result.runs[PIPELINE], result.runs["Kissat"]) for result in results]
    ratios = [ours.seconds / alone.seconds for ours, alone in pairs if not alone.timed_out]
    mean = statistics.geometric_mean(ratios)
    print(f"\nOn the {len(ratios)} files that Kissat solves alone, {PIPELINE} takes {mean:.2f}x its time.")


def compare_searches(results: list[Result]) -> None:
    """Compare with Kissat where CaDiCaL decides. A pass before it may have done most of the work."""
    table("Files that CaDiCaL decides", "File", "Kissat", "Two cores", "One core")
    ratios: dict[str, list[tuple[float, float]]] = {"files": [], "files without a pass": []}
    for result in results:
        ours, theirs = result.runs["Tierce"], result.runs["Kissat"]
        if "engine: cdcl" in ours.output and not theirs.timed_out:
            with on_cores([min(os.sched_getaffinity(0))]):
                alone = run(*solving(TIERCE, result.cnf), codes=VERDICTS, limit=LIMIT, fresh=PROOF)
            pair = ours.seconds / theirs.seconds, alone.seconds / theirs.seconds
            row(f"`{result.cnf.stem}`", theirs, *(f"{ratio:.2f}x" for ratio in pair))
            ratios["files"].append(pair)
            if ", after " not in ours.output:
                ratios["files without a pass"].append(pair)
    for name, pairs in ratios.items():
        means = (f"{statistics.geometric_mean(column):.2f}x" for column in zip(*pairs, strict=True))
        row(f"Geometric mean of the {len(pairs)} {name}", "", *means)


def in_turns(cnf: Path, programs: tuple[Path, Path]) -> list[float]:
    """Return each program's median time. They take turns, so that they share the host's changes of speed."""
    times: list[list[float]] = [[] for _ in programs]
    for _ in range(TURNS):
        for own, program in zip(times, programs, strict=True):
            PROOF.unlink(missing_ok=True)
            own.append(once(solving(program, cnf), 2 * LIMIT).seconds)
    return [statistics.median(own) for own in times]


def compare_with_before(results: list[Result], before: Path) -> None:
    solved_before = [result for result in results if not result.runs["Before"].timed_out]
    table("Without a sum or adders", "File", "Tierce", "Before", "Ratio")
    totals, ratios = [0.0, 0.0], []
    for result in solved_before:
        if not result.has_sum and "c adders:" not in result.runs["Tierce"].output:
            now, then = in_turns(result.cnf, (TIERCE, before))
            row(f"`{result.cnf.stem}`", f"{now:.3g} s", f"{then:.3g} s", f"{now / then:.2f}x")
            totals = [totals[0] + now, totals[1] + then]
            ratios.append(now / then)
    lost = sum(result.runs["Tierce"].timed_out for result in solved_before)
    whole, median = totals[0] / totals[1], statistics.median(ratios)
    print(f"\nIn all {whole:.2f}x the time, and {median:.2f}x in the median. Files lost: {lost}.")


def cactus(results: list[Result]) -> None:
    lines = {}
    for solver in ("Tierce", "Kissat"):
        times = solved(results, solver)
        lines[f"{solver}: {len(times)}"] = [(n / len(results), time) for n, time in enumerate(times, 1)]
    marks = {n / len(results): f"{n} files" for n in range(0, len(results) + 1, FILES_PER_MARK)}
    draw("cactus", f"Files solved within a time each, of {len(results)}", marks, lines)


def main() -> None:
    for listing in public("competition.tsv"):
        solvers = ["Tierce", "Kissat", PIPELINE, *(["Before"] if "TIERCE_BEFORE" in os.environ else [])]
        table("Competition files", "File", "Engine", "Lemmas", "Of those expected", *solvers)
        results = []
        for entry in csv.DictReader(listing.read_text().splitlines(), delimiter="\t", restval=""):
            results.append(measure(listing.parent, entry))
            report(results[-1])
        table(f"Solved in {LIMIT} s", "Files", "Number", *solvers)
        with_sum = [result for result in results if result.has_sum]
        for name, some in (("with a sum", with_sum), ("all", results)):
            row(name, len(some), *(len(solved(some, solver)) for solver in solvers))
        compare_pipeline(results)
        compare_searches(results)
        if "Before" in solvers:
            compare_with_before(results, Path(os.environ["TIERCE_BEFORE"]))
        PROOF.unlink(missing_ok=True)
        cactus(results)
