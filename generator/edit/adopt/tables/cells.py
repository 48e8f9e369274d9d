"""For each cell of figures, what all the words above and beside it say."""

from dataclasses import dataclass, replace

from generator.edit.adopt.document import Block
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.units import unit_of
from generator.edit.adopt.series.wanted import Quantity, Wanted, What
from generator.edit.adopt.tables.changes import Period, speaks_of_change
from generator.edit.adopt.tables.grid import Grid, Text, is_in_order
from generator.edit.adopt.tables.head_counts import category_called, is_counted
from generator.edit.adopt.tables.labels import Aspect, Label, read_label
from generator.edit.adopt.tables.titles import caption_of, title_of
from generator.model.pollutants import POLLUTANTS
from generator.model.series import Kind, SeriesId, fold
from generator.model.units import find_unit, size_ratio

_QUANTITY_OF_BLOCK = {"activity": Quantity.ACTIVITY, "factors": Quantity.FACTOR}


@dataclass(frozen=True)
class Slot:
    row: int
    column: int
    text: Text
    label: Label


class CellReader:
    def __init__(self, grid: Grid, before: Block | None, passage: Passage, catalogue: Catalogue) -> None:
        self._grid, self._passage, self._catalogue = grid, passage, catalogue
        self.title = title_of(grid, before, passage, catalogue)
        self._sectors: dict[str, str] = {}
        if "GNFR" in " ".join([caption_of(grid), *grid.headings[0]]):
            self._sectors = {fold(one.name): one.code for one in catalogue.edition.nomenclature if one.is_gnfr}

    def slots(self) -> list[Slot]:
        grid = self._grid
        columns = {column: self._joined(grid.headings[column], Label()) for column in grid.figure_columns}
        group, slots = Label(), []
        for row in grid.body:
            if grid.is_group(row):
                group = self._joined([grid.texts[row][0].words], Label())
            elif grid.is_units(row):
                for column, label in columns.items():
                    unit = unit_of(grid.at(row, column).words)
                    columns[column] = replace(label, wanted=replace(label.wanted, unit=unit))
            elif grid.is_parted_heading(row):
                group = Label(doubt="the heading above its row is parted over several cells")
            elif not grid.is_blank(row):
                slots += self._slots_of(row, self._row(row, group), columns)
        years = {slot.label.year for slot in slots if slot.label.year}
        if years:
            # 'Emissions (2024)' above the years 2020 to 2022 names a submission or a source.
            strays = tuple(str(year) for year in sorted(self.title.lone_years - years))
            strays = tuple(year for year in strays if year not in " ".join(self.title.unknown))
            self.title = replace(self.title, unknown=self.title.unknown + strays)
        slots = [self._with_its_period(slot, max(years, default=None)) for slot in slots]
        return _with_doubts_of_the_whole(slots)

    def _with_its_period(self, slot: Slot, last_year: int | None) -> Slot:
        """A change has the year in which it ends."""
        label, period = slot.label, slot.label.period
        if period is None:
            return slot
        doubt = label.doubt
        if label.aspect or not (period.is_a_change or speaks_of_change(caption_of(self._grid))):
            doubt = doubt or "it stands under a period, and no word says that it is the change of the series"
        return replace(slot, label=replace(label, year=period.until or last_year, doubt=doubt))

    def _slots_of(self, row: int, beside: Label, columns: dict[int, Label]) -> list[Slot]:
        # Columns that differ only in their year share the work.
        shared: dict[tuple[Wanted, Aspect, str, Period | None], Label] = {}
        slots = []
        for column, above in columns.items():
            key = (above.wanted, above.aspect, above.doubt, above.period)
            if key not in shared or beside.year or beside.period or not above.year:
                # Of two units, that of a relative change holds.
                inner, outer = (above, beside) if above.aspect == Aspect.RELATIVE else (beside, above)
                label = inner.within(outer).within(self.title.label)
                label = shared[key] = self._completed(label, _clash(inner, outer))
            else:
                label = shared[key]
                label = Label(label.wanted, above.year, label.aspect, label.doubt, label.lacks_a_code)
            slots.append(Slot(row, column, self._grid.figure_at(row, column), label))
        return slots

    def _joined(self, texts: list[str], outer: Label) -> Label:
        label = outer
        for text in texts:
            category = label.wanted.category or self.title.label.wanted.category
            label = self._label(text, category).within(label)
        return label

    def _label(self, text: str, category: str) -> Label:
        """A label that is exactly a name of the data is that, whatever else its words can mean."""
        if sector := self._sectors.get(fold(text)):
            return Label(Wanted(category=sector))
        label = read_label(text, self._passage, self._catalogue, category)
        if not (label.wanted.doubt or label.wanted.unknown):
            return self._with_its_category(label, category or self._passage.category)
        quantity = self.title.label.wanted.quantity
        activity = SeriesId(Kind.ACTIVITY, category or self._passage.category, fold(text))
        if quantity == Quantity.ACTIVITY and activity in self._catalogue.edition.results.panel:
            return Label(Wanted(source=activity.source))
        if quantity not in (None, Quantity.ACTIVITY) and text in POLLUTANTS:
            return Label(Wanted(pollutant=text))
        return label

    def _with_its_category(self, label: Label, group: str) -> Label:
        wanted, edition = label.wanted, self._catalogue.edition
        if not wanted.source or wanted.category or not group or group in edition.results.categories:
            return label
        return replace(label, wanted=replace(wanted, category=category_called(wanted.source, group, edition)))

    def _row(self, row: int, group: Label) -> Label:
        grid = self._grid
        origins = dict.fromkeys(grid.origin(row, column) for column in grid.label_columns if column != grid.unit_column)
        texts = [grid.texts[first][column].words for first, column in origins]
        label = self._joined([text for text in texts if text], group)
        if grid.unit_column is not None:
            unit = grid.at(row, grid.unit_column).words
            label = replace(label, wanted=replace(label.wanted, unit=_unit_in(unit) or label.wanted.unit))
        is_total = label.wanted.is_total and not group.wanted.is_total
        if is_total and (group.wanted.source or group.wanted.category or group.wanted.part):
            return replace(label, doubt="this total may be of its group or of the whole table")
        if not all(texts) and not label.wanted.is_total:
            return replace(label, doubt=label.doubt or "a label of its row is empty")
        return label

    def _completed(self, label: Label, doubt: str) -> Label:
        wanted = label.wanted
        # Under 'Emissions and activity data', an amount of a pollutant is an emission.
        is_emitted = wanted.pollutant and wanted.unit and size_ratio(wanted.unit, POLLUTANTS[wanted.pollutant].unit)
        given = {
            What.POLLUTANT: wanted.pollutant,
            What.CATEGORY: wanted.category,
            What.PART: wanted.part or wanted.source,
            What.SOURCE: wanted.source or wanted.is_total,
            What.PARAMETER: wanted.parameter,
            What.QUANTITY: wanted.quantity or is_emitted,
        }
        for what in self.title.several:
            if not given[what]:
                doubt = f"its caption names more than one {what.value.lower()}"
        if is_counted(wanted.unit) and not (wanted.quantity or wanted.parameter or wanted.pollutant):
            wanted = replace(wanted, quantity=Quantity.ACTIVITY)
        if wanted.quantity is None and not wanted.parameter and not (wanted.pollutant and "/" not in wanted.unit):
            wanted = replace(wanted, quantity=_QUANTITY_OF_BLOCK.get(self._passage.destination.block))
        return replace(label, wanted=wanted, year=label.year or self.title.year, doubt=label.doubt or doubt)


def _unit_in(text: str) -> str:
    """A column of units may have any that the data can have, such as 'kt clinker'."""
    return text if find_unit(text) or " " in text.removeprefix("in ") else unit_of(text) or text


def _clash(inner: Label, outer: Label) -> str:
    units = {inner.wanted.unit, outer.wanted.unit} - {""}
    return "its row and its column give two units" if len(units) > 1 and inner.aspect != Aspect.RELATIVE else ""


def _with_doubts_of_the_whole(slots: list[Slot]) -> list[Slot]:
    """What only shows beside the other cells."""
    has_previous = any(slot.label.aspect == Aspect.PREVIOUS for slot in slots)
    other_submission = next((slot.label.doubt for slot in slots if "of submission" in slot.label.doubt), "")
    years: dict[tuple[Wanted, Aspect], list[int]] = {}
    for slot in slots:
        if not slot.label.doubt and not slot.label.period:
            years.setdefault((slot.label.wanted, slot.label.aspect), []).append(slot.label.year or 0)
    is_clear = {key: is_in_order(found) for key, found in years.items()}

    result = []
    for slot in slots:
        label, doubt = slot.label, ""
        if label.aspect in (Aspect.ABSOLUTE, Aspect.RELATIVE) and (other_submission or not has_previous):
            doubt = other_submission or "it does not say what the change is against"
        elif not (label.doubt or label.period or label.wanted.unknown) and not is_clear[label.wanted, label.aspect]:
            doubt = "the same words stand for several figures, or its years are out of order"
        result.append(replace(slot, label=replace(label, doubt=doubt)) if doubt and not label.doubt else slot)
    return result
