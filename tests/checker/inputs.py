"""Reads the tables and notes of a submission's folder."""

import tomllib
from dataclasses import dataclass

import pandas as pd

from checker.cells import is_number
from checker.nomenclature import CATEGORIES, MEANINGS, category_of

UNSUPPORTED_COLUMNS = ("formula", "fill", "part", "moved_from", "low", "uncertainty_lower")


class OutOfScope(Exception):
    """The input uses a feature that the checker cannot recompute."""


@dataclass
class Row:
    category: str
    source: str
    pollutant: str
    unit: str
    cells: dict
    columns: dict

    @property
    def numbers(self):
        return [cell for cell in self.cells.values() if is_number(cell)]

    @property
    def is_confidential(self):
        return self.columns.get("confidential") == "yes"

    @property
    def uncertainty(self):
        if self.columns.get("uncertainty"):
            return float(self.columns["uncertainty"])
        return None


def read_rows(folder, name):
    rows = []
    for path in sorted(folder.rglob(f"{name}.csv")):
        table = pd.read_csv(path, dtype=str, keep_default_na=False)
        if set(table.columns) & {*UNSUPPORTED_COLUMNS, "value"}:
            raise OutOfScope(f"{path} is no plain table with a column for each year")
        for record in table.to_dict("records"):
            row = read_row(record)
            if CATEGORIES[row.category].role != "statement":
                rows.append(row)
    return rows


def read_row(record):
    category = category_of(record["category"])
    if category is None:
        raise OutOfScope(f"{record['category']} is no official category")
    cells = {}
    columns = {}
    for heading, text in record.items():
        if not heading.isdigit():
            columns[heading] = text
        elif text in MEANINGS:
            cells[int(heading)] = text
        elif text:
            cells[int(heading)] = float(text)
    pollutant = record.get("pollutant", "").replace("SO2", "SOx")
    return Row(category, record.get("source", ""), pollutant, record["unit"], cells, columns)


def read_toml(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def read_notes(folder):
    """The declared coverage, and the notes by category."""
    coverage = None
    by_category = {}
    for path in sorted(folder.rglob("notes.toml")):
        notes = read_toml(path)
        coverage = notes.get("coverage", coverage)
        for name, entries in notes.get("category", {}).items():
            by_category.setdefault(category_of(name), {}).update(entries)
    return coverage, by_category


class Settings:
    def __init__(self, root):
        settings = read_toml(root / "data/report.toml")
        years = settings.get("years", {})
        conventions = settings.get("conventions", {})
        self.title = settings.get("title", "Informative Inventory Report")
        self.base = years.get("base", 1990)
        self.base_by_pollutant = years.get("base_by_pollutant", {})
        self.reference = years.get("reference", 2005)
        self.short_percent = conventions.get("short_percent", 5)
        self.threshold = conventions.get("key_category_threshold", 80)
        self.level_years = conventions.get("level_years", "base and latest")
        self.trend_method = conventions.get("trend_method", "difference")
        self.draws = settings.get("monte_carlo", {}).get("draws", 10000)
