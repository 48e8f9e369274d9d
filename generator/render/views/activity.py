"""A group of activity data with its sum."""

from generator.calc.activity_groups import ActivityGroup
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries

RowsAndTotal = tuple[list[TimeSeries], TimeSeries]


def total_name(context: Context, group: ActivityGroup) -> str:
    """The sum of one source has that source's name."""
    if len(group.rows) == 1:
        return context.series(group.rows[0]).name
    return context.style.words("total_label")


def rows_and_total(context: Context, group: ActivityGroup) -> RowsAndTotal:
    return [context.series(row) for row in group.rows], context.series(group.total, total_name(context, group))
