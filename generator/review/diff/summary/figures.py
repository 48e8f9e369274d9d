"""A headline for each cause of changed figures, with its largest amount."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from generator.model.cells import Floats, zero_for_nan
from generator.model.pollutants import in_order
from generator.model.series import ALL_CATEGORIES, Kind, SeriesId
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.causes import Cause, Topic
from generator.review.diff.summary.pair import INPUTS, Pair
from generator.review.diff.summary.reasons import How, Reason

_OF_SOURCES = {
    How.ADDED: "added",
    How.DROPPED: "dropped",
    How.ESTIMATED: "now estimated",
    How.WITHDRAWN: "no longer estimated",
    How.REMADE: "worked out in another way",
}
_TOPIC_OF_A_SOLE_REASON = {How.ESTIMATED: Topic.ESTIMATED, How.WITHDRAWN: Topic.WITHDRAWN}


@dataclass(frozen=True, kw_only=True)
class _Peak:
    """The cell in which a cause weighs most."""

    pollutant: str
    year: int
    amount: float
    # Of the rows that it changed.
    before: float
    # Of the total; None where there is none.
    share: float | None
    counts: bool


def figure_headline(pair: Pair, cause: Cause) -> Headline:
    years = pair.comparison.years_where(cause.years)
    peak = _peak(pair, cause)
    scope = ", ".join(filter(None, (words.years(years), _pollutants_beside(cause, peak))))
    text = f"{_what(pair, cause)}, {scope}"
    effect = None
    if peak:
        text += f"; {_size(pair, cause, peak)}"
        if cause.topic == Topic.REVISED:
            text += _by_source(pair, cause, peak)
        effect = peak.share if peak.counts else 0.0
    elif cause.topic == Topic.REVISED and _has_the_same_figures(pair, cause):
        text += "; no emission figure changes"
        effect = 0.0
    topic, hows = cause.topic, {reason.how for reason in cause.reasons}
    if len(hows) == 1 and not _has_secrets(pair, cause.category):
        topic = _TOPIC_OF_A_SOLE_REASON.get(hows.pop(), topic)
    return pair.headline(
        ChangeKind.FIGURES,
        topic.value,
        text,
        category=cause.categories[0] if len(cause.categories) == 1 else cause.category,
        pollutants=cause.pollutants,
        years=years,
        effect=effect,
        page=pair.page(cause.categories[0], ()),
    )


def _has_the_same_figures(pair: Pair, cause: Cause) -> bool:
    rows = [pair.row_of(cause.category, pollutant) for pollutant in pair.comparison.pollutants]
    has_changed = (pair.comparison.deltas(rows).changed & cause.years).any()
    return not (has_changed or _has_secrets(pair, cause.category))


def _pollutants_beside(cause: Cause, peak: _Peak | None) -> str:
    if peak and len(cause.pollutants) == 1:
        return ""
    return words.pollutants(cause.pollutants)


def _peak(pair: Pair, cause: Cause) -> _Peak | None:
    counting = [row for row in cause.amounts if pair.counts(row.category)]
    counts = bool(counting) or any(map(pair.counts, cause.categories))
    rows_of: dict[str, list[SeriesId]] = defaultdict(list)
    for row in counting or cause.amounts:
        rows_of[row.pollutant].append(row)
    years, peaks = pair.comparison.years, []
    for pollutant in in_order(rows_of):
        rows = rows_of[pollutant]
        amounts: Floats = np.sum([cause.amounts[row] for row in rows], axis=0)
        if not amounts.any():
            continue
        before = zero_for_nan(pair.comparison.rows(pair.before, rows).value).sum(axis=0)
        shares = np.abs(amounts) / pair.old_totals(pollutant, years)
        has_share = counts and bool(zero_for_nan(shares).any())
        sizes = zero_for_nan(shares) if has_share else np.abs(amounts)
        # Among equals, the latest year.
        column = int(np.flatnonzero(sizes >= sizes.max() * (1 - 1e-9))[-1])
        peaks.append(
            _Peak(
                pollutant=pollutant,
                year=years[column],
                amount=float(amounts[column]),
                before=float(before[column]),
                share=float(shares[column]) if has_share else None,
                counts=counts,
            )
        )
    return max(peaks, key=lambda peak: round(peak.share or 0.0, 12), default=None)


def _size(pair: Pair, cause: Cause, peak: _Peak) -> str:
    size = words.amount(peak.amount, peak.pollutant, signed=cause.topic != Topic.MOVED)
    if cause.topic in (Topic.REVISED, Topic.SHARED) and peak.before:
        size = words.percent(peak.amount / abs(peak.before) * 100)
    text = f"{peak.pollutant} {size} in {peak.year}"
    if not peak.counts:
        return f"{text} (outside the total)"
    if peak.share is None:
        return text
    return f"{text} ({words.share(peak.share)} of {pair.total_name(peak.pollutant)})"


def _by_source(pair: Pair, cause: Cause, peak: _Peak) -> str:
    """What each source adds to a net amount. Empty unless several public ones make up the whole of it."""
    column = pair.comparison.years.index(peak.year)
    changes = pair.source_deltas.absolute[:, column]
    amounts = {}
    for position in np.flatnonzero(pair.source_deltas.changed[:, column]).tolist():
        source = pair.sources[position]
        if source.source and (source.category, source.pollutant) == (cause.category, peak.pollutant):
            amounts[source] = changes.item(position)
    if len(amounts) < 2 or not np.isclose(sum(amounts.values()), peak.amount, rtol=1e-6, atol=0):
        return ""
    largest_first = sorted(amounts, key=lambda source: -abs(amounts[source]))
    parts = [
        f"{pair.source_name(one)} {words.amount(amounts[one], peak.pollutant, signed=True)}" for one in largest_first
    ]
    return f", from {words.listed(parts, 2)}"


def _what(pair: Pair, cause: Cause) -> str:
    if cause.move:
        return _moved(pair, cause)
    if cause.topic == Topic.SHARED:
        labels = [pair.label(code) for code in sorted(cause.categories, key=pair.nomenclature.order.__getitem__)]
        reasons = _reasons(pair, cause.reasons, "")
        return f"{reasons[0].upper()}{reasons[1:]}, acting on {words.named_or_counted(labels, 'categories', most=3)}"
    keys = "/".join(sorted(key or "not reported" for key in cause.keys))
    phrases = {
        Topic.WITHDRAWN: f"withdrawn (now {keys})",
        Topic.ESTIMATED: f"now estimated (was {keys})",
        Topic.BEGUN: f"figures in place of {keys}",
        Topic.ENDED: f"{keys} in place of figures",
        Topic.ADDED: "added to the report",
        Topic.REMOVED: "no longer in the report",
        Topic.UNDISCLOSED: "changed, with confidential sources involved",
    }
    if cause.topic in phrases:
        return f"{pair.name(cause.category)}: {phrases[cause.topic]}"
    reasons = _reasons(pair, cause.reasons, cause.category)
    if reasons and _has_secrets(pair, cause.category):
        reasons += " (confidential inputs are not compared)"
    return f"{pair.name(cause.category)}: {reasons or 'revised'}"


def _moved(pair: Pair, cause: Cause) -> str:
    assert cause.move
    origin, destination, source, is_split_off, is_inferred = cause.move
    what = f"{source} " if source else ""
    if is_inferred:
        return f"{pair.name(origin)}: apparently moved to {pair.label(destination)}, which gains as much"
    if origin == destination:
        return f"{pair.name(origin)}: {what}moved between its sources (IE)"
    if not destination:
        return f"{pair.name(origin)}: {what}now IE, and the figures do not show where"
    if not origin:
        return f"{pair.name(destination)}: {what}no longer IE, and the figures do not show from where"
    if is_split_off:
        return f"{pair.name(destination)}: {what}moved here from {pair.label(origin)} (was IE)"
    return f"{pair.name(origin)}: {what}moved to {pair.label(destination)}"


def _has_secrets(pair: Pair, category: str) -> bool:
    for hidden in pair.hidden:
        if hidden.category == category or (hidden.kind == Kind.PARAMETER and not hidden.category):
            return True
    return False


def _reasons(pair: Pair, reasons: set[Reason], category: str) -> str:
    by_how: dict[How, list[SeriesId]] = defaultdict(list)
    for how, series in sorted(reasons, key=lambda reason: (reason.how.value, reason.series)):
        by_how[how].append(series)
    phrases = []
    for how, found in by_how.items():
        if how in _OF_SOURCES:
            phrases.append(f"{_sources(pair, found) or 'the figure for the whole'} {_OF_SOURCES[how]}")
        elif how == How.FORMULA:
            phrases.append(f"formula changed for {_inputs(pair, found, category)}")
        else:
            phrases.append(f"{_inputs(pair, found, category)} revised")
    return ", ".join(phrases)


def _sources(pair: Pair, found: list[SeriesId], most: int = 2) -> str:
    names = {one.source: pair.source_name(one) for one in found if one.source not in ("", ALL_CATEGORIES)}
    return words.named_or_counted(list(names.values()), "sources", most)


def _inputs(pair: Pair, found: list[SeriesId], category: str) -> str:
    phrases = []
    for kind in INPUTS:
        of_kind = [one for one in found if one.kind == kind]
        if not of_kind:
            continue
        if kind == Kind.PARAMETER:
            names = list(dict.fromkeys(one.name for one in of_kind))
            counted = words.named_or_counted(names, "parameters")
            phrases.append(counted if len(names) > 2 else f"parameter{'s' * (len(names) > 1)} {counted}")
            continue
        phrase = {Kind.ACTIVITY: "activity", Kind.FACTOR: "factors", Kind.REPORTED: "reported figures"}[kind]
        if kind == Kind.FACTOR and len(of_kind) == 1:
            phrase = f"{of_kind[0].pollutant} factor"
        if sources := _sources(pair, of_kind, most=1):
            phrase += f" of {sources}"
        homes = {one.category for one in of_kind}
        home = pair.nomenclature.find(homes.pop()) if len(homes) == 1 else None
        if home and home.code != category and not pair.comparison.by_sector:
            phrase += f" in {home.label}"
        phrases.append(phrase)
    return words.listed(phrases)
