"""The course of a series: its change, records, peaks and steps."""

import re
from itertools import pairwise
from statistics import median

import pandas as pd

from checker.cells import direction_of, is_known, is_same, percent_change
from checker.inventory import fuels
from checker.patterns import clause, match, rule
from checker.printed import (
    DIRECTIONS,
    bracketed,
    check_figure,
    check_percent,
    check_ranking,
    items_of,
    pollutants_of,
    require,
    require_equal,
)

SLACK = 1e-9
COURSE_TOLERANCE = 1e-4
ASIDE = "[, leaving aside steps that are <aside:small> next to the highest figure]."
INCOMPLETE = "[ <incomplete:(incomplete sums)>]"


def subject_of(reading, text):
    """The series that a sentence is about, which the following sentences take up."""
    text = re.sub(r"^(Total|The|Fuel|Activity)\b", lambda found: found[0].lower(), text)
    inventory = reading.inventory
    reading.series = None
    said = clause(
        text,
        "<national:total> <pollutant:pollutant> emissions",
        "<pollutant:pollutant> emissions <partial:of the categories covered>",
        "[the sector's ]<pollutant:pollutant> emissions",
        "activity (<source:text>)",
        "<fuel:fuel> consumption",
        "total activity",
    )
    if said.pollutant:
        reading.pollutant = said.pollutant
        reading.series = reading.emissions(said.pollutant)
        if said.national or said.partial:
            require_equal(bool(said.national), inventory.is_national(said.pollutant), "is a national total")
        return reading.series
    rows = reading.subject.activity
    if said.source:
        rows = [row for row in rows if row.source == said.source]
    elif said.fuel:
        rows = fuels(rows)
    else:
        rows = [row for row in rows if not row.columns.get("fuel_group", "").endswith(("fuels", "biomass"))]
    require(len({row.unit for row in rows}) == 1, "there is no such activity in one unit")
    reading.series = inventory.activity_sum(rows)
    return reading.series


def current_series(reading):
    require(reading.series is not None and reading.series.period, "there is no trend that this could be about")
    return reading.series


def check_period(series, start, end):
    require(is_known(series[start]) and is_known(series[end]), f"{start} or {end} has no figure")
    require(series.can_compare(start, end) or series.fixed_base, f"{start} and {end} cannot be compared")
    require_equal((start, end), (series.start, series.end), "first and last year that can be compared")


def check_direction(word, start, end):
    require_equal(DIRECTIONS[word], direction_of(start, end), "direction")


def check_percent_change(text, start, end, signed=True):
    if text == "from zero":
        require(start == 0, f"the start is {start}")
        return
    require(start, "a change from zero has no percentage")
    change = percent_change(start, end)
    check_percent(text, change if signed else abs(change))


CHANGES = (
    "<subject:text> <verb:rose|fell> by <percent:percent> between <start:year> and <end:year>, "
    f"from <first:amount> to <last:amount>{INCOMPLETE}.",
    f"<subject:text> <verb:rose|fell> from <first:amount> in <start:year> to <last:amount> in <end:year>{INCOMPLETE}.",
    f"<subject:text> stood at <last:amount> in both <start:year> and <end:year>{INCOMPLETE}.",
)


@rule(*CHANGES)
def change(reading, said):
    series = subject_of(reading, said.subject)
    check_period(series, said.start, said.end)
    first, last = series.at(said.start), series.at(said.end)
    check_direction(said.verb or "ended at the same level", first, last)
    check_figure(said.last, series, said.end)
    if said.first:
        check_figure(said.first, series, said.start)
    if said.percent:
        check_percent_change(said.percent, first, last, signed=False)
        require(first > 0 and last >= 0, "a rise or fall in percent needs figures that are not negative")
    if series.can_compare(said.start, said.end):
        warns = bool(said.incomplete) or reading.says("Some sources have no figure for one or both")
        require(warns or not series.is_doubtful(said.start, said.end), "over half of the change is in one year only")
    if said.incomplete:
        doubt(reading, said)


@rule("Some sources have no figure for one or both of these years, which could account for much of this change.")
def doubt(reading, said):
    series = current_series(reading)
    is_short = not series.can_compare(series.start, series.end)
    require(is_short or series.is_doubtful(series.start, series.end), "they amount to no more than half of the change")


@rule("<subject:text> cannot be compared between <start:year> and <end:year>" + INCOMPLETE + ".")
def no_change(reading, said):
    require(not subject_of(reading, said.subject).can_compare(said.start, said.end), "they can be compared")


@rule("<subject:text> amounted to <last:amount> in <end:year>.")
def single_year(reading, said):
    series = subject_of(reading, said.subject)
    check_period(series, said.end, said.end)
    check_figure(said.last, series, said.end)


@rule(
    "<subject:text> stayed at <last:amount> from <start:year> to <end:year>.",
    "<subject:text> stood at <last:amount> in all <scope:years reported|years that can be compared> "
    "from <start:year> to <end:year>.",
)
def constant(reading, said):
    series = subject_of(reading, said.subject)
    check_period(series, said.start, said.end)
    for year in years_meant(series, said.scope):
        check_figure(said.last, series, year)
        require(is_same(series.at(year), series.at(said.end)), f"{year} differs")


def years_meant(series, scope):
    span = range(series.start, series.end + 1)
    if scope == "years reported":
        return [year for year in span if is_known(series[year])]
    if scope is None:
        require_equal(set(span), set(series.period), "years that can be compared")
    return series.period


@rule(
    "The <end:year> figure is <changes:text>; it is the <record:highest|lowest> of the "
    "<scope:years reported|years that can be compared> in this period.",
    "The <end:year> figure is <changes:text>; it is the <record:highest|lowest> of the period.",
    "The <end:year> figure is <changes:text>.",
)
def latest_in_context(reading, said):
    series = current_series(reading)
    require_equal(said.end, series.end, "last year")
    last = series.at(said.end)
    for text in said.changes.split(" and "):
        part = clause(text, "<percent:percent> <side:above|below> that of <year:year>", "equal to that of <year:year>")
        require(part.year in (reading.settings.reference, said.end - 1), f"{part.year} is no year to compare with")
        require(is_known(series[part.year]), f"{part.year} has no figure")
        require(series.can_compare(part.year, said.end), f"{part.year} cannot be compared")
        check_direction(part.side or "ended at the same level", series.at(part.year), last)
        if part.percent:
            check_percent_change(part.percent, series.at(part.year), last, signed=False)
    if said.record:
        numbers = pd.Series({year: series.at(year) for year in years_meant(series, said.scope)})
        year = numbers.idxmax() if said.record == "highest" else numbers.idxmin()
        require(is_same(numbers[year], last), f"the {said.record} is {year}")


@rule(
    "In between, the series reached a peak of <peak:amount> in <peak_year:year> "
    "and a low of <low:amount> in <low_year:year>.",
    "In between, the series reached a peak of <peak:amount> in <peak_year:year>.",
    "In between, the series reached a low of <low:amount> in <low_year:year>.",
)
def extremes(reading, said):
    series = current_series(reading)
    for text, year, sign in ((said.peak, said.peak_year, 1), (said.low, said.low_year, -1)):
        if text is None:
            continue
        require(year in series.period[1:-1], f"{year} is no comparable year in between")
        check_figure(text, series, year)
        numbers = series.course * sign
        require(is_same(numbers[year], numbers.max()), f"{numbers.idxmax()} lies further out")
        outer = max(numbers[series.start], numbers[series.end])
        require(numbers[year] - outer >= 0.05 * abs(outer) * (1 - SLACK), "it is not 5% beyond both ends")


def sharp_steps(series, slack, least_share=1 / 20):
    """The size in percent of each sharp step, by the year that it leads to."""
    course = series.course
    steps = {}
    for before, year in pairwise(series.period):
        if year == before + 1 and series.can_compare(before, year):
            if course[before]:
                steps[year] = abs(percent_change(course[before], course[year]))
            elif course[year]:
                steps[year] = float("inf")
    least = max(10, 3 * median(steps.values() or [0]))
    least_amount = series.course.abs().max() * least_share
    sharp = {}
    for year, size in steps.items():
        if size * slack >= least and abs(course[year] - course[year - 1]) * slack >= least_amount:
            sharp[year] = min(size, 1e300)
    return sharp


@rule(
    "Of <count:count> sharp steps from one year to the next, the <shown:count> largest in percent came in <steps:text>"
    + ASIDE,
    "{A sharp step|Sharp steps} from one year to the next came in <steps:text>" + ASIDE,
)
def steps(reading, said):
    series = current_series(reading)
    named = {int(year): text for year, text in bracketed(said.steps)}
    sure, possible = sharp_steps(series, 1 - SLACK), sharp_steps(series, 1 + SLACK)
    require(len(sure) <= (said.count or len(named)) <= len(possible), f"the sharp steps are {list(possible)}")
    if said.aside:
        require(len(sharp_steps(series, 1 + SLACK, least_share=0)) > len(sure), "no step is left aside")
    else:
        require(len(sharp_steps(series, 1 - SLACK, least_share=0)) <= len(possible), "small steps are left aside")
    require_equal(said.shown or len(named), len(named), "steps named")
    sizes = sure | {year: possible[year] for year in named if year in possible}
    check_ranking(sorted(named, key=lambda year: -sizes.get(year, 0)), sizes)
    for year, text in named.items():
        check_percent_change(text, series.at(year - 1), series.at(year))


@rule("Emissions of <pollutants:pollutants> follow the same course.")
def same_course(reading, said):
    series = current_series(reading)
    for pollutant in said.pollutants:
        other = reading.emissions(pollutant)
        require_equal(series.period, other.period, f"years of {pollutant}")
        first, second = series.course, other.course
        if first.any() or second.any():
            gap = (first / first.abs().max() - second / second.abs().max()).abs().max()
            require(gap <= COURSE_TOLERANCE, f"{pollutant} departs from it by {gap:.1%} of its largest figure")
        require_equal(
            direction_of(series.at(series.start), series.at(series.end)),
            direction_of(other.at(series.start), other.at(series.end)),
            f"direction of {pollutant}",
        )


def trends_in_brief(reading, said):
    for text in re.split(r", (?:and )?(?=(?:fell|rose|ended where they began) for )", said.groups):
        group = clause(text, "<verb:fell|rose|ended where they began> for <items:text>")
        if group.verb == "ended where they began":
            entries = [(group.items, None)]
        else:
            entries = bracketed(re.sub(r" \(each ", " (", group.items))
        for names, figure in entries:
            for pollutant in pollutants_of(names):
                check_brief(reading.emissions(pollutant), said, group.verb, figure)


def check_brief(series, said, verb, figure):
    check_period(series, said.start, said.end)
    check_direction(verb, series.at(said.start), series.at(said.end))
    if figure:
        percent, _, remark = figure.partition("; ")
        check_percent_change(percent, series.at(said.start), series.at(said.end))
        require_equal(remark == "incomplete sums", series.is_doubtful(said.start, said.end), "incomplete sums")


@rule("In <year:year>, emissions were also reported for <items:text>.")
def also_reported(reading, said):
    for pollutant in pollutants_of(said.items):
        check_period(reading.emissions(pollutant), said.year, said.year)


@rule("Between <start:year> and <end:year>, emissions of <groups:text>.", on=("trends",))
def directions_of_totals(reading, said):
    named = set()
    for text in said.groups.split("; those of "):
        unclear = match("<names:text> are too incomplete to tell", text)
        group = unclear or clause(text, "<names:text> <verb:fell|rose|ended at the same level>")
        for pollutant in items_of(group.names):
            series = reading.emissions(pollutant)
            check_period(series, said.start, said.end)
            is_unclear = series.is_doubtful(said.start, said.end) or not series.can_compare(said.start, said.end)
            require_equal(bool(unclear), is_unclear, f"{pollutant} is too incomplete")
            if group.verb:
                check_direction(group.verb, series.at(said.start), series.at(said.end))
            named.add(pollutant)
    for pollutant in set(reading.inventory.pollutants) - named:
        series = reading.emissions(pollutant)
        require(
            (series.start, series.end) != (said.start, said.end) or not series.course.any(), f"{pollutant} is missing"
        )
