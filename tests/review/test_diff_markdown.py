"""Finished pages: how they are read, how their tables are paired, and which kinds their text alone gives."""

import pytest
from support import write

from generator.review.diff.compare import compare
from generator.review.diff.model import Sign, side_of
from generator.review.diff.only import only
from generator.review.diff.text_output import as_text
from generator.review.diff.written import Written


def compared(old, new, path="3-energy/1A3c.md"):
    return compare("old", {path: f"# Page\n\n{old}\n"}, "new", {path: f"# Page\n\n{new}\n"}, lambda _: True)


def grid(head, *rows):
    lines = [head, "|".join(["--"] * len(head.split("|"))), *rows]
    return "\n".join(f"|{line}|" for line in lines) + "\n\n"


def lines(diff):
    return [line.strip() for line in as_text(diff, "words").splitlines() if "[-" in line or "{+" in line]


def test_a_changed_first_heading_is_a_change():
    diff = compared(grid("kt|1990", "Oil|1"), grid("t|1990", "Oil|1"))
    assert lines(diff) == ["heading: [-kt-]{+t+}"]
    assert diff.pages[0].kinds == {"statements"}


def test_rows_of_the_same_name_are_told_apart_by_their_words():
    old = grid("Fuel|Pollutant|1990", "Oil|NOx|1", "Oil|SOx|2", "Oil|CO|3")
    new = grid("Fuel|Pollutant|1990", "Oil|SOx|1", "Oil|CO|3")
    assert lines(compared(old, new)) == [
        "Oil / SOx | 1990 | [-2-]{+1+}",
        "[-row Oil / NOx | Pollutant: NOx | 1990: 1-]",
    ]


def test_rows_of_the_same_name_without_words_pair_by_their_figures():
    old, new = grid("Plant|1990|2000", "A|1|2", "A|3|4"), grid("Plant|1990|2000", "A|3|5")
    assert lines(compared(old, new)) == ["A (2) | 2000 | [-4-]{+5+}", "[-row A | 1990: 1 | 2000: 2-]"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Some *words* here.", "Some _words_\nhere."),
        ("## Part\n\nText.", "Part\n----\n\nText."),
        ("- One.\n- Two.", "* One.\n\n* Two."),
        ("See [it](a.md).", "See [it](../b/a.md)."),
    ],
)
def test_other_markup_for_the_same_words_is_no_change(old, new):
    assert compared(old, new).pages == []


@pytest.mark.parametrize(
    "text",
    [
        "```\n# no heading %s\n```",
        "!!! note\n\n    Inside %s.",
        "<table><tr><td>Just</td><td>%s</td></tr></table>",
        "A set {%s} of two.",
        "[A page](https://example.org/%s)",
        "Text.[^a]\n\n[^a]: %s",
        "**Table 1:** Without a table %s",
        "> | a | b |\n> |--|--|\n> | x \\| y | %s |",
    ],
)
def test_no_words_escape_the_comparison(text):
    [line] = lines(compared(text % "one", text % "two"))
    assert "one" in line and "two" in line


def test_a_changed_paragraph_keeps_its_other_sentences_in_order():
    diff = compared("First. Trains run here. Gone. Last.\n\nOther.", "First. Trains run there. Last.\n\nOther.")
    [paragraph] = diff.pages[0].sections[0].blocks
    assert [(side_of(one.words, Sign.REMOVED), one.kind) for one in paragraph.sentences] == [
        ("First.", None),
        ("Trains run here.", "prose"),
        ("Gone.", "prose"),
        ("Last.", None),
    ]


def test_paragraphs_follow_their_pollutant():
    old = "NOx fell by 5%. It came from cars.\n\nSOx fell by 7%. It came from ships."
    new = "SOx fell by 8%. It came from ships.\n\nNOx fell by 6%. It came from cars."
    sentences = compared(old, new).pages[0].sections[0].sentences
    assert [(one.pollutants, side_of(one.words, Sign.REMOVED)) for one in sentences] == [
        (("SOx",), "SOx fell by 7%."),
        (("NOx",), "NOx fell by 5%."),
    ]


OLD_YEARS = grid("Pollutant|1990|2021|2022", "NOx|9|5|4")
GERMAN = "NOx sank von 1990 bis 2022 um 55,6 %."


@pytest.mark.parametrize(
    ("row", "sentence", "kind"),
    [
        ("NOx|9|4|3", "NOx sank von 1990 bis 2023 um 66,7 %.", "roll-forward"),
        ("NOx|6|4|3", "NOx sank von 1990 bis 2023 um 50,0 %.", "figures"),
        ("NOx|9|4|18", "NOx stieg von 1990 bis 2023 um 100 %.", "statements"),
        ("NOx|9|4|3", "NOx sank von 1995 bis 2023 um 66,7 %.", "statements"),
        ("NOx|9|4|3", "NOx sank von 1990 bis 2022 um 55,5 %.", "figures"),
    ],
)
def test_the_kind_of_a_sentence_in_any_language(row, sentence, kind):
    diff = compared(OLD_YEARS + GERMAN, grid("Pollutant|1990|2022|2023", row) + sentence)
    assert [one.kind for one in diff.pages[0].sections[0].sentences] == [kind]


def test_a_key_in_the_new_year_stands_out_of_its_column():
    old = grid("Pollutant|1990|2021|2022", "NOx|9|5|4", "SOx|3|2|1")
    diff = compared(old, grid("Pollutant|1990|2022|2023", "NOx|9|4.5|3", "SOx|3|1|NE"))
    [table] = diff.pages[0].sections[0].tables
    assert [(line.sign, line.name, line.kind) for line in table.lines] == [
        ("-", "2021", "roll-forward"),
        ("+", "2023", "roll-forward"),
    ]
    assert lines(only(diff, ["statements"])) == ["SOx | 2023 | [--]{+NE+}"]
    assert lines(only(diff, ["figures"])) == ["NOx | 2022 | [-4-]{+4.5+}"]
    assert only(diff, ["prose"]).pages == []


def test_a_revision_that_only_the_recalculations_of_a_sub_category_show():
    recalculations = "\n\n## Neu berechnet { #recalculations }\n\n" + grid("Pollutant|Change", "NOx|0.4%")
    new = grid("Pollutant|1990|2022|2023", "NOx|9|4|3") + "NOx sank von 1990 bis 2023 um 66,7 %." + recalculations
    [page] = compared(OLD_YEARS + GERMAN, new, "4-industry/2G4.md").pages
    assert (page.category, page.sections[0].sentences[0].kind) == ("2G", "figures")


def test_a_withdrawn_year_is_no_roll_forward():
    assert compared(OLD_YEARS, grid("Pollutant|1990|2021", "NOx|9|5")).pages[0].kinds == {"figures"}


def test_a_picture_file_that_changed(tmp_path):
    page = {"a/b.md": "# Page\n\n![Fuel](../charts/x.svg){ .chart }\n\n![Outside](../../y.svg)\n"}
    write(tmp_path, {"old/charts/x.svg": "<svg>1</svg>", "new/charts/x.svg": "<svg>2</svg>", "y.svg": "<svg/>"})
    old, new = Written(page, folder=tmp_path / "old"), Written(page, folder=tmp_path / "new")
    [chart] = compare("old", old, "new", new, lambda _: True).pages[0].sections[0].charts
    assert (chart.old.content, chart.new.content, chart.kind) == (b"<svg>1</svg>", b"<svg>2</svg>", "figures")
    assert not new.picture("a/b.md", "../../y.svg").content
