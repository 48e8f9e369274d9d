"""Which departures have one cause."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import combinations, pairwise, product
from math import inf

from generator.model.categories import TOTAL
from generator.model.pollutants import POLLUTANT_ORDER
from generator.model.series import Kind
from generator.review.rules.breaks.departures import Departure, Shape
from generator.review.rules.breaks.origins import Origins

# Two amounts are alike if the larger is at most so many times the smaller.
_ALIKE = 1.25
# A whole year is off if so many of the categories with this share are,
_MANY_CATEGORIES = 4
_WEIGHTY = 0.01
# and either nearly all, or half of them by more than a mild winter does.
_NEARLY_ALL = 0.8
_FAR_OFF = 1.5
# So many figures must stand in their neighbour's place before it is called a shift.
_FIGURES_OF_A_SHIFT = 3
# Two pollutants of a category are two matters if one is so many times further off than the other.
_FAR_APART = 20


class Pattern(Enum):
    """From the most to the least telling."""

    ROWS_SHIFTED = auto()
    COLUMNS_SHIFTED = auto()
    WHOLE_YEAR = auto()
    CATEGORIES_SWAPPED = auto()
    POLLUTANTS_SWAPPED = auto()
    TRADED = auto()
    ALONE = auto()


SWAPS = (Pattern.CATEGORIES_SWAPPED, Pattern.POLLUTANTS_SWAPPED, Pattern.ROWS_SHIFTED, Pattern.COLUMNS_SHIFTED)


@dataclass(eq=False)
class Cause:
    departures: list[Departure]
    # With the departures that show each.
    patterns: dict[Pattern, list[Departure]] = field(default_factory=dict)

    @property
    def pattern(self) -> Pattern:
        return min(self.patterns, key=lambda pattern: pattern.value, default=Pattern.ALONE)

    @property
    def heavy(self) -> list[Departure]:
        return [departure for departure in self.departures if departure.weighs]

    @property
    def lead(self) -> Departure:
        """The one that the finding is about. A total only repeats what its categories do."""
        return max(self.heavy, key=lambda one: (one.category != TOTAL, self.effect_of(one), one.effect))

    def is_of_a_whole_year(self, departure: Departure) -> bool:
        return departure in self.patterns.get(Pattern.WHOLE_YEAR, [])

    def effect_of(self, departure: Departure) -> float:
        """Where most categories are off, it is the change of the total."""
        if self.is_of_a_whole_year(departure):
            return max(departure.effect, departure.of_the_total.effect)
        return departure.effect


Link = tuple[Pattern | None, list[Departure]]


def causes_of(departures: list[Departure], origins: Origins) -> list[Cause]:
    """Those with a departure that weighs."""
    cause_of = {departure: Cause([departure]) for departure in departures}
    for pattern, linked in _links(departures, origins):
        cause = _join(cause_of, linked)
        if pattern and _weight(linked) > _weight(cause.patterns.get(pattern, [])):
            cause.patterns[pattern] = linked
    # Figures in the wrong place, or a source that moves, take a category's pollutants in any direction.
    for same_start in _grouped(departures, lambda one: (one.category, one.years[0])):
        if any(cause_of[one].pattern in (*SWAPS, Pattern.TRADED) for one in same_start):
            _join(cause_of, same_start)
    return [cause for cause in dict.fromkeys(cause_of.values()) if cause.heavy]


def _join(cause_of: dict[Departure, Cause], linked: list[Departure]) -> Cause:
    cause = cause_of[linked[0]]
    for departure in linked[1:]:
        other = cause_of[departure]
        if other is not cause:
            cause.departures += other.departures
            cause.patterns = other.patterns | cause.patterns
            cause_of.update(dict.fromkeys(other.departures, cause))
    return cause


def _weight(departures: list[Departure]) -> float:
    return max((departure.effect for departure in departures), default=0.0)


def _grouped(departures: Iterable[Departure], key: Callable[[Departure], Hashable]) -> list[list[Departure]]:
    groups = defaultdict(list)
    for departure in departures:
        groups[key(departure)].append(departure)
    return list(groups.values())


def _links(departures: list[Departure], origins: Origins) -> Iterator[Link]:
    for same_category in _grouped(departures, lambda one: one.category):
        yield from _in_one_category(same_category, origins)
    of_categories = [departure for departure in departures if departure.category != TOTAL]
    for same_years in _grouped(of_categories, lambda one: one.years):
        yield from _shifted_rows(same_years)
        yield from _misplaced_pollutants(same_years)
        for same_pollutant in _grouped(same_years, lambda one: one.pollutant):
            yield from _between_categories(same_pollutant)
        yield from _of_one_input(same_years, origins)
    yield from _of_a_whole_year(departures)


def _in_one_category(departures: list[Departure], origins: Origins) -> Iterator[Link]:
    """The pollutants that move alike in a year, and a fall or a rise that takes two years."""
    for same_way in _grouped(departures, lambda one: (one.years[0], one.excess > 0)):
        for first, second in pairwise(sorted(same_way, key=lambda one: one.ratio)):
            if not _are_far_apart(first, second, origins):
                yield None, [first, second]
    steps = [one for one in departures if one.weighs and one.shape == Shape.STEP and not one.is_newest]
    for first, second in combinations(steps, 2):
        follow = first.column == second.before or second.column == first.before
        if follow and first.excess * second.excess > 0:
            yield None, [first, second]
    # A restless pollutant may show only the way back of what is a spike in the others.
    spikes = [one for one in departures if one.weighs and len(one.years) == 1 and one.shape == Shape.SPIKE]
    for spike, step in product(spikes, steps):
        if step.column == spike.after and _is_the_way_back(step, spike):
            yield None, [spike, step]


def _are_far_apart(smaller: Departure, larger: Departure, origins: Origins) -> bool:
    """A closure or one wrong activity takes each pollutant as far as the source's share in it."""
    if not (larger.is_short or larger.power) or not _FAR_APART * smaller.ratio < larger.ratio < inf:
        return False
    return origins.of(smaller).series.id != origins.of(larger).series.id


def _is_the_way_back(step: Departure, spike: Departure) -> bool:
    """Whether the step's own series went at least half as far out in the year of the spike."""
    if step.category == TOTAL:
        return False
    before, during = step.course.amounts[step.course.row_of[step.category], [spike.before, spike.column]].tolist()
    return step.excess * spike.excess < 0 and bool((during - before) / -step.excess >= 0.5)


def _alike(first: float, second: float) -> bool:
    return first * second > 0 and 1 / _ALIKE <= first / second <= _ALIKE


def _stands_in_place_of(departure: Departure, other: Departure) -> bool:
    """Whether it has the figure that the other should have."""
    return _alike(departure.found, other.expected)


def _are_swapped(first: Departure, second: Departure) -> bool:
    for one, other in ((first, second), (second, first)):
        if (one.found or other.expected) and not _stands_in_place_of(one, other):
            return False
    return first.excess * second.excess < 0


def _between_categories(departures: list[Departure]) -> Iterator[Link]:
    """Of one pollutant in the same years."""
    if not any(departure.weighs for departure in departures):
        return
    single = list(departures)
    for pattern in (Pattern.CATEGORIES_SWAPPED, Pattern.TRADED):
        for first, second in combinations(departures, 2):
            if first not in single or second not in single or not (first.weighs or second.weighs):
                continue
            if _are_swapped(first, second) if pattern == Pattern.CATEGORIES_SWAPPED else _trade([first, second]):
                single.remove(first)
                single.remove(second)
                yield pattern, [first, second]
    if len(single) > 2 and _trade(single):
        yield Pattern.TRADED, single


def _trade(departures: list[Departure]) -> bool:
    gained = sum(departure.excess for departure in departures if departure.excess > 0)
    lost = sum(-departure.excess for departure in departures if departure.excess < 0)
    return _alike(gained, lost)


def _misplaced_pollutants(departures: list[Departure]) -> Iterator[Link]:
    for same_category in _grouped(departures, lambda one: one.category):
        shifted: dict[int, list[Departure]] = defaultdict(list)
        for first, second in combinations(same_category, 2):
            # Particles and PAHs of one source are alike anyway, so one must rise and the other fall.
            if _are_swapped(first, second):
                yield Pattern.POLLUTANTS_SWAPPED, [first, second]
            for one, other in ((first, second), (second, first)):
                distance = POLLUTANT_ORDER[one.pollutant] - POLLUTANT_ORDER[other.pollutant]
                if abs(distance) == 1 and _stands_in_place_of(one, other):
                    shifted[distance].append(one)
        for group in shifted.values():
            rises = {departure.excess > 0 for departure in group}
            if len(group) >= _FIGURES_OF_A_SHIFT and len(rises) == 2:
                yield Pattern.COLUMNS_SHIFTED, group


def _shifted_rows(departures: list[Departure]) -> Iterator[Link]:
    """Figures that belong to the row above, or all to the row below."""
    for distance in (-1, 1):
        shifted = [departure for departure in departures if _is_of_the_row_beside(departure, distance)]
        rows = Counter(departure.category for departure in shifted)
        if len(rows) >= _FIGURES_OF_A_SHIFT:
            # The rows that lost their figure to one of these.
            givers = {_row_beside(departure, distance) for departure in shifted}
            yield Pattern.ROWS_SHIFTED, [one for one in departures if one.category in rows or one.category in givers]


def _row_beside(departure: Departure, distance: int) -> str:
    course = departure.course
    row = course.row_of[departure.category] + distance
    return course.ids[row].category if 0 <= row < len(course.ids) else ""


def _is_of_the_row_beside(departure: Departure, distance: int) -> bool:
    course, beside = departure.course, _row_beside(departure, distance)
    if not beside or departure.ratio < 2:
        return False
    before, now = course.amounts[course.row_of[beside], [departure.before, departure.column]].tolist()
    return _alike(departure.found, before) and not _alike(now, before)


def _of_one_input(departures: list[Departure], origins: Origins) -> Iterator[Link]:
    """An activity, a parameter, or a factor that several categories use."""
    if len(departures) == 1:
        return

    def origin_of(departure: Departure) -> Hashable:
        series = origins.of(departure).series
        return departure if series.id.kind in (Kind.REPORTED, Kind.SOURCE) else series.shared or series.id

    for group in _grouped(departures, origin_of):
        yield None, group


def _of_a_whole_year(departures: list[Departure]) -> Iterator[Link]:
    """Most of a pollutant's categories at once."""
    for same_start in _grouped(departures, lambda one: one.years[0]):
        whole_year = []
        for same_pollutant in _grouped(same_start, lambda one: one.pollutant):
            if _are_most(same_pollutant):
                whole_year += same_pollutant
        if whole_year:
            yield Pattern.WHOLE_YEAR, whole_year


def _are_most(departures: list[Departure]) -> bool:
    course, before = departures[0].course, departures[0].before
    weighty = {course.ids[row].category for row, share in enumerate(course.shares[:, before]) if share >= _WEIGHTY}
    off = [departure for departure in departures if departure.category in weighty]
    far_off = [departure for departure in off if departure.ratio >= _FAR_OFF]
    is_nearly_all = len(off) >= _NEARLY_ALL * len(weighty)
    return len(off) >= _MANY_CATEGORIES and (is_nearly_all or 2 * len(far_off) > len(weighty))
