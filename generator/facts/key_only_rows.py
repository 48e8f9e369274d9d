"""Rows of nothing but notation keys, which a line under the table can stand for."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from generator.calc.timeline import Timeline
from generator.model.keys import KEY_NAMES
from generator.model.pollutants import POLLUTANTS

# An unknown comes first.
_ORDER = ("NE", "IE", "NR", "NO", "NA")
_NAMED_GROUPS = ("particles", "metals", "pops")


@dataclass(frozen=True)
class OnlyKeys:
    # Each key with its years, which are left out if it stands in all years of the table.
    spells: tuple[tuple[str, tuple[int, ...]], ...]

    @property
    def order(self) -> tuple[int, int]:
        return min(_ORDER.index(key) for key, _ in self.spells), len(self.spells)


def only_keys(rows: Sequence[Timeline]) -> list[OnlyKeys | None]:
    """None for a row that must be printed. If that leaves no row, all are printed."""
    all_years: set[int] = set()
    for row in rows:
        all_years.update(row.years)
    found = [_keys_of(row, len(all_years)) for row in rows]
    if all(found):
        return [None] * len(rows)
    return found


def _keys_of(row: Timeline, year_count: int) -> OnlyKeys | None:
    if row.has_numbers or row.is_confidential or not row.years:
        return None
    years_of: dict[str, list[int]] = {}
    for year, key in zip(row.axis, row.cells.key.tolist(), strict=True):
        if key:
            years_of.setdefault(KEY_NAMES[key], []).append(year)
    return OnlyKeys(tuple((key, () if len(years) == year_count else tuple(years)) for key, years in years_of.items()))


def only_key(series: Timeline) -> str:
    """Empty if it has a number, a C or several keys."""
    if series.has_numbers:
        return ""
    keys = series.keys
    if len(keys) == 1 and keys[0] in _ORDER:
        return keys[0]
    return ""


def with_whole_groups(codes: Collection[str]) -> tuple[list[str], list[str]]:
    """The pollutants that must be named singly, and the groups that have all their members among the codes."""
    groups = []
    for group in _NAMED_GROUPS:
        if all(code in codes for code, pollutant in POLLUTANTS.items() if pollutant.group == group):
            groups.append(group)
    return [code for code in codes if POLLUTANTS[code].group not in groups], groups
