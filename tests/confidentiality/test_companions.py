"""Which series are hidden besides the marked ones, and what the team is told about them."""

import json
import shutil

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REPOSITORY, edition_of, iir, pages, refused, table_rows, write
from workbooks import annex_workbook

from generator.calc.compliance import ComplianceTotals, Regime
from generator.calc.confidentiality.decision import conceal
from generator.calc.workspace import Workspace
from generator.model.categories import Nomenclature
from generator.model.keys import Key
from generator.model.series import Kind, sum_id

ACTIVITY = "category,source,unit,confidential,2022,2023\n"
FACTORS = "category,source,pollutant,unit,2022,2023\n"
EMISSIONS = "category,source,pollutant,unit,confidential,2022,2023\n"


@pytest.fixture
def case(tmp_path):
    return lambda name: shutil.copytree(REPOSITORY / "tests/cases/confidential" / name, tmp_path / name)


def findings(root, rule):
    return [found for found in json.loads(iir(root, "check", "--format", "json").out) if found["rule"] == rule]


def listed(root):
    return "\n".join(found["message"] for found in findings(root, "hidden-besides"))


def hidden(root, kind):
    return {(one.category, one.source) for one in edition_of(root).results.hidden if one.kind == kind}


def test_last_years_imported_activity_does_not_give_a_plant_away(case):
    root = case("diff-leaks-imported-activity")
    text = iir(root, "diff", 2022, 2023).out + "".join(pages(root).values())
    assert [figure for figure in ("3,112", "2,300", "812") if figure in text] == []
    assert "(Clinker) in submission 2022: this imported figure includes the activity of 2.A.1 (Plant A)" in listed(root)


def test_the_export_announces_the_companion_and_hides_the_fuel_used_twin(case, tmp_path):
    root = case("confidential-extra-unannounced")
    template = annex_workbook(tmp_path / "t.xlsx", rows={code: [None] * 8 for code in ("1A1a", "1A3biv(fu)")})
    done = iir(root, "export", "annex1", "--template", template, "-o", tmp_path / "out.xlsx")
    assert "the SOx emissions of 1.A.1.a: a sum and its other terms would give the emissions of 1.A.1.b" in done.err
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["2021"]
    assert (sheet["E8"].value, sheet["J9"].value) == ("C", "C")


def test_another_categorys_activity_is_listed_with_its_reason(case):
    root = case("shared-factor-hides-others")
    assert "- the activity of 1.A.2.g viii (Petcoke): emission = activity x factor would give" in listed(root)
    built = iir(root, "build", "--markdown-only", "--strict")
    assert built.code == 0 and "the activity of 1.A.2.g viii (Petcoke)" in built.err


def test_a_neighbours_equal_factor_is_hidden(case):
    text = pages(case("confidential-share-and-twin-factor"))["4-industry/2A1.md"]
    assert "260" not in text
    assert table_rows(text, "activity")[2] == ["Others", "C", "C"]


def test_the_team_can_give_up_the_emissions_of_two_sources_instead(case):
    root = case("confidential-share-and-twin-factor")
    write(root, {"data/2023/notes.toml": '[[hide]]\ncategory = "2.A.1"\nsource = "plant a"\n'})
    assert hidden(root, Kind.SOURCE) == {("2A1", "plant a"), ("2A1", "others")}
    assert hidden(root, Kind.SUM) == set()


def test_the_team_can_choose_another_category(report):
    rows = "1A1a,,SOx,kt,,2,2\n1A1b,,SOx,kt,yes,1,1\n1A1c,,SOx,kt,,9,9\n"
    root = report({"data/2025/emissions.csv": EMISSIONS + rows})
    assert hidden(root, Kind.CATEGORY) == {("1A1a", ""), ("1A1b", "")}
    write(root, {"data/2025/notes.toml": '[[hide]]\ncategory = "1.A.1.c"\npollutant = "SO2"\n'})
    assert hidden(root, Kind.CATEGORY) == {("1A1b", ""), ("1A1c", "")}


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ('category = "2A1"\nsource = "Plant B"', "Did you mean 'Plant A'"),
        ('category = "2A1"\npollutant = "Pb"', "hides nothing"),
        ('table = "activity"\ncategory = "2A1"', "needs its 'source'"),
        ('category = "2A99"', "unknown category"),
    ],
)
def test_a_slip_in_a_choice_is_refused(case, entry, cause):
    root = write(case("confidential-share-and-twin-factor"), {"data/2023/notes.toml": f"[[hide]]\n{entry}\n"})
    message = refused(root, "build", "--markdown-only")
    assert cause in message and "data/2023/notes.toml" in message


def test_check_lists_the_companions_of_every_mark(report):
    names = [f"Plant {number}" for number in range(12)]
    files = {
        "data/2025/activity.csv": ACTIVITY + "".join(f"2A1,{name},kt,yes,1,2\n" for name in names),
        "data/2025/factors.csv": FACTORS + "".join(f"2A1,{name},TSP,g/t,3,4\n" for name in names),
    }
    text = iir(report(files), "check").out
    assert all(f"- the TSP factors of 2.A.1 ({name})" in text for name in names)


def test_activity_that_is_typed_a_second_time_is_hidden_too(report):
    rows = "2A1,Plant,kt,yes,812.3,834.7\n1A2f,Kiln,t,,812300,834700\n2A2,Lime,kt,,812.3,500\n"
    root = report({"data/2025/activity.csv": ACTIVITY + rows})
    assert hidden(root, Kind.ACTIVITY) == {("2A1", "plant"), ("1A2f", "kiln")}


def test_round_numbers_agree_by_chance(report):
    root = report({"data/2025/activity.csv": ACTIVITY + "2A1,Plant,kt,yes,800,800\n2A2,Lime,kt,,800,800\n"})
    assert hidden(root, Kind.ACTIVITY) == {("2A1", "plant")}


@pytest.mark.parametrize(
    ("factors", "total"),
    [
        (("3,4", "5,6"), ["Total", "41", "62"]),
        # The sum of the emissions over the sum of the activity is the common factor.
        (("3,4", "3,4"), ["Total", "C", "C"]),
        # Two years are two equations for the two factors.
        (("3,3", "5,5"), ["Total", "C", "C"]),
    ],
)
def test_the_sum_of_two_hidden_plants_is_shown_only_if_it_solves_nothing(report, factors, total):
    files = {
        "data/2025/activity.csv": ACTIVITY + "2A1,A,kt,yes,10.5,20.5\n2A1,B,kt,yes,30.5,41.5\n",
        "data/2025/factors.csv": FACTORS + f"2A1,A,TSP,g/t,{factors[0]}\n2A1,B,TSP,g/t,{factors[1]}\n",
    }
    assert table_rows(pages(report(files))["4-industry/2A1.md"], "activity")[-1] == total


def test_a_formula_with_two_unknowns_is_solved_with_a_second_one(report):
    """Each formula has two hidden inputs, but their sum and their difference give both."""
    files = {
        "data/2025/parameters.csv": "name,unit,confidential,2023\nnavy,TJ,yes,7\narmy,TJ,yes,4\n",
        "data/2025/activity.csv": "category,source,unit,formula\n1A5a,Both,TJ,navy + army\n1A5b,Rest,TJ,navy - army\n",
    }
    assert len(hidden(report(files), Kind.ACTIVITY)) == 1


TREE = Nomenclature()
ROWS = ["1A1a", "1A1b", "1A1c", "1A2a", "1A2gvii", "1A2gviii", "1A3c", "1A4ai", "1A4aii", "2A1", "2D3a", "2D3b", "2G"]


@given(st.dictionaries(st.sampled_from(ROWS), st.tuples(st.integers(10, 99), st.booleans()), min_size=4))
def test_all_public_sums_together_do_not_fix_a_marked_category(report, rows):
    lines = [f"{code},,NOx,kt,{'yes' * is_marked},{value},{value}\n" for code, (value, is_marked) in rows.items()]
    concealed = conceal([Workspace(report({"data/2025/emissions.csv": EMISSIONS + "".join(lines)})).results()])
    public = [category.code for category in TREE if sum_id(category.code, "NOx") not in concealed]
    sums = np.array([[node in TREE.counted_in(code) for code in rows] for node in public], float)
    for alone, (_, is_marked) in zip(np.eye(len(rows)), rows.values(), strict=True):
        if is_marked:
            assert np.linalg.matrix_rank(np.vstack([sums, alone])) > np.linalg.matrix_rank(sums)


@pytest.mark.parametrize("own", ["2G4,Oil", "2G,Oil"])
def test_a_marked_whole_figure_is_not_the_sum_of_a_source_and_the_rest(report, own):
    files = {
        "data/2025/emissions.csv": EMISSIONS + f"2G,,Cu,t,yes,731,863\n{own},Cu,t,,200,300\n2A1,,Cu,t,,500,500\n",
        "data/2025/notes.toml": '[category."2G"]\nown_sources = "part"\n' * (own == "2G,Oil"),
    }
    root = report(files, '[subcategories]\n"2.G.4" = "Lubricants"')
    assert ("2G", "") in hidden(root, Kind.SUM)
    assert "863" not in "".join(pages(root).values())


def test_a_marked_whole_figure_stays_hidden_when_own_sources_replace_it(report):
    rows = "2H2,,NMVOC,kt,yes,731,863\n2H2,Bread,NMVOC,kt,,700,800\n2H2,Beer,NMVOC,kt,,31,63\n2H1,,NMVOC,kt,,500,500\n"
    assert "863" not in "".join(pages(report({"data/2025/emissions.csv": EMISSIONS + rows})).values())


def test_constant_factors_are_not_solved_for_with_two_years(report):
    """801 a + 402 b and 812 a + 452 b would be public."""
    files = {
        "data/2025/activity.csv": ACTIVITY + "2A1,A,kt,,801,812\n2A1,B,kt,,402,452\n",
        "data/2025/factors.csv": "category,source,pollutant,unit,confidential,value\n2A1,A,NOx,kg/t,yes,1.2\n2A1,B,NOx,kg/t,,1.4\n",
        "data/2025/notes.toml": '[[hide]]\ncategory = "2A1"\nsource = "A"\n',
    }
    assert hidden(report(files), Kind.ACTIVITY)


def test_a_hidden_sum_of_activity_is_not_shown_as_another_categorys_row(report):
    rows = "2A2,A,kt,yes,166.9,170.2\n2A2,B,kt,,56.1,57.3\n1A2f,Lime,kt,,223,227.5\n"
    assert ("1A2f", "lime") in hidden(report({"data/2025/activity.csv": ACTIVITY + rows}), Kind.ACTIVITY)


def test_a_rounded_copy_and_the_same_figure_for_another_particle_size_are_hidden(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,confidential,2021,2022,2023\n"
        "2A2,Works,kt,yes,101.43,112.37,145.18\n2A5a,Quarry,kt,,101.4,112.4,145.2\n",
        "data/2025/emissions.csv": EMISSIONS + "2C1,Sinter,TSP,t,yes,144.4,150.1\n2C1,Sinter,PM10,t,,144.4,150.1\n",
    }
    root = report(files)
    assert ("2A5a", "quarry") in hidden(root, Kind.ACTIVITY)
    assert {one.pollutant for one in edition_of(root).results.hidden if one.kind == Kind.SOURCE} == {"TSP", "PM10"}


def test_a_marked_pah_costs_only_itself_and_the_sum_of_four(report):
    parts = ("B(a)P", "B(b)F", "B(k)F", '"I(1,2,3-cd)P"')
    rows = [f"2C3,,{code},t,{'yes' * (code == 'B(a)P')},{size},{size}\n" for size, code in enumerate(parts, 1)]
    rows += [f"1A4bi,,{code},t,,{10 - size},{10 - size}\n" for size, code in enumerate(parts)]
    root = report({"data/2025/emissions.csv": EMISSIONS + "".join(rows)})
    assert {one.pollutant for one in edition_of(root).results.hidden} == {"B(a)P", "PAH1-4"}


def test_a_source_that_moves_leaves_its_new_and_old_neighbours_public(report):
    table = ACTIVITY + "{},Sinter,kt,yes,11,12\n2C1,Arc,kt,,23,24\n2C2,Ferro,kt,,35,36\n"
    root = report({"data/2024/activity.csv": table.format("2C1"), "data/2025/activity.csv": table.format("2C2")})
    assert hidden(root, Kind.ACTIVITY) == {("2C1", "sinter"), ("2C2", "sinter")}


def test_the_sums_that_only_annex_1_has_are_listed(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,fuel_group,confidential,2023\n1A3c,Oil,TJ,liquid fuels,yes,5\n",
        "data/2025/emissions.csv": EMISSIONS + "1A1a,,NOx,kt,,9,9\nAdjustments,,NOx,kt,yes,-2,-2\n"
        "Compliance total (CLRTAP),,NOx,kt,,7,7\n",
    }
    text = listed(report(files))
    assert "- Compliance total (CLRTAP): NOx" in text and "- liquid fuels of the national total" in text


def test_a_new_companion_that_last_years_report_printed_is_no_cover(report):
    table = EMISSIONS + "1A2a,,SOx,kt,yes,4,4\n1A2b,,SOx,kt,,{0},{0}\n1A2c,,SOx,kt,,9,9\n"
    root = report({"data/2024/emissions.csv": table.format(5), "data/2025/emissions.csv": table.format("NA")})
    (found,) = findings(root, "confidential-within-reach")
    assert found["message"].startswith(
        "last year's report printed the other hidden terms of the SOx emissions of 1.A.2,"
    )


@pytest.mark.parametrize(("factors", "severities"), [("1.237,1.237,1.237", ["note"]), ("1.2,1.3,1.237", [])])
def test_a_constant_factor_divides_the_emissions_of_all_years(report, factors, severities):
    files = {
        "data/2025/activity.csv": "category,source,unit,confidential,2021,2022,2023\n2A1,A,kt,yes,812.3,845.1,790.7\n",
        "data/2025/factors.csv": f"category,source,pollutant,unit,2021,2022,2023\n2A1,A,NOx,kg/t,{factors}\n",
    }
    assert [found["severity"] for found in findings(report(files), "confidential-within-reach")] == severities


@pytest.mark.parametrize(("other_factor", "count"), [(23, 1), (24, 0)])
def test_several_equal_factors_identify_a_fuel_under_another_name(report, other_factor, count):
    factors = "1A2a,Gas,NOx,kg/TJ,74,74\n1A2a,Gas,CO,kg/TJ,23,23\n1A1a,Methane,NOx,kg/TJ,74,74\n"
    files = {
        "data/2025/activity.csv": ACTIVITY + "1A2a,Gas,TJ,yes,812,835\n1A1a,Methane,TJ,,20,30\n",
        "data/2025/factors.csv": FACTORS + factors + f"1A1a,Methane,CO,kg/TJ,{other_factor},{other_factor}\n",
    }
    assert len(findings(report(files), "confidential-within-reach")) == count


def test_a_tiny_neighbour_is_no_cover(report):
    rows = "2A1,Plant,SOx,kt,yes,100,100\n2A1,Shed,SOx,kt,,0.1,0.1\n2A2,,SOx,kt,,50,50\n"
    root = report({"data/2025/emissions.csv": EMISSIONS + rows})
    assert hidden(root, Kind.CATEGORY) == {("2A1", ""), ("2A2", "")}
    assert findings(root, "confidential-within-reach") == []


def test_a_figure_that_is_nearly_the_whole_total_stops_a_strict_build(report):
    root = report({"data/2025/emissions.csv": EMISSIONS + "2A1,,SOx,kt,yes,100,100\n5A,,SOx,kt,,0.1,50\n"})
    (found,) = findings(root, "confidential-within-reach")
    assert found["years"] == [2022] and "within 1 % of the SOx emissions of 2.A.1" in found["message"]
    assert iir(root, "build", "--markdown-only", "--strict").code == 1
    write(root, {"data/2025/notes.toml": '[[hide]]\ncategory = "total"\n'})
    assert iir(root, "build", "--markdown-only", "--strict").code == 0


@pytest.mark.parametrize(("with_it", "without_it"), [(2025, 2024), (2024, 2025)])
def test_a_source_that_came_or_went_shows_beside_last_years_report(report, with_it, without_it):
    others = EMISSIONS + "2A1,North,SOx,kt,,50,50\n2A1,South,SOx,kt,,60,60\n"
    root = report(
        {
            f"data/{without_it}/emissions.csv": others,
            f"data/{with_it}/emissions.csv": others + "2A1,Plant,SOx,kt,yes,7,8\n",
        }
    )
    (found,) = findings(root, "confidential-within-reach")
    assert "withholds the recalculation of the SOx emissions of 2.A.1 and" in found["message"]
    assert "it still shows the figure (2022" in found["message"]


def test_the_same_fuel_shows_the_hidden_factor_in_another_category(report):
    files = {
        "data/2025/activity.csv": ACTIVITY + "1A2f,Coke,TJ,yes,812,835\n1A2a,Coke,TJ,,20,30\n1A2b,Coke,TJ,,5,6\n",
        "data/2025/factors.csv": FACTORS
        + "1A2f,Coke,NOx,g/GJ,173,173\n1A2a,Coke,NOx,t/PJ,173,173\n1A2b,Coke,NOx,g/GJ,9,9\n",
    }
    (found,) = findings(report(files), "confidential-within-reach")
    assert found["message"].startswith("the NOx factors of 1.A.2.a (Coke) are public and equal to the hidden ones")


@pytest.fixture
def changing_sizes(report):
    """Alone, 2024 would hide 1.A.1.a, the smaller neighbour, and 2025 would hide 1.A.1.c."""
    table = EMISSIONS + "1A1a,,SOx,kt,,{},5\n1A1b,,SOx,kt,yes,4,4\n1A1c,,SOx,kt,,6,6\n"
    return report({"data/2024/emissions.csv": table.format(5), "data/2025/emissions.csv": table.format(50)})


def test_what_last_years_report_hid_stays_hidden(changing_sizes):
    assert hidden(changing_sizes, Kind.CATEGORY) == {("1A1a", ""), ("1A1b", ""), ("1A1c", "")}


@pytest.mark.parametrize(
    "notes",
    ["", '[[hide]]\ncategory = "1A1b"\n\n[category.1A1a]\nnote = "Grid"\n', 'hide = [{ category = "1A1b" }]\n'],
)
def test_and_stays_hidden_in_the_submission_after(changing_sizes, notes):
    write(changing_sizes, {"data/2025/notes.toml": notes})
    assert "[[hide]]" in iir(changing_sizes, "next").out
    assert ("1A1a", "") in hidden(changing_sizes, Kind.CATEGORY)


def test_a_split_is_seen_through_a_change_of_unit(report):
    files = {
        "data/2024/activity.csv": ACTIVITY + "2A1,Others,kt,,3000,3112\n",
        "data/2025/activity.csv": ACTIVITY + "2A1,Plant,kt,yes,800,812\n2A1,Others,t,,2200000,2300000\n",
    }
    assert ("2A1", "others") in hidden(report(files), Kind.ACTIVITY)


def test_a_diff_over_three_submissions_hides_what_the_oldest_gives_away(report):
    sources = ACTIVITY + "2A1,Plant,kt,{},800,812\n2A1,Others,kt,,2200,2300\n"
    files = {
        "data/2023/activity.csv": "category,source,unit,imported,2022,2023\n2A1,Clinker,kt,yes,3050,3172\n",
        "data/2024/activity.csv": sources.format("no"),
        "data/2025/activity.csv": sources.format("yes"),
    }
    concealed = conceal(Workspace(report(files)).several([2023, 2024, 2025]))
    assert "clinker" in {series_id.source for series_id in concealed.ids}


def test_a_marked_compliance_total_reads_c_although_its_terms_are_public(report):
    rows = "1A1a,,NOx,kt,,9,9\nAdjustments,,NOx,kt,,-2,-2\nCompliance total (CLRTAP),,NOx,kt,yes,7,7\n"
    results = Workspace(report({"data/2025/emissions.csv": EMISSIONS + rows})).results()
    public = results.hiding([sum_id("COMPLIANCE_CLRTAP", "NOx")])
    assert ComplianceTotals(public, Regime.CLRTAP).by_pollutant["NOx"].cells.key.tolist() == [Key.C, Key.C]
