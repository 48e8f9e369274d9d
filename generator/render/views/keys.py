"""Key category flags, and the use of notation keys, for one category."""

from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from generator.model.categories import Role
from generator.model.keys import Key
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import Series, sum_id
from generator.render.text import Text, escape
from generator.render.views.context import Context
from generator.render.views.links import link_to, url_of

_COLLAPSIBLE = ("metals", "pops")


@dataclass(frozen=True)
class KeyCell:
    pollutants: list[str]
    # Set if the cell stands for all pollutants of a group.
    group: str
    text: str

    @property
    def is_key(self) -> bool:
        return "/" in self.text and self.text != "-/-"


def key_text(context: Context, code: str, pollutant: str) -> str:
    """L/T and its like, * where no analysis was made, the notation key where there is no number, or nothing."""
    series_id = sum_id(code, pollutant)
    series = context.series(series_id)
    if not series.has_numbers and series_id not in context.edition.results.hidden:
        return series.latest.key
    flags = context.edition.key_categories.flags(code, pollutant)
    return f"{'L' if flags[0] else '-'}/{'T' if flags[1] else '-'}" if flags else "*"


def key_row(context: Context, code: str) -> list[KeyCell]:
    if context.edition.nomenclature[code].role != Role.ROW:
        return []
    texts = {p: text for p in context.edition.results.pollutants if (text := key_text(context, code, p))}
    cells = [KeyCell([p], "", text) for p, text in texts.items() if POLLUTANTS[p].group not in _COLLAPSIBLE]
    for group in _COLLAPSIBLE:
        members = [pollutant for pollutant in POLLUTANTS if POLLUTANTS[pollutant].group == group]
        if len({texts.get(pollutant) for pollutant in members}) == 1 and members[0] in texts:
            cells.append(KeyCell(members, group, texts[members[0]]))
        else:
            cells += [KeyCell([pollutant], "", texts[pollutant]) for pollutant in members if pollutant in texts]
    return cells


@dataclass(frozen=True)
class KeyUse:
    """`sources` is empty for the category as a whole, and `years` if the key stands in all years."""

    sources: list[Text]
    pollutants: list[str]
    years: list[int]
    explanation: Markup


def key_uses(context: Context, sources: list[Series], key: str) -> list[KeyUse]:
    results, notes = context.edition.results, context.edition.notes
    by_source: dict[tuple[str, tuple[int, ...], str], list[str]] = {}
    for series, is_used in zip(
        sources, np.any(results.cells_of(sources).key == Key[key], axis=1).tolist(), strict=True
    ):
        if is_used:
            cells = results.panel.row(series.id)
            used = cells.key == Key[key]
            years = () if (used == cells.is_given).all() else results.years_where(used)
            explanation = notes.explanation(
                key, series.id.category, results.part_of.get(series.id.source_key, ""), series.id.pollutant
            )
            by_source.setdefault((series.label, years, explanation), []).append(series.id.pollutant)
    uses: dict[tuple[tuple[str, ...], tuple[int, ...], str], list[Text]] = {}
    for (source, years, explanation), pollutants in by_source.items():
        uses.setdefault((in_order(pollutants), years, explanation), []).extend([Text(source)] if source else [])
    return [
        KeyUse(sources, list(pollutants), list(years), _linked(context, explanation))
        for (pollutants, years, explanation), sources in uses.items()
    ]


def _linked(context: Context, explanation: str) -> Markup:
    category = context.edition.nomenclature.find(explanation) if explanation else None
    if category is None:
        return escape(explanation)
    return link_to(escape(f"{category.label} {category.name}"), url_of(context.outline.path("chapter", category.code)))
