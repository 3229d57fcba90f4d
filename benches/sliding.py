"""Sliding formulas: the whole process with LRAT written and checked, beside Kissat writing DRAT."""

from measure import certified, formula, kissat, megabytes, row, speedup, table

SLIDING = ("sliding-unsat 1000000", "sliding-sat 1000000", "sliding-unsat 250000 --shuffle")


def main() -> None:
    table("Sliding formulas", "Formula", "File", "Tierce", "Peak memory", "Kissat", "Speed-up")
    for recipe in SLIDING:
        cnf = formula(recipe)
        ours, theirs = certified(cnf), kissat(cnf)
        sizes = f"{megabytes(cnf):.0f} MB", f"{ours.megabytes:.0f} MB"
        row(f"`{recipe}`", sizes[0], ours, sizes[1], theirs, speedup(theirs, ours))
