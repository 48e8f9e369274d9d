"""The codes that figures of the guidebook bring to a category whose notes give none."""

from dataclasses import dataclass

from generator.calc.makeup import estimated_emissions, makeup_of, may_rest_on_defaults
from generator.calc.results import Results
from generator.calc.watching.stand_ins import summary
from generator.model.pollutants import in_order
from generator.model.series import Series

_GUIDEBOOK_DEFAULT = "D"


@dataclass(frozen=True)
class DefaultCodes:
    codes: tuple[str, ...] = ()
    # The pollutants with figures that the codes do not describe. Only the team knows the codes of those.
    undescribed: tuple[str, ...] = ()

    @property
    def of_all_figures(self) -> tuple[str, ...]:
        return () if self.undescribed else self.codes


@summary
def default_codes(results: Results, category: str, part: str, kind: str) -> DefaultCodes:
    """`kind` is method, activity_source or factor_source."""
    if kind == "activity_source" or not may_rest_on_defaults(results, category):
        return DefaultCodes()
    codes, undescribed = set(), []
    for emission in emissions_without_code(results, category, part, kind):
        makeup = makeup_of(results, emission.id)
        may_be_named = makeup.may_be_named(results)
        if makeup.defaults and may_be_named:
            codes.add(makeup.method if kind == "method" else _GUIDEBOOK_DEFAULT)
        if makeup.own or not may_be_named:
            undescribed.append(emission.id.pollutant)
    if not codes:
        return DefaultCodes()
    return DefaultCodes(tuple(sorted(codes)), in_order(undescribed))


def emissions_without_code(results: Results, category: str, part: str, kind: str) -> list[Series]:
    """Those for which neither the notes of their category nor those of their part give one."""
    notes = results.submission.notes
    if getattr(notes.about(category), kind):
        return []
    found = []
    for emission in estimated_emissions(results, category, part):
        its_part = results.part_of.get(emission.id.source_key, "")
        if not getattr(notes.about(category, its_part), kind):
            found.append(emission)
    return found
