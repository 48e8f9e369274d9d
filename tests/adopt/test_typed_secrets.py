"""The team hears of a confidential figure that stays in its text. In the invented data, 2.C.1 hides 777 and 888 kt."""

from dataclasses import replace

import pytest
from catalogue_sample import FILES, catalogue_in, passage
from support import edition_of, write

from generator.edit.adopt.document import (
    Caption,
    Cell,
    Citation,
    Document,
    Figure,
    Footnote,
    Generated,
    Live,
    Paragraph,
    Picture,
    Table,
    Verbatim,
    Words,
)
from generator.edit.adopt.secrets import typed_secrets
from generator.edit.adopt.series.catalogue import Catalogue
from generator.model.errors import Place

PLACE = Place("old.docx")
CAPTION = Caption("1", (Words("Steel, up to 888 kt"),))


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    return catalogue_in(tmp_path_factory.mktemp("catalogue"))


def paragraph(*inlines):
    return Paragraph(tuple(Words(inline) if isinstance(inline, str) else inline for inline in inlines), PLACE)


@pytest.mark.parametrize(
    ("where", "block", "told"),
    [
        ("2C1", paragraph("Our only plant made 888 kt, or 0.888 million t."), ["888; 0.888"]),
        ("2C1", paragraph("It grew.", Footnote((paragraph("From 777,000 t."),))), ["777,000"]),
        ("2C1", Table(((Cell((Words("Plant North"),)), Cell((Words("777"),))),), PLACE, head=0), ["777"]),
        ("", paragraph("One plant makes 888,000 t."), ["888,000"]),
        ("2C1", paragraph("It made 889 kt with 888 TJ."), []),
        ("2C1", paragraph("It made ", Live("chapter.activity[2023]", "888"), " kt."), []),
        ("1A3c", paragraph("There are 888 trains."), []),
        ("1A3c", paragraph("Trains carry 888 kt."), []),
        ("1A3c", paragraph("Trains carry the 888 kt of 2.C.1."), ["888"]),
        ("", paragraph("Steel production was 888 kt in 2023."), ["888"]),
        ("", paragraph("There are 888 trains."), []),
        ("2", paragraph("Steel output: 888"), ["888"]),
        ("2C1", Table(((Cell((Words("Steel (t)"),)), Cell((Words("777 000"),))),), PLACE, head=0), ["777 000"]),
        ("2C1", Figure((Picture(name="a.png", description="Steel, 777 kt"),), PLACE), ["777"]),
        ("2C1", paragraph("See ", Picture(name="a.png", description="Steel, 777 kt")), ["777"]),
        ("2C1", Table(((Cell((Words("All works"),)), Cell((Words("0.888"),))),), PLACE, head=0), ["0.888"]),
        ("", Table(((Cell((Words("Steel (t)"),)), Cell((Words("888 000"),))),), PLACE, head=0), ["888 000"]),
        ("2C1", Verbatim("output = 888", PLACE), ["888"]),
        ("2C1", Generated("", Table(((Cell((Words("777"),)),),), PLACE, 0, CAPTION), PLACE), ["888"]),
    ],
)
def test_a_figure_with_the_digits_of_a_secret_is_named(catalogue, where, block, told):
    entries = typed_secrets([replace(passage(where), blocks=(block,))], catalogue)
    assert [entry.typed for entry in entries] == told
    assert all("confidential" in entry.reason and not entry.series for entry in entries)


def test_the_title_of_a_cited_work_is_searched(catalogue):
    works = {"a": (Words("Steelworks, 2024: Letter on the output of 888"),), "b": (Words("Annual report, 2024"),)}
    document = Document(file="old.docx", blocks=(), works=works)
    citing = replace(passage("2C1"), document=document, blocks=(paragraph("So.", Citation("a"), Citation("b")),))
    entries = typed_secrets([citing], catalogue)
    assert [(entry.typed, entry.template) for entry in entries] == [("888", "data/references.toml")]


def test_dated_text_is_searched_for_the_figures_of_both_submissions(tmp_path):
    earlier = {
        "data/2024/activity.csv": "category,source,unit,confidential,1990,2022\n2C1,Crude steel,kt,yes,765,8642.3"
    }
    catalogue = Catalogue(edition_of(write(tmp_path, FILES | earlier)))
    blocks = (paragraph("It was revised from 765 kt to 777 kt."), paragraph("It was put at 8,642,000 t."))
    entries = typed_secrets([replace(passage("2C1"), blocks=blocks, is_dated=True)], catalogue)
    assert [entry.typed for entry in entries] == ["765; 777", "8,642,000"]
