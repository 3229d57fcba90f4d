"""`tierce check` beside dsr-trim and lsr-check, on published PR and SR proofs.

No package registry has those two, so they must be on PATH.
"""

import shutil
import sys
from pathlib import Path

from measure import TIERCE, WORK, Run, megabytes, public, row, run, speedup, table

# Smaller proofs take too little time to compare.
FEWEST_MEGABYTES = 0.1


def verified(*command: object, fresh: Path | None = None) -> Run | None:
    done = run(*command, codes=(0, 1, 255), limit=120, fresh=fresh)
    return done if done.timed_out or "s VERIFIED" in done.output else None


def compared(ours: Run | None, theirs: Run | None) -> list[object]:
    if not ours:
        sys.exit("Tierce does not verify a published proof")
    return [ours, speedup(theirs, ours) if theirs else "the peer rejects it"]


def main() -> None:
    if not (shutil.which("dsr-trim") and shutil.which("lsr-check")):
        print("not measured: witnesses (dsr-trim and lsr-check are not on PATH)", file=sys.stderr)
        return
    columns = ("Check", "Against dsr-trim", "With hints written", "Against dsr-trim", "Check dsr-trim's LSR")
    table("PR and SR", "Proof", *columns, "Against lsr-check")
    own, peers = WORK / "tierce.lsr", WORK / "dsr-trim.lsr"
    for proof in public("*.[ps]r"):
        cnf = proof.with_suffix(".cnf")
        if megabytes(proof) < FEWEST_MEGABYTES:
            continue
        cells = compared(verified(TIERCE, "check", cnf, proof), verified("dsr-trim", cnf, proof))
        hinting = verified("dsr-trim", cnf, proof, peers, fresh=peers)
        cells += compared(verified(TIERCE, "check", cnf, proof, "--emit-lrat", own, fresh=own), hinting)
        if hinting and not hinting.timed_out:
            cells += compared(verified(TIERCE, "check", cnf, peers), verified("lsr-check", cnf, peers))
        row(f"`{proof.name}`", *cells)
