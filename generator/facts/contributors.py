"""The parts of a sum that weigh most in it, and those that moved it most."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.calc.ranking import leading
from generator.calc.timeline import Direction, Timeline, share_in_percent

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


def main_contributors(
    parts: Sequence[Timeline],
    whole: Timeline,
    year: int | None,
    *,
    share: float = MAIN_SHARE,
    most: int = MOST_CONTRIBUTORS,
) -> Contributors:
    total = whole[year].number
    figures = [part[year] for part in parts]
    amounts = {position: figure.number for position, figure in enumerate(figures) if figure.number}
    main = []
    # Shares of a sum with negative parts mean nothing.
    if total is not None and total > 0 and all(amount > 0 for amount in amounts.values()):
        main = leading(amounts, share)[:most]
    return Contributors(
        year=year,
        main=tuple(main),
        joint_share=share_in_percent(sum(amounts[position] for position in main), total),
        out_of=len(amounts),
        has_confidential=any(figure.key == "C" for figure in figures),
    )


@dataclass(frozen=True)
class Mover:
    position: int
    amount: float


def largest_movers(parts: Sequence[Timeline], whole: Timeline, direction: Direction) -> list[Mover]:
    """The largest rises or falls over the years of the whole. A key counts as zero, except C."""
    if len(parts) < 2 or not whole.points:
        return []
    first, last = min(whole.points), max(whole.points)
    movers = []
    for position, part in enumerate(parts):
        start, end = part[first], part[last]
        if not (start.is_missing or end.is_missing or "C" in (start.key, end.key)):
            movers.append(Mover(position, (end.number or 0.0) - (start.number or 0.0)))
    least = _NOTABLE_MOVE * max((abs(mover.amount) for mover in movers), default=0.0)
    if direction == Direction.UP:
        notable = [mover for mover in movers if mover.amount > least]
    else:
        notable = [mover for mover in movers if mover.amount < -least]
    return sorted(notable, key=lambda mover: -abs(mover.amount))[:_MOST_MOVERS]
