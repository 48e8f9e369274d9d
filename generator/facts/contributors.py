"""The parts of a sum that weigh most in it, and those that moved it most."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.figures import Figure, share_of
from generator.calc.joint_changes import changes_to_rank
from generator.calc.precision import are_the_same
from generator.calc.ranking import leading
from generator.calc.results import Results
from generator.calc.timeline import Timeline
from generator.facts.pollutant import categories_in_total
from generator.model.series import SeriesId

MAIN_SHARE = 80
MOST_CONTRIBUTORS = 5
_MOST_MOVERS = 3
# A part is named as a mover if it makes more than this share of the largest change.
_NOTABLE_MOVE = 0.1


@dataclass(frozen=True, kw_only=True)
class Contributors:
    """The list, its count and its joint share come from one place. Parts are known by their position."""

    year: int | None
    # Largest first.
    main: tuple[int, ...]
    joint_share: float | None
    # How many parts have a figure other than zero.
    out_of: int
    has_confidential: bool
    # False if the first is no larger than the second.
    has_a_largest: bool


def main_contributors(
    parts: Sequence[Timeline],
    whole: Timeline,
    year: int | None,
    *,
    share: float = MAIN_SHARE,
    most: int = MOST_CONTRIBUTORS,
) -> Contributors:
    total = whole[year]
    figures = [part[year] for part in parts]
    amounts = {position: figure.number for position, figure in enumerate(figures) if figure.number}
    sizes = sorted(amounts.values(), reverse=True)
    main = []
    # Shares of a sum with negative parts mean nothing.
    if share_of(total, total) and all(amount > 0 for amount in sizes):
        main = leading(amounts, share)[:most]
    return Contributors(
        year=year,
        main=tuple(main),
        joint_share=share_of(Figure(number=sum(amounts[position] for position in main)), total),
        out_of=len(amounts),
        has_confidential=any(figure.key == "C" for figure in figures),
        has_a_largest=len(sizes) < 2 or not are_the_same(sizes[0], sizes[1]),
    )


@dataclass(frozen=True)
class Mover:
    row: SeriesId
    amount: float
    # The categories that count with it, because it includes them in one of the two years.
    included: tuple[SeriesId, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Movers:
    """Over the years of a total's trend."""

    rises: tuple[Mover, ...] = ()
    falls: tuple[Mover, ...] = ()
    # Those with an amount in one of the two years that cannot be compared between them.
    left_out: tuple[SeriesId, ...] = ()
    # Those of them that are IE in one year, and large enough to show in another's change.
    elsewhere: tuple[SeriesId, ...] = ()


def largest_movers(results: Results, pollutant: str) -> Movers:
    rows, points = categories_in_total(results, pollutant), results.total(pollutant).points
    if len(rows) < 2 or len(points) < 2:
        return Movers()
    movers, left_out, elsewhere = [], [], []
    for row, ranked in changes_to_rank(results, rows, min(points), max(points)).items():
        change = ranked.change
        keys = (change.start.key, change.end.key)
        size = abs(change.start.number or change.end.number or 0.0)
        if change.absolute is not None:
            movers.append(Mover(row, change.absolute, ranked.included))
        elif size or "C" in keys:
            left_out.append(row)
            if "IE" in keys:
                elsewhere.append(Mover(row, size))
    movers.sort(key=lambda mover: -abs(mover.amount))
    least = _NOTABLE_MOVE * max((abs(mover.amount) for mover in movers), default=0.0)
    return Movers(
        rises=tuple([mover for mover in movers if mover.amount > least][:_MOST_MOVERS]),
        falls=tuple([mover for mover in movers if mover.amount < -least][:_MOST_MOVERS]),
        left_out=tuple(left_out),
        elsewhere=tuple(mover.row for mover in elsewhere if mover.amount > least),
    )
