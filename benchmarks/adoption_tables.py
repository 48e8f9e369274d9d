"""Exports a report to Word, generates its tables from that, and checks each cell on changed data.

    python benchmarks/adoption_tables.py FOLDER

The right figure is in the original's table of the same caption. `iir adopt` drops a table that the page prints anyway,
as nearly all are in an export, so they are written here without it.
"""

import json
import re
import shutil
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from adoption import change_data, pages_of, run_iir

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.edit.adopt.account import Outcome, Thing
from generator.edit.adopt.document import Generated, text_of
from generator.edit.adopt.passages import Home
from generator.edit.adopt.placing.run import place
from generator.edit.adopt.reading import read_documents
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.tables.linking import link_tables

TABLE = re.compile(r"\*\*Table \d+:\*\* (.*)\n\{ #table-(\S+) \.caption \}\n\n((?:\|.*\n)+)")
MARKUP = re.compile(r"</?\w+>|\]\([^)]*\)|\[\^[^]]*\]|[\[\\*†‡]")
NUMBER = re.compile(r"[-+]?\d[\d,]*(?:\.\d+)?")

# The caption, the heading of the row's group, the row's label and the column's heading.
Key = tuple[str, str, str, str]
Pages = dict[str, str]
# The page that takes the tables of all pages but chapters.
GENERAL = "methods"
# All sectors' tables have one caption, so each is named after its sector and held against that sector's page.
OF_A_SECTOR = re.compile(r"our-\d+-sector(\d)-")
SECTOR_CHAPTERS = {"1": "3", "2": "4", "3": "5", "5": "6", "6": "7"}


@dataclass
class TableResult:
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    contradicted: int = 0
    confirmed: int = 0
    # Of those, the ones that print another figure than before.
    moved: int = 0
    # The changed report has no such cell, or several.
    unmatched: int = 0
    wrong: list[str] = field(default_factory=list)


def table_trip(source: Path, scratch: Path, word: Path) -> TableResult:
    result = TableResult()
    original, fresh = scratch / "original-tables", scratch / "fresh-tables"
    shutil.copytree(source, original)
    shutil.copytree(source, fresh, ignore=shutil.ignore_patterns("templates", ".iir", "site"))
    _write_tables(word, fresh, result)
    before = pages_of(fresh)
    for folder in (original, fresh):
        change_data(folder)
    _check_tables(pages_of(fresh), before, pages_of(original), result)
    return result


def _write_tables(word: Path, folder: Path, result: TableResult) -> None:
    """As templates of the folder, with nothing else in them."""
    edition = Edition(Workspace(folder))
    passages, _ = place(read_documents([word], lambda *_: None), edition)
    linked = link_tables(passages, Catalogue(edition))
    result.outcomes = Counter(entry.outcome for entry in linked.entries if entry.thing == Thing.TABLE)
    result.contradicted = sum(entry.outcome == Outcome.CONTRADICTED for entry in linked.entries)
    tables = defaultdict(list)
    for passage in linked.passages:
        is_a_chapter = passage.destination.home == Home.CATEGORY
        name = f"categories/{passage.destination.name}" if is_a_chapter else f"pages/{GENERAL}"
        for block in passage.blocks:
            if isinstance(block, Generated) and passage.destination.home != Home.PART:
                sector = f"sector{passage.category}-" if passage.destination.name == "sector" else ""
                tables[name].append(_lines_of(block, f"{len(tables[name])}-{sector}"))
    for name, lines in tables.items():
        text = "\n\n".join(lines)
        if name.startswith("categories"):
            text = f'{{% extends "chapter.md.j2" %}}\n{{% block description %}}\n{text}\n{{% endblock %}}'
        path = folder / f"templates/{name}.md.j2"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{text}\n", "utf-8")


def _lines_of(block: Generated, prefix: str) -> str:
    lines = block.lines.replace('table("our-', f'table("our-{prefix}')
    for index, piece in enumerate(block.pieces):
        lines = lines.replace(f"\x00{index}\x00", json.dumps(text_of(piece)))
    return lines


def _check_tables(pages: Pages, before: Pages, original: Pages, result: TableResult) -> None:
    of_chapters = {path[0]: _cells(page) for path, page in original.items() if path.endswith("/index.md")}
    for path, page in pages.items():
        is_general = path.endswith(f"/{GENERAL}.md")
        expected = _cells("\n".join(original.values()) if is_general else original.get(path, ""))
        earlier = _cells(before[path])
        for key, found in _cells(page).items():
            for name, text in found:
                if not name.startswith("our-"):
                    continue
                sector = OF_A_SECTOR.match(name)
                right = (of_chapters[SECTOR_CHAPTERS[sector[1]]] if sector else expected)[key]
                if len(right) != 1:
                    result.unmatched += 1
                elif _agree(text, right[0][1]):
                    result.confirmed += 1
                    result.moved += (name, text) not in earlier[key]
                else:
                    result.wrong.append(f"{key}: {text}, and not {right[0][1]}")


def _cells(page: str) -> dict[Key, list[tuple[str, str]]]:
    """With the name of their table."""
    cells = defaultdict(list)
    for caption, name, body in TABLE.findall(page):
        head, _, *rows = ([_plain(cell) for cell in line[1:-1].split("|")] for line in body.splitlines())
        group = ""
        for label, *texts in rows:
            if not any(texts):
                group = label
                continue
            # The original chooses the units of implied factors by their size.
            unit = texts[0] if head[1:2] == ["Unit"] else ""
            for heading, text in zip(head[1:], texts, strict=True):
                if heading.isdigit():
                    cells[_plain(caption), group, f"{label} {unit}", heading].append((name, text))
    return cells


def _plain(markdown: str) -> str:
    return " ".join(MARKUP.sub("", markdown).split())


def _agree(one: str, other: str) -> bool:
    if one == other or not (NUMBER.fullmatch(one) and NUMBER.fullmatch(other)):
        return one == other
    rounding = sum(0.5 * 10 ** -len(text.partition(".")[2]) for text in (one, other))
    return abs(float(one.replace(",", "")) - float(other.replace(",", ""))) < rounding * 0.999


def table_rows_of(result: TableResult) -> Iterator[tuple[str, str, str]]:
    yield "Tables that can be generated", f"{result.outcomes[Outcome.LINKED]} of {result.outcomes.total()}", "none"
    yield "Right cells reported as contradicted", str(result.contradicted), "0"
    checked = f"{len(result.wrong)} of {result.confirmed + len(result.wrong):,}"
    yield "Wrong cells in generated tables", f"{checked}; {result.unmatched:,} more have no cell to compare with", "0"
    yield "Cells that moved with the data", f"{result.moved:,}", "none"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        exported = Path(temporary) / "report.docx"
        run_iir(Path(sys.argv[1]), "export", "docx", "--output", exported)
        found = table_trip(Path(sys.argv[1]), Path(temporary), exported)
    for measured in table_rows_of(found):
        print(f"| {' | '.join(measured)} |")
    print(*found.wrong, sep="\n")
