import pytest
from pytest import approx
from support import NATIONAL, edition_of, emissions, pages, words

from generator.facts.contributors import largest_movers, main_contributors
from generator.model.series import emission_id

CODES = ("1A1a", "1A3c", "2A1", "5C2")


def table(*cells):
    rows = [f"{code},NOx,{pair}" for code, pair in zip(CODES, cells, strict=False)]
    return NATIONAL | {"data/2025/emissions.csv": emissions((1990, 2023), *rows)}


@pytest.fixture
def parts_and_whole(report):
    def of(*cells):
        results = edition_of(report(table(*cells))).results
        return [results.timeline(emission_id(code, "NOx")) for code in CODES], results.total("NOx")

    return of


def test_the_largest_up_to_eighty_percent(parts_and_whole):
    found = main_contributors(*parts_and_whole("1,10", "1,50", "1,5", "1,35"), 2023)
    assert (found.main, found.joint_share, found.out_of) == ((1, 3), approx(85), 4)


def test_a_sum_with_a_negative_part_has_no_shares(parts_and_whole):
    assert main_contributors(*parts_and_whole("1,10", "1,-2"), 2023).main == ()


def test_rises_and_falls_are_told_apart_and_small_ones_left_out(parts_and_whole):
    parts, whole = parts_and_whole("50,20", "4,9", "30,20", "1,3")
    assert [(m.position, m.amount) for m in largest_movers(parts, whole).falls] == [(0, -30), (2, -10)]
    assert [(m.position, m.amount) for m in largest_movers(parts, whole).rises] == [(1, 5)]


def test_the_page_calls_a_fall_a_fall(report):
    text = words(pages(report(table("50.5,20.3", "4.2,9.4")))["2-trends/nox.md"])
    assert "the largest fall was in 1.A.1.a Public electricity and heat production (-30.2 kt)" in text
    assert "The largest rise was in 1.A.3.c Railways (+5.2 kt)" in text
