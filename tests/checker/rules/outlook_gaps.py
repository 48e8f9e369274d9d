"""Chapter 9 and the summary: projected compliance totals against their limits."""

import re
from itertools import product

from checker.cells import is_same
from checker.patterns import RULES, clause, fixed, rule
from checker.printed import check_amount, check_number, require, require_equal
from checker.projected import REGIMES, is_by_sector, lacking, outlook_of
from checker.rules.outlook import PAGE, WITH, context
from checker.table_rules import table_rule

LAW = "<law:the NEC Directive|the Gothenburg Protocol>"
SCENARIO = "<scenario:WM|WAM>"
PLAIN = "[<plain: without adjustments>]"
POSITION = "which is [<size:amount> <side:above|below>][equal to] the <target:limit|indicative level> of <limit:amount>"
OBSTACLES = {
    "a figure behind the total is confidential": "hidden",
    "a category is given as confidential (C), so the total lacks its amount": "withheld",
    "the projection lacks too much of the inventory's sources": "short",
    "WAM gives only a part of what WM has as a whole": "rest",
    "road transport counts by fuel used, which the projection does not give in full": "fuel used",
    "the projection has sources for which the inventory has no figure in 2005": "new sources",
}

fixed("Positive gap: an excess.", "The projections are in chapter 9.")


def regime_of(reading):
    """That which the paragraph names."""
    return next(regime for law, regime in REGIMES.items() if reading.says(law))


@rule(f"Under {LAW}, the projections[ of submission <made_in:year>] exceed the limit for <items:text>.")
def misses(reading, said):
    outlook, regime = outlook_of(reading.report), REGIMES[said.law]
    require_equal(said.made_in or reading.inventory.submission, outlook.made_in, "submission")
    told = {}
    for pollutant, text in re.findall(r"([\w.]+) \(([^)]*)\)", said.items):
        for part in text.removesuffix("; approximate").split("; "):
            miss = clause(part, f"{SCENARIO} in <years:years>{PLAIN}")
            told.setdefault((pollutant, miss.scenario), set()).update(miss.years)
            for year in miss.years:
                gap = outlook.gap(regime, pollutant, miss.scenario, year)
                require(gap and gap[2] == (not miss.plain), f"the basis of {pollutant} in {year}")
        require_equal(text.endswith("approximate"), is_approximate(outlook, regime, pollutant), "approximation")
    found = {}
    for pollutant in outlook.pollutants:
        for scenario in ("WM", "WAM"):
            if years := outlook.missed_years(regime, pollutant, scenario):
                found[pollutant, scenario] = years
    require_equal(told, found, "misses")


def is_concerned(outlook, concern, regime, pollutant, scenario, year, is_level):
    gap = outlook.gap(regime, pollutant, scenario, year, is_level)
    if gap is None or concern == "allow no verdict":
        return gap is None and concern == "allow no verdict"
    total, limit, _ = gap
    sheet = outlook.current.sheet(scenario, pollutant, year)
    if concern == "exceed the indicative level":
        return is_level and is_above(total, limit)
    if concern == "give an uncertain result":
        lacks, adds = one_sided(outlook, regime, pollutant, sheet)
        return total - limit < adds if is_above(total, limit) else limit - total < lacks
    plain = outlook.compliance_total(regime, pollutant, sheet, adjusted=False)
    return not is_above(total, limit) and is_above(plain, outlook.limit(regime, pollutant, year, False, is_level))


def is_above(total, limit):
    return total > limit and not is_same(total, limit)


def one_sided(outlook, regime, pollutant, sheet):
    """What a projected total lacks of the inventory's last year, and what it has that 2005 lacks."""
    sheets = (outlook.past["", pollutant, 2005], sheet, outlook.latest(pollutant))
    base, counted, latest = (outlook.counted(regime, pollutant, one) for one in sheets)
    return sum(lacking(counted, latest).values()), sum(lacking(base, counted).values())


@rule(
    *(
        f"Under {LAW}, the projections[ of submission <made_in:year>] <concern:{concern}> for <items:text>."
        for concern in (
            "exceed the indicative level",
            "keep to a limit or level only through adjustments",
            "give an uncertain result",
            "allow no verdict",
        )
    )
)
def concerns(reading, said):
    outlook, regime = outlook_of(reading.report), REGIMES[said.law]
    require_equal(said.made_in or reading.inventory.submission, outlook.made_in, "submission")
    told = set()
    for pollutant, text in re.findall(r"([\w.]+) \(([^)]*)\)", said.items):
        for part in text.removesuffix("; approximate").split("; "):
            case = clause(part, f"{SCENARIO} in <years:years>{PLAIN}")
            told |= {(pollutant, case.scenario, year) for year in case.years}
    found = set()
    for pollutant, scenario in product(outlook.pollutants, ("WM", "WAM")):
        for year, is_level in outlook.targets(regime, pollutant, scenario):
            if is_concerned(outlook, said.concern, regime, pollutant, scenario, year, is_level):
                found.add((pollutant, scenario, year))
    require_equal(told, found, "cases")


def is_approximate(outlook, regime, pollutant):
    sheets = [sheet for (_, code, _), sheet in outlook.current.sheets.items() if code == pollutant]
    cannot_isolate = outlook.excluded(regime, pollutant) and any(map(is_by_sector, sheets))
    return cannot_isolate or is_by_sector(outlook.latest(pollutant))


@rule("These sums are no national totals, and say nothing about compliance.", on=PAGE)
def partial(reading, said):
    require(not reading.inventory.is_national(), "they are")


@rule(
    "This report has no reduction commitments for these pollutants and years, so it gives no gap to a limit.", on=PAGE
)
def no_commitments(reading, said):
    require(not outlook_of(reading.report).commitments, "it has")


def check_position(reading, said, total, limit):
    unit = context(reading)[2]
    check_amount(said.total, total, unit)
    check_amount(said.limit, limit, unit)
    require_equal(said.side is None, is_same(total, limit), "equal to the limit")
    if said.side:
        require_equal(said.side == "above", total > limit, "above")
        check_amount(said.size, abs(total - limit), unit)


@rule(
    f"{WITH}, the compliance total under {LAW} is projected at <total:amount> in <year:year>{PLAIN}, {POSITION}"
    "[: the commitment would be <result:met|missed>].",
    on=PAGE,
)
def gap(reading, said):
    outlook, pollutant, _ = context(reading)
    is_level = said.target != "limit"
    found = outlook.gap(REGIMES[said.law], pollutant, said.scenario, said.year, is_level)
    require(found, "there can be no verdict")
    total, limit, is_adjusted = found
    require_equal(not said.plain, is_adjusted, "with adjustments")
    require(not is_level or said.year == 2025, "only 2025 has a level")
    check_position(reading, said, total, limit)
    require_equal(bool(said.result), is_adjusted and not is_level, "a verdict on the commitment")
    require(not said.result or (said.result == "missed") == (said.side == "above"), "the verdict")
    reading.topic = said.scenario, said.year, is_level


def unadjusted(reading, regime, scenario, year, is_level):
    outlook, pollutant, _ = context(reading)
    sheet = outlook.current.sheet(scenario, pollutant, year)
    total = outlook.compliance_total(regime, pollutant, sheet, adjusted=False)
    return total, outlook.limit(regime, pollutant, year, False, is_level)


@rule(f"Without adjustments it is <total:amount>, {POSITION}.", on=PAGE)
def without_adjustments(reading, said):
    check_position(reading, said, *unadjusted(reading, regime_of(reading), *reading.topic))


@rule(f"There is no projection for 2030, so no gap to that year's limit under {LAW} is given.", on=PAGE)
def no_2030(reading, said):
    current = outlook_of(reading.report).current
    require(all(2030 not in current.years(name, reading.pollutant) for name in ("WM", "WAM")), "there is one")


@rule(f"{SCENARIO} exceeds the limit under {LAW} in <years:years>{PLAIN}.", on=PAGE)
def other_misses(reading, said):
    outlook, pollutant, _ = context(reading)
    regime = REGIMES[said.law]
    missed = outlook.missed_years(regime, pollutant, said.scenario) - {2030}
    alike = {year for year in missed if outlook.gap(regime, pollutant, said.scenario, year)[2] == (not said.plain)}
    require_equal(said.years, alike, "years")


@rule(
    f"For {SCENARIO} in <years:years>, sources that only the inventory or only the projected total covers could "
    "reverse the result.",
    on=PAGE,
)
def doubtful(reading, said):
    outlook, pollutant, _ = context(reading)
    regime = regime_of(reading)
    for year in said.years:
        sheet = outlook.current.sheet(said.scenario, pollutant, year)
        lacks, adds = one_sided(outlook, regime, pollutant, sheet)
        gaps = [outlook.gap(regime, pollutant, said.scenario, year, level) for level in {False, year == 2025}]
        require(any(-adds < limit - total < lacks for total, limit, _ in gaps), f"{year} is certain")


@rule(
    f"No gap under {LAW} is given, because the inventory has no compliance total for 2005 from which a limit can be "
    "shown.",
    on=PAGE,
)
def no_base(reading, said):
    outlook, pollutant, _ = context(reading)
    require(("", pollutant, 2005) not in outlook.past or outlook.has_secret(pollutant), "it has one")


@rule(f"No gap under {LAW} is given for {SCENARIO} in <years:years>, because <reason:text>.", on=PAGE)
def obstacle(reading, said):
    outlook, pollutant, _ = context(reading)
    for year in said.years:
        found = outlook.obstacles(REGIMES[said.law], pollutant, outlook.current.sheet(said.scenario, pollutant, year))
        require(OBSTACLES.get(said.reason) in found, f"{year} has the obstacles {found}")


@rule("Where the total with adjustments cannot be given, the total and its limit are both without them.", on=PAGE)
def no_adjustments(reading, said):
    outlook, pollutant, _ = context(reading)
    sheets = [sheet for (_, code, _), sheet in outlook.current.sheets.items() if code == pollutant]
    require(any(outlook.lacks_adjustment(regime_of_gaps(reading), pollutant, one) for one in sheets), "none lacks")


def regime_of_gaps(reading):
    """A paragraph need not name it where all its years are in the table."""
    named = [regime for law, regime in REGIMES.items() if reading.says(law)]
    return named[0] if named else next(iter(outlook_of(reading.report).commitments))


@rule("The compliance total leaves out 3.B and 3.D.", on=PAGE)
def excluded(reading, said):
    require(outlook_of(reading.report).excluded(regime_of_gaps(reading), reading.pollutant), "they count")


@rule("Road transport counts by fuel used.", on=PAGE)
def fuel_used(reading, said):
    require(outlook_of(reading.report).on_fuel_used(regime_of_gaps(reading)), "it counts by fuel sold")


@rule(
    "The result is an approximation: 3.B and 3.D cannot be isolated, so all of Livestock and Other agriculture is "
    "left out.",
    "The result is an approximation, as the inventory's own compliance total is.",
    on=PAGE,
)
def approximation(reading, said):
    require(is_approximate(outlook_of(reading.report), regime_of_gaps(reading), reading.pollutant), "it is exact")


@table_rule(f"Projected <pollutant:pollutant> compliance total and its limit under {LAW}, in <unit:text>")
def gaps_table(reading, caption, table):
    outlook, pollutant, unit = context(reading)
    regime = REGIMES[caption.law]
    require_equal((caption.pollutant, caption.unit), (pollutant, unit), "pollutant and unit")
    for year, name, target, *figures, result in table.rows:
        scenario, _, plain = name.partition(" ")
        found = outlook.gap(regime, pollutant, scenario, int(year), target != "Limit")
        require_equal(result == "no verdict", found is None, f"verdict of {name} in {year}")
        if found is None:
            require(figures[2] in ("–", "C"), "a gap without a verdict")
            continue
        total, limit, is_adjusted = found
        require(plain or is_adjusted, "the adjustment is not known")
        if plain:
            total, limit = unadjusted(reading, regime, scenario, int(year), target != "Limit")
        for text, value in zip(figures, (total, limit, total - limit), strict=True):
            check_number(text, value)
        require_equal(result == "met", total < limit or is_same(total, limit), f"result of {name} in {year}")


# Other rules for the same words know only the inventory, so those of this page are tried first.
RULES.sort(key=lambda one: one.pages != PAGE)
