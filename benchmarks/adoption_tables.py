"""For adoption.py: each adopted table against the original's table of the same caption, both on changed data."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

TABLE = re.compile(r"\*\*Table \d+:\*\* (.*)\n\{ #table-(\S+) \.caption \}\n\n((?:\|.*\n)+)")
MARKUP = re.compile(r"</?\w+>|\]\([^)]*\)|\[\^[^]]*\]|[\[\\*†‡]")
NUMBER = re.compile(r"[-+]?\d[\d,]*(?:\.\d+)?")

# The caption, the heading of the row's group, the row's label and the column's heading.
Key = tuple[str, str, str, str]


@dataclass
class TableResult:
    confirmed: int = 0
    # Of those, the ones that print another figure than before.
    moved: int = 0
    # The changed report has no such cell, or several.
    unmatched: int = 0
    wrong: list[str] = field(default_factory=list)


def generated_names(templates: str) -> set[str]:
    return set(re.findall(r'call\(t\) table\("(our-[^"]*)"', templates))


def check_tables(page: str, before: str, original: str, generated: set[str], result: TableResult) -> None:
    """All cells of generated tables, and those of other tables that are marked ⟦so⟧."""
    expected, earlier = _cells(original), _cells(before)
    for key, found in _cells(page).items():
        for name, text in found:
            if not (name in generated or "⟦" in text) or not re.search(r"\d{4}", " ".join(key[1:])):
                continue
            if len(expected[key]) != 1:
                result.unmatched += 1
            elif _agree(text.strip("⟦⟧"), expected[key][0][1]):
                result.confirmed += 1
                result.moved += (name, text) not in earlier[key]
            else:
                result.wrong.append(f"{key}: {text}, and not {expected[key][0][1]}")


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
            for heading, text in zip(head[1:], texts, strict=True):
                cells[_plain(caption), group, label, heading].append((name, text))
    return cells


def _plain(markdown: str) -> str:
    return " ".join(MARKUP.sub("", markdown).split())


def _agree(one: str, other: str) -> bool:
    if one == other or not (NUMBER.fullmatch(one) and NUMBER.fullmatch(other)):
        return one == other
    rounding = sum(0.5 * 10 ** -len(text.partition(".")[2]) for text in (one, other))
    return abs(float(one.replace(",", "")) - float(other.replace(",", ""))) < rounding * 0.999
