"""`counters.py d4|ganak FILE` prints a peer's count of a formula, as its comments ask for it."""

import importlib
import sys
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Task:
    variables: int = 0
    clauses: list[list[int]] = field(default_factory=list)
    shown: list[int] = field(default_factory=list)
    weights: dict[int, float] = field(default_factory=dict)


def read(cnf: Path) -> Task:
    task = Task()
    clause: list[int] = []
    for line in cnf.read_text(errors="replace").splitlines():
        match line.split():
            case ["p", "cnf", variables, _]:
                task.variables = int(variables)
            case ["c", "p", "show", *shown, "0"] | ["c", "ind", *shown, "0"]:
                task.shown += map(int, shown)
            case ["c", "p", "weight", word, weight, "0"]:
                task.weights[int(word)] = float(weight)
            case words if not line.startswith("c"):
                for lit in map(int, words):
                    if lit:
                        clause.append(lit)
                    else:
                        task.clauses.append(clause)
                        clause = []
    return task


def d4(cnf: Path) -> str:
    return str(importlib.import_module("py_d4").Solver(str(cnf)).count().getResult())


def ganak(cnf: Path) -> str:
    task, pyganak = read(cnf), importlib.import_module("pyganak")
    counter = pyganak.WeightedCounter() if task.weights else pyganak.Counter()
    counter.new_vars(task.variables)
    counter.add_clauses(task.clauses)
    if task.shown:
        counter.set_sampling_set(sorted(set(task.shown)))
    for lit, weight in task.weights.items():
        counter.set_lit_weight(lit, weight)
    return str(counter.count())


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    print({"d4": d4, "ganak": ganak}[sys.argv[1]](Path(sys.argv[2])))
