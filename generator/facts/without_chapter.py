"""What chapter 8 tells of the categories, and the sums of categories, that have no chapter to tell it in."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.edition import Edition
from generator.calc.input_changes import Event
from generator.facts.recalculation import recalculation_of
from generator.facts.subject import Subject
from generator.model.categories import TOTAL
from generator.model.keys import KEY_NAMES
from generator.model.pollutants import in_order


@dataclass(frozen=True, kw_only=True)
class KeyChange:
    # Empty for a number.
    before: str
    now: str
    pollutants: tuple[str, ...]
    years: tuple[int, ...]


def without_chapter(edition: Edition, chapters: Collection[str]) -> list[str]:
    """Those with data or notes. The total's notes have their own place."""
    known = {*edition.results.categories, *edition.notes.categories} - {TOTAL, *chapters}
    return [category.code for category in edition.nomenclature if category.code in known]


def key_changes_of(subject: Subject) -> list[KeyChange]:
    comparison = subject.edition.comparison
    if comparison is None:
        return []
    events = [event for event in recalculation_of(subject).changes.events if event.series.pollutant]
    return key_changes(comparison, events)


def key_changes(comparison: Comparison, events: Iterable[Event]) -> list[KeyChange]:
    """Pollutants with the same change in the same years are told together."""
    years_of: dict[tuple[str, str, str], set[int]] = {}
    for event in events:
        delta = comparison.delta(event.series)
        differs = (delta.previous.key != delta.current.key) & delta.previous.is_given & delta.current.is_given
        for column in np.flatnonzero(event.years & differs).tolist():
            before, now = KEY_NAMES[delta.previous.key.item(column)], KEY_NAMES[delta.current.key.item(column)]
            years_of.setdefault((before, now, event.series.pollutant), set()).add(comparison.years[column])
    pollutants_of: dict[tuple[str, str, tuple[int, ...]], list[str]] = {}
    for (before, now, pollutant), years in years_of.items():
        pollutants_of.setdefault((before, now, tuple(sorted(years))), []).append(pollutant)
    return [
        KeyChange(before=before, now=now, pollutants=in_order(filter(None, codes)), years=span)
        for (before, now, span), codes in pollutants_of.items()
    ]
