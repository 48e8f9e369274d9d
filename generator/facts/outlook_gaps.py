"""What is worth saying about one pollutant's gaps to its limits."""

from dataclasses import dataclass
from enum import StrEnum

from generator.calc.commitments import STRICTER_YEAR
from generator.calc.outlook.course import Course
from generator.calc.outlook.gaps import Gap, Target
from generator.calc.standing import Standing
from generator.model.projections import SCENARIOS

_TWO_FUEL_BASES = "two fuel bases"
# Beside the values of `Obstacle`: WAM gives only a part of what WM has as a whole.
_LACKS_REST = "rest"


class Concern(StrEnum):
    """What a summary must say beside the limits that are exceeded, or its silence would read as 'met'."""

    ABOVE_LEVEL = "level"
    ONLY_ADJUSTED = "adjusted"
    DOUBTFUL = "doubtful"
    UNJUDGED = "unjudged"


@dataclass(frozen=True, kw_only=True)
class Miss:
    scenario: str
    years: list[int]
    is_without_adjustments: bool


def told_in_full(gaps: list[Gap]) -> list[Gap]:
    """Those to the limit of 2030 and to the level of 2025. The table has the others."""
    judged = [gap for gap in gaps if gap.verdict.met is not None]
    to_limit = [gap for gap in judged if gap.target is Target.LIMIT and gap.year == STRICTER_YEAR]
    return to_limit + [gap for gap in judged if gap.target is Target.LEVEL]


def differs_without_adjustments(gap: Gap) -> bool:
    if gap.is_without_adjustments or gap.adjusted.met is None or gap.unadjusted.met is None:
        return False
    return (gap.adjusted.total.number, gap.adjusted.limit) != (gap.unadjusted.total.number, gap.unadjusted.limit)


def misses(gaps: list[Gap]) -> list[Miss]:
    """By scenario, the years in which it is above the limit."""
    return _by_scenario([gap for gap in gaps if gap.target is Target.LIMIT and gap.verdict.met is False])


def concerned(gaps: list[Gap], concern: Concern) -> list[Miss]:
    return _by_scenario([gap for gap in gaps if _is_concerned(gap, concern)])


def _is_concerned(gap: Gap, concern: Concern) -> bool:
    if concern is Concern.ABOVE_LEVEL:
        return gap.target is Target.LEVEL and gap.verdict.met is False
    if concern is Concern.ONLY_ADJUSTED:
        return gap.adjusted.met is True and gap.unadjusted.met is False
    if concern is Concern.DOUBTFUL:
        return gap.verdict.is_doubtful
    return gap.verdict.met is None


def _by_scenario(gaps: list[Gap]) -> list[Miss]:
    found = []
    for scenario in SCENARIOS:
        for is_without in (False, True):
            years = {gap.year for gap in gaps if (gap.scenario, gap.is_without_adjustments) == (scenario, is_without)}
            if years:
                found.append(Miss(scenario=scenario, years=sorted(years), is_without_adjustments=is_without))
    return found


def untold_misses(gaps: list[Gap]) -> list[Miss]:
    return misses([gap for gap in gaps if gap.year != STRICTER_YEAR])


def doubtful_years(gaps: list[Gap]) -> list[tuple[str, list[int]]]:
    """By scenario, those whose gap is smaller than the sources that only one side covers."""
    found = []
    for scenario in SCENARIOS:
        if years := {gap.year for gap in gaps if gap.scenario == scenario and gap.verdict.is_doubtful}:
            found.append((scenario, sorted(years)))
    return found


def lacks_base(gaps: list[Gap]) -> bool:
    return bool(gaps) and all(gap.verdict.base_obstacle for gap in gaps)


def obstacles(gaps: list[Gap]) -> list[tuple[str, list[int], str]]:
    """By scenario, what keeps some years from being judged although their limit is known."""
    years: dict[tuple[str, str], set[int]] = {}
    for gap in gaps:
        if gap.verdict.met is None and gap.unadjusted.base_obstacle is None and gap.unadjusted.own_obstacle:
            reason = _LACKS_REST if gap.lacks_rest else gap.unadjusted.own_obstacle.value
            if gap.has_two_fuel_bases:
                reason = _TWO_FUEL_BASES
            years.setdefault((gap.scenario, reason), set()).add(gap.year)
    return [(scenario, sorted(of_these), obstacle) for (scenario, obstacle), of_these in years.items()]


def stand_ins(gaps: list[Gap]) -> list[str]:
    return list(dict.fromkeys(code for gap in gaps if gap.verdict.met is not None for code in gap.stand_ins))


def lacks_2030(course: Course, standing: Standing) -> bool:
    if STRICTER_YEAR in course.years() or course.is_overtaken(STRICTER_YEAR):
        return False
    return standing.verdict(STRICTER_YEAR).percent is not None
