"""Print a formula that asks for two 16-bit numbers a and b with different products a*b and b*a."""

from collections.abc import Callable
from itertools import count, product

BITS = 16
variables = count(1)
clauses: list[list[int]] = []


def gate(function: Callable[[list[bool]], bool], inputs: list[int]) -> int:
    """Define a new variable, with one clause for each row of its truth table."""
    output = next(variables)
    for row in product([False, True], repeat=len(inputs)):
        premise = [-wire if value else wire for wire, value in zip(inputs, row, strict=True)]
        clauses.append([*premise, output if function(list(row)) else -output])
    return output


def multiply(x: list[int], y: list[int]) -> list[int]:
    columns: list[list[int]] = [[] for _ in range(2 * BITS + 1)]
    for i, j in product(range(BITS), repeat=2):
        columns[i + j].append(gate(all, [x[i], y[j]]))
    for weight, column in enumerate(columns[:-1]):
        while len(column) > 1:
            bits, column[:3] = column[:3], []
            column.append(gate(lambda row: sum(row) % 2 == 1, bits))
            columns[weight + 1].append(gate(lambda row: sum(row) >= 2, bits))
    return [column[0] for column in columns[:-1]]


a, b = ([next(variables) for _ in range(BITS)] for _ in "ab")
pairs = zip(multiply(a, b), multiply(b, a), strict=True)
differences = [gate(lambda row: row[0] != row[1], list(pair)) for pair in pairs]
clauses.append(differences)

print("p cnf", next(variables) - 1, len(clauses))
for clause in clauses:
    print(*clause, 0)
