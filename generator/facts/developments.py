"""What happened to a chapter's figures other than a revised number: first estimates, withdrawals, moves, other keys."""

from dataclasses import dataclass

from generator.calc.delta import RecalculationKind
from generator.calc.input_changes import Event
from generator.facts.statements import Statement, statements_of
from generator.facts.subject import Subject
from generator.model.keys import KEY_NAMES


@dataclass(frozen=True, kw_only=True)
class Development:
    kind: RecalculationKind
    # For a move, the other category, if it is known.
    partner: str
    statement: Statement
    # Whether it took in another source of the category, or gave it up.
    is_host: bool = False
    # The previous notation key and the current one, if they are the same in all its changes.
    keys: tuple[str, str] | None = None


def developments_of(subject: Subject, events: list[Event]) -> list[Development]:
    """Activity is told only where no emission tells the same."""
    by_kind: dict[tuple[RecalculationKind, str, bool], list[Event]] = {}
    of_emissions = {(event.kind, event.series.source) for event in events if event.series.pollutant}
    for event in events:
        is_activity = not event.series.pollutant
        if not (is_activity and (event.kind, event.series.source) in of_emissions):
            by_kind.setdefault((event.kind, event.partner, is_activity), []).append(event)
    developments = []
    for (kind, partner, _), alike in sorted(by_kind.items()):
        keys = _keys(subject, alike) if kind == RecalculationKind.KEY_CHANGED else None
        for statement in statements_of(_change(subject, event) for event in alike):
            developments.append(
                Development(kind=kind, partner=partner, statement=statement, is_host=alike[0].is_host, keys=keys)
            )
    return developments


def _keys(subject: Subject, events: list[Event]) -> tuple[str, str] | None:
    assert subject.edition.comparison
    pairs = set()
    for event in events:
        delta = subject.edition.comparison.delta(event.series)
        pairs |= set(
            zip(delta.previous.key[event.years].tolist(), delta.current.key[event.years].tolist(), strict=True)
        )
    if len(pairs) != 1:
        return None
    previous, current = pairs.pop()
    return (KEY_NAMES[previous], KEY_NAMES[current]) if previous and current and previous != current else None


def _change(subject: Subject, event: Event) -> tuple[str, str, list[int]]:
    """Its pollutant, source and years. A subject's only source needs no naming."""
    assert subject.edition.comparison
    source = ""
    if len(subject.sources) > 1:
        source = subject.sources.get(event.series.source, event.series.source)
    return event.series.pollutant, source, subject.edition.comparison.years_where(event.years)
