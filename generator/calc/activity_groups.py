"""The activity of a category or part, in groups that can be added up."""

from dataclasses import dataclass

from generator.calc.results import Results
from generator.model.cells import zero_for_nan
from generator.model.series import Kind, Series, SeriesId


@dataclass(frozen=True)
class ActivityGroup:
    total: SeriesId
    # In the order of the data, without imported columns that hold only keys or zeros.
    rows: tuple[SeriesId, ...]

    @property
    def is_energy(self) -> bool:
        return self.total.source == "energy"


def activity_groups(results: Results, category: str, part: str = "") -> list[ActivityGroup]:
    activities = results.of_kind(Kind.ACTIVITY, category, part)
    telling = [series.id for series in activities if _tells_something(results, series)]
    groups = []
    for total in results.of_kind(Kind.ACTIVITY_SUM, category, part):
        rows = tuple(series_id for series_id in telling if series_id in results.members[total.id])
        if rows:
            groups.append(ActivityGroup(total.id, rows))
    return groups


def _tells_something(results: Results, activity: Series) -> bool:
    timeline = results.timeline(activity.id)
    return not activity.imported or timeline.is_confidential or bool(zero_for_nan(timeline.cells.value).any())
