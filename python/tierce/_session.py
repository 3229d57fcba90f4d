"""A formula that is loaded once, and answers many questions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any
from weakref import WeakValueDictionary

from . import _assertions, _commands, _counting, _optimize
from ._commands import Certificate
from ._comparison import Comparison
from ._diff import Compared, Other, Pair
from ._dimacs import PackedClauses, clauses_of
from ._errors import Error
from ._explanation import Explanation
from ._live import LiveSource
from ._names import Naming, is_hashable
from ._optimize import Optimization
from ._question import Assumptions, Question, validated_options
from ._results import Check, Models, Solution
from ._source import Clauses, FilePath, Formula, Groups, call_site
from ._weighted import Soft, apart, as_wcnf


class Session:
    """One process that holds the formula. The methods are the module's functions, without the formula.

    `names` may be an IDPool that goes on growing. `options` may be `["--relaxed"]`.
    """

    def __init__(
        self,
        formula: Formula = (),
        *,
        names: Naming | None = None,
        groups: Groups | None = None,
        options: Sequence[str] = (),
    ) -> None:
        if set(validated_options(options)) - {"--relaxed"}:
            raise Error("a session's only option is --relaxed", "give the others to its methods")
        self._source = LiveSource(formula, names, groups, tuple(options))
        # Each listing of models has a process of its own, which must end with the session.
        self._listings: WeakValueDictionary[int, Models[Any]] = WeakValueDictionary()

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End the process. That also happens when the session is dropped, or Python ends."""
        self._source.close()
        for listing in list(self._listings.values()):
            listing._abandon(
                Error("the session of these models is closed", "take them within its `with` block")
            )

    def add(self, clause: Iterable[int], *, group: Hashable | None = None) -> None:
        """Add a clause for good, perhaps to the constraint that is called `group`."""
        self._add(None, PackedClauses([clause], "the clause", is_one=True), group)

    def extend(self, clauses: Clauses, *, group: Hashable | None = None) -> None:
        """Add all of the clauses, or none if one is faulty."""
        self._add(clauses, PackedClauses(clauses_of(clauses), "clauses"), group)

    def _add(self, given: object, packed: PackedClauses, group: Hashable | None) -> None:
        if not is_hashable(group):
            raise Error(f"{group!r} cannot be a name", "use a string or a tuple")
        source, site = self._source, call_site()
        with source.lock:
            source.require_open()
            source.add(given, packed, None if group is None else source.title(group, site), site)

    def _question(self, assumptions: Assumptions, timeout: float | None, options: Sequence[str]) -> Question:
        self._source.follow_names()
        return Question(self._source, assumptions, timeout, options)

    def solve(
        self,
        assumptions: Assumptions = (),
        *,
        proof: FilePath | None = None,
        witness: FilePath | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> Solution:
        # `failed` is about the formula at the time of the answer, so no other thread may add to it meanwhile.
        with self._source.lock:
            return _commands.run_solve(self._question(assumptions, timeout, options), proof, witness)

    def check(
        self,
        certificate: Certificate,
        assumptions: Assumptions = (),
        *,
        soft: Soft | None = None,
        weights: Iterable[int] | None = None,
        project: Iterable[Hashable] | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> Check:
        _, costs = apart(None, soft, weights)
        return _commands.run_check(self._question(assumptions, timeout, options), certificate, project, costs)

    def optimize(
        self,
        soft: Soft,
        assumptions: Assumptions = (),
        *,
        weights: Iterable[int] | None = None,
        certificate: FilePath | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> Optimization:
        """The session's clauses are the hard ones. The soft ones serve this call alone."""
        costs = as_wcnf(soft, weights)
        return _optimize.run_optimize(self._question(assumptions, timeout, options), costs, certificate)

    def _pair(
        self,
        other: Compared,
        names: Naming | None,
        project: Iterable[Hashable] | None,
        timeout: float | None,
        options: Sequence[str],
    ) -> Pair:
        second = Other(other, self._source.naming if names is None else names)
        return Pair(self._question((), timeout, options), second, project)

    def diff(
        self,
        other: Compared,
        *,
        names: Naming | None = None,
        project: Iterable[Hashable] | None = None,
        implies: bool = False,
        certificate: FilePath | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> Comparison:
        """`names` are those of the other formula, if they are not the session's."""
        return self._pair(other, names, project, timeout, options).compare(implies, certificate)

    def explain(
        self,
        assumptions: Assumptions = (),
        *,
        why: Hashable | None = None,
        all: bool = False,
        limit: int | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> Explanation:
        return _commands.run_explain(self._question(assumptions, timeout, options), why, all, limit)

    def forced(
        self,
        assumptions: Assumptions = (),
        *,
        by_name: bool = False,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> Any:
        return _commands.run_forced(self._question(assumptions, timeout, options), by_name)

    def count(
        self,
        assumptions: Assumptions = (),
        *,
        project: Iterable[Hashable] | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> int | Fraction:
        return _counting.run_count(self._question(assumptions, timeout, options), project)

    def count_each(
        self,
        assumptions: Assumptions = (),
        *,
        project: Iterable[Hashable] | None = None,
        by_name: bool = False,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> dict[Any, int | Fraction]:
        return _counting.run_count_each(self._question(assumptions, timeout, options), project, by_name)

    def sample(
        self,
        n: int = 1,
        assumptions: Assumptions = (),
        *,
        seed: int | None = None,
        project: Iterable[Hashable] | None = None,
        by_name: bool = False,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> list[Any]:
        return _counting.run_sample(self._question(assumptions, timeout, options), n, seed, project, by_name)

    def models(
        self,
        assumptions: Assumptions = (),
        *,
        project: Iterable[Hashable] | None = None,
        limit: int | None = None,
        by_name: bool = False,
        certificate: FilePath | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> Models[Any]:
        """The models are those of the formula as it is now. The session answers on while they are taken."""
        question = self._question(assumptions, timeout, options)
        listing = _counting.run_models(question, project, limit, by_name, certificate)
        self._listings[id(listing)] = listing
        return listing

    def assert_sat(
        self, assumptions: Assumptions = (), *, timeout: float | None = None, options: Sequence[str] = ()
    ) -> Solution:
        __tracebackhide__ = True
        return _assertions.require_model(self._question(assumptions, timeout, options))

    def assert_unsat(
        self, assumptions: Assumptions = (), *, timeout: float | None = None, options: Sequence[str] = ()
    ) -> None:
        __tracebackhide__ = True
        _assertions.require_no_model(self._question(assumptions, timeout, options))

    def assert_equivalent(
        self,
        other: Compared,
        *,
        names: Naming | None = None,
        project: Iterable[Hashable] | None = None,
        timeout: float | None = None,
        options: Sequence[str] = (),
    ) -> None:
        __tracebackhide__ = True
        self._pair(other, names, project, timeout, options).require_same()
