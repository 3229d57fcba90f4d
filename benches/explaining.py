"""`explain`, with its suspects, against picomus, which gives a minimal core alone."""

import json
import lzma
import shutil
import subprocess
import sys

from measure import TIERCE, WORK, public, row, run, table


def main() -> None:
    files = public("cores/*/*.xz")
    if files and not shutil.which("picomus"):
        sys.exit("picomus is needed: install the package `picosat`")
    table("Explaining", "File", "Core", "Suspects", "To remove", "`explain`", "picomus")
    ours_in_all = theirs_in_all = 0.0
    for packed in files:
        cnf = WORK / packed.stem
        cnf.write_bytes(lzma.decompress(packed.read_bytes()))
        found = json.loads(subprocess.check_output([TIERCE, "explain", cnf, "--json"]))
        if not found["minimal"] or not found["suspects_complete"]:
            sys.exit(f"{cnf.name}: the explanation is not complete")
        ours = run(TIERCE, "explain", cnf)
        # picomus reads no groups.
        theirs = None if "groups" in found else run("picomus", cnf, codes=(20,))
        core = len(found.get("groups", found["core"]))
        removed = len(found["correction"]["remove"]) if found["correction"] else "-"
        row(cnf.name, core, len(found["suspects"]), removed, ours, theirs or "-")
        if theirs:
            ours_in_all += ours.seconds
            theirs_in_all += theirs.seconds
    if files:
        times = f"`explain` takes {ours_in_all:.2f} s, and picomus {theirs_in_all:.2f} s"
        print(f"\nOn the files that both read, {times}: {theirs_in_all / ours_in_all:.1f}x.")
