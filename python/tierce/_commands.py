"""The commands that take a formula.

`formula` is a path, clauses or a PySAT CNF. `assumptions` are literals and names, or a dict of their values.
`names` is a dict or an IDPool; without it, names come from the formula's comments. `timeout` is in seconds.
`options` are further flags for the program, such as `["--engine", "cdcl"]`.
"""

from __future__ import annotations

import contextlib
import os
import tempfile
from collections.abc import Generator, Hashable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, Union, overload

from . import _explanation, _program
from ._dimacs import is_collection, listed_once, validated_literals
from ._errors import Error
from ._explanation import Explanation
from ._names import Names, Naming
from ._question import Assumptions, Clauses, FilePath, Formula, Question, as_argument, flags, is_path, outputs
from ._results import Check, Models, Solution

Certificate = Union[FilePath, bytes, Iterable[int], Iterable[str]]


def solve(
    formula: Formula,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    proof: FilePath | None = None,
    witness: FilePath | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Solution:
    """Decide the formula, and check the certificate. `proof` and `witness` are files to save it in."""
    question = Question(formula, assumptions, names)
    arguments = question.arguments("solve", timeout, options) + outputs(proof=proof, witness=witness)
    return solution_of(question, verdict_report(question, arguments))


def verdict_report(question: Question, arguments: list[str]) -> Any:
    """Return the program's report, or raise an error if it has no verdict."""
    report = _program.answer(arguments + flags(names=not question.names), question.text)
    if report["verdict"] == "unknown":
        raise _program.error_of(report["kind"], report["detail"])
    return report


def solution_of(question: Question, report: Any) -> Solution:
    if report["verdict"] == "sat" and report["model"] is None:
        raise Error("`options` has turned off the model", "leave out --no-model")
    values = question.names.values(report["model"] or ()) if question.names else report.get("names", {})
    return Solution(report["verdict"], report["model"], values, report["engine"], report["detail"])


def check(
    formula: Formula,
    certificate: Certificate,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    project: Iterable[Hashable] | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Check:
    """Check a proof, a witness, a solver's output, a census or a folder of cubes.

    `certificate` is a path, a file's bytes, a model as literals, or the lines of a proof. A rejection is a
    result, not an exception.
    """
    question = Question(formula, assumptions, names)
    arguments = question.arguments("check", timeout, options) + question.projection(project)
    with certificate_path(certificate) as path:
        report = _program.answer([*arguments, "--", path], question.text)
    if "kind" in report:
        raise _program.error_of(report["kind"], report["reason"])
    return Check(*(report.get(key) for key in ("verified", "verdict", "models", "format", "reason", "line")))


@contextlib.contextmanager
def certificate_path(certificate: Any) -> Generator[str, None, None]:
    if is_path(certificate):
        yield as_argument(certificate)
        return
    with tempfile.TemporaryDirectory(prefix="tierce-") as folder:
        path = Path(folder, "certificate")
        path.write_bytes(
            certificate if isinstance(certificate, bytes) else certificate_text(certificate).encode()
        )
        yield str(path)


def certificate_text(certificate: Any) -> str:
    if not is_collection(certificate):
        raise Error(f"{certificate!r} is no certificate", "give a path, a model, or the lines of a proof")
    items = listed_once(certificate, "the certificate")
    # PySAT gives an empty list as the proof where unit propagation is enough.
    if all(isinstance(item, str) for item in items):
        return "".join(line.rstrip("\n") + "\n" for line in items)
    return f"s SATISFIABLE\nv {' '.join(map(str, validated_literals(items, 'the model')))} 0\n"


def explain(
    formula: Formula,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    why: Hashable | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Explanation:
    """Find the clauses behind a conflict, or behind the literal `why`.

    After `timeout`, which is a minute by default, it returns what it has found. Timeout is raised only if
    there is no verdict by then.
    """
    question = Question(formula, assumptions, names)
    asked = None if why is None else question.item(why)
    return run_explain(question, question.arguments("explain", timeout, options) + flags(why=asked))


def run_explain(question: Question, arguments: list[str]) -> Explanation:
    report = _program.answer(arguments, question.text)
    return _explanation.read(report, question)


@overload
def count(
    formula: FilePath,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    project: Iterable[Hashable] | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> int | Fraction: ...
@overload
def count(
    formula: Clauses,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    project: Iterable[Hashable] | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> int: ...
def count(
    formula: Formula,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    project: Iterable[Hashable] | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> int | Fraction:
    """Count the models exactly, over the variables of `project`. The count has no certificate.

    Only weights or a multiplier in the formula's comments can make it a Fraction.
    """
    question = Question(formula, assumptions, names)
    arguments = question.arguments("count", timeout, options) + question.counted_over(project)
    above, _, below = _program.answer(arguments, question.text)["count"].partition("/")
    # `int` refuses a string of more than 4,300 digits.
    exact = Fraction(Decimal(above)) / Fraction(Decimal(below or 1))
    return exact.numerator if exact.denominator == 1 else exact


@overload
def models(
    formula: Formula,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    project: Iterable[Hashable] | None = ...,
    limit: int | None = ...,
    by_name: Literal[False] = ...,
    certificate: FilePath | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> Models[list[int]]: ...
@overload
def models(
    formula: Formula,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    project: Iterable[Hashable] | None = ...,
    limit: int | None = ...,
    by_name: Literal[True],
    certificate: FilePath | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> Models[dict[Any, bool]]: ...
def models(
    formula: Formula,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    project: Iterable[Hashable] | None = None,
    limit: int | None = None,
    by_name: bool = False,
    certificate: FilePath | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Models[Any]:
    """Yield the models as they are found, as lists of literals, or as dicts if `by_name`.

    The program starts with the first model that is asked for, and ends when the generator is closed or
    dropped. `certificate` is a file for the census, which is written once the last model has been taken.
    """
    question = Question(formula, assumptions, names)
    arguments = question.arguments("models", timeout, options) + question.counted_over(project)
    arguments += flags(limit=limit, names=by_name and names is None) + outputs(certificate=certificate)
    found = _program.stream(arguments, question.text, os.getcwd())
    return Models(models_by_name(found, question.names) if by_name and question.names else found)


def models_by_name(
    found: Generator[list[int], None, None], names: Names
) -> Generator[dict[Any, bool], None, None]:
    """A variable without a name goes by its number as a string, as in the program's own output."""
    with contextlib.closing(found):
        for model in found:
            unnamed = {str(abs(lit)): lit > 0 for lit in model if abs(lit) not in names.of_variable}
            yield {**unnamed, **names.values(model)}
