"""What all views of an edition share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from generator.calc.edition import Edition
from generator.calc.figures import Figure
from generator.facts.years import table_years
from generator.model.errors import refusal
from generator.model.series import SeriesId
from generator.render.outline import Outline
from generator.render.style import Style
from generator.render.telling import Telling
from generator.render.text import Text, escape
from generator.render.views.links import link_to, url_of
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value


@dataclass(frozen=True)
class Context:
    edition: Edition
    outline: Outline
    style: Style
    telling: Telling = field(default_factory=Telling)

    def series(self, series_id: SeriesId, name: str = "") -> TimeSeries:
        results = self.edition.results
        known = results.panel.get(series_id)
        if known is None and not series_id.pollutant:
            raise refusal("there is no such series", "Check the name.")
        if known and not name:
            name = known.label
            if series_id in results.activity.rests:
                is_a_rest = self.edition.notes.rest_stays(series_id.category)
                name = self.style.words("rest_of" if is_a_rest else "as_imported", name)
        name = name or series_id.name.replace("_", " ") or series_id.pollutant
        return TimeSeries(results.timeline(series_id), name, results, self.style)

    def value(self, number: float | None, unit: str = "", year: int | None = None, marks: int = 0) -> Value:
        return Value(Figure(year, number, marks=marks), self.style, unit, is_percent=unit == "%")

    def table_years(self, years: Sequence[int], also: Sequence[int] = ()) -> list[int]:
        return table_years(self.edition.settings.years, years, also)

    def category_name(self, code: str) -> Text:
        return self.style.words("category_name", code, self.edition.nomenclature[code].name)

    def chapter_link(self, text: str, code: str) -> Markup:
        return link_to(escape(text), url_of(*self.outline.chapter_place(code)))
