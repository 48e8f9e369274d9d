"""What breaks and slips weigh, and that none hides another. All figures are invented."""

import json

import pytest
from support import edition_of, emissions, iir

from generator.review.rules.breaks.run import break_findings

E, EARLIER, NOTES = "data/2025/emissions.csv", "data/2024/emissions.csv", "data/2025/notes.toml"
YEARS = range(2012, 2024)
EIGHT = ("1A1a", "1A1b", "1A2a", "1A2b", "2A1", "2A2", "2B1", "2B2")


def flat(level, **changed):
    return [changed.get(f"y{year}", level) for year in YEARS]


def steps(first, second):
    """The second level holds from 2018 on."""
    return [first] * 6 + [second] * 6


def line(*names, cells):
    return ",".join(map(str, [*names, *cells]))


def table(**rows):
    """Rows are named as NOx_1A1a."""
    return emissions(YEARS, *(line(*reversed(name.split("_")), cells=cells) for name, cells in rows.items()))


def hiding(text, *rows):
    head, *lines = text.splitlines()
    marked = [f"{one},{'yes' if at in rows else 'no'}" for at, one in enumerate(lines)]
    return "\n".join([f"{head},confidential", *marked, ""])


def two_fuels(coal=None, gas=None, coal_factor=None, gas_factor=None):
    """Each fuel gives 10 kt, beside 80 kt of another category."""
    head = ",".join(map(str, YEARS))
    activity = [line("1A2f,Coal,TJ", cells=coal or flat(10)), line("1A2f,Gas,TJ", cells=gas or flat(10))]
    factors = [
        line("1A2f,Coal,NOx,kt/TJ", cells=coal_factor or flat(1)),
        line("1A2f,Gas,NOx,kt/TJ", cells=gas_factor or flat(1)),
    ]
    return {
        E: table(NOx_1A1a=flat(80)),
        "data/2025/activity.csv": "\n".join([f"category,source,unit,{head}", *activity]),
        "data/2025/factors.csv": "\n".join([f"category,source,pollutant,unit,{head}", *factors]),
    }


@pytest.fixture
def found(report):
    def find(files):
        edition = edition_of(report(files))
        findings = break_findings(edition.full, edition.comparison, edition.results.hidden)
        return sorted((one for one in findings if one.rule != "dip-or-jump"), key=lambda one: -one.effect)

    return find


@pytest.mark.parametrize(("times", "effect"), [(5, 4), (100, 99), (0.1, 0.9), (0.2, 0.8)])
def test_a_lasting_break_in_all_categories_weighs_as_the_total(found, times, effect):
    (finding,) = found({E: table(**{f"NOx_{code}": steps(10 + n, (10 + n) * times) for n, code in enumerate(EIGHT)})})
    assert (finding.rule, finding.severity, finding.effect) == ("whole-year", "warning", pytest.approx(effect))


def test_a_lasting_slip_in_the_factor_of_one_source(found):
    (finding,) = found(two_fuels(coal_factor=steps(1, 0.001)))
    assert (finding.rule, finding.severity, finding.effect) == ("step", "warning", pytest.approx(0.0999))
    assert (finding.place.file, finding.place.row) == ("data/2025/factors.csv", 2)
    assert "1.A.2.f (Coal), NOx: from 10 kt in 2017 to 0.01 kt" in finding.message


def test_one_fuel_that_replaces_another_is_no_break(found):
    assert found(two_fuels(coal=steps(10, 0.8), gas=steps(10, 19))) == []


@pytest.mark.parametrize(
    ("cells", "effect", "words"),
    [
        (flat(20, y2022=2, y2023=2), 0.18, "A factor of 10 suggests a slip"),
        (steps(20, 65), 0.45, "up by a factor of 3.25"),
        (steps(15, "NO"), 15 / 95, "to NO"),
        (flat(20, y2022=20000, y2023=20000), 199.8, "another unit"),
    ],
)
def test_a_heavy_lasting_step_is_a_warning_weighed_against_the_year_before(found, cells, effect, words):
    (finding,) = found({E: table(NOx_1A1a=flat(80), NOx_2A1=cells)})
    assert (finding.severity, finding.effect) == ("warning", pytest.approx(effect)) and words in finding.message


@pytest.mark.parametrize("gross", [flat(30, y2020=5100), flat(30, y2020=30000), steps(30, 5100)])
@pytest.mark.parametrize(("cell", "effect"), [(2, 0.18), (6, 0.14)])
def test_a_large_error_neither_shrinks_another_nor_is_blamed_on_it(found, gross, cell, effect):
    _, small = found({E: table(NOx_1A1a=flat(50), NOx_1A1b=gross, NOx_2A1=flat(20, y2020=cell))})
    assert small.effect == pytest.approx(effect) and "goes from 100 to 5" not in small.message
    assert "30,0" not in small.message


def test_two_slips_in_one_category_are_each_weighed_against_the_sound_total(found):
    findings = found(two_fuels(coal=flat(10, y2015=10000), gas_factor=flat(1, y2015=100)))
    assert [(one.effect, one.effect_on) for one in findings] == [
        (pytest.approx(99.9), "NOx"), (pytest.approx(9.9), "NOx"),
    ]  # fmt: skip


def test_a_weight_does_not_rest_on_a_mended_confidential_figure(found):
    text = table(NOx_1A1a=flat(50), NOx_1A1b=flat(30, y2020=3000), NOx_2A1=flat(20, y2020=2))
    findings = found({E: hiding(text, 0, 1)})
    assert findings[-1].effect == pytest.approx(18 / 3070)


@pytest.mark.parametrize(
    ("nox", "sox", "expected"),
    [
        (10000, 3, [("decimal-slip", ("NOx",)), ("spike", ("SOx",))]),
        (10000, 25, [("decimal-slip", ("NOx",)), ("spike", ("SOx",))]),
        (50, 0.2, [("spike", ("NOx",)), ("spike", ("SOx",))]),
        (50, 1, [("spike", ("NOx",)), ("decimal-slip", ("SOx",))]),
        (50, 30, [("spike", ("NOx", "SOx"))]),
    ],
)
def test_pollutants_that_move_differently_are_different_findings(found, nox, sox, expected):
    findings = found({E: table(NOx_2A1=flat(10, y2015=nox), SOx_2A1=flat(10, y2015=sox))})
    assert [(one.rule, one.pollutants) for one in findings] == expected
    assert len(findings) == 2 or findings[0].message.endswith("Also off: SOx (up by a factor of 3)")


def test_two_slips_in_one_row_are_two_entries_each_with_its_year(report):
    root = report({E: table(CO_1A1a=flat(80), CO_2A1=flat(20, y2014=20000, y2020=2))})
    text = iir(root, "check", "--all").out
    assert "1. warning: decimal-slip - puts 200 times the CO total" in text and "year = 2014" in text
    assert "2. warning: decimal-slip - puts 18 % of the CO total" in text and "year = 2020" in text


@pytest.mark.parametrize(
    ("year", "cell", "words"),
    [("", 3400, "1. warning: spike"), ("year = 2017", 3400, "accepted: spike"), ("", 60, "accepted: spike")],
)
def test_an_accepted_jump_erases_no_spike(report, year, cell, words):
    notes = f'[[accept]]\nrule = "dip-or-jump"\ncategory = "2.A.1"\nreason = "A fire."\n{year}'
    root = report({E: table(SOx_1A1a=flat(80), SOx_2A1=flat(20, y2017=cell)), NOTES: notes})
    assert words in iir(root, "check", "--all").out


@pytest.mark.parametrize(
    ("other", "effect", "words"),
    [("NOx_2A1", 0.6, "1.A.1.a and 2.A.1: for NOx in 2012-2023"), ("SOx_1A1a", 3, "NOx, SOx have each other's")],
)
def test_rows_swapped_in_all_years_show_against_the_previous_submission(found, other, effect, words):
    files = {EARLIER: table(NOx_1A1a=flat(80), **{other: flat(20)}), E: table(NOx_1A1a=flat(20), **{other: flat(80)})}
    (finding,) = found(files)
    assert (finding.rule, finding.severity, finding.effect) == ("swapped-figures", "warning", pytest.approx(effect))
    assert words in finding.message


def test_the_row_that_a_confidential_one_was_swapped_with_is_not_named(report):
    now = table(NOx_1A1a=flat(20), NOx_2A1=flat(80), NOx_2A2=flat(70))
    earlier = table(NOx_1A1a=flat(80), NOx_2A1=flat(20), NOx_2A2=flat(70))
    records = json.loads(iir(report({EARLIER: earlier, E: hiding(now, 1, 2)}), "check", "--format", "json").out)
    (swap,) = [one for one in records if one["rule"] == "swapped-figures"]
    assert (swap["category"], swap["effect"]) == ("2A1", None) and "1.A.1.a" not in swap["message"]
