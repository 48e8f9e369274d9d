"""What a chapter says where own sources stand beside imported figures."""

import shutil

import pytest
from support import REPOSITORY, iir, pages, table_rows, words, write

PAGE = "3-energy/1A4bi.md"
PART = {"data/2023/notes.toml": '[category."1A4bi"]\nown_sources = "part"'}


@pytest.fixture
def stoves(tmp_path):
    return shutil.copytree(REPOSITORY / "tests/cases/figures/partial-replacement", tmp_path / "stoves")


def test_the_rest_has_its_rows_and_its_share(stoves):
    page = pages(write(stoves, PART))[PAGE]
    assert table_rows(page, "rest")[1:] == [["NOx", "4.80", "4.31"], ["SOx", "0.60", "0.59"]]
    assert ["Biomass (rest)", "20,000", "8,825"] in table_rows(page, "activity")
    assert "Rest of the category, with 88.5%" in page
    assert "less the category's own sources" in iir(stoves, "explain", "1A4bi", "NOx", 2021).out


def test_a_source_that_is_taken_out_recalculates_nothing(stoves):
    shutil.copytree(stoves / "data/2023/imported", stoves / "data/2022/imported")
    assert "added since submission 2022; nothing else has been revised" in words(pages(write(stoves, PART))[PAGE])


def test_templates_take_imported_activity_for_no_source(stoves):
    text = '{% for source in chapter.sources %}{{ source }}: {{ source.factor("NOx").unit }}{% endfor %}'
    template = f'{{% extends "chapter.md.j2" %}}{{% block description %}}{text}{{% endblock %}}'
    page = pages(write(stoves, {"templates/categories/1A4bi.md.j2": template}))[PAGE]
    assert "Stoves: g/GJ" in page and "for each of" not in page
