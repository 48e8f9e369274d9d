"""A seeded inventory of Germany's size. Its figures are random and mean nothing."""

from pathlib import Path

import numpy as np

from generator.edit.new_report import create_report
from generator.model.categories import Nomenclature

YEARS = range(1989, 2024)
SUBMISSIONS = (2024, 2025)
POLLUTANTS = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5", "PM10", "TSP", "CO", "Pb", "Cd")
SOURCES = 2_000


def write_inventory(folder: Path, *, scale: int = 1, charts: bool = True) -> None:
    """127 categories in a folder each, with 2,000 activity and 20,000 factor series for each step of `scale`."""
    create_report(folder)
    (folder / "data/report.toml").write_text(f"format = 1\ncharts = {str(charts).lower()}\n")
    random = np.random.default_rng(1)
    categories = Nomenclature().total_rows()
    for position, category in enumerate(categories):
        sources = [f"Source {number}" for number in range(position, SOURCES * scale, len(categories))]
        tables = {
            "activity": ("category,source,unit", [f"{category},{source},TJ" for source in sources]),
            "factors": (
                "category,source,pollutant,unit",
                [f"{category},{s},{p},{'g' if p in ('Pb', 'Cd') else 'kg'}/TJ" for s in sources for p in POLLUTANTS],
            ),
        }
        for name, (head, rows) in tables.items():
            steps = random.normal(-0.01, 0.05, (len(rows), len(YEARS)))
            values = random.lognormal(4, 1.5, (len(rows), 1)) * np.exp(steps.cumsum(axis=1))
            for submission in SUBMISSIONS:
                years = [year for year in YEARS if year <= submission - 2]
                lines = [f"{head},{','.join(map(str, years))}"]
                for row, figures in zip(rows, values.tolist(), strict=True):
                    lines.append(f"{row},{','.join(f'{figure:.6g}' for figure in figures[: len(years)])}")
                path = folder / "data" / str(submission) / category / f"{name}.csv"
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text("\n".join(lines) + "\n")
                # The next submission revises the last years of one series in twenty.
                values[random.random(len(rows)) < 0.05, -4:] *= 1.03
