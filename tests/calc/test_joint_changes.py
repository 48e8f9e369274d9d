import pytest
from support import edition_of, emissions

from generator.calc.joint_changes import changes_to_rank
from generator.model.series import emission_id

NOTES = '[category."2A1"]\nincluded_in = "1A2f"\n[category."2A2"]\nincluded_in = "1A2f"'
APART = {"1A2f": (None, []), "2A1": (None, []), "2A2": (None, [])}


@pytest.mark.parametrize(
    ("host", "cement", "lime", "expected"),
    [
        # 10 + 5 against 12, and the reverse.
        ("10,10,12", "5,5,IE", "3,3,4", {"1A2f": (-3, ["2A1"]), "2A2": (1, [])}),
        ("12,10,10", "IE,5,5", "3,3,4", {"1A2f": (3, ["2A1"]), "2A2": (1, [])}),
        ("10,10,12", "5,5,IE", "IE,3,4", {"1A2f": (1, ["2A1", "2A2"])}),
        # One that is inside in both years, or in neither, is not added.
        ("10,10,12", "IE,5,IE", "3,3,IE", {"1A2f": (-1, ["2A2"]), "2A1": (None, [])}),
        ("10,10,12", "5,IE,7", "3,3,IE", {"1A2f": (-1, ["2A2"]), "2A1": (2, [])}),
        # An unknown figure leaves the sum unknown.
        ("10,10,12", "5,5,IE", "NE,3,IE", APART),
        ("NE,10,12", "5,5,IE", "3,3,IE", APART),
        ("10,10,NE", "IE,5,5", "IE,3,3", APART),
    ],
)
def test_a_row_that_is_ie_in_one_year_is_ranked_with_its_host(report, host, cement, lime, expected):
    table = emissions((1990, 2000, 2020), f"1A2f,NOx,{host}", f"2A1,NOx,{cement}", f"2A2,NOx,{lime}")
    results = edition_of(report({"data/2025/emissions.csv": table, "data/2025/notes.toml": NOTES})).results
    changes = changes_to_rank(results, [emission_id(code, "NOx") for code in APART], 1990, 2020)
    found = {
        row.category: (one.change.absolute, [guest.category for guest in one.included]) for row, one in changes.items()
    }
    assert found == expected
    assert {(one.change.start.year, one.change.end.year) for one in changes.values()} == {(1990, 2020)}
