"""The commands that are about all models. Their arguments are those of the other commands."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Generator, Hashable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, overload

from ._names import Names, Naming
from ._question import Assumptions, Question, flags, outputs
from ._results import Models
from ._source import Clauses, FilePath, Formula, Groups, Source


@overload
def count(
    formula: FilePath,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    groups: Groups | None = ...,
    project: Iterable[Hashable] | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> int | Fraction: ...
@overload
def count(
    formula: Clauses | None = None,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    groups: Groups | None = ...,
    project: Iterable[Hashable] | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> int: ...
def count(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    project: Iterable[Hashable] | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> int | Fraction:
    """Count the models exactly, over the variables of `project`. The count has no certificate.

    Only weights or a multiplier in the formula's comments can make it a Fraction.
    """
    return run_count(Question(Source(formula, names, groups), assumptions, timeout, options), project)


def run_count(question: Question, project: Iterable[Hashable] | None) -> int | Fraction:
    return number(question.answer("count", *question.counted_over(project))["count"])


def number(text: str) -> int | Fraction:
    above, _, below = text.partition("/")
    # `int` refuses a string of more than 4,300 digits.
    exact = Fraction(Decimal(above)) / Fraction(Decimal(below or 1))
    return exact.numerator if exact.denominator == 1 else exact


def count_each(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    project: Iterable[Hashable] | None = None,
    by_name: bool = False,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> dict[Any, int | Fraction]:
    """Return for each counted variable, or for its name, the count of the models in which it is true."""
    return run_count_each(
        Question(Source(formula, names, groups), assumptions, timeout, options), project, by_name
    )


def run_count_each(
    question: Question, project: Iterable[Hashable] | None, by_name: bool
) -> dict[Any, int | Fraction]:
    each = question.answer("count", "--each", *question.counted_over(project))["each"]
    variables = [entry["variable"] for entry in each]
    counts = {text: number(text) for text in {entry["count"] for entry in each}}
    keys = question.keys(variables, each) if by_name else variables
    return dict(zip(keys, (counts[entry["count"]] for entry in each)))


def sample(
    formula: Formula | None = None,
    n: int = 1,
    *,
    seed: int | None = None,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    project: Iterable[Hashable] | None = None,
    by_name: bool = False,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> list[Any]:
    """Draw `n` checked models, independently and uniformly or by weight. Each is as `models` gives it.

    The list is empty if there is no model.
    """
    return run_sample(
        Question(Source(formula, names, groups), assumptions, timeout, options), n, seed, project, by_name
    )


def run_sample(
    question: Question, n: int, seed: int | None, project: Iterable[Hashable] | None, by_name: bool
) -> list[Any]:
    drawing = [f"--random={n}", *flags(seed=seed, names=by_name and not question.names)]
    drawn = question.run("models", *question.counted_over(project), *drawing)
    return [by_names(model, question.names) for model in drawn] if by_name and question.names else drawn


@overload
def models(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    groups: Groups | None = ...,
    project: Iterable[Hashable] | None = ...,
    limit: int | None = ...,
    by_name: Literal[False] = ...,
    certificate: FilePath | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> Models[list[int]]: ...
@overload
def models(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = ...,
    names: Naming | None = ...,
    groups: Groups | None = ...,
    project: Iterable[Hashable] | None = ...,
    limit: int | None = ...,
    by_name: Literal[True],
    certificate: FilePath | None = ...,
    timeout: float | None = ...,
    options: Sequence[str] = ...,
) -> Models[dict[Any, bool]]: ...
def models(
    formula: Formula | None = None,
    *,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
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
    question = Question(Source(formula, names, groups), assumptions, timeout, options)
    return run_models(question, project, limit, by_name, certificate)


def run_models(
    question: Question,
    project: Iterable[Hashable] | None,
    limit: int | None,
    by_name: bool,
    certificate: FilePath | None,
) -> Models[Any]:
    listing = flags(limit=limit, names=by_name and not question.names) + outputs(certificate=certificate)
    arguments = question.arguments("models", *question.counted_over(project), *listing)
    found = question.source.stream(arguments, os.getcwd())
    return Models(models_by_name(found, question.names) if by_name and question.names else found)


def models_by_name(
    found: Generator[list[int], None, None], names: Names
) -> Generator[dict[Any, bool], None, None]:
    with contextlib.closing(found):
        for model in found:
            yield by_names(model, names)


def by_names(model: list[int], names: Names) -> dict[Any, bool]:
    """A variable without a name goes by its number as a string, as in the program's own output."""
    unnamed = {str(abs(lit)): lit > 0 for lit in model if abs(lit) not in names.of_variable}
    return {**unnamed, **names.values(model)}
