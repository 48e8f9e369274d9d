"""The team hears of a confidential figure that stays in its text. In the invented data, 2.C.1 hides 777 and 888 kt."""

from dataclasses import replace

import pytest
from catalogue_sample import catalogue_in, passage

from generator.edit.adopt.document import Cell, Footnote, Live, Paragraph, Table, Words
from generator.edit.adopt.secrets import typed_secrets
from generator.model.errors import Place

PLACE = Place("old.docx")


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
    ],
)
def test_a_figure_with_the_digits_of_a_secret_is_named(catalogue, where, block, told):
    entries = typed_secrets([replace(passage(where), blocks=(block,))], catalogue)
    assert [entry.typed for entry in entries] == told
    assert all("confidential" in entry.reason and not entry.series for entry in entries)
