"""The largest shares that a category or a sector has in national totals."""

from collections.abc import Callable

from generator.facts.shares import Shares, total_in
from generator.render.reach import for_templates
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value


def national_share(context: Context, emission: TimeSeries, pollutant: str, year: int | None) -> Value:
    """Missing if there is no national total."""
    if year is None or pollutant not in context.edition.results.national:
        return context.value(None)
    total, unit = total_in(context.edition.results, pollutant, year)
    return emission[year].share_of(Value(total, context.style, unit))


@for_templates()
class SharesView:
    def __init__(self, context: Context, shares: Shares, emission: Callable[[str], TimeSeries]) -> None:
        self.year = shares.year
        self.largest = [(code, national_share(context, emission(code), code, shares.year)) for code in shares.largest]
        self.has_others = shares.has_others
        self.has_unknown = shares.has_unknown
