"""Own sources beside an imported figure: the whole of the category, or a part of it."""

import re
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import REPOSITORY, edition_of, figures, iir, refused, write

from generator.calc.workspace import Workspace
from generator.model.series import Kind, SeriesId, emission_id
from generator.review.rules.overlaps import overlaps

NOTES = "data/2023/notes.toml"
IMPORTED = "data/2023/imported/x/emissions.csv"
OWN = "data/2023/emissions.csv"
SUB_CATEGORY = '[subcategories]\n"2.G.4" = "Oil"'


def choice(word, category="1A4bi"):
    return {NOTES: f'[category."{category}"]\nown_sources = "{word}"\n'} if word else {}


def tables(imported, *own, years="2020,2021", category="1A4bi"):
    head = f"category,source,pollutant,unit,{years}\n"
    rows = "".join(f"{category},Source {number},NOx,kt,{cells}\n" for number, cells in enumerate(own))
    return {IMPORTED: f"{head}{category},,NOx,kt,{imported}\n", OWN: head + rows}


def warnings(root):
    return [finding for finding in overlaps(Workspace(root).results()) if finding.severity == "warning"]


def rules(root):
    return [finding.rule for finding in warnings(root)]


@pytest.fixture
def stoves(tmp_path):
    return shutil.copytree(REPOSITORY / "tests/cases/figures/partial-replacement", tmp_path / "stoves")


# 11,220 TJ at 50 g/GJ are 0.561 kt.
AS_WHOLE = [4.8, 0.561, 0.6, "NA"]
AS_PART = [4.8, 4.87, 0.6, 0.59]


def test_until_the_team_chooses_the_figures_stay_and_a_strict_build_stops(stoves):
    assert list(figures(stoves).values()) == AS_WHOLE
    done = iir(stoves, "build", "--strict", "--markdown-only")
    assert done.code == 1 and f"{IMPORTED}, row 2" in done.err
    assert "NOx in 2021 is 0.561 kt as the whole, and 4.87 kt if the rest stays" in done.err
    assert "SOx in 2021 is NA as the whole, and 0.59 kt" in done.err


@pytest.mark.parametrize(("answer", "expected"), [(0, AS_WHOLE), (1, AS_PART)])
def test_the_lines_of_the_warning_settle_it(stoves, answer, expected):
    lines = re.findall(r"(?m)^ +\[category.*\n.*", warnings(stoves)[0].remedy)[answer]
    write(stoves, {NOTES: lines})
    assert iir(stoves, "build", "--strict", "--markdown-only").code == 0
    assert list(figures(stoves).values()) == expected


def test_the_warning_asks_for_no_second_heading_and_for_no_line_in_an_import(stoves):
    write(stoves, {"data/2023/imported/x/notes.toml": '[category."1A4bi"]\nnote = "Imported"'})
    assert f"at the end of {NOTES}" in warnings(stoves)[0].remedy
    write(stoves, {"data/2023/wood/notes.toml": '[category."1A4bi"]\nmethod = "T2"'})
    remedy = warnings(stoves)[0].remedy
    assert "in data/2023/wood/notes.toml" in remedy and "[category" not in remedy


def test_the_rest_is_a_row(stoves):
    found = figures(write(stoves, choice("part")), "emissions", "--by-source")
    assert found["1A4bi", "Rest of the category", "NOx", 2021] == approx(4.309)
    assert found["1A4bi", "Stoves", "NOx", 2021] == 0.561


@pytest.mark.parametrize(
    ("imported", "own", "is_asked"),
    [
        ("5,4", "5,3", True),
        ("5,4", ",NO", True),
        ("5,4", ",NE", True),
        ("5,4", "5,4", False),
        ("5,4", "6,4.5", False),
        # The import has the sources' sum, rounded.
        ("5,4.87", "5,4.8651", False),
        ("5,4.87", "5,4.864", True),
        ("NE,NO", "1,1", False),
        ("0,0", "NA,NA", False),
        # A new year: the sources have shown that they are complete, come close to the last figure, or do neither.
        ("5,", "5,1", False),
        ("5,", ",4.8", False),
        ("5,", ",1", True),
        ("NO,", ",1", False),
    ],
)
def test_the_question_is_asked_only_if_the_answer_matters(report, imported, own, is_asked):
    assert rules(report(tables(imported, own))) == ["replaced-figure"] * is_asked


@pytest.mark.parametrize(
    ("imported", "own", "expected", "found"),
    [
        ("5,4", ["1,", "NE,C"], [5, 4], []),
        ("5,4", ["1,3", "1,2"], [5, 5], ["sources-exceed-whole"]),
        ("5,4.87", ["1,4.872"], [5, 4.872], []),
        ("NE,NO", ["1,2"], [1, 2], []),
        ("NE,NO", ["NA,NA"], ["NE", "NO"], []),
        ("5,", ["1,1"], [5], ["unknown-rest"]),
        ("5,", ["1,NA"], [5], ["unknown-rest"]),
        ("5,NO", ["1,1"], [5, 1], []),
        ("C,", ["1,1"], [1], ["unknown-rest"]),
        ("NO,", ["1,1"], [1, 1], []),
    ],
)
def test_where_the_rest_stays(report, imported, own, expected, found):
    root = report(tables(imported, *own) | choice("part"))
    assert (list(figures(root).values()), rules(root)) == (expected, found)


@pytest.mark.parametrize(("own", "years"), [("1,5", [(2020,)]), ("6,5", [])])
def test_no_rest_is_said_to_stay_where_the_sources_are_larger(report, own, years):
    found = overlaps(Workspace(report(tables("5,4", own) | choice("part"))).results())
    assert [finding.years for finding in found if finding.rule == "replaced-figure"] == years


@pytest.mark.parametrize("rest", ["", "NE", "C"])
def test_an_unknown_rest_is_no_fall(report, rest):
    files = tables(f"5,{rest}", "1,1") | choice("part")
    files[IMPORTED] += "1A1a,,NOx,kt,10,10\n"
    results = edition_of(report(files)).results
    assert results.total("NOx").change(2020, 2021).percent is None
    assert results.timeline(emission_id("1A4bi", "NOx")).change(2020, 2021).percent is None


def test_the_choice_is_carried_into_a_new_year_whose_rest_is_unknown(stoves):
    assert iir(write(stoves, choice("part")), "next").code == 0
    write(stoves, {"data/2024/activity.csv": "category,source,unit,fuel_group,2021,2022\n1A4bi,Stoves,TJ,biomass,11220,9000\n"})  # fmt: skip
    assert list(figures(stoves).values()) == AS_PART
    (finding,) = warnings(stoves)
    assert (finding.rule, finding.years, finding.pollutants) == ("unknown-rest", (2022,), ("NOx", "SOx"))


@pytest.mark.parametrize(("word", "expected"), [("whole", AS_WHOLE), ("part", AS_PART)])
def test_an_import_that_holds_the_source_already_counts_it_once(stoves, tmp_path, word, expected):
    write(stoves, choice(word))
    handed_in = write(tmp_path, {"x.csv": iir(stoves, "table", "emissions").out}) / "x.csv"
    assert iir(stoves, "import", handed_in, "--submission", 2023, "--replace").code == 0
    assert list(figures(stoves).values()) == expected and not warnings(stoves)


@pytest.mark.parametrize(("word", "expected"), [("part", (70, 18, 12)), ("whole", (83, 5, 12))])
def test_sub_categories_and_sectors_lose_what_is_under_them(report, word, expected):
    files = tables("30", "5", years="2021", category="2G") | choice(word, "2G")
    files[IMPORTED] += "E_Solvents,,NOx,kt,100\n"
    files[OWN] += "2G4,Oil,NOx,kt,12\n"
    found = figures(report(files, SUB_CATEGORY))
    assert tuple(found[code, "NOx", 2021] for code in ("E_Solvents", "2G", "2G4")) == expected


def test_sources_and_sub_categories_that_fill_the_figure_leave_no_question(report):
    files = tables("30", "18", years="2021", category="2G")
    files[OWN] += "2G4,Oil,NOx,kt,12\n"
    assert not warnings(report(files, SUB_CATEGORY))


def test_a_choice_that_cannot_hold_is_reported(report):
    assert rules(report({OWN: tables("", "1,1")[OWN]} | choice("part"))) == ["unknown-rest"]
    files = tables("5,4", "1,1") | choice("part")
    files[OWN] += "1A4bi,Source 0,BC,kt,1,1\n"
    assert [(finding.rule, finding.pollutants) for finding in warnings(report(files))] == [("unknown-rest", ("BC",))]
    files = tables("30,30", category="2G") | choice("whole", "2G")
    files[OWN] += "2G4,Oil,NOx,kt,12,12\n"
    assert rules(report(files, SUB_CATEGORY)) == ["ignored-input"]
    assert "changes nothing" in iir(report(tables("5,4", "5,4") | choice("part", "1A1a")), "table", "totals").err


@pytest.mark.parametrize(
    ("notes", "message"),
    [
        ('[category."1A4bi"]\nown_sources = "rest"', 'write "whole" if'),
        ('[category."1A4bi"]\nown_sources = true', 'write "whole" if'),
        ('[category."1A4bi"]\nown_source = "part"', "Did you mean 'own_sources'?"),
        ('[category."1A4"]\nown_sources = "part"', "1A4 is a sum of categories"),
        ('[part.other-1a4bi]\nown_sources = "part"', "is a part"),
    ],
)
def test_a_bad_choice_is_refused_on_its_line(stoves, notes, message):
    error = refused(write(stoves, {NOTES: notes}))
    assert message in error and "notes.toml, line 2" in error


def test_a_figure_that_was_included_elsewhere_is_pointed_out(report):
    assert "counted-elsewhere" in iir(report(tables("IE,IE", ",1")), "table", "totals").err


def test_an_own_whole_figure_joins_the_imported_years_and_replaces_none_unasked(report):
    files = tables("5,") | {OWN: "category,pollutant,unit,2021\n1A4bi,NOx,t,3000\n"}
    assert list(figures(report(files)).values()) == [5, 3]
    assert "its other years stay" in refused(report(files | {IMPORTED: tables("5,4")[IMPORTED]}))


def test_the_rest_has_the_uncertainty_of_the_imported_figure(report):
    files = tables("10,10") | choice("part")
    files[OWN] = "category,source,pollutant,unit,uncertainty,2020,2021\n1A4bi,Stoves,NOx,kt,100,4,4\n"
    files["data/2023/uncertainty.csv"] = "category,activity,factor\n1A4bi,0,50\n"
    # 100 % of 4 kt and 50 % of 6 kt make 5 kt.
    assert edition_of(report(files)).uncertainty.of("1A4bi", "NOx").level == approx(50)


def test_limits_are_converted_between_the_rows_of_a_series(report):
    table = "category,pollutant,unit,low,high,2020,2021\n1A1a,NOx,kt,{},2,\n1A1a,NOx,t,1100,3300,,2000\n"
    for limits in (",", "1.1,3.3"):
        series = Workspace(report({OWN: table.format(limits)})).results().panel[SeriesId(Kind.REPORTED, "1A1a", "", "NOx")]  # fmt: skip
        assert (series.spread.lower, series.spread.upper) == approx((1.1, 3.3))
    assert "differs from an earlier row" in refused(report({OWN: table.format("1100,3300")}))


CELLS = st.lists(st.sampled_from(["", "NO", "NE", 0, 1, 2, 7]), min_size=3, max_size=3)


@settings(max_examples=20)
@given(st.lists(st.integers(0, 9), min_size=3, max_size=3), st.lists(CELLS, min_size=1, max_size=2))
def test_both_readings_follow_their_rule_and_differ_only_with_a_warning(report, imported, own):
    texts = [",".join(map(str, cells)) for cells in (imported, *own)]
    files = tables(*texts, years="2019,2020,2021")
    roots = {word: report(files | choice(word)) for word in ("", "whole", "part")}
    found = {word: Workspace(root).results().sum("1A4bi", "NOx") for word, root in roots.items()}
    sums = [sum(cell for cell in year if isinstance(cell, int)) for year in zip(*own, strict=True)]
    assert found["part"].value.tolist() == list(map(max, imported, sums))
    assert str(found[""]) == str(found["whole"])
    as_whole = [value if value == value else 0 for value in found["whole"].value.tolist()]
    assert bool(warnings(roots[""])) == (as_whole != found["part"].value.tolist())
