"""The years in which a chapter's emissions moved sharply, each once, and whether activity moved with them."""

from collections.abc import Mapping
from dataclasses import dataclass

from generator.calc.figures import Change, Direction
from generator.calc.timeline import Timeline
from generator.facts.factors import ImpliedFactors
from generator.facts.subject import Subject
from generator.facts.trend import Trend

# The steps of this many pollutants are looked at, and this many years are told.
MOST_POLLUTANTS = 3
_MOST_YEARS = 2
_NOTABLE_PERCENT = 15
# A step is that of the activity if activity moved by at least this share of its percentage.
_SHARE_OF_ACTIVITY = 0.5
# In percent: less than one decimal shows.
_TRACE = 0.05


@dataclass(frozen=True, kw_only=True)
class Step:
    year: int
    # By pollutant, the weightiest first. All go the same way.
    changes: dict[str, Change]
    # None if it is not known.
    activity: Change | None
    follows_activity: bool

    @property
    def activity_hardly_moved(self) -> bool:
        return self.activity is not None and 0 < abs(self.activity.percent or 0.0) < _TRACE

    @property
    def equals_activity(self) -> bool:
        """Whether one percentage serves for all."""
        if self.activity is None or self.activity.percent is None:
            return False
        percents = {round(change.percent or 0.0, 3) for change in self.changes.values()}
        return percents == {round(self.activity.percent, 3)}


def activity_behind(subject: Subject, implied: ImpliedFactors | None) -> Timeline | None:
    """None unless one sum of activity stands behind the emissions."""
    if implied:
        return implied.activity
    if subject.has_whole_figures or len(subject.activity_groups) != 1 or not subject.described_activity:
        return None
    return subject.results.timeline(subject.activity_groups[0].total)


def steps_of(trends: Mapping[str, Trend], activity: Timeline | None) -> list[Step]:
    """The largest steps of the weightiest pollutants, in the order of their years."""
    by_year: dict[int, dict[str, Change]] = {}
    for code, trend in trends.items():
        for change in sorted(trend.details.steps, key=_size, reverse=True):
            assert change.end.year
            if change.percent is None or abs(change.percent) >= _NOTABLE_PERCENT:
                by_year.setdefault(change.end.year, {})[code] = change
    years = list(by_year)[:_MOST_YEARS]
    return [_step(year, by_year[year], activity) for year in sorted(years)]


def _size(change: Change) -> float:
    """By amount, so that the steps which shape the chart come first."""
    return abs(change.absolute or 0.0)


def _step(year: int, changes: dict[str, Change], activity: Timeline | None) -> Step:
    of_activity = activity.change(year - 1, year) if activity else None
    if of_activity and (of_activity.direction == Direction.UNKNOWN or of_activity.is_doubtful):
        of_activity = None
    first = next(iter(changes.values()))
    follows = _follows(first, of_activity)
    alike = {}
    for code, change in changes.items():
        if change.direction == first.direction and _follows(change, of_activity) == follows:
            alike[code] = change
    return Step(year=year, changes=alike, activity=of_activity, follows_activity=follows)


def _follows(emission: Change, activity: Change | None) -> bool:
    if activity is None or activity.direction != emission.direction:
        return False
    # Activity that begins accounts for any rise.
    if activity.percent is None or emission.percent is None:
        return activity.percent is None
    return abs(activity.percent) >= _SHARE_OF_ACTIVITY * abs(emission.percent)
