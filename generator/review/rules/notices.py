"""What the calculation could not use or could not complete. Every command that gives figures reports these."""

from collections.abc import Iterator

import numpy as np

from generator.calc.results import Results
from generator.calc.usage import Usage
from generator.model.categories import TOTAL
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.keys import Mark
from generator.model.series import Kind, Series
from generator.model.years import describe_years
from generator.review.rules import (
    forgotten,
    formulas,
    held,
    masses,
    nouns,
    pah,
    uncertainties,
    unused_parameters,
    unused_rows,
)
from generator.review.rules.abatement import added_stages
from generator.review.rules.alternatives import added_alternatives
from generator.review.rules.formula_results import fractions_as_percent, negative_results
from generator.review.rules.later_years import later_years
from generator.review.rules.mass_guesses import guessed_masses
from generator.review.rules.naming import label
from generator.review.rules.overlaps import overlaps
from generator.review.rules.said import around, typed_tables
from generator.review.rules.said_bases import conflicting_bases
from generator.review.rules.said_confidential import unmarked_in_spite_of_words
from generator.review.rules.said_masses import masses_in_words
from generator.review.rules.said_units import units_in_rows
from generator.review.rules.selection import estimated_categories, pollutants_of, rows_with_any
from generator.review.rules.workbook_results import differing_results

_MOST_OPEN_CATEGORIES = 10


def notices(results: Results) -> list[Finding]:
    usage = Usage(results)
    return [
        *results.submission.findings,
        *differing_results(results),
        *_words_passed_over(results),
        *formulas.doubtful_formulas(results, usage),
        *nouns.factors_of_other_things(results),
        *nouns.formulas_of_other_things(results),
        *masses.doubtful_masses(results),
        *guessed_masses(results, usage),
        *fractions_as_percent(results, usage),
        *negative_results(results, usage),
        *formulas.keys_in_sums(results, usage),
        *unused_rows.factors_without_activity(results, usage),
        *unused_rows.activity_without_factors(results),
        *unused_parameters.passed_over(results, usage),
        *uncertainties.unused_uncertainties(results, usage),
        *uncertainties.shares_or_multipliers(results, usage),
        *forgotten.forgotten_factors(results, usage),
        *pah.pah_sums(results),
        *_factor_gaps(results),
        *_open_years(results),
        *held.held_years(results, usage),
        *later_years(results),
        *_incomplete_totals(results),
        *_short_base_years(results),
        *overlaps(results),
    ]


def _words_passed_over(results: Results) -> Iterator[Finding]:
    """Names, comments and titles that a person would obey, and the calculation does not."""
    tables = typed_tables(results)
    for table, rows in tables.items():
        yield from units_in_rows(results, rows)
        yield from masses_in_words(results, rows, around(table))
        yield from unmarked_in_spite_of_words(results, rows, around(table))
    yield from conflicting_bases(results, tables)
    yield from added_alternatives(results, tables)
    yield from added_stages(results, tables)


def _factor_gaps(results: Results) -> Iterator[Finding]:
    factors = [factor for factor in results.of_kind(Kind.FACTOR) if factor.id.activity in results.panel]
    activity = results.panel.rows([factor.id.activity for factor in factors])
    gaps = ~np.isnan(activity.value) & ~results.cells_of(factors).is_given
    found: dict[tuple[str, tuple[int, ...]], list[Series]] = {}
    for row in rows_with_any(gaps):
        factor = factors[row]
        from_base_year = np.array(results.years) >= results.base_year(factor.id.pollutant)
        if years := results.years_where(gaps[row] & from_base_year):
            found.setdefault((factor.id.category, years), []).append(factor)
    for (category, years), group in found.items():
        pollutants = pollutants_of(group)
        sources = ", ".join(dict.fromkeys(factor.label for factor in group))
        yield Finding(
            rule="missing-factor",
            severity="note",
            message=f"{label(results, category)} ({sources}) has activity "
            f"but no factor for {', '.join(pollutants)} in {describe_years(years)}; these emissions are left empty",
            remedy="Enter the factors or a notation key, or declare a rule in the column 'fill'.",
            place=group[0].place,
            category=category,
            pollutants=pollutants,
            years=years,
        )


def _open_years(results: Results) -> Iterator[Finding]:
    year = results.submission.notes.last_year
    if year is None or year == results.years[0]:
        return
    waiting = _categories_waiting_for(results, year)
    labels = [label(results, code) for code in estimated_categories(results) if code in waiting]
    if not labels:
        return
    named = ", ".join(labels[:_MOST_OPEN_CATEGORIES])
    if len(labels) > _MOST_OPEN_CATEGORIES:
        named += f" and {len(labels) - _MOST_OPEN_CATEGORIES} more categories"
    yield Finding(
        rule="open-year",
        severity="warning",
        message=f"the data for {year} is missing in {named}",
        remedy=f"Fill the column {year} in the tables of this submission.",
        place=Place(f"data/{results.submission.year}"),
        years=(year,),
        effect=_share_waiting_for(results, year),
    )


def _share_waiting_for(results: Results, year: int) -> float | None:
    """The largest part of a total of the year before that the open year still lacks."""
    column = results.years.index(year)
    sources = [one for one in results.of_kind(Kind.SOURCE) if results.nomenclature[one.id.category].in_total]
    cells = results.cells_of(sources)
    amounts: dict[str, float] = {}
    for row in np.flatnonzero(cells.is_number[:, column - 1] & ~cells.is_given[:, column]).tolist():
        pollutant = sources[row].id.pollutant
        amounts[pollutant] = amounts.get(pollutant, 0.0) + float(cells.value[row, column - 1])
    shares = []
    for pollutant, amount in amounts.items():
        total = float(results.sum(TOTAL, pollutant).value[column - 1])
        if total > 0:
            shares.append(abs(amount) / total)
    return max(shares, default=None)


def _categories_waiting_for(results: Results, year: int) -> set[str]:
    """Those with a series that has the year before, but not this one."""
    own_activity = [series for series in results.of_kind(Kind.ACTIVITY) if not series.imported]
    series = [*results.of_kind(Kind.SOURCE), *own_activity]
    column = results.years.index(year)
    given = results.cells_of(series).is_given
    waiting = given[:, column - 1] & ~given[:, column]
    return {series[row].id.category for row in np.flatnonzero(waiting).tolist()}


def _incomplete_totals(results: Results) -> Iterator[Finding]:
    found: dict[tuple[int, ...], list[str]] = {}
    for pollutant in results.pollutants:
        incomplete = (results.sum(TOTAL, pollutant).marks & Mark.INCOMPLETE) != 0
        if years := results.years_where(incomplete):
            found.setdefault(years, []).append(pollutant)
    for years, pollutants in found.items():
        yield Finding(
            rule="incomplete-sum",
            severity="note",
            message=f"the total of {', '.join(pollutants)} is incomplete in {describe_years(years)}: "
            "some of its sources are missing in these years",
            remedy="'iir check' lists the empty cells. Enter numbers or keys, or declare a rule in the column 'fill'.",
            pollutants=tuple(pollutants),
            years=years,
        )


def _short_base_years(results: Results) -> Iterator[Finding]:
    """A base year that is set for a pollutant stays, so the team must learn what that does to its trend."""
    for pollutant, year in results.submission.settings.years.base_by_pollutant.items():
        total = results.total(pollutant)
        if total.span is None or not total[year].is_set_aside:
            continue
        fault = f"does not cover the same sources as that of {total.span[1]}, so its trend misleads"
        if total[year].is_unreported:
            fault = f"is zero in every category, so its trend starts in {total.span[0]} instead"
        yield Finding(
            rule="short-base-year",
            severity="warning",
            message=f"{year} is set as the base year of {pollutant}, but the total of that year {fault}",
            remedy=f"Complete {year}, or remove {pollutant} from base_by_pollutant to start in the first full year.",
            place=Place("data/report.toml"),
            category=TOTAL,
            pollutants=(pollutant,),
            years=(year,),
        )
