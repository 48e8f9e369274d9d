"""Typical errors of spreadsheets, planted in a table of emissions by category."""

import csv

from generator.model.pollutants import POLLUTANTS


class Emissions:
    """The cells of an imported emissions.csv as text. Stated totals are left out: they would give every error away."""

    def __init__(self, path):
        self.head, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
        self.years = [int(name) for name in self.head if name.isdigit()]
        self.rows = {(row[0], row[1]): row for row in rows if row[0][0].isdigit()}

    def save(self, path):
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([self.head, *self.rows.values()])

    def get(self, category, pollutant, year):
        return self.rows[category, pollutant][self.head.index(str(year))]

    def put(self, category, pollutant, year, cell):
        self.rows[category, pollutant][self.head.index(str(year))] = str(cell)

    def number(self, category, pollutant, year):
        cell = self.get(category, pollutant, year)
        return float(cell) if cell and not cell.isalpha() else 0.0

    def scale(self, category, pollutant, years, factor):
        for year in years:
            if number := self.number(category, pollutant, year):
                self.put(category, pollutant, year, number * factor)

    def swap(self, first, second, year):
        one, other = self.get(*first, year), self.get(*second, year)
        self.put(*first, year, other)
        self.put(*second, year, one)

    def swap_rows(self, first, second, year):
        for pollutant in POLLUTANTS:
            self.swap((first, pollutant), (second, pollutant), year)

    def paste_one_column_off(self, category, year):
        """On a year's sheet of Annex I, each pollutant gets the figure of the one to its left."""
        codes = list(POLLUTANTS)
        cells = [self.get(category, code, year) for code in codes]
        for code, cell in zip(codes[1:], cells, strict=False):
            self.put(category, code, year, cell)

    def count_again(self, category, inside, year):
        for pollutant in POLLUTANTS:
            if number := self.number(category, pollutant, year):
                self.put(inside, pollutant, year, self.number(inside, pollutant, year) + number)

    def copy_year_before(self, category, year):
        for pollutant in POLLUTANTS:
            self.put(category, pollutant, year, self.get(category, pollutant, year - 1))
