"""The series of a row, where a table says more than a sentence can."""

from dataclasses import replace

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.expressions import chapter_expression
from generator.edit.adopt.series.named import Named, Unnamed
from generator.edit.adopt.series.wanted import Quantity, Wanted
from generator.model.units import unit_ratio


def find_series(wanted: Wanted, passage: Passage, catalogue: Catalogue) -> Named | Unnamed:
    """Of activity in several kinds of unit, a total is that of the kind which its own unit has."""
    named = catalogue.find(wanted, passage)
    is_total = wanted == Wanted(quantity=Quantity.ACTIVITY, is_total=True, unit=wanted.unit, sense=wanted.sense)
    if isinstance(named, Named) or not is_total or passage.category not in catalogue.edition.results.categories:
        return named
    where = chapter_expression(passage.category, passage.part, passage.destination)
    chapter = catalogue.evaluate(where, passage.destination)
    totals = [total for _, total in chapter.activity_groups]
    fitting = [index for index, total in enumerate(totals) if unit_ratio(total.timeline.unit, wanted.unit)]
    if len(fitting) != 1 or len(totals) == 1:
        return named
    return Named(
        expression=f"{where}.activity_groups[{fitting[0]}][1]",
        description=f"total activity of {chapter.code} in {wanted.unit}",
        view=totals[fitting[0]],
        wanted=replace(wanted, category=passage.category, part=passage.part),
    )
