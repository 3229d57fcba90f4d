"""Graphs of 18 vertices without a clique or an independent set of four, as CNF. There are none."""

import itertools

VERTICES = range(1, 19)
EDGES = {pair: number for number, pair in enumerate(itertools.combinations(VERTICES, 2), 1)}
SUBSETS = itertools.combinations(VERTICES, 4)
FOURS = [[EDGES[pair] for pair in itertools.combinations(four, 2)] for four in SUBSETS]

for (first, second), number in EDGES.items():
    print("c", number, f"node{first}_node{second}")
print("p cnf", len(EDGES), 2 * len(FOURS))
for edges in FOURS:
    print(*edges, 0)
    print(*(-edge for edge in edges), 0)
