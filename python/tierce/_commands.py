"""The commands that decide a formula, and say why.

`formula` is a path, clauses or a PySAT CNF. `assumptions` are literals and names, or a dict of their values.
`names` is a dict or an IDPool; without it, names come from the formula's comments. `groups` is a dict of
named constraints, whose clauses follow the formula's. `timeout` is in seconds. `options` are further flags
for the program, such as `["--engine", "cdcl"]`.
"""

from __future__ import annotations

import contextlib
from array import array
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Union

from . import _explanation, _program
from ._dimacs import is_collection, listed_once, validated_literals
from ._errors import Error
from ._explanation import Explanation
from ._failure import Failure
from ._names import Names, Naming
from ._question import Assumptions, Question, flags, outputs, soft_flag
from ._results import Check, Solution, deferring
from ._source import FilePath, Formula, Groups, Source, as_argument, is_path, temporary_file
from ._weighted import Soft, Weighted, apart

Certificate = Union[FilePath, bytes, Iterable[int], Iterable[str]]


def solve(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    proof: FilePath | None = None,
    witness: FilePath | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Solution:
    """Decide the formula, and check the certificate. `proof` and `witness` are files to save it in."""
    return run_solve(Question(Source(formula, names, groups), assumptions, timeout, options), proof, witness)


def run_solve(question: Question, proof: FilePath | None, witness: FilePath | None) -> Solution:
    return solution_of(question, verdict_report(question, *outputs(proof=proof, witness=witness)))


def verdict_report(question: Question, *certificates: str) -> Any:
    """Return the program's report, or raise an error if it has no verdict."""
    if not certificates and (report := question.ask("solve")):
        return {"model": None, **report}
    report = question.answer("solve", *certificates, *flags(names=not question.names), may_use_files=True)
    if report["verdict"] == "unknown":
        raise _program.error_of(report["kind"], report["detail"])
    return report


def solution_of(question: Question, report: Any) -> Solution:
    if report["verdict"] == "sat" and report["model"] is None:
        raise Error("`options` has turned off the model", "leave out --no-model")
    model, names, given = report["model"], question.names or report.get("names", {}), question.given
    failure = Failure(question) if model is None and question.assumed else None
    return deferring(
        {"verdict": report["verdict"], "engine": report["engine"], "detail": report["detail"]},
        model=lambda _: array("i", model).tolist() if isinstance(model, bytes) else model,
        values=lambda solution: names.values(solution.model or ()) if isinstance(names, Names) else names,
        failed=lambda _: failure.find() if failure else given.at(()),
    )


def check(
    formula: Formula | Weighted,
    certificate: Certificate,
    *,
    soft: Soft | None = None,
    weights: Iterable[int] | None = None,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    project: Iterable[Hashable] | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Check:
    """Check a proof, a witness, a solver's output, a census, a folder of cubes or the proof of an optimum.

    `certificate` is a path, a file's bytes, a model as literals, or the lines of a proof. A rejection is a
    result, not an exception.
    """
    hard, costs = apart(formula, soft, weights)
    question = Question(Source(hard, names, groups), assumptions, timeout, options)
    return run_check(question, certificate, project, costs)


def run_check(
    question: Question, certificate: Certificate, project: Iterable[Hashable] | None, costs: bytes | None
) -> Check:
    with certificate_path(certificate) as path, soft_flag(costs) as soft:
        report = question.answer(
            "check", *soft, *question.projection(project), "--", path, may_use_files=True
        )
    if "kind" in report:
        raise _program.error_of(report["kind"], report["reason"])
    return Check(
        *(report.get(key) for key in ("verified", "verdict", "models", "format", "reason", "line", "cost"))
    )


def certificate_path(certificate: Any) -> contextlib.AbstractContextManager[str]:
    if is_path(certificate):
        return contextlib.nullcontext(as_argument(certificate))
    content = certificate if isinstance(certificate, bytes) else certificate_text(certificate).encode()
    return temporary_file("certificate", content)


def certificate_text(certificate: Any) -> str:
    if not is_collection(certificate):
        raise Error(f"{certificate!r} is no certificate", "give a path, a model, or the lines of a proof")
    items = listed_once(certificate, "the certificate")
    # PySAT gives an empty list as the proof where unit propagation is enough.
    if all(isinstance(item, str) for item in items):
        return "".join(line.rstrip("\n") + "\n" for line in items)
    return f"s SATISFIABLE\nv {' '.join(map(str, validated_literals(items, 'the model')))} 0\n"


def explain(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    why: Hashable | None = None,
    all: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Explanation:
    """Find the constraints and clauses behind a conflict, or behind the literal `why`.

    With `all`, it lists every minimal core, or `limit` of them.

    After `timeout`, which is a minute by default, it returns what it has found. Timeout is raised only if
    there is no verdict by then.
    """
    return run_explain(
        Question(Source(formula, names, groups), assumptions, timeout, options), why, all, limit
    )


def run_explain(
    question: Question, why: Hashable | None = None, lists_all: bool = False, limit: int | None = None
) -> Explanation:
    asked = None if why is None else question.item(why)
    report = question.answer("explain", *flags(why=asked, all=bool(lists_all), limit=limit))
    return _explanation.read(report, question)


def forced(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    by_name: bool = False,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Any:
    """Return the literals that hold in every model, each of them proved, or their values if `by_name`."""
    return run_forced(Question(Source(formula, names, groups), assumptions, timeout, options), by_name)


def run_forced(question: Question, by_name: bool) -> Any:
    report = question.ask("forced") or question.answer("forced")
    if report["forced"] is None:
        message = f"the formula has no model{question.condition()}, so nothing is left to force"
        raise Error(message, "`explain` says why", kind="input")
    literals = [entry["literal"] for entry in report["forced"]]
    if not by_name:
        return literals
    return dict(
        zip(question.keys(map(abs, literals), report["forced"]), (literal > 0 for literal in literals))
    )
