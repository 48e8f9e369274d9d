"""Stand-ins pass every question on to the real object, and note it with a fingerprint of the answer.

An answer that is a value is handed over as it is, and any other gets a stand-in of its own. So work that starts from
stand-ins alone can read nothing unnoticed. Whatever cannot be noted leaves its record incomplete.
"""

import pickle
from collections.abc import Callable, Iterator
from functools import partial, wraps
from types import BuiltinMethodType, MethodType
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from generator.calc.watching.fingerprints import NoValueError
from generator.calc.watching.witness import FUNCTIONS, Named, Question, Readings, Witness, call, is_looked_into
from generator.model.series import Kind, SeriesId

Thing = TypeVar("Thing")
Answer = TypeVar("Answer")
Arguments = ParamSpec("Arguments")

_PLAIN_ARGUMENTS = frozenset({str, int, type(None), Kind, SeriesId})


def summary(
    function: Callable[Concatenate[Thing, Arguments], Answer],
) -> Callable[Concatenate[Thing, Arguments], Answer]:
    """For a function that reads much of its first argument and returns little: only its result is noted.

    A chapter then outlasts a change in a national total that leaves this result as it was.
    """
    name = f"{function.__module__}.{function.__qualname__}()"
    FUNCTIONS[name] = function

    @wraps(function)
    def asking(thing: Thing, /, *arguments: Arguments.args, **options: Arguments.kwargs) -> Answer:
        if isinstance(thing, _StandIn):
            return cast(Answer, thing.stood_for.call(name, *arguments, **options))
        return function(thing, *arguments, **options)

    return asking


def is_stand_in(thing: object) -> bool:
    return isinstance(thing, _StandIn)


class Record:
    """What one piece of work reads. Its stand-ins serve no other, so that no cache can hide a reading from it."""

    def __init__(self, witness: Witness) -> None:
        self.witness = witness
        self.readings: Readings = {}
        self.is_complete = True
        self._stand_ins: dict[int, _StandIn] = {}

    def stand_in(self, real: Thing, name_if_new: str = "") -> Thing:
        if id(real) not in self._stand_ins:
            watched = _Watched(self, self.witness.name_of(real, name_if_new), real)
            self._stand_ins[id(real)] = _StandIn(watched)
        return cast(Thing, self._stand_ins[id(real)])


class _Watched:
    """A real object, and what was read of it."""

    def __init__(self, record: Record, name: str, real: object) -> None:
        self.name = name
        self.real = real
        self._record = record
        self._noted = record.readings.setdefault(name, {})

    def attribute(self, name: str) -> Any:
        try:
            answer = getattr(self.real, name)
        except Exception:
            self._record.is_complete = False
            raise
        if isinstance(answer, MethodType | BuiltinMethodType):
            return partial(self.call, name)
        return self._handed_over(name, answer)

    def call(self, method: str, /, *arguments: Any, **options: Any) -> Any:
        try:
            if not options and _PLAIN_ARGUMENTS.issuperset(map(type, arguments)):
                return self._handed_over((method, arguments), call(self.real, method, *arguments))
            question = (method, pickle.dumps((arguments, options)))
            options = {key: _real(option) for key, option in options.items()}
            return self._handed_over(question, call(self.real, method, *map(_real, arguments), **options))
        except Exception:
            self._record.is_complete = False
            raise

    def _handed_over(self, question: Question, answer: object) -> object:
        if question not in self._noted:
            try:
                self._noted[question] = self._record.witness.note(self.name, question, answer)
            except NoValueError:
                self._record.is_complete = False
        if is_looked_into(question, answer):
            return self._record.stand_in(answer, f"{self.name}.{question}")
        return answer


class _StandIn:
    """An operation that it does not pass on raises an error."""

    def __init__(self, stood_for: _Watched) -> None:
        self.stood_for = stood_for

    def __getattr__(self, name: str) -> Any:
        answer = self.stood_for.attribute(name)
        # Found at once from now on. A list may be made anew for each who asks, and is then theirs to change.
        if not isinstance(answer, list | set):
            setattr(self, name, answer)
        return answer

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """For `isinstance`."""
        return type(self.stood_for.real)

    def __getitem__(self, key: object) -> Any:
        return self.stood_for.call("__getitem__", key)

    def __contains__(self, key: object) -> Any:
        return self.stood_for.call("__contains__", key)

    def __len__(self) -> Any:
        return self.stood_for.call("__len__")

    def __iter__(self) -> Iterator[Any]:
        items: list[Any] = self.stood_for.call("list()")
        return iter(items)

    def __bool__(self) -> Any:
        return self.stood_for.call("bool()")

    def __repr__(self) -> Any:
        return self.stood_for.call("repr()")

    def __eq__(self, other: object) -> Any:
        return self.stood_for.call("==", other)

    def __hash__(self) -> int:
        return id(self)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        """How it is pickled as an argument."""
        return Named, (self.stood_for.name,)


def _real(argument: object) -> object:
    if isinstance(argument, _StandIn):
        return argument.stood_for.real
    return argument
