"""What all views of an edition share."""

from dataclasses import dataclass

from generator.calc.edition import Edition
from generator.model.cells import Cells
from generator.model.errors import refusal
from generator.model.pollutants import POLLUTANTS
from generator.model.series import SeriesId
from generator.render.numbers import NumberFormat
from generator.render.outline import Outline
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value


@dataclass(frozen=True)
class Context:
    edition: Edition
    outline: Outline

    def series(self, series_id: SeriesId, name: str = "") -> TimeSeries:
        results = self.edition.results
        known = results.panel.get(series_id)
        if known is None and not series_id.pollutant:
            raise refusal("there is no such series", "Check the name.")
        return TimeSeries(
            self.edition,
            results.panel.row(series_id),
            results.years,
            known.unit if known else POLLUTANTS[series_id.pollutant].unit,
            name or (known and known.label) or series_id.name.replace("_", " ") or series_id.pollutant,
            series_id,
        )

    def derived(self, cells: Cells, unit: str, name: str = "") -> TimeSeries:
        return TimeSeries(self.edition, cells, self.edition.results.years, unit, name)

    def value(self, number: float | None, unit: str = "", year: int | None = None, marks: int = 0) -> Value:
        return Value(
            number, NumberFormat(self.edition.settings.numbers), unit=unit, year=year, marks=marks, percent=unit == "%"
        )
