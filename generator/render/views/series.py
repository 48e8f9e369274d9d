"""A time series, and its trend, as templates see them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from generator.calc.figures import Change, Figure
from generator.calc.precision import decimals_after
from generator.calc.results import Results
from generator.calc.timeline import Timeline, ratio_between
from generator.facts.compared import Compared
from generator.facts.events.explanations import explains_all
from generator.facts.handy_units import handy_unit
from generator.facts.held import is_mostly_held
from generator.facts.omissions import Omission
from generator.facts.provenance import half_width_of, range_of, references_of
from generator.facts.trend import Trend, trend_of
from generator.model.categories import TOTAL, Nomenclature
from generator.model.errors import refusal
from generator.model.keys import Mark
from generator.model.series import FUEL_GROUPS, Series
from generator.render.numbers import limited_decimals, written_decimals
from generator.render.reach import for_templates
from generator.render.style import Style
from generator.render.text import Text
from generator.render.views.citations import as_references
from generator.render.views.values import ChangeView, Value

_PYTHON_ONLY = ("timeline", "label", "results", "style", "is_percent", "places", "is_exact", "compared")


@for_templates(python_only=(*_PYTHON_ONLY, "value_of", "change_of", "text_of", "carried", "shown_in"))
@dataclass(frozen=True, eq=False)
class TimeSeries:
    timeline: Timeline
    label: str
    results: Results
    style: Style
    is_percent: bool = False
    places: int | None = None
    is_exact: bool = False
    # Set for the series of a recalculation, which all carry the decimals of both submissions.
    compared: Compared | None = None

    @cached_property
    def carried(self) -> int | None:
        if self.compared is None:
            return self.timeline.decimals
        if self.compared.unit == self.timeline.unit:
            return self.compared.decimals
        return decimals_after(self.compared.decimals, ratio_between(self.compared.unit, self.timeline.unit))

    def value_of(self, figure: Figure) -> Value:
        value = Value(figure, self.style, self.timeline.unit, self.is_percent, self.places, self.carried)
        return value.exact if self.is_exact else value

    def change_of(self, change: Change) -> ChangeView:
        return ChangeView(change, self.value_of)

    def text_of(self, number: float) -> str:
        """As `value_of` prints it, but quick enough for the cells of all tables."""
        places = written_decimals(number) if self.is_exact else self.places
        if self.is_percent:
            return self.style.numbers.percent(number, places)
        text = self.style.numbers.text(number, places)
        # Only a trailing zero can be a decimal too many, and most figures have none.
        if text.endswith("0") and self.carried is not None:
            return self.style.numbers.text(number, places, self.carried)
        return text

    def __getitem__(self, year: int) -> Value:
        if not isinstance(year, int):
            raise LookupError(year)
        return self.value_of(self.timeline[year or None])

    def __iter__(self) -> Iterator[Value]:
        return (self[year] for year in self.years)

    def __html__(self) -> str:
        raise refusal(
            "a whole series cannot be printed in a sentence", "Pick a year, as in series[2020], or use .latest."
        )

    @property
    def name(self) -> Text:
        return Text(self.label)

    @property
    def unit(self) -> Text:
        return self.style.unit(self.timeline.unit)

    @property
    def years(self) -> list[int]:
        return self.timeline.years

    @property
    def keys(self) -> list[str]:
        return self.timeline.keys

    @property
    def has_numbers(self) -> bool:
        return self.timeline.has_numbers

    @property
    def is_confidential(self) -> bool:
        return self.timeline.is_confidential

    @property
    def is_constant(self) -> bool:
        return self.timeline.is_constant

    @property
    def is_illustrative(self) -> bool:
        return bool((self.timeline.cells.marks & Mark.ILLUSTRATIVE).any())

    @property
    def first(self) -> Value:
        return self.value_of(self.timeline.first)

    @property
    def latest(self) -> Value:
        return self.value_of(self.timeline.latest)

    @property
    def highest(self) -> Value:
        _, highest = self.timeline.extremes(self.timeline.numbered_years)
        return self.value_of(highest)

    @property
    def lowest(self) -> Value:
        lowest, _ = self.timeline.extremes(self.timeline.numbered_years)
        return self.value_of(lowest)

    def change(self, since: int | None = None, until: int | None = None) -> ChangeView:
        if since is None:
            since = self.timeline.first.year
        if until is None:
            until = self.timeline.latest.year
        return self.change_of(self.timeline.change(since, until))

    def changes(self, since: Sequence[int | None], until: int) -> list[Value]:
        """In percent, for a row of a table. There is none from a year to itself, or to one that is merely held."""
        percents = []
        held = self.held_since(since, until)
        for year in since:
            change = self.timeline.change(None if year == until or year in held else year, until)
            percents.append(self.change_of(change).percent.signed)
        return percents

    def held_since(self, since: Sequence[int | None], until: int) -> list[int]:
        """Those of the years from which a fill rule merely carries most of it."""
        return [year for year in since if year and is_mostly_held(self.results, self.timeline, year, until)]

    @cached_property
    def trend(self) -> "TrendView":
        return TrendView(trend_of(self.timeline, self.results.submission.settings.years.reference), self)

    def to(self, unit: str) -> "TimeSeries":
        if unit == self.unit:
            return self
        return TimeSeries(self.timeline.to(str(unit)), self.label, self.results, self.style)

    @cached_property
    def handy(self) -> "TimeSeries":
        """In its own unit if that reads well, and otherwise in a smaller one."""
        return self.shown_in(handy_unit([self.timeline]))

    def shown_in(self, unit: str) -> "TimeSeries":
        """Unlike `to`, it stays a side of its recalculation."""
        if unit == self.timeline.unit:
            return self
        return replace(self, timeline=self.timeline.to(unit), places=None)

    def named(self, name: str) -> "TimeSeries":
        return replace(self, label=name)

    def decimals(self, count: int) -> "TimeSeries":
        return replace(self, places=limited_decimals(count), is_exact=False)

    @property
    def exact(self) -> "TimeSeries":
        return replace(self, places=None, is_exact=True)

    def share_of(self, whole: "TimeSeries") -> "TimeSeries":
        shares = self.timeline.share_of(whole.timeline)
        return TimeSeries(shares, self.label, self.results, self.style, is_percent=True)

    @property
    def _known(self) -> Series | None:
        if self.timeline.id is None:
            return None
        return self.results.panel.get(self.timeline.id)

    @property
    def is_fuel(self) -> bool:
        return self._known is not None and self._known.fuel_group in FUEL_GROUPS[:-1]

    @property
    def note(self) -> Text:
        return Text(self._known.note if self._known else "")

    @cached_property
    def references(self) -> list[str]:
        if self.timeline.id is None:
            return []
        return as_references(references_of(self.results, self.timeline.id))

    @property
    def range(self) -> list[Value]:
        known = self._known
        if known is None or known.spread is None:
            return []
        ends = [self.latest.with_number(end) for end in range_of(known, self.timeline)]
        if known.spread.is_limits:
            return [end.exact for end in ends]
        return ends

    @property
    def uncertainty(self) -> Value:
        size = half_width_of(self._known) if self._known else None
        return Value(Figure(number=size), self.style, "%", is_percent=True).exact


@for_templates()
class OmissionView:
    def __init__(self, omission: Omission, nomenclature: Nomenclature) -> None:
        self.reason = omission.reason.value
        self.years = list(omission.years)
        self.keys = list(omission.keys)
        self.categories = [Text(nomenclature[code].label) for code in omission.categories]


@for_templates()
class TrendView:
    def __init__(self, trend: Trend, series: TimeSeries) -> None:
        nomenclature = series.results.nomenclature
        self._trend = trend
        self._series = series
        self.kind = trend.kind.value
        self.overall = series.change_of(trend.overall)
        self.left_out_before = [OmissionView(omission, nomenclature) for omission in trend.omissions.before]
        self.left_out_between = [OmissionView(omission, nomenclature) for omission in trend.omissions.between]
        self.left_out_after = [OmissionView(omission, nomenclature) for omission in trend.omissions.after]
        self.is_of_the_total = series.timeline.id is not None and series.timeline.id.category == TOTAL
        self.is_sparse = trend.is_sparse
        self.afterwards = [series.value_of(figure) for figure in trend.afterwards]
        self.is_incomplete = trend.is_incomplete

    @cached_property
    def since(self) -> list[ChangeView]:
        return [self._series.change_of(change) for change in self._trend.details.since]

    @property
    def peak(self) -> Value | None:
        return self._value_of(self._trend.details.peak)

    @property
    def low(self) -> Value | None:
        return self._value_of(self._trend.details.low)

    @cached_property
    def steps(self) -> list[ChangeView]:
        return [self._series.change_of(change) for change in self._trend.details.steps]

    @property
    def steps_are_explained(self) -> bool:
        """Whether events of the notes explain all its sharp steps."""
        details, series = self._trend.details, self._series
        return details.step_count == len(details.steps) and explains_all(
            series.results, series.timeline.id, details.steps
        )

    @property
    def step_count(self) -> int:
        return self._trend.details.step_count

    @property
    def has_small_steps(self) -> bool:
        return self._trend.details.has_small_steps

    @property
    def ends_highest(self) -> bool:
        return self._trend.details.ends_highest

    @property
    def ends_lowest(self) -> bool:
        return self._trend.details.ends_lowest

    def _value_of(self, figure: Figure | None) -> Value | None:
        if figure is None:
            return None
        return self._series.value_of(figure)
