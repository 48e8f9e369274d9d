"""Recalculations that are large, unexplained, or explained with last year's words."""

from collections.abc import Iterator

import numpy as np

from generator.calc.comparison import Comparison
from generator.calc.input_changes import ChangeFinder
from generator.model.categories import TOTAL, Role
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.series import fold
from generator.model.years import describe_years
from generator.review.rules.naming import label, total_name


def large_recalculations(comparison: Comparison) -> Iterator[Finding]:
    results = comparison.current
    limit = results.submission.settings.checks.recalculation_percent
    for pollutant in comparison.pollutants:
        delta = comparison.total(pollutant)
        if delta and (large := np.abs(delta.relative) > limit + 1e-9).any():
            worst = int(np.argmax(np.where(large, np.abs(delta.relative), 0)))
            years = tuple(np.array(comparison.years)[large].tolist())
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
            )


def reasons(comparison: Comparison) -> Iterator[Finding]:
    results, change_finder = comparison.current, ChangeFinder(comparison)
    notes, earlier = results.submission.notes, comparison.previous.submission
    old_reasons = {
        fold(facts.recalculation) for facts in (*earlier.notes.categories.values(), *earlier.notes.parts.values())
    }
    for category in (
        TOTAL,
        *(code for code in results.categories if results.nomenclature[code].role != Role.STATEMENT),
    ):
        parts = list(dict.fromkeys(part for (code, _), part in results.part_of.items() if code == category))
        revised = {
            part: category == TOTAL or change_finder.changes(category, part).needs_reason for part in ("", *parts)
        }
        given = {part: notes.about(category, part).recalculation for part in revised}
        for part, reason in given.items():
            name = f"{label(results, category)}{f' ({part})' if part else ''}"
            place = notes.places.get((part or category, "recalculation"))
            if reason and fold(reason) in old_reasons:
                yield Finding(
                    rule="stale-reason",
                    severity="error",
                    message=f"the reason for recalculating {name} is word for word one of submission {earlier.year}",
                    remedy="Say what changed this year.",
                    place=place,
                    category=category,
                )
            elif reason and not revised[part] and change_finder.changes(category, part).has_past:
                yield Finding(
                    rule="reason-without-recalculation",
                    severity="warning",
                    message=f"{name} has a reason for a recalculation, but nothing was recalculated",
                    remedy="Remove the reason, or enter the revised data.",
                    place=place,
                    category=category,
                )
        unexplained = [part for part in parts if revised[part] and not given[part]]
        explained_by_parts = any(revised[part] for part in parts) and not unexplained
        if category != TOTAL and (revised[""] or unexplained) and not (given[""] or explained_by_parts):
            first = next((series.place for series in results.panel.of_category(category) if series.place), None)
            yield Finding(
                rule="recalculation-without-reason",
                severity="warning",
                message=f"{label(results, category)}{f' ({unexplained[0]})' if len(unexplained) == 1 else ''} was "
                f"recalculated since submission {earlier.year}, and no reason is given",
                remedy='Add recalculation = "..." under [category."CODE"] or [part.NAME] in notes.toml.',
                place=notes.places.get((unexplained[0] if unexplained else category, "")) or first,
                category=category,
            )
