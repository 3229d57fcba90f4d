"""The five commands, against PySAT's solvers and brute force."""

import itertools
import random
from fractions import Fraction
from pathlib import Path

import pytest
from pysat.examples.genhard import PHP
from pysat.solvers import Solver

import tierce

CHAIN = [[1], [-1, 2], [-2, 3], [-3]]
NAMES = {"pump": 1, "valve": 2, "flow": 3}


@pytest.mark.parametrize("seed", range(40))
def test_the_commands_agree_with_brute_force(seed):
    draw = random.Random(seed)
    literals = [*range(-7, 0), *range(1, 8)]
    clauses = [[7, -7], *(draw.choices(literals, k=draw.randint(2, 4)) for _ in range(draw.randint(0, 30)))]
    assumed = draw.sample(literals, draw.randint(0, 2))
    required = clauses + [[literal] for literal in assumed]
    everything = map(list, itertools.product(*((-variable, variable) for variable in range(1, 8))))
    expected = [model for model in everything if all(set(clause) & set(model) for clause in required)]

    assert tierce.solve(clauses, assumptions=assumed).model in (expected or [None])
    assert tierce.count(clauses, assumptions=assumed) == len(expected)
    assert sorted(tierce.models(clauses, assumptions=assumed)) == expected
    projected = {(model[1], model[4]) for model in expected}
    assert tierce.count(clauses, assumptions=assumed, project=[5, 2]) == len(projected)
    explanation = tierce.explain(clauses, assumptions=assumed)
    assert explanation.verdict == ("sat" if expected else "unsat")
    for clause in explanation.core:
        assert clause.literals == (clause.literals[:1] if clause.index is None else clauses[clause.index])
    with Solver(bootstrap_with=[clause.literals for clause in explanation.core]) as solver:
        assert solver.solve() == bool(expected)


def test_a_solution_has_its_model_by_name(shifts):
    cnf, pool = shifts
    solution = tierce.solve(cnf, names=pool, assumptions={("ann", "tue"): True, ("bob", "mon"): False})
    assert solution and solution.verdict == "sat"
    assert type(solution.model) is list and list(map(abs, solution.model)) == list(range(1, cnf.nv + 1))
    assert solution.true == [("ann", "tue"), ("bob", "wed"), ("cy", "mon")]
    refuted = tierce.solve(cnf, names=pool, assumptions=[("ann", "mon"), ("bob", "mon")])
    assert not refuted and (refuted.verdict, refuted.model, refuted.values) == ("unsat", None, {})


def test_certificates_are_written_and_checked():
    assert not tierce.solve(PHP(4), proof="php.lrat")
    checked = tierce.check(PHP(4), Path("php.lrat"))
    assert checked and (checked.verdict, checked.format) == ("unsat", "LRAT")
    assert tierce.check(PHP(4), Path("php.lrat").read_bytes())
    rejected = tierce.check(PHP(4).clauses[:-1] + [[1, -1]], "php.lrat")
    assert not rejected and rejected.verdict is None and rejected.reason in repr(rejected)

    tierce.solve([[1, 2]], assumptions=[-1], witness="-")
    assert tierce.check([[1, 2]], "-").verdict == "sat"
    assert not tierce.check([[1, 2]], "-", assumptions=[1])


def test_the_answers_of_pysat_are_checked():
    with Solver("glucose4", bootstrap_with=PHP(5), with_proof=True) as solver:
        assert not solver.solve()
        proof = solver.get_proof()
    assert tierce.check(PHP(5), proof).verdict == "unsat"
    assert not tierce.check(PHP(5), proof[:3])
    assert tierce.check(CHAIN, []).verdict == "unsat"
    assert not tierce.check(CHAIN[:-1], [])
    assert tierce.check(CHAIN[:-1], [1, 2, 3]).verdict == "sat"
    assert not tierce.check(CHAIN[:-1], [1, 2, -3])
    with pytest.raises(tierce.Error, match="None is no certificate"):
        tierce.check(CHAIN, None)


def test_models_come_by_name_and_with_a_census(shifts):
    cnf, pool = shifts
    shown = [("ann", "mon"), ("ann", "tue")]
    found = list(tierce.models(cnf, names=pool, project=shown, by_name=True, certificate="c.census"))
    assert sorted(tuple(model[name] for name in shown) for model in found) == [(0, 0), (0, 1), (1, 0)]
    assert tierce.check(cnf, "c.census", names=pool, project=shown).models == 3
    assert not tierce.check(cnf, "c.census", names=pool, project=shown[:1])
    assert len(list(tierce.models(cnf, limit=2))) == 2
    assert list(tierce.models(cnf, limit=0)) == []
    assert list(tierce.models([[1], [-2]], names={"error": 1}, by_name=True)) == [{"error": True, "2": False}]


def test_a_count_is_exact_at_any_size():
    assert tierce.count([[20_000]]) == 2**19_999
    Path("f.cnf").write_text("p cnf 2 1\nc p weight 1 0.1 0\nc p weight -1 0.9 0\n1 0\n")
    assert tierce.count("f.cnf") == Fraction(1, 5)
    Path("f.cnf").write_text("p cnf 1 1\nc p weight 1 1/3 0\n1 0\n")
    assert tierce.count("f.cnf") == Fraction(1, 3)
    assert type(tierce.count([[1, 2]])) is int


def test_an_explanation_is_by_name_and_by_place():
    explanation = tierce.explain(CHAIN[:-1], names=NAMES, assumptions=["-flow"])
    texts = ["clauses[0]: pump", "clauses[1]: not pump or valve", "clauses[2]: not valve or flow"]
    assert list(map(str, explanation.core)) == [*texts, "assumed: not flow"]
    assert explanation.minimal and explanation.suspects[0].clues == ["unit"]
    assert "clauses[1]: valve is true, since pump is true" in str(explanation)
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(explanation)

    forced = tierce.explain(CHAIN[:-1], names=NAMES, why="valve")
    assert forced.forced and [step.literal for step in forced.steps] == [1, 2]
    assert tierce.explain([[1, 2]], why=-1).forced is False
    assert len(tierce.explain([[1], [-1], [2], [-2]]).correction) == 2
    assert "at-most-one groups allow 5" in tierce.explain(PHP(5)).argument


def test_a_file_is_explained_by_line_with_its_names_or_the_callers():
    Path("f.cnf").write_text("c 1 own\np cnf 2 3\n1 0\n-1 2 0\n-2 0\n")
    assert str(tierce.explain("f.cnf").core[1]) == "line 4: not own or 2"
    told = str(tierce.explain("f.cnf", names={1: "pump", 2: "valve"}))
    assert "line 4: not pump or valve" in told and "line 3: pump is true" in told and "own" not in told
    own = [step.text for step in tierce.explain("f.cnf").steps]
    assert [step.text for step in tierce.explain("f.cnf", names={"own": 1}).steps] == own
    Path("g.gcnf").write_text("p gcnf 1 3 3\n{1} 1 0\n{2} -1 0\n{3} -1 0\n")
    grouped = tierce.explain("g.gcnf")
    assert grouped.suspect_groups == [1] and grouped.core[0].group == 1 and "  group 1\n" in str(grouped)
