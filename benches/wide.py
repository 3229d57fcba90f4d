"""Wide tiers with default options: narrow formulas beside Kissat, and others beside CaDiCaL."""

import re
from pathlib import Path

from measure import (
    WORK,
    Run,
    certified,
    formula,
    kissat,
    lemmas,
    megabytes,
    peer,
    public,
    row,
    run,
    speedup,
    table,
    tidied,
    unpacked,
)


def facts(done: Run) -> tuple[str, str, str]:
    """Return the width, the number of lemmas and the proof's size."""
    width, count = re.search(r"width (\d+)", done.output), lemmas(done)
    size = f"{megabytes(WORK / 'tierce.lrat'):.0f} MB" if count else "-"
    return width[1] if width else "-", f"{count:,}" if count else "-", size


def narrow() -> None:
    table("Narrow formulas", "Formula", "Width", "Lemmas", "Proof", "Tierce", "Memory", "Kissat", "Speed-up")
    recipes = (
        "tseitin 6 100 --shuffle",
        "tseitin 8 100 --shuffle",
        "chessboard 8 100 --shuffle",
        "band 100000 12",
    )
    for cnf in [*map(formula, recipes), *public("Urquhart-s4-b1.shuffled.cnf")]:
        ours, theirs = certified(cnf, "-n"), kissat(cnf)
        row(f"`{cnf.stem}`", *facts(ours), ours, f"{ours.megabytes:.0f} MB", theirs, speedup(theirs, ours))


def large() -> None:
    table("Longer and wider formulas", "Formula", "Width", "Lemmas", "Proof", "Tierce", "Memory")
    recipes = ("tseitin 6 1000 --shuffle", "tseitin 6 10000 --shuffle", "tseitin 12 100 --shuffle")
    for cnf in [*map(formula, recipes), *public("chew-heule-0050.cnf")]:
        # Without this flag, sums would refute these formulas.
        ours = certified(cnf, "--proof-format", "rup")
        row(f"`{cnf.stem}`", *facts(ours), ours, f"{ours.megabytes:.0f} MB")


def cadical_and_check(cnf: Path) -> float:
    clean, proof = tidied(cnf), WORK / "cadical.lrat"
    solved = run(peer("cadical"), "-q", "--lrat", "--no-binary", clean, proof, codes=(10, 20), fresh=proof)
    return solved.seconds + (
        run(peer("lrat-trim"), clean, proof, codes=(20,)).seconds if solved.code == 20 else 0
    )


def satlib() -> list[Path]:
    # dubois100.cnf has fewer clauses than it declares.
    return [cnf for cnf in public("satlib/*/*.cnf") if cnf.stem != "dubois100"]


def others() -> None:
    table("Where tiers do not help", "Formulas", "Tierce", "CaDiCaL and lrat-trim", "Ratio")
    groups = {
        "SATLIB": satlib(),
        "pipeline": list(map(unpacked, public("manol-pipe-c9.cnf.xz"))),
        "random 3-SAT": [formula(f"random {n} {n * 43 // 10}") for n in (50, 100, 150, 200, 230)],
    }
    for name, files in groups.items():
        if files:
            pairs = [(certified(cnf).seconds, cadical_and_check(cnf)) for cnf in files]
            ours, theirs = map(sum, zip(*pairs, strict=True))
            row(f"{name} ({len(files)})", f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}x")


def main() -> None:
    narrow()
    large()
    others()
