"""The formulas of a chapter, the tables of their parameters, and references in free text."""

import re

from checker.formulas import are_the_same, as_typed
from checker.patterns import clause, rule
from checker.printed import check_number, require, require_equal

TABLES = {"Activity": "activity", "Emission factor": "factors"}
SCOPES = (
    "for [<pollutants:pollutants> from ]all sources[ except <others:names>]",
    "for [<pollutants:pollutants> from ]<sources:names>",
    "for <pollutants:pollutants>",
)
OTHER_SOURCES = "All others"


def parameters_of(reading):
    found = []
    for row in reading.subject.rows:
        found += reading.inventory.parameters.behind(row)
    return found


def names_in(text):
    return set(re.findall("“([^”]+)”", text or ""))


def rows_in_scope(rows, text):
    if text is None:
        return rows
    scope = clause(text, *SCOPES)
    sources = names_in(scope.sources) or {row.source for row in rows} - names_in(scope.others)
    return [row for row in rows if row.source in sources and row.pollutant in (scope.pollutants or [""])]


@rule("<result:text> = <formula:text>[, in <unit:text>][, <scope:text>].")
def equation(reading, said):
    if said.result in TABLES:
        rows = [row for row in reading.subject.rows if row.table == TABLES[said.result]]
    else:
        rows = [row for row in parameters_of(reading) if row.columns["name"] == said.result.replace(" ", "_")]
        require_equal({said.unit or "1"}, {row.unit for row in rows}, "unit")
    having = [row for row in rows if are_the_same(row.columns.get("formula", "0"), as_typed(said.formula))]
    require(having, "no row has this formula")
    named = rows_in_scope(rows, said.scope)
    require_equal(*({(row.source, row.pollutant) for row in side} for side in (named, having)), "rows of the formula")


@rule("Source: <text:text>.")
def source(reading, said):
    rows = [*reading.subject.rows, *parameters_of(reading)] if reading.subject else reading.inventory.rows
    typed = {row.columns.get("reference") for row in rows}
    require(set(said.text.split("; ")) <= typed, "no row names this source")


def cells_of(table, caption):
    """Each figure with the label of its parameter, its source and its year."""
    title = None
    for row in table.rows:
        if not any(row[1:]):
            title = row[0]
        for heading, text in zip(table.head[1:], row[1:], strict=True):
            if not text or "Unit" in (heading, row[0]):
                continue
            if table.head[0] == "Source":
                yield heading, row[0], None, text
            elif caption == "Parameters by source":
                yield row[0], heading, None, text
            elif title:
                yield title, row[0], int(heading), text
            else:
                label = clause(row[0], "<name:text>[ of “<source:text>”]")
                yield label.name, label.source or OTHER_SOURCES, int(heading) if heading.isdigit() else None, text


def check_parameters(reading, table):
    used = {(row.columns["name"], row.source or OTHER_SOURCES): row for row in parameters_of(reading)}
    for name, source_name, year, text in cells_of(table, reading.caption):
        row = used.get((name.replace(" ", "_"), source_name))
        require(row, f"no formula uses {name} of {source_name}")
        for one in [year] if year else reading.inventory.years:
            check_number(text, reading.inventory.parameters.value(row, one))
