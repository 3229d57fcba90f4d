"""Eight queens as CNF, with claims. It has the bug that docs/gate.md finds: do not copy it as it is."""

import itertools

SQUARES = {square: number for number, square in enumerate(itertools.product(range(8), repeat=2), 1)}
helpers = itertools.count(len(SQUARES) + 1)
clauses: list[list[int]] = []


def at_most_one(queens: list[int]) -> None:
    """A sequential counter: `seen` is true if one of the queens so far is."""
    seen = queens[0]
    for queen in queens[1:-1]:
        later = next(helpers)
        clauses.extend([[-seen, -queen], [-seen, later], [-queen, later]])
        seen = later


def lines(across: int, up: int) -> list[list[int]]:
    found: dict[int, list[int]] = {}
    for (file, rank), number in SQUARES.items():
        found.setdefault(file * up - rank * across, []).append(number)
    return list(found.values())


clauses.extend(lines(1, 0))
for direction in (1, 0), (0, 1), (1, 1), (1, -1):
    for line in lines(*direction):
        at_most_one(line)

print("c expect sat assuming a1")
print("c expect unsat assuming a1, h8")
print("c expect 92 models")
print("c p show", *SQUARES.values(), 0)
for (file, rank), number in SQUARES.items():
    print("c", number, f"{'abcdefgh'[file]}{rank + 1}")
print("p cnf", next(helpers) - 1, len(clauses))
for clause in clauses:
    print(*clause, 0)
