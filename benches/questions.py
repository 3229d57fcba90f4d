"""Many questions about one formula: what-ifs and the backbone beside PySAT, and all counts and draws."""

import importlib
import itertools
import random
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from calls import install
from counting import answer
from measure import TIERCE, WORK, peer, public, row, run, table, unpacked

QUESTIONS = 1000
DRAWS = 1000
TURNS = 5
LIMIT = 10
ENCODINGS = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")
Clauses = list[list[int]]


def fastest(*calls: Callable[[], object]) -> list[float]:
    """Return the least seconds of each call. The calls take turns, and must agree."""
    times, results = [float("inf")] * len(calls), []
    for _, (index, call) in itertools.product(range(TURNS), enumerate(calls)):
        start = time.perf_counter()
        results.append(call())
        times[index] = min(times[index], time.perf_counter() - start)
    if any(result != results[0] for result in results):
        sys.exit("the answers differ")
    return times


def roster(workers: int = 12, days: int = 14, encoding: str = "seqcounter") -> tuple[Clauses, int]:
    """Return a roster of three shifts a day in one of PySAT's encodings, and its own variables."""
    module = importlib.import_module("pysat.card")
    pool = importlib.import_module("pysat.formula").IDPool()
    how = {"vpool": pool, "encoding": getattr(module.EncType, encoding)}
    equals, at_most = partial(module.CardEnc.equals, **how), partial(module.CardEnc.atmost, **how)
    works = [[[pool.id((w, d, s)) for s in range(3)] for d in range(days)] for w in range(workers)]
    own, clauses = pool.top, []
    for day, shift in itertools.product(range(days), range(3)):
        clauses += equals([each[day][shift] for each in works], 2).clauses
    for each in works:
        for today in each:
            clauses += at_most(today, 1).clauses
        clauses += [[-today[2], -tomorrow[0]] for today, tomorrow in itertools.pairwise(each)]
        for monday in range(0, days, 7):
            clauses += at_most(list(itertools.chain(*each[monday : monday + 7])), 5).clauses
    return clauses, own


def what_ifs(clauses: Clauses, variables: int) -> Clauses:
    """Return random sets of literals, half of which have no model, as PySAT finds."""
    draw, found = random.Random(1), {True: list[list[int]](), False: []}
    with solver_for(clauses) as solver:
        while min(map(len, found.values())) < QUESTIONS // 2:
            chosen = draw.sample(range(1, variables + 1), draw.randint(2, 12))
            assumed = [variable * draw.choice((1, 1, -1)) for variable in chosen]
            found[solver.solve(assumed)].append(assumed)
    return draw.sample(found[True][: QUESTIONS // 2] + found[False][: QUESTIONS // 2], QUESTIONS)


def solver_for(clauses: Clauses) -> Any:
    return importlib.import_module("pysat.solvers").Cadical195(bootstrap_with=clauses)


def ask_tierce(clauses: Clauses, questions: Clauses, wants_models: bool) -> list[bool]:
    with importlib.import_module("tierce").Session(clauses) as session:
        solutions = map(session.solve, questions)
        return [bool(solution.model if wants_models else solution) for solution in solutions]


def ask_pysat(clauses: Clauses, questions: Clauses, wants_models: bool) -> list[bool]:
    with solver_for(clauses) as solver:
        return [solver.solve(each) and (not wants_models or bool(solver.get_model())) for each in questions]


def backbone_by_pysat(clauses: Clauses) -> list[int]:
    """Test each literal of a model, and drop the candidates that a further model rules out."""
    with solver_for(clauses) as solver:
        solver.solve()
        candidates, forced = set(solver.get_model()), []
        while candidates:
            if solver.solve([-(literal := candidates.pop())]):
                candidates.intersection_update(solver.get_model())
            else:
                forced.append(literal)
    return sorted(forced, key=abs)


def sessions() -> None:
    tierce, formulas = map(importlib.import_module, ("tierce", "pysat.formula"))
    files = [*public("automotive01.dimacs"), *public("Linux.dimacs")]
    read = {cnf.stem: formulas.CNF(from_file=str(cnf)) for cnf in files}
    subjects = {**{name: (cnf.clauses, cnf.nv) for name, cnf in read.items()}, "roster": roster()}
    table("What-ifs, with loading", "Formula", "Asks for", "Tierce", "PySAT", "Times PySAT's time")
    for (name, (clauses, variables)), wants_models in itertools.product(subjects.items(), (False, True)):
        questions = what_ifs(clauses, variables)
        ours, theirs = fastest(
            *(partial(ask, clauses, questions, wants_models) for ask in (ask_tierce, ask_pysat))
        )
        asks = "Models" if wants_models else "Verdicts"
        row(name, asks, f"{ours:.3f} s", f"{theirs:.3f} s", f"{ours / theirs:.2f}")
    table("The backbone", "Formula", "`forced`", "A loop in PySAT", "Times the loop's time")
    for name, (clauses, _) in subjects.items():
        ours, theirs = fastest(partial(tierce.forced, clauses), partial(backbone_by_pysat, clauses))
        row(name, f"{ours:.3f} s", f"{theirs:.3f} s", f"{ours / theirs:.2f}")


def loading() -> None:
    tierce, clauses = importlib.import_module("tierce"), roster(120, 56)[0]
    ours, theirs = fastest(lambda: tierce.Session(clauses).close(), lambda: solver_for(clauses).delete())
    table("Loading a list", "Clauses", "A session, for each clause", "PySAT, for each clause")
    row(len(clauses), *(f"{1e6 * seconds / len(clauses):.2f} µs" for seconds in (ours, theirs)))


def helpers() -> None:
    table("Counting a roster of three days", "Encoding", "Tierce", "Ganak")
    cnf = WORK / "roster.cnf"
    for encoding in ENCODINGS:
        clauses, own = roster(8, 3, encoding)
        formula = importlib.import_module("pysat.formula").CNF(from_clauses=clauses)
        formula.to_file(cnf, comments=[f"c p show {' '.join(map(str, range(1, own + 1)))} 0"])
        ours = run(TIERCE, "count", cnf, limit=LIMIT)
        theirs = run(peer("counters"), Path(__file__).with_name("counters.py"), "ganak", cnf, limit=LIMIT)
        if not ours.timed_out and not theirs.timed_out and answer(ours) != answer(theirs):
            sys.exit(f"the counts differ for {encoding}")
        row(encoding, ours, theirs)


def printing(cnf: Path) -> float:
    """Return the seconds that it takes to print as many models of as many variables, with no clauses."""
    header = next(line for line in cnf.read_text(errors="replace").splitlines() if line.startswith("p "))
    (WORK / "free.cnf").write_text(f"p cnf {header.split()[2]} 0\n")
    few, many = (run(TIERCE, "models", WORK / "free.cnf", "--random", draws) for draws in (1, DRAWS))
    return max(many.seconds - few.seconds, 0)


def all_models() -> None:
    columns = ("`count`", "`--each`", "Times `count`", "Draws", "Printing", "The rest, times `count`")
    table("All counts, and draws", "Feature model", *columns)
    for cnf in [*map(unpacked, public("feature-models/*.cnf.xz")), *public("automotive01.dimacs")]:
        one = run(TIERCE, "count", cnf, limit=LIMIT)
        if one.timed_out:
            continue
        each, drawn = run(TIERCE, "count", cnf, "--each"), run(TIERCE, "models", cnf, "--random", DRAWS)
        printed = printing(cnf)
        ratios = [f"{seconds / one.seconds:.2f}" for seconds in (each.seconds, drawn.seconds - printed)]
        row(cnf.stem, one, each, ratios[0], drawn, f"{printed:.3f} s", ratios[1])


def main() -> None:
    install()
    sessions()
    loading()
    all_models()
    helpers()
