"""The quick way through plain numbers gives what Python's own reading gives."""

import math
import random

import pytest

from generator.model.errors import Place, Problems, ReportError
from generator.model.keys import Key
from generator.read.numbers import parse_cells


def parsed(cells, decimal="."):
    problems = Problems()
    found = parse_cells(cells, decimal, lambda position: Place("factors.csv", position + 1), problems)
    problems.raise_any()
    return found.cells


@pytest.mark.parametrize("decimal", [".", ","])
def test_to_the_last_bit(decimal):
    lots = random.Random(1)
    numbers = [lots.uniform(-1, 1) * 10 ** lots.randint(-25, 25) for _ in range(3000)]
    texts = [f"{number:.{lots.randint(1, 25)}{lots.choice('gEf')}}" for number in numbers]
    texts += ["9007199254740993", "123456789012345678901234567", "0.1000000000000000055511151231257827"]
    assert parsed([text.replace(".", decimal) for text in texts], decimal).value.tolist() == list(map(float, texts))


def test_keys_and_gaps_keep_their_places():
    cells = parsed(["1.5", "", "NA", "2", "C", ""])
    assert [None if math.isnan(value) else value for value in cells.value] == [1.5, None, None, 2, None, None]
    assert cells.key.tolist() == [0, 0, Key.NA, 0, Key.C, 0]


def test_spellings_that_json_lacks():
    assert parsed(["007", "+2", ".5", "3.", "4"]).value.tolist() == [7, 2, 0.5, 3, 4]


@pytest.mark.parametrize("cell", ["1\n2", "1e999", "9" * 400, "NAN", "-", "1-2"])
def test_what_is_no_number_is_refused_at_its_place(cell):
    with pytest.raises(ReportError, match="row 2"):
        parsed(["1", cell, "3"])
