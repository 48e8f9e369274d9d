import pytest

from generator.facts.lists import Room, YearSpread, fits, spread_of
from generator.facts.statements import Statement, statements_of

EVERY_YEAR = range(2000, 2011)
EVERY_FIFTH = range(1990, 2021, 5)


@pytest.mark.parametrize(
    ("room", "most"), [(Room.PARAGRAPH, 12), (Room.BRACKETS, 10), (Room.TABLE_CELL, 6), (Room.SUMMARY, 5)]
)
def test_how_many_items_fit(room, most):
    assert fits(most, room) and not fits(most + 1, room)


@pytest.mark.parametrize(
    ("years", "among", "spread"),
    [
        ([2000, 2001, 2002], [2000, 2001, 2002], YearSpread.ALL),
        ([2000, 2001], [2000, 2001], YearSpread.LISTED),
        ([2000], EVERY_YEAR, YearSpread.LISTED),
        (range(2001, 2011), EVERY_YEAR, YearSpread.LISTED),
        ([2000, 2002, 2004, 2006], EVERY_YEAR, YearSpread.LISTED),
        ([2000, 2001, 2002, 2003, 2005], EVERY_YEAR, YearSpread.SCATTERED),
        ([2000, 2002, 2003, 2004, 2005], EVERY_YEAR, YearSpread.SCATTERED),
        (EVERY_FIFTH, EVERY_FIFTH, YearSpread.ALL_REPORTED),
        (EVERY_FIFTH[1:-1], EVERY_FIFTH, YearSpread.ALL_REPORTED),
    ],
)
def test_how_years_are_spread(years, among, spread):
    assert spread_of(years, among) == spread


def told(*changes):
    return [(one.pollutants, one.sources, one.years) for one in statements_of(changes) if one.is_exact]


def test_changes_in_the_same_years_are_one_statement():
    assert told(("SOx", "", [2001, 2000]), ("NOx", "", [2000]), ("NOx", "", [2001])) == [
        (("NOx", "SOx"), (), (2000, 2001))
    ]
    assert told(("", "Oil", [2000]), ("", "Gas", [2000])) == [((), ("Oil", "Gas"), (2000,))]


def test_a_source_and_the_whole_are_told_apart():
    assert told(("NOx", "Oil", [2000]), ("NOx", "", [2000])) == [(("NOx",), ("Oil",), (2000,)), (("NOx",), (), (2000,))]


def test_three_statements_come_in_the_order_of_pollutants_and_four_become_one():
    changes = [("CO", "Oil", [2003]), ("NOx", "Oil", [2002]), ("SOx", "Oil", [2001])]
    assert [pollutants for pollutants, _, _ in told(*changes)] == [("NOx",), ("SOx",), ("CO",)]
    assert statements_of([*changes, ("", "Gas", [2000])]) == [
        Statement(pollutants=("NOx", "SOx", "CO"), sources=(), years=(2000, 2001, 2002, 2003), is_exact=False)
    ]
