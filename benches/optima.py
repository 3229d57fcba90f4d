"""`optimize` with its certificate, and the check of that, beside PySAT's RC2, which certifies nothing."""

import csv
import re
import sys

from measure import TIERCE, WORK, Run, megabytes, peer, public, row, run, speedup, table, unpacked

LIMIT = 10
CERTIFICATE = WORK / "tierce.optimum"
# These are the settings with which RC2 entered the MaxSAT Evaluation of 2018, as its variant B.
RC2 = ("-m", "pysat.examples.rc2", "--comp", "b")


def cost(done: Run) -> str | None:
    return None if done.timed_out else re.findall(r"^o (\d+)", done.output, re.MULTILINE)[-1]


def main() -> None:
    table("MaxSAT", "File", "Optimum", "`optimize`", "`check`", "Certificate", "RC2", "Speed-up")
    for listing in public("optima.tsv"):
        for entry in csv.DictReader(listing.read_text().splitlines(), delimiter="\t"):
            wcnf = unpacked(listing.parent / entry["file"])
            command = (TIERCE, "optimize", wcnf, "--certificate", CERTIFICATE)
            ours = run(*command, codes=(30,), limit=LIMIT, fresh=CERTIFICATE)
            theirs = run(peer("pysat"), *RC2, wcnf, limit=LIMIT)
            if len({cost(ours), cost(theirs), entry["optimum"] or None} - {None}) > 1:
                sys.exit(f"the optima differ for {wcnf.name}")
            if ours.timed_out:
                row(f"`{wcnf.stem}`", "-", ours, "-", "-", theirs, "-")
                continue
            run(TIERCE, "check", wcnf, CERTIFICATE, "--checker", peer("lrat-trim"))
            checked, size = run(TIERCE, "check", wcnf, CERTIFICATE), f"{megabytes(CERTIFICATE):.2f} MB"
            row(f"`{wcnf.stem}`", cost(ours), ours, checked, size, theirs, speedup(theirs, ours))
    CERTIFICATE.unlink(missing_ok=True)
