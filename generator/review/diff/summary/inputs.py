"""What is said of an input besides its figures: its unit, and whether it is confidential."""

from collections import defaultdict
from collections.abc import Iterator

from generator.model.hiding import Hide
from generator.model.series import Kind, SeriesId
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair

_NOUNS = {Kind.ACTIVITY: "activity", Kind.FACTOR: "factors", Kind.REPORTED: "emissions", Kind.PARAMETER: "parameters"}


def unit_headlines(pair: Pair) -> Iterator[Headline]:
    """Reported emissions are printed in their pollutant's unit, whichever is typed."""
    changes: dict[tuple[str, Kind, str, str], list[SeriesId]] = defaultdict(list)
    for earlier, now in pair.inputs:
        if earlier.unit != now.unit and now.id.kind != Kind.REPORTED and now.id not in pair.hidden:
            changes[now.id.category, now.id.kind, earlier.unit, now.unit].append(now.id)
    phrases: dict[str, list[str]] = defaultdict(list)
    for (category, kind, was, unit), ids in changes.items():
        what = _NOUNS[kind]
        if kind == Kind.PARAMETER:
            what = words.named_or_counted(list(dict.fromkeys(one.name for one in ids)), "parameters")
        elif kind == Kind.FACTOR:
            what = f"factors for {words.pollutants(one.pollutant for one in ids)}"
        if sources := _sources(pair, ids):
            what += f" of {sources}"
        phrases[category].append(f"{what} now in {unit or 'no unit'} (was {was or 'no unit'})")
    yield from _by_category(pair, "unit", phrases)


def confidentiality_headlines(pair: Pair) -> Iterator[Headline]:
    """The pages cannot show this, since what either side hides reads C on both."""
    changes: dict[tuple[str, bool], list[SeriesId]] = defaultdict(list)
    for series_id in sorted(pair.hidden):
        earlier, now = pair.old.full.panel.get(pair.comparison.past_of(series_id)), pair.new.full.panel.get(series_id)
        if series_id.kind in _NOUNS and earlier and now and earlier.confidential != now.confidential:
            changes[series_id.category, now.confidential].append(series_id)
    phrases: dict[str, list[str]] = defaultdict(list)
    for (category, is_marked), ids in changes.items():
        # The name of a confidential parameter is not public.
        nouns = words.listed(list(dict.fromkeys(_NOUNS[one.kind] for one in ids)))
        what = " of ".join(filter(None, (nouns, _sources(pair, ids))))
        phrases[category].append(f"{what} {'now' if is_marked else 'no longer'} confidential")
    before, after = ([entry for entry, _ in edition.notes.hide] for edition in (pair.old, pair.new))
    for own, others, verb in ((after, before, "now"), (before, after, "no longer")):
        for entry in own:
            if entry not in others:
                phrases[entry.category].append(f"{_hidden_by(entry)} {verb} hidden by the notes")
    yield from _by_category(pair, "confidential", phrases)


def _hidden_by(entry: Hide) -> str:
    what = " ".join(filter(None, (entry.pollutant, entry.table)))
    return " of ".join(filter(None, (what, words.shortened(entry.source or entry.part, 30))))


def _sources(pair: Pair, ids: list[SeriesId]) -> str:
    names = {one.source: pair.source_name(one) for one in ids if one.source}
    return words.named_or_counted(list(names.values()), "sources")


def _by_category(pair: Pair, topic: str, phrases: dict[str, list[str]]) -> Iterator[Headline]:
    for written, found in phrases.items():
        known = pair.nomenclature.find(written) if written else None
        category = known.code if known else ""
        if pair.wants(category):
            text = f"{pair.name(category) if category else 'All categories'}: {words.listed(found)}"
            yield pair.headline(ChangeKind.STATEMENTS, topic, text, category=category)
