"""Key categories by level and by trend."""

from checker.cells import is_same
from checker.patterns import clause, rule
from checker.printed import categories_of, check_percent, require, require_equal
from checker.ranking import Ends
from checker.rules.movers import unranked

JOINT = "of <host:category> is scored together with <names:text>, which it includes in one of the two years"
UNSCORED = (
    "score leaves out <count:count> categories, whose figures for <start:year> and <end:year> cannot be compared",
    "score leaves out <names:text>, whose figures for <start:year> and <end:year> cannot be compared",
)


def key_rows(scores, threshold):
    """Each row whose predecessors make up less than the threshold."""
    total = sum(scores.values())
    before = 0.0
    rows = []
    for code in sorted(scores, key=lambda code: (-float(f"{scores[code]:.12g}"), code)):
        if scores[code] and before * 100 < threshold * total * (1 - 1e-12):
            rows.append(code)
        before += scores[code]
    return rows


def level_scores(reading, year):
    parts = reading.inventory.by_row(reading.emissions(reading.pollutant), reading.pollutant)
    return {code: abs(series.at(year)) for code, series in parts.items()}


def trend_scores(reading):
    ends = Ends(reading.inventory, reading.pollutant, by_row=True)
    if reading.settings.trend_method == "difference":
        return {code: abs(change) for code, change in ends.changes.items()}
    pairs = ends.pairs
    base_sum = sum(abs(first) for first, _ in pairs.values())
    if not base_sum:
        return {code: abs(last) for code, (_, last) in pairs.items()}
    total_trend = sum(last - first for first, last in pairs.values()) / abs(sum(first for first, _ in pairs.values()))
    scores = {}
    for code, (first, last) in pairs.items():
        if not first:
            scores[code] = abs(last) / base_sum
        elif not is_same((last - first) / abs(first), total_trend):
            scores[code] = abs(first) / base_sum * abs((last - first) / abs(first) - total_trend)
    return scores


@rule(
    "<pollutant:pollutant> has <level:count> key {category|categories} by level and <trend:count> by trend[; the trend <more:text>]."
)
def counts(reading, said):
    require_equal(said.pollutant, reading.pollutant, "pollutant")
    total = reading.emissions(said.pollutant)
    require(total.period, "there are no figures")
    threshold = reading.settings.threshold
    by_level = set(key_rows(level_scores(reading, total.end), threshold))
    if reading.settings.level_years == "base and latest":
        by_level |= set(key_rows(level_scores(reading, total.start), threshold))
    require_equal(said.level, len(by_level), "key categories by level")
    require_equal(said.trend, len(key_rows(trend_scores(reading), threshold)), "key categories by trend")
    left_out = Ends(reading.inventory, reading.pollutant, by_row=True).left_out
    require(not left_out or reading.says("the trend score leaves out"), f"{sorted(left_out)} have no trend score")
    for text in said.more.split("; the trend ") if said.more else []:
        if text.startswith("of "):
            joint_score(reading, clause(text, JOINT))
        else:
            unscored(reading, clause(text, *UNSCORED))


def unscored(reading, said):
    total = reading.emissions(reading.pollutant)
    require_equal((said.start, said.end), (total.start, total.end), "years")
    unranked(reading, said)


def joint_score(reading, said):
    require_equal(
        categories_of(said.names),
        Ends(reading.inventory, reading.pollutant, by_row=True).joint.get(said.host),
        "included",
    )


@rule(
    "Key categories are those that together make up <threshold:percent> of a pollutant's score, counted from the "
    "largest down and including the one that crosses this line."
)
def threshold(reading, said):
    check_percent(said.threshold, reading.settings.threshold)


@rule("The level score (L) is a category's emission in [<base:the base year or> ]the latest year.")
def level_years(reading, said):
    require_equal(bool(said.base), reading.settings.level_years == "base and latest", "the base year counts")


@rule(
    "The trend score (T) is the absolute difference between its emissions in the base year and the latest year.",
    "The trend score (T) is that of the <ipcc:IPCC 2006> Guidelines: how far the category's trend departs from that of "
    "the total, weighted by its share in the base year.",
)
def trend_method(reading, said):
    require_equal(bool(said.ipcc), reading.settings.trend_method == "ipcc2006", "the method is that of the IPCC")


@rule(
    "No key category analysis was made, because it needs a national total by category and this submission "
    "<why:is held by GNFR sector|covers only some categories>."
)
def no_analysis(reading, said):
    require_equal("GNFR" in said.why, reading.inventory.is_by_sector, "is by sector")
    require(reading.inventory.is_by_sector or not reading.inventory.is_national(), "there is a national total")
