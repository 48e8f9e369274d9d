"""The parts of a sum that weigh most in it, and those that moved it most."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.figures import Direction, Figure, share_of
from generator.calc.precision import are_the_same
from generator.calc.ranking import leading
from generator.calc.timeline import Timeline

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
    position: int
    amount: float


@dataclass(frozen=True, kw_only=True)
class Movers:
    """Over the years of the whole's trend. Parts are known by their position."""

    rises: tuple[Mover, ...] = ()
    falls: tuple[Mover, ...] = ()
    # Parts with an amount in one of the two years that cannot be compared between them.
    left_out: tuple[int, ...] = ()
    # Those of them that are IE in one year, and large enough to show in another part's change.
    elsewhere: tuple[int, ...] = ()


def largest_movers(parts: Sequence[Timeline], whole: Timeline) -> Movers:
    if len(parts) < 2 or len(whole.points) < 2:
        return Movers()
    first, last = min(whole.points), max(whole.points)
    movers, left_out, elsewhere = [], [], []
    for position, part in enumerate(parts):
        change = part.change(first, last)
        keys = (change.start.key, change.end.key)
        size = abs(change.start.number or change.end.number or 0.0)
        if change.direction != Direction.UNKNOWN:
            movers.append(Mover(position, change.absolute or 0.0))
        elif size or "C" in keys:
            left_out.append(position)
            if "IE" in keys:
                elsewhere.append(Mover(position, size))
    movers.sort(key=lambda mover: -abs(mover.amount))
    least = _NOTABLE_MOVE * max((abs(mover.amount) for mover in movers), default=0.0)
    return Movers(
        rises=tuple([mover for mover in movers if mover.amount > least][:_MOST_MOVERS]),
        falls=tuple([mover for mover in movers if mover.amount < -least][:_MOST_MOVERS]),
        left_out=tuple(left_out),
        elsewhere=tuple(mover.position for mover in elsewhere if mover.amount > least),
    )
