"""Time, memory and file size of the documents of large reports."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import pikepdf

IIR = (sys.executable, "-m", "generator")
TARGET = "3,000 MB"


def export_rows(name: str, report: Path, measure: Callable[..., tuple[float, float]]) -> Iterator[tuple[str, str, str]]:
    """The PDF comes first, and so draws the charts."""
    seconds, memory = measure(report, *IIR, "export", "pdf", "--output", "report.pdf")
    with pikepdf.open(report / "report.pdf") as pdf:
        tags = "tagged" if "/StructTreeRoot" in pdf.Root else "not tagged"
        about = f"{len(pdf.pages):,} pages, {tags}, {_size(report / 'report.pdf')}"
    yield f"{name} as PDF, charts not cached", f"{seconds:.0f} s, {memory:,.0f} MB ({about})", TARGET
    seconds, memory = measure(report, *IIR, "export", "docx", "--output", "report.docx")
    yield f"{name} as Word", f"{seconds:.0f} s, {memory:,.0f} MB ({_size(report / 'report.docx')})", TARGET


def show_all_years(report: Path) -> None:
    with (report / "data/report.toml").open("a", encoding="utf-8") as settings:
        settings.write('\n[years]\ntables = "all"\n')


def _size(file: Path) -> str:
    return f"a file of {file.stat().st_size / 1e6:.0f} MB"
