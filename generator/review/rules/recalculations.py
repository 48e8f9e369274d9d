"""Recalculations that are large, unexplained, or explained with last year's words."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.input_changes import ChangeFinder
from generator.facts.stand_ins import stand_ins_of
from generator.model.categories import TOTAL
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.series import fold
from generator.model.years import describe_years
from generator.review.rules.naming import label, total_name
from generator.review.rules.note_lines import heading
from generator.review.rules.recalculation_origins import RecalculationOrigins
from generator.review.rules.selection import estimated_categories, worst_column


def large_recalculations(comparison: Comparison) -> Iterator[Finding]:
    results = comparison.current
    limit = results.submission.settings.checks.recalculation_percent
    for pollutant in comparison.pollutants:
        delta = comparison.total(pollutant)
        if delta is None:
            continue
        size = np.abs(delta.relative)
        # The margin keeps a change of exactly the limit from counting.
        large = size > limit + 1e-9
        if not large.any():
            continue
        years = tuple(compress(comparison.years, large.tolist()))
        worst = worst_column(size, large)
        yield Finding(
            rule="large-recalculation",
            severity="warning",
            message=f"the {total_name(results, pollutant)} of {pollutant} was "
            f"recalculated by more than {limit:g} % in "
            f"{describe_years(years)} ({comparison.years[worst]}: {delta.relative[worst]:+.1f} %)",
            remedy="Reviewers will ask. Explain it under [category.total] in notes.toml, and accept the finding.",
            place=Place(f"data/{results.submission.year}"),
            category=TOTAL,
            pollutants=(pollutant,),
            years=years,
            effect=float(size[worst]) / 100,
        )


def reasons(comparison: Comparison) -> Iterator[Finding]:
    """Each recalculation needs a reason of this year, and each reason a recalculation."""
    checker = _ReasonChecker(comparison)
    for category in (TOTAL, *estimated_categories(comparison.current)):
        yield from checker.findings(category)


class _ReasonChecker:
    """Throughout, the part "" is the category as a whole."""

    def __init__(self, comparison: Comparison) -> None:
        self._results = comparison.current
        self._notes = comparison.current.submission.notes
        self._earlier = comparison.previous.submission
        self._change_finder = ChangeFinder(comparison)
        self._origins = RecalculationOrigins(comparison)
        old_facts = (*self._earlier.notes.categories.values(), *self._earlier.notes.parts.values())
        self._old_reasons = {fold(facts.recalculation) for facts in old_facts}

    def findings(self, category: str) -> Iterator[Finding]:
        parts = self._parts_of(category)
        revised = [part for part in ("", *parts) if self._is_revised(category, part)]
        for part in ("", *parts):
            yield from self._wrong_reason(category, part, is_revised=part in revised)
        if revised and category != TOTAL:
            yield from self._missing_reason(category, revised)

    def _parts_of(self, category: str) -> list[str]:
        parts = [part for (code, _), part in self._results.part_of.items() if code == category]
        return list(dict.fromkeys(parts))

    def _is_revised(self, category: str, part: str) -> bool:
        """The total may always have a reason."""
        return category == TOTAL or self._change_finder.changes(category, part).needs_reason

    def _is_known_to_be_unchanged(self, category: str, part: str) -> bool:
        """A change of notation key needs no reason, but may have one."""
        finder = self._change_finder
        changes = finder.changes(category, part)
        return changes.has_past and not changes.events and not stand_ins_of(finder, category, part)

    def _reason(self, category: str, part: str) -> str:
        return self._notes.about(category, part).recalculation

    def _wrong_reason(self, category: str, part: str, *, is_revised: bool) -> Iterator[Finding]:
        reason = self._reason(category, part)
        if not reason:
            return
        name = label(self._results, category, part)
        place = self._notes.places.get((part or category, "recalculation"))
        if fold(reason) in self._old_reasons:
            yield Finding(
                rule="stale-reason",
                severity="error",
                message=f"the reason for recalculating {name} is word for word one of submission {self._earlier.year}",
                remedy="Say what changed this year.",
                place=place,
                category=category,
            )
        elif not is_revised and self._is_known_to_be_unchanged(category, part):
            yield Finding(
                rule="reason-without-recalculation",
                severity="warning",
                message=f"{name} has a reason for a recalculation, but nothing was recalculated",
                remedy="Remove the reason, or enter the revised data.",
                place=place,
                category=category,
            )

    def _missing_reason(self, category: str, revised: list[str]) -> Iterator[Finding]:
        """A reason for the category will do, and so will one for each part that was revised."""
        if self._reason(category, ""):
            return
        revised_parts = [part for part in revised if part]
        unexplained = [part for part in revised_parts if not self._reason(category, part)]
        if revised_parts and not unexplained:
            return
        name = label(self._results, category)
        table = heading(self._results, category)
        if unexplained:
            table += f" or {' and '.join(f'[part.{part}]' for part in unexplained)}"
        if len(unexplained) == 1:
            name = label(self._results, category, unexplained[0])
        finding = Finding(
            rule="recalculation-without-reason",
            severity="warning",
            message=f"{name} was recalculated since submission {self._earlier.year}, and no reason is given",
            remedy=f'Add recalculation = "..." under {table} in notes.toml.',
            place=self._place_for_reason(category, unexplained),
            category=category,
        )
        yield self._origins.described(finding, self._change_finder.changes(category))

    def _place_for_reason(self, category: str, unexplained: list[str]) -> Place | None:
        """The table of the notes that lacks it, or else the category's first row."""
        table = unexplained[0] if unexplained else category
        if place := self._notes.places.get((table, "")):
            return place
        for series in self._results.panel.of_category(category):
            if series.place:
                return series.place
        return None
