"""What the team must know about projected results, and cannot see in the chapter or the table."""

from collections.abc import Iterator

from generator.calc.outlook.gaps import Gap
from generator.calc.outlook.outlook import Outlook
from generator.calc.outlook.table import projected_gaps
from generator.calc.standing import Compliance
from generator.calc.verdicts import Obstacle
from generator.model.findings import Finding
from generator.model.years import describe_years

_REASONS = {
    Obstacle.HIDDEN: "a term of the total is given only as C",
    Obstacle.WITHHELD: "a category is given only as C",
    Obstacle.NO_TOTAL: "the categories that do not count cannot be taken out",
    Obstacle.FUEL_USED: "road transport by fuel used is not fully projected",
    Obstacle.SHORT: "it lacks too much of the inventory's sources",
    Obstacle.ADJUSTMENT: "no adjustment is projected; chapter 9 gives the result without adjustments",
    Obstacle.OTHER_BASIS: "it has sources that the inventory lacks in 2005",
    Obstacle.NEGATIVE: "its adjustment is larger than the emissions",
}


def unread_earlier_projections(outlook: Outlook) -> list[Finding]:
    year = outlook.history.unreadable
    if year is None:
        return []
    problem = outlook.edition.folder.projections(year).problems[0]
    finding = Finding(
        rule="unread-earlier-projections",
        severity="note",
        message=f"chapter 9 cannot compare with the projections of submission {year}: {problem.cause}",
        remedy=problem.remedy,
        place=problem.place,
    )
    return [finding]


def projected_caveats(compliance: Compliance) -> Iterator[str]:
    """For the rows of WM and WAM in `iir table compliance`."""
    for standing, gaps in projected_gaps(compliance.results, compliance.reported()).items():
        years: dict[tuple[str, str], list[int]] = {}
        for gap in gaps:
            for caveat in _caveats(gap):
                years.setdefault((gap.scenario, caveat), []).append(gap.year)
        for (scenario, caveat), of_these in years.items():
            yield f"{standing.regime}: {scenario} of {standing.pollutant} for {describe_years(of_these)} {caveat}."


def _caveats(gap: Gap) -> Iterator[str]:
    if gap.lacks_rest:
        yield "has no verdict, because it gives only a part of what WM has as a whole"
        return
    if gap.has_two_fuel_bases:
        yield "has no verdict, because road transport counts on another fuel basis than in 2005"
    elif gap.adjusted.own_obstacle:
        yield f"has no verdict, because {_REASONS[gap.adjusted.own_obstacle]}"
        return
    if gap.stand_ins:
        yield f"is an approximation that leaves out all of {' and '.join(gap.stand_ins)}"
    if gap.adjusted.is_doubtful:
        yield "is nearer to its limit than the size of the sources that only it or the inventory covers"
