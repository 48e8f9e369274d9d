"""A noun that comes or goes between two submissions. The figures are invented."""

import pytest
from support import pages, words

NOT_COMPARED = "is now given in another kind of unit and cannot be compared"


def recalculations(report, source, before, now):
    """Each side is the activity's unit and two figures, and the factor's unit and value."""
    files = {}
    for year, (activity, factor) in ((2024, before), (2025, now)):
        files[f"data/{year}/activity.csv"] = f"category,source,unit,2020,2021\n3Da1,{source},{activity}"
        files[f"data/{year}/factors.csv"] = f"category,source,pollutant,unit,value\n3Da1,{source},NH3,{factor}"
    return words(pages(report(files))["5-agriculture/3Da1.md"].partition("## Recalculations")[2])


@pytest.mark.parametrize(
    ("source", "before", "now"),
    [
        ("Urea", ("kt,100,110", "kg/t,46"), ("kt N,46,50.6", "kg/t N,100")),
        ("N fertiliser", ("kt N,46,50.6", "kg/t N,100"), ("t,100000,110000", "kg/t,46")),
        ("Sludge", ("t,100,200", "kg/t,1"), ("t dry,25,50", "kg/t,4")),
        ("Kiln", ("t cement,100,200", "kg/t,8"), ("t clinker,80,160", "kg/t,10")),
    ],
)
def test_another_thing_is_not_compared_and_nor_is_its_factor(report, source, before, now):
    text = recalculations(report, source, before, now)
    assert f"{NOT_COMPARED}; nothing else has been revised" in text
    assert "Previous submission" not in text


def test_the_emissions_of_another_thing_are_still_compared(report):
    text = recalculations(report, "Urea", ("kt,100,110", "kg/t,46"), ("kt N,46,50.6", "kg/t N,110"))
    assert NOT_COMPARED in text and "| Relative change | 10.0% | 10.0% |" in text


@pytest.mark.parametrize(
    ("source", "activity", "change"),
    [
        ("Kiln", "t clinker,100,200", None),
        ("Kiln", "kt clinker,0.103,0.206", "3.00%"),
        ("Clinker", "t clinker,150,300", "50.0%"),
    ],
)
def test_naming_what_was_always_counted_is_no_break(report, source, activity, change):
    text = recalculations(report, source, ("t,100,200", "kg/t,5"), (activity, "kg/t clinker,5"))
    assert NOT_COMPARED not in text
    assert f"| Relative change | {change} | {change} |" in text if change else "Relative change" not in text
