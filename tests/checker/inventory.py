"""A submission's emissions by source, and the sums that the pages speak of."""

from collections import defaultdict

from checker.cells import UNREPORTED, amount, is_number
from checker.inputs import OutOfScope, read_notes, read_rows
from checker.nomenclature import CATEGORIES, IN_TOTAL, ROWS, SECTORS, UNITS, category_of, chapter_of, grams
from checker.series import Series


def product(activity, factor, scale):
    if not is_number(activity):
        return activity
    if not is_number(factor):
        return factor
    return float(f"{activity * factor * scale:.15g}")


class Inventory:
    def __init__(self, folder, settings):
        self.submission = int(folder.name)
        self.settings = settings
        self.coverage, self.notes = read_notes(folder)
        self.activity = {(row.category, row.source): row for row in read_rows(folder, "activity")}
        self.factors = {(row.category, row.source, row.pollutant): row for row in read_rows(folder, "factors")}
        self.reported = {(row.category, row.source, row.pollutant): row for row in read_rows(folder, "emissions")}
        self.rows = [*self.activity.values(), *self.factors.values(), *self.reported.values()]
        self.years = sorted({year for row in self.rows for year in row.cells})
        self.categories = {row.category for row in self.rows}
        self.emissions = defaultdict(dict)  # By pollutant, the cells of each (category, source).
        self.sums = {}
        self.marked = [row for row in self.rows if row.is_confidential]
        self.with_sources = {row.category for row in self.rows if row.source and not row.columns.get("imported")}
        self.add_reported()
        self.add_calculated()
        self.pollutants = [pollutant for pollutant in UNITS if pollutant in self.emissions]
        for pollutant in self.pollutants:
            self.refuse_overlaps(pollutant)
            self.mark_unreported(pollutant)

    def add_reported(self):
        for (category, source, pollutant), row in self.reported.items():
            scale = grams(row.unit) / grams(UNITS[pollutant])
            cells = dict(row.cells)
            if scale != 1:
                cells = {year: product(cell, 1.0, scale) for year, cell in cells.items()}
            self.emissions[pollutant][category, source] = cells

    def add_calculated(self):
        for (category, source, pollutant), factor in self.factors.items():
            activity = self.activity[category, source]
            scale = self.scale_of(factor)
            cells = {year: product(activity.cells.get(year), factor.cells.get(year), scale) for year in self.years}
            self.emissions[pollutant][category, source] = cells

    def scale_of(self, factor):
        """What turns activity times this factor into the reporting unit."""
        mass, per = factor.unit.split("/")
        if per != self.activity[factor.category, factor.source].unit:
            raise OutOfScope(f"{factor.unit} is not per unit of activity")
        return grams(mass) / grams(UNITS[factor.pollutant])

    def refuse_overlaps(self, pollutant):
        for category, source in self.emissions[pollutant]:
            if source and (category, "") in self.emissions[pollutant]:
                raise OutOfScope(f"{category} has both a whole figure and sources")

    def mark_unreported(self, pollutant):
        if not self.is_national(pollutant):
            return
        members = [cells for (category, _), cells in self.emissions[pollutant].items() if category in IN_TOTAL]
        for year in self.years:
            if not any(amount(cells.get(year)) for cells in members):
                for cells in self.emissions[pollutant].values():
                    if cells.get(year) == 0:
                        cells[year] = UNREPORTED

    @property
    def latest(self):
        """The last year in which the trend of a total ends."""
        return max((self.total(name).end or 0 for name in self.pollutants), default=0) or self.years[-1]

    @property
    def is_by_sector(self):
        return bool(self.categories & SECTORS)

    def is_national(self, pollutant=None):
        if self.coverage:
            return self.coverage == "national"
        if pollutant is None:
            return any(self.is_national(name) for name in self.pollutants)
        held = {category for category, _ in self.emissions[pollutant]}
        held |= self.with_sources
        return all(row in held or CATEGORIES[row].gnfr in held for row in ROWS)

    def destination(self, category, pollutant):
        """What `included_in` names: a category, a source, or None."""
        note = self.notes.get(category, {}).get("included_in")
        if isinstance(note, dict):
            note = note.get(pollutant)
        if note is None:
            return None
        return category_of(note) or note

    def sum_of(self, pollutant, categories, is_total=False):
        key = (pollutant, frozenset(categories), is_total)
        if key not in self.sums:
            self.sums[key] = self.new_sum(pollutant, categories, is_total)
        return self.sums[key]

    def new_sum(self, pollutant, categories, is_total):
        settings = self.settings
        base = settings.base_by_pollutant.get(pollutant, settings.base)
        series = Series({}, UNITS[pollutant], self.years, base, settings.short_percent)
        series.fixed_base = is_total and pollutant in settings.base_by_pollutant
        is_national = is_total and self.is_national(pollutant)
        for member, cells in self.emissions.get(pollutant, {}).items():
            destination = self.destination(member[0], pollutant)
            if member[0] in categories:
                series.members[member] = cells
                is_sibling = (member[0], destination) in self.emissions[pollutant]
                if destination in categories or is_sibling or (is_national and destination not in CATEGORIES):
                    series.whole_if_elsewhere.add(member)
            elif destination in categories:
                series.guests[member] = cells
        return series

    def total(self, pollutant):
        return self.sum_of(pollutant, IN_TOTAL, is_total=True)

    def category(self, code, pollutant):
        return self.sum_of(pollutant, {code})

    def chapter(self, number, pollutant):
        return self.sum_of(pollutant, {code for code in ROWS if chapter_of(code) == number})

    def gnfr(self, sector, pollutant):
        return self.sum_of(pollutant, {code for code, row in CATEGORIES.items() if row.gnfr == sector})

    def by_category(self, series, pollutant):
        return {category: self.category(category, pollutant) for category, _ in series.members}

    def activity_rows(self, category):
        return [row for row in self.activity.values() if row.category == category]

    def activity_sum(self, rows):
        members = {(row.category, row.source): row.cells for row in rows}
        series = Series(members, rows[0].unit, self.years, self.settings.base, self.settings.short_percent)
        for row in rows:
            if (row.category, self.destination(row.category, None)) in members:
                series.whole_if_elsewhere.add((row.category, row.source))
        return series

    def fuels(self, category):
        rows = []
        for row in self.activity_rows(category):
            group = row.columns.get("fuel_group")
            if group != "other activity" and (group or row.unit == "TJ"):
                rows.append(row)
        return rows

    def implied_basis(self, category):
        """The rows that implied factors divide by: the fuels, or else the only activity."""
        if any(row.numbers for row in self.fuels(category)):
            return self.fuels(category)
        rows = [row for row in self.activity_rows(category) if row.numbers]
        # An import parts one activity into several rows where its label changes over the years.
        return [row for row in rows if len(row.numbers) == max(len(other.numbers) for other in rows)]

    def confidential(self, pollutant=None):
        """The (category, source) of each series that is marked confidential."""
        return {
            (row.category, row.source) for row in self.marked if pollutant is None or row.pollutant in ("", pollutant)
        }
