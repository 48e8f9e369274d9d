"""The events that an author added, changed or removed."""

from collections.abc import Iterator
from dataclasses import replace

from generator.model.categories import TOTAL
from generator.model.events import Event
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair
from generator.review.diff.summary.prose import edit_between

_LISTS = ("pollutants", "parts", "sources")


def event_headlines(pair: Pair) -> Iterator[Headline]:
    old, new = ([replace(event, place=None) for event in side.notes.events] for side in (pair.old, pair.new))
    gone = [event for event in old if event not in new]
    for event in new:
        if event in old:
            continue
        earlier = _earlier_form(event, gone)
        if earlier is None:
            yield from _headline(pair, "added", event)
            continue
        gone.remove(earlier)
        if edits := _edits(pair, earlier, event):
            yield from _headline(pair, "changed", event, "; ".join(edits), earlier)
    for event in gone:
        yield from _headline(pair, "removed", event)


def _earlier_form(event: Event, gone: list[Event]) -> Event | None:
    """The one that shares most with it, and at least two of name, years and categories."""

    def shared(other: Event) -> int:
        same = (other.name == event.name, other.years == event.years, other.categories == event.categories)
        return sum(same)

    nearest = max(gone, key=shared, default=None)
    return nearest if nearest and shared(nearest) >= 2 else None


def _edits(pair: Pair, old: Event, new: Event) -> list[str]:
    edits = []
    if old.name != new.name:
        edits.append(f"was {words.quoted(old.name)}")
    if old.years != new.years:
        edits.append(f"was in {old.when}")
    if set(old.categories) != set(new.categories):
        edits.append(f"was for {_categories(pair, old)}")
    for name in _LISTS:
        before, after = getattr(old, name), getattr(new, name)
        if set(before) != set(after):
            edits.append(f"{name} now {words.listed(after or ['all'])} (was {words.listed(before or ['all'])})")
    # `iir next` writes down the direction that the figures had.
    is_written_down = not old.direction and pair.old.year != pair.new.year
    if old.direction != new.direction and not is_written_down:
        edits.append(f"direction now {new.direction or 'not given'} (was {old.direction or 'not given'})")
    if edit := edit_between(old.text, new.text):
        edits.append(f"its text {edit}")
    cited = [*new.references, *new.citations]
    if cited != [*old.references, *old.citations]:
        edits.append(f"now cites {words.listed([words.shortened(name, 40) for name in cited] or ['nothing'])}")
    return edits


def _categories(pair: Pair, event: Event) -> str:
    labels = []
    for code in event.categories:
        known = pair.nomenclature.find(code)
        labels.append("the totals" if code == TOTAL else known.label if known else code)
    return words.listed(labels)


def _headline(
    pair: Pair, verb: str, event: Event, detail: str = "", earlier: Event | None = None
) -> Iterator[Headline]:
    named = {*event.categories, *(earlier.categories if earlier else ())}
    nomenclature = pair.nomenclature
    below = [one.code for one in nomenclature if named & {*nomenclature.ancestors(one.code), one.gnfr} - {TOTAL}]
    if not pair.wants(*(code for code in named if nomenclature.find(code)), *below):
        return
    text = f"Event {verb}: {words.quoted(event.name)} ({event.when}) for {_categories(pair, event)}"
    only = event.categories[0] if len(named) == 1 and event.categories[0] in pair.after.categories else ""
    yield pair.headline(ChangeKind.PROSE, "event", f"{text}: {detail}" if detail else text, category=only)
