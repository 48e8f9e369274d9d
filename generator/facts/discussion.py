"""Which pollutants a chapter's discussion of trends is about, in what order and in how much detail."""

from dataclasses import dataclass, field

import numpy as np

from generator.calc.figures import Direction, share_of
from generator.calc.timeline import Timeline
from generator.facts.drivers import Drivers, drivers_of
from generator.facts.factors import ImpliedFactors
from generator.facts.subject import Subject, summary_of_subject
from generator.model.cells import Floats
from generator.model.pollutants import POLLUTANTS, in_order

# Pollutants of a group that get a full paragraph; the others share a sentence.
_MOST_IN_FULL = 2
# Series are in step if they are proportional to this precision, which allows for rounded imports.
_IN_STEP = 1e-5
_GROUPS = tuple(dict.fromkeys(pollutant.group for pollutant in POLLUTANTS.values()))


@dataclass(frozen=True, kw_only=True)
class Topic:
    pollutant: str
    years: tuple[int, int]
    # Pollutants whose emissions are a fixed multiple of this one's.
    in_step: tuple[str, ...]
    in_detail: bool = False
    # Whether the paragraph before it has explained the same years in the same way.
    repeats_drivers: bool = False
    # Found only for a topic that is told in full.
    drivers: Drivers | None = None


@dataclass(frozen=True, kw_only=True)
class Group:
    name: str
    in_full: tuple[Topic, ...]
    in_brief: tuple[Topic, ...]


@dataclass
class _Course:
    """A pollutant's emissions, and the pollutants that are found to follow them."""

    pollutant: str
    series: Timeline
    followers: list[str] = field(default_factory=list)

    @property
    def years(self) -> tuple[int, int]:
        return min(self.series.points), max(self.series.points)


def discussion_of(subject: Subject, implied: ImpliedFactors | None) -> list[Group]:
    told: list[_Course] = []
    arranged = []
    ranked = _by_importance(subject)
    for name in _GROUPS:
        courses = _courses(subject, [code for code in ranked if POLLUTANTS[code].group == name])
        if not courses or _joins_an_earlier_course(courses, told):
            continue
        key_count = sum(course.pollutant in subject.key_pollutants for course in courses)
        count = max(min(key_count, _MOST_IN_FULL), 1)
        told += courses[:count]
        arranged.append((name, courses[:count], courses[count:]))
    drivers = [drivers_of(subject, course.pollutant, implied) for course in told]
    groups = []
    for name, in_full, in_brief in arranged:
        full = [_full_topic(subject, told, drivers, told.index(course)) for course in in_full]
        brief = {course.pollutant: _brief_topic(course) for course in in_brief}
        groups.append(Group(name=name, in_full=tuple(full), in_brief=tuple(brief[code] for code in in_order(brief))))
    return groups


@summary_of_subject
def _by_importance(subject: Subject) -> list[str]:
    """The pollutants that are ever above zero, those for which the category is key first."""
    telling = [code for code in subject.pollutants if any(subject.emission(code).points.values())]
    return sorted(telling, key=lambda code: (code not in subject.key_pollutants, _rank(subject, code)))


def _rank(subject: Subject, pollutant: str) -> tuple[int, float]:
    """By the share of the national total. Without one, metals go by mass and others keep their usual order."""
    points = subject.emission(pollutant).points
    last = max(points)
    if pollutant in subject.results.national:
        return 0, -(share_of(subject.emission(pollutant)[last], subject.results.total(pollutant)[last]) or 0.0)
    if POLLUTANTS[pollutant].group == "metals":
        return 1, -points[last]
    return 0, 0.0


def _courses(subject: Subject, pollutants: list[str]) -> list[_Course]:
    courses: list[_Course] = []
    for code in pollutants:
        series = subject.emission(code)
        lead = _lead_of(series, courses)
        if lead:
            lead.followers.append(code)
        else:
            courses.append(_Course(code, series))
    return courses


def _joins_an_earlier_course(courses: list[_Course], told: list[_Course]) -> bool:
    """A group that only repeats an earlier course gets no section of its own."""
    if len(courses) > 1:
        return False
    (course,) = courses
    lead = _lead_of(course.series, told)
    if lead:
        lead.followers += [course.pollutant, *course.followers]
    return lead is not None


def _lead_of(series: Timeline, courses: list[_Course]) -> _Course | None:
    for course in courses:
        if are_in_step(series, course.series):
            return course
    return None


def are_in_step(first: Timeline, second: Timeline) -> bool:
    if list(first.points) != list(second.points) or len(first.points) < 2:
        return False
    a, b = _scaled_to_one(first), _scaled_to_one(second)
    return bool((np.abs(a - b) <= _IN_STEP * np.abs(a)).all())


def _scaled_to_one(series: Timeline) -> Floats:
    values: Floats = np.array(list(series.points.values()))
    return values / float(np.abs(values).max())


def _brief_topic(course: _Course) -> Topic:
    return Topic(pollutant=course.pollutant, years=course.years, in_step=in_order(course.followers))


def _full_topic(subject: Subject, told: list[_Course], drivers: list[Drivers | None], position: int) -> Topic:
    course = told[position]
    follows_same_years = position > 0 and told[position - 1].years == course.years
    return Topic(
        pollutant=course.pollutant,
        years=course.years,
        in_step=in_order(course.followers),
        in_detail=position == 0 or course.pollutant in subject.key_pollutants,
        drivers=drivers[position],
        repeats_drivers=follows_same_years and _repeats(drivers[position], drivers[:position]),
    )


def _repeats(own: Drivers | None, earlier: list[Drivers | None]) -> bool:
    last = earlier[-1]
    if own is None or last is None:
        return False
    if own.effects or last.effects:
        return [effect.cause for effect in own.effects] == [effect.cause for effect in last.effects]
    # The change in activity is told only beside an implied factor that changed.
    assert own.implied
    told = []
    for other in earlier:
        if other and other.implied and not other.effects and other.implied.years == own.implied.years:
            told.append(other.implied.factor_change.direction)
    return any(direction != Direction.SAME for direction in told)
