"""A short digest of a value, which is the same in every process and differs if anything in the value does."""

import dataclasses
import hashlib
import marshal
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from enum import Enum, Flag
from fractions import Fraction
from functools import cache
from operator import attrgetter
from typing import Any

import numpy as np
from pydantic import BaseModel

from generator.calc.results import Results
from generator.model.categories import Nomenclature
from generator.model.notes import Notes
from generator.model.series import Panel
from generator.model.submission import Submission

_ATOMS = frozenset({str, int, float, bool, bytes, type(None)})
_OFTEN_EMPTY = frozenset({tuple, frozenset})
# Later versions write equal values differently if they are one object.
_MARSHAL_VERSION = 2
# Whoever reads a little of one of these must not depend on all of it.
_TOO_LARGE = (Results, Panel, Submission, Notes)
_COLLECTIONS: tuple[type, ...] = (list, range, Nomenclature, type({}.keys()), type({}.values()), type({}.items()))

Simplify = Callable[[Any], object]


class NoValueError(Exception):
    """It is, or holds, an object of which it is not known what makes up its state."""


def fingerprint(value: object) -> bytes:
    return hashlib.sha256(marshal.dumps(_simple(value), _MARSHAL_VERSION)).digest()[:16]


def is_value(kind: type) -> bool:
    return kind in _ATOMS or _simplifier(kind) is not None


def _simple(value: object) -> Any:
    """As atoms in lists and tuples, with the name of every type."""
    kind: type = type(value)
    if kind in _ATOMS:
        return value
    simplify = _simplifier(kind)
    if simplify is None:
        raise NoValueError(kind)
    return kind.__name__, simplify(value)


def _items(items: Iterable[object]) -> list[object]:
    # Most items are atoms or empty, and a call for each would double the time.
    if _ATOMS.issuperset(map(type, items)):
        return list(items)
    simple = []
    for item in items:
        kind = type(item)
        is_simple = kind in _ATOMS or (kind in _OFTEN_EMPTY and not item)
        simple.append(item if is_simple else _simple(item))
    return simple


@cache
def _simplifier(kind: type) -> Simplify | None:
    if kind in _TOO_LARGE:
        return None
    if issubclass(kind, Enum):
        return repr if issubclass(kind, Flag) else attrgetter("_name_")
    if issubclass(kind, tuple) or kind in _COLLECTIONS:
        return _items
    if kind in (dict, Counter):
        return lambda mapping: (_items(mapping), _items(mapping.values()))
    if kind in (set, frozenset):
        return lambda members: sorted(map(fingerprint, members))
    if kind is np.ndarray:
        return _array
    if issubclass(kind, np.number | np.bool_ | Fraction | Decimal | date):
        return str
    if issubclass(kind, BaseModel):
        return lambda model: _items([vars(model), model.model_fields_set, model.model_extra])
    if dataclasses.is_dataclass(kind):
        names = [field.name for field in dataclasses.fields(kind)]
        return lambda instance: _items([getattr(instance, name) for name in names])
    return None


def _array(array: np.ndarray[Any, Any]) -> object:
    if array.dtype.hasobject:
        raise NoValueError(array.dtype)
    return array.dtype.char, array.shape, array.tobytes()
