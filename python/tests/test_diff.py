"""`diff` and `assert_equivalent`, on encodings as PySAT writes them."""

import itertools
from pathlib import Path

import pytest
from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool
from pysat.solvers import Solver

import tierce

ENCODINGS = ["seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer"]
TASKS = [("task", number) for number in range(12)]


def at_most(bound, encoding, tasks=TASKS):
    pool = IDPool()
    cnf = CardEnc.atmost(
        [pool.id(task) for task in tasks], bound, vpool=pool, encoding=getattr(EncType, encoding)
    )
    return cnf, pool


def allows(cnf, pool, values):
    with Solver(bootstrap_with=cnf) as solver:
        return solver.solve([pool.id(name) * (1 if value else -1) for name, value in values.items()])


@pytest.mark.parametrize("first, second", list(itertools.combinations(ENCODINGS, 2)))
def test_any_two_encodings_are_the_same_whatever_their_numbers(first, second):
    (old, old_pool), (new, new_pool) = at_most(4, first), at_most(4, second, TASKS[::-1])
    tierce.assert_equivalent(old, new, names=(old_pool, new_pool))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_bound_that_is_off_by_one_is_found(encoding):
    (old, old_pool), (new, new_pool) = at_most(5, "totalizer"), at_most(4, encoding, TASKS[::-1])
    found = tierce.diff(old, new, names=(old_pool, new_pool))
    assert not found and found == "different" and found.complete and found.only_second is None
    assert list(found.only_first.values) == TASKS and allows(old, old_pool, found.only_first.values)
    assert not allows(
        [new.clauses[clause.index] for clause in found.only_first.clauses],
        new_pool,
        found.only_first.decisive,
    )
    assert tierce.diff(new, old, names=(new_pool, old_pool), implies=True) == "implies"


def test_a_failure_names_the_constraint():
    names = {"pump": 1, "valve": 2, "flow": 3}
    old, new = {"pipes": [[-1, 2]], ("flow", 1): [[-2, 3]]}, {"pipes": [[-1, 2]], "drought": [[-3]]}
    found = tierce.diff(old, new, names=names)
    assert (found.only_first.constraints, found.only_second.constraints) == (["drought"], [("flow", 1)])
    with pytest.raises(
        AssertionError, match=r"second forbids this part of that: flow\nBy these constraints:\n  drought"
    ):
        tierce.assert_equivalent(old, new, names=names)


def test_without_names_all_variables_are_shared_unless_projected():
    direct, through_helper = [[-1, 2]], [[-1, 3], [-3, 2]]
    assert tierce.diff(direct, through_helper).only_first.clauses[0].line is None
    assert tierce.diff(direct, through_helper, project=[1, 2]).shared == 2
    tierce.assert_equivalent(direct, through_helper, project=[1, 2])


def test_a_stored_file_meets_the_names_in_memory():
    Path("golden.cnf").write_text("c 1 b\nc 2 ('a', 1)\np cnf 2 1\n-2 1 0\n")
    names = {("a", 1): 1, "b": 2}
    tierce.assert_equivalent("golden.cnf", [[-1, 2]], names=(None, names))
    found = tierce.diff([[-2, 1]], "golden.cnf", names=(names, None), project=[("a", 1), "b"])
    assert found.only_first.values == {("a", 1): True, "b": False} and found.only_first.clauses[0].line == 4


def test_the_certificate_serves_the_files():
    for name, encoding in ("old.cnf", "seqcounter"), ("new.cnf", "mtotalizer"):
        at_most(3, encoding)[0].to_file(name)
    assert tierce.diff(CNF("old.cnf"), CNF("new.cnf"), project=range(1, 13), certificate="c.equivalence")
    assert tierce.check("old.cnf", "c.equivalence", project=range(1, 13), options=["--against", "new.cnf"])
    assert not tierce.check(
        "old.cnf", "c.equivalence", project=range(1, 14), options=["--against", "new.cnf"]
    )


def test_a_name_that_one_side_lacks_is_not_passed_over_in_silence():
    names = {"a": 1, "b": 2}, {"a": 1, "bee": 2}
    assert tierce.diff([[1, 2]], [[1, -2]], names=names).named_once == (["b"], ["bee"])
    with pytest.warns(tierce.FormulaWarning, match="not compared: b"):
        tierce.assert_equivalent([[1, 2]], [[1, -2]], names=names)


def test_a_title_does_not_pass_for_the_shared_variables():
    for name, clause in ("a.cnf", "1 2"), ("b.cnf", "-1 3"):
        Path(name).write_text(f"c 4 Queens\np cnf 4 1\n{clause} 0\n")
    with pytest.raises(tierce.Error, match="may be a title"):
        tierce.assert_equivalent("a.cnf", "b.cnf")


@pytest.mark.parametrize(
    "second, arguments, words",
    [
        ([[1, 0]], {}, r"second\[0\] has 0"),
        ([[1]], {"project": []}, "nothing would be compared"),
        ([[1]], {"names": ({"a": 1}, {"b": 1})}, "no name in common"),
        ([[1]], {"names": ({"a": 1, "b": 1}, {"a": 1, "b": 2})}, "would stand for two"),
        ([[1]], {"names": ({"a": 1},)}, "no pair"),
        ("missing.cnf", {}, "missing.cnf"),
    ],
)
def test_what_cannot_be_compared_is_refused(second, arguments, words):
    with pytest.raises(tierce.Error, match=words):
        tierce.diff([[1]], second, **arguments)


def test_no_answer_in_time_is_no_difference():
    first, second = (at_most(40, name, range(-200, 0))[0] for name in ("sortnetwrk", "kmtotalizer"))
    with pytest.raises(tierce.Timeout):
        tierce.diff(first, second, project=range(1, 201), timeout=0.5)


def test_a_session_is_the_first_formula():
    with tierce.Session([[-1, 2]], names={"a": 1, "b": 2, "unused": 9}) as session:
        session.assert_equivalent([[-1, 3], [-3, 2]])
        session.add([1], group="on")
        assert session.diff([[-1, 2]]).only_second.constraints == ["on"]
        assert session.diff([[1]], names={"b": 1}, implies=True)
