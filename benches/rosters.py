"""Write a roster to standard output, encoded by PySAT and shuffled.

Each worker takes at most MOST shifts, and each shift needs LEAST workers. There is one shift too many.
"""

import argparse
import random

from pysat.card import CardEnc, EncType  # type: ignore[import-untyped]

from formulas import Clause, shuffled, write


def roster(encoding: str, workers: int, most: int, least: int) -> list[Clause]:
    shifts = workers * most // least + 1
    works = [list(range(worker * shifts + 1, (worker + 1) * shifts + 1)) for worker in range(workers)]
    bounds = [(CardEnc.atmost, own, most) for own in works]
    bounds += [(CardEnc.atleast, list(staff), least) for staff in zip(*works, strict=True)]
    clauses, last = [], workers * shifts
    for encode, lits, bound in bounds:
        encoded = encode(lits, bound=bound, top_id=last, encoding=getattr(EncType, encoding))
        clauses += encoded.clauses
        last = max(last, encoded.nv)
    return shuffled(random.Random(1), clauses)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("encoding", help="a name in pysat.card.EncType")
    for size in ("workers", "most", "least"):
        parser.add_argument(size, type=int)
    write(roster(**vars(parser.parse_args())))


if __name__ == "__main__":
    main()
