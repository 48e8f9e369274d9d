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


def test_rises_and_falls_are_told_apart_and_small_ones_left_out(report):
    movers = largest_movers(edition_of(report(table("50,20", "4,9", "30,20", "1,3"))).results, "NOx")
    assert [(mover.row.category, mover.amount) for mover in movers.falls] == [("1A1a", -30), ("2A1", -10)]
    assert [(mover.row.category, mover.amount) for mover in movers.rises] == [("1A3c", 5)]


def test_a_category_is_ranked_together_with_one_that_it_took_in(report):
    notes = {"data/2025/notes.toml": 'coverage = "national"\n[category."5C2"]\nincluded_in = "1A1a"'}
    found = pages(report(table("20,17", "4,2", "NO,NO", "20,IE") | notes))
    assert "heat production together with 5.C.2 (-23 kt)." in words(found["2-trends/nox.md"])
    assert "is a key category by level and by trend for NO<sub>x</sub>" in found["3-energy/1A1a.md"]


def test_the_page_calls_a_fall_a_fall(report):
    text = words(pages(report(table("50.5,20.3", "4.2,9.4")))["2-trends/nox.md"])
    assert "the largest fall was in 1.A.1.a Public electricity and heat production (-30.2 kt)" in text
    assert "The largest rise was in 1.A.3.c Railways (+5.2 kt)" in text
