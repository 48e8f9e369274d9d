"""All series of an edition, found by the words that a text uses for them."""

from dataclasses import replace
from typing import Any

from generator.calc.edition import Edition
from generator.edit.adopt.document import Document
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.series.agreement import Fit, fit_of, is_telling
from generator.edit.adopt.series.finding import SeriesFinder
from generator.edit.adopt.series.mentions import MentionFinder
from generator.edit.adopt.series.named import Named, Unnamed
from generator.edit.adopt.series.names import Names
from generator.edit.adopt.series.noun_phrase import wanted_by
from generator.edit.adopt.series.number_style import style_of
from generator.edit.adopt.series.numbers import Style, Typed
from generator.edit.adopt.series.wanted import Mention, Wanted
from generator.edit.adopt.series.words import phrase_of
from generator.facts.compared import with_its_past
from generator.model.categories import TOTAL
from generator.model.units import unit_ratio
from generator.render.renderer import Renderer
from generator.render.views.report import ReportView


class Catalogue:
    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self._renderer = Renderer(edition)
        self._environment = self._renderer.engine.environment
        report = self._environment.globals["report"]
        assert isinstance(report, ReportView)
        self.report = report
        self._names = Names(edition)
        self._mention_finder = MentionFinder(self._names)
        self._series_finder = SeriesFinder(edition, self._names, report)
        self._country = set(phrase_of(edition.settings.country_name or ""))
        # By identity, with the document so that it stays alive.
        self._styles: dict[int, tuple[Document, Style]] = {}
        self._mentions: dict[tuple[str, str, str], list[Mention]] = {}
        self._read: dict[tuple[str, str, str], Wanted] = {}
        self._found: dict[tuple[Wanted, str, str, str, Home, str], Named | Unnamed] = {}

    def style_of(self, document: Document) -> Style:
        if id(document) not in self._styles:
            self._styles[id(document)] = document, style_of(document)
        return self._styles[id(document)][1]

    def _scope(self, passage: Passage, category: str = "") -> tuple[str, str]:
        """The category and the part that words stand under."""
        own = self._names.homes.get(passage.part) or passage.category
        if category and category != own:
            return category, ""
        return own, passage.part

    def sole_source(self, passage: Passage) -> tuple[str, bool]:
        """The source that is all of the passage's category, if any, and whether it has the category's name."""
        source = self._names.sole_source(passage.category)
        return source, bool(source) and phrase_of(source) in self._names.spellings(passage.category)

    def mentions(self, text: str, passage: Passage, category: str = "") -> list[Mention]:
        """In their order. Sources are those of the categories in the text, or else of `category` or the passage."""
        key = (text, *self._scope(passage, category))
        if key not in self._mentions:
            self._mentions[key] = self._mention_finder.find(*key)
        return list(self._mentions[key])

    def read(self, text: str, passage: Passage, category: str = "") -> Wanted:
        """Only what these words say: the passage is not filled in."""
        scope, part = self._scope(passage, category)
        if (text, scope, part) not in self._read:
            own_words = self._names.own_words(scope, part) if scope else set()
            wanted = wanted_by(text, self.mentions(text, passage, category), own_words | self._country)
            is_of_the_country = bool(self._country) and self._country <= set(phrase_of(text))
            if is_of_the_country and wanted.is_total and not wanted.category and scope not in ("", TOTAL):
                wanted = replace(wanted, doubt=wanted.doubt or "it may be the country's total or the category's")
            self._read[text, scope, part] = wanted
        return self._read[text, scope, part]

    def find(self, wanted: Wanted, passage: Passage) -> Named | Unnamed:
        """The passage's headings fill in what the words leave open."""
        destination = passage.destination
        key = (wanted, passage.category, passage.part, passage.pollutant, destination.home, destination.name)
        if key not in self._found:
            self._environment.budget.renew()
            around = Wanted(category=passage.category, part=passage.part, pollutant=passage.pollutant)
            self._found[key] = self._series_finder.find(wanted, around, destination)
        return self._found[key]

    def submission_with(self, named: Named, year: int, typed: Typed, unit: str) -> int | None:
        """The previous submission, if it had the typed figure."""
        comparison = self.edition.comparison
        compared = with_its_past(comparison, named.id) if comparison and named.id and not named.is_hidden else None
        if comparison is None or compared is None or year not in compared.previous.years:
            return None
        number = compared.previous[year].number
        ratio = unit_ratio(compared.previous.unit, f"{typed.multiple} {unit}".strip())
        if number is None or ratio is None:
            return None
        fit, reading = fit_of(typed.readings, number * float(ratio))
        return comparison.previous.submission.year if fit == Fit.SAME and is_telling(reading) else None

    def evaluate(self, expression: str, destination: Destination) -> Any:
        """What a template at this destination gets for it."""
        variables = {}
        if destination.home == Home.CATEGORY:
            variables["chapter"] = self.report.category(destination.name)
        elif destination.home == Home.PART:
            variables["chapter"] = self.report.part(destination.name)
        self._environment.budget.renew()
        with self._renderer.explained():
            return self._environment.compile_expression(expression, undefined_to_none=False)(**variables)

    def printed(self, expression: str, destination: Destination) -> str:
        return str(self.evaluate(expression, destination))
