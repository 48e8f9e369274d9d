"""Whether the tables of a finished page bear out the figures of a sentence. Otherwise someone may have typed them."""

from collections.abc import Iterable, Iterator, Sequence

from generator.review.diff.document import Table
from generator.review.diff.readings import Printed, bare_year, numbers_meant, read

# The cells of a row, by year.
_Course = dict[int, str]


def tables_support(old_tables: Sequence[Table], new_tables: Sequence[Table], old: str, new: str) -> bool:
    """Each changed figure must follow from one row on both sides: as its last cell, or a change up to that."""
    old_rows, new_rows = _courses(old_tables), _courses(new_tables)
    rows = [(old_rows[name], course) for name, course in new_rows.items() if name in old_rows]
    before, after = read(old), read(new)
    for was, now in zip(before.figures, after.figures, strict=True):
        if was == now:
            continue
        if not any(_gives(earlier, before.years, was) and _gives(later, after.years, now) for earlier, later in rows):
            return False
    return True


def _courses(tables: Iterable[Table]) -> dict[tuple[str, ...], _Course]:
    courses = {}
    for table in tables:
        years = [bare_year(heading) for heading in table.head]
        for row in table.rows:
            cells = list(zip(years, row.cells, strict=False))
            name = (table.name, row.group, *(cell for year, cell in cells if not year))
            courses[name] = {year: cell for year, cell in cells if year}
    return courses


def _gives(course: _Course, years: Sequence[int], figure: str) -> bool:
    for derived in _derived(course, years):
        for number in numbers_meant(figure):
            if abs(derived.value - number.value) <= derived.rounding + number.rounding:
                return True
    return False


def _derived(course: _Course, years: Sequence[int]) -> Iterator[Printed]:
    """The last cell, and its change since each of the years, as an amount and in percent."""
    last_year = max(course, default=0)
    for last in _numbers_of(course.get(last_year, "")):
        yield last
        for year in set(years) - {last_year}:
            for first in _numbers_of(course.get(year, "")):
                change, rounding = abs(last.value - first.value), last.rounding + first.rounding
                yield Printed(change, rounding)
                if first.value:
                    yield Printed(change / first.value * 100, rounding / first.value * 100)


def _numbers_of(cell: str) -> list[Printed]:
    figures = read(cell).figures
    return numbers_meant(figures[0]) if len(figures) == 1 else []
