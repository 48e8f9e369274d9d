"""A chapter's recalculation: what was revised, where it shows most, and the tables that prove it."""

from dataclasses import dataclass
from functools import cached_property
from math import isclose
from typing import TYPE_CHECKING

import numpy as np
from markupsafe import Markup

from generator.calc.comparison import Comparison
from generator.calc.input_changes import InputChanges
from generator.model.cells import Mask
from generator.model.errors import refusal
from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.series import Kind
from generator.render.text import Text, escape, paragraphs, symbol
from generator.render.views.context import Context
from generator.render.views.links import link_to, url_of
from generator.render.views.revised import Revised, relative_sizes
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

if TYPE_CHECKING:
    from generator.render.views.chapter import Chapter

# With more sources than this, tables show only those that changed most.
_MOST_BLOCKS = 6


@dataclass(frozen=True)
class Move:
    """Parts that moved whole are named by their title, other sources by their name."""

    names: list[Text]
    category: Markup


class Recalculation:
    """`status` is first, other-detail, no-years, new, not-held or compared."""

    def __init__(self, context: Context, chapter: "Chapter") -> None:
        self._context, self._chapter = context, chapter
        comparison, change_finder = context.edition.comparison, context.edition.change_finder
        revision = change_finder.changes(chapter.id, chapter._part) if change_finder else InputChanges(has_past=False)
        if comparison is None:
            self.status = "first"
        elif comparison.current.by_sector != comparison.previous.by_sector and not revision.has_past:
            self.status = "other-detail"
        elif not comparison.years:
            self.status = "no-years"
        elif not revision.has_past:
            is_new = comparison.previous.national or (chapter.is_part and chapter.id in comparison.previous.categories)
            self.status = "new" if is_new else "not-held"
        elif not revision.is_comparable:
            self.status = "no-years"
        else:
            self.status = "compared"
        self._revision = revision = revision if self.status == "compared" else InputChanges(has_past=False)
        self.reason = paragraphs(chapter._facts.recalculation)
        self.activity_years = self._years_of(list(revision.activity.values()))
        self.factor_years = self._years_of(list(revision.factors.values()))
        self.factor_pollutants = list(in_order(series_id.pollutant for series_id in revision.factors))
        self.reported_years = self._years_of(list(revision.reported.values()))
        self.reported_pollutants = list(in_order(series_id.pollutant for series_id in revision.reported))
        self.replaces_whole = revision.replaces_whole
        self.new_pollutants = list(in_order(revision.new_pollutants))
        self.dropped_pollutants = list(in_order(revision.dropped_pollutants))
        self.years = self._years_of(revision.compared)
        self.rekeyed_pollutants = [code for code, delta in revision.emissions.items() if delta.rekeyed.any()]
        inputs = (s.id for kind in (Kind.ACTIVITY, Kind.FACTOR, Kind.SOURCE) for s in chapter._series(kind))
        # Then "unchanged" cannot be said of the inputs.
        self.has_confidential = any(series_id in context.edition.results.hidden for series_id in inputs)
        self.is_calculated = any(s.id.pollutant in chapter.pollutants for s in chapter._series(Kind.FACTOR))

    @property
    def _comparison(self) -> Comparison:
        assert self._context.edition.comparison
        return self._context.edition.comparison

    def _years_of(self, masks: list[Mask]) -> list[int]:
        return [self._comparison.years[at] for at in np.flatnonzero(np.any(masks, axis=0)).tolist()] if masks else []

    def _names(self, sources: list[str], category: str, *, previous: bool = False) -> list[Text]:
        results = self._comparison.previous if previous else self._comparison.current
        labels = {
            s.id.source: s.label for kind in (Kind.SOURCE, Kind.ACTIVITY) for s in results.of_kind(kind, category)
        }
        names = []
        for source in sources:
            part = results.part_of.get((category, source), "")
            whole = part and all(s.id.source in sources for s in results.of_kind(Kind.ACTIVITY, category, part))
            title = results.submission.notes.about(category, part).title if whole else ""
            names.append(Text(title or labels.get(source, source)))
        return list(dict.fromkeys(names))

    def _moves(self, moves: dict[str, list[str]], *, previous: bool) -> list[Move]:
        nomenclature, outline = self._context.edition.nomenclature, self._context.outline
        return [
            Move(
                self._names(sources, self._chapter.id, previous=previous),
                link_to(escape(nomenclature[other].label), url_of(outline.path("chapter", other))),
            )
            for other, sources in moves.items()
        ]

    @property
    def moved_in(self) -> list[Move]:
        return self._moves(self._revision.moved_in, previous=False)

    @property
    def moved_out(self) -> list[Move]:
        return self._moves(self._revision.moved_out, previous=True)

    @property
    def moves_keep_total(self) -> bool:
        """False if a source moved between the national total and a memo item."""
        codes = (self._chapter.id, *self._revision.moved_in, *self._revision.moved_out)
        return len({self._context.edition.nomenclature[code].in_total for code in codes}) == 1

    @property
    def new_sources(self) -> list[Text]:
        return self._names(self._revision.new_sources, self._chapter.id) if self._revision.new_sources else []

    @property
    def dropped_sources(self) -> list[Text]:
        dropped = self._revision.dropped_sources
        return self._names(dropped, self._chapter.id, previous=True) if dropped else []

    def of(self, series: TimeSeries) -> Revised | None:
        """Any series of the data against its own past; None if it has none."""
        if series._id is None:
            raise refusal("only a series of the data has a past", "Use an activity, factor, parameter or emission.")
        if self._context.edition.comparison is None:
            return None
        unit = self._context.series(series._id).unit
        revised = Revised(self._context, self._comparison.delta(series._id), unit, series.name, series._decimals)
        return revised if revised.years and revised.previous.years else None

    @cached_property
    def activity(self) -> list[tuple[list[Revised], Revised | None]]:
        """For each group of activity with a revision: its sources, and their sum if there are several."""
        groups = []
        for rows, total in self._chapter.activity_groups:
            if any(row._id in self._revision.activity for row in rows):
                blocks = [block for row in rows if (block := self.of(row))]
                groups.append((_most_changed(blocks), self.of(total) if len(rows) > 1 else None))
        return groups

    @property
    def factors(self) -> list[tuple[str, Revised]]:
        ids = list(self._revision.factors)
        sizes = relative_sizes(self._comparison.deltas(ids)).tolist() if ids else []
        shown = sorted(sorted(range(len(ids)), key=lambda row: -sizes[row])[:_MOST_BLOCKS])
        return [(ids[row].pollutant, block) for row in shown if (block := self.of(self._context.series(ids[row])))]

    @property
    def shows_all_factors(self) -> bool:
        return len(self._revision.factors) <= _MOST_BLOCKS

    @cached_property
    def emissions(self) -> list[Revised]:
        """The pollutants whose emissions changed."""
        changed = {code: delta for code, delta in self._revision.emissions.items() if delta.changed.any()}
        return [Revised(self._context, delta, POLLUTANTS[code].unit, code) for code, delta in changed.items()]

    @cached_property
    def lead(self) -> Revised | None:
        """The pollutant that changed most; a key category's first."""
        key = self._chapter.key_pollutants
        topics = [topic.pollutant for group in self._chapter.discussion.groups for topic in group.in_full]
        return max(self.emissions, key=lambda r: (r.name in key, r._relative_size, r.name in topics), default=None)

    @cached_property
    def split(self) -> dict[str, Value]:
        """The lead pollutant's largest change by cause: activity, factors, reported, sources and moved."""
        if self.lead is None or self.has_confidential:
            return {}
        figure = self.lead.largest[0]
        column = self._comparison.years.index(figure.year)
        effects = {cause: float(e[column]) for cause, e in self._revision.effects.get(str(self.lead.name), {}).items()}
        # A source with a gap in this year leaves a change that no cause explains.
        if not isclose(sum(effects.values()), figure.absolute.number or 0.0, rel_tol=1e-6):
            return {}
        return {cause: figure.absolute._but(number=size, _decimals=None) for cause, size in effects.items() if size}

    @property
    def year(self) -> int | None:
        """For the table by pollutant: the last shared year, or that of the largest change if nothing changed in it."""
        if self.lead is None:
            return None
        last = self.lead.years[-1]
        return last if last in self.lead.changed_years else self.lead.largest[0].year

    def table_years(self, *blocks: Revised) -> list[int]:
        """The usual ones, and those that the text names."""
        years = sorted({year for block in blocks for year in block.years})
        return self._context.edition.table_years(years, [figure.year for block in blocks for figure in block.largest])

    @property
    def links(self) -> list[Markup]:
        """To the pages of chapter 8.1 on the pollutants that changed."""
        pages = ((str(r.name), self._context.outline.path("recalculation", str(r.name))) for r in self.emissions)
        return [link_to(symbol(code), url_of(path)) for code, path in pages if path]


def _most_changed(blocks: list[Revised]) -> list[Revised]:
    if len(blocks) <= _MOST_BLOCKS:
        return blocks
    kept = sorted((block for block in blocks if block.changed_years), key=lambda b: -b._relative_size)[:_MOST_BLOCKS]
    return [block for block in blocks if block in kept]
