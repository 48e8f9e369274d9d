"""Figures for a whole category or a whole GNFR sector, beside their parts."""

import pytest
from pytest import approx
from support import NATIONAL, edition_of, emissions

from generator.facts.overview import has_sectors_and_categories
from generator.model.series import Kind, SeriesId, emission_id


@pytest.mark.parametrize(
    ("whole", "remainder", "reduced", "exceeded"),
    [
        (1, 0.7, True, False),
        # In binary, 0.1 + 0.2 is a little more than 0.3.
        (0.3, 0, True, False),
        (0.25, 0, True, True),
        ("NE", None, False, False),
    ],
)
def test_parts_are_taken_out_of_the_whole(report, whole, remainder, reduced, exceeded):
    table = emissions([2020], f"B_Industry,NOx,{whole}", "2A1,NOx,0.1", "2A2,NOx,0.2")
    results = edition_of(report({"data/2025/emissions.csv": table})).results
    source = SeriesId(Kind.SOURCE, "B_Industry", "", "NOx")
    assert results.timeline(emission_id("B_Industry", "NOx"))[2020].number == approx(remainder)
    assert (results.overlaps.reduced[source][0], results.overlaps.exceeded[source][0]) == (reduced, exceeded)


@pytest.mark.parametrize(
    ("rows", "is_mixed", "is_analysed"),
    [
        (["2A1,NOx,2,1"], False, True),
        (["B_Industry,NOx,2,1"], False, False),
        (["B_Industry,NOx,3,1", "2A1,NOx,2,1"], True, False),
        # The categories hold all of the sector.
        (["B_Industry,NOx,2,1", "2A1,NOx,2,1"], True, True),
    ],
)
def test_key_categories_need_every_emission_in_a_category(report, rows, is_mixed, is_analysed):
    edition = edition_of(report(NATIONAL | {"data/2025/emissions.csv": emissions((1990, 2020), *rows)}))
    assert has_sectors_and_categories(edition.results) is is_mixed
    assert (edition.key_categories.analysis("NOx") is not None) is is_analysed


def test_activity_is_summed_by_kind_of_unit_and_alone_if_that_is_free_text(report):
    rows = ["Oil,TJ,yes,500", "Gas,PJ,yes,2", "Coal,t,yes,7", "Freight,wagons,yes,3", "Mail,wagons,yes,4"]
    table = "category,source,unit,imported,2020\n" + "".join(f"1A3c,{row}\n" for row in rows)
    results = edition_of(report({"data/2025/activity.csv": table})).results
    sums = [(total.unit, results.timeline(total.id)[2020].number) for total in results.of_kind(Kind.ACTIVITY_SUM)]
    assert sums == [("TJ", 2500), ("t", 7), ("wagons", 3), ("wagons", 4)]
