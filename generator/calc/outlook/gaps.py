"""Projected compliance totals against the limits, on the basis that the inventory's own have."""

from dataclasses import dataclass, replace
from enum import StrEnum
from math import fsum

from generator.calc.commitments import BASE_YEAR, FIRST_YEAR, LEVEL_YEAR
from generator.calc.counting import ADDS_NOTHING, sectors_standing_for
from generator.calc.figures import Figure
from generator.calc.fuel_used import drops_traffic_in_year
from generator.calc.outlook.course import Course
from generator.calc.outlook.snapshot import Snapshot, rows_under
from generator.calc.standing import Approximation, Standing
from generator.calc.verdicts import Obstacle, Verdict
from generator.model.categories import FUEL_USED_SUFFIX, TOTAL, Role
from generator.model.compliance_settings import ROAD_TRANSPORT
from generator.model.keys import Mark


class Target(StrEnum):
    LIMIT = "limit"
    # The Directive's indicative one for 2025.
    LEVEL = "level"


@dataclass(frozen=True, kw_only=True)
class Gap:
    scenario: str
    year: int
    target: Target
    adjusted: Verdict
    unadjusted: Verdict
    # Whether the two differ, or might.
    has_adjustments: bool = False
    # The sectors or the node that are left out whole, where the sources that do not count cannot be isolated.
    stand_ins: tuple[str, ...] = ()
    # Whether it is short because WAM gives only a part of what WM has as a whole.
    lacks_rest: bool = False
    # Whether road transport counts by fuel sold here and by fuel used in 2005, or the reverse.
    has_two_fuel_bases: bool = False

    @property
    def is_without_adjustments(self) -> bool:
        """Projected adjustments are optional. Without them, only the unadjusted total can be judged."""
        return self.has_adjustments and self.adjusted.met is None and self.unadjusted.met is not None

    @property
    def verdict(self) -> Verdict:
        if self.is_without_adjustments:
            return self.unadjusted
        return self.adjusted

    @property
    def without_adjustments(self) -> "Gap":
        """As if the projections gave none."""
        if not self.has_adjustments:
            return self
        return replace(self, adjusted=replace(self.unadjusted, own_obstacle=Obstacle.ADJUSTMENT))


@dataclass(frozen=True, kw_only=True)
class _Counted:
    """A projected compliance total without adjustments."""

    total: Figure
    obstacle: Obstacle | None = None
    # What the inventory has of sources that count and that this total lacks.
    lacking: float = 0.0
    # What it has of sources that the inventory lacks in 2005.
    added: float = 0.0
    stand_ins: tuple[str, ...] = ()
    lacks_rest: bool = False
    has_two_fuel_bases: bool = False


def gaps_of(course: Course, standing: Standing) -> list[Gap]:
    """For each projected year with a limit. One that the inventory has reached is judged by the inventory."""
    gaps = []
    for (scenario, year), snapshot in sorted(course.projected.items(), key=lambda item: item[0][1]):
        if year < FIRST_YEAR or course.is_overtaken(year):
            continue
        targets = [Target.LIMIT]
        if year == LEVEL_YEAR:
            targets.append(Target.LEVEL)
        for target in targets:
            gap = _gap(course, standing, scenario, snapshot, target)
            if gap.adjusted.percent is not None:
                gaps.append(gap)
    return gaps


def _gap(course: Course, standing: Standing, scenario: str, snapshot: Snapshot, target: Target) -> Gap:
    counted = _counted(course, standing, snapshot)
    row = standing.regime.adjustments_row
    adjustment = snapshot.sum(row)
    with_adjustment = _with_adjustment(counted, adjustment, course.latest, row)
    return Gap(
        scenario=scenario,
        year=snapshot.year,
        target=target,
        adjusted=_verdict(standing, with_adjustment, snapshot.year, target, adjusted=True),
        unadjusted=_verdict(standing, counted, snapshot.year, target, adjusted=False),
        has_adjustments=standing.has_adjustments or bool(adjustment.number) or adjustment.key == "C",
        stand_ins=counted.stand_ins,
        lacks_rest=counted.lacks_rest,
        has_two_fuel_bases=counted.has_two_fuel_bases,
    )


def _verdict(standing: Standing, counted: _Counted, year: int, target: Target, *, adjusted: bool) -> Verdict:
    if target is Target.LEVEL:
        of_limit = standing.level_verdict(adjusted=adjusted)
    else:
        of_limit = standing.verdict(year, adjusted=adjusted)
    verdict = replace(of_limit, total=counted.total, own_obstacle=counted.obstacle, leeway=0.0)
    if verdict.met:
        return replace(verdict, leeway=counted.lacking)
    return replace(verdict, leeway=counted.added)


def _with_adjustment(counted: _Counted, adjustment: Figure, latest: Snapshot | None, row: str) -> _Counted:
    total = counted.total
    if total.number is None or adjustment.key in ADDS_NOTHING:
        return counted
    if adjustment.number is not None:
        adjusted = replace(total, number=total.number + adjustment.number, marks=total.marks | adjustment.marks)
        if total.number + adjustment.number < 0:
            return replace(counted, total=adjusted, obstacle=counted.obstacle or Obstacle.NEGATIVE)
        return replace(counted, total=adjusted)
    if adjustment.key == "C":
        return replace(counted, total=Figure(total.year, None, "C"), obstacle=counted.obstacle or Obstacle.HIDDEN)
    if latest and (latest.true_sum(row).number or latest.true_sum(row).key == "C"):
        # The inventory ends on an adjustment, so a blank does not mean that there is none.
        return replace(counted, total=Figure(total.year), obstacle=counted.obstacle or Obstacle.ADJUSTMENT)
    return counted


def excluded_nodes(standing: Standing) -> tuple[str, ...]:
    if Approximation.TOTALS in standing.approximations:
        # Nothing could be taken out of the total of 2005.
        return ()
    return standing.counting.excluded


def _counted(course: Course, standing: Standing, snapshot: Snapshot) -> _Counted:
    nomenclature, counting = snapshot.nomenclature, standing.counting
    unknown = Figure(snapshot.year)
    excluded = excluded_nodes(standing)
    left_out = _left_out(snapshot, excluded, by_sector=Approximation.SECTORS in standing.approximations)
    if left_out is None:
        return _Counted(total=unknown, obstacle=Obstacle.NO_TOTAL)
    stand_ins = () if left_out == excluded else left_out
    added = [snapshot.sum(TOTAL)]
    if counting.on_fuel_used:
        fuel_used = [row.code for row in nomenclature if row.role == Role.FUEL_USED and counting.counts(row.code)]
        if _lacks_fuel_used(snapshot, course.latest, fuel_used):
            return _Counted(total=unknown, obstacle=Obstacle.FUEL_USED)
        added += [snapshot.sum(row) for row in fuel_used]
        left_out = _with_road_transport(left_out, snapshot)
        excluded += (ROAD_TRANSPORT,)
    subtracted = [snapshot.sum(node) for node in left_out]
    if any(term.key == "C" for term in added + subtracted):
        return _Counted(total=Figure(snapshot.year, None, "C"), obstacle=Obstacle.HIDDEN)

    number = fsum([*(term.number or 0.0 for term in added), *(-(term.number or 0.0) for term in subtracted)])
    counted = _Counted(total=Figure(snapshot.year, number, "", added[0].marks), stand_ins=stand_ins)
    if standing.has_road_transport and standing.is_on_fuel_used(BASE_YEAR) != counting.on_fuel_used:
        return replace(counted, obstacle=Obstacle.OTHER_BASIS, has_two_fuel_bases=True)
    return _with_coverage(counted, course, snapshot, left_out=left_out, excluded=excluded)


def _with_coverage(
    counted: _Counted, course: Course, snapshot: Snapshot, *, left_out: tuple[str, ...], excluded: tuple[str, ...]
) -> _Counted:
    """Among the sources that count, the total must cover the inventory's, and 2005 must cover its own."""
    nomenclature = snapshot.nomenclature
    everything = rows_under([TOTAL], nomenclature)
    rows = everything - rows_under(left_out, nomenclature)
    short = replace(counted.total, marks=counted.total.marks | Mark.SHORT)
    if any(rest.rows & rows for rest in snapshot.lost_rests):
        return replace(counted, total=short, obstacle=Obstacle.SHORT, lacks_rest=True)
    if course.latest:
        lack = snapshot.lacks(course.latest, rows, holds_elsewhere=True)
        if lack.exceeds(course.short_percent):
            return replace(counted, total=short, obstacle=Obstacle.SHORT)
        dropped = course.latest.within(everything - rows - rows_under(excluded, nomenclature))
        counted = replace(counted, lacking=lack.size + fsum(piece.size for piece in dropped))
    if any(piece.figure.key == "C" for piece in snapshot.within(rows)):
        return replace(counted, obstacle=Obstacle.WITHHELD)
    if base := course.inventory(BASE_YEAR):
        added = base.lacks(snapshot, rows, holds_elsewhere=True)
        if added.exceeds(course.short_percent):
            return replace(counted, obstacle=Obstacle.OTHER_BASIS)
        return replace(counted, added=added.size)
    return counted


def _left_out(snapshot: Snapshot, excluded: tuple[str, ...], *, by_sector: bool) -> tuple[str, ...] | None:
    """The excluded nodes, or else the nearest that hold them and can be taken out of the total."""
    if not excluded:
        return ()
    choices = [tuple(sectors_standing_for(excluded))]
    if not by_sector:
        choices.insert(0, excluded)
    parents = {snapshot.nomenclature[node].parent for node in excluded}
    if len(parents) == 1 and TOTAL not in parents:
        choices.append(tuple(parents))
    for nodes in choices:
        if snapshot.can_isolate(nodes) and not _is_counted_elsewhere(snapshot, nodes):
            return nodes
    return None


def _is_counted_elsewhere(snapshot: Snapshot, nodes: tuple[str, ...]) -> bool:
    """Whether they have nothing but IE, so that their emissions are somewhere else in the total."""
    pieces = snapshot.within(rows_under(nodes, snapshot.nomenclature))
    return any(piece.figure.key == "IE" for piece in pieces) and not any(piece.size for piece in pieces)


def _with_road_transport(left_out: tuple[str, ...], snapshot: Snapshot) -> tuple[str, ...]:
    """Nothing may be subtracted twice."""
    road = rows_under([ROAD_TRANSPORT], snapshot.nomenclature)
    if road <= rows_under(left_out, snapshot.nomenclature):
        return left_out
    beside = [node for node in left_out if not rows_under([node], snapshot.nomenclature) <= road]
    return (*beside, ROAD_TRANSPORT)


def _lacks_fuel_used(snapshot: Snapshot, latest: Snapshot | None, rows: list[str]) -> bool:
    if not snapshot.can_isolate([ROAD_TRANSPORT]) or _is_counted_elsewhere(snapshot, (ROAD_TRANSPORT,)):
        return True
    if rows and all(snapshot.true_sum(row).number is None for row in rows):
        return True
    by_use = [snapshot.true_sum(row) for row in rows]
    by_sale = [snapshot.true_sum(row.removesuffix(FUEL_USED_SUFFIX)) for row in rows]
    if drops_traffic_in_year(by_use, by_sale, snapshot.true_sum(ROAD_TRANSPORT).number or 0.0):
        return True
    for row, used, sold in zip(rows, by_use, by_sale, strict=True):
        if used.number is not None or used.key == "IE":
            continue
        if sold.number or used.key == "C":
            return True
        if used.key not in ADDS_NOTHING and latest and latest.true_sum(row).number:
            return True
    return False
