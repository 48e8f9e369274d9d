"""The main contributors to a sum and its largest movers, by name."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from generator.facts.contributors import MAIN_SHARE, MOST_CONTRIBUTORS, main_contributors
from generator.render.reach import for_templates
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

Named = tuple[Markup, TimeSeries]


@for_templates()
@dataclass(frozen=True)
class ContributorView:
    name: Markup
    value: Value
    share: Value

    def __html__(self) -> str:
        share = self.share
        if share.number is not None:
            share = replace(share.decimals(share.style.numbers.prose_decimals(share.number)), bounds="share")
        return Markup("{} ({})").format(self.name, share)


@for_templates()
class ContributorsView:
    def __init__(
        self,
        parts: Sequence[Named],
        whole: TimeSeries,
        year: int | None = None,
        *,
        share: float = MAIN_SHARE,
        most: int = MOST_CONTRIBUTORS,
    ) -> None:
        year = year or whole.latest.year or 0
        timelines = [series.timeline for _, series in parts]
        found = main_contributors(timelines, whole.timeline, year, share=share, most=most)
        total = whole[year]
        self.year = year
        self.items = []
        for position in found.main:
            name, series = parts[position]
            self.items.append(ContributorView(name, series[year], series[year].share_of(total)))
        self.count = len(found.main)
        self.share = total.share_of(total).with_number(found.joint_share)
        self.out_of = found.out_of
        self.has_a_largest = found.has_a_largest
        self.has_confidential = found.has_confidential


@for_templates()
@dataclass(frozen=True)
class MoverView:
    name: Markup
    change: Value

    def __html__(self) -> str:
        return Markup("{} ({})").format(self.name, self.change.readable.signed.with_unit)
