"""The data of a report, and what a reader has in mind at some point of a page."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from checker.comparison import Comparison
from checker.inputs import Settings, read_toml
from checker.inventory import Inventory
from checker.markdown import Table, blocks, plain
from checker.nomenclature import UNITS, category_of, squeezed
from checker.printed import require
from checker.series import Series
from checker.subject import Subject

CHAPTERS = {"3-energy": "1", "4-industry": "2", "5-agriculture": "3", "6-waste": "5", "7-other": "6"}
SLUGS = {re.sub(r"\W", "", name).lower(): name for name in UNITS}


class Report:
    """The newest submission, and the one before it."""

    def __init__(self, root):
        self.root = root
        self.settings = Settings(root)
        folders = sorted(root.glob("data/[0-9][0-9][0-9][0-9]"))
        self.current = Inventory(folders[-1], self.settings)
        self.hidden = set()
        self.previous = None
        if len(folders) > 1:
            self.previous = Inventory(folders[-2], self.settings, later=self.current)

    def subject(self, category, heading=""):
        """The part that has this title, or else the category."""
        for (code, _), part in self.current.parts.items():
            if code == category and self.current.title_of(part) == heading:
                return Subject(self, category, part)
        return Subject(self, category)

    def with_bare_codes(self, markdown):
        for label, name in self.settings.subcategories.items():
            markdown = markdown.replace(f"{label} {name}", label)
        return markdown

    def note_hidden(self, pages):
        """Which further series are hidden to protect a confidential one is the generator's choice, so the pages tell."""
        self.hidden = set()
        for path, markdown in pages.items():
            category = start_reading(self, path).category
            if category is None or not self.current.confidential():
                continue
            shown = set()
            # A minor category has its table before any section.
            section = markdown.partition("#emission-trends")[2] or markdown
            for table in blocks(section.partition("\n## ")[0], ()):
                if isinstance(table, Table):
                    shown |= {row[0] for row in table.rows if re.search(r"\d", "".join(row[1:]))}
            for pollutant in set(self.current.pollutants) - shown:
                if (
                    self.current.confidential(pollutant)
                    and not self.current.category(category, pollutant).numbers.empty
                ):
                    self.hidden.add((category, pollutant))

    @cached_property
    def comparison(self):
        require(self.previous, "there is no previous submission")
        return Comparison(self.previous, self.current)

    @cached_property
    def team_texts(self):
        texts = [row.columns.get("note", "") for row in self.current.rows]
        for notes in (*self.current.notes.values(), *self.current.part_notes.values()):
            texts += [notes.get(name, "") for name in ("note", "recalculation", "improvements", "not_estimated")]
        for path in (self.root / "data" / str(self.current.submission)).rglob("notes.toml"):
            for by_pollutant in read_toml(path).get("compliance", {}).values():
                texts += [text for entries in by_pollutant.values() for text in entries.values()]
        return {plain(line) for text in texts for line in text.splitlines() if line.strip()}


@dataclass
class Reading:
    report: Report
    kind: str
    category: str | None = None
    subject: Subject | None = None  # The category, or the part of it that the section is about.
    chapter: str | None = None
    pollutant: str | None = None
    series: Series | None = None  # The subject of the last trend sentence.
    is_on_fuel_used: bool = False  # In the section on that row, which `category` then is.
    year: int | None = None
    heading: str = ""
    caption: str = ""
    table: Table | None = None  # The table that a note stands under.
    drawn: Series | None = None  # The sum that the last chart shows.
    paragraph: list = field(default_factory=list)
    regime: object = None  # The one whose commitments were named last.
    printed: tuple = ()  # The last compliance total and its change, as they were printed.
    judged: tuple = ()  # The case and the year of the last result.
    topic: object = None  # What the last sentence hands on to the next.

    @property
    def inventory(self):
        return self.report.current

    @property
    def settings(self):
        return self.report.settings

    @property
    def comparison(self):
        return self.report.comparison

    def is_hidden(self, category, pollutant=None):
        return (category, pollutant or self.pollutant) in self.report.hidden

    def says(self, words):
        return any(words in sentence for sentence in self.paragraph)

    def emissions(self, pollutant):
        """The emissions that the page is about."""
        require(pollutant in self.inventory.pollutants, f"there is no {pollutant}")
        if self.category:
            return self.subject.emissions(pollutant)
        if self.chapter:
            return self.inventory.chapter(self.chapter, pollutant)
        return self.inventory.total(pollutant)


def start_reading(report, path):
    folder, _, name = path.removesuffix(".md").rpartition("/")
    if folder in ("2-trends", "8-recalculations"):
        if name == "index":
            return Reading(report, folder[2:])
        return Reading(report, folder[2:-1], pollutant=SLUGS[name])
    if folder in CHAPTERS or folder == "3-sectors":
        if name == "index":
            return Reading(report, "sector", chapter=CHAPTERS.get(folder))
        labels = {squeezed(label): label for label in report.settings.subcategories}
        category = category_of(labels.get(name.lower()) or re.sub(r"-(\w+)$", r"(\1)", name))
        return Reading(report, "chapter", category, report.subject(category))
    return Reading(report, name.replace("index", "summary"))
