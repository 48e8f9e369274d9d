"""A small invented diff with every kind of change, made without the comparison so that its kinds are certain."""

from generator.model.settings import NumberStyle
from generator.render.chart_colours import PALETTE
from generator.render.charts import Layer, chart_spec
from generator.review.diff.headlines import Headline, Summary
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import (
    Cell,
    ChartChange,
    Column,
    PageDiff,
    Paragraph,
    Picture,
    ReportDiff,
    Role,
    Row,
    SectionDiff,
    Sentence,
    Sign,
    Status,
    TableChange,
)

FIGURES, STATEMENTS = ChangeKind.FIGURES, ChangeKind.STATEMENTS
PROSE, ROLL = ChangeKind.PROSE, ChangeKind.ROLL_FORWARD
YEARS = range(1990, 2023)


def reworded(start, old, new, kind, *pollutants):
    words = [(Sign.KEPT, start), (Sign.REMOVED, old), (Sign.ADDED, new)]
    return Paragraph(Role.TEXT, [Sentence(words, kind, pollutants)])


def row(name, pollutant, revised=()):
    """It had 10 in every year. It has 12 in the `revised` years, and 9 in the new one."""
    cells = [Cell("10", "12", FIGURES) if year in revised else Cell("10", "10") for year in YEARS]
    return Row(name, [Cell(name, name), *cells, Cell("", "9", ROLL)], pollutants=(pollutant,))


def table(*rows, caption="Emissions, in kt"):
    columns = [Column(str(year), str(year)) for year in YEARS]
    return TableChange(
        [(Sign.KEPT, caption)], [Column("Source", "Source"), *columns, Column("", "2023", Sign.ADDED, ROLL)], list(rows)
    )


def picture(series, unit="kt", lines=False):
    """Each series' values begin in 2020."""
    layers = []
    for position, (name, values) in enumerate(series.items()):
        layers.append(Layer(name, values, PALETTE[position], [False] * len(values)))
    years = range(2020, 2020 + len(layers[0].values))
    return Picture(spec=chart_spec(layers, years, unit, NumberStyle(), lines=lines))


def chart(old, new, kind=FIGURES):
    return ChartChange([(Sign.KEPT, "NOx by source")], old, new, kind, ("NOx",))


def page(category, *blocks, title=None):
    path = f"{category or 'index'}.md"
    return PageDiff(Status.CHANGED, path, path, title or category, [SectionDiff("Trends", "", list(blocks))], category)


def diff_of(*pages, headlines=(), moves=()):
    return ReportDiff("2024", "2025", list(pages), list(moves), Summary(headlines=list(headlines)))


def sample():
    railways = page(
        "1A3c",
        reworded("Trains run on ", "coal", "diesel", PROSE),
        reworded("The last year is ", "2022", "2023", ROLL),
        table(row("NOx", "NOx", YEARS[5:]), row("SOx", "SOx", [2020]), row("CO", "CO")),
        chart(picture({"Diesel": [10, 20]}), picture({"Coal": [1, 1, 1], "Diesel": [10, 40, 59]})),
    )
    swine = page("3B3", reworded("NH3 emissions ", "rose", "fell", STATEMENTS, "NH3"))
    landfills = page("5A", table(row("CO", "CO")), chart(picture({"A": [1]}), picture({"A": [1, 2]}), ROLL))
    headlines = [
        Headline(kind=FIGURES, topic="revised", text="Railways revised", category="1A3c", pollutants=("NOx",), page="1A3c.md"),
        Headline(kind=STATEMENTS, topic="direction", text="Swine now fall", category="3B3", pollutants=("NH3",), page="3B3.md"),
        Headline(kind=ROLL, topic="year", text="Landfills have 2023", category="5A", page="5A.md"),
    ]  # fmt: skip
    return diff_of(railways, swine, landfills, headlines=headlines)
