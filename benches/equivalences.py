"""`diff` with its certificate, and the check of that, on PySAT's encodings and on feature models."""

import importlib
import itertools
from pathlib import Path

from calls import install
from measure import TIERCE, WORK, Run, megabytes, peer, public, row, run, table
from questions import ENCODINGS, Clauses, roster

LIMIT = 10
CERTIFICATE = WORK / "tierce.equivalence"


def written(name: str, clauses: Clauses, shared: int) -> Path:
    cnf, formula = WORK / f"{name}.cnf", importlib.import_module("pysat.formula").CNF(from_clauses=clauses)
    formula.to_file(cnf, comments=[f"c p show {' '.join(map(str, range(1, shared + 1)))} 0"])
    return cnf


def compared(first: Path, second: Path, codes: tuple[int, ...]) -> tuple[Run, Run | None]:
    """Return the run of `diff`, and that of `check` if there is a certificate. lrat-trim checks too."""
    found = run(
        TIERCE,
        "diff",
        first,
        second,
        "--certificate",
        CERTIFICATE,
        codes=codes,
        limit=LIMIT,
        fresh=CERTIFICATE,
    )
    if found.timed_out or found.code:
        return found, None
    check = (TIERCE, "check", first, CERTIFICATE, "--against", second)
    run(*check, "--checker", peer("lrat-trim"))
    return found, run(*check)


def pairs(title: str, files: dict[str, Path]) -> None:
    table(title, "First", "Second", "`diff`", "`check`", "Certificate")
    for first, second in itertools.combinations(files, 2):
        found, checked = compared(files[first], files[second], codes=(0,))
        row(first, second, found, checked or "-", f"{megabytes(CERTIFICATE):.2f} MB" if checked else "-")


def at_most(bound: int, size: int, encoding: str) -> Path:
    card = importlib.import_module("pysat.card")
    lits = list(range(1, size + 1))
    return written(
        encoding, card.CardEnc.atmost(lits, bound, encoding=getattr(card.EncType, encoding)).clauses, size
    )


def main() -> None:
    install()
    pairs("At most 7 of 40", {name: at_most(7, 40, name) for name in ENCODINGS})
    pairs("A roster", {name: written(name, *roster(encoding=name)) for name in ENCODINGS})
    table("Versions of feature models", "Model", "Result", "`diff`", "`check`")
    for first in public("versions/*-1.dimacs.xz"):
        found, checked = compared(first, first.with_name(first.name.replace("-1.", "-2.")), codes=(0, 1))
        row(
            first.name.rsplit("-", 1)[0],
            "-" if found.timed_out else ("Same", "Different")[found.code],
            found,
            checked or "-",
        )
    CERTIFICATE.unlink(missing_ok=True)
