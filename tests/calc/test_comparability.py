import pytest
from pytest import approx
from support import NATIONAL, described, description, edition_of, emissions, iir, pages, words

from generator.calc.figures import Direction
from generator.model.series import emission_id, sum_id

YEARS = (1990, 2000, 2010, 2020)


@pytest.fixture
def results(report):
    def of(*rows, years=YEARS, notes='coverage = "national"', settings=""):
        files = {"data/2025/emissions.csv": emissions(years, *rows), "data/2025/notes.toml": notes}
        return edition_of(report(files, settings)).results

    return of


@pytest.mark.parametrize(
    ("other", "span"),
    [
        # Of 100 in the last year, 5 may be lacking, and 6 may not.
        ("NE,5,5,5", (1990, 2020)),
        ("NE,6,6,6", (2000, 2020)),
        ("NR,NR,6,6", (2010, 2020)),
        (",6,6,6", (2000, 2020)),
        ("C,6,6,6", (2000, 2020)),
        ("NE,6,6,-6", (2000, 2020)),
        # A true nothing, and emissions that the national total holds elsewhere.
        ("NO,6,6,6", (1990, 2020)),
        ("NA,6,6,6", (1990, 2020)),
        ("0,6,6,6", (1990, 2020)),
        ("IE,6,6,6", (1990, 2020)),
        # Lacking in every year, it makes no year short.
        ("NE,NE,NE,NE", (1990, 2020)),
        # The last year is short, so the trend ends before it.
        ("6,6,6,NE", (1990, 2010)),
        # What it lacks is how the series now is.
        ("6,NE,NE,NE", (2000, 2020)),
    ],
)
def test_the_years_of_a_national_trend(results, other, span):
    assert results("1A1a,NOx,95,95,95,95", f"1A3c,NOx,{other}").total("NOx").span == span


def test_more_than_three_short_last_years_move_the_base_year(results):
    years = range(2010, 2020)

    def span(lacking):
        cells = ",".join(["50"] * (10 - lacking) + ["NE"] * lacking)
        return results(f"1A1a,NOx,{','.join(['50'] * 10)}", f"1A3c,NOx,{cells}", years=years).total("NOx").span

    assert (span(3), span(4)) == ((2010, 2016), (2016, 2019))


def test_the_share_that_may_be_lacking_is_a_setting(results):
    found = results("1A1a,NOx,80,80,80,80", "1A3c,NOx,NE,20,20,20", settings="[conventions]\nshort_percent = 20")
    assert found.total("NOx").span == (1990, 2020)


@pytest.mark.parametrize(("coverage", "span"), [("national", (2000, 2010)), ("partial", (1990, 2020))])
def test_zeros_in_every_category_of_a_national_total_are_not_reported(results, coverage, span):
    found = results("1A1a,NOx,0,3,2,0", "1A3c,NOx,NO,0,1,0", notes=f'coverage = "{coverage}"')
    assert found.total("NOx").span == span
    # In a year that is reported, a category's zero is zero.
    assert found.timeline(emission_id("1A3c", "NOx")).change(2000, 2010).direction == Direction.UP


@pytest.mark.parametrize(
    ("note", "industry", "energy"),
    [
        ("", (1990, 2000), (1990, 2020)),
        ("2.A.2", (1990, 2020), (1990, 2020)),
        ("Reported with the fuel in 1.A.2.f.", (1990, 2000), (2010, 2020)),
    ],
)
def test_a_sum_is_whole_only_if_it_holds_both_places(results, note, industry, energy):
    rows = ("2A1,NOx,9,9,9,IE,IE", "2A2,NOx,1,1,1,1,1", "1A2f,NOx,5,5,5,14,14")
    notes = f'coverage = "national"\n[category."2A1"]\nincluded_in = "{note}"'
    found = results(*rows, years=(1990, 1995, 2000, 2010, 2020), notes=notes)
    assert [found.timeline(sum_id(node, "NOx")).span for node in ("2", "1", "total")] == [
        industry,
        energy,
        (1990, 2020),
    ]


def test_own_sources_and_a_whole_figure_stand_in_for_each_other(report):
    table = "category,source,pollutant,unit,1990,2020\n1A3c,,NOx,kt,10,6\n1A3c,Diesel,NOx,kt,,5\n"
    change = edition_of(report({"data/2025/emissions.csv": table})).results.total("NOx").change(1990, 2020)
    assert (change.percent, change.is_doubtful) == (approx(-50), False)


def test_a_sub_category_for_some_years_breaks_its_parents_remainder_but_not_their_sum(results):
    found = results("2G,Cu,10,10,10,10", "2G4,Cu,,,4,4", settings='[subcategories]\n"2.G.4" = "Lubricants"')
    assert found.timeline(emission_id("2G", "Cu")).span == (2010, 2020)
    assert found.timeline(sum_id("2G", "Cu")).span == (1990, 2020)


@pytest.mark.parametrize(("last", "doubtful"), [(93, True), (80, False)])
def test_a_change_is_doubtful_if_a_small_lack_could_explain_it(results, last, doubtful):
    total = results(f"1A1a,NOx,100,100,100,{last}", "1A3c,NOx,NE,4,4,4").total("NOx")
    assert total.change(1990, 2020).is_doubtful is doubtful


SHORT_1990 = NATIONAL | {"data/2025/emissions.csv": emissions(YEARS, "1A1a,BC,3,2,2,1", "1A3c,BC,NR,10,8,5")}


def test_a_base_year_that_is_set_stays_and_gets_a_warning(report):
    root = report(SHORT_1990, "[years]\nbase_by_pollutant = { BC = 1990 }")
    text = words(pages(root)["2-trends/bc.md"])
    assert "rose by 100% between 1990 and 2020" in text and "is no true trend" in text
    done = iir(root, "build", "--markdown-only", "--strict")
    assert done.code == 1 and "[short-base-year]" in done.err


def test_a_page_gives_the_reason_once_and_the_chart_is_pale(report):
    page = pages(report(SHORT_1990))["2-trends/bc.md"]
    assert page.count("The base year is 2000") == 1 and "Drawn pale: 1990 (not the same sources)" in page


def test_template_helpers_follow_the_rule(report):
    text = """{% set bc = report.total("BC") %}
{{ bc.first.year }} {{ bc.lowest.year }} {{ bc.change(1990).direction or "none" }} {{ "yes" if bc[1990] < bc[2020] else "no" }}
{{ "share" if report.total("BC", "1A1a").share_of(bc)[1990].is_number else "no share" }}"""
    assert described(report(SHORT_1990 | description(text))) == "2000 2020 none no\nno share"


def test_an_unknown_never_gives_a_trend_score(report):
    rows = ("1A1a,NOx,1000,999", "1A3c,NOx,NE,40", "5C2,NOx,30,IE")
    root = report(NATIONAL | {"data/2025/emissions.csv": emissions((1990, 2020), *rows)})
    assert [row["category"] for row in iir(root, "table", "key-categories").rows if row["trend"] == "true"] == ["1A1a"]


def test_no_trend_uncertainty_where_the_assessed_sources_are_short(report):
    table = "category,source,pollutant,unit,uncertainty,1990,2020\n1A3c,A,NOx,kt,,99,99\n1A3c,B,NOx,kt,5,NE,1\n1A3c,C,NOx,kt,5,1,1\n"
    (row, _) = iir(report({"data/2025/emissions.csv": table}), "table", "uncertainty").rows
    assert (row["base_year"], row["trend_lower"]) == ("1990", "")


@pytest.mark.parametrize(
    "condition",
    [
        'report.total("BC")[1990] > 5',
        'chapter.emission("BC")[1990] < 1',
        'report.total("BC").change(1990, 2020).direction == "up"',
        'report.total("BC").change(1990, 2020).direction != "up"',
    ],
)
def test_a_claim_on_a_short_or_unknown_year_takes_neither_side(report, condition):
    root = report(SHORT_1990 | description(f'{{{{ claim("above", {condition}, otherwise="at most") }}}}'))
    assert described(root) == "<mark>above</mark>"


def test_a_switch_to_a_fuel_without_an_estimate_is_not_told_as_abatement(report):
    files = {
        "data/2025/activity.csv": "category,source,unit,1990,2020\n1A3c,Oil,TJ,100,10\n1A3c,Wood,TJ,NO,90\n",
        "data/2025/factors.csv": "category,source,pollutant,unit,value\n1A3c,Oil,BC,t/TJ,1\n1A3c,Wood,BC,t/TJ,NE\n",
    }
    assert (
        "without an estimate made up 0% of the activity in 1990 and 90.0% in 2020"
        in pages(report(files))["3-energy/1A3c.md"]
    )


def test_a_source_that_began_after_the_base_year_and_is_now_unknown(results):
    years = range(2010, 2020)
    steady = f"1A1a,NOx,{','.join(['10'] * 10)}"
    assert results(steady, "1A3c,NOx,NO,NO,NO,NO,NO,90,90,90,90,NE", years=years).total("NOx").span == (2010, 2018)
    total = results(steady, "1A3c,NOx,NO,NO,90,90,90,NE,NE,NE,NE,NE", years=years).total("NOx")
    assert total.span == (2010, 2019) and total.change(2010, 2019).is_doubtful


def test_the_share_without_an_estimate_is_of_all_the_activity_known_in_its_year(report):
    activity = "1A3c,Oil,TJ,100,10\n1A3c,Wood,TJ,NO,40\n1A3c,Coal,TJ,,50\n"
    factors = "1A3c,Oil,BC,t/TJ,1\n1A3c,Wood,BC,t/TJ,NE\n1A3c,Coal,BC,t/TJ,0.001\n"
    files = {
        "data/2025/activity.csv": f"category,source,unit,1990,2020\n{activity}",
        "data/2025/factors.csv": f"category,source,pollutant,unit,value\n{factors}",
    }
    assert "0% of the activity in 1990 and 40.0% in 2020" in pages(report(files))["3-energy/1A3c.md"]


def test_no_mark_tells_that_a_hidden_figure_is_zero(results):
    shown, kilns = results("2A1,Hg,0,1,1,1", "1A1a,Hg,0,5,5,5"), emission_id("2A1", "Hg")
    assert shown.timeline(kilns)[1990].is_unreported
    assert not shown.hiding({kilns}).timeline(kilns)[1990].is_unreported


def test_a_sum_is_not_nothing_while_a_source_that_occurs_has_no_figure(report):
    rows = "1A3c,Coal,Hg,t,NO,NO,2\n1A3c,Diesel,Hg,t,,NE,NE\n"
    root = report({"data/2025/emissions.csv": f"category,source,pollutant,unit,2018,2019,2020\n{rows}"})
    assert "from zero in 2018" not in pages(root)["3-energy/1A3c.md"]


def test_no_step_is_measured_from_a_short_base_year_that_the_settings_keep(report):
    rows = emissions(range(2000, 2008), "1A1a,NOx,3,3,3,3,3,3,3,3.1", "2C1,NOx,7,NE,NE,NE,NE,NE,NE,NE")
    files = {"data/2025/emissions.csv": rows, "data/2025/notes.toml": 'coverage = "national"'}
    assert "sharp step" not in pages(report(files, "[years.base_by_pollutant]\nNOx = 2000"))["2-trends/nox.md"]
