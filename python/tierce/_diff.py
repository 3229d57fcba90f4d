"""Comparing two formulas on the variables that they share."""

from __future__ import annotations

import dataclasses
import json
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any, Union

from . import _program
from ._comparison import Comparison, Difference, lone_names
from ._dimacs import as_cnf, clauses_of, validated_clauses
from ._errors import Error, FormulaWarning
from ._explanation import Clause, read_clause
from ._names import Names, Naming, label
from ._question import Question, flags, outputs
from ._source import FilePath, Formula, Groups, Source, as_argument, is_path, temporary_file

Compared = Union[Formula, Groups]
Namings = Union[Naming, "tuple[Naming | None, Naming | None]"]


def diff(
    first: Compared,
    second: Compared,
    *,
    names: Namings | None = None,
    project: Iterable[Hashable] | None = None,
    implies: bool = False,
    certificate: FilePath | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Comparison:
    """Prove that two formulas allow the same assignments to their shared variables, or find a difference.

    Either formula may be a dict of named constraints. `names` serves both, or is a pair with one for each.
    With `implies`, the question is only whether the second allows all that the first does.
    """
    return Pair(*sides(first, second, names, timeout, options), project).compare(implies, certificate)


def assert_equivalent(
    first: Compared,
    second: Compared,
    *,
    names: Namings | None = None,
    project: Iterable[Hashable] | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> None:
    """Check a proof that both allow the same assignments, or raise AssertionError with a difference."""
    __tracebackhide__ = True
    Pair(*sides(first, second, names, timeout, options), project).require_same()


class Other:
    """The second formula. The program reads it from a file, since it loads only one through its input."""

    def __init__(self, formula: Compared, naming: Naming | None) -> None:
        self.path = as_argument(formula) if is_path(formula) else None
        self.text = b""
        # Each clause in memory has the name of its constraint here.
        self.constraints: list[Any] = []
        if self.path is None:
            parts: Mapping[Any, Any] = formula if isinstance(formula, Mapping) else {None: formula}
            clauses = []
            for name, given in parts.items():
                part = validated_clauses(clauses_of(given), "second" if name is None else f"second[{name!r}]")
                clauses += part
                self.constraints += [name] * len(part)
            self.text = as_cnf(formula, clauses)
        # PySAT numbers the atoms of a formula only as it gives its clauses, so the names are read after.
        self.names = None if naming is None else Names(naming)

    def clause(self, member: Any) -> Clause:
        clause = read_clause(member, self.names, {})
        if self.path:
            return clause
        return dataclasses.replace(clause, line=None, constraint=self.constraints[member["clause"] - 1])


def sides(
    first: Compared, second: Compared, names: Any, timeout: float | None, options: Sequence[str]
) -> tuple[Question, Other]:
    if isinstance(names, (tuple, list)) and len(names) != 2:
        raise Error("`names` is no pair", "give one IDPool or dict for both formulas, or one for each")
    first_names, second_names = names if isinstance(names, (tuple, list)) else (names, names)
    other = Other(second, second_names)
    source = (
        Source(None, first_names, first) if isinstance(first, Mapping) else Source(first, first_names, None)
    )
    return Question(source, (), timeout, options), other


class Pair:
    def __init__(self, question: Question, other: Other, project: Iterable[Hashable] | None) -> None:
        self.question, self.other = question, other
        self.project = None if project is None else question.listed(project)
        self.named_once: tuple[list[Any], list[Any]] | None = None
        self.doubt: str | None = None

    def require_same(self) -> None:
        __tracebackhide__ = True
        comparison = self.compare(False, None)
        if not comparison:
            raise AssertionError(f"expected the same assignments, but there is a difference\n{comparison}")
        if self.doubt:
            raise Error(self.doubt, "say which variables to compare, with `project`")
        if self.project is None:
            for line in lone_names(comparison):
                warnings.warn(line, FormulaWarning, stacklevel=_program.depth_of_caller())

    def compare(self, implies: bool, certificate: FilePath | None) -> Comparison:
        if self.project == []:
            raise Error("`project` is empty, so nothing would be compared", "give variables, or None")
        with ExitStack() as files:
            path = self.other.path or files.enter_context(temporary_file("second.cnf", self.other.text))
            if self.question.names or self.other.names:
                pairs = json.dumps(self.pairs(path)).encode()
                sharing = flags(pairs=files.enter_context(temporary_file("pairs.json", pairs)))
            else:
                sharing = self.question.projection(self.project)
            more = [*sharing, *flags(implies=bool(implies)), *outputs(certificate=certificate), "--", path]
            return self.read(self.question.answer("diff", *more, may_use_files=True))

    def pairs(self, path: str) -> list[tuple[int, int]]:
        """Match the variables by the caller's names, which the program does not know."""
        given = self.question.names, self.other.names
        first = given[0] or self.question.source.names_in_comments(self.question.options)
        second = given[1] or Source(path, None, None).names_in_comments(self.question.options)
        # A name in a comment is text, so a caller's name meets it as text.
        key = (lambda name: name) if all(given) else label
        keyed = [{key(name): name for name in names.literals} for names in (first, second)]
        self.named_once = (
            [name for text, name in keyed[0].items() if text not in keyed[1]],
            [name for text, name in keyed[1].items() if text not in keyed[0]],
        )
        if self.project is not None:
            return [
                (first.literal(keyed[0].get(key(item), item)), second.literal(keyed[1].get(key(item), item)))
                for item in self.project
            ]
        common = [(name, keyed[1][text]) for text, name in keyed[0].items() if text in keyed[1]]
        if not common:
            raise Error(
                "the formulas have no name in common", "give `names` for both, or `project` by number"
            )
        return [(first.literals[own], second.literals[other]) for own, other in common]

    def read(self, report: Any) -> Comparison:
        directions = report["directions"]
        undecided = [direction for direction in directions if direction["result"] == "unknown"]
        if report["result"] == "unknown":
            remedy = "share the helpers that both formulas define alike, or compare smaller parts"
            raise _program.error_of(undecided[0]["kind"], undecided[0]["detail"], remedy)
        differences = {
            side: self.difference(side, direction)
            for side, direction in enumerate(directions)
            if direction["result"] == "fails"
        }
        self.doubt = report["doubt"]
        first, second = (
            [lone["name"] for lone in own if not lone["is_shared"]] for own in report["named_once"]
        )
        return Comparison(
            result=report["result"],
            shared=report["shared"],
            only_first=differences.get(0),
            only_second=differences.get(1),
            complete=not undecided,
            named_once=self.named_once or (first, second),
        )

    def difference(self, side: int, report: Any) -> Difference:
        question = self.question
        names = (question.names, self.other.names)[side]
        clauses = [
            read_clause(member, question.names, question.source.constraints)
            if side
            else self.other.clause(member)
            for member in report["clauses"]
        ]
        return Difference(
            values=by_name(report["literals"], names) if names else report["assignment"],
            literals=report["literals"],
            decisive=by_name(report["decisive_literals"], names) if names else report["decisive"],
            clauses=clauses,
            constraints=list({clause.constraint: 0 for clause in clauses if clause.constraint is not None}),
        )


def by_name(literals: list[int], names: Names) -> dict[Any, bool]:
    named = set(map(abs, names.literals.values()))
    return {**names.values(literals), **{str(abs(lit)): lit > 0 for lit in literals if abs(lit) not in named}}
