"""The series of one table of recalculations, as its macro sees them."""

from collections.abc import Callable
from dataclasses import dataclass

from generator.facts.compared import Compared
from generator.facts.revised_tables import Selection
from generator.render.reach import for_templates
from generator.render.views.compared import ComparedSeries


@for_templates()
@dataclass(frozen=True)
class BlockView:
    series: ComparedSeries
    # It and those with the same figures, as (name, pollutant); either may be empty.
    names: list[tuple[str, str]]
    # Those that changed by the same percentages.
    alike: list[tuple[str, str]]


@for_templates()
class SelectionView:
    def __init__(
        self, selection: Selection, view: Callable[[Compared], ComparedSeries], total: ComparedSeries | None = None
    ) -> None:
        views = {series: view(series) for series in selection.everything}

        def names(several: list[Compared]) -> list[tuple[str, str]]:
            return [_name_of(views[series]) for series in selection.everything if series in several]

        self.blocks = [
            BlockView(views[block.series].handy, names([block.series, *block.equal]), names(block.alike))
            for block in selection.blocks
        ]
        # For the download: each on its own, in the unit of the data.
        self.everything = [BlockView(series, [_name_of(series)], []) for series in views.values()]
        self.left_out = names(selection.left_out)
        if total:
            self.blocks.append(BlockView(total.handy, [_name_of(total)], []))
            self.everything.append(BlockView(total, [_name_of(total)], []))
        if len({block.series.unit for block in self.everything}) == 1 and total:
            # A sum is read against its terms.
            unit = self.blocks[-1].series.current.timeline.unit
            self.blocks = [BlockView(block.series.shown_in(unit), block.names, block.alike) for block in self.blocks]


def _name_of(series: ComparedSeries) -> tuple[str, str]:
    pollutant = series.compared.id.pollutant
    return ("" if series.name == pollutant else series.name), pollutant
