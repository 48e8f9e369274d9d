import pytest
from support import emissions, iir, pages, words


def two(report, before, now, years=(2020, 2021), notes="", settings=""):
    files = {
        "data/2024/emissions.csv": emissions(years, *before),
        "data/2024/notes.toml": 'coverage = "national"',
        "data/2025/emissions.csv": emissions(years, *now),
        "data/2025/notes.toml": f'coverage = "national"\n{notes}',
    }
    return report(files, settings)


def kinds(root, year=2020):
    rows = iir(root, "table", "recalculations", "--kinds").rows
    return {row["category"]: row["kind"] for row in rows if row["year"] == str(year) and row["kind"]}


@pytest.mark.parametrize(
    ("before", "now", "kind", "absolute"),
    [
        ("2", "3", "revised", "1"),
        ("NO", "3", "revised", "3"),
        ("2", "NA", "revised", "-2"),
        ("NE", "3", "first-estimated", "3"),
        ("NR", "3", "first-estimated", "3"),
        ("", "3", "first-estimated", "3"),
        ("2", "NE", "no-longer-estimated", "-2"),
        ("2", "", "no-longer-estimated", "-2"),
        ("2", "IE", "moved-away", "-2"),
        ("IE", "3", "moved-here", "3"),
        ("NE", "NO", "key-changed", ""),
        ("NE", "0", "key-changed", "0"),
        ("2", "C", "key-changed", ""),
        ("2", "2", "", "0"),
        # Rounding to six digits, and a revision in the sixth.
        ("1.23456789", "1.23457", "", "0"),
        ("100000", "100001", "revised", "1"),
    ],
)
def test_the_kind_of_each_cell(report, before, now, kind, absolute):
    root = two(report, ["1A1a,NOx,9,9", f"1A3c,NOx,{before},1"], ["1A1a,NOx,9,9", f"1A3c,NOx,{now},1"])
    rows = iir(root, "table", "recalculations", "--kinds").rows
    (row,) = (row for row in rows if (row["category"], row["year"]) == ("1A3c", "2020"))
    assert (row["kind"], row["absolute"]) == (kind, absolute)


def test_a_small_revision_shows_in_a_large_total_and_rounding_does_not(report):
    before, now = ["1A1a,NOx,5000.123456,9", "1A3c,NOx,0.001,1"], ["1A1a,NOx,5000.12,9", "1A3c,NOx,0.002,1"]
    total = iir(two(report, before, now), "table", "recalculations").rows[0]
    assert (total["category"], float(total["absolute"])) == ("total", pytest.approx(0.001))


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        (["2A1,NOx,IE,IE", "2A2,NOx,3,3", "1A2f,NOx,15,14"], {"2A1": "moved-away", "1A2f": "moved-here"}),
        # Two categories merge into one.
        (["2A1,NOx,IE,IE", "2A2,NOx,IE,IE", "1A2f,NOx,18,17"], {"2A1": "moved-away", "2A2": "moved-away", "1A2f": "moved-here"}),
        # The gain is as large in one of the two years, and revised besides in the other.
        (["2A1,NOx,IE,IE", "2A2,NOx,3,3", "1A2f,NOx,16,14"], {"2A1": "moved-away", "1A2f": "revised moved-here"}),
        # Another amount, or two categories that gain as much, prove nothing.
        (["2A1,NOx,IE,IE", "2A2,NOx,3,3", "1A2f,NOx,17,17"], {"2A1": "moved-away", "1A2f": "revised"}),
        (["2A1,NOx,IE,IE", "2A2,NOx,8,7", "1A2f,NOx,15,14"], {"2A1": "moved-away", "2A2": "revised", "1A2f": "revised"}),
    ],
)  # fmt: skip
def test_moves_between_imported_categories(report, now, expected):
    assert kinds(two(report, ["2A1,NOx,5,4", "2A2,NOx,3,3", "1A2f,NOx,10,10"], now)) == expected


def test_the_way_back(report):
    found = pages(two(report, ["2A1,NOx,IE,IE", "1A2f,NOx,15,14"], ["2A1,NOx,5,4", "1A2f,NOx,10,10"]))
    assert "emissions of NOx have moved here from 1.A.2.f; nothing else" in words(found["4-industry/2A1.md"])
    assert "emissions of NOx have moved to 2.A.1; nothing else" in words(found["3-energy/1A2f.md"])


def test_a_declared_destination_needs_no_matching_gain(report):
    notes = '[category."2A1"]\nincluded_in = "1A2f"'
    root = two(report, ["2A1,NOx,5,4", "1A2f,NOx,10,10"], ["2A1,NOx,IE,IE", "1A2f,NOx,17,15"], notes=notes)
    text = words(pages(root)["3-energy/1A2f.md"])
    assert "Of the change in 2020, +2 kt is due to revised reported figures and +5 kt to the re-allocation." in text


def test_a_new_sub_category_is_a_move_out_of_its_parent(report):
    root = two(report, ["2G,Cu,10,10"], ["2G,Cu,10,10", "2G4,Cu,4,3"], settings='[subcategories]\n"2.G.4" = "Oil"')
    assert kinds(root) == {"2G": "moved-away", "2G4": "moved-here"}
    assert "emissions of Cu have moved to 2.G.4; nothing else" in words(pages(root)["4-industry/2G.md"])


def test_a_category_that_vanishes_keeps_its_chapter_once(report):
    root = two(report, ["1A1a,NOx,9,9", "5C2,NOx,2,1"], ["1A1a,NOx,9,9"])
    assert "For 2020 and 2021, emissions of NOx are no longer estimated;" in words(pages(root)["6-waste/5C2.md"])
    assert iir(root, "next").code == 0
    assert "6-waste/5C2.md" not in pages(root)


def test_many_different_spans_are_told_as_one_that_says_so(report):
    codes, years = ("NOx", "SOx", "CO", "NH3"), (2017, 2018, 2019, 2020)
    now = [f"1A3c,{code},{','.join('2' if at == row else '1' for at in range(4))}" for row, code in enumerate(codes)]
    text = words(pages(two(report, [f"1A3c,{code},1,1,1,1" for code in codes], now, years))["3-energy/1A3c.md"])
    assert "NOx, SOx, NH3 and CO have been recalculated for some or all of the years from 2017 to 2020" in text


def test_a_revised_mix_of_fuels_is_not_called_activity(report):
    factors = "category,source,pollutant,unit,value\n1A3c,Diesel,NOx,kt/TJ,1\n1A3c,LPG,NOx,kt/TJ,3\n"
    files = {f"data/{year}/factors.csv": factors for year in (2024, 2025)}
    for year, diesel, lpg in ((2024, 8, 2), (2025, 6, 4)):
        files[f"data/{year}/activity.csv"] = f"category,source,unit,2020\n1A3c,Diesel,TJ,{diesel}\n1A3c,LPG,TJ,{lpg}\n"
    text = words(pages(report(files))["3-energy/1A3c.md"])
    assert "+4 kt (+28.6%) in 2020. The change in 2020 is due to the revised mix of sources." in text


def test_a_figure_that_is_no_longer_confidential_is_no_revision(report):
    found = pages(two(report, ["1A1a,NOx,40,40", "2A1,NOx,C,C"], ["1A1a,NOx,40,40", "2A1,NOx,20,20"]))
    assert "+20 kt comes from figures that are confidential in only one of the two submissions" in found["index.md"]


def test_a_larger_change_in_a_year_that_has_no_table_is_named(report):
    root = two(report, ["1A1a,NOx,10,10,10"], ["1A1a,NOx,10,12,10"], years=(1990, 2005, 2021))
    assert "the largest relative change is in 2005 (+2 kt, +20.0%)" in pages(root)["8-recalculations/nox.md"]


def calculated(year, activity, factors):
    return {
        f"data/{year}/activity.csv": "category,source,unit,2020\n" + "".join(f"1A3c,{row}\n" for row in activity),
        f"data/{year}/factors.csv": "category,source,pollutant,unit,value\n"
        + "".join(f"1A3c,{row}\n" for row in factors),
    }


def test_a_sources_first_factor_is_a_first_estimate_in_chapter_8_too(report):
    fuels = ["Oil,TJ,10", "Gas,TJ,5"]
    before = calculated(2024, fuels, ["Oil,SOx,kt/TJ,1"])
    assert kinds(report(before | calculated(2025, fuels, ["Oil,SOx,kt/TJ,1", "Gas,SOx,kt/TJ,1"]))) == {
        "1A3c": "first-estimated"
    }


def test_activity_in_another_kind_of_unit_is_not_compared(report):
    before = calculated(2024, ["Oil,TJ,100", "Coal,kt,100"], ["Oil,NOx,t/TJ,1", "Coal,NOx,t/kt,25"])
    now = calculated(2025, ["Oil,TJ,110", "Coal,TJ,2500"], ["Oil,NOx,t/TJ,1", "Coal,NOx,t/TJ,1"])
    text = pages(report(before | now))["3-energy/1A3c.md"]
    assert "“Coal” is now given in another kind of unit" in text and "+2,5" not in text


def test_a_year_of_zeros_that_gets_figures_is_first_estimated(report):
    text = pages(two(report, ["1A1a,NH3,0,2"], ["1A1a,NH3,3,2"]))["3-energy/1A1a.md"]
    assert "For 2020, emissions of NH3 are estimated for the first time;" in words(text)


def test_the_direction_of_a_move_is_not_that_of_its_sign(report):
    root = two(report, ["2A1,NOx,-2,-2", "1A2f,NOx,10,10"], ["2A1,NOx,IE,IE", "1A2f,NOx,8,8"])
    assert kinds(root) == {"2A1": "moved-away", "1A2f": "moved-here"}


def sources(year, *rows):
    head = "category,source,pollutant,unit,confidential,2020\n"
    return {f"data/{year}/emissions.csv": head + "".join(f"{row}\n" for row in rows)}


def test_a_small_revision_of_a_source_that_moved_stays_a_revision(report):
    before = sources(2024, "1A3c,Coal,NOx,kt,,1000", "1A5b,Jet,NOx,kt,,1")
    root = report(before | sources(2025, "1A5b,Coal,NOx,kt,,1001", "1A5b,Jet,NOx,kt,,1"))
    assert kinds(root) == {"1A3c": "moved-away", "1A5b": "revised moved-here"}


def test_a_confidential_source_that_is_withdrawn_is_neither_named_nor_ranked(report):
    others = ("2B2,South,NOx,kt,,3", "2B2,East,NOx,kt,,2")
    found = pages(
        report(sources(2024, "2B2,North,NOx,kt,yes,5", *others) | sources(2025, "2B2,North,NOx,kt,yes,NE", *others))
    )
    assert "North" not in found["4-industry/2B2.md"].split("{ #recalculations }")[1]
    assert "largest revision" not in found["8-recalculations/nox.md"]


def test_the_two_figures_of_a_change_show_their_difference_and_no_rounding(report):
    before = ["1A1a,NOx,14.76540063,14.76540063", "2A1,NOx,0.000001,0.000001"]
    root = two(report, before, ["1A1a,NOx,14.7654,14.7654", "2A1,NOx,NE,NE"])
    assert "from 14,765.401 t to 14,765.400 t (-0.001 t" in words(pages(root)["8-recalculations/nox.md"])


def test_a_source_that_moves_and_is_withdrawn_at_once(report):
    before = sources(2024, "1A3c,Coal,NOx,kt,,7", "1A5b,Jet,NOx,kt,,1")
    root = report(before | sources(2025, "1A5b,Coal,NOx,kt,,NE", "1A5b,Jet,NOx,kt,,1"))
    assert "-7 kt comes from emissions that are no longer estimated" in pages(root)["8-recalculations/nox.md"]


def test_a_revision_is_kept_apart_where_the_whole_category_becomes_a_key(report):
    before = sources(2024, "1A3c,Coal,NOx,kt,,7", "1A3c,Oil,NOx,kt,,3")
    assert kinds(report(before | sources(2025, "1A3c,Coal,NOx,kt,,NO", "1A3c,Oil,NOx,kt,,NE"))) == {
        "1A3c": "revised no-longer-estimated"
    }


def test_a_move_out_of_a_category_that_becomes_confidential_stays_a_move(report):
    before = sources(2024, "1A3c,Coal,NOx,kt,,7", "1A3c,Diesel,NOx,kt,,2", "1A5b,Jet,NOx,kt,,1")
    root = report(before | sources(2025, "1A5b,Coal,NOx,kt,,7", "1A3c,Diesel,NOx,kt,,C", "1A5b,Jet,NOx,kt,,1"))
    assert "-2 kt comes from figures that are confidential" in pages(root)["8-recalculations/nox.md"]


def test_a_source_that_no_longer_occurs_is_revised_beside_one_without_a_figure(report):
    before = sources(2024, "1A3c,Gas,NOx,kt,,3", "1A3c,Coal,NOx,kt,,NE", "1A5b,Jet,NOx,kt,,1")
    root = report(before | sources(2025, "1A3c,Gas,NOx,kt,,NO", "1A3c,Coal,NOx,kt,,NE", "1A5b,Jet,NOx,kt,,1"))
    page = pages(root)["8-recalculations/nox.md"]
    assert "The largest revision is in" in page and "no longer estimated" not in page


def test_a_move_and_a_withdrawal_together_are_no_revision(report):
    rest = ("1A3c,Gas,NOx,kt,,1", "1A5b,Jet,NOx,kt,,1")
    before = sources(2024, "1A3c,Coal,NOx,kt,,3", "1A3c,Diesel,NOx,kt,,2", *rest)
    root = report(before | sources(2025, "1A5b,Coal,NOx,kt,,3", "1A3c,Diesel,NOx,kt,,NE", *rest))
    assert "revised figures" not in pages(root)["3-energy/1A3c.md"]


def test_a_typed_c_in_place_of_a_hidden_number_is_no_revision(report):
    before = sources(2024, "2B2,North,NOx,kt,yes,5", "2B2,East,NOx,kt,,2")
    root = report(before | sources(2025, "2B2,North,NOx,kt,yes,5", "2B2,East,NOx,kt,,C"))
    assert "largest revision" not in pages(root)["8-recalculations/nox.md"]


def test_a_withdrawn_confidential_source_is_not_ranked_beside_another_withdrawal(report):
    others = ("2B2,South,NOx,kt,yes,3", "2B2,West,NOx,kt,,2")
    before = sources(2024, "2B2,North,NOx,kt,yes,5", "2B2,West,SOx,kt,,1", *others)
    root = report(before | sources(2025, "2B2,North,NOx,kt,yes,NE", "2B2,West,SOx,kt,,NE", *others))
    assert "have changed for NOx" in words(pages(root)["4-industry/2B2.md"])
