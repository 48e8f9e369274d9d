"""Figures that contradict each other, and methods that do not suit a category's weight."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from generator.calc.key_categories import KeyCategories
from generator.calc.results import Results
from generator.model.categories import Role
from generator.model.cells import Cells, Mask, zero_for_nan
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.keys import Key
from generator.model.pollutants import PAH_PARTS, PAH_SUM, PARTICLE_SIZES, in_order
from generator.model.series import Kind, emission_id
from generator.model.years import describe_years
from generator.review.rules.naming import label, some


def _own(results: Results, category: str, pollutant: str) -> Cells:
    return results.panel.row(emission_id(category, pollutant))


def _place(results: Results, category: str, pollutant: str) -> Place | None:
    members = results.members.get(emission_id(category, pollutant))
    return results.panel[members[0]].place if members else None


def _categories(results: Results) -> list[str]:
    return [code for code in results.categories if results.nomenclature[code].role != Role.STATEMENT]


def particle_order(results: Results) -> Iterator[Finding]:
    checks = results.submission.settings.checks
    for category in _categories(results) if checks.particle_order else ():
        values = {code: _own(results, category, code).value for code in PARTICLE_SIZES}
        reported: Mask = np.zeros(len(results.years), np.bool_)
        # Neighbours first; a wider pair counts only where the size between them has no number.
        for small, large in sorted(
            combinations(PARTICLE_SIZES, 2),
            key=lambda pair: PARTICLE_SIZES.index(pair[1]) - PARTICLE_SIZES.index(pair[0]),
        ):
            excess = values[small] - values[large]
            wrong = (excess > checks.tolerance * np.abs(values[small])) & ~reported
            if wrong.any():
                reported |= wrong
                worst = int(np.argmax(np.where(wrong, excess, 0)))
                yield Finding(
                    rule="particle-order",
                    severity="error",
                    message=f"{label(results, category)}: {small} exceeds {large} in "
                    f"{describe_years(results.years_where(wrong))} "
                    f"({results.years[worst]}: {_apart(values[small][worst], values[large][worst])} kt)",
                    remedy="Each of BC, PM2.5, PM10 and TSP is part of the next. Correct the factors or the figures.",
                    place=_place(results, category, small),
                    category=category,
                    pollutants=(small, large),
                    years=results.years_where(wrong),
                )


def _apart(first: float, second: float) -> str:
    """Both figures, with enough digits to differ."""
    digits = next((count for count in range(3, 17) if f"{first:.{count}g}" != f"{second:.{count}g}"), 17)
    return f"{first:.{digits}g} against {second:.{digits}g}"


def pah_sum(results: Results) -> Iterator[Finding]:
    checks = results.submission.settings.checks
    for category in _categories(results) if checks.pah_sum else ():
        total, parts = _own(results, category, PAH_SUM), Cells.stack([_own(results, category, p) for p in PAH_PARTS])
        added, stated = zero_for_nan(parts.value).sum(axis=0), zero_for_nan(total.value)
        slack = checks.tolerance * np.maximum(np.abs(added), np.abs(stated))
        # Where a part is unknown, the sum may be larger than the known parts.
        all_known = np.all(parts.is_number | np.isin(parts.key, (Key.NA, Key.NO)), axis=0)
        wrong = total.is_given & (total.key != Key.C) & np.any(parts.is_number, axis=0)
        wrong &= (added - stated > slack) | (all_known & (stated - added > slack))
        if wrong.any():
            worst = int(np.argmax(np.where(wrong, np.abs(added - stated), 0)))
            yield Finding(
                rule="pah-sum",
                severity="error",
                message=f"{label(results, category)}: {PAH_SUM} is not the sum of its four parts in "
                f"{describe_years(results.years_where(wrong))} ({results.years[worst]}: "
                f"{_apart(stated[worst], added[worst])} t)",
                remedy="Correct the figures, or derive the sum with a formula.",
                place=_place(results, category, PAH_SUM),
                category=category,
                pollutants=(PAH_SUM,),
                years=results.years_where(wrong),
            )


def negative_values(results: Results) -> Iterator[Finding]:
    for category in _categories(results):
        series = [*results.of_kind(Kind.ACTIVITY, category), *results.of_kind(Kind.SOURCE, category)]
        negative = results.cells_of(series).value < 0
        if negative.any():
            first = series[int(np.argmax(np.any(negative, axis=1)))]
            years = results.years_where(np.any(negative, axis=0))
            yield Finding(
                rule="negative-value",
                severity="warning",
                message=f"{label(results, category)} has negative activity or emissions in {describe_years(years)}",
                remedy="Check the signs, and what a formula subtracts.",
                place=first.place,
                category=category,
                years=years,
            )


def tier_of_key_categories(results: Results) -> Iterator[Finding]:
    notes, key_categories = results.submission.notes, KeyCategories(results)
    subjects = [(code, "") for code in results.categories] + list(
        dict.fromkeys((c, p) for (c, _), p in results.part_of.items())
    )
    for category, part in subjects if results.submission.settings.checks.tier_of_key_categories else ():
        method = notes.about(category, part).method
        emitted = (
            s.id.pollutant
            for s in results.of_kind(Kind.SOURCE, category, part)
            if results.panel.row(s.id).is_number.any()
        )
        if {"T1", "D"} & set(method) and (
            key := [p for p in in_order(emitted) if any(key_categories.flags(category, p) or ())]
        ):
            yield Finding(
                rule="tier-1-key-category",
                severity="warning",
                message=f"{label(results, category)}{f' ({part})' if part else ''} is a key category for {some(key)}, "
                f"but its method is {', '.join(method)}",
                remedy="Use tier 2 or higher, or accept this finding with the reason why that is not possible.",
                place=notes.places.get((part or category, "method")),
                category=category,
                pollutants=tuple(key),
            )
