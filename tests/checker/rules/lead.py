"""The opening of a chapter: the category's weight, and the course of its main pollutant."""

import re
from functools import lru_cache

from checker.cells import amount, is_known
from checker.inventory import fuels, implied_basis
from checker.nomenclature import is_in_total, row_of
from checker.patterns import Said, clause, match, rule
from checker.printed import Untrue, check_percent, items_of, require, require_equal
from checker.reading import Reading
from checker.rules import drivers, trends
from checker.rules.key_categories import key_rows, level_scores, trend_scores
from checker.rules.shares import national_shares

CATEGORY = "Category <category:category>[, a national sub-category of <parent:category>,]"
FLAGS = {"by level and by trend": "L/T", "by level": "L/-", "by trend": "-/T"}
KEY = f"{CATEGORY} is a key category [<flag:{'|'.join(FLAGS)}> ]for"
ACTIVITY = "<name:activity|fuel consumption>"
DOUBT = "; some sources have no figure for one or both of these years, which could account for much of this change"
MINOR_PERCENT, ONCE_NOTABLE_PERCENT = 2, 5


def check_category(reading, said):
    require(said.category in (None, reading.category), "that is another category")
    if said.parent:
        require(said.parent == row_of(reading.category) != reading.category, "it is no sub-category of that")


@lru_cache(maxsize=32)
def key_rows_of(report, pollutant):
    """By level and by trend."""
    whole = Reading(report, "trend", pollutant=pollutant)
    total, settings = report.current.total(pollutant), report.settings
    by_level = set()
    for year in [total.end, total.start] if settings.level_years == "base and latest" else [total.end]:
        by_level.update(key_rows(level_scores(whole, year), settings.threshold))
    return by_level, key_rows(trend_scores(whole), settings.threshold)


def flag_of(reading, pollutant):
    """L/T or its like, from the scores or else from the notes."""
    inventory = reading.inventory
    if not inventory.is_national(pollutant) or inventory.is_by_sector or not inventory.total(pollutant).period:
        return inventory.notes.get(reading.category, {}).get("key_category", {}).get(pollutant, "-/-")
    by_level, by_trend = (row_of(reading.category) in rows for rows in key_rows_of(reading.report, pollutant))
    return f"{'L' if by_level else '-'}/{'T' if by_trend else '-'}"


def key_flags(reading):
    flags = {}
    for pollutant in reading.inventory.pollutants:
        if not reading.emissions(pollutant).numbers.empty and flag_of(reading, pollutant) != "-/-":
            flags[pollutant] = flag_of(reading, pollutant)
    return flags


def check_shares(reading, year, items):
    require(is_in_total(reading.category), "the category is not in the national total")
    shares = national_shares(reading, year)
    for pollutant, text in items:
        require(pollutant in shares, f"there is no share of {pollutant}")
        check_percent(text, shares[pollutant])


def listed_shares(text):
    items = [clause(one, "<share:percent> of {the national total|that} of <name:pollutant>") for one in items_of(text)]
    return [(item.name, item.share) for item in items]


@rule(
    f"{KEY} <names:pollutants>, with <share:percent> of the national total in <year:year>.",
    f"{KEY} <names:pollutants>[ and <more:count> other pollutants].",
    first=True,
)
def key_category(reading, said):
    check_category(reading, said)
    flags = key_flags(reading)
    require(set(said.names) <= set(flags), f"it is key for {list(flags)}")
    require_equal(len(said.names) + (said.more or 0), len(flags), "number of key pollutants")
    if said.flag:
        require_equal({FLAGS[said.flag]}, set(flags.values()), "flags")
    if said.share:
        check_shares(reading, said.year, [(said.names[0], said.share)])


@rule(
    "In <year:year> it contributed <items:text>.",
    f"{CATEGORY} <not_key:is not a key category>; in <year:year> it contributed <items:text>.",
    f"{CATEGORY} contributed <items:text> in <year:year>.",
    first=True,
)
def weight(reading, said):
    check_category(reading, said)
    check_shares(reading, said.year, listed_shares(said.items))
    require(not said.not_key or not key_flags(reading), "it is a key category")


@rule(f"{CATEGORY} is a minor source and not a key category[: in <year:year> it contributed <items:text>].", first=True)
def minor(reading, said):
    check_category(reading, said)
    require(not key_flags(reading), "it is a key category")
    if said.items:
        check_shares(reading, said.year, listed_shares(said.items))
    for pollutant in reading.inventory.pollutants:
        own, total = reading.emissions(pollutant), reading.inventory.total(pollutant)
        if not own.emits:
            continue
        require(reading.inventory.is_national(pollutant), f"{pollutant} has no national total")
        require(is_known(own[total.end]) or own[total.end] == "IE", f"its last figure of {pollutant} is unknown")
        for year in total.period:
            limit = MINOR_PERCENT if year == total.end else ONCE_NOTABLE_PERCENT
            size = abs(amount(own[year]))
            require(not size or size * 100 < limit * abs(total.at(year)), f"{pollutant} is large in {year}")


@rule(f"{CATEGORY} is not a key category.", f"{CATEGORY} is not a key category for <names:pollutants>.", first=True)
def stated_not_key(reading, said):
    check_category(reading, said)
    stated = reading.inventory.notes.get(reading.category, {}).get("key_category", {})
    emitted = [code for code in reading.inventory.pollutants if reading.emissions(code).emits]
    require(said.names or not key_flags(reading), "it is a key category")
    for pollutant in said.names or emitted:
        require(pollutant in stated or reading.inventory.is_national(pollutant), f"nothing says so of {pollutant}")
        require(flag_of(reading, pollutant) == "-/-", f"it is key for {pollutant}")


@rule(f"{CATEGORY} is not a key category.", first=True)
def not_key(reading, said):
    check_category(reading, said)
    require(not key_flags(reading), "it is a key category")


@rule("Its share of the national total of <name:pollutant> was highest in <year:year>, at <share:percent>.", first=True)
def highest_share(reading, said):
    check_shares(reading, said.year, [(said.name, said.share)])
    highest = national_shares(reading, said.year)[said.name]
    for year in reading.inventory.total(said.name).period:
        require(national_shares(reading, year).get(said.name, 0) <= highest + 1e-6, f"it was higher in {year}")


@rule("The emissions of <names:pollutants> in category <category:category> are confidential.", first=True)
def confidential(reading, said):
    check_category(reading, said)
    for pollutant in said.names:
        has_the_key = any("C" in cells.values() for cells in reading.emissions(pollutant).members.values())
        require(has_the_key or reading.inventory.confidential(pollutant), f"nothing of {pollutant} is")


def is_reported(reading):
    return not any(row.table == "factors" and row.pollutant == reading.pollutant for row in reading.subject.rows)


def check_activity_name(reading, name):
    rows = implied_basis(reading.subject.activity)
    require(name != "fuel consumption" or fuels(rows) == rows, "the activity is no fuel")


def check_driver(reading, text):
    """Of the series that was named last."""
    series = reading.series
    noun = "rise" if series.at(series.end) > series.at(series.start) else "fall"
    said = clause(
        text, f"in line with {ACTIVITY}", "<mainly:mainly> due to <cause:text>", "due to <cause:text>[ alone]"
    )
    check_activity_name(reading, said.name)
    if is_reported(reading):
        check_reported_driver(reading, said, noun)
        return
    found = drivers.Drivers(reading, noun)
    helping = sum(abs(size) for size in found.effects.values() if size * found.change > 0)
    size = found.take(said.cause or "activity")
    if said.mainly:
        require(size * found.change > 0 and abs(size) >= helping / 2 * (1 - 1e-9), "it made less than half")
    else:
        found.check_nothing_is_left()


def check_reported_driver(reading, said, noun):
    if said.name:
        drivers.same_implied_factor(reading, Said(noun=noun, start=reading.series.start, end=reading.series.end))
        return
    require(said.mainly, "reported figures show no single cause")
    amounts, _, factors = drivers.implied(reading)
    by_activity, by_factor = ((end - start) / abs(start) for start, end in (amounts, factors))
    activity_did_more = (by_activity > by_factor) == (noun == "rise")
    require_equal(said.cause, "changes in activity" if activity_did_more else "the implied emission factor", "cause")


def check_both(reading, text):
    amounts, emissions, factors = drivers.implied(reading)
    said = clause(
        text,
        f"{ACTIVITY} <activity:text> <joint:and|while> the implied emission factor <factor:text>",
        f"the implied emission factor <factor:text> <joint:and|while> {ACTIVITY} <activity:text>",
    )
    check_activity_name(reading, said.name)
    drivers.check_change_in_brief(said.activity, *amounts)
    drivers.check_change_in_brief(said.factor, *factors)
    went = "rose" if emissions[1] > emissions[0] else "fell"
    first, second = (said.activity, said.factor) if text.startswith(said.name) else (said.factor, said.activity)
    require(first.startswith(went), "the first worked the other way")
    require_equal(said.joint == "and", second.startswith(went), "both went the same way")


def check_course(reading, text, is_incomplete=False):
    for pattern in trends.CHANGES:
        if said := match(pattern, f"{text}."):
            said.incomplete = is_incomplete
            trends.change(reading, said)
            return
    raise Untrue(f"the clause {text!r} is not recognised")


@rule(
    "<name:pollutant> emissions <course:text>, <opening:as|in line with|due to|mainly due to> <driver:text>.",
    f"<name:pollutant> emissions <course:text>{DOUBT}.",
    on=("chapter",),
    first=True,
)
def main_course(reading, said):
    check_course(reading, f"{said.name} emissions {said.course}", is_incomplete=not said.opening)
    if said.opening == "as":
        check_both(reading, said.driver)
    elif said.opening:
        check_driver(reading, f"{said.opening} {said.driver}")


def check_key_row(reading, table):
    (row,) = table.rows
    said = dict(zip(table.head[1:], row[1:], strict=True))
    flags = key_flags(reading)
    if not any(re.search("metals|POPs", name) for name in said):
        require_equal(said, flags, "key category flags")
