"""What changed between two submissions, by source, pollutant and year."""

from collections import defaultdict
from dataclasses import dataclass

from checker.cells import UNKNOWN, UNREPORTED, amount, is_known, is_number, is_same

MOVE_TOLERANCE = 0.005
OPPOSITE = {"moved-away": "moved-here", "moved-here": "moved-away"}


@dataclass
class Change:
    category: str
    source: str
    pollutant: str  # Empty for activity.
    year: int
    kind: str
    amount: float
    partner: str | None = None
    is_named_move: bool = False
    has_two_numbers: bool = False


def kind_of(previous, current):
    if previous == current:
        return None
    if is_known(previous) and is_known(current):
        if not is_same(amount(previous), amount(current)):
            return "revised"
        if amount(current):
            return None
    if amount(current) and previous in UNKNOWN:
        return "first-estimated"
    if amount(previous) and current in UNKNOWN:
        return "no-longer-estimated"
    if amount(current) and previous == "IE":
        return "moved-here"
    if amount(previous) and current == "IE":
        return "moved-away"
    if {previous, current} == {UNREPORTED, 0.0} or None in (previous, current):
        return None
    return "key-changed"


def sources_of(inventory):
    return {(row.category, row.source) for row in inventory.rows if row.source and not row.columns.get("imported")}


class Comparison:
    def __init__(self, previous, current):
        self.previous = previous
        self.current = current
        self.sides = (previous, current)
        self.years = sorted(set(previous.years) & set(current.years))
        self.pollutants = [name for name in current.pollutants if name in previous.pollutants]
        self.moved = self.named_moves()
        self.changes = []
        for pollutant in self.pollutants:
            changes = self.compare(previous.emissions[pollutant], current.emissions[pollutant], pollutant)
            self.changes += self.with_partners(changes, pollutant)
        self.activity = self.compare(cells_of(previous.activity), cells_of(current.activity), "")

    def named_moves(self):
        """The earlier (category, source) of each source whose name left one category and entered one."""
        before, after = sources_of(self.previous), sources_of(self.current)
        moves = {}
        for category, name in after - before:
            left = [member for member in before - after if member[1] == name]
            entered = [member for member in after - before if member[1] == name]
            if len(left) == 1 and len(entered) == 1:
                moves[category, name] = left[0]
        return moves

    def is_held_once(self, category):
        return any(category not in side.categories and not side.is_national() for side in (self.previous, self.current))

    def compare(self, previous, current, pollutant):
        changes = []
        previous = dict(previous)
        for member, origin in self.moved.items():
            if origin in previous:
                previous[member] = previous.pop(origin)
                changes += self.move(origin, member, pollutant, previous[member])
        for member in sorted(previous.keys() | current.keys()):
            is_held_once = self.is_held_once(member[0]) and member not in self.moved
            for year in self.years:
                before, after = previous.get(member, {}).get(year), current.get(member, {}).get(year)
                kind = kind_of(before, after)
                if kind == "revised" and self.has_same_inputs(member, pollutant, year):
                    kind = None
                if kind and is_held_once:
                    kind = "held-once"
                if kind:
                    change = Change(*member, pollutant, year, kind, amount(after) - amount(before))
                    change.has_two_numbers = is_number(before) and is_number(after)
                    changes.append(change)
        return changes

    def has_same_inputs(self, member, pollutant, year):
        """Whether a calculated emission differs only by the rounding of its activity and factor."""
        origin = self.moved.get(member, member)
        if (*origin, pollutant) not in self.previous.factors or (*member, pollutant) not in self.current.factors:
            return False
        activity = (self.previous.activity[origin], self.current.activity[member])
        factor = (self.previous.factors[*origin, pollutant], self.current.factors[*member, pollutant])
        return not any(kind_of(before.cells.get(year), after.cells.get(year)) for before, after in (activity, factor))

    def move(self, origin, member, pollutant, cells):
        changes = []
        for year in self.years:
            if size := amount(cells.get(year)):
                changes.append(Change(*origin, pollutant, year, "moved-away", -size, member[0], is_named_move=True))
                changes.append(Change(*member, pollutant, year, "moved-here", size, origin[0], is_named_move=True))
        return changes

    def with_partners(self, changes, pollutant):
        """Finds the other side of each switch to or from IE, and takes the move out of that side's revision."""
        switches = defaultdict(list)
        revisions = defaultdict(dict)
        for change in changes:
            if change.kind in OPPOSITE and not change.is_named_move:
                switches[change.category, change.kind].append(change)
            elif change.kind in ("revised", "first-estimated", "no-longer-estimated"):
                revisions[change.category].setdefault(change.year, []).append(change)
        sides = []
        for (category, kind), switched in switches.items():
            partner = self.partner_of(category, kind, pollutant, switched, revisions)
            for change in switched:
                change.partner = partner
                if self.has_changed(partner, pollutant, change.year, revisions):
                    sides.append(Change(partner, "", pollutant, change.year, OPPOSITE[kind], -change.amount, category))
        for side in sides:
            if side.year not in revisions[side.category]:
                continue
            revision = revisions[side.category][side.year][0]
            revision.amount -= side.amount
            if abs(revision.amount) <= MOVE_TOLERANCE * abs(side.amount):
                revision.kind = "rest-of-move"
        return changes + sides

    def has_changed(self, category, pollutant, year, revisions):
        """Even by less than rounding, as a category does that takes in a tiny one."""
        before, after = (side.category(category, pollutant)[year] for side in self.sides)
        return year in revisions.get(category, {}) or (is_number(before) and is_number(after) and before != after)

    def partner_of(self, category, kind, pollutant, switched, revisions):
        noted_in = self.current if kind == "moved-away" else self.previous
        if named := noted_in.destination(category, pollutant):
            return named
        moved = defaultdict(float)
        for change in switched:
            moved[change.year] += change.amount
        partners = []
        for other, by_year in revisions.items():
            matches = 0
            for year, size in moved.items():
                gained = sum(change.amount for change in by_year.get(year, []))
                matches += abs(gained + size) <= MOVE_TOLERANCE * abs(size)
            if other != category and matches * 2 >= len(moved):
                partners.append(other)
        if len(partners) == 1:
            return partners[0]
        return None

    def of_category(self, category, *kinds):
        return [change for change in self.changes if change.category == category and change.kind in kinds]

    def undisclosed(self, pollutant):
        """The (category, year) in which a source came, went or moved in a category with a confidential source."""
        marked = {category for side in self.sides for category, _ in side.confidential(pollutant)}
        changes = [change for change in self.changes if change.pollutant == pollutant and change.category in marked]
        return {(change.category, change.year) for change in changes if change.amount and not change.has_two_numbers}

    def revised_factors(self, category):
        """The years in which a factor of the category was revised, by pollutant."""
        years = defaultdict(set)
        for (code, source, pollutant), row in self.current.factors.items():
            earlier = self.previous.factors.get((*self.moved.get((code, source), (code, source)), pollutant))
            if code != category or earlier is None:
                continue
            for year in self.years:
                if kind_of(earlier.cells.get(year), row.cells.get(year)) == "revised":
                    years[pollutant].add(year)
        return dict(years)


def cells_of(rows):
    return {member: row.cells for member, row in rows.items()}
