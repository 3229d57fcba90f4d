"""Arithmetic miters: `solve` with its proof written and checked, beside Kissat and ABC's `cec`.

`cec` reads circuits and not CNF, so it runs only on the miters that are generated here.
"""

import sys
from pathlib import Path

from circuits import abc, miter
from measure import WORK, certified, lemmas, megabytes, peer, public, row, run, speedup, table, unpacked

DESIGNS = ("mul8", "mul16", "mul32", "mullo16", "addfour32", "popcount32", "signed16", "booth16")
FLOWS = ("raw", "synth", "map", "dc2")
PUBLIC = ("cruxmiter*.cnf.xz", "eq.atree.braun.*.cnf.xz", "miters/*.cnf.xz")
LIMIT = 120
PEER_LIMIT = 10
COLUMNS = ("Miter", "Lemmas", "Text LRAT", "Memory", "Tierce", "Kissat", "Speed-up")


def measure(cnf: Path) -> list[object]:
    ours, proof = certified(cnf, limit=LIMIT), WORK / "tierce.lrat"
    if ours.timed_out:
        sizes = ["-"] * 3
    else:
        run(peer("lrat-trim"), cnf, proof, codes=(20,))
        sizes = [f"{lemmas(ours):,}", f"{megabytes(proof):.0f} MB", f"{ours.megabytes:.0f} MB"]
    theirs = run(peer("kissat"), "-q", cnf, codes=(20,), limit=PEER_LIMIT)
    return [*sizes, ours, theirs, "-" if ours.timed_out else speedup(theirs, ours)]


def main() -> None:
    table("Generated miters", *COLUMNS, "cec")
    for name in (f"{design}-{flow}" for design in DESIGNS for flow in FLOWS):
        made = miter(name)
        sides = " ".join(f'"{side}"' for side in made.sides)
        cec = run(abc(), "-c", f"cec -n -T {2 * PEER_LIMIT} {sides}", limit=PEER_LIMIT)
        if "NOT EQUIVALENT" in cec.output:
            sys.exit(f"the sides of {name} differ")
        is_decided = cec.timed_out or "are equivalent" in cec.output
        row(f"`{name}`", *measure(made.cnf), cec if is_decided else f"gives up after {cec}")
    table("Public miters", *COLUMNS)
    for cnf in (unpacked(packed) for pattern in PUBLIC for packed in public(pattern)):
        row(f"`{cnf.stem}`", *measure(cnf))
    (WORK / "tierce.lrat").unlink(missing_ok=True)
