"""Which sheets of an Annex I workbook are imported, and for which years."""

import re
from collections.abc import Sequence

from generator.model.errors import Place, Problems, refusal
from generator.read.official.annex_layout import AnnexLayout, cell_at
from generator.read.official.imported import other_nomenclature
from generator.read.official.skipped import Skipped
from generator.read.sheet import Sheet
from generator.read.table import year_of


def choose_sheets(
    sheets: Sequence[Sheet], layouts: Sequence[AnnexLayout], country: str, skipped: Skipped, problems: Problems
) -> dict[int, AnnexLayout]:
    """The visible sheets that have figures, by year."""
    chosen: dict[int, AnnexLayout] = {}
    for sheet in sheets:
        if sheet.hidden:
            skipped.add("hidden sheets", sheet.name)
            continue
        layout = _layout_of(sheet, layouts)
        if layout and not layout.is_current:
            raise other_nomenclature(layout.nomenclature_name, sheet.place())
        year_in_name = year_of(sheet.name or "")
        has_table = layout is not None and bool(layout.rows)
        if year_in_name and sheet.rows and not has_table:
            problems.add(
                "the sheet is named after a year, but no table of Annex I is found on it",
                "Restore the pollutants' headings and the categories' codes, or hide the sheet.",
                sheet.place(),
            )
            continue
        if layout is None or not _has_figures(layout):
            skipped.add("sheets without figures of Annex I", sheet.name)
            continue
        with problems.at(layout.place_of_field("year")):
            year = _new_year(layout, chosen)
            chosen[year] = layout
            if year_in_name and year_in_name != year:
                skipped.add(
                    "sheet names that differ from the year on the sheet, which counts", f"{sheet.name} is {year}"
                )
        _check_country(layout, country)
    if not chosen and not problems:
        raise refusal("the workbook has no figures", "Choose a filled Annex I workbook.", Place(sheets[0].file))
    return chosen


def _layout_of(sheet: Sheet, layouts: Sequence[AnnexLayout]) -> AnnexLayout | None:
    for layout in layouts:
        if layout.sheet is sheet:
            return layout
    return None


def _has_figures(layout: AnnexLayout) -> bool:
    for row in layout.rows:
        for column, _ in layout.pollutants.values():
            if cell_at(row.cells, column):
                return True
    return False


def _new_year(layout: AnnexLayout, chosen: dict[int, AnnexLayout]) -> int:
    """The sheet's year, which no sheet chosen so far may have."""
    if layout.year is None:
        raise refusal("the sheet has figures but no year", "Enter the year beside the label YEAR.")
    if layout.year in chosen:
        cause = f"the year {layout.year} is given twice: it is also on sheet {chosen[layout.year].sheet.name}"
        raise refusal(cause, "Correct the year, or hide one of the sheets.")
    return layout.year


def _check_country(layout: AnnexLayout, country: str) -> None:
    """Only a code is compared, and only by its first two letters, so that CHE passes for CH."""
    stated = layout.stated("country").upper()
    if country and re.fullmatch("[A-Z]{2,3}", stated) and country[:2] != stated[:2]:
        raise refusal(
            f"the workbook is that of {stated}, not of {country}",
            f"Check the file, or import it anyway with --country {stated}.",
            layout.place_of_field("country"),
        )
