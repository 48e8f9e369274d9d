"""The figures and the marks † and ‡ of the tables that the sentences stand beside."""

from checker.cells import UNREPORTED, is_number, is_same, percent_change
from checker.nomenclature import CATEGORIES
from checker.patterns import rule
from checker.printed import (
    check_number,
    check_percent,
    check_ranking,
    code_of,
    fewer_decimals,
    require,
    require_equal,
    thousands_between,
)
from checker.rules.contents import check_key_use
from checker.rules.key_categories import key_rows, level_scores, trend_scores
from checker.rules.method import check_parameters
from checker.rules.table_rows import check_equal, check_nothing_is_lost, pollutants_in
from checker.table_rules import check_registered

SECTOR_NAMES = {row.name: code for code, row in CATEGORIES.items() if row.role.startswith("gnfr")}


def check_table(reading, table):
    """Returns whether the table is of a kind that is recomputed."""
    if check_registered(reading, table):
        return True
    caption = reading.caption
    if "parameters" in caption.lower() and table.head[0] in ("Parameter", "Source"):
        check_parameters(reading, table)
    elif reading.category and table.head[0] == "Pollutant" and caption.startswith("Emissions"):
        check_chapter_emissions(reading, table)
    elif (table.head[0] == "Pollutant" and caption.startswith("Emissions")) or " by pollutant" in caption:
        for row in table.rows:
            check_row(reading, table.head, row, reading.emissions(row[0]))
    elif table.head[0] == "Sector":
        check_sectors(reading, table)
    elif "and their change" in caption:
        for row in table.rows:
            check_changes(reading, table.head, row)
    elif caption.startswith("Key categories of"):
        check_key_categories(reading, table)
    elif caption.startswith("Emissions marked"):
        for name, use, _ in table.rows:
            check_key_use(reading, reading.report.subject(code_of(name)), caption[-2:], use)
    else:
        return False
    return True


def check_chapter_emissions(reading, table):
    labels = [row[0] for row in table.rows]
    count = labels.index("Activity data") if "Activity data" in labels else len(labels)
    for row in table.rows[:count]:
        check_equal(reading, row[0])
        for name in pollutants_in(row[0]):
            check_row(reading, table.head, row, reading.emissions(name))
    activities = {row.source: row for row in reading.subject.activity}
    for row in table.rows[count + 1 :]:
        if row[0] in activities:
            check_row(reading, table.head, row, reading.inventory.activity_sum([activities[row[0]]]))
    check_nothing_is_lost(reading, table)


def check_row(reading, head, row, series):
    unit = row[head.index("Unit")] if "Unit" in head else reading.caption.rpartition(", in ")[2]
    thousands = thousands_between(series.unit, unit)
    for heading, text in zip(head, row, strict=True):
        if heading.isdigit():
            check_cell(reading, text, series, int(heading), f"{row[0]} in {heading}", thousands)


def check_cell(reading, text, series, year, place, thousands=0):
    cell = series[year]
    if text == "C" and reading.inventory.confidential():
        return
    require_equal(text.endswith("‡"), cell == UNREPORTED, f"‡ at {place}")
    if is_number(cell):
        check_number(text.rstrip("†"), cell * 1000**thousands, fewer_decimals(series.decimals, thousands))
        require_equal(text.endswith("†"), year in series.marked, f"† at {place}")
    elif cell != UNREPORTED:
        require(text.rstrip("†") in {key or "–" for key in series.spellings(year)}, f"{place} is {cell}")


def check_sectors(reading, table):
    for row in table.rows:
        if row[0] in SECTOR_NAMES:
            series = reading.inventory.gnfr(SECTOR_NAMES[row[0]], reading.pollutant)
        else:
            series = reading.emissions(reading.pollutant)
        check_row(reading, table.head, row, series)


@rule("No change given: where a fill rule merely holds most of the total.")
def merely_held(reading, said):
    require(any("–" in row[5:] for row in reading.table.rows), "every change is given")
    require(any(row.columns.get("fill") for row in reading.inventory.rows), "no row has a fill rule")


def check_changes(reading, head, row):
    """A row of the summary's table."""
    pollutant = row[0].removesuffix(" (not all categories)")
    series = reading.emissions(pollutant)
    if not row[2] or "C" in row or series.numbers.empty:
        return
    latest = reading.inventory.latest
    require_equal(int(row[2]), series.start, f"base year of {pollutant}")
    check_cell(reading, row[3], series, series.start, f"{pollutant} in the base year")
    check_cell(reading, row[4], series, latest, f"{pollutant} in {latest}")
    years = [series.start] + [int(heading[-4:]) for heading in head[6:]]
    for year, text in zip(years, row[5:], strict=True):
        if not text.endswith("%"):
            continue
        is_set = series.fixed_base and year == series.base
        require(is_set or series.can_compare(year, latest), f"{pollutant} in {year} cannot be compared")
        first, last = series.at(year), series.at(latest)
        require(first or not last, f"{pollutant} has nothing in {year}")
        check_percent(text, 0 if is_same(first, last) else percent_change(first, last))


def check_key_categories(reading, table):
    if "by trend" in reading.caption:
        check_ranked_rows(reading, table.rows, trend_scores(reading))
        return
    groups = {}
    for row in table.rows:
        if row[0].isdigit():
            rows = groups.setdefault(int(row[0]), [])
        else:
            rows.append(row)
    for year, rows in groups.items():
        check_ranked_rows(reading, rows, level_scores(reading, year))


def check_ranked_rows(reading, rows, scores):
    codes = [code_of(row[0]) for row in rows]
    check_ranking(codes, scores)
    require_equal(len(codes), len(key_rows(scores, reading.settings.threshold)), "number of key categories")
    cumulative = 0.0
    for code, row in zip(codes, rows, strict=True):
        share = scores[code] / sum(scores.values()) * 100
        cumulative += share
        for text, value in ((row[-2], share), (row[-1], cumulative)):
            if text.endswith("%"):
                check_percent(text, value)
