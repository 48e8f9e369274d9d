"""Why emissions changed: activity, mix and factors, or activity and the implied factor."""

from checker.cells import amount, direction_of, is_known, is_number, is_same, written
from checker.effects import source_state, split
from checker.inventory import implied_basis
from checker.nomenclature import GRAMS, grams
from checker.patterns import clause, match, rule
from checker.printed import Untrue, bracketed, check_amount, check_number, check_percent, require, require_equal
from checker.rules.trends import check_direction, check_percent_change, current_series

NEGLIGIBLE = 1e-4  # Of the change: an effect that a sentence need not name.
CAUSES = {
    "activity": "{activity|changes in activity|changes in the activity of the sources with an estimate}",
    "factors": "[changes in ]the emission factors",
    "mix": "the shift between sources",
    "gainer": "the shift to <gainer:text>",
    "activity-and-mix": "changes in the amount and the mix of {activity|the activity of the sources with an estimate}",
    "sources": "sources with a figure in only one of the two years",
}


class Drivers:
    def __init__(self, reading, noun):
        series = current_series(reading)
        check_direction(noun, series.at(series.start), series.at(series.end))
        self.unit = series.unit
        self.change = series.at(series.end) - series.at(series.start)
        self.states = {}
        for member in series.members:
            years = (series.start, series.end)
            self.states[member[1]] = [
                source_state(reading.inventory, member, reading.pollutant, year) for year in years
            ]
        self.effects, self.gains = split(self.states)

    def take(self, text):
        """The size of the effect that the words name, which then counts as told."""
        for cause, pattern in CAUSES.items():
            if said := match(pattern, text):
                if cause == "activity-and-mix":
                    return self.take("activity") + self.take("the shift between sources")
                if cause == "gainer":
                    require(self.gains.get(said.gainer, 0) > 0, f"the share of {said.gainer} did not grow")
                    cause = "mix"
                require(cause in self.effects, f"{text!r} is named twice")
                return self.effects.pop(cause)
        raise Untrue(f"the cause {text!r} is not recognised")

    def check_effects(self, text, sign):
        if text is None:
            return []
        sizes = []
        for cause, figure in bracketed(text):
            size = self.take(cause)
            check_amount(figure, size, self.unit)
            require(size * self.change * sign > 0, f"{cause} worked the other way")
            sizes.append(abs(size))
        return sizes

    def check_nothing_is_left(self):
        for cause, size in self.effects.items():
            require(abs(size) <= NEGLIGIBLE * abs(self.change), f"{cause} makes {size:.6g} of {self.change:.6g}")


@rule(
    "The <noun:rise|fall> is due to <cause:text> alone"
    "[, as <same:the emission factors are|activity is> the same in <start:year> and <end:year>].",
    "The <noun:rise|fall> is due to <cause:changes in the activity of the sources with an estimate>.",
    "This <noun:rise|fall> is likewise due to <cause:activity> alone.",
)
def one_cause(reading, said):
    drivers = Drivers(reading, said.noun)
    drivers.take(said.cause)
    drivers.check_nothing_is_left()
    if said.same is None:
        return
    require_equal((said.start, said.end), (reading.series.start, reading.series.end), "years")
    position = 1 if said.same == "activity is" else 2
    for source, (before, after) in drivers.states.items():
        first, second = before[position], after[position]
        if is_known(first) and is_known(second) and (amount(before[0]) or amount(after[0])):
            require(is_same(amount(first), amount(second)), f"{source} has {first} and {second}")


@rule(
    "The <noun:rise|fall> is due <weight:mainly|in part> to <first:text>; <also:text> added to it"
    "[; <against:text> worked against it].",
    "The <noun:rise|fall> is due to <first:text>; <against:text> worked against it.",
)
def several_causes(reading, said):
    drivers = Drivers(reading, said.noun)
    helping = drivers.check_effects(said.first, 1) + drivers.check_effects(said.also, 1)
    drivers.check_effects(said.against, -1)
    drivers.check_nothing_is_left()
    require(helping[0] >= max(helping) * (1 - 1e-9), "the first effect is not the largest")
    if said.weight == "mainly":
        require(helping[0] >= sum(helping) / 2 * (1 - 1e-9), "the first effect is less than half")


@rule(
    "The real change may be quite different: sources without an estimate made up <first:percent> of the activity "
    "in <start:year> and <last:percent> in <end:year>."
)
def unestimated(reading, said):
    series = current_series(reading)
    require_equal((said.start, said.end), (series.start, series.end), "years")
    rows = reading.subject.activity
    for text, year in ((said.first, said.start), (said.last, said.end)):
        lacking = [row for row in rows if not is_known(series.members.get((row.category, row.source), {}).get(year))]
        part, whole = (sum(amount(row.cells.get(year)) for row in chosen) for chosen in (lacking, rows))
        require(whole, f"there is no activity in {year}")
        check_percent(text, part / whole * 100)


def implied(reading):
    """The activity, the emission and their ratio in grams, for the two ends of the trend."""
    series = current_series(reading)
    rows = implied_basis(reading.subject.activity)
    require(len({row.unit for row in rows}) == 1, "there is no activity to divide by")
    activity = reading.inventory.activity_sum(rows)
    years = (series.start, series.end)
    for year in years:
        require(is_number(activity[year]) and activity[year], f"{year} has no activity")
        for row in rows:
            require(not row.numbers or row.cells.get(year) not in ("NE", "NR", "C", None), f"{row.source} is unknown")
    require(activity.can_compare(*years), "the activity of the two years cannot be compared")
    amounts = [activity[year] for year in years]
    emissions = [series.at(year) for year in years]
    return amounts, emissions, [series.at(year) * grams(series.unit) / activity[year] for year in years]


def rounding_of(number):
    """The relative effect of half a unit of the last digit, of three digits at least."""
    if not number:
        return 0.0
    exponent = min(written(number).as_tuple().exponent, written(number).adjusted() - 2)
    return 0.5 * 10**exponent / abs(number)


@rule(
    "The <noun:rise|fall> follows activity: within the precision of the data, "
    "the implied emission factor is the same in <start:year> and <end:year>."
)
def same_implied_factor(reading, said):
    amounts, emissions, factors = implied(reading)
    require_equal((said.start, said.end), (reading.series.start, reading.series.end), "years")
    check_direction(said.noun, *emissions)
    check_direction(said.noun, *amounts)
    rounding = sum(map(rounding_of, amounts + emissions))
    is_explained = abs(factors[1] - factors[0]) <= rounding * max(map(abs, factors))
    require(is_explained or is_same(*factors), f"the factor goes from {factors[0]:.8g} to {factors[1]:.8g}")


@rule(
    "From <start:year> to <end:year>, activity <activity:text> and the implied emission factor <factor:text>.",
    "Over the whole period, the implied emission factor <factor:text>.",
)
def implied_factor(reading, said):
    amounts, _, factors = implied(reading)
    if said.activity:
        require_equal((said.start, said.end), (reading.series.start, reading.series.end), "years")
        check_change_in_brief(said.activity, *amounts)
    check_change_in_brief(said.factor, *factors)


def check_change_in_brief(text, start, end):
    said = clause(
        text,
        "<verb:ended at the same level>",
        "<verb:rose|fell> by <percent:percent>",
        "<verb:rose|fell> to <last:zero>",
        "<verb:rose|fell> from <first:amount> to <last:amount>",
    )
    check_direction(said.verb, start, end)
    if said.percent:
        check_percent_change(said.percent, start, end, signed=False)
    for figure, value in ((said.first, start), (said.last, end)):
        if figure == "zero":
            require_equal("same", direction_of(0.0, value), "zero")
        elif figure:
            number, _, unit = figure.partition(" ")
            mass, per, _ = unit.replace(" I-TEQ", "").partition("/")
            check_number(number, value / GRAMS.get(mass, 1) if per else value)


def check_divisor(reading, said):
    rows = implied_basis(reading.subject.activity)
    used = {row.source for row in rows if any(row.numbers)}
    if said.source:
        require_equal({said.source}, used, "activity with numbers")
    else:
        require(len(rows) > 1, "there is no sum of activity")
