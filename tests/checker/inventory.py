"""A submission's emissions by source, and the sums that the pages speak of."""

from collections import defaultdict

from checker.cells import UNREPORTED, amount, is_known, is_number, is_same, summed, written
from checker.inputs import OutOfScope, read_notes, read_parameters, read_records, read_rows
from checker.nomenclature import CATEGORIES, ROWS, SECTORS, UNITS, category_of, chapter_of, grams, is_in_total, row_of
from checker.series import Series

OTHER_PART = "other-"


def product(activity, factor, scale):
    if not is_number(activity):
        return activity
    if not is_number(factor):
        return factor
    return float(f"{activity * factor * scale:.15g}")


def years_elsewhere(cells):
    return {year for year, cell in cells.items() if cell == "IE"}


def fuels(activity):
    rows = []
    for row in activity:
        group = row.columns.get("fuel_group")
        if group != "other activity" and (group or row.unit == "TJ"):
            rows.append(row)
    return rows


def implied_basis(activity):
    """The rows that implied factors divide by: the fuels, or else the only activity."""
    if any(row.numbers for row in fuels(activity)):
        return fuels(activity)
    rows = [row for row in activity if row.numbers]
    # An import parts one activity into several rows where its label changes over the years.
    return [row for row in rows if len(row.numbers) == max(len(other.numbers) for other in rows)]


class Inventory:
    def __init__(self, folder, settings, later=None):
        self.submission = int(folder.name)
        self.settings = settings
        self.coverage, self.notes, self.part_notes = read_notes(folder)
        self.rows = read_rows(folder, later.rows if later else [])
        self.parameters = read_parameters(folder)
        self.activity = {row.member: row for row in self.rows if row.table == "activity"}
        self.factors = {(*row.member, row.pollutant): row for row in self.rows if row.table == "factors"}
        self.reported = {(*row.member, row.pollutant): row for row in self.rows if row.table == "emissions"}
        self.uncertainties = read_records(folder, "uncertainty")
        self.years = sorted({year for row in self.rows for year in row.cells})
        self.categories = {row.category for row in self.rows}
        self.emissions = defaultdict(dict)  # By pollutant, the cells of each (category, source).
        self.sums = {}
        self.marked = [row for row in self.rows if row.is_confidential]
        self.with_sources = {row.category for row in self.rows if row.source and not row.columns.get("imported")}
        self.members = {row.member for row in self.rows}
        self.parts = self.assigned_parts()
        self.add_reported()
        self.add_calculated()
        self.pollutants = [pollutant for pollutant in UNITS if pollutant in self.emissions]
        for pollutant in self.pollutants:
            self.refuse_overlaps(pollutant)
            self.take_out_subcategories(pollutant)
            self.mark_unreported(pollutant)

    def assigned_parts(self):
        """The part of each source. In a category that has parts, the sources without one form another."""
        parts = {row.member: row.columns["part"] for row in self.rows if row.source and "part" in row.columns}
        divided = {category for category, _ in parts}
        for category, source in self.members:
            if source and category in divided:
                parts.setdefault((category, source), f"{OTHER_PART}{category}")
        return parts

    def title_of(self, part):
        if part.startswith(OTHER_PART):
            return "Other"
        return self.part_notes.get(part, {}).get("title", part.replace("-", " ").capitalize())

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

    def take_out_subcategories(self, pollutant):
        """A whole figure keeps what its sub-categories leave of it."""
        emissions = self.emissions[pollutant]
        for row in {row_of(category) for category, _ in emissions if category != row_of(category)}:
            whole = emissions.get((row, ""), {})
            below = [cells for (category, _), cells in emissions.items() if row_of(category) == row != category]
            for year in [year for year, cell in whole.items() if is_number(cell)]:
                numbers = [cells[year] for cells in below if is_number(cells.get(year))]
                if numbers:
                    rest = float(written(whole[year]) - sum(map(written, numbers)))
                    whole[year] = 0.0 if rest < 0 or is_same(whole[year], sum(numbers)) else rest

    def years_in_whole(self, member, pollutant):
        """Those in which the whole figure of its row holds a source of a sub-category."""
        if member[0] == row_of(member[0]):
            return set()
        whole = self.emissions[pollutant].get((row_of(member[0]), ""), {})
        cells = self.emissions[pollutant].get(member, {})
        return {year for year, cell in whole.items() if is_number(cell) and not is_known(cells.get(year))}

    def mark_unreported(self, pollutant):
        if not self.is_national(pollutant):
            return
        categories = defaultdict(list)
        for (category, _), cells in self.emissions[pollutant].items():
            if is_in_total(category):
                categories[category].append(cells)
        for year in self.years:
            sums = [summed([cells.get(year) for cells in sources]) for sources in categories.values()]
            if not any(amount(cell) or cell == "C" for cell in sums):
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
        host = category_of(note)
        if host and category.endswith("(fu)") != host.endswith("(fu)"):
            # Neither basis holds emissions of the other.
            return category_of(f"{host}(fu)") if category.endswith("(fu)") else host.removesuffix("(fu)")
        return host or note

    def sum_of(self, pollutant, categories, is_total=False):
        key = (pollutant, frozenset(categories), is_total)
        if key not in self.sums:
            members = {member for member in self.members if member[0] in categories}
            self.sums[key] = self.new_sum(pollutant, members, categories, is_total)
        return self.sums[key]

    def sum_of_sources(self, pollutant, members):
        return self.new_sum(pollutant, members, set(), is_total=False)

    def new_sum(self, pollutant, members, whole_categories, is_total):
        settings = self.settings
        base = settings.base_by_pollutant.get(pollutant, settings.base)
        series = Series({}, UNITS[pollutant], self.years, base, settings.short_percent)
        series.fixed_base = is_total and pollutant in settings.base_by_pollutant
        is_national = is_total and self.is_national(pollutant)
        for member, cells in self.emissions.get(pollutant, {}).items():
            destination = self.destination(member[0], pollutant)
            lands_here = destination in whole_categories or (member[0], destination) in members
            is_unexplained = member in members and not category_of(destination or "")
            inside = set()
            if lands_here or (is_national and is_unexplained):
                inside = years_elsewhere(cells)
            if member[0] != row_of(member[0]) and row_of(member[0]) in whole_categories:
                inside |= self.years_in_whole(member, pollutant)
                whole = self.emissions[pollutant].get((row_of(member[0]), ""), {})
                series.spoken_for[member] = {year for year in whole if cells.get(year) is None}
            series.inside[member] = inside
            if member in members:
                series.members[member] = cells
            elif inside:
                series.guests[member] = cells
        return series

    def with_subcategories(self, rows):
        return {*rows, *(code for code in self.categories if row_of(code) in rows)}

    def total(self, pollutant):
        return self.sum_of(pollutant, self.with_subcategories(ROWS | SECTORS), is_total=True)

    def category(self, code, pollutant):
        return self.sum_of(pollutant, {code})

    def chapter(self, number, pollutant):
        return self.sum_of(pollutant, self.with_subcategories({code for code in ROWS if chapter_of(code) == number}))

    def gnfr(self, sector, pollutant):
        rows = {code for code, row in CATEGORIES.items() if row.gnfr == sector}
        return self.sum_of(pollutant, self.with_subcategories(rows))

    def by_category(self, series, pollutant):
        return {category: self.category(category, pollutant) for category, _ in series.members}

    def by_row(self, series, pollutant):
        """With the sub-categories inside their rows, as key categories are."""
        rows = {row_of(category) for category, _ in series.members}
        return {row: self.sum_of(pollutant, self.with_subcategories({row})) for row in rows}

    def activity_sum(self, rows):
        members = {row.member: row.cells for row in rows}
        series = Series(members, rows[0].unit, self.years, self.settings.base, self.settings.short_percent)
        for member, row in self.activity.items():
            if (row.category, self.destination(row.category, None)) in members:
                series.inside[member] = years_elsewhere(row.cells)
                if member not in members:
                    series.guests[member] = row.cells
        return series

    def confidential(self, pollutant=None):
        """The (category, source) of each series that is marked confidential."""
        return {
            (row.category, row.source) for row in self.marked if pollutant is None or row.pollutant in ("", pollutant)
        }
