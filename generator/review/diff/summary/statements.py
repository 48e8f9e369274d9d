"""Statements that follow from the figures and now read otherwise: directions, main sources and key categories."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from generator.calc.edition import Edition
from generator.calc.figures import Change, Direction
from generator.calc.key_categories import Flags, analyse
from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.facts.contributors import main_contributors
from generator.facts.pollutant import categories_in_total
from generator.model.categories import TOTAL, Role
from generator.model.series import Kind, SeriesId, sum_id
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair

# A trend of less than this on both sides is flat whatever its sign, and a key category with less lies at the margin.
SLIGHT_PERCENT = 5
NOW_KEY = "now a key category for {}"
NO_LONGER_KEY = "no longer a key category for {}"
OTHER_CRITERIA = "key category for {} by other criteria"
_NOT_KEY = Flags(level=False, trend=False)
_TURNS = ({Direction.UP, Direction.DOWN}, {Direction.UP, Direction.SAME}, {Direction.DOWN, Direction.SAME})
_NOUNS = {Direction.UP: "a rise", Direction.DOWN: "a fall", Direction.SAME: "no change"}


@dataclass(frozen=True, kw_only=True)
class Shift:
    """One statement about one pollutant. Those of a category with the same `phrase` are told together."""

    topic: str
    category: str
    pollutant: str
    # With {} for the pollutants.
    phrase: str
    detail: str = ""
    effect: float | None = None
    # Whether it shows in the years that both sides have, so that the step to a new year is not its cause.
    is_recalculated: bool = False
    # Whether it is so slight that many are told in one line.
    is_slight: bool = False
    # For a trend, its first and last year among those that both sides have.
    ends: tuple[int | None, int | None] = (None, None)


def shifts_of(pair: Pair) -> Iterator[Shift]:
    for pollutant in pair.comparison.pollutants:
        yield from _directions(pair, pollutant)
        yield from _main_sources(pair, pollutant)
        yield from _key_categories(pair, pollutant)


def _directions(pair: Pair, pollutant: str) -> Iterator[Shift]:
    rows = pair.rows(pollutant)
    if pair.comparison.same_coverage(pollutant) and (len(rows) != 1 or pollutant in pair.after.national):
        rows = list(dict.fromkeys([sum_id(TOTAL, pollutant), *rows]))
    for row in rows:
        if row not in pair.before.panel or row not in pair.after.panel or not pair.wants(row.category):
            continue
        old, new = pair.before.timeline(row), pair.after.timeline(row)
        if not (old.has_numbers and new.has_numbers):
            continue
        before, after = _trend(old), _trend(new)
        if row.category == TOTAL and before.start.year != after.start.year and old.points and new.points:
            phrase = f"the trend of {{}} starts in {after.start.year} (was {before.start.year})"
            yield Shift(topic="base year", category=TOTAL, pollutant=pollutant, phrase=phrase, is_recalculated=True)
        if {before.direction, after.direction} not in _TURNS:
            continue
        is_flat = all(one.percent is not None and abs(one.percent) < SLIGHT_PERCENT for one in (before, after))
        swing = (after.absolute or 0.0) - (before.absolute or 0.0)
        earlier, later = _trend(old, pair.last_shared_year), _trend(new, pair.last_shared_year)
        yield Shift(
            topic="total direction" if row.category == TOTAL else "direction",
            category=row.category,
            pollutant=pollutant,
            phrase=f"the trend of {{}} turns from {_NOUNS[before.direction]} to {_NOUNS[after.direction]}",
            detail=f"{_course(after, pollutant)}, was {_course(before, pollutant)}",
            effect=pair.share(row.category, pollutant, after.end.year, swing),
            is_recalculated=earlier.direction != later.direction,
            ends=(later.start.year, later.end.year),
            is_slight=is_flat and row.category != TOTAL,
        )


def _trend(timeline: Timeline, until: int | None = None) -> Change:
    years = [year for year in timeline.points if until is None or year <= until]
    if len(years) < 2:
        return timeline.change(None, None)
    return timeline.change(years[0], years[-1])


def _course(change: Change, pollutant: str) -> str:
    size = words.amount(change.absolute or 0.0, pollutant, signed=True)
    if change.percent is not None:
        size = words.percent(change.percent)
    return f"{size} in {change.start.year}-{change.end.year}"


def _main_sources(pair: Pair, pollutant: str) -> Iterator[Shift]:
    if not (pair.has_same_detail and pair.comparison.same_coverage(pollutant)):
        return
    sides = (pair.before, pair.after)
    wholes = [sum_id(TOTAL, pollutant), *(row for row in pair.rows(pollutant) if row.kind == Kind.CATEGORY)]
    for whole in wholes:
        if not pair.wants(whole.category) and whole.category != TOTAL:
            continue
        before, after = (_largest(side, whole) for side in sides)
        if before is None or after is None or before in (after, pair.comparison.past_of(after)):
            continue
        if whole.category != TOTAL and not (before in pair.after.panel and after in pair.before.panel):
            # It may only have been renamed.
            continue
        if not pair.wants(before.category, after.category):
            continue
        name = pair.source_name if whole.category != TOTAL else lambda part: pair.label(part.category)
        phrase = f"the largest source of {{}} is {_literal(name(after))} (was {_literal(name(before))})"
        latest = pair.after.timeline(after).latest
        earlier, later = (_largest(side, whole, pair.last_shared_year) for side in sides)
        effect = pair.share(after.category, pollutant, latest.year, latest.number)
        yield Shift(
            topic="main source",
            category=whole.category,
            pollutant=pollutant,
            phrase=phrase,
            effect=effect,
            is_recalculated=earlier != later,
            is_slight=whole.category != TOTAL and effect is not None and effect * 100 < SLIGHT_PERCENT,
        )


def _literal(name: str) -> str:
    return name.replace("{", "{{").replace("}", "}}")


def _largest(side: Results, whole: SeriesId, year: int | None = None) -> SeriesId | None:
    """None where a confidential part might be the largest."""
    parts = side.members.get(whole, [])
    if whole.category == TOTAL:
        parts = categories_in_total(side, whole.pollutant)
    elif not all(part.source for part in parts):
        return None
    if len(parts) < 2:
        return None
    timeline = side.timeline(whole)
    year = year or timeline.latest.year
    if year not in side.years:
        return None
    # Only the first two can decide, and a timeline for each of thousands of sources is slow.
    cells = side.panel.rows(parts)[:, side.years.index(year)]
    telling: list[int] = (-cells.value).argsort()[:2].tolist() + cells.key.nonzero()[0].tolist()
    found = main_contributors([side.timeline(parts[at]) for at in dict.fromkeys(telling)], timeline, year)
    if found.has_confidential or not found.main or not found.has_a_largest:
        return None
    return parts[telling[found.main[0]]]


def _key_categories(pair: Pair, pollutant: str) -> Iterator[Shift]:
    editions = (pair.old, pair.new)
    is_analysed = [edition.key_categories.analysis(pollutant) is not None for edition in editions]
    if is_analysed[0] != is_analysed[1]:
        if pair.wants(TOTAL):
            phrase = f"key categories of {{}} are {'now' if is_analysed[1] else 'no longer'} analysed"
            yield Shift(topic="key category", category=TOTAL, pollutant=pollutant, phrase=phrase)
        return
    changed = {}
    for category in pair.nomenclature:
        if category.role == Role.ROW and pair.wants(category.code):
            before, after = (_flags(edition, category.code, pollutant) for edition in editions)
            if (before or _NOT_KEY) != (after or _NOT_KEY):
                changed[category.code] = before, after
    recalculated = _recalculated_flags(pair, pollutant, list(changed)) if all(is_analysed) and changed else set()
    for code, (before, after) in changed.items():
        was_key, is_key = any(before or _NOT_KEY), any(after or _NOT_KEY)
        phrase = OTHER_CRITERIA
        if was_key != is_key:
            phrase = NOW_KEY if is_key else NO_LONGER_KEY
        effect = pair.weight(code, [pollutant])
        is_small = all(is_analysed) and effect is not None and effect * 100 < SLIGHT_PERCENT
        yield Shift(
            topic="key category",
            category=code,
            pollutant=pollutant,
            phrase=phrase,
            detail=f"{_code(after)}, was {_code(before)}",
            effect=effect,
            is_recalculated=code in recalculated,
            is_slight=is_small,
        )


def _flags(edition: Edition, code: str, pollutant: str) -> Flags | None:
    """None where nothing is analysed or declared."""
    if edition.nomenclature.find(code) is None:
        return None
    return edition.key_categories.own_flags(code, pollutant)


def _code(flags: Flags | None) -> str:
    if flags is None:
        return "not stated"
    return f"{'L' if flags.level else '-'}/{'T' if flags.trend else '-'}"


def _recalculated_flags(pair: Pair, pollutant: str, codes: Sequence[str]) -> set[str]:
    """Those of the codes whose flags differ when both sides end in the same year."""
    if pair.old.settings.conventions != pair.new.settings.conventions:
        return set()
    analyses = [edition.key_categories.analysis(pollutant) for edition in (pair.old, pair.new)]
    ends = {analysis.latest_year for analysis in analyses if analysis}
    if len(ends) == 1:
        return set(codes)
    # An analysis that no page shows would be one more clue to a hidden figure.
    if pair.hides_a_category(pollutant) or min(ends) not in pair.comparison.years:
        return set()
    before, after = (analyse(edition.full, pollutant, until=min(ends)) for edition in (pair.old, pair.new))
    if before is None or after is None:
        return set()
    return {code for code in codes if before.flags(code) != after.flags(code)}
