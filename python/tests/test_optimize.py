"""`optimize`, against PySAT's RC2."""

import random
from pathlib import Path

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, WCNFPlus

import tierce


def random_problem(seed):
    chance, problem = random.Random(seed), WCNF()

    def clause(size):
        return [chance.choice([-1, 1]) * variable for variable in chance.sample(range(1, 21), size)]

    problem.extend([clause(3) for _ in range(40)])
    for _ in range(50):
        problem.append(clause(chance.randint(1, 2)), weight=chance.randint(1, 30))
    return problem


@pytest.mark.parametrize("seed", range(8))
def test_the_cost_is_that_of_rc2_and_the_certificate_serves_the_file(seed):
    problem = random_problem(seed)
    found = tierce.optimize(problem, certificate="f.optimum")
    with RC2(problem.copy()) as peer:
        peer.compute()
        assert found and found.cost == found.lower_bound == peer.cost
    paid = (
        weight for clause, weight in zip(problem.soft, problem.wght) if set(clause).isdisjoint(found.model)
    )
    assert sum(paid) == found.cost == tierce.check(problem, found.model).cost
    problem.to_file("f.wcnf")
    assert tierce.optimize("f.wcnf").cost == found.cost
    for formula in problem, "f.wcnf":
        checked = tierce.check(formula, "f.optimum")
        assert (checked.verdict, checked.cost) == ("optimum", found.cost)
    problem.wght = [1] * len(problem.soft)
    assert not tierce.check(problem, "f.optimum")


def test_soft_clauses_come_as_pairs_or_with_weights():
    names = {"tea": 1, "coffee": 2, "cake": 3}
    paired = tierce.optimize([[1, 2]], [([-1], 2**63), ([-2], 2**63 + 1), ([3], 0)], names=names)
    assert (paired.cost, paired.values["tea"], paired.values["coffee"]) == (2**63, True, False)
    assumed = tierce.optimize(
        groups={"a drink": [[1, 2]]}, soft=[[-1], [-2]], weights=[3, 4], names=names, assumptions=["-tea"]
    )
    assert assumed.cost == 4 and "coffee" in assumed.true
    assert tierce.optimize(soft=[([1], 2**64 - 1), ([], 2**64 - 1), ([-1], 2**64 - 1)]).cost == 2**65 - 2


def test_a_file_of_cnf_takes_costs_and_keeps_its_names():
    Path("f.cnf").write_text("c 1 tea\nc 2 coffee\np cnf 2 1\n1 2 0\n")
    assert tierce.optimize("f.cnf", [([-1], 3), ([-2], 4)]).true == ["tea"]


def test_hard_clauses_without_a_model_have_no_optimum():
    found = tierce.optimize([[1], [-1]], [([2], 1)])
    assert not found and found == "unsat" and found.cost is found.model is None


def test_a_timeout_gives_a_model_but_no_optimum():
    chance = random.Random(1)
    noise = [[chance.choice([-1, 1]) * chance.randint(300, 700) for _ in range(3)] for _ in range(4000)]
    found = tierce.optimize(soft=[(clause, 1) for clause in noise], timeout=1)
    assert not found and found.verdict == "sat" and found.lower_bound < found.cost
    assert tierce.check([], found.model, soft=[(clause, 1) for clause in noise]).cost == found.cost


def with_cardinality():
    problem = WCNFPlus()
    problem.append([[1, 2, 3], 1], is_atmost=True)
    return problem


@pytest.mark.parametrize(
    "formula, arguments, words",
    [
        ([[1]], {}, "no soft clauses"),
        ([[1]], {"soft": [[1, 2]]}, "not every soft clause has a weight"),
        ([[1]], {"soft": [[1], [2]], "weights": [1]}, "not as many weights"),
        ([[1]], {"weights": [1]}, "`soft` is None"),
        ([[1]], {"soft": [([1, 0], 1)]}, r"soft\[0\] has 0"),
        *(([[1]], {"soft": [([1], weight)]}, "is no weight") for weight in (-1, 0.5, 2**64, True, "1")),
        (with_cardinality(), {}, "cardinality constraints"),
    ],
)
def test_what_would_not_arrive_faithfully_is_refused(formula, arguments, words):
    with pytest.raises(tierce.Error, match=words):
        tierce.optimize(formula, **arguments)


def test_a_session_keeps_no_soft_clause():
    with tierce.Session([[1, 2]]) as session:
        soft = [([-1], 3), ([-2], 4), ([5], 1)]
        assert (
            session.optimize(soft, certificate="c.optimum").cost
            == session.check("c.optimum", soft=soft).cost
            == 3
        )
        assert session.optimize(soft, [-1]).cost == 4 and session.count() == 3
