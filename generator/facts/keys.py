"""Key category flags, and the use of notation keys, for one category."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from generator.calc.edition import Edition
from generator.calc.watching.stand_ins import summary
from generator.model.categories import Role
from generator.model.keys import Key
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import Series, sum_id

_COLLAPSIBLE_GROUPS = ("metals", "pops")
_NOT_ANALYSED = "*"
_FLAG_CODES = {(True, True): "L/T", (True, False): "L/-", (False, True): "-/T", (False, False): "-/-"}


@dataclass(frozen=True)
class KeyCell:
    pollutants: tuple[str, ...]
    code: str
    # Set if the cell stands for all pollutants of a group.
    group: str = ""

    @property
    def is_key(self) -> bool:
        return is_key_code(self.code)


def is_key_code(code: str) -> bool:
    return code in ("L/T", "L/-", "-/T")


def key_code(edition: Edition, category: str, pollutant: str) -> str:
    """L/T and its like, * where no analysis was made, the notation key where there is no number, or nothing."""
    series = edition.results.timeline(sum_id(category, pollutant))
    if not series.has_numbers and series.id not in edition.results.hidden:
        return series.latest.key
    flags = edition.key_categories.flags(category, pollutant)
    if flags is None:
        return _NOT_ANALYSED
    return _FLAG_CODES[flags]


@summary
def key_row(edition: Edition, category: str) -> list[KeyCell]:
    """A cell for each pollutant, or one for a whole group whose pollutants all read the same."""
    if edition.nomenclature[category].role != Role.ROW:
        return []
    cells = {}
    for pollutant in edition.results.pollutants:
        code = key_code(edition, category, pollutant)
        if code:
            cells[pollutant] = KeyCell((pollutant,), code)
    row = [cell for pollutant, cell in cells.items() if POLLUTANTS[pollutant].group not in _COLLAPSIBLE_GROUPS]
    for group in _COLLAPSIBLE_GROUPS:
        members = tuple(pollutant for pollutant in POLLUTANTS if POLLUTANTS[pollutant].group == group)
        present = [cells[pollutant] for pollutant in members if pollutant in cells]
        if len(present) == len(members) and len({cell.code for cell in present}) == 1:
            row.append(KeyCell(members, present[0].code, group))
        else:
            row += present
    return row


@dataclass(frozen=True, kw_only=True)
class KeyUse:
    """`sources` is empty for the category as a whole, and `years` if the key stands in all years."""

    sources: tuple[str, ...]
    pollutants: tuple[str, ...]
    years: tuple[int, ...]
    explanation: str

    @property
    def is_for_all_pollutants(self) -> bool:
        return len(self.pollutants) == len(POLLUTANTS)


def key_uses(edition: Edition, sources: Sequence[Series], key: Key) -> list[KeyUse]:
    """Sources and pollutants that have the key in the same years, for the same reason, are told together."""
    results = edition.results
    cells = results.cells_of(sources)
    used = cells.key == key
    pollutants_of: dict[tuple[str, tuple[int, ...], str], list[str]] = {}
    for row in np.flatnonzero(np.any(used, axis=1)).tolist():
        series = sources[row]
        years: tuple[int, ...] = ()
        if (used[row] != cells[row].is_given).any():
            years = results.years_where(used[row])
        part = results.part_of.get(series.id.source_key, "")
        explanation = edition.notes.explanation(key.name, series.id.category, part, series.id.pollutant)
        pollutants_of.setdefault((series.label, years, explanation), []).append(series.id.pollutant)
    names_of: dict[tuple[tuple[str, ...], tuple[int, ...], str], list[str]] = {}
    for (name, years, explanation), pollutants in pollutants_of.items():
        names_of.setdefault((in_order(pollutants), years, explanation), []).append(name)
    return [
        KeyUse(sources=tuple(filter(None, names)), pollutants=codes, years=years, explanation=explanation)
        for (codes, years, explanation), names in names_of.items()
    ]
