"""What a chapter says of -/- in the notes, and of a source that is set aside. All figures are invented."""

import re

import pytest
from support import CHAPTER, description, emissions, pages, words


@pytest.mark.parametrize("template", [{}, description("Our words.")])
@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ('NOx = "-/-", SOx = "-/-"', "Category 1.A.3.c is not a key category."),
        ('NOx = "L/T", SOx = "-/-"', "Category 1.A.3.c is not a key category for SOx."),
        ('SOx = "-/-"', "Category 1.A.3.c is not a key category for SOx."),
    ],
)
def test_a_stated_flag_is_said_once(report, template, flags, said):
    files = {
        "data/2025/emissions.csv": emissions((2020, 2021), "1A3c,NOx,5,4", "1A3c,SOx,3,2"),
        "data/2025/notes.toml": f"[category.1A3c]\nkey_category = {{ {flags} }}\n",
    }
    text = words(pages(report(files | template))[CHAPTER])
    assert said in text
    assert text.count("not a key category") == 1


def submission(year, grease, *more):
    activity = ["category,source,unit,2019,2020", "1A3c,Diesel,TJ,100,100", f"1A3c,Grease,TJ,{grease},{grease}"]
    factors = ["category,source,pollutant,unit,2019,2020", "1A3c,Diesel,NOx,t/TJ,1,1", "1A3c,Grease,Zn,kg/TJ,1,1"]
    for name in more:
        activity.append(f"1A3c,{name},TJ,50,60")
        factors.append(f"1A3c,{name},NOx,t/TJ,1,1")
    return {f"data/{year}/activity.csv": "\n".join(activity), f"data/{year}/factors.csv": "\n".join(factors)}


def test_the_change_of_an_added_source_is_no_revision_apart_from_it(report):
    text = words(pages(report(submission(2024, 10) | submission(2025, 11, "Coal")))[CHAPTER])
    after = text.partition("Apart from this")[2].partition("Table")[0]
    assert "in Zn emissions" in after
    assert "+10.0%" in after
    assert "NOx emissions" not in after


def test_a_year_with_a_revision_and_an_added_source_gives_each_its_size(report):
    files = submission(2024, 10) | submission(2025, 10, "Coal")
    files["data/2025/activity.csv"] = files["data/2025/activity.csv"].replace("TJ,100,100", "TJ,100,110")
    text = words(pages(report(files))[CHAPTER])
    # 10 t more from diesel, and 60 t from coal.
    assert "Taking all this together for the revised years, the change in NOx emissions is +0.07" in text
    assert re.search(r"\+0.010* kt is due to revised activity data and \+0.060* kt to figures that only one", text)
