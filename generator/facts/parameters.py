"""The typed parameters of a chapter's formulas, sorted into the tables that take the least room."""

from dataclasses import dataclass, replace

from generator.calc.confidentiality.amounts import digits_of
from generator.calc.confidentiality.discretion import may_be_quoted, may_name_guidebook_table
from generator.calc.precision import decimals_carried
from generator.facts.citations import Cited, citations_in
from generator.facts.method import Method
from generator.facts.notation import Constant, Quantity
from generator.facts.varying_numbers import Letter
from generator.model.pollutants import in_order
from generator.model.series import Series, SeriesId, Spread

# A figure with more digits was calculated in a spreadsheet, and is rounded like any result.
_MOST_TYPED_DIGITS = 6
_FEWEST_UNDER_A_HEADING = 3


@dataclass(frozen=True)
class Entry:
    """A row of a parameter, or a number that a letter stands for in the formula of a row."""

    row: Series
    letter: str = ""
    number: Constant | None = None

    @property
    def unit(self) -> str:
        if self.number is None:
            return self.row.unit
        return self.number.unit or "1"

    @property
    def spread(self) -> Spread | None:
        return None if self.letter else self.row.spread


@dataclass(frozen=True)
class Line:
    """One parameter, in a table that has a cell for each source or pollutant."""

    quantity: Quantity
    unit: str
    # By the folded source or the pollutant; the general row is under "".
    entries: dict[str, Entry]


@dataclass(frozen=True)
class Grid:
    lines: list[Line]
    # The sources or pollutants, with their names. The general rows come last.
    across: dict[str, str]

    @property
    def has_parameters_in_columns(self) -> bool:
        """A page is longer than wide."""
        return len(self.across) > len(self.lines)


@dataclass(frozen=True)
class ParameterTables:
    single: list[Series]
    by_source: Grid | None
    by_pollutant: Grid | None
    annual: list[Series]


def parameter_tables(method: Method, letters: list[Letter]) -> ParameterTables:
    annual: list[Series] = []
    constants: list[list[Entry]] = []
    for letter in letters:
        constants.append([Entry(row, letter.name, number) for row, number in letter.numbers])
    for rows in _by_parameter(method.inputs):
        constants.append([])
        for row in rows:
            if method.is_constant(row):
                constants[-1].append(Entry(row))
            else:
                annual.append(row)
    single: list[Series] = []
    by_source: list[Entry] = []
    by_pollutant: list[Entry] = []
    for entries in constants:
        if len({entry.row.id.source for entry in entries}) > 1:
            by_source += entries
        elif len({entry.row.id.pollutant for entry in entries}) > 1 or any(entry.letter for entry in entries):
            by_pollutant += entries
        else:
            single += [entry.row for entry in entries]
    return ParameterTables(single, _grid(method, by_source, "source"), _grid(method, by_pollutant, "pollutant"), annual)


def annual_groups(method: Method, annual: list[Series]) -> dict[Quantity | None, list[Series]]:
    """A parameter with rows for many sources has its name once, above them. All others come first, under None."""
    by_name: dict[Quantity, list[Series]] = {}
    for row in annual:
        by_name.setdefault(quantity_of(method, row, without="source"), []).append(row)
    groups: dict[Quantity | None, list[Series]] = {None: []}
    for name, rows in by_name.items():
        groups.setdefault(name if len(rows) >= _FEWEST_UNDER_A_HEADING else None, []).extend(rows)
    return groups


def _by_parameter(rows: list[Series]) -> list[list[Series]]:
    found: dict[str, list[Series]] = {}
    for row in rows:
        found.setdefault(row.id.name, []).append(row)
    return list(found.values())


def _grid(method: Method, entries: list[Entry], across: str) -> Grid | None:
    if not entries:
        return None
    lines: dict[tuple[Quantity, str], dict[str, Entry]] = {}
    names: dict[str, str] = {}
    for entry in entries:
        key = getattr(entry.row.id, across)
        names[key] = entry.row.label if across == "source" else key
        quantity = quantity_of(method, entry.row, without=across)
        if entry.letter:
            # The formula names the source, if it holds for only one.
            quantity = replace(quantity, kind="parameter", name=entry.letter, source="", is_general=False)
        lines.setdefault((quantity, entry.unit), {})[key] = entry
    if across == "source":
        order = [*method.subject.sources, *filter(None, names), ""]
    else:
        order = [*in_order(filter(None, names)), ""]
    return Grid(
        [Line(quantity, unit, cells) for (quantity, unit), cells in lines.items()],
        {key: names[key] for key in order if key in names},
    )


def quantity_of(method: Method, row: Series, without: str = "") -> Quantity:
    """The row's full name in a table, but for what its column says."""
    said = {without: getattr(row.id, without)} if without else {}
    named = method.quantity(row, SeriesId(row.id.kind, method.subject.category, **said))
    narrower = method.narrower.get(row.id, [])
    if without:
        narrower = [other for other in narrower if getattr(other, without) == getattr(row.id, without)]
    return replace(named, is_general=bool(narrower) and not (named.source or named.pollutant))


def typed_decimals(method: Method, row: Series) -> int | None:
    """As many as were typed, so that a reader can repeat the calculation."""
    results = method.subject.results
    cells = method.subject.edition.typed.row(row.id)
    if not cells.is_number.any():
        cells = results.panel.row(row.id)
    numbers = cells.value[cells.is_number].tolist()
    if not numbers or max(map(digits_of, set(numbers))) > _MOST_TYPED_DIGITS:
        return None
    return decimals_carried(numbers)


@dataclass(frozen=True)
class Remark:
    """What is noted on some rows of one parameter or formula."""

    note: str
    references: tuple[str | Cited, ...]


def remark_on(method: Method, row: Series) -> Remark:
    results = method.subject.results
    note = row.note if row.note and may_be_quoted(results, row.id, row.note) else ""
    if row.guidebook and may_name_guidebook_table(results, row.id):
        # What follows the chapter and the table in its label: a table may have several techniques and pollutants.
        case = ", ".join(row.guidebook.split(", ")[2:])
        note = ". ".join(filter(None, [case, note]))
    return Remark(note, (*row.references, *citations_in(results, row)))


def remarks_on(method: Method, rows: list[Series]) -> dict[Remark, list[Series]]:
    """Each once, with the rows that it is on."""
    found: dict[Remark, list[Series]] = {}
    for row in rows:
        remark = remark_on(method, row)
        if remark.note or remark.references:
            found.setdefault(remark, []).append(row)
    return found
