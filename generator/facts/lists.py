"""How long a list may be before a count, or a span of years, says it better."""

from collections.abc import Sequence
from enum import StrEnum


class Room(StrEnum):
    """Where a list stands."""

    PARAGRAPH = "paragraph"
    TABLE_CELL = "table cell"
    SUMMARY = "summary"
    BRACKETS = "brackets"


_MOST_ITEMS = {Room.PARAGRAPH: 12, Room.TABLE_CELL: 6, Room.SUMMARY: 5, Room.BRACKETS: 10}
_MOST_LISTED_YEARS = 4


def fits(count: int, room: Room) -> bool:
    return count <= _MOST_ITEMS[room]


class YearSpread(StrEnum):
    """How some years lie among all that could be meant."""

    ALL = "all"
    # Every one from the first to the last, where the data itself skips years.
    ALL_REPORTED = "all reported"
    SCATTERED = "scattered"
    # Few, or in one run.
    LISTED = "listed"


def spread_of(years: Sequence[int], among: Sequence[int]) -> YearSpread:
    is_a_run = len(years) > years[-1] - years[0]
    fills_its_span = list(years) == [year for year in among if years[0] <= year <= years[-1]]
    if len(years) > 2 and is_a_run and list(years) == list(among):
        return YearSpread.ALL
    if is_a_run or len(years) <= _MOST_LISTED_YEARS:
        return YearSpread.LISTED
    if fills_its_span:
        return YearSpread.ALL_REPORTED
    return YearSpread.SCATTERED
