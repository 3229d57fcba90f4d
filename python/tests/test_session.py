"""A session answers as the module's functions do, whatever has happened to it before."""

import dataclasses
import itertools
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pysat.formula import CNF, IDPool
from test_processes import children, hard, wait_for

import tierce

VARIABLES = 7


@pytest.fixture(autouse=True)
def no_process_is_left():
    yield
    assert not children()


def models_of(clauses, assumed=()):
    every = itertools.product(*([-variable, variable] for variable in range(1, VARIABLES + 1)))
    return [list(model) for model in every if all(set(model) & set(c) for c in [*clauses, *zip(assumed)])]


def is_minimal(clauses, failed):
    smaller = itertools.combinations(failed, max(len(failed) - 1, 0))
    return not models_of(clauses, failed) and (not failed or all(models_of(clauses, s) for s in smaller))


@pytest.mark.parametrize("seed", range(20))
def test_any_sequence_of_calls_agrees_with_brute_force(seed):
    draw = random.Random(seed)

    def literals(least, most):
        return [draw.choice((-1, 1)) * draw.randint(1, VARIABLES) for _ in range(draw.randint(least, most))]

    clauses, earlier = [[VARIABLES, -VARIABLES], *(literals(2, 3) for _ in range(6))], []
    with tierce.Session(clauses) as session:
        for call in draw.choices(
            ["add", "solve", "explain", "forced", "count", "sample"], [2, 12, 1, 1, 1, 1], k=90
        ):
            assumed = literals(0, 4)
            models = models_of(clauses, assumed)
            if call == "add":
                clauses.append(literals(2, 3))
                session.add(clauses[-1])
            elif call == "solve":
                solution = session.solve(assumptions=assumed)
                assert solution.model in models if models else solution == "unsat"
                earlier += [] if models else [(solution, clauses[:])]
                assert models or draw.random() < 0.8 or is_minimal(clauses, solution.failed)
            elif call == "explain":
                found = session.explain(assumptions=assumed)
                assert found.failed is None if models else is_minimal(clauses, found.failed)
                assert all(clauses[own.index] == own.literals for own in found.core if own.index is not None)
            elif call == "forced" and models:
                assert set(session.forced(assumptions=assumed)) == set.intersection(*map(set, models))
            elif call == "count":
                each = {v: sum(v in model for model in models) for v in range(1, VARIABLES + 1)}
                assert (session.count(assumed), session.count_each(assumed)) == (len(models), each)
            elif call == "sample":
                drawn = session.sample(5, assumptions=assumed)
                assert len(drawn) == 5 * bool(models) and all(model in models for model in drawn)
    # A solution speaks of the formula as it was, however the session has gone on.
    assert all(is_minimal(then, solution.failed) for solution, then in earlier[::5])


def test_failed_assumptions_come_back_as_they_were_given():
    names, clauses = {"pump": 1, ("valve", 2): 2, "lamp": 3}, [[-1, 2]]
    assert tierce.solve(clauses, names=names, assumptions=["lamp", "pump", -2]).failed == ["pump", -2]
    solution = tierce.solve(
        clauses, names=names, assumptions={"lamp": True, "pump": True, ("valve", 2): False}
    )
    with pytest.raises(tierce.Error, match="not known"):
        _ = pickle.loads(pickle.dumps(solution)).failed
    assert (
        solution.failed == pickle.loads(pickle.dumps(solution)).failed == {"pump": True, ("valve", 2): False}
    )
    assert dataclasses.asdict(tierce.solve([[1]], names={"a": 1}))["values"] == {"a": True}
    assert (tierce.solve(clauses).failed, tierce.solve([[1], [-1]], assumptions=[1]).failed) == (None, [])


def test_a_file_that_has_changed_gives_no_failed_assumptions():
    Path("f.cnf").write_text("c 1 pump\np cnf 2 1\n-1 0\n")
    first, second = (tierce.solve("f.cnf", assumptions=[2, "pump"]) for _ in range(2))
    with tierce.Session("f.cnf") as session:
        third = session.solve([2, "pump"])
        assert first.failed == ["pump"] and session.solve().values == {"pump": False}
    Path("f.cnf").write_text("p cnf 2 1\n-2 0\n")
    assert third.failed == ["pump"]
    with pytest.raises(tierce.Error, match="cannot be read again"):
        _ = second.failed


def test_a_pool_may_grow_and_a_faulty_clause_changes_nothing():
    pool = IDPool()
    with tierce.Session(names=pool) as session:
        session.add([pool.id("pump"), pool.id("valve")])
        for faulty in [[1, 0]], [[-1], [2**28]], [[-1], [-(2**28)]], [[-1], [True]], [[-1], [[2]]]:
            with pytest.raises(tierce.Error):
                session.extend(faulty)
        with pytest.raises(tierce.Error, match="no variable 9"):
            session.solve([9])
        assert session.forced(["-pump"], by_name=True) == {"pump": False, "valve": True}
        pool.id("lamp")
        assert session.count_each(by_name=True) == {"pump": 4, "valve": 4, "lamp": 3}
    with pytest.raises(tierce.Error, match="closed"):
        session.solve()


def test_certificates_are_about_the_formula_with_its_added_clauses(monkeypatch):
    with tierce.Session([[1, 2]]) as session:
        session.extend([[-1], [-2, 3]])
        os.mkdir("later")
        monkeypatch.chdir("later")
        assert session.solve([-3], proof="p.lrat") == "unsat" and session.check("p.lrat", [-3])
        assert tierce.check([[1, 2], [-1], [-2, 3], [-3]], "p.lrat") and not session.check("p.lrat")
        session.assert_unsat([-3])
        with pytest.raises(AssertionError, match=r"test_session.py:\d+: \[-2, 3\]"):
            session.assert_sat([-3])


def test_listing_models_does_not_hold_up_the_session():
    with tierce.Session([list(range(1, 101))]) as session:
        models = session.models()
        for model in itertools.islice(models, 3):
            session.add([-literal for literal in model])
            assert session.solve(model) == "unsat"
        assert len(children()) == 2
    with pytest.raises(tierce.Error, match="closed"):
        next(models)


def test_a_file_is_never_overwritten_and_its_names_stay_names():
    Path("f.cnf").write_text("c 1 length\nc 2 verdict\np cnf 2 2\n1 0\n2 0\n")
    with tierce.Session("f.cnf") as session:
        assert session.sample(2, by_name=True) == [{"length": True, "verdict": True}] * 2
        with pytest.raises(tierce.Error, match="is an input"):
            session.explain([-1], options=["--core", "f.cnf"])


def test_clauses_count_alike_however_they_come():
    cnf = CNF(from_clauses=[[1, 2]])
    cnf.nv = 4
    with tierce.Session() as session:
        session.extend(cnf)
        assert session.count() == tierce.count(cnf) == tierce.count(groups={"all": cnf}) == 12


def test_a_name_keeps_its_variable():
    names = {"a": 1, "b": 2}
    with tierce.Session([[1], [-2]], names=names) as session:
        names.update(a=2, c=3)
        with pytest.raises(tierce.Error, match="`a` no longer stands for 1"):
            session.solve(["a"])


def test_an_interruption_before_any_line_loses_no_clause():
    package = str(Path(tierce.__file__).parent)

    def interrupt(frame, event, _):
        if event == "line" and next(lines_left) == 0:
            raise KeyboardInterrupt
        return interrupt if frame.f_code.co_filename.startswith(package) else None

    for place in itertools.count():
        lines_left = itertools.count(place, -1)
        with tierce.Session([[1, 2]]) as session:
            session.add([-1])
            try:
                sys.settrace(interrupt)
                session.solve([-2])
                break
            except KeyboardInterrupt:
                assert session.solve([1]) == "unsat" and session.solve([2]).model == [-1, 2]
            finally:
                sys.settrace(None)
    assert place > 50


def switched_off(clauses):
    """The formula is hard only while variable 2000 is true."""
    return [[*clause, -2000] for clause in clauses]


@pytest.mark.parametrize("call", ["solve", "forced", "count", "count_each", "explain", "sample"])
def test_a_timeout_leaves_the_session_usable(call):
    with tierce.Session(switched_off(hard())) as session:
        session.add([-1])
        with pytest.raises(tierce.Timeout):
            getattr(session, call)(assumptions=[2000], timeout=0.1)
        assert session.solve([-2000]) and session.solve([-2000, 1]).failed == [1]


@pytest.mark.parametrize("kills_program", [False, True])
def test_an_interruption_leaves_the_session_usable(kills_program):
    Path("f.cnf").write_text("p cnf 2000 1\n-1 0\n")
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with tierce.Session("f.cnf") as session:
        os.remove("f.cnf")
        session.extend(switched_off(hard()))
        target = (children().pop(), signal.SIGKILL) if kills_program else (os.getpid(), signal.SIGINT)
        with pytest.raises(tierce.Error if kills_program else KeyboardInterrupt):
            threading.Timer(0.5, os.kill, target).start()
            session.solve([2000])
        assert not children()
        assert session.solve([-2000]) and session.solve([-2000, 1]).failed == [1]


def test_threads_and_forks_each_get_their_own_answers():
    def is_right(variable):
        return all(bool(session.solve([variable])) == (variable % 2 == 0) for _ in range(300))

    with tierce.Session([[-1], [2], [-3], [4]]) as session:
        with ThreadPoolExecutor(4) as threads:
            assert all(threads.map(is_right, range(1, 5)))
    script = (
        "import os, tierce\n"
        "session = tierce.Session([[-1], [2]])\n"
        "is_parent = bool(os.fork())\n"
        "assert all(bool(session.solve([1 + is_parent])) == is_parent for _ in range(2000))\n"
        "assert not is_parent or os.wait()[1] == 0 and session.solve()\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_no_process_outlives_a_session():
    session = tierce.Session([[1]])
    solution = session.solve([-1])
    del session
    assert not children() and solution.failed == [-1]
    script = (
        "import tierce, test_processes\n"
        "session = tierce.Session(test_processes.hard())\n"
        "print(*test_processes.children(), flush=True)\n"
        "session.solve()"
    )
    paths = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, env={**os.environ, "PYTHONPATH": paths}
    ) as python:
        state = ["ps", "-o", "state=", "-p", python.stdout.readline().strip()]
        python.kill()
    wait_for(lambda: subprocess.run(state, capture_output=True).stdout.strip() in (b"", b"Z"))
