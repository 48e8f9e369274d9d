"""A second submission for the imported Swiss report: python tests/second_submission.py FOLDER

It has a new year and eight planted changes. All of them are invented, and say nothing about Switzerland.
"""

import csv
import random
import shutil
import sys
from pathlib import Path

from generator.model.categories import Nomenclature

OLD, NEW = 2023, 2024
LAST_YEAR, NEW_YEAR = "2021", "2022"
_NOTES = """\
[category."2.D.3.d"]
method = "{method}"

[category."1.A.3.c"]
note = "Nearly all lines are electrified. {sentence}"
"""
_OLD_NOTES = _NOTES.format(method="T1", sentence="Diesel engines serve in shunting yards.")
_NEW_NOTES = _NOTES.format(method="T2", sentence="Diesel engines serve on construction sites only.")
_NEW_NOTES += '\n[category."1.A.2.c"]\nincluded_in = "1.A.2.g viii"\n'
_STATED_TOTALS = ("Stated total", "Compliance total (CLRTAP)")


def _number(cell):
    try:
        return float(cell)
    except ValueError:
        return None


class _Table:
    def __init__(self, path):
        self.path = path
        self.rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
        for row in self.rows:
            last = _number(row[LAST_YEAR])
            row[NEW_YEAR] = row[LAST_YEAR] if last is None else repr(last * 0.99)
        self.years = [column for column in self.rows[0] if column.isdigit()]

    def save(self):
        with self.path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, [name for name in self.rows[0] if not name.isdigit()] + self.years)
            writer.writeheader()
            writer.writerows(self.rows)


class _Emissions(_Table):
    def __init__(self, path):
        super().__init__(path)
        self.by_name = {(row["category"], row["pollutant"]): row for row in self.rows}

    def of(self, category):
        return [row for row in self.rows if row["category"] == category]

    def put(self, row, year, cell):
        """The stated totals follow, as they would in the workbook."""
        gain = (_number(cell) or 0.0) - (_number(row[year]) or 0.0)
        row[year] = str(cell)
        for name in _STATED_TOTALS:
            total = self.by_name.get((name, row["pollutant"]))
            if gain and total and _number(total[year]) is not None:
                total[year] = repr(float(total[year]) + gain)

    def scale(self, rows, years, factor):
        for row in rows:
            for year in years:
                if _number(row[year]):
                    self.put(row, year, float(row[year]) * factor)

    def fill(self, category, pollutant, cell):
        for year in self.years:
            self.put(self.by_name[category, pollutant], year, cell)

    def move(self, origin, destination):
        for row in self.of(origin):
            host = self.by_name[destination, row["pollutant"]]
            for year in self.years:
                if _number(row[year]):
                    self.put(host, year, (_number(host[year]) or 0.0) + float(row[year]))
                    self.put(row, year, "IE")


def _vary_the_new_year(emissions):
    """Each category goes its own way by up to 2 %, except road transport, which must agree with its fuel used."""
    nomenclature, dice = Nomenclature(), random.Random(1)
    for code in nomenclature.total_rows():
        if not code.startswith("1A3b"):
            emissions.scale(emissions.of(nomenclature[code].label), [NEW_YEAR], dice.uniform(0.98, 1.02))


def add_second_submission(root):
    """`root` is a report folder into which CH_2023.xlsx was imported as submission 2023."""
    old, new = root / "data" / str(OLD), root / "data" / str(NEW)
    shutil.copytree(old, new)
    _Table(next(new.rglob("activity.csv"))).save()
    emissions = _Emissions(next(new.rglob("emissions.csv")))
    _vary_the_new_year(emissions)

    # 1. A revision.
    emissions.scale(emissions.of("1.A.4.b i"), [year for year in emissions.years if year >= "2010"], 1.08)
    # 2. A move.
    emissions.move("1.A.2.c", "1.A.2.g viii")
    # 3. A withdrawal, of a key category.
    emissions.fill("3.B.3", "NH3", "NE")
    # 4. A trend that the new year turns round.
    emissions.scale([emissions.by_name["6.A", "NH3"]], [NEW_YEAR], 0.8)
    # 5. A first estimate.
    emissions.fill("2.H.1", "NOx", 0.15)
    # 6. Another notation key.
    emissions.fill("2.A.3", "HCB", "NE")
    emissions.save()
    # 7. Another tier, and 8. an edited sentence.
    (old / "notes.toml").write_text(_OLD_NOTES, encoding="utf-8")
    (new / "notes.toml").write_text(_NEW_NOTES, encoding="utf-8")
    return root


if __name__ == "__main__":
    add_second_submission(Path(sys.argv[1]))
