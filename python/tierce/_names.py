"""The caller's names for variables. A name is any object that a dict or an IDPool can hold."""

from __future__ import annotations

import difflib
import reprlib
from collections.abc import Iterable, Mapping
from enum import Enum
from typing import Any, Protocol, Union

from ._dimacs import as_literal
from ._errors import Error


class Pool(Protocol):
    """PySAT's IDPool."""

    @property
    def obj2id(self) -> Mapping[Any, int]: ...


Naming = Union[Mapping[Any, int], Mapping[int, Any], Pool]
NEGATIONS = ("-", "~", "!")
EXAMPLE = "give an IDPool, or a dict such as {'pump': 7} or {7: 'pump'}"


def label(name: object) -> str:
    """Return the name as one line that is safe for a terminal."""
    text = str(name)
    return text if text.strip() and text.isprintable() else repr(text)


def is_hashable(name: object) -> bool:
    try:
        hash(name)
    except TypeError:
        return False
    return True


def pairs_of(naming: Any) -> list[tuple[Any, Any]]:
    """Return each name with the literal that it stands for."""
    if hasattr(naming, "obj2id"):
        return list(naming.obj2id.items())
    if not isinstance(naming, Mapping):
        raise Error(f"{reprlib.repr(naming)} does not name variables", EXAMPLE)
    if not naming or any(isinstance(key, Enum) or as_literal(key) is None for key in naming):
        return list(naming.items())
    if all(as_literal(value) is not None for value in naming.values()):
        raise Error("in a dict from numbers to numbers, either could be the names", EXAMPLE)
    return [(name, variable) for variable, name in naming.items()]


def size_of(naming: Any) -> int:
    return len(getattr(naming, "obj2id", naming) or ())


class Names:
    def __init__(self, naming: Naming) -> None:
        self.literals: dict[Any, int] = {}
        # A variable with several names goes by its first.
        self.of_variable: dict[int, Any] = {}
        for name, value in pairs_of(naming):
            literal = as_literal(value)
            if not literal:
                raise Error(
                    f"`{label(name)}` stands for {reprlib.repr(value)}, which is no variable", EXAMPLE
                )
            if not is_hashable(name):
                raise Error(f"{reprlib.repr(name)} cannot be a name", "use a string or a tuple")
            if self.has(name):
                raise Error(f"two variables are called `{label(name)}`", "rename one of them")
            self.literals[name] = literal
            if literal > 0:
                self.of_variable.setdefault(literal, name)

    def last_variable(self) -> int:
        return max(map(abs, self.literals.values()), default=0)

    def has(self, name: Any) -> bool:
        return is_hashable(name) and name in self.literals

    def literal(self, name: Any) -> int:
        """Return the literal for a number or a name. A name may be negated, as in `"-pump"` or `~atom`."""
        number = None if isinstance(name, Enum) else as_literal(name)
        if number is not None:
            if any(self.literals.get(each, each) != each for each in (number, -number)):
                message = f"{number} could be a literal, or the name of another variable"
                raise Error(message, "use names that are no numbers, or leave out `names`")
            return number
        if self.has(name):
            return self.literals[name]
        if hasattr(name, "subformula"):
            return -self.literal(name.subformula)
        is_negated = isinstance(name, str) and name.startswith(NEGATIONS)
        bare = name[1:] if is_negated else name
        if self.has(bare):
            return -self.literals[bare]
        # A suggestion keeps the sign, or following it would assume the opposite.
        positive = {repr(known): known for known, literal in self.literals.items() if literal > 0}
        similar = difflib.get_close_matches(repr(bare), positive, n=1)
        if similar and is_negated and isinstance(positive[similar[0]], str):
            similar = [repr(name[0] + positive[similar[0]])]
        remedy = f"did you mean {similar[0]}?" if similar else "give a number, or one of `names`"
        raise Error(f"no variable is called {bare!r}", remedy)

    def values(self, model: Iterable[int]) -> dict[Any, bool]:
        """Return the value of each name whose variable is in the model."""
        held = set(model)
        return {name: lit in held for name, lit in self.literals.items() if lit in held or -lit in held}

    def subject(self, literal: int) -> str:
        return label(self.of_variable.get(abs(literal), abs(literal)))

    def word(self, literal: int) -> str:
        return self.subject(literal) if literal > 0 else f"not {self.subject(literal)}"

    def statement(self, literal: int) -> str:
        return f"{self.subject(literal)} is {'true' if literal > 0 else 'false'}"
