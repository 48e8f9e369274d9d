import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import CHAPTER, national, pages, table_rows, words

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.render.renderer import Renderer


def trend(report, cells):
    table = f"category,pollutant,unit,{','.join(map(str, cells))}\n1A3c,CO,kt,{','.join(map(str, cells.values()))}\n"
    template = b'# T\n{{ say.trend(report.total("CO"), "emissions") }}'
    renderer = Renderer(
        Edition(Workspace(report({"data/2025/emissions.csv": table, "templates/pages/methods.md.j2": template})))
    )
    plan = next(plan for plan in renderer.outline.pages if plan.kind == "methods")
    return renderer.page(plan).markdown.removeprefix("# T\n").strip().replace("\xa0", " ")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({1990: 8, 2020: 10}, "Emissions rose by 25.0% between 1990 and 2020, from 8 kt to 10 kt."),
        ({1980: 99, 1990: 8, 2005: 5, 2019: 4, 2020: 4}, "Emissions fell by 50.0% between 1990 and 2020, from 8 kt to 4 kt. The 2020 figure is 20.0% below that of 2005 and equal to that of 2019."),
        ({2019: 5, 2020: 5}, "Emissions stayed at 5 kt from 2019 to 2020."),
        ({1990: 5, 2000: 5, 2020: 5}, "Emissions stood at 5 kt in all years reported from 1990 to 2020."),
        ({1990: 5, 2000: 9, 2020: 5}, "Emissions stood at 5 kt in both 1990 and 2020. In between, the series reached a peak of 9 kt in 2000."),
        ({1990: 0, 2020: 0}, "Emissions stood at zero in all years reported from 1990 to 2020."),
        ({1990: 0, 2020: 2}, "Emissions rose from zero in 1990 to 2 kt in 2020."),
        ({1990: 2, 2020: 0}, "Emissions fell from 2 kt in 1990 to zero in 2020."),
        ({2020: 3}, "Emissions amounted to 3 kt in 2020."),
        ({1990: "NA", 2020: "NA"}, "In place of figures for emissions, the inventory gives NA (not applicable)."),
        ({1990: 2, 2000: "NO", 2020: "NO"}, "Emissions fell from 2 kt in 1990 to zero in 2020."),
        ({1990: "NO", 2000: 2, 2020: 1}, "Emissions rose from zero in 1990 to 1 kt in 2020. In between, the series reached a peak of 2 kt in 2000."),
        ({1990: 2, 2000: 3, 2020: "NE"}, "Emissions rose by 50.0% between 1990 and 2000, from 2 kt to 3 kt. The trend ends in 2000, because the inventory gives NE (not estimated) for 2020."),
        ({1990: 10000, 2020: 1}, "Emissions fell by 99.99% between 1990 and 2020, from 10,000 kt to 1 kt."),
        ({1990: 0.21, 2020: 0.212}, "Emissions rose by 1.0% between 1990 and 2020, from 0.210 kt to 0.212 kt."),
        ({2010: 100, 2011: 99, 2012: 70, 2013: 69, 2014: 68}, "Emissions fell by 32.0% between 2010 and 2014, from 100 kt to 68 kt. The 2014 figure is 1.4% below that of 2013; it is the lowest of the period. A sharp step from one year to the next came in 2012 (-29.3%)."),
    ],
)  # fmt: skip
def test_trends_of_every_shape(report, cells, expected):
    assert trend(report, cells) == expected


@settings(max_examples=25)
@given(st.lists(st.integers(100, 999), min_size=5, max_size=5))
def test_direction_and_figures_agree_with_the_series(report, values):
    series = dict(zip((1990, 2000, 2005, 2019, 2020), values, strict=True))
    text, first, last = trend(report, series), values[0], values[-1]
    assert ("rose" in text, "fell" in text) == (last > first, last < first)
    if first != last:
        percent, start, end = re.search(r"by ([\d.]+)% between 1990 and 2020, from (\d+) kt to (\d+) kt", text).groups()
        assert (float(percent), int(start), int(end)) == (
            approx(abs(last / first - 1) * 100, rel=0.005, abs=0.0501),
            first,
            last,
        )
    for percent, side, year in re.findall(r"([\d.]+)% (above|below) that of (\d+)", text):
        assert float(percent) * (1 if side == "above" else -1) == approx(
            (last / series[int(year)] - 1) * 100, rel=0.005, abs=0.0501
        )
    for kind, value, year in re.findall(r"a (peak|low) of (\d+) kt in (\d+)", text):
        assert int(value) == series[int(year)] == (max if kind == "peak" else min)(values)
    assert ("the lowest" in text, "the highest" in text) == (last < min(values[:-1]), last > max(values[:-1]))


def submission(year, category="1A3c", **sources):
    """Each source is its activity in TJ and its NOx factor in kt/TJ, for 2000 and 2020."""
    return {
        f"data/{year}/{category}/activity.csv": "category,source,unit,2000,2020\n"
        + "".join(f"{category},{n},TJ,{a},{b}\n" for n, (a, b, _, _) in sources.items()),
        f"data/{year}/{category}/factors.csv": "category,source,pollutant,unit,2000,2020\n"
        + "".join(f"{category},{n},NOx,kt/TJ,{a},{b}\n" for n, (_, _, a, b) in sources.items()),
    }


@pytest.mark.parametrize(
    ("oil", "expected"),
    [
        ((10, 20, 2, 2), "from 20 kt to 40 kt, in line with activity."),
        ((10, 10, 2, 1), "from 20 kt to 10 kt, due to changes in the emission factors alone."),
        (
            (10, 20, 8, 2),
            "The fall is due to changes in the emission factors (-90 kt); changes in activity (+50 kt) worked against it.",
        ),
    ],
)
def test_what_drives_a_trend(report, oil, expected):
    assert expected in pages(report(submission(2025, Oil=oil)))[CHAPTER]


def test_contributors_with_their_count_and_joint_share(report):
    text = pages(report(submission(2025, A=(1, 50, 1, 1), B=(1, 10, 1, 1), C=(1, 35, 1, 1), D=(1, 5, 1, 1))))[CHAPTER]
    assert "In 2020, two sources together made up 85.0% of the emissions: A (50.0%) and C (35.0%)." in text


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        ({"Oil": (10, 12, 2, 2)}, "Compared with submission 2024, the activity data has been revised for 2020, while the emission factors are unchanged; the change in activity is +2 TJ (+20.0%) in 2020."),
        ({"Oil": (10, 10, 1, 2)}, "Compared with submission 2024, the emission factors for NOx have been revised for 2000, while the activity data is unchanged; the change in NOx emissions is -10 kt (-50.0%) in 2000."),
        ({"Oil": (10, 12, 2, 3)}, "Compared with submission 2024, the activity data has been revised for 2020, and the emission factors for NOx have been revised for 2020; the change in NOx emissions is +16 kt (+80.0%) in 2020. Of the change in 2020, +5 kt is due to revised activity data and +11 kt to revised emission factors."),
        ({"Oil": (10, 10, 2, 2), "Coal": (3, 4, 1, 1)}, "The source “Coal” has been added since submission 2024; nothing else has been revised since submission 2024."),
        ({"Gas": (10, 10, 2, 1)}, "The source “Gas” has been added since submission 2024. The source “Oil” has been dropped since submission 2024; nothing else has been revised since submission 2024. Taking all this together, the change in NOx emissions is -10 kt (-50.0%) in 2020."),
    ],
)  # fmt: skip
def test_what_was_recalculated(report, now, expected):
    text = words(pages(report(submission(2024, Oil=(10, 10, 2, 2)) | submission(2025, **now)))[CHAPTER])
    assert text.split("{ #recalculations }\n\n")[1].split("\n")[0] == expected


def test_a_moved_source_is_compared_with_its_own_past(report):
    files = submission(2024, "1A5b", Oil=(10, 10, 2, 2), Jet=(1, 1, 1, 1)) | submission(2024, Coal=(1, 1, 1, 1))
    files |= submission(2025, Oil=(10, 11, 2, 2), Coal=(1, 1, 1, 1))
    found = pages(report(files | submission(2025, "1A5b", Jet=(1, 1, 1, 1))))
    assert "“Oil” was reported under 1.A.5.b in submission 2024; this re-allocation does not change the total" in words(
        found[CHAPTER]
    )
    assert "the change in NOx emissions is +22 kt (+2,200%) in 2020." in words(found[CHAPTER])
    assert "and +20 kt to the re-allocation" in found[CHAPTER]
    assert table_rows(found[CHAPTER], "revised-activity")[3] == ["Previous submission", "10", "10"]
    assert "“Oil” is now reported under 1.A.3.c;" in words(found["3-energy/1A5b.md"])


def test_a_partial_submission_never_calls_its_sum_a_national_total(report):
    text = "".join(pages(report(submission(2024, Oil=(9, 10, 2, 2)) | submission(2025, Oil=(10, 12, 2, 2)))).values())
    assert not re.search(r"(?i)(?<!not )(?<!not a )(?<!needs a )national total", text)


def test_chapter_8_1_compares_what_is_shared_and_links_both_ways(report):
    old = national({"1A3c": [1, 10, 20], "2A1": [1, 5, 5]}, [1985, 1990, 2022]) + "2A1,Cu,t,1,1,1\n"
    found = pages(
        report(
            {
                "data/2024/emissions.csv": old,
                "data/2025/emissions.csv": national({"1A3c": [10, 20.0004, 1], "2A1": [5, 5, 1]}, [1990, 2022, 2023]),
            }
        )
    )
    assert [row[:5] for row in table_rows(found["8-recalculations/nox.md"], "last-year")[1:4]] == [
        ["National total", "25.0000", "25.0004", "0.0004", "0.002%"],
        ["1 Energy", "20.0000", "20.0004", "0.0004", "0.002%"],
        ["1.A.3.c Railways", "20.0000", "20.0004", "0.0004", "0.002%"],
    ]
    assert (
        "(../3-energy/1A3c.md#recalculations)" in found["8-recalculations/nox.md"]
        and "(../8-recalculations/nox.md)" in found[CHAPTER]
    )
    for left_out in ("2025 has 2023", "2024 has 1985", "2024 has Cu"):
        assert f"Only submission {left_out}, so" in found["8-recalculations/index.md"]
    assert (
        re.search(r"2\.A\.2 Lime production[^|]*\| NO \(not occurring\) \|", found["4-industry/index.md"])
        and "4-industry/2A2.md" not in found
    )


@pytest.mark.parametrize("cells", ["NO,NO", ","])
def test_a_submission_without_a_single_number_still_builds(report, cells):
    found = pages(report({"data/2025/emissions.csv": f"category,pollutant,unit,2000,2020\n1A3c,NOx,kt,{cells}\n"}))
    assert "This submission has no emission figures." in found["2-trends/index.md"]


def test_a_pollutant_that_was_only_a_memo_item_has_no_total_to_compare(report):
    found = pages(report(submission(2024, "11B", Wood=(1, 1, 1, 1)) | submission(2025, Oil=(1, 2, 1, 1))))
    assert "no figure of NO<sub>x</sub> that can be compared" in found["8-recalculations/nox.md"]


def test_a_category_moved_to_its_own_calculation(report):
    whole = "category,pollutant,unit,2000,2020\n1A3c,NOx,kt,19,20\n"
    files = {f"data/{year}/emissions.csv": whole for year in (2024, 2025)} | submission(2025, Oil=(10, 10, 2, 2))
    text = words(pages(report(files))[CHAPTER])
    assert "This calculation replaces figures that were reported for the category as a whole;" in text
    assert "the change in NOx emissions is +1 kt (+5.3%) in 2000." in text
