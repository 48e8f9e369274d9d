"""Writes the tutorial's practice files: two workbooks and a Word report of an invented country."""

import csv
import math
from pathlib import Path

import docx
import openpyxl
from openpyxl.styles import Alignment, Font, PatternFill

NOMENCLATURE = Path(__file__).parents[2] / "generator/model/categories.csv"
NOTICE = "Illustrative: Examplia and all its figures are invented."
BOLD = Font(name="Calibri", size=11, bold=True)
FIRST_YEAR = 1990
POLLUTANTS = ["NOx", "NMVOC", "SOx", "NH3", "PM2.5"]

# The emissions of the first year in kt, and their yearly change. No other category occurs.
CATEGORIES = {
    "1A1a": ([24, 0.8, 40, "NA", 1.6], -0.04),
    "1A3bi": ([38, 22, 1.5, 0.6, 2.1], -0.03),
    "1A3c": ([4.2, 0.4, 0.3, "NA", 0.2], -0.03),
    "1A4bi": ([6, 14, 5, 0.4, 9], -0.015),
    "2D3a": (["NA", 9, "NA", "NA", "NA"], 0.006),
    "3B1a": ([0.3, 6, "NA", 18, 0.3], -0.008),
}

# What the tutorial finds and explains.
SLIP = ("1A3c", "NOx", 2023)
POWER_STATION_CLOSES = 2015
WOOD_REVISED_FROM = 2018


def emission(code, pollutant, year, submission):
    if code not in CATEGORIES:
        return "NO"
    starts, yearly_change = CATEGORIES[code]
    start = starts[POLLUTANTS.index(pollutant)]
    if start == "NA":
        return start
    ripple = 1 + 0.012 * math.sin(1.7 * year + len(code) + POLLUTANTS.index(pollutant))
    value = start * (1 + yearly_change) ** (year - FIRST_YEAR) * ripple
    if code == "1A1a" and year >= POWER_STATION_CLOSES:
        value *= 0.4
    if code == "1A4bi" and year >= WOOD_REVISED_FROM and submission == 2025:
        value *= 1.12
    return round(value, 3)


def national_total(pollutant, year, submission):
    values = [emission(code, pollutant, year, submission) for code in CATEGORIES]
    return round(sum(value for value in values if value != "NA"), 3)


def fill_sheet(sheet, year, submission, names):
    sheet["A1"], sheet["A2"] = f"ANNEX 1: National sector emissions. {NOTICE}", "NFR 2019-1"
    sheet["A4"], sheet["B4"] = "COUNTRY:", "XX"
    sheet["A5"], sheet["B5"] = "YEAR:", year
    sheet.append([])
    sheet.append([None, None, None, None, *POLLUTANTS])
    sheet.append([None, "NFR Code", "Long name", "Notes", *["kt"] * len(POLLUTANTS)])
    for code, name in names.items():
        cells = []
        for pollutant in POLLUTANTS:
            value = emission(code, pollutant, year, submission)
            if (code, pollutant, year) == SLIP:
                value = round(value * 10, 2)
            cells.append(value)
        sheet.append([None, code, name, None, *cells])
    totals = [national_total(pollutant, year, submission) for pollutant in POLLUTANTS]
    sheet.append([None, "NATIONAL TOTAL", "National total (based on fuel sold)", None, *totals])


def format_sheet(sheet):
    sheet["A1"].font = BOLD
    sheet.freeze_panes = "A9"
    for column, width in {"A": 11, "B": 18, "C": 52, "D": 7}.items():
        sheet.column_dimensions[column].width = width
    for row in (7, 8, sheet.max_row):
        for cell in sheet[row][1:]:
            cell.font = BOLD
            cell.fill = PatternFill("solid", fgColor="DDE5EA")
    for row in sheet.iter_rows(min_row=7, min_col=5):
        for cell in row:
            cell.alignment = Alignment(horizontal="right")


def category_names():
    with NOMENCLATURE.open(encoding="utf-8", newline="") as file:
        return {row["code"]: row["name"] for row in csv.DictReader(file) if row["role"] == "row"}


def write_workbook(path, submission):
    names = category_names()
    book = openpyxl.Workbook()
    book.remove(book.active)
    for year in range(submission - 2, FIRST_YEAR - 1, -1):
        sheet = book.create_sheet(str(year))
        fill_sheet(sheet, year, submission, names)
        format_sheet(sheet)
    book.save(path)


def add_table(document, caption, rows):
    document.add_paragraph(caption, style="Caption")
    table = document.add_table(rows=len(rows), cols=len(rows[0]), style="Table Grid")
    for row, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text


def write_report(path):
    """The report of 2024. Its figure for the railways was left over from the year before."""
    document = docx.Document()
    document.core_properties.author = ""
    document.core_properties.comments = NOTICE
    document.sections[0].header.paragraphs[0].text = f"Informative Inventory Report 2024. {NOTICE}"

    document.add_heading("Institutional arrangements", 1)
    document.add_paragraph(f"The Environment Agency of Examplia compiles the inventory. {NOTICE}")

    document.add_heading("1.A.1.a Public electricity and heat production", 1)
    document.add_paragraph("This category covers the power stations and the district heating plants.")
    fall = 1 - emission("1A1a", "SOx", 2022, 2024) / emission("1A1a", "SOx", 1990, 2024)
    document.add_paragraph(f"SOx emissions have fallen by {fall:.1%} since 1990.")
    document.add_heading("Methodological issues", 2)
    document.add_paragraph("The operators measure their emissions at the stack and report them each year.")

    document.add_heading("1.A.3.c Railways", 1)
    document.add_paragraph("This category covers diesel trains and shunting engines.")
    document.add_paragraph(f"In 2022, NOx emissions were {emission('1A3c', 'NOx', 2021, 2024):.2f} kt.")

    document.add_heading("1.A.4.b i Residential: Stationary", 1)
    document.add_paragraph("This category covers stoves and boilers in homes. Most of them burn wood.")
    years = [1990, 2005, 2020, 2021, 2022]
    rows = [["Pollutant", *map(str, years)]]
    for pollutant in ("NMVOC", "PM2.5"):
        rows.append([pollutant, *(f"{emission('1A4bi', pollutant, year, 2024):.2f}" for year in years)])
    add_table(document, "Table 1: Emissions, in kt", rows)
    document.save(path)


def write_all(folder: Path):
    folder.mkdir(exist_ok=True)
    write_workbook(folder / "annex1-2024.xlsx", 2024)
    write_workbook(folder / "annex1-2025.xlsx", 2025)
    write_report(folder / "report-2024.docx")
