"""Breaks and slips in small invented inventories."""

import pytest
from support import edition_of, emissions, national

from generator.review.rules.breaks.run import break_findings

E, NOTES = "data/2025/emissions.csv", "data/2025/notes.toml"
YEARS = range(2012, 2024)
WOBBLE = (1.0, 1.01, 0.99, 1.02, 0.985, 1.005, 0.995, 1.015, 0.98, 1.012, 0.992, 1.003)


def course(level, **changed):
    """A series that wobbles by 2 %, with other cells in years named as y2017."""
    return [changed.get(f"y{year}", level * wobble) for year, wobble in zip(YEARS, WOBBLE, strict=True)]


def steps(first, second):
    """The second level holds from 2018 on."""
    return [first] * 6 + [second] * 6


def table(**rows):
    """Rows are named as NOx_1A1a."""
    lines = [",".join(map(str, [*reversed(name.split("_", 1)), *cells])) for name, cells in rows.items()]
    return emissions(YEARS, *lines)


def beside_power(**rows):
    return {E: table(NOx_1A1a=course(90), **rows)}


@pytest.fixture
def found(report):
    def find(files, *, regression=False):
        edition = edition_of(report(files))
        findings = list(break_findings(edition.full, edition.comparison, edition.results.hidden))
        assert all(finding.place and finding.effect is not None for finding in findings)
        findings = [finding for finding in findings if not finding.answer]
        return [finding for finding in findings if regression or finding.rule != "dip-or-jump"]

    return find


def said(findings):
    return [(finding.rule, finding.severity, finding.category, finding.years) for finding in findings]


@pytest.mark.parametrize(
    ("cells", "rule", "severity", "years", "effect", "words"),
    [
        (steps(1, 170), "step", "warning", (2018,), 169 / 91.45, "from 1 kt in 2017 to 170 kt in 2018 (up by a factor of 170)"),
        (steps(10, 4), "step", "note", (2018,), 6 / 100.45, "down by a factor of 2.5"),
        (steps(0.01, 10), "step", "warning", (2018,), 9.99 / 90.46, "A factor of 1,000 suggests another unit"),
        ([6, 5, 4, 3, 2, 1] + [0.005] * 6, "step", "note", (2018,), 0.995 / 91.45, "down by a factor of 200"),
        (steps(10, "NO"), "step", "note", (2018,), 10 / 100.45, "to NO in 2018"),
        (steps(10, "NE"), "step", "warning", (2018,), 10 / 100.45, "to NE in 2018"),
        (steps(10, "IE"), "step", "warning", (2018,), 10 / 100.45, "No other category gains as much"),
        (steps(0, 10), "step", "note", (2018,), 10 / 90.45, "from 0 kt in 2017"),
        ([10] * 11 + [16], "step", "warning", (2023,), 6 / 99.28, "(+60 %)"),
        ([10] * 11 + [0], "step", "warning", (2023,), 10 / 99.28, "to 0 kt in 2023"),
        ([10] * 5 + [20] + [10] * 6, "spike", "warning", (2017,), 10 / 98.65, "It may be counted twice"),
        ([10] * 5 + [7.5] + [10] * 6, "spike", "note", (2017,), 2.5 / 98.65, "(-25 %)"),
        ([10] * 3 + [0.01] * 5 + [10] * 4, "spike", "warning", (2015, 2016, 2017, 2018, 2019), 9.99 / 98.2, "1,000"),
        ([10] * 5 + ["NA", 0] + [10] * 5, "hole", "warning", (2017, 2018), 10 / 98.65, "NA in 2017, between 10 kt"),
        (["NO"] * 5 + [10] + ["NO"] * 6, "spike", "warning", (2017,), 10 / 88.65, "between NO in 2016"),
    ],
)  # fmt: skip
def test_one_series_gives_one_finding(found, cells, rule, severity, years, effect, words):
    (finding,) = found(beside_power(NOx_2A1=cells))
    assert said([finding]) == [(rule, severity, "2A1", years)]
    assert finding.effect == pytest.approx(effect) and words in finding.message and finding.place.row == 3


@pytest.mark.parametrize(
    "cells",
    [
        [400 * 0.5**n for n in range(12)],
        [33 - 3 * n for n in range(12)],
        [40, 20, 10, 5, 2.5, 2.4, 2.3, 2.2, 2.1, 2, 1.9, 1.8],
        [10, 16, 9, 15, 11, 17, 8, 14, 10, 18, 9, 15],
        steps(0.001, 0.3),
        steps("NR", 50),
        steps("NE", 50),
        course(10, y2017="C"),
        course(10, y2017=""),
        course(10.1, y2017=-10.15),
    ],
)
def test_curves_restless_and_light_series_and_first_estimates_are_quiet(found, cells):
    assert found(beside_power(NOx_2A1=cells)) == []


def test_years_far_apart_may_differ_more(found):
    years = (1990, 2000, 2010, 2020, 2021, 2022, 2023)
    assert found({E: emissions(years, "2A1,NOx,200,90,50,20,19.5,19.2,19")}) == []


def test_a_switch_to_ie_is_no_break_if_another_category_gains_as_much(found):
    assert found({E: table(NOx_1A2f=steps(10, 30), NOx_2A1=steps(20, "IE"))}) == []
    shared_out = table(NOx_2D3d=steps(10, 40), NOx_2D3g=steps("IE", 50), NOx_2D3i=steps(85, 5))
    assert found({E: shared_out}) == []


def test_a_category_that_is_taken_out_of_its_sector_is_no_break(found):
    assert found({E: table(NOx_B_Industry=[50] * 12, NOx_2A1=steps("", 40))}) == []


@pytest.mark.parametrize(("code", "category"), [("B_Industry", "B_Industry"), ("STATED_TOTAL", "total")])
def test_a_fivefold_break_in_a_sector_or_a_bare_total(found, code, category):
    assert said(found({E: table(**{f"NOx_{code}": steps(100, 20)})})) == [("step", "warning", category, (2018,))]


def test_the_pollutants_of_a_category_and_the_total_are_one_finding(found):
    (finding,) = found(beside_power(NOx_2A1=steps(400, 10), SOx_2A1=steps(8, 1)), regression=True)
    assert finding.pollutants == ("NOx", "SOx") and finding.effect == pytest.approx(7 / 8)


def test_a_total_that_no_single_category_drives(found):
    rows = {f"NOx_{code}": [10, 14, 10, 14, 10, 25, 10, 14, 10, 14, 10, 14] for code in ("2A1", "2A2")}
    rows |= {f"NOx_{code}": [14, 10, 14, 10, 14, 25, 14, 10, 14, 10, 14, 10] for code in ("2B1", "2B2")}
    assert said(found({E: table(**rows)})) == [("spike", "warning", "total", (2017,))]


@pytest.mark.parametrize(
    ("rows", "rule", "severity", "words"),
    [
        ({"NOx_1A1a": course(90, y2017=9), "NOx_2A1": course(9, y2017=90)}, "swapped-figures", "warning", "1.A.1.a and 2.A.1 seem swapped"),
        ({"NOx_2A1": course(9, y2017=2), "SOx_2A1": course(2, y2017=9)}, "swapped-figures", "warning", "NOx and SOx seem swapped"),
        ({"NOx_1A2a": steps(40, 10), "NOx_2C1": steps(25, 55)}, "step", "note", "leaves 1.A.2.a as comes to 2.C.1"),
        (
            {"NOx_2A1": course(90), "NMVOC_2A1": course(3, y2017=90), "SOx_2A1": course(20, y2017=3), "NH3_2A1": course(1, y2017=20), "PM2.5_2A1": course(6, y2017=1)},
            "swapped-figures", "warning", "one pollutant off",
        ),
        (
            {"NOx_2A1": course(90, y2017="NO"), "NOx_2A2": course(3, y2017=90), "NOx_2A3": course(20, y2017=3), "NOx_2B1": course(7, y2017=20)},
            "whole-year", "warning", "one row off",
        ),
        (
            {"NOx_2A1": course(3, y2017=90), "NOx_2A2": course(20, y2017=3), "NOx_2A3": course(7, y2017=20), "NOx_2B1": course(50, y2017=7)}
            | {f"NOx_{code}": course(40.1 + n) for n, code in enumerate(("1A1a", "1A1b", "1A1c", "1A2a"))},
            "swapped-figures", "warning", "one row off",
        ),
        ({"NOx_2A1": course(20, y2017=25.1), "NOx_2A2": course(5), "NOx_1A1a": course(90)}, "spike", "warning", "2.A.2, which may be counted twice"),
        ({f"NOx_2B{n}": course(n, y2017=n * 1000) for n in (1, 2, 3, 5)}, "whole-year", "warning", "1,000 suggests another unit"),
        ({f"NOx_2B{n}": course(n, y2017=0) for n in (1, 2, 3, 5)}, "whole-year", "warning", "Most categories are off in 2017"),
        ({f"NOx_2B{n}": course(n, y2023=n * WOBBLE[3]) for n in (1, 2, 3, 5)}, "copied-year", "warning", "2023 repeats 2015"),
        ({"NOx_2A1": course(9.1, y2023=9.1 * WOBBLE[10])}, "copied-year", "warning", "2023 repeats 2022"),
        ({"NOx_2A1": course(9.1, y2017=9.1 * WOBBLE[4])}, "copied-year", "note", "2017 repeats 2016"),
        ({"NOx_2A1": course(9.123), "NOx_2A2": course(9.123)}, "same-figures", "warning", "very figures of 2.A.1"),
    ],
)  # fmt: skip
def test_one_cause_in_several_series(found, rows, rule, severity, words):
    (finding,) = found({E: table(**rows)})
    assert (finding.rule, finding.severity) == (rule, severity) and words in finding.message


def test_round_figures_repeat_by_chance(found):
    cells = [51, 52, 50, 53, 52, 51, 53, 52, 50, 51, 52, 52]
    assert found({E: table(NOx_2A1=cells, NOx_2A2=cells)}) == []


def calculated(activity, factor, parameters=None):
    head = ",".join(map(str, YEARS))
    files = {
        "data/2025/activity.csv": f"category,source,unit,{head}\n1A3c,Diesel,TJ,{','.join(map(str, activity))}\n",
        "data/2025/factors.csv": f"category,source,pollutant,unit,{head}\n1A3c,Diesel,NOx,t/TJ,{','.join(map(str, factor))}\n",
    }
    if parameters:
        files["data/2025/parameters.csv"] = f"name,unit,{head}\nsold,TJ,{','.join(map(str, parameters))}\n"
        files["data/2025/activity.csv"] = (
            "category,source,unit,formula\n1A3c,Diesel,TJ,sold / 2\n1A4cii,Diesel,TJ,sold / 3\n"
        )
        files["data/2025/factors.csv"] += f"1A4cii,Diesel,NOx,t/TJ,{','.join(map(str, factor))}\n"
    return files


@pytest.mark.parametrize(
    ("files", "file", "words"),
    [
        (calculated(steps(900, 100), course(1)), "activity.csv", "the activity of 'Diesel'"),
        (calculated(course(900), steps(1, 6)), "factors.csv", "the factor of 'Diesel'"),
        (calculated([], course(1), steps(900, 100)), "parameters.csv", "the parameter 'sold'. Also off: 1.A."),
    ],
)
def test_a_calculated_step_names_its_input(found, files, file, words):
    (finding,) = found(files)
    assert finding.place.file.endswith(file) and f"It comes from {words}" in finding.message


def test_a_decimal_slip_keeps_its_name_and_gets_its_size(found):
    (finding,) = found(beside_power(NOx_2A1=[10] * 5 + [1000] + [10] * 6), regression=True)
    assert finding.rule == "decimal-slip" and finding.message.endswith("(about 100 times too large)")
    assert finding.effect == pytest.approx(990 / 100.45)


def test_a_series_that_dwarfs_the_nation(found):
    others = {code: course(2) for code in ("1A1a", "1A1b", "2A1", "2A2", "2B1")}
    others = {code: [round(cell, 2) for cell in cells] for code, cells in others.items()}
    (finding,) = found({E: national(others | {"2C1": course(3000)}, YEARS)})
    # Mended, the total is 13 kt.
    assert (finding.rule, finding.category) == ("series-scale", "2C1")
    assert finding.effect == pytest.approx(2997 / 13, rel=0.01)
    assert found({E: national(others | {"2C1": course(30)}, YEARS)}) == []


def test_a_series_far_below_its_fuel(found):
    levels = {"1A1a": 5, "1A1b": 9, "1A2a": 7, "1A2b": 3, "1A2c": 12, "1A3c": 0.008}
    activity = "".join(f"{code},Oil,TJ,1000,1000\n" for code in levels)
    rows = [f"{code},NOx,{level},{level}" for code, level in levels.items()]
    files = {E: emissions((2022, 2023), *rows), "data/2025/activity.csv": "category,source,unit,2022,2023\n" + activity}
    (finding,) = found(files)
    assert (finding.rule, finding.category) == ("series-scale", "1A3c") and finding.effect == pytest.approx(7.992 / 44)


def test_a_row_pasted_one_year_off_shows_against_the_previous_submission(found):
    cells = [100 - 3 * n for n in range(13)]
    (finding,) = found({"data/2024/emissions.csv": table(NOx_2A1=cells[:-1]), E: table(NOx_2A1=cells[1:])})
    assert finding.rule == "shifted-years" and finding.years == tuple(range(2012, 2023))
    assert finding.effect == pytest.approx(3 / 67) and "for the year after" in finding.message


@pytest.mark.parametrize(
    ("scope", "cells", "rules"),
    [
        ('category = "2.A.1"\nyear = 2017', course(10, y2017=30), ["dip-or-jump"]),
        ('category = "2.A.1"', course(10, y2017=30), ["dip-or-jump"]),
        ('category = "2.A.1"\nyear = 2015', course(10, y2017=30), ["spike"]),
        ('category = "2.A.1"', course(10, y2023=30), ["step", "dip-or-jump"]),
        ("", course(10, y2017=30), ["spike", "dip-or-jump"]),
    ],
)
def test_an_accepted_jump_is_not_raised_under_a_new_name(found, scope, cells, rules):
    accept = {NOTES: f'[[accept]]\nrule = "dip-or-jump"\nreason = "A strike."\n{scope}'}
    findings = found(beside_power(NOx_2A1=cells) | accept, regression=True)
    assert [finding.rule for finding in findings if finding.category == "2A1"] == rules


def test_a_confidential_figure_is_not_quoted(found):
    head, power, cement = table(NOx_1A1a=course(90), NOx_2A1=steps(77, 11)).splitlines()
    (finding,) = found({E: f"{head},confidential\n{power},\n{cement},yes\n"})
    assert finding.message == "2.A.1, NOx: the confidential figure of 2018 stands apart"


def test_the_regression_flags_a_smooth_curve_as_a_note(found):
    cells = [100, 70, 55, 48, 45, 44, 43.5, 43, 42.6, 42.3, 42.1, 42]
    assert said(found({E: table(NOx_2A1=cells)}, regression=True)) == [("dip-or-jump", "note", "2A1", (2012,))]


def test_the_way_back_in_one_pollutant_belongs_to_the_spike_of_another(found):
    spike = course(10, y2017=40)
    (finding,) = found({E: table(NOx_2A1=spike, SOx_2A1=[10] * 5 + [40] + [2] * 6)})
    assert (finding.pollutants, finding.years) == (("NOx", "SOx"), (2017, 2018))
    assert len(found({E: table(NOx_2A1=spike, SOx_2A1=steps(10, 4))})) == 2
