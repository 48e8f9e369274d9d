"""The kinds of change between two rendered submissions. All figures are invented."""

import json

from support import CHAPTER, description, write

from generator.calc.workspace import Workspace
from generator.review.diff.compare import compare
from generator.review.diff.model import Sign, side_of
from generator.review.diff.sides import Side

HEAD = "category,pollutant,unit,2019,2020,2021,2022"
OLD = {"data/2024/emissions.csv": f"{HEAD}\n1A3c,NOx,kt,10,9.4,9.2,9.0\n"}


def later(figures="10,9.4,9.2,9.0,8.8"):
    return {"data/2025/emissions.csv": f"{HEAD},2023\n1A3c,NOx,kt,{figures}\n"}


def pages_of(root, new_root=None):
    old = Side(workspace=Workspace(root), submission=2024).pages([])
    new = Side(workspace=Workspace(new_root or root), submission=2025).pages([])
    return {page.new_path: page for page in compare("old", old, "new", new, lambda _: True).pages}


def kind_of(page, words):
    sentences = [one for section in page.sections for one in section.sentences]
    [kind] = [one.kind for one in sentences if words in side_of(one.words, Sign.ADDED)]
    return kind


def test_a_new_year_alone_is_roll_forward_and_so_is_the_end_of_last_years_recalculations(report):
    before = {
        "data/2023/emissions.csv": "category,pollutant,unit,2019,2020,2021\n1A3c,NOx,kt,11,9.4,9.2\n",
        "data/2024/notes.toml": '[category."1A3c"]\nrecalculation = "The census was corrected."',
    }
    pages = pages_of(report(before | OLD | later()))
    assert {path: page.kinds for path, page in pages.items() if page.kinds != {"roll-forward"}} == {}
    chapter = pages[CHAPTER]
    assert (chapter.category, chapter.sector, pages["3-energy/index.md"].sector) == ("1A3c", "1", "1")
    assert pages["2-trends/nox.md"].pollutants == ("NOx",)
    [chart] = [chart for section in chapter.sections for chart in section.charts]
    assert [len(json.loads(side.spec)["data"]["values"]) for side in (chart.old, chart.new)] == [4, 5]


def test_a_revision_is_loud_wherever_its_year_counts(report):
    template = description('{{ say.latest_in_context(chapter.emission("NOx").trend) }}')
    chapter = pages_of(report(OLD | later("11,9.4,9.2,9.0,8.8") | template))[CHAPTER]
    assert kind_of(chapter, "fell by 20.0% between 2019 and 2023") == "figures"
    assert kind_of(chapter, "below that of 2022") == "roll-forward"
    assert [chart.kind for section in chapter.sections for chart in section.charts] == ["figures"]
    assert kind_of(chapter, "have been recalculated for 2019") == "figures"


def test_another_direction_and_another_method_are_statements_and_a_note_is_prose(report):
    notes = '[category."1A3c"]\nmethod = "%s"\nmethodology = "Fuel sales rose in the %s survey."'
    files = {"data/2024/notes.toml": notes % ("T1", "first"), "data/2025/notes.toml": notes % ("T2", "second")}
    chapter = pages_of(report(OLD | later("10,9.4,9.2,9.0,12") | files))[CHAPTER]
    assert kind_of(chapter, "rose by 20.0%") == "statements"
    assert kind_of(chapter, "second survey") == "prose"
    cells = [cell for section in chapter.sections for table in section.tables for cell in table.cells]
    assert [cell.kind for cell in cells if cell.new == "T2"] == ["statements"]


def test_a_figure_that_an_author_types_or_calculates_anew_is_never_folded_away(report):
    text = (
        "In {{ chapter.emission('NOx').trend.overall.end.year }} there were %s depots. "
        "In {{ chapter.emission('NOx').trend.overall.end.year }} a line had {{ 20 * %s }} trains."
    )
    old = report(OLD | description(text % (14, 3)))
    new = write(report(OLD | later()), description(text % (15, 4)))
    chapter = pages_of(old, new)[CHAPTER]
    assert kind_of(chapter, "15 depots") == "prose"
    assert kind_of(chapter, "80 trains") == "figures"
