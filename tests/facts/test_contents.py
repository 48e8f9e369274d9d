import pytest
from support import edition_of, emissions

from generator.facts.contents import contents_of


@pytest.mark.parametrize(
    ("cells", "confidential", "written", "has_chapter"),
    [
        ("0,2", "", [], True),
        ("0,0", "", [], False),
        ("NO,NE", "", [], False),
        ("1,2", "yes", [], True),
        ("NO,NE", "", ["2A1"], True),
        ("NO,NE", "", ["2A2"], False),
    ],
)
def test_a_chapter_needs_an_emission_or_an_author(report, cells, confidential, written, has_chapter):
    table = f"category,pollutant,unit,confidential,2000,2020\n1A1a,SOx,kt,,5,5\n2A1,NOx,kt,{confidential},{cells}\n"
    contents = contents_of(edition_of(report({"data/2025/emissions.csv": table})), written)
    assert contents.chapters == ["1A1a", "2A1"][: 1 + has_chapter]
    assert contents.sectors == {"1": ["1A1a"], "2": ["2A1"]}


def test_activity_of_its_own_gives_a_chapter(report):
    files = {
        "data/2025/emissions.csv": emissions([2020], "11A,NOx,1"),
        "data/2025/activity.csv": "category,source,unit,2020\n2A1,Kilns,t,3\n",
    }
    contents = contents_of(edition_of(report(files)))
    assert (contents.chapters, contents.sectors) == (["2A1", "11A"], {"2": ["2A1"], "6": ["11A"]})


def test_a_pollutant_that_is_no_longer_estimated_has_a_recalculation_and_no_trend(report):
    files = {
        "data/2024/emissions.csv": emissions([2020], "1A1a,NOx,1", "1A1a,SOx,1", "1A1a,NH3,NE"),
        "data/2025/emissions.csv": emissions([2020], "1A1a,NOx,1", "1A1a,SOx,NE", "1A1a,NH3,NE", "1A1a,CO,1"),
    }
    contents = contents_of(edition_of(report(files)))
    assert (contents.pollutants, contents.recalculated) == (["NOx", "CO"], ["NOx", "SOx"])


def test_a_review_recommendation_gives_a_chapter_to_a_category_of_keys(report):
    files = {
        "data/2025/emissions.csv": emissions((2000, 2020), "1A1a,NOx,5,5", "2A1,NOx,NE,NE", "2A2,NOx,NE,NE"),
        "data/2025/reviews.csv": "review,category,finding,status,answer\nNECD 2024,2A1,Estimate it.,no,Next year.\n",
    }
    assert contents_of(edition_of(report(files))).chapters == ["1A1a", "2A1"]
