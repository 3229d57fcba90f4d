"""MaxSAT: a cheapest model, with a checked proof that none is cheaper."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from . import _program
from ._errors import Error
from ._names import Naming
from ._question import Assumptions, Question, flags, outputs, soft_flag
from ._results import equals
from ._source import FilePath, Formula, Groups, Source, is_path
from ._weighted import Soft, Weighted, apart

VERDICTS = ("optimum", "sat", "unsat")


@dataclass(frozen=True, repr=False, eq=False)
class Optimization:
    """A checked model and a proved lower bound. It is true only if the model is proved to be a cheapest."""

    verdict: Literal["optimum", "sat", "unsat"]
    """`sat` means that the time ran out, and `unsat` that the hard clauses have no model."""
    cost: int | None
    """The weight of the soft clauses that the model makes false."""
    lower_bound: int | None
    model: list[int] | None
    values: dict[Any, bool]

    @property
    def true(self) -> list[Any]:
        """The names that are true in the model."""
        return [name for name, value in self.values.items() if value]

    def __bool__(self) -> bool:
        return self.verdict == "optimum"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str) and other in VERDICTS:
            return self.verdict == other
        return equals(self, other, "compare its `verdict` or its `cost`")

    def __repr__(self) -> str:
        if self.verdict == "sat":
            return f"<Optimization: unfinished, cost {self.cost}, lower bound {self.lower_bound}>"
        return f"<Optimization: optimum {self.cost}>" if self else "<Optimization: unsat>"


def optimize(
    formula: Formula | Weighted | None = None,
    soft: Soft | None = None,
    *,
    weights: Iterable[int] | None = None,
    assumptions: Assumptions = (),
    names: Naming | None = None,
    groups: Groups | None = None,
    certificate: FilePath | None = None,
    timeout: float | None = None,
    options: Sequence[str] = (),
) -> Optimization:
    """Find a model whose false soft clauses weigh least. After `timeout`, return the best one so far.

    `formula` is a WCNF file, a PySAT WCNF, or the hard clauses. `soft` holds pairs of a clause and its
    weight, or just the clauses if `weights` is given.
    """
    hard, costs = apart(formula, soft, weights)
    if costs is None and (groups or not is_path(formula)):
        raise Error("there are no soft clauses", "give a WCNF, or hard clauses and `soft=[([1, -2], 5)]`")
    source = Source(() if hard is None else hard, names, groups)
    return run_optimize(Question(source, assumptions, timeout, options), costs, certificate)


def run_optimize(question: Question, costs: bytes | None, certificate: FilePath | None) -> Optimization:
    names = question.names
    with soft_flag(costs) as soft:
        more = [*soft, *outputs(certificate=certificate), *flags(names=not names)]
        report = question.answer("optimize", *more, may_use_files=True)
    if report["verdict"] == "unknown" or report.get("kind") == "interrupted":
        raise _program.error_of(report["kind"], report["detail"])
    model = report["model"]
    if model is None and report["verdict"] != "unsat":
        raise Error("`options` has turned off the model", "leave out --no-model")
    values = names.values(model or ()) if names else report.get("names", {})
    return Optimization(report["verdict"], report["cost"], report["lower_bound"], model, values)
