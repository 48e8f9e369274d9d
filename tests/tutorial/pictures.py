"""Renews the tutorial's practice files and pictures, and the README's picture.

It needs Chromium, LibreOffice and pdftoppm on the PATH.
"""

import io
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import openpyxl
import pypdf
from openpyxl.styles import PatternFill
from PIL import Image, ImageChops, ImageOps
from playwright.sync_api import sync_playwright
from practice_files import write_all
from support import iir, serving
from tutorial_steps import DOCS, correction_in, follow_tutorial

SCREENSHOTS = DOCS / "screenshots"
WINDOW = {"width": 1280, "height": 800}
MARGIN = 12


def save(picture, path):
    """With a palette, a screenshot takes a third of the space."""
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path, optimize=True)


def framed(picture):
    return ImageOps.expand(picture.convert("RGB"), 1, "#b0b0b0")


def trimmed(picture):
    picture = picture.convert("RGB")
    content = ImageChops.difference(picture, Image.new("RGB", picture.size, "white")).getbbox()
    return ImageOps.expand(picture.crop(content), MARGIN, "white")


def window(page, address):
    page.goto(address, wait_until="load")
    return framed(Image.open(io.BytesIO(page.screenshot())))


def passage(page, address, first, last):
    """The page's text from one element down to another."""
    # In a tall window nothing scrolls, so the site's header covers nothing.
    page.set_viewport_size(WINDOW | {"height": 4000})
    page.goto(address, wait_until="load")
    column, top, bottom = (page.locator(selector).first.bounding_box() for selector in ("article", first, last))
    clip = column | {"y": top["y"], "height": bottom["y"] + bottom["height"] - top["y"] + 2}
    picture = Image.open(io.BytesIO(page.screenshot(clip=clip)))
    page.set_viewport_size(WINDOW)
    return framed(trimmed(picture))


def pdf_page(path, number, dots_per_inch):
    command = ["pdftoppm", "-png", "-r", str(dots_per_inch), "-f", str(number), "-l", str(number), path]
    return Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout))


def sheet_picture(scratch):
    """The cell to correct, as LibreOffice prints it. The rows far above it are hidden."""
    file, name, address, _, _ = correction_in((DOCS / "tutorial.md").read_text(encoding="utf-8"))
    book = openpyxl.load_workbook(DOCS / "practice" / file)
    sheet = book[name]
    for other in book.worksheets:
        if other is not sheet:
            book.remove(other)
    cell = sheet[address]
    cell.fill = PatternFill("solid", fgColor="FFE066")
    for row in range(9, cell.row - 2):
        sheet.row_dimensions[row].hidden = True
    sheet.print_area = f"A1:I{cell.row + 2}"
    sheet.print_options.headings = sheet.print_options.gridLines = True
    sheet.page_setup.orientation = "landscape"
    sheet.sheet_properties.pageSetUpPr = openpyxl.worksheet.properties.PageSetupProperties(fitToPage=True)
    book.save(scratch / "sheet.xlsx")
    profile = f"-env:UserInstallation={(scratch / 'office').as_uri()}"
    subprocess.run(["soffice", profile, "--convert-to", "pdf", "sheet.xlsx"], cwd=scratch, check=True)
    return trimmed(pdf_page(scratch / "sheet.pdf", 1, 110))


def pdf_picture(path):
    texts = [page.extract_text() for page in pypdf.PdfReader(path).pages]
    pages = []
    for words in ("This is submission", "This category covers stoves"):
        number = next(number for number, text in enumerate(texts, 1) if words in text)
        pages.append(framed(pdf_page(path, number, 75)))
    left, right = pages
    both = Image.new("RGB", (left.width + MARGIN + right.width, max(left.height, right.height)), "white")
    both.paste(left)
    both.paste(right, (left.width + MARGIN, 0))
    return both


def tutorial_pictures(page, scratch):
    folder = scratch / "examplia"
    pictures = {"cell": sheet_picture(scratch)}
    for step in follow_tutorial(folder):
        if step == 5:
            with serving(folder) as address:
                railways = address + "report/3-energy/1A3c.html"
                pictures["preview"] = window(page, railways)
                pictures["slip"] = passage(page, railways, "img.chart", "p.caption:has-text('Figure 1')")
    energy = (folder / "site/report/3-energy").as_uri()
    pictures["event"] = passage(page, f"{energy}/1A1a.html", "p:has-text('owing to')", "p.caption:has-text('Figure 1')")
    pictures["recalculation"] = passage(
        page, f"{energy}/1A4bi.html", "#recalculations", "tr:has-text('Relative change')"
    )
    pictures["changes"] = window(page, (folder / "changes.html").as_uri())
    pictures["site"] = window(page, (folder / "site/report/index.html").as_uri())
    pictures["pdf"] = pdf_picture(folder / "report-2025.pdf")
    return pictures


def readme_picture(page, scratch):
    assert iir(scratch, "init", "demo", "--example").code == 0
    page.set_viewport_size({"width": 1400, "height": 1150})
    with serving(scratch / "demo") as address:
        page.goto(address + "report/4-industry/2G4.html")
        last_part = page.locator("h3:has-text('Discussion of emission trends')").last
        last_part.evaluate("heading => scrollBy(0, heading.getBoundingClientRect().top - 70)")
        return framed(Image.open(io.BytesIO(page.screenshot(animations="disabled"))))


def main():
    write_all(DOCS / "practice")
    SCREENSHOTS.mkdir(exist_ok=True)
    chromium = os.environ.get("IIR_CHROMIUM") or shutil.which("chromium")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium,
            args=["--disable-background-networking", "--disable-component-update", "--disable-lcd-text"],
        )
        page = browser.new_page(viewport=WINDOW)
        for name, picture in tutorial_pictures(page, Path(scratch)).items():
            save(picture, SCREENSHOTS / f"{name}.png")
        save(readme_picture(page, Path(scratch)), DOCS / "chapter.png")


if __name__ == "__main__":
    main()
