"""Events in findings: the entry that a remedy offers, and the reason for one that is settled."""

import json
from collections.abc import Iterable

from generator.calc.results import Results
from generator.model.categories import STATED_TOTAL, TOTAL
from generator.model.events import Event
from generator.model.pollutants import in_order


def event_lines(
    results: Results, years: range, *, categories: Iterable[str], pollutants: Iterable[str], direction: str
) -> str:
    """To end a remedy with. The name is left to write, and is refused until it is."""
    codes = {TOTAL if code == STATED_TOTAL else code for code in categories}
    labels = []
    for code in sorted(codes, key=results.nomenclature.order.__getitem__):
        labels.append(code if code == TOTAL else results.nomenclature[code].label)
    lines = ["If the figures are right, name the cause in notes.toml:", "[[event]]"]
    lines.append(f"year = {years[0]}" if len(years) == 1 else f'years = "{years[0]}-{years[-1]}"')
    lines += ['name = "..."', f"categories = {json.dumps(labels)}"]
    if named := in_order(pollutants):
        lines.append(f"pollutants = {json.dumps(named)}")
    if direction:
        lines.append(f'direction = "{direction}"')
    return "\n  ".join(lines)


def reason_from(events: Iterable[Event]) -> str:
    told = [f"{event.name} ({event.when}), an event in {event.place}" for event in dict.fromkeys(events)]
    return "; ".join(told)
