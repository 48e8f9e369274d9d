"""Each cause once: a statement that changed because of a changed figure is told with that figure."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from generator.model.categories import TOTAL
from generator.review.diff.headlines import WITH_IT, Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.causes import Cause, Topic
from generator.review.diff.summary.figures import figure_headline
from generator.review.diff.summary.pair import Pair, largest
from generator.review.diff.summary.statements import NO_LONGER_KEY, NOW_KEY, OTHER_CRITERIA, SLIGHT_PERCENT, Shift

# A cause must make this share of all changes in a pollutant for a statement about another category to be laid to it.
_DOMINANT = 0.5
_MOST_CONSEQUENCES_TOLD = 3
_KEY_CATEGORIES_PAGE = "1-introduction/key-categories.md"
_SLIGHT = {
    "direction": f"Trends of under {SLIGHT_PERCENT}% change their direction in",
    "main source": f"Another source, of under {SLIGHT_PERCENT}% of the total, is the largest in",
    "key category": "Key categories:",
}
_VERBS = {
    NOW_KEY: f"now key with under {SLIGHT_PERCENT}%, ",
    NO_LONGER_KEY: f"no longer key with under {SLIGHT_PERCENT}%, ",
    OTHER_CRITERIA: "still key but by other criteria, ",
}


def folded(pair: Pair, causes: Sequence[Cause], shifts: Iterable[Shift]) -> Iterator[Headline]:
    sizes = _sizes(pair, causes)
    by_cause: dict[Cause | None, list[Shift]] = defaultdict(list)
    for shift in shifts:
        by_cause[_cause_of(pair, shift, sizes[shift.pollutant])].append(shift)
    for cause in causes:
        headline = figure_headline(pair, cause)
        if cause in by_cause:
            headline = _with_consequences(pair, headline, by_cause[cause])
        yield headline
    by_lead: dict[str, list[Shift]] = defaultdict(list)
    for shift in by_cause[None]:
        by_lead[_lead_of(shift)].append(shift)
    for lead, alone in sorted(by_lead.items()):
        groups = _alike(alone)
        if lead and len(groups) > 1:
            yield _in_one_line(pair, lead, groups)
        else:
            yield from (_headline(pair, group) for group in groups)


def _lead_of(shift: Shift) -> str:
    """The start of the line that it shares with others. Empty if it has its own."""
    if shift.is_slight or shift.phrase == OTHER_CRITERIA:
        return _SLIGHT[shift.topic]
    return ""


def _sizes(pair: Pair, causes: Sequence[Cause]) -> dict[str, dict[Cause, float]]:
    """By pollutant, all that each cause adds or takes away."""
    sizes: dict[str, dict[Cause, float]] = defaultdict(lambda: defaultdict(float))
    for cause in causes:
        for row, amounts in cause.amounts.items():
            sizes[row.pollutant][cause] += float(np.abs(amounts).sum())
    return sizes


def _cause_of(pair: Pair, shift: Shift, sizes: dict[Cause, float]) -> Cause | None:
    """The largest in its own category, or else the one that outweighs all others."""
    if not shift.is_recalculated:
        return None
    own = [cause for cause in sizes if _concerns(pair, cause, shift.category)]
    if own:
        return max(own, key=sizes.__getitem__)
    # With --category the cause may be left out, and a hidden one is not known.
    if shift.topic == "direction" or not pair.wants(TOTAL) or pair.hides_a_category(shift.pollutant):
        return None
    if shift.topic == "total direction":
        return _cause_of_a_turn(pair, shift, sizes)
    counting = {cause: size for cause, size in sizes.items() if any(map(pair.counts, cause.categories))}
    for cause, size in counting.items():
        if size > _DOMINANT * sum(counting.values()):
            return cause
    return None


def _cause_of_a_turn(pair: Pair, shift: Shift, causes: Iterable[Cause]) -> Cause | None:
    """Only what a cause adds to the last year and not to the first can turn a total. A move adds nothing."""
    years = pair.comparison.years
    start, end = shift.ends
    if start is None or end is None or start not in years or end not in years:
        return None
    swings: dict[Cause, float] = defaultdict(float)
    for cause in causes:
        for row, amounts in cause.amounts.items():
            if row.pollutant == shift.pollutant and pair.counts(row.category) and cause.topic != Topic.MOVED:
                swings[cause] += amounts.item(years.index(end)) - amounts.item(years.index(start))
    for cause, swing in swings.items():
        if abs(swing) > _DOMINANT * sum(map(abs, swings.values())):
            return cause
    return None


def _concerns(pair: Pair, cause: Cause, category: str) -> bool:
    return any(category in (code, pair.nomenclature[code].nfr_row) for code in cause.categories)


def _alike(shifts: Iterable[Shift]) -> list[list[Shift]]:
    """The weightiest group first, and in each the weightiest shift."""
    groups: dict[tuple[str, str], list[Shift]] = defaultdict(list)
    for shift in sorted(shifts, key=lambda shift: -(shift.effect or 0.0)):
        groups[shift.category, shift.phrase].append(shift)
    return list(groups.values())


def _phrase(group: list[Shift]) -> str:
    return group[0].phrase.format(words.pollutants(shift.pollutant for shift in group))


def _headline(pair: Pair, group: list[Shift]) -> Headline:
    first = group[0]
    text = f"{pair.name(first.category)}: {_phrase(group)}"
    if first.detail:
        text += f" ({first.detail})" if len(group) == 1 else f" ({first.pollutant}: {first.detail})"
    codes = [shift.pollutant for shift in group]
    return pair.headline(
        ChangeKind.STATEMENTS, first.topic, text, category=first.category, pollutants=codes, effect=first.effect
    )


def _in_one_line(pair: Pair, lead: str, groups: list[list[Shift]]) -> Headline:
    names: dict[str, list[str]] = {verb: [] for verb in (*_VERBS.values(), "")}
    for group in groups:
        codes = words.pollutants(shift.pollutant for shift in group)
        names[_VERBS.get(group[0].phrase, "")].append(f"{pair.label(group[0].category)} ({codes})")
    lists = [verb + words.listed(found) for verb, found in names.items() if found]
    parts = tuple(_headline(pair, group) for group in groups)
    headline = pair.headline(
        ChangeKind.STATEMENTS,
        groups[0][0].topic,
        f"{lead} {'; '.join(lists)}",
        pollutants=[code for part in parts for code in part.pollutants],
        effect=largest(part.effect for part in parts),
        page=_KEY_CATEGORIES_PAGE if parts[0].topic == "key category" else parts[0].page,
    )
    return replace(headline, consequences=parts)


def _with_consequences(pair: Pair, headline: Headline, shifts: list[Shift]) -> Headline:
    groups = _alike(shifts)
    groups.sort(key=lambda group: (bool(_lead_of(group[0])), group[0].category != headline.category))
    groups.sort(key=lambda group: group[0].topic != "total direction")
    told = []
    for group in groups[:_MOST_CONSEQUENCES_TOLD]:
        category = group[0].category
        subject = "in the total" if category == TOTAL else pair.label(category)
        told.append(_phrase(group) if category == headline.category else f"{subject}, {_phrase(group)}")
        if group[0].topic == "total direction" and len(group) == 1:
            told[-1] += f" ({group[0].detail})"
    if len(groups) > len(told):
        told.append(f"and {len(groups) - len(told)} more")
    consequences = tuple(_headline(pair, group) for group in groups)
    return replace(headline, text=f"{headline.text}{WITH_IT}{'; '.join(told)}", consequences=consequences)
