"""Print the colourings of 1 to N that have no red progression of S numbers and no blue one of T."""

import sys

n, red, blue = map(int, sys.argv[1:])
clauses = [
    [sign * (start + place * step) for place in range(length)]
    for length, sign in ((red, 1), (blue, -1))
    for step in range(1, n)
    for start in range(1, n - (length - 1) * step + 1)
]
print("p cnf", n, len(clauses))
for clause in clauses:
    print(*clause, 0)
