"""Stand-ins note all that is read through them, and a witness tells whether it still holds."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from generator.calc.watching.fingerprints import NoValueError, fingerprint
from generator.calc.watching.stand_ins import Record, summary
from generator.calc.watching.witness import Witness
from generator.model.cells import Cells
from generator.model.series import Kind


class Shelf:
    """Stands for one of the program's objects."""

    __module__ = "generator.calc.example"

    def __init__(self, **figures):
        self.figures = figures
        self.folder = Path("data")
        self.neighbour = self

    def sum_of(self, names, start=0):
        return sum((self.figures[name] for name in names), start)

    def holds_as_much_as(self, other):
        return len(self.figures) == len(other.figures)


@summary
def largest(shelf):
    return max(shelf.figures, key=shelf.figures.get)


def record_of(read, shelf):
    record = Record(Witness(shelf=shelf))
    assert read(record.stand_in(shelf)) == read(shelf)
    return record


@pytest.mark.parametrize(
    ("read", "same", "other"),
    [
        (lambda shelf: shelf.figures["a"], {"a": 1, "b": 9}, {"a": 1.5, "b": 2}),
        (lambda shelf: shelf.figures["a"], {"a": 1}, {"b": 2}),
        (lambda shelf: "c" in shelf.figures, {"a": 5}, {"c": 0}),
        (lambda shelf: shelf.figures.get("c"), {"a": 5}, {"c": 0}),
        (lambda shelf: list(shelf.figures), {"a": 5, "b": 6}, {"b": 2, "a": 1}),
        (lambda shelf: dict(shelf.figures.items()), {"a": 1, "b": 2}, {"a": 1, "b": 3}),
        (lambda shelf: len(shelf.figures), {"c": 1, "d": 2}, {"a": 1}),
        (lambda shelf: shelf.figures == {"a": 1, "b": 2}, {"b": 2, "a": 1}, {"a": 1}),
        (lambda shelf: f"{shelf.figures}", {"a": 1, "b": 2}, {"a": 1, "b": 3}),
        (lambda shelf: shelf.sum_of(["a", "b"], start=1), {"a": 2, "b": 1}, {"a": 2, "b": 2}),
        (lambda shelf: shelf.holds_as_much_as(shelf) and shelf.figures["b"], {"b": 2}, {"b": 3}),
        (largest, {"a": 1, "b": 7}, {"a": 3, "b": 2}),
    ],
)
def test_readings_hold_until_an_answer_differs(read, same, other):
    record = record_of(read, Shelf(a=1, b=2))
    assert record.is_complete
    assert Witness(shelf=Shelf(**same)).confirms(record.readings)
    assert not Witness(shelf=Shelf(**other)).confirms(record.readings)


def test_it_is_noted_whether_two_objects_are_one():
    one, two = Shelf(a=1), Shelf(a=1)
    two.neighbour = Shelf(a=1)
    for first, second in ((one, two), (two, one)):
        record = record_of(lambda shelf: shelf.neighbour is shelf and isinstance(shelf, Shelf), first)
        assert not Witness(shelf=second).confirms(record.readings)


@pytest.mark.parametrize("read", [lambda shelf: shelf.folder, lambda shelf: getattr(shelf, "unknown", None)])
def test_what_cannot_be_noted_leaves_the_record_incomplete(read):
    assert not record_of(read, Shelf()).is_complete


@dataclass
class Pair:
    first: object
    second: object = None


def test_values_that_differ_have_different_fingerprints():
    values = [
        0,
        0.0,
        -0.0,
        False,
        None,
        "",
        "0",
        (),
        [],
        {},
        set(),
        (0,),
        [0],
        {0: 1},
        {0: 2},
        {1: 1},
        [[0], []],
        [[], [0]],
    ]
    values += ["sum", Kind.SUM, Kind.PART, Pair(0), Pair(None, 0), np.zeros(2), np.zeros((2, 1)), np.zeros(2, np.int64)]
    values += [Cells.missing(2), Cells.numbers(np.ones(2)), Cells.numbers(np.array([1, 1 + 1e-15]))]
    assert len({fingerprint(value) for value in values}) == len(values)


def test_equal_values_have_one_fingerprint_however_they_were_made():
    text = "1A3c"
    assert fingerprint([text, text]) == fingerprint([text, "".join(["1A", "3c"])])
    assert fingerprint({0, 8}) == fingerprint({8, 0})
    assert fingerprint(Cells.missing(3)) == fingerprint(Cells.missing(2, 3)[1])


@pytest.mark.parametrize("value", [Pair(Shelf()), iter([1]), len, np.array([None])])
def test_an_object_of_unknown_state_has_no_fingerprint(value):
    with pytest.raises(NoValueError):
        fingerprint(value)
