"""The inventory of Germany's size with formulas, and an uncertainty on every input. Its figures mean nothing.

A quarter of the activities and a fifth of the factors are formulas:

- In each category, every fourth source is a share of the category's fuel balance. Every other one of those is also
  corrected by the heating degree days, which all categories share.
- In every other source, PM2.5 is a fraction of its PM10, and PM10 a fraction of its TSP.
- In every other source, NOx and SOx are an unabated factor, less what the source's abatement removes. The sulphur that
  stays in the ash is one parameter for all categories.
"""

import csv
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from inventory import SUBMISSIONS, YEARS, write_inventory

Row = dict[str, str]
Measure = Callable[..., tuple[float, float]]

_HEADS = {
    "activity": ["category", "source", "unit", "formula", "uncertainty"],
    "factors": ["category", "source", "pollutant", "unit", "formula", "uncertainty"],
    "parameters": ["name", "category", "source", "pollutant", "unit", "uncertainty", "correlated"],
}
_ABATED = {"NOx": "unabated * (1 - abatement)", "SOx": "unabated * (1 - retention) * (1 - abatement)"}
_COARSER = {"PM2.5": "PM10", "PM10": "TSP"}


def write_uncertain_inventory(folder: Path, *, charts: bool = True) -> None:
    write_inventory(folder, charts=charts)
    for submission in SUBMISSIONS:
        # Seeded alike, so that only what the plain inventory revises is revised.
        rewriter = _Rewriter([str(year) for year in YEARS if year <= submission - 2], np.random.default_rng(2))
        data = folder / "data" / str(submission)
        for category in sorted(path.parent for path in data.glob("*/activity.csv")):
            rewriter.rewrite_category(category)
        rewriter.write_shared_parameters(data)


class _Rewriter:
    def __init__(self, years: list[str], random: np.random.Generator) -> None:
        self._years = years
        self._random = random

    def write_shared_parameters(self, folder: Path) -> None:
        heating = {"name": "heating", "unit": "1", "uncertainty": "3", **self._course(0.9, 1.1)}
        retention = {"name": "retention", "unit": "%", "uncertainty": "20", "correlated": "yes", **self._constant(5, 9)}
        self._write(folder, "parameters", [heating, retention])

    def rewrite_category(self, folder: Path) -> None:
        activities, factors = _read(folder / "activity.csv"), _read(folder / "factors.csv")
        position = {row["source"]: number for number, row in enumerate(activities)}
        balance = {"name": "balance", "category": activities[0]["category"], "unit": "TJ", "uncertainty": "3"}
        parameters = [balance | {year: f"{4 * float(activities[0][year]):.6g}" for year in self._years}]
        for row in activities:
            parameters += self._rewrite_activity(row, position[row["source"]])
        for row in factors:
            parameters += self._rewrite_factor(row, position[row["source"]])
        self._write(folder, "activity", activities)
        self._write(folder, "factors", factors)
        self._write(folder, "parameters", parameters)

    def _rewrite_activity(self, row: Row, position: int) -> list[Row]:
        """Returns the parameters that the row now needs."""
        if position % 4:
            row["uncertainty"] = str(self._random.choice([2, 5, 10, 20]))
            return []
        self._set_formula(row, "balance * share" if position % 8 else "balance * share * heating")
        return [_parameter("share", row, "%", "10") | self._course(10, 25)]

    def _rewrite_factor(self, row: Row, position: int) -> list[Row]:
        pollutant = row["pollutant"]
        uncertainty = str(self._random.choice([20, 30, 50, 100]))
        if position % 2 == 0 and pollutant in _COARSER:
            self._set_formula(row, f"factor[{_COARSER[pollutant]}] * fraction")
            return [_parameter("fraction", row, "%", "15") | self._constant(50, 90)]
        if position % 2 == 1 and pollutant in _ABATED:
            unabated = _parameter("unabated", row, row["unit"], uncertainty) | {year: row[year] for year in self._years}
            self._set_formula(row, _ABATED[pollutant])
            return [unabated, _parameter("abatement", row, "%", "10") | self._course(20, 85)]
        row["uncertainty"] = uncertainty
        return []

    def _set_formula(self, row: Row, formula: str) -> None:
        row["formula"] = formula
        for year in self._years:
            del row[year]

    def _course(self, low: float, high: float) -> Row:
        """From one figure between these limits to another."""
        figures = np.linspace(*self._random.uniform(low, high, 2), len(YEARS))
        return {year: f"{figure:.4g}" for year, figure in zip(self._years, figures, strict=False)}

    def _constant(self, low: float, high: float) -> Row:
        return dict.fromkeys(self._years, f"{self._random.uniform(low, high):.3g}")

    def _write(self, folder: Path, table: str, rows: list[Row]) -> None:
        with (folder / f"{table}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, _HEADS[table] + self._years, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


def _parameter(name: str, of: Row, unit: str, uncertainty: str) -> Row:
    """For one row alone. That of a factor has the same error in all years, as the factor had."""
    scope = {column: of.get(column, "") for column in ("category", "source", "pollutant")}
    correlated = "yes" if scope["pollutant"] else "no"
    return {"name": name, **scope, "unit": unit, "uncertainty": uncertainty, "correlated": correlated}


def _read(table: Path) -> list[Row]:
    with table.open(newline="") as file:
        return list(csv.DictReader(file))


def uncertainty_rows(scratch: Path, measure: Measure, *build: str) -> Iterator[tuple[str, str, str]]:
    """Cold builds of both inventories, side by side."""
    for charts, name in ((True, "with charts"), (False, "without charts")):
        plain, uncertain = scratch / f"plain-{charts}", scratch / f"uncertain-{charts}"
        write_inventory(plain, charts=charts)
        write_uncertain_inventory(uncertain, charts=charts)
        without, _ = measure(plain, *build)
        seconds, memory = measure(uncertain, *build)
        yield (
            f"Cold build with formulas and uncertainties, {name}",
            f"{seconds:.1f} s against {without:.1f} s: {seconds / without:.1f} times, {memory:.0f} MB",
            "2 times the build without them, 1,000 MB",
        )
