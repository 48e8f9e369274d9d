"""Answers questions about some objects with fingerprints, and says whether earlier answers still hold."""

import operator
import pickle
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from generator.calc.watching.fingerprints import fingerprint, is_value

# The name of an attribute; or that of a method with its arguments, which are pickled unless they are plain.
Question = str | tuple[str, tuple[Any, ...] | bytes]
# By the name of each object that was asked, in the order in which they were reached: the fingerprints of its answers.
Readings = dict[str, dict[Question, bytes]]

# These are asked like methods of their first argument. Each `summary` joins them.
FUNCTIONS: dict[str, Callable[..., Any]] = {"list()": list, "bool()": bool, "repr()": repr, "==": operator.eq}


class Named(NamedTuple):
    """One of the witness's objects, as an argument."""

    name: str


class Witness:
    """Its objects must not change while it is in use."""

    def __init__(self, **objects: object) -> None:
        self._objects = objects
        # By id. An object is named after the first question that led to it, and kept so that its id stays its own.
        self._names = {id(real): (name, real) for name, real in objects.items()}
        self._answers: Readings = {}

    def confirms(self, readings: Readings) -> bool:
        """Whether every question has the same answer today."""
        try:
            return all(self._confirms(name, answers) for name, answers in readings.items())
        except Exception:
            # Such as a question about a series that is gone.
            return False

    def _confirms(self, name: str, answers: dict[Question, bytes]) -> bool:
        known = self._answers.setdefault(name, {})
        for question, earlier in answers.items():
            today = known.get(question) or self.note(name, question, self._ask(self._objects[name], question))
            if today != earlier:
                return False
        return True

    def _ask(self, real: object, question: Question) -> object:
        if isinstance(question, str):
            return getattr(real, question)
        method, arguments = question
        if isinstance(arguments, tuple):
            return call(real, method, *arguments)
        given, options = pickle.loads(arguments)
        options = {key: self._meant(option) for key, option in options.items()}
        return call(real, method, *map(self._meant, given), **options)

    def _meant(self, argument: object) -> object:
        if isinstance(argument, Named):
            return self._objects[argument.name]
        return argument

    def note(self, name: str, question: Question, answer: object) -> bytes:
        """The fingerprint of all that a value holds, or of the name and the type of an object that is looked into."""
        known = self._answers.setdefault(name, {})
        if question not in known:
            if is_looked_into(question, answer):
                answer = self.name_of(answer, f"{name}.{question}"), type(answer).__name__
            known[question] = fingerprint(answer)
        return known[question]

    def name_of(self, real: object, if_new: str = "") -> str:
        if id(real) not in self._names:
            self._names[id(real)] = if_new, real
            self._objects.setdefault(if_new, real)
        name, _ = self._names[id(real)]
        return name


def call(real: object, method: str, /, *arguments: Any, **options: Any) -> Any:
    if method in FUNCTIONS:
        return FUNCTIONS[method](real, *arguments, **options)
    return getattr(real, method)(*arguments, **options)


def is_looked_into(question: Question, answer: object) -> bool:
    """Whether only what is read of it counts, as with the program's own objects and their dictionaries."""
    kind: type = type(answer)
    if kind is dict:
        return isinstance(question, str) and bool(answer)
    return _is_an_object_of_ours(kind)


@cache
def _is_an_object_of_ours(kind: type) -> bool:
    # No stand-in would pass for a text or a list, so a class that extends one of those is left out.
    is_ours = all(base.__module__.startswith("generator.") for base in kind.__mro__[:-1])
    return is_ours and kind is not object and not is_value(kind)
