"""Shares of a sum, the largest contributors, and the largest rises and falls."""

from checker.cells import amount
from checker.patterns import rule
from checker.printed import (
    bracketed,
    check_percent,
    check_ranking,
    code_of,
    require,
    require_equal,
)

WHOLE = "<whole:the emissions|these emissions|the national total|the sum of the categories covered>"
MANY = "<noun:sources|categories|sectors>"
ONE = "<noun:source|category|sector>"


def check_total_name(reading, name):
    if name and "emissions" not in name:
        require_equal("national" in name, reading.inventory.is_national(reading.pollutant), "is a national total")


class Contributors:
    """The share of each source or category in the page's emissions."""

    def __init__(self, reading, said):
        self.series = series = reading.emissions(reading.pollutant)
        require_equal(said.year, series.end, "last year of the trend")
        check_total_name(reading, said.whole)
        self.by_source = said.noun.startswith("source")
        if self.by_source:
            self.cells = {source: cells.get(said.year) for (_, source), cells in series.members.items()}
        else:
            require_equal(said.noun.startswith("sector"), reading.inventory.is_by_sector, "is by sector")
            parts = reading.inventory.by_category(series, reading.pollutant)
            self.cells = {code: part[said.year] for code, part in parts.items()}
        require(series[said.year], "the sum is zero")
        self.shares = {name: cell / series[said.year] * 100 for name, cell in self.cells.items() if amount(cell)}
        self.hidden = {name for name in self.shares if reading.is_hidden(name)}
        self.marked = reading.inventory.confidential(reading.pollutant)

    def check(self, items, hides=False):
        """Returns the shares of the items."""
        names = [name if self.by_source else code_of(name) for name, _ in items]
        shares = {name: share for name, share in self.shares.items() if not (hides and name in self.hidden)}
        if hides:
            require(self.marked or "C" in self.cells.values(), "nothing is confidential")
        if hides and self.marked and self.by_source:
            # Which further series are hidden to protect a marked one is the generator's choice.
            shares = {name: share for name, share in shares.items() if name in names}
        check_ranking(names, shares)
        for name, (_, text) in zip(names, items, strict=True):
            check_percent(text, shares[name])
        return [shares[name] for name in names]


@rule(
    f"In <year:year>, the main {ONE} was <name:text>, with <share:percent> of {WHOLE}.",
    f"In <year:year>, the largest {ONE} <hides:that can be shown> was <name:text>, with <share:percent> of {WHOLE}.",
    f"The largest {ONE}[ <hides:that can be shown>] in <year:year> was <name:text> (<share:percent>).",
)
def main_contributor(reading, said):
    contributors = Contributors(reading, said)
    (share,) = contributors.check([(said.name, said.share)], said.hides)
    if said.whole and not said.hides:
        require(share >= 80 - 1e-9, "it is less than 80%")
    if not said.whole:
        require(sum(other >= share - 1e-9 for other in contributors.shares.values()) == 1, "another is as large")


@rule(
    f"In <year:year>,[ <hides:leaving confidential figures aside>,] <count:count> {MANY} together made up "
    f"<share:percent> of {WHOLE}: <items:text>.",
    f"In <year:year>, {WHOLE} came from <count:count> {MANY}: <items:text>.",
)
def main_contributors(reading, said):
    contributors = Contributors(reading, said)
    shares = contributors.check(bracketed(said.items), said.hides)
    require_equal(said.count, len(shares), "number of items")
    if said.share is None:
        require_equal(said.count, len(contributors.shares), "number of contributors")
        return
    check_percent(said.share, sum(shares))
    if not said.hides:
        require(sum(shares[:-1]) < 80 + 1e-9, "the list goes on after 80%")
        most = 3 if reading.kind == "sector" else 5
        require(len(shares) == most or sum(shares) >= 80 - 1e-9, "the list ends before 80%")


def national_shares(reading, year):
    """The share of the page's emissions in each national total that allows one."""
    inventory = reading.inventory
    shares = {}
    for pollutant in inventory.pollutants:
        part, total = reading.emissions(pollutant), inventory.total(pollutant)
        if inventory.is_national(pollutant) and part.at(year) and total.at(year) and year not in total.marked:
            shares[pollutant] = part[year] / total[year] * 100
    return shares


def check_weights(reading, said, items):
    shares = national_shares(reading, said.year)
    names = [pollutant for pollutant, _ in items]
    if said.hides and reading.inventory.confidential():
        shares = {name: share for name, share in shares.items() if name in names}
    check_ranking(names, shares)
    for pollutant, text in items:
        check_percent(text, shares[pollutant])
    return shares


@rule(
    "In <year:year>[, <hides:of the shares that can be given>,] this sector weighed most in the national "
    "{total|totals} of <items:text>."
)
def weight_of_sector(reading, said):
    check_weights(reading, said, bracketed(said.items))
