"""Fills a copy of the user's Annex I workbook: its formatting stays, and none of its figures."""

import io
from pathlib import Path

from generator.calc.compliance import Regime
from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.export.annex_figures import AnnexFigures, annex_figures
from generator.export.annex_sheet import YearSheet
from generator.export.annex_template import AnnexTemplate
from generator.model.errors import refusal
from generator.model.keys import Mark
from generator.read.official.annex_layout import AnnexLayout
from generator.site.content import Progress


def fill_annex(edition: Edition, template_path: Path, messages: list[object], progress: Progress) -> bytes:
    """Adds to `messages` what the user should know about the workbook."""
    results = edition.results
    if results.by_sector:
        raise refusal(
            "this submission is held by GNFR sector, but Annex I needs categories", "Choose another submission."
        )
    template = AnnexTemplate(template_path, edition.nomenclature)
    progress("Opening the template", 0, 1)
    workbook = template.open()
    sheets = template.sheets_for(workbook, results.data_years)
    messages += template.remove_other_figures(workbook, sheets)

    figures = annex_figures(edition)
    for done, (year, worksheet) in enumerate(sheets.items(), 1):
        YearSheet(worksheet, template.layout_for(year), edition, year).fill(figures)
        progress("Filling the sheets", done, len(sheets))
    template.arrange(workbook, sheets)
    messages += figures.messages
    messages += _cautions(results, figures, template.model)

    written = io.BytesIO()
    workbook.save(written)
    return written.getvalue()


def _cautions(results: Results, figures: AnnexFigures, layout: AnnexLayout) -> list[str]:
    """Reasons not to hand the workbook in as it is."""
    cautions = []
    if not results.national:
        cautions.append("The submission covers only some categories: the row NATIONAL TOTAL is just their sum.")
    if (results.panel.cells.marks & Mark.ILLUSTRATIVE).any():
        cautions.append("Some figures rest on illustrative values.")
    filled_rows = {row for row, _ in figures.emissions}
    if not any(regime.total_row in filled_rows for regime in Regime):
        cautions.append("The compliance totals are left empty, because none were imported.")
    without_row = _categories_without_row(results, layout)
    if without_row:
        cautions.append(f"The template has no row for {', '.join(without_row)}.")
    if not set(results.pollutants) <= layout.pollutants.keys():
        cautions.append("The template lacks a column for some pollutants.")
    return cautions


def _categories_without_row(results: Results, layout: AnnexLayout) -> list[str]:
    rows = {code for _, code, _ in layout.rows}
    labels = []
    for code in results.categories:
        category = results.nomenclature[code]
        if category.nfr_row not in rows:
            labels.append(category.label)
    return labels
