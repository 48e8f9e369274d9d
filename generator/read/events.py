"""The events of a submission's notes."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from generator.model.categories import Nomenclature, Role
from generator.model.errors import Place, Problems, ReportError, refusal
from generator.model.events import Event, EventEntry
from generator.model.pollutants import in_order
from generator.model.series import fold
from generator.read.citations import Cited, parse_references
from generator.read.toml_file import TomlFile

_HEADING = re.compile(r"""\s*\[\[\s*["']?event["']?\s*\]\]""")
_ANY_HEADING = re.compile(r"\s*\[.*\]\s*(#.*)?$")
_SHORTEST_STEM = 3
_MOST_SECTORS = 4


def read_events(
    files: Sequence[TomlFile], year: int, nomenclature: Nomenclature, references: Collection[str], problems: Problems
) -> tuple[Event, ...]:
    """In the order of their years."""
    events: dict[Event, Event] = {}
    for file in files:
        with problems.at(file.place("event")):
            for entry, heading in _entries(file):
                with problems.at(heading):
                    event = _EntryReader(entry, heading).event(year, nomenclature, references)
                    events.setdefault(replace(event, place=None), event)
    return tuple(sorted(events.values(), key=lambda event: (event.first, event.last)))


def lines_of_events(lines: Sequence[str]) -> list[range]:
    """Of each [[event]], from its heading to the next heading of any kind."""
    starts = []
    is_within_text = False
    for at, line in enumerate(lines):
        if not is_within_text and _ANY_HEADING.match(line):
            starts.append(at)
        if (line.count('"""') + line.count("'''")) % 2:
            is_within_text = not is_within_text
    ends = [*starts[1:], len(lines)]
    return [range(start, end) for start, end in zip(starts, ends, strict=False) if _HEADING.match(lines[start])]


def _entries(file: TomlFile) -> list[tuple[TomlFile, Place]]:
    """Each as a file in which all other lines are empty, so that no problem is put on the line of another event."""
    given = file.content.get("event", [])
    if not isinstance(given, list) or not all(isinstance(entry, dict) for entry in given):
        raise refusal(
            "an event is not written this way",
            "Begin each with the line [[event]], in double brackets, and give year, name and categories below it.",
        )
    spans = lines_of_events(file.lines)
    if len(spans) != len(given):
        return [(TomlFile(file.name, file.lines, entry), file.place("event")) for entry in given]
    entries = []
    for entry, span in zip(given, spans, strict=True):
        lines = [""] * span.start + file.lines[span.start : span.stop]
        entries.append((TomlFile(file.name, lines, entry), Place(file.name, line=span.start + 1)))
    return entries


class _EntryReader:
    def __init__(self, file: TomlFile, heading: Place) -> None:
        self._file = file
        self._heading = heading

    def event(self, submission: int, nomenclature: Nomenclature, references: Collection[str]) -> Event:
        entry = self._validated()
        first, last = self._years(entry, submission)
        problems = Problems()
        categories = []
        for written in entry.categories:
            with problems.at(self._place("categories")):
                categories.append(_category(written, nomenclature))
        cited = Cited()
        with problems.at(self._place("reference")):
            cited = parse_references(";".join(entry.reference), references)
        problems.raise_any()
        return Event(
            first=first,
            last=last,
            name=entry.name,
            categories=tuple(dict.fromkeys(categories)),
            text=entry.text,
            pollutants=in_order(entry.pollutants),
            parts=entry.parts,
            sources=entry.sources,
            direction=entry.direction,
            references=cited.keys,
            citations=cited.texts,
            place=self._heading,
        )

    def _place(self, key: str) -> Place:
        return max(self._file.place(key), self._heading, key=lambda place: place.line or 0)

    def _validated(self) -> EventEntry:
        try:
            return self._file.validated(EventEntry)
        except ReportError as error:
            # An entry that is missing has no line of its own.
            placed = [one if one.excerpt else replace(one, place=self._heading) for one in error.problems]
            raise ReportError(*placed) from None

    def _years(self, entry: EventEntry, submission: int) -> tuple[int, int]:
        if entry.year and entry.years:
            raise refusal("this event has both 'year' and 'years'", "Remove one of them.", self._place("years"))
        span = entry.year or entry.years
        if span is None:
            raise refusal("this event has no year", 'Add a line such as year = 2009, or years = "2008-2009".')
        if span[0] > submission:
            raise refusal(
                f"this event begins in {span[0]}, after submission {submission}",
                "Give the first year whose figures it moved.",
                self._place("year" if entry.year else "years"),
            )
        return span


def _category(written: str, nomenclature: Nomenclature) -> str:
    if not nomenclature.find(written) and (sectors := _sectors_called(written, nomenclature)):
        raise refusal(f"'{written}' is no code of a category", f"Write the code: {'; '.join(sectors)}.")
    category = nomenclature.parse_with_name(written)
    if category.role == Role.STATEMENT:
        raise refusal(
            f"'{written}' is a stated total or an adjustment, which has no trend in the report",
            'Name a category or a sector, or "total" for the national totals.',
        )
    return category.code


def _sectors_called(words: str, nomenclature: Nomenclature) -> list[str]:
    """Those whose name has the words, the widest first. Without its last letter, 'industry' finds 'industrial'."""
    stem = fold(words)[:-1]
    if len(stem) < _SHORTEST_STEM or re.search(r"\d", stem):
        return []
    found = [one for one in nomenclature if one.role in (Role.GROUP, Role.ROW) and stem in fold(one.name)]
    found.sort(key=lambda category: len(nomenclature.ancestors(category.code)))
    return [f'"{category.label}" for {category.name}' for category in found[:_MOST_SECTORS]]
