"""Chapter 9: what is projected, each pollutant's course, its sectors, and the change since the last projections."""

from checker.cells import amount, direction_of, is_number, percent_change
from checker.nomenclature import UNITS
from checker.patterns import clause, rule
from checker.printed import (
    DIRECTIONS,
    bracketed,
    check_amount,
    check_number,
    check_percent,
    check_ranking,
    code_of,
    items_of,
    require,
    require_equal,
)
from checker.projected import HISTORICAL, SECTOR_NAMES, lacking, of_sector, outlook_of, sector_of, total_of
from checker.table_rules import table_rule

PAGE = ("9-projection-results",)
WITH = "{With measures|With additional measures|with measures|with additional measures} (<scenario:WM|WAM>)"
SUBJECT = "<pollutant:pollutant> emissions[<partial: of the categories covered>]"
DISTANCE = "<size:amount>[ (<percent:percent>)] <side:above|below>"


def context(reading):
    return outlook_of(reading.report), reading.pollutant, UNITS.get(reading.pollutant)


@rule(
    "Emissions of <pollutants:pollutants> are projected [with measures (WM) for <WM:years>][, and ]"
    "[with additional measures (WAM) for <WAM:years>].",
    on=PAGE,
)
def projected(reading, said):
    outlook = outlook_of(reading.report)
    require_equal(set(said.pollutants), outlook.pollutants, "pollutants")
    require_equal(said.WM or set(), outlook.current.years("WM"), "years of WM")
    require_equal(said.WAM or set(), outlook.current.years("WAM"), "years of WAM")
    is_old = outlook.made_in < reading.inventory.submission
    require_equal(reading.says("carries over"), is_old, "carried over")


@rule("Not every pollutant has every scenario and year.", on=PAGE)
def uneven(reading, said):
    outlook = outlook_of(reading.report)
    kinds = {str([sorted(outlook.current.years(name, code)) for name in ("WM", "WAM")]) for code in outlook.pollutants}
    require(len(kinds) > 1, "every one has")


@rule(f"There is no scenario {WITH}.", on=PAGE)
def no_scenario(reading, said):
    require(not outlook_of(reading.report).current.years(said.scenario), "there is one")


@rule("The projections of <pollutants:pollutants> have no figure for 2030.")
def without_2030(reading, said):
    current = outlook_of(reading.report).current
    for code in said.pollutants:
        require(2030 not in current.years("WM", code) | current.years("WAM", code), f"{code} has one")


@rule("There is no projection of <pollutants:pollutants>.")
def unprojected(reading, said):
    required = {"NOx", "NMVOC", "SOx", "NH3", "PM2.5"} & set(reading.inventory.pollutants)
    require_equal(set(said.pollutants), required - outlook_of(reading.report).pollutants, "pollutants")


@rule("These are the projections of submission <year:year>, which this submission carries over.", on=PAGE)
def carried_over(reading, said):
    require_equal(said.year, outlook_of(reading.report).made_in, "submission")


@rule("Their base year is <year:year>.", on=PAGE)
def base_year(reading, said):
    require_equal(said.year, outlook_of(reading.report).current.base_year, "base year")


@rule("They are compared with those of submission <year:year>.", on=PAGE)
def compared_with(reading, said):
    require_equal(said.year, outlook_of(reading.report).earlier.submission, "submission")


@rule(
    f"{WITH}, {SUBJECT} are projected to <verb:rise|fall>[ by <percent:percent>] between <since:year> and <year:year>, "
    "from <start:amount> to <end:amount>.",
    f"{WITH}, {SUBJECT} are projected to be the same in <year:year> as in <since:year>, <end:amount>.",
    on=PAGE,
)
def course(reading, said):
    outlook, pollutant, unit = context(reading)
    require_equal(said.pollutant, pollutant, "pollutant")
    require_equal(not said.partial, reading.inventory.is_national(pollutant), "national")
    require(said.year > outlook.latest_year(pollutant), "the inventory has reached that year")
    since, first = outlook.start(pollutant)
    second = outlook.current.sheet(said.scenario, pollutant, said.year)
    require_equal(said.since, since, "base year")
    require(not outlook.starts_from_later_inventory(pollutant), "the projections did not start there")
    require(outlook.can_compare(pollutant, first, second), "the years cannot be compared")
    start, end = total_of(first), total_of(second)
    require_equal(DIRECTIONS.get(said.verb, "same"), direction_of(start, end), "direction")
    check_amount(said.start or said.end, start, unit)
    check_amount(said.end, end, unit)
    if said.percent:
        check_percent(said.percent, abs(percent_change(start, end)))
    reading.topic = first, second


@rule(
    f"{WITH}, {SUBJECT} are projected at <end:amount> in <year:year>, which is [{DISTANCE}][the same as] the "
    "inventory's <start:amount> of <since:year>.",
    on=PAGE,
)
def against_the_inventory(reading, said):
    outlook, pollutant, unit = context(reading)
    require(outlook.starts_from_later_inventory(pollutant), "the projections start there")
    require_equal(said.since, outlook.latest_year(pollutant), "year")
    first, second = outlook.latest(pollutant), outlook.current.sheet(said.scenario, pollutant, said.year)
    check_amount(said.start, total_of(first), unit)
    check_amount(said.end, total_of(second), unit)
    check_distance(reading, said, first, second)


@rule(f"{WITH}, {SUBJECT} are projected at <end:amount> in <year:year>.", on=PAGE)
def level(reading, said):
    outlook, pollutant, unit = context(reading)
    sheet = outlook.current.sheet(said.scenario, pollutant, said.year)
    require(not outlook.is_short(sheet, outlook.latest(pollutant)), "the sum is short")
    check_amount(said.end, total_of(sheet), unit)
    reading.topic = outlook.start(pollutant)[1], sheet


@rule("This cannot be compared with <since:year>, because the two figures do not cover the same sources.", on=PAGE)
def incomparable(reading, said):
    outlook, pollutant, _ = context(reading)
    require_equal(said.since, outlook.start(pollutant)[0], "base year")
    require(not outlook.can_compare(pollutant, *reading.topic), "they can be compared")


@rule(
    "Sources that {have a figure in only one of these years|only one scenario covers|"
    "only one of the two projections covers} could make up much of this {change|difference}.",
    on=PAGE,
)
def doubtful(reading, said):
    first, second = reading.topic
    one_sided = sum(lacking(first, second).values()) + sum(lacking(second, first).values())
    require(one_sided > abs(total_of(second) - total_of(first)) / 2, "they are less than half of it")


@rule(
    "Such gaps made up over <share:percent> of the inventory in <year:year>, so no change is derived from the sum.",
    on=PAGE,
)
def why_short(reading, said):
    outlook, pollutant, _ = context(reading)
    require_equal(said.year, outlook.latest_year(pollutant), "year")
    check_percent(said.share, outlook.short_percent)


@rule("Incomplete in <scenario:WM|WAM> for <years:years>: <names:text>.", on=PAGE)
def short(reading, said):
    outlook, pollutant, _ = context(reading)
    for year in said.years:
        sheet = outlook.current.sheet(said.scenario, pollutant, year)
        require(outlook.is_short(sheet, outlook.latest(pollutant)), f"{year} is not short")
        codes = set(lacking(sheet, outlook.latest(pollutant)))
        if said.names.endswith((" categories", " sectors")):
            require_equal(clause(said.names, "<count:count> {categories|sectors}").count, len(codes), "their number")
        else:
            require_equal({code_of(name) for name in items_of(said.names)}, codes, "categories")


@rule(
    "For <years:years>, WAM gives only a part of <whole:text>, which WM does not divide, so its sum lacks "
    "<names:text> and no change is derived from it.",
    on=PAGE,
)
def lost_rest(reading, said):
    outlook, pollutant, _ = context(reading)
    for year in said.years:
        lost = outlook.lost_rests(pollutant, outlook.current.sheet("WAM", pollutant, year))
        require_equal({code_of(name) for name in items_of(said.names)}, lost.get(SECTOR_NAMES[said.whole]), "the rest")


@rule("Where WAM has no row for <which:a|any other> category, it has the figure of WM.", on=PAGE)
def taken_over(reading, said):
    outlook, pollutant, _ = context(reading)
    require(any(not code.startswith("ADJ") for code, _ in outlook.current.taken[pollutant]), "WAM has all its rows")
    sheets = [outlook.current.sheet("WAM", pollutant, year) for year in outlook.current.years("WAM", pollutant)]
    require_equal(said.which != "a", any(outlook.lost_rests(pollutant, one) for one in sheets), "a rest is lost")


@rule("Where WAM gives only some sources of a category, the others are those of WM.", on=PAGE)
def sources_taken_over(reading, said):
    require(any(source for _, source in outlook_of(reading.report).current.taken[reading.pollutant]), "it has all")


@rule("Where WAM states no adjustment, it has that of WM.", on=PAGE)
def adjustment_taken_over(reading, said):
    taken = outlook_of(reading.report).current.taken[reading.pollutant]
    require(any(code.startswith("ADJUSTMENTS") for code, _ in taken), "it has none of WM")


@rule(
    "The projections start from <own:amount> in <year:year>, for which this submission's inventory has <now:amount>.",
    on=PAGE,
)
def other_start(reading, said):
    outlook, pollutant, unit = context(reading)
    check_amount(said.own, total_of(outlook.current.sheet(HISTORICAL, pollutant, said.year)), unit)
    check_amount(said.now, total_of(outlook.past["", pollutant, said.year]), unit)
    require(said.own != said.now, "the two read the same")


@rule("The inventory has reached <years:years>, so its figures take the place of the projected ones.", on=PAGE)
def overtaken(reading, said):
    outlook, pollutant, _ = context(reading)
    years = outlook.current.years("WM", pollutant) | outlook.current.years("WAM", pollutant)
    require_equal(said.years, {year for year in years if year <= outlook.latest_year(pollutant)}, "years")


@rule("For <year:year> it has <now:amount>, where WM had <projected:amount>.", on=PAGE)
def outturn(reading, said):
    outlook, pollutant, unit = context(reading)
    check_amount(said.now, total_of(outlook.past["", pollutant, said.year]), unit)
    check_amount(said.projected, total_of(outlook.current.sheet("WM", pollutant, said.year)), unit)


def check_distance(reading, said, first, second):
    outlook, pollutant, unit = context(reading)
    require(outlook.can_compare(pollutant, first, second), "the two cannot be compared")
    start, end = total_of(first), total_of(second)
    require_equal(DIRECTIONS.get(said.side, "same"), direction_of(start, end), "direction")
    if said.size:
        check_amount(said.size, abs(end - start), unit)
    if said.percent:
        check_percent(said.percent, abs(percent_change(start, end)))
    reading.topic = first, second


@rule(
    f"In <year:year>, emissions with additional measures are {DISTANCE} those with measures.",
    "In <year:year>, the additional measures leave the total as it is with measures.",
    on=PAGE,
)
def effect(reading, said):
    current = outlook_of(reading.report).current
    check_distance(reading, said, *(current.sheet(name, reading.pollutant, said.year) for name in ("WM", "WAM")))


def both_projections(reading, said):
    outlook = outlook_of(reading.report)
    require_equal(said.earlier, outlook.earlier.submission, "submission")
    return [one.sheet(said.scenario, reading.pollutant, said.year) for one in (outlook.earlier, outlook.current)]


@rule(
    f"For <year:year>, <scenario:WM|WAM> is {DISTANCE} the projection of submission <earlier:year>.",
    "For <year:year>, <scenario:WM|WAM> is the same as in submission <earlier:year>.",
    on=PAGE,
)
def revised(reading, said):
    check_distance(reading, said, *both_projections(reading, said))


@rule(
    "For <year:year>, <scenario:WM|WAM> cannot be compared with the projection of submission <earlier:year>, "
    "because sources are lacking in one or both.",
    on=PAGE,
)
def not_revised(reading, said):
    outlook = outlook_of(reading.report)
    require(not outlook.can_compare(reading.pollutant, *both_projections(reading, said)), "they can be compared")


# Sectors


def sector_changes(reading, first, second):
    """None for a sector whose two figures cover other sources."""
    outlook, changes = outlook_of(reading.report), {}
    for sector in SECTOR_NAMES.values():
        ours, theirs = of_sector(first, sector), of_sector(second, sector)
        changes[sector] = total_of(theirs) - total_of(ours)
        one_sided = sum(lacking(ours, theirs, False).values()) + sum(lacking(theirs, ours, False).values())
        is_short = outlook.is_short(ours, theirs, False) or outlook.is_short(theirs, ours, False)
        if is_short or one_sided > abs(changes[sector]) / 2:
            changes[sector] = None
    return changes


def left_out(reading):
    names = []
    for sentence in reading.paragraph:
        if sentence.startswith("The ranking leaves out "):
            names += items_of(sentence.removeprefix("The ranking leaves out ").partition(", whose")[0])
    return {SECTOR_NAMES[name] for name in names}


@rule(
    f"Between <since:year>[<later: in the inventory>] and <year:year> {WITH}, the largest "
    "<noun:fall|falls|rise|rises> {is|are} projected in <items:text>.",
    "The largest <noun:fall|falls|rise|rises> {is|are} projected in <items:text>.",
    "WAM is <noun:lower|higher> than WM chiefly in <items:text>.",
    on=PAGE,
)
def movers(reading, said):
    outlook, pollutant, unit = context(reading)
    if said.since:
        since, first = outlook.start(pollutant)
        require_equal(said.since, since, "base year")
        require_equal(bool(said.later), outlook.starts_from_later_inventory(pollutant), "the inventory's start")
        reading.topic = first, outlook.current.sheet(said.scenario, pollutant, said.year)
    require(outlook.can_compare(pollutant, *reading.topic), "the totals cannot be compared")
    changes = sector_changes(reading, *reading.topic)
    require({code for code, change in changes.items() if change is None} <= left_out(reading), "sectors are left out")
    sign = 1 if said.noun in ("rise", "rises", "higher") else -1
    sizes = {code: change * sign for code, change in changes.items() if code not in left_out(reading)}
    items = {SECTOR_NAMES[name]: text for name, text in bracketed(said.items)}
    check_ranking(list(items), {code: size for code, size in sizes.items() if size > 0})
    secret = {sector_of(code) for code, of in outlook.secrets if of == pollutant}
    require(not secret & items.keys(), "a confidential sector is ranked")
    for code, text in items.items():
        check_amount(text, changes[code], unit)


@rule("The ranking leaves out <names:text>, whose figures are confidential.", on=PAGE)
def unranked_secret(reading, said):
    has_key = any("C" in sheet.values() for sheet in reading.topic)
    require(has_key or outlook_of(reading.report).has_secret(reading.pollutant), "nothing is confidential")


@rule("The ranking leaves out <names:text>, whose figures cannot be compared.", on=PAGE)
def unranked(reading, said):
    changes = sector_changes(reading, *reading.topic)
    if not outlook_of(reading.report).has_secret(reading.pollutant):
        require_equal(left_out(reading), {code for code, change in changes.items() if change is None}, "sectors")


@rule(
    "Emissions of <names:text> are included elsewhere (IE) on one side only, and may be part of another sector's "
    "change.",
    on=PAGE,
)
def elsewhere(reading, said):
    first, second = reading.topic
    switched = {code for code in {*first, *second} if (first.get(code) == "IE") != (second.get(code) == "IE")}
    require({SECTOR_NAMES[name] for name in items_of(said.names)} <= set(map(sector_of, switched)), "none is IE")


# Tables


def check_cell(reading, text, value):
    """`value` is None where there must be no number."""
    if text == "C":
        require(outlook_of(reading.report).has_secret(reading.pollutant), "nothing is confidential")
    elif value is None:
        require_equal(text, "–", "cell")
    else:
        check_number(text.rstrip("†"), value)


@table_rule(f"Projected {SUBJECT}, in <unit:text>")
def scenarios_table(reading, caption, table):
    outlook, pollutant, unit = context(reading)
    require_equal(caption.unit, unit, "unit")

    def sheet(scenario, year, projections=outlook.current):
        return projections.sheets.get((scenario, pollutant, year))

    for label, *cells in table.rows:
        scenario = "WAM" if "WAM" in label else "WM"
        for year, text in zip(map(int, table.head[1:]), cells, strict=True):
            if label == "WAM less WM":
                check_cell(reading, text, difference(reading, sheet("WM", year), sheet("WAM", year)))
                continue
            if label.startswith("Change of"):
                earlier = sheet(scenario, year, outlook.earlier)
                check_cell(reading, text, difference(reading, earlier, sheet(scenario, year)))
                continue
            projections = outlook.earlier if "submission" in label else outlook.current
            shown = sheet(scenario, year, projections) or sheet(HISTORICAL, year, projections)
            if label == "Inventory":
                shown = outlook.past.get(("", pollutant, year))
            check_cell(reading, text, shown and total_of(shown))
            if shown and text != "C":
                is_short = outlook.is_short(shown, outlook.latest(pollutant), reading.inventory.is_national(pollutant))
                is_short |= bool(outlook.lost_rests(pollutant, shown))
                require_equal(text.endswith("†"), is_short, f"† of {label} in {year}")


def difference(reading, first, second):
    if first and second and outlook_of(reading.report).can_compare(reading.pollutant, first, second):
        return total_of(second) - total_of(first)
    return None


@table_rule("Projected <pollutant:pollutant> emissions by sector, in <unit:text>")
def sectors_table(reading, caption, table):
    outlook, pollutant, _ = context(reading)
    since, start = outlook.start(pollutant)
    heading = f"Inventory {since}" if outlook.starts_from_later_inventory(pollutant) else str(since)
    require_equal(table.head[1], heading, "base year")
    sheets = [start] + [outlook.current.sheet(name[:-5], pollutant, int(name[-4:])) for name in table.head[2::2]]
    for name, first, *cells in table.rows:
        sector = SECTOR_NAMES.get(name)
        parts = [of_sector(sheet, sector) for sheet in sheets] if sector else sheets
        for text, part in zip([first, *cells[::2]], parts, strict=True):
            if any(map(is_number, part.values())):
                check_cell(reading, text, total_of(part))
                is_secret = any((code, pollutant) in outlook.secrets and amount(cell) for code, cell in part.items())
                if sector and is_secret and part is not parts[0]:
                    require(text == "C" or len(part) > 1, f"{name} is confidential")
            else:
                require(text in (*part.values(), "–"), f"{name} has no number")
        for text, before, after in zip(cells[1::2], sheets, sheets[1:], strict=False):
            if sector and text not in ("C", "–"):
                check_cell(reading, text, sector_changes(reading, before, after)[sector])
            elif not sector:
                check_cell(reading, text, difference(reading, before, after))


# Charts

CHART = (
    "<pollutant:pollutant> {emissions|compliance total under the NEC Directive|"
    "compliance total under the Gothenburg Protocol}, past and projected, in <unit:text>"
)


@rule(f"Figure <number:count>: {CHART}", on=PAGE)
def figure(reading, said):
    reading.table = None
    require_equal((said.pollutant, said.unit), context(reading)[1:], "pollutant and unit")


@rule(f"Chart: {CHART}, <first:year> to <last:year>[, showing <names:text>]", on=PAGE)
def chart(reading, said):
    outlook, pollutant, _ = context(reading)
    if not outlook.has_secret(pollutant):
        require(said.last >= max(outlook.current.years("WM", pollutant), default=0), "it leaves out a year")
    require("WAM" not in (said.names or "") or outlook.current.years("WAM", pollutant), "there is no WAM")


@rule("Drawn pale: <years:years> (not the same sources).", on=PAGE)
def pale(reading, said):
    outlook, pollutant, _ = context(reading)
    sheets = outlook.current.sheets | outlook.past
    for year in said.years:
        of_year = [sheet for (_, code, at), sheet in sheets.items() if (code, at) == (pollutant, year)]
        is_short = any(outlook.is_short(sheet, outlook.latest(pollutant)) for sheet in of_year)
        require(is_short or any(outlook.lost_rests(pollutant, sheet) for sheet in of_year), f"{year} is not short")
