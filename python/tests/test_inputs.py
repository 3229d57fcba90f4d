"""A formula is read as it is meant, or refused with a remedy."""

import enum
import gzip
import pickle
from pathlib import Path

import numpy
import pytest
from pysat.formula import CNF, WCNF, Atom, CNFPlus, Formula, IDPool

import tierce


def test_clauses_come_in_any_container():
    for clauses in (
        ((1, -2), (2,)),
        [{1, -2}, range(2, 3)],
        (iter(clause) for clause in [[1, -2], [2]]),
        numpy.array([[1, -2], [2, 2]]),
        CNF(from_clauses=[[1, -2], [2]]),
    ):
        assert tierce.solve(clauses).model == [1, 2]
    a, b = Atom("a"), Atom("b")
    assert tierce.solve((a ^ b) & a) and not tierce.solve((a ^ b) & a & b)


def test_the_smallest_formulas():
    assert tierce.solve([]) and tierce.solve([]).model == [] and list(tierce.models([])) == [[]]
    for clauses in [[]], [[], [1]], [[1], [], []]:
        assert tierce.solve(clauses).model is None and tierce.count(clauses) == 0


def with_cardinality():
    cnf = CNFPlus()
    cnf.append([[1, 2, 3], 1], is_atmost=True)
    return cnf


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ([[1], [2, 0, 3]], "clauses[1] has 0"),
        ([[1, 2, 0]], "needs no 0"),
        ([[True]], "has True"),
        ([[1.0]], "has 1.0"),
        ([["1"]], "has '1'"),
        ([[[1, 2]]], "has [1, 2]"),
        (numpy.array([[True]]), "not a literal"),
        ([1, 2], "clauses[0] is 1"),
        (["1 2 0"], "not a list of literals"),
        ([{1: False}], "not a list of literals"),
        (b"p cnf 1 1\n1 0\n", "is no formula"),
        (None, "is no formula"),
        ([[2**40]], "variable"),
        (with_cardinality(), "cardinality constraints"),
        (WCNF(), "weighted"),
        ("p cnf 1 1\n1 0\n", "cannot read the file"),
        ("", "path"),
        ("a\0b", "cannot start"),
    ],
)
def test_what_is_no_formula_is_refused(formula, words):
    with pytest.raises(tierce.Error) as caught:
        tierce.solve(formula)
    assert words in str(caught.value) and caught.value.remedy


def test_a_fault_in_a_file_has_its_place():
    Path("f.cnf").write_text("p cnf 2 1\n1 x 0\n")
    for command in tierce.solve, tierce.count, tierce.explain, lambda path: list(tierce.models(path)):
        with pytest.raises(
            tierce.Error, match="^f.cnf:2:3: `x` is not a literal\n  help: a clause"
        ) as caught:
            command("f.cnf")
        copy = pickle.loads(pickle.dumps(caught.value))
        assert (copy.code, copy.line, str(copy)) == ("syntax", 2, str(caught.value))


def test_the_readers_warnings_reach_the_caller():
    Path("f.cnf").write_text("1 2 0\n")
    with pytest.warns(tierce.FormulaWarning, match="no header") as warned:
        assert tierce.count("f.cnf") == 3
    assert warned[0].filename == __file__


def test_a_path_is_never_a_flag():
    for name in "-", "--help", "a b;$(c)\n.cnf":
        Path(name).write_bytes(gzip.compress(b"c 1 pump\np cnf 2 1\n1 2 0\n"))
        assert tierce.solve(name, assumptions={"pump": False}).values == {"pump": False}


def test_the_comments_of_a_cnf_count_but_add_no_clause():
    cnf = CNF(from_string="c 1 pump\nc p show 1 0\np cnf 3 1\n1 2 3 0\n")
    cnf.comments += ["-1 0", "c x\r-1 0\n%"]
    assert tierce.count(cnf) == 2 and tierce.count(cnf, options=["--all-variables"]) == 7
    assert tierce.solve(cnf, assumptions="pump").true == ["pump"]


def test_names_are_taken_either_way_round():
    pool = IDPool()
    pool.id("pump"), pool.id("-x")
    for names in {"pump": 1, "-x": 2}, {1: "pump", 2: "-x"}, pool:
        solution = tierce.solve([[1, 2]], names=names, assumptions=["-pump", "-x"])
        assert solution.values == {"pump": False, "-x": True}
        with pytest.raises(tierce.Error, match="no variable is called 'pomp'\n  help: did you mean '~pump'"):
            tierce.solve([[1, 2]], names=names, assumptions=["~pomp"])
    assert pool.top == 2


def test_a_named_variable_needs_no_clause():
    assert tierce.count([[1]], names={"idle": 2}) == 2


def test_a_name_stays_text():
    names = {"a\n-1 0": 1, "\x1b[2J": 2, "": 3}
    told = str(tierce.explain([[1], [-1, 2], [-2, 3], [-3]], names=names))
    assert r"not 'a\n-1 0' or '\x1b[2J'" in told and "\x1b" not in told
    assert tierce.explain([[1]], names=names).verdict == "sat"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"names": {1: 2}}, "either could be the names"),
        ({"names": {1: "a", 2: "a"}}, "two variables are called"),
        ({"names": {"a": 0}}, "no variable"),
        ({"names": ["a"]}, "does not name variables"),
        ({"assumptions": [0]}, "no variable 0"),
        ({"assumptions": [9]}, "no variable 9"),
        ({"assumptions": [True]}, "no variable is called True"),
        ({"assumptions": [[1]], "names": {"a": 1}}, "no variable is called"),
        ({"names": {1: ["a"]}}, "cannot be a name"),
        ({"assumptions": (2, 1), "names": {(2, 1): 1}}, "is one name"),
        ({"assumptions": [-2], "names": {2: 1, "a": 2}}, "could be a literal"),
        ({"assumptions": {1: -1}}, "True or False"),
        ({"assumptions": {1: "false"}}, "True or False"),
        ({"assumptions": ["pump"]}, "no variable is called `pump`"),
        ({"project": []}, "is empty"),
        ({"timeout": 0}, "above 0"),
        ({"timeout": -1}, "above 0"),
        ({"options": ["--fast"]}, "unexpected argument"),
        ({"options": "--relaxed"}, "no list of strings"),
        ({"options": ["--table-memory", 3]}, "no list of strings"),
        ({"options": ["--assume=1"]}, "give `assumptions`"),
    ],
)
def test_bad_arguments_are_refused(arguments, words):
    with pytest.raises(tierce.Error, match=words):
        tierce.count([[1, 2]], **arguments)


def test_solving_refuses_what_would_spoil_its_result():
    for arguments, words in [
        ({"options": ["-n"]}, "turned off the model"),
        ({"options": ["--engine", "x"]}, "possible values"),
        ({"proof": True}, "not a path"),
    ]:
        with pytest.raises(tierce.Error, match=words):
            tierce.solve([[1]], **arguments)


def test_an_enum_of_numbers_is_of_names():
    part = enum.IntEnum("Part", "pump valve")
    solution = tierce.solve([[1, 2], [-1, -2]], names={part.pump: 2, part.valve: 1}, assumptions=[part.pump])
    assert solution.model == [-1, 2] and solution.true == [part.pump]


def test_a_pysat_formula_is_counted_only_over_its_atoms():
    atoms = Atom("u"), Atom("v")
    either = atoms[0] | atoms[1]
    either.clausify()
    assert tierce.count(either, names=Formula.export_vpool(), project=atoms) == 3
    with pytest.raises(tierce.Error, match="give its atoms"):
        tierce.count(either)


def test_the_atoms_of_a_fresh_pysat_formula_have_their_names():
    left, right = Atom("left"), Atom("right")
    solution = tierce.solve(left ^ right, names=Formula.export_vpool(), assumptions=[~left])
    assert (solution.values[left], solution.values[right]) == (False, True)
    assert tierce.solve(left ^ right, names=Formula.export_vpool(), assumptions=~right).values[left]


def test_a_cnf_keeps_its_count_when_it_becomes_part_of_a_formula():
    cnf = CNF(from_clauses=[[1, 2], [-1, 3]])
    assert tierce.count(cnf) == 4
    (cnf | Atom("other")).clausify()
    assert cnf.nv > 3 and tierce.count(cnf) == 4


def test_a_path_is_from_the_folder_of_the_call(monkeypatch):
    Path("f.cnf").write_text("p cnf 1 1\n1 0\n")
    found = tierce.models("f.cnf")
    monkeypatch.chdir("..")
    assert list(found) == [[1]]


def test_very_many_assumptions():
    assumed = list(range(-40_000, 0))
    assert tierce.solve([[1, -40_000]], assumptions=assumed).model == assumed[::-1]
