"""A conflict is told in the caller's own constraints."""

import inspect
from pathlib import Path

import cpmpy
import pytest
from cpmpy.solvers.pysat import CPM_pysat
from pysat.card import CardEnc
from pysat.formula import IDPool

import tierce


def here():
    return f"{__file__}:{inspect.currentframe().f_back.f_lineno}"


def test_constraints_keep_their_names_and_their_call_sites():
    with tierce.Session([[1, 2]], groups={1: [[-1]], "1": [[3]]}) as session:
        site = (session.add([-2, -3], group=("rest", "\nc expect sat")), here())[1]
        found = session.explain(all=True)
    constraints = found.constraints
    assert [constraints.core] == constraints.cores == [[1, "1", ("rest", "\nc expect sat")]]
    assert constraints.least and len(constraints.remove) == 1
    assert constraints.sources["rest", "\nc expect sat"] == found.core[-1].source == site
    assert [clause.constraint for clause in found.core] == [None, *constraints.core]
    assert str(found).index("These constraints conflict") < str(found).index("Suspects")


def test_groups_join_the_headings_of_a_file():
    Path("f.cnf").write_text("c 1 pump\np cnf 2 2\nc flow\n-1 2 0\nc shut\n-2 0\n")
    found = tierce.explain("f.cnf", groups={"running": [[1]]})
    assert found.constraints.core == ["flow", "shut", "running"]
    assert [clause.line for clause in found.core] == [4, 6, None]
    assert tierce.count("f.cnf", groups={"spare": [[3, 4]]}) == 3
    assert tierce.explain([[1], [-1]], groups={"spare": [[2]]}).constraints is None


def roster(reuses_helpers):
    pool = IDPool()
    works = [[pool.id((worker, day)) for day in range(15)] for worker in range(7)]
    top, groups = pool.top, {}
    for day, staff in enumerate(zip(*works)):
        groups["cover", day] = CardEnc.atleast(list(staff), 2, vpool=pool)
    for worker, days in enumerate(works):
        numbering = {"top_id": top} if reuses_helpers else {"vpool": pool}
        groups["cap", worker] = CardEnc.atmost(days, 5 if reuses_helpers else 4, **numbering)
    return {"groups": groups, "names": pool}


def test_reused_helpers_are_blamed_on_the_constraints_that_reuse_them():
    constraints = tierce.explain(**roster(reuses_helpers=True)).constraints
    assert {kind for kind, _ in constraints.remove} == {"cap"}
    assert "shares the helper variable" in constraints.shared_helpers


def test_a_long_core_is_folded():
    with pytest.raises(AssertionError) as caught:
        tierce.assert_sat(**roster(reuses_helpers=False))
    assert "clauses of `('cap', #)`" in str(caught.value) and len(str(caught.value).splitlines()) < 60


class Clauses(list):
    """This stands in for the solver to which CPMpy gives its clauses."""

    add_clause, append_formula = list.append, list.extend

    def supports_atmost(self):
        return False


def test_a_model_of_cpmpy_is_explained_in_its_own_constraints():
    works = cpmpy.boolvar(shape=(3, 4), name="works")
    covers = [cpmpy.sum(works[:, day]) >= 2 for day in range(4)]
    caps = [cpmpy.sum(works[worker, :]) <= 3 for worker in range(3)]
    leave, training = ~works[0, 1], works[1, 1].implies(~works[2, 1])
    encoder, groups = CPM_pysat(), {}
    for constraint in [*covers, *caps, leave, training]:
        groups[str(constraint)] = encoder.pysat_solver = Clauses()
        encoder += constraint
    found = tierce.explain(groups=groups, names=encoder.pysat_vpool)
    assert found.constraints.core == list(map(str, [covers[1], leave, training]))
    assert "works[0,1] is false" in str(found)
