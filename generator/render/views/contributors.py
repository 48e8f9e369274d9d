"""The main contributors to a sum. The list, its count and its joint share come from one place."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from generator.calc.trends import leading
from generator.render.views.series import TimeSeries
from generator.render.views.values import Change, Value

_MOST_MOVERS = 3
# A category is named as a driver if it makes at least this share of the largest change.
_NOTABLE_MOVE = 0.1

Named = tuple[Markup, TimeSeries]


@dataclass(frozen=True)
class Contributor:
    name: Markup
    value: Value
    share: Value

    def __html__(self) -> str:
        return Markup("{} ({})").format(self.name, self.share)


class Contributors:
    def __init__(self, parts: Sequence[Named], whole: TimeSeries, year: int, share: float, most: int) -> None:
        total = whole[year]
        values = {str(index): series[year].to(whole.unit) for index, (_, series) in enumerate(parts)}
        amounts = {index: value.number for index, value in values.items() if value.number}
        # Shares of a sum with negative parts mean nothing.
        meaningful = total > 0 and all(amount > 0 for amount in amounts.values())
        chosen = leading(amounts, share, most) if meaningful else []
        self.year = year
        self.items = [Contributor(parts[int(i)][0], values[i], values[i].share_of(total)) for i in chosen]
        self.count = len(chosen)
        self.share = total._but(number=sum(amounts[index] for index in chosen)).share_of(total)
        self.out_of = len(amounts)
        self.has_confidential = any(value.key == "C" for value in values.values())


@dataclass(frozen=True)
class Mover:
    name: Markup
    change: Value

    def __html__(self) -> str:
        return Markup("{} ({})").format(self.name, self.change.signed.with_unit)


def movers(parts: Sequence[Named], overall: Change, direction: str) -> list[Mover]:
    """The parts with the largest rises or falls. A key counts as zero, except C."""
    changes = []
    for name, series in parts:
        start, end = series[overall.start.year or 0], series[overall.end.year or 0]
        if not (start.is_missing or end.is_missing or "C" in (start.key, end.key)):
            changes.append(Mover(name, end._but(number=(end.number or 0.0) - (start.number or 0.0), key="")))
    largest = max((abs(mover.change.number or 0.0) for mover in changes), default=0.0)
    sign = 1 if direction == "up" else -1
    notable = [mover for mover in changes if sign * (mover.change.number or 0.0) > _NOTABLE_MOVE * largest]
    return sorted(notable, key=lambda mover: -abs(mover.change.number or 0.0))[:_MOST_MOVERS]
