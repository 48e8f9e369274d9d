"""The series that words name, or why they name none."""

from dataclasses import dataclass, field

from generator.edit.adopt.series.wanted import Wanted
from generator.model.series import SeriesId
from generator.render.views.series import TimeSeries


@dataclass(frozen=True, kw_only=True, eq=False)
class Named:
    # Valid in the template that the passage goes to.
    expression: str
    description: str
    # As the report prints it: what is confidential reads C.
    view: TimeSeries
    wanted: Wanted
    # Why the words may mean something else after all. Such a series contradicts nothing.
    caveat: str = ""
    # The series in other units, as they are asked for.
    converted: dict[str, "tuple[str, TimeSeries] | None"] = field(default_factory=dict, repr=False)

    @property
    def id(self) -> SeriesId | None:
        return self.view.timeline.id

    @property
    def unit(self) -> str:
        return self.view.timeline.unit

    @property
    def is_hidden(self) -> bool:
        return self.view.is_confidential


@dataclass(frozen=True)
class Unnamed:
    reason: str
