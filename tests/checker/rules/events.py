"""Steps with their causes, and the marks of charts."""

import re

from checker.cells import amount, direction_of, is_known, is_number
from checker.effects import source_state, split
from checker.inputs import read_toml
from checker.nomenclature import CATEGORIES, category_of, row_of
from checker.patterns import RULES, clause, match, rule
from checker.printed import Untrue, categories_of, check_figure, require

# Its sentences on steps would also fit those with a cause, so the rule for these must be put first after them.
from checker.rules import findings  # noqa: F401
from checker.rules.trends import check_direction, check_percent_change, subject_of

WHEN = ("in <end:year>", "between <start:year> and <end:year>")
SIZES = ("by <percent:percent>", "from <first:amount> to <last:amount>")
STEPS = [f"<subject:text> <verb:rose|fell> {size} {when}" for size in SIZES for when in WHEN]
# A further step of the same emissions.
STEPS = [f"{when[0].upper()}{when[1:]} they <verb:rose|fell> {size}" for size in SIZES for when in WHEN] + STEPS
FACTOR = "The <pollutant:pollutant> emission factor[ (<source:text>)] <verb:rose|fell> by <percent:percent>"


def events_named(reading, name):
    found = []
    for path in (reading.report.root / "data" / str(reading.inventory.submission)).rglob("notes.toml"):
        for event in read_toml(path).get("event", []):
            years = [int(year) for year in re.findall(r"\d{4}", str(event.get("year") or event["years"]))]
            if event["name"] == name:
                found.append(event | {"first": years[0], "last": years[-1]})
    require(found, f"the notes have no event {name!r}")
    return found


def concerns(event, member, is_the_total):
    category, source = member
    named = {category_of(code) for code in event["categories"]}
    if "total" in named and is_the_total:
        return True
    above, code = {category, CATEGORIES[row_of(category)].gnfr}, row_of(category)
    while code not in ("total", ""):
        above.add(code)
        code = CATEGORIES[code].parent
    return bool(named & above) and source in event.get("sources", [source])


def moved(series, members, start, end):
    cells = [series.members[member] for member in members]
    known = [one for one in cells if is_known(one.get(start)) and is_known(one.get(end))]
    return sum(amount(one[end]) - amount(one[start]) for one in known)


def check_cause(reading, name, series, pollutant, start, end):
    """Gives the members of the series that the event concerns."""
    direction = direction_of(series.at(start), series.at(end))
    for event in events_named(reading, name):
        is_in_its_years = event["first"] - 1 <= start < end <= event["last"]
        is_of_its_pollutants = "pollutants" not in event or pollutant in event["pollutants"]
        if is_in_its_years and is_of_its_pollutants and event.get("direction", direction) in (direction, "both"):
            members = [one for one in series.members if concerns(event, one, reading.kind == "trend")]
            real = [one for one in members if not filled_years(reading, one, pollutant) & {start, end}]
            own = moved(series, real, start, end) - of_another_cause(reading, event, real, pollutant, start, end)
            if own / (series.at(end) - series.at(start)) > 0.5:
                return members
    raise Untrue(f"{name} is not of these years, this direction, this pollutant, or most of this step")


def of_another_cause(reading, event, members, pollutant, start, end):
    """In calculated sources: what the activity did beside an event with pollutants, or the factors beside another."""
    total = 0.0
    for category in {category for category, _ in members} if pollutant else ():
        states = {}
        for member in members:
            ends = [source_state(reading.inventory, member, pollutant, year) for year in (start, end)]
            if member[0] == category and all(is_number(cell) and cell for state in ends for cell in state):
                states[member[1]] = ends
        if states:
            total += split(states)[0]["activity" if "pollutants" in event else "factors"]
    return total


def check_factor_step(reading, said, names):
    rows = [row for row in reading.subject.rows if row.table == "factors" and row.pollutant == said.pollutant]
    (row,) = [row for row in rows if row.source == (said.source or "")]
    start = said.start or said.end - 1
    check_direction(said.verb, row.cells[start], row.cells[said.end])
    check_percent_change(said.percent, row.cells[start], row.cells[said.end], signed=False)
    for name in re.split(", | and ", names):
        events = [one for one in events_named(reading, name) if concerns(one, row.member, False)]
        events = [one for one in events if one["first"] - 1 <= start < said.end <= one["last"]]
        require(any(said.pollutant in one.get("pollutants", ()) for one in events), f"{name} is not of this factor")


def filled_years(reading, member, pollutant):
    rows = [row for row in reading.inventory.rows if row.member == member and row.pollutant in ("", pollutant)]
    return {year for row in rows for year in row.filled}


def own_step(reading, said):
    subject, source = said.subject or f"{reading.pollutant} emissions", None
    if of_a_source := match("<emissions:text> emissions (<source:text>)", subject):
        subject, source = f"{of_a_source.emissions} emissions", of_a_source.source
    series = subject_of(reading, subject)
    pollutant = reading.pollutant if "emissions" in subject else None
    if source:
        series = reading.inventory.sum_of_sources(pollutant, {(reading.category, source)})
    start = said.start or said.end - 1
    check_direction(said.verb, series.at(start), series.at(said.end))
    if said.percent:
        check_percent_change(said.percent, series.at(start), series.at(said.end), signed=False)
    else:
        check_figure(said.first, series, start)
        check_figure(said.last, series, said.end)
    return [(series, pollutant)], start, said.end


def step_of_another_rule(reading, text):
    """A chapter's own sentence about one year. The cause must hold for every pollutant in it."""
    check_by_its_rule(reading, text + ".")
    year = clause(text, "In <year:year> alone, <rest:text>").year
    require(", while " not in text, "the cause follows a clause that it is not about")
    named = [code for code in reading.inventory.pollutants if re.search(rf" {re.escape(code)}(?![\w.])", text)]
    return [(reading.emissions(code), code) for code in named], year - 1, year


def check_by_its_rule(reading, sentence):
    for other in RULES:
        if (
            other.check
            and (not other.pages or reading.kind in other.pages)
            and (said := match(other.pattern, sentence))
        ):
            return other.check(reading, said)
    raise Untrue("not recognised")


@rule("<step:text>, [<extent:mainly|in part> ]owing to <names:text>[ (see <categories:text>)].", first=True)
def explained_step(reading, said):
    for when in WHEN:
        if of_a_factor := match(f"{FACTOR} {when}", said.step):
            check_factor_step(reading, of_a_factor, said.names)
            return
    own = next(filter(None, (match(pattern, said.step) for pattern in STEPS)), None)
    about, start, end = own_step(reading, own) if own else step_of_another_rule(reading, said.step)
    for series, pollutant in about:
        require(series.can_compare(start, end), f"{start} and {end} cannot be compared")
        require(not series.is_doubtful(start, end), "over half of the change is in one year only")
        concerned = set()
        for name in re.split(", | and ", said.names):
            concerned.update(check_cause(reading, name, series, pollutant, start, end))
        if not said.extent:
            others = [member for member in series.members if member not in concerned]
            require(not moved(series, others, start, end), "other sources moved too")
        if said.categories:
            shown = [member for member in concerned if member[0] in categories_of(said.categories)]
            share = moved(series, shown, start, end) / (series.at(end) - series.at(start))
            require(share > 0.5, "these categories make less than half of the step")


@rule("Chart: <description:text>.", first=True)
def description_before_marks(reading, said):
    require(reading.says("Marked: "), "a description has a full stop only before its marks")
    check_by_its_rule(reading, f"Chart: {said.description}")


@rule("Marked: <marks:text>")
def marks(reading, said):
    found = re.findall(r"(?:^|, | and |; )(?:[A-Z], )?(.+?) \((\d{4})(?:–(\d{4}))?\)", said.marks)
    require(found, "nothing is marked")
    for name, first, last in found:
        events = events_named(reading, name)
        require((int(first), int(last or first)) in [(one["first"], one["last"]) for one in events], "other years")
        if reading.category:
            members = reading.subject.members
            require(any(concerns(one, member, False) for one in events for member in members), "another category")
