"""Shuffled Ramsey formulas and colourings, with and without breaking symmetry, beside Kissat."""

from measure import WORK, certified, formula, megabytes, peer, row, run, speedup, table

RECIPES = ("ramsey 14 3 5", "ramsey 18 4 4", "ramsey 20 4 4", "clique 100 30 14", "clique 300 50 25")
LIMIT = 10


def main() -> None:
    table("Symmetric formulas", "Formula", "Text LRAT", "Tierce", "--no-symmetry", "Kissat", "Speed-up")
    for recipe in RECIPES:
        cnf = formula(f"{recipe} --shuffle")
        without = certified(cnf, "--no-symmetry", limit=LIMIT)
        ours = certified(cnf, limit=LIMIT)
        size = "-" if ours.timed_out else f"{megabytes(WORK / 'tierce.lrat'):.0f} MB"
        theirs = run(peer("kissat"), "-q", cnf, codes=(10, 20), limit=LIMIT)
        row(f"`{recipe}`", size, ours, without, theirs, speedup(theirs, ours))
