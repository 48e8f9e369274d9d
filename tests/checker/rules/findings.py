"""A chapter's discussion of trends: shared courses, the change since the reference year, extremes and steps."""

import re

from checker.cells import direction_of, percent_change
from checker.inventory import implied_basis
from checker.patterns import clause, match, rule
from checker.printed import bracketed, pollutants_of, require, require_equal
from checker.rules import trends
from checker.rules.drivers import check_divisor
from checker.rules.lead import ACTIVITY, check_activity_name, check_driver
from checker.table_rules import table_rule

CHAPTER = {"on": ("chapter",), "first": True}


def take_up(reading, pollutant):
    reading.pollutant, reading.series = pollutant, reading.emissions(pollutant)
    return reading.series


@rule("Between <start:year> and <end:year>, emissions <groups:text>.", **CHAPTER)
def shared_courses(reading, said):
    causes = []
    for text in said.groups.split("; they "):
        found = re.fullmatch(r"(.*?\))(?:, (in each case )?((?:in line with|due to|mainly due to) .*))?", text)
        if found is None or "began for " in text:
            trends.trends_in_brief(reading, said)
            return
        courses, cause = re.split(r", and (?=fell for|rose for)", found[1]), found[3]
        require(cause not in causes, "the cause is said twice")
        causes.append(cause)
        require_equal(bool(found[2]), bool(cause) and len(courses) > 1, "'in each case'")
        for course in courses:
            verb, _, items = course.partition(" for ")
            for names, figure in bracketed(items.replace(" (each ", " (")):
                for pollutant in pollutants_of(names):
                    trends.check_brief(take_up(reading, pollutant), said, verb, figure)
                    if cause:
                        check_driver(reading, cause)


def check_since(reading, said, pollutant, side, percent, signed):
    series = reading.emissions(pollutant)
    require_equal((said.start, said.end), (reading.settings.reference, series.end), "years")
    require(series.can_compare(said.start, said.end), f"{said.start} cannot be compared")
    trends.check_direction(side, series.at(said.start), series.at(said.end))
    trends.check_percent_change(percent, series.at(said.start), series.at(said.end), signed)


@rule(
    "In <end:year>, <name:pollutant> emissions were <percent:percent> <side:above|below> those of <start:year>.",
    **CHAPTER,
)
def one_since_reference(reading, said):
    check_since(reading, said, said.name, said.side, said.percent, signed=False)


@rule("Against <start:year>, the emissions of <end:year> were <groups:text>.", **CHAPTER)
def since_reference(reading, said):
    for text in said.groups.split(", and "):
        group = clause(text, "<side:higher|lower> for <items:text>")
        for pollutant, percent in bracketed(group.items):
            check_since(reading, said, pollutant, "above" if group.side == "higher" else "below", percent, signed=True)


PEAK, LOW = "peaked in <peak_year:year> at <peak:amount>", "were lowest in <low_year:year> at <low:amount>"


@rule(
    f"<name:pollutant> emissions {PEAK} and {LOW}.",
    f"<name:pollutant> emissions {PEAK}.",
    f"<name:pollutant> emissions {LOW}.",
    **CHAPTER,
)
def extremes(reading, said):
    take_up(reading, said.name)
    trends.extremes(reading, said)


def check_step(text, start, end):
    said = clause(
        text.removesuffix(" (incomplete sums)"),
        "<same:stayed the same>",
        "<verb:rose|fell> by <percent:percent>",
        "<verb:rose|fell> <zero:from|to> zero",
    )
    trends.check_direction(said.verb or "ended at the same level", start, end)
    if said.percent:
        trends.check_percent_change(said.percent, start, end, signed=False)
    if said.zero:
        require_equal(start if said.zero == "from" else end, 0, "zero")


def activity_step(reading, said):
    check_activity_name(reading, said.name)
    activity = reading.inventory.activity_sum(implied_basis(reading.subject.activity) or reading.subject.activity)
    require(activity.can_compare(said.year - 1, said.year), "the activity of the two years cannot be compared")
    ends = activity.at(said.year - 1), activity.at(said.year)
    if said.activity == "hardly changed":
        require(abs(percent_change(*ends)) < 0.05, "it changed by more than a trace")
    else:
        check_step(said.activity, *ends)
    return ends


def emission_step(reading, pollutant, year):
    series = reading.emissions(pollutant)
    require(year in trends.sharp_steps(series, 1 + trends.SLACK), f"{pollutant} has no sharp step in {year}")
    return series.at(year - 1), series.at(year)


def listed_steps(reading, text, year):
    found = []
    for pollutant, figure in bracketed(text):
        found.append(emission_step(reading, pollutant, year))
        trends.check_percent_change(figure.partition("; ")[0], *found[-1])
    return found


@rule(f"In <year:year> alone, {ACTIVITY} <activity:text>, and with it the emissions of <items:text>.", **CHAPTER)
def step_with_activity(reading, said):
    activity = activity_step(reading, said)
    if bare := match("<names:pollutants>", said.items):
        for pollutant in bare.names:
            start, end = emission_step(reading, pollutant, said.year)
            require(abs(percent_change(start, end) - percent_change(*activity)) < 0.002, f"{pollutant} went further")
        return
    for start, end in listed_steps(reading, said.items, said.year):
        require_equal(direction_of(start, end), direction_of(*activity), "direction")
        if start and activity[0]:
            half = abs(percent_change(start, end)) / 2
            require(abs(percent_change(*activity)) >= half * (1 - 1e-9), "activity made less than half of it")


WHILE = f"[, while {ACTIVITY} <activity:text>]."


@rule(
    f"In <year:year> alone, <pollutant:pollutant> emissions <step:text>{WHILE}",
    f"In <year:year> alone, emissions <verb:rose|fell> for <items:text>{WHILE}",
    **CHAPTER,
)
def step(reading, said):
    if said.pollutant:
        check_step(said.step, *emission_step(reading, said.pollutant, said.year))
    else:
        for ends in listed_steps(reading, said.items, said.year):
            trends.check_direction(said.verb, *ends)
    if said.activity:
        activity_step(reading, said)


@table_rule(
    "Implied emission factors: the reported emissions divided by the {total activity|activity}"
    "[ (<source:text>)][, in <unit:text>]"
)
def implied_factors(reading, caption, table):
    check_divisor(reading, caption)
