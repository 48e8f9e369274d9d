"""An IE between rows outside the national total leaves that total, and fuel sold, as they are."""

import pytest
from support import edition_of, emissions

from generator.model.series import emission_id

YEARS = (2005, 2023)


def results_of(report, guest, host, note):
    rows = ("1A3bi,NOx,50,25", "1A3biii,NOx,30,15", f"{guest},NOx,20,IE", f"{host},NOx,40,45")
    notes = f'[category."{guest}"]\nincluded_in = "{note}"\n'
    return edition_of(
        report({"data/2025/emissions.csv": emissions(YEARS, *rows), "data/2025/notes.toml": notes})
    ).results


@pytest.mark.parametrize(
    ("guest", "host", "note"),
    [
        ("1A3biii(fu)", "1A3bi(fu)", "1A3bi(fu)"),
        ("1A3biii(fu)", "1A3bi(fu)", "Counted with the cars, 1.A.3.b i (fu)."),
        ("1A3biii(fu)", "1A3bi(fu)", "1.A.3.b i"),
        ("1A3aii(ii)", "1A3ai(ii)", "1A3ai(ii)"),
        ("1A3aii(ii)", "1A3ai(ii)", "Counted in 1.A.3.a.i.(ii)."),
        ("1A5c", "1A3di(i)", "Counted in 1.A.3.d i (i)."),
    ],
)
def test_only_the_host_cannot_be_compared(report, guest, host, note):
    results = results_of(report, guest, host, note)
    assert results.total("NOx").change(*YEARS).percent == pytest.approx(-50)
    assert results.timeline(emission_id("1A3bi", "NOx")).change(*YEARS).percent == pytest.approx(-50)
    assert results.timeline(emission_id(host, "NOx")).change(*YEARS).percent is None


@pytest.mark.parametrize("note", ["1A3b", "1A2gvii"])
def test_fuel_used_is_never_in_the_national_total(report, note):
    results = results_of(report, "1A3biii(fu)", "1A3bi(fu)", note)
    assert results.total("NOx").change(*YEARS).percent == pytest.approx(-50)


def test_a_memo_item_in_a_category_of_the_total_does_change_what_that_covers(report):
    results = results_of(report, "1A3di(i)", "1A3dii", "1A3dii")
    assert results.total("NOx").change(*YEARS).percent is None
