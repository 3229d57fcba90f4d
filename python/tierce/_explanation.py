"""The result of `explain`, and its text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._names import Names, label
from ._question import Question
from ._results import Verdict, equals
from ._source import Source

# So many lines of a list are shown.
MOST_LINES = 12
# So many constraints are shown, and so many clauses of a core, as in the terminal.
MOST_LISTED = 30
CLUES = {"unit": "a unit", "unlike-neighbours": "unlike its neighbours"}


@dataclass(frozen=True)
class Clause:
    """A clause of the formula, or an assumption."""

    index: int | None
    """The place of the clause in the formula, counting from 0, or None for an assumption."""
    line: int | None
    """The line of the clause, if the formula is a file."""
    literals: list[int]
    text: str
    """The clause by name, as in `not pump or valve`."""
    clues: list[str]
    """The signs that make a suspect likely: `unit` or `unlike-neighbours`."""
    group: int | None
    """The group of the clause, if the formula is a `p gcnf` file."""
    constraint: Any
    """The name of the clause's constraint in `groups`, or the title of its heading comment, or None."""
    source: str | None
    """The file and line of the call that added the clause, or those that its heading names."""

    def __str__(self) -> str:
        clues = ", ".join(CLUES.get(clue, clue) for clue in self.clues)
        return f"{place(self)}: {self.text}" + (f"  ({clues})" if clues else "")


def place(clause: Clause) -> str:
    if clause.index is None:
        return "assumed"
    if clause.group is not None:
        return f"group {clause.group}, line {clause.line}"
    if clause.line:
        return f"line {clause.line}"
    if clause.constraint is not None:
        return label(clause.constraint)
    return clause.source or f"clauses[{clause.index}]"


@dataclass(frozen=True)
class Constraints:
    """A conflict by constraint. Each goes by its name in `groups`, or by the title of its heading comment."""

    core: list[Any]
    """Constraints that conflict, together with the clauses that belong to none."""
    minimal: bool
    remove: list[Any] | None
    """Constraints whose removal leaves a satisfiable formula, or None if no such set was found."""
    least: bool
    """Whether the set to remove is known to be a smallest one."""
    cores: list[list[Any]] | None
    """The minimal cores, if `all` was given."""
    cores_complete: bool | None
    sources: dict[Any, str]
    """The file and line of the call that added each constraint."""
    shared_helpers: str | None
    """A warning, if constraints share helper variables by what looks like a mistake."""

    def lines(self) -> list[str]:
        def rows(names: list[Any]) -> list[str]:
            return [
                label(name) + (f"  ({self.sources[name]})" if name in self.sources else "") for name in names
            ]

        fewer = "" if self.least else ", though fewer may do"
        return [
            *section("These constraints conflict", rows(self.core), MOST_LISTED),
            *section(f"Removing these makes it satisfiable{fewer}", rows(self.remove or []), MOST_LISTED),
            *([f"Warning: {self.shared_helpers}."] if self.shared_helpers else []),
        ]


@dataclass(frozen=True)
class Step:
    """A value that follows from the earlier steps by one clause."""

    clause: Clause | None
    """The clause that forces the value, or None for the value that `why` supposes."""
    literal: int
    text: str

    def __str__(self) -> str:
        return f"{place(self.clause)}: {self.text}" if self.clause else self.text


@dataclass(frozen=True, repr=False, eq=False)
class Explanation:
    """The clauses behind a conflict or a forced value. `str` gives them as a report."""

    verdict: Verdict
    forced: bool | None
    """Whether the literal of `why` holds in every model, or None without `why` or without a model."""
    core: list[Clause]
    """Clauses that conflict, or that force the literal. The list is empty if there are none."""
    minimal: bool
    """Whether the core is known to need each of its clauses."""
    suspects: list[Clause]
    """The clauses whose removal alone leaves a satisfiable formula, the likeliest mistake first."""
    suspects_complete: bool
    correction: list[Clause]
    """Clauses whose removal together leaves a satisfiable formula. They are given if there is no suspect."""
    suspect_groups: list[int]
    correction_groups: list[int]
    """For a `p gcnf` file, the two lists of groups stand in place of `suspects` and `correction`."""
    steps: list[Step]
    """The steps by which unit propagation shows the conflict or the value. Otherwise the list is empty."""
    argument: str | None
    """A parity or counting argument for the conflict, in words."""
    constraints: Constraints | None
    """The conflict by constraint, or None if it needs no clause that belongs to one."""
    failed: Any
    """The assumptions that the conflict needs, as they were given, or None if there is no conflict."""
    cores: list[list[Clause]] | None
    """The minimal cores, if `all` was given."""
    cores_complete: bool | None
    _folded: list[str]

    def __bool__(self) -> bool:
        # `assert explain(...)` would otherwise pass whatever the verdict.
        raise TypeError("an Explanation is neither true nor false; test its `verdict`, or use assert_sat")

    def __eq__(self, other: object) -> bool:
        return equals(self, other, "compare its `verdict`")

    def __repr__(self) -> str:
        suspects = f", suspects: {'; '.join(map(str, self.suspects[:MOST_LINES]))}" if self.suspects else ""
        return f"<Explanation: {self.verdict}{suspects}>"

    def __str__(self) -> str:
        if self.verdict == "unsat":
            is_assumed = any(clause.index is None for clause in self.core)
            headline = f"The formula is unsatisfiable{' under the assumptions' if is_assumed else ''}."
        elif self.forced is None:
            headline = "The formula is satisfiable, so no clauses conflict."
        else:
            headline = f"The literal {'holds' if self.forced else 'does not hold'} in every model."
        return "\n".join([headline, *details(self)])


def details(explanation: Explanation) -> list[str]:
    steps = explanation.steps
    is_long = len(steps) > MOST_LINES
    suspects = [*explanation.suspects, *(f"group {group}" for group in explanation.suspect_groups)]
    correction = [*explanation.correction, *(f"group {group}" for group in explanation.correction_groups)]
    constraints, core = explanation.constraints, [] if steps else explanation.core
    return [
        *(constraints.lines() if constraints and not suspects_are_groups(explanation) else []),
        *([f"That is because {explanation.argument}."] if explanation.argument else []),
        *section("Suspects, likeliest first; removing any one makes it satisfiable", suspects),
        *section("There is no single suspect; removing all of these makes it satisfiable", correction),
        *section(f"The last of {len(steps)} steps" if is_long else "Step by step", steps[-MOST_LINES:]),
        *section(f"The core of {len(core)} clauses, folded", explanation._folded if core else []),
        *section("The core", [] if explanation._folded else core, MOST_LISTED),
    ]


def suspects_are_groups(explanation: Explanation) -> bool:
    return bool(explanation.suspect_groups or explanation.correction_groups)


def section(title: str, items: Sequence[object], most: int = MOST_LINES) -> list[str]:
    lines = [f"  {item}" for item in items[:most]]
    if len(items) > most:
        lines.append(f"  and {len(items) - most} more")
    return [f"{title}:", *lines] if items else []


def steps_with_names(steps: list[Step], names: Names) -> list[Step]:
    """Reword the steps in the caller's names, which the program does not know."""
    known: set[int] = set()
    told = []
    for step in steps:
        text = names.statement(step.literal)
        if step.clause is None:
            text = f"suppose {text}"
        elif reasons := [names.statement(-lit) for lit in step.clause.literals if lit != step.literal]:
            text += f", since {' and '.join(reasons)}"
        if -step.literal in known:
            text = f"but {text}: a contradiction"
        known.add(step.literal)
        told.append(Step(step.clause, step.literal, text))
    return told


def read_clause(member: Any, names: Names | None, constraints: Mapping[str, Any]) -> Clause:
    literals = member["literals"]
    words = " or ".join(map(names.word, literals)) if names else member["names"]
    return Clause(
        index=None if member["line"] is None else member["clause"] - 1,
        line=member["line"] or None,
        literals=literals,
        text=words or str(literals),
        clues=member.get("clues", []),
        group=member.get("group"),
        constraint=constraints.get(member["heading"], member["heading"]),
        source=member.get("source"),
    )


def read(report: Any, question: Question) -> Explanation:
    """Build an Explanation from what `tierce explain --json` prints."""
    names = question.names

    def clause(member: Any) -> Clause:
        return read_clause(member, names, question.source.constraints)

    core = {member["clause"]: clause(member) for member in report["core"] or ()}

    steps = [
        Step(core.get(told["clause"]), told["literal"], told["text"]) for told in report.get("steps") or ()
    ]
    suspects = report["suspects"]
    correction = report["correction"]["remove"] if report.get("correction") else []
    has_groups = "groups" in report
    return Explanation(
        verdict=report["verdict"],
        forced=report.get("forced"),
        core=list(core.values()),
        minimal=bool(report["minimal"]),
        suspects=[] if has_groups else [clause(member) for member in suspects],
        suspects_complete=report.get("suspects_complete", True),
        correction=[] if has_groups else [clause(member) for member in correction],
        suspect_groups=[member["group"] for member in suspects] if has_groups else [],
        correction_groups=[member["group"] for member in correction] if has_groups else [],
        steps=steps_with_names(steps, names) if names else steps,
        argument=report["sum"]["summary"] if "sum" in report else None,
        constraints=read_constraints(report["constraints"], question.source)
        if "constraints" in report
        else None,
        failed=failed_in(report, question),
        cores=[list(map(clause, members)) for members in report["cores"]] if "cores" in report else None,
        cores_complete=report.get("cores_complete"),
        _folded=[f"{row['count']} {row['kind']}" for row in report.get("folded", ())],
    )


def read_constraints(report: Any, source: Source) -> Constraints:
    def names(titles: list[str]) -> list[Any]:
        return [source.constraints.get(title, title) for title in titles]

    return Constraints(
        core=names(report["core"]),
        minimal=report["minimal"],
        remove=report["remove"] and names(report["remove"]),
        least=report["least"],
        cores=list(map(names, report["cores"])) if "cores" in report else None,
        cores_complete=report.get("cores_complete"),
        sources=dict(source.call_sites),
        shared_helpers=report.get("shared_helpers"),
    )


def failed_in(report: Any, question: Question) -> Any:
    if report["verdict"] == "sat":
        return None
    literals, failed = report.get("assumptions", []), report.get("failed", [])
    # A string such as "a, b" stands for several literals, which then go by number.
    if len(literals) != len(question.assumed):
        return failed
    places = {literal: place for place, literal in reversed(list(enumerate(literals)))}
    return question.given.at(sorted(places[literal] for literal in failed))
