"""Typed tables against invented data. Every expected figure is worked out from the few rows below."""

import re
import shutil

import pytest
from support import iir, renderer_of, table_rows, write

from generator.edit.adopt.account import Outcome, Thing
from generator.edit.adopt.run import adopt

ACTIVITY = """
    category,source,unit,2020,2021,2022,2023
    1A3c,Diesel oil,TJ,1234,1345,1456,1567
    1A3c,Hard coal,TJ,211,187,163,NO
    1A3dii,Diesel oil,TJ,7123,7234,7345,7456
"""
FACTORS = """
    category,source,pollutant,unit,value
    1A3c,Diesel oil,NOx,kg/TJ,800
    1A3c,Diesel oil,CO,kg/TJ,125
    1A3c,Hard coal,NOx,kg/TJ,120
    1A3c,Hard coal,CO,kg/TJ,500
    1A3dii,Diesel oil,NOx,kg/TJ,900
"""
BEFORE = """
    category,source,unit,2020,2021,2022
    1A3c,Diesel oil,TJ,1234,1345,1411
    1A3c,Hard coal,TJ,211,187,152
    1A3dii,Diesel oil,TJ,7123,7234,7345
"""
FUEL = """
Table 1: Fuel consumption, in TJ

| Fuel | 2020 | 2022 | 2023 |
|---|---|---|---|
| Hard coal | 211 | 163 | NO |
| Diesel oil | 1,234 | 1,456 | 1,567 |
| **Total** | **1,445** | **1,619** | **1,567** |
"""
NAME = "our-fuel-consumption-tj"


class Adopted:
    def __init__(self, root, entries):
        self.root = root
        self.entries = [entry for entry in entries if entry.thing in (Thing.TABLE, Thing.CELL)]

    def of(self, outcome, thing=Thing.CELL):
        return [entry for entry in self.entries if (entry.outcome, entry.thing) == (outcome, thing)]

    def page(self, submission=None):
        renderer = renderer_of(self.root, submission)
        return renderer.page(next(plan for plan in renderer.outline.pages if plan.subject == "1A3c")).markdown

    @property
    def printed(self):
        return "".join(path.read_text("utf-8-sig") for path in self.root.glob("data/2025/adopted*/printed.csv"))

    @property
    def is_untouched(self):
        return not any(entry.outcome in (Outcome.LINKED, Outcome.CONTRADICTED) for entry in self.entries)


@pytest.fixture
def adopted(report):
    def make(text, heading="Activity data", files=None):
        data = {"2025/activity": ACTIVITY, "2025/factors": FACTORS, "2024/activity": BEFORE, "2024/factors": FACTORS}
        root = report({f"data/{name}.csv": content for name, content in data.items()} | (files or {}))
        (root / "old.md").write_text(f"# 1.A.3.c Railways\n\n## {heading}\n{text}", encoding="utf-8")
        return Adopted(root, adopt(root, [root / "old.md"], None, lambda *_: None).entries)

    return make


def next_year(root):
    activity = "category,source,unit,2020,2021,2022,2023,2024\n1A3c,Diesel oil,PJ,1.2,1.3,1.4,1.5,1.6\n"
    activity += "1A3c,Hard coal,PJ,0.2,0.2,0.1,NO,NO\n1A3dii,Diesel oil,PJ,7,7,7,7,7\n"
    write(root, {"data/2026/activity.csv": activity, "data/2026/factors.csv": FACTORS})


def test_a_table_keeps_its_labels_order_and_unit_and_gains_next_year(adopted):
    done = adopted(FUEL.replace("consumption,", "consumption 2020–2023,"))
    next_year(done.root)
    page = done.page(2026)
    assert table_rows(page, NAME) == [
        ["Fuel", "2020", "2022", "2023", "2024"],
        ["Hard coal", "200", "100", "NO", "NO"],
        ["Diesel oil", "1,200", "1,400", "1,500", "1,600"],
        ["Total", "1,400", "1,500", "1,500", "1,600"],
    ]
    assert "consumption 2020–2024, in TJ" in page
    assert "#table-activity " not in page


def test_the_standard_table_stays_beside_one_that_lacks_a_source(adopted):
    page = adopted(FUEL.replace("| Hard coal | 211 | 163 | NO |\n", "")).page()
    assert "#table-activity " in page
    assert f"#table-{NAME} " in page


def test_cells_go_to_printed_csv_once_and_the_check_reads_them(adopted):
    old = "table,category,source,unit,2020\nactivity,1.A.3.c,diesel oil,TJ,1234\n"
    done = adopted(FUEL.replace("1,456", "1,465"), files={"data/2025/printed.csv": old})
    assert done.printed.splitlines()[1:] == [
        "table,category,source,pollutant,unit,2020,2022,2023",
        "activity,1A3c,Hard coal,,TJ,211,163,NO",
        "activity,1A3c,Diesel oil,,TJ,,1465,1567",
    ]
    assert (done.root / "data/2025/printed.csv").read_text() == old
    assert "printed 1465, computed 1456" in " ".join(iir(done.root, "check").out.split())


def test_years_down_with_units_in_the_headings(adopted):
    text = "\nTable 1: Emissions\n\n| Year | NOx (t) | CO [t] |\n|--|--|--|\n| 2022 | 1184 | 264 |\n| 2023 | 1254 | 196 |\n"
    done = adopted(text, "Emissions")
    next_year(done.root)
    assert table_rows(done.page(2026), "our-emissions")[1:] == [
        ["2022", "1,132", "225"],
        ["2023", "1,200", "188"],
        ["2024", "1,280", "200"],
    ]


def test_groups_a_unit_column_and_marks(adopted):
    text = """
Table 1: Emission factors

| | Unit | 2022 | 2023* |
|--|--|--|--|
| Diesel oil | | | |
| NO<sub>x</sub> | g/GJ | 800[^a] | 800 |
| Hard coal | | | |
| CO | t/TJ | 0.50 | 0.50 |

[^a]: Measured on one line.
"""
    page = adopted(text, "Emission factors").page()
    assert [row[:3] for row in table_rows(page, "our-emission-factors")[3:]] == [
        ["Hard coal", "", ""],
        ["CO", "t/TJ", "0.5"],
    ]
    assert "Notes on 2023\\*; NOx, 2022[^" in page
    assert "Measured on one line." in page


def test_a_stale_column_is_one_entry_and_is_not_overwritten(adopted):
    done = adopted(FUEL.replace("163", "152").replace("1,456", "1,411").replace("1,619", "1,563"))
    [entry] = done.of(Outcome.CONTRADICTED)
    assert "Diesel oil, 2022: 1,411" in entry.typed
    assert "Diesel oil, 2022: 1,456 TJ" in entry.in_data
    assert "submission 2024" in entry.reason
    assert re.search(r"Diesel oil +\| 1,234 +\| 1,411 ", done.page())
    assert not done.of(Outcome.LINKED, Thing.TABLE)


@pytest.mark.parametrize(
    ("figures", "origin"),
    [
        ("1,345 | 1,456 | 1,567", "under 2020 stands 2021"),
        ("7,123 | 7,234 | 7,345", "those of 1.A.3.d ii"),
    ],
)
def test_figures_of_other_years_or_another_category_are_traced(adopted, figures, origin):
    done = adopted(
        f"\nTable 1: Fuel use, in TJ\n\n| | 2020 | 2021 | 2022 |\n|--|--|--|--|\n| Diesel oil | {figures} |\n"
    )
    [entry] = done.of(Outcome.CONTRADICTED)
    assert origin in entry.reason
    assert not done.of(Outcome.LINKED, Thing.TABLE)


def test_a_recalculation_table_holds_for_its_submission_alone(adopted):
    text = """
Table 2: Revised diesel oil consumption in 2022

| | Previous submission (TJ) | Submission 2025 (TJ) | Difference (TJ) | Relative change |
|--|--|--|--|--|
| Diesel oil | 1411 | 1456 | 45 | 3.2% |
| Hard coal | 152 | 163 | 11 | 9.9% |
""".replace("diesel oil", "fuel")
    done = adopted(text, "Recalculations")
    [entry] = done.of(Outcome.CONTRADICTED)
    assert entry.typed.endswith("9.9%")
    assert "7.23" in entry.in_data
    assert "9.9%" in done.page()
    shutil.rmtree(done.root / "templates")
    done = adopted(text.replace("9.9%", "7.2%"), "Recalculations")
    assert table_rows(done.page(), "our-revised-fuel-consumption")[1][:3] == ["Diesel oil", "1,411", "1,456"]
    next_year(done.root)
    assert "our-revised" not in done.page(2026)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("| 2022 |", "| 5022 |"),
        ("| 2022 |", "| 2020 |"),
        ("| 2020 | 2022 |", "| 2022 | 2020 |"),
        ("| Fuel | 2020 | 2022 | 2023 |", "| 2020 | 2022 | 2023 | |"),
        (", in TJ", ""),
        ("Fuel consumption", "Projected fuel consumption"),
        ("Fuel consumption", "Fuel consumption in the previous submission"),
    ],
)
def test_nothing_is_read_through_a_damaged_heading_or_a_doubtful_caption(adopted, old, new):
    done = adopted(FUEL.replace(old, new))
    assert done.is_untouched
    assert done.of(Outcome.LEFT, Thing.TABLE)[0].reason


def test_a_short_row_and_an_unknown_one_stay_while_other_cells_are_live(adopted):
    without_total = FUEL.partition("| **Total")[0]
    done = adopted(without_total.replace("| 1,456 | 1,567 |", "| 1,567 | |\n| Peat | 211 | 163 | 9 |"))
    assert not done.of(Outcome.CONTRADICTED)
    assert [entry.typed for entry in done.of(Outcome.LINKED)] == ["211", "163"]
    assert not done.printed


def test_other_words_and_other_figures_accuse_nobody(adopted):
    text = "\nTable 1: NOx emissions of shunting, in t\n\n| 2022 | 2023 |\n|--|--|\n| 95.5 | 96.1 |\n"
    assert adopted(text, "Emissions").is_untouched


def test_unknown_words_may_be_why_a_figure_differs(adopted):
    done = adopted(FUEL.replace("consumption", "consumption in freight").replace("1,234", "1,111").replace("211", "99"))
    assert done.is_untouched
    assert "typed 99, in the data 211 TJ" in done.of(Outcome.LEFT, Thing.TABLE)[0].reason


def test_a_total_of_fewer_rows_is_not_called_wrong(adopted):
    text = "\nTable 1: Fuel use, in TJ\n\n| | 2020 | 2021 |\n|--|--|--|\n| Diesel oil | 1234 | 1345 |\n| Total | 1234 | 1345 |\n"
    done = adopted(text)
    assert not done.of(Outcome.CONTRADICTED)
    assert "typed 1234, in the data 1,445 TJ" in done.of(Outcome.LEFT, Thing.TABLE)[0].reason
    assert done.is_untouched


@pytest.mark.parametrize("typed", ["7,234", "7,777"])
def test_a_confidential_figure_is_neither_published_nor_judged(adopted, typed):
    secret = "category,source,unit,confidential,2020,2021\n1A3c,Wood,TJ,yes,7123,7234\n1A3c,Peat,TJ,yes,51,52\n"
    factors = "category,source,pollutant,unit,value\n1A3c,Wood,NOx,kg/TJ,NE\n1A3c,Peat,NOx,kg/TJ,NE\n"
    text = f"\nTable 1: Fuel use, in TJ\n\n| | 2020 | 2021 |\n|--|--|--|\n| Diesel oil | 1234 | 1345 |\n| Wood | C | {typed} |\n"
    done = adopted(text, files={"data/2025/b/activity.csv": secret, "data/2025/b/factors.csv": factors})
    assert table_rows(done.page(), "our-fuel-use-tj")[2][:3] == ["Wood", "C", "C"]
    assert not done.of(Outcome.CONTRADICTED)
    assert "confidential" in done.of(Outcome.LEFT)[0].reason
    assert "Wood" not in done.printed
    assert typed not in repr(done.entries)


DIESEL = "| Fuel | 2020 | 2021 | 2022 |\n|--|--|--|--|\n| Diesel oil | 1,234 | 1,345 | 1,456 |\n"
OTHER_SUBJECTS = [
    "Table: Fuel consumption in Germany (TJ)",
    "Table: Fuel consumption of passenger trains (TJ)",
    "Table: Fuel consumption before correction for stock changes (TJ)",
    "Table: Fuel consumption according to the operator (TJ)",
    "Table: Diesel oil sold to railways (TJ)",
    "Table: Results of the household survey (TJ)",
    "Table: Fuel consumption as reported in 2022 (TJ)",
    "Table: Fuel consumption (2024), in TJ",
    "Table: Tier 1 fuel consumption (TJ)",
    "The survey gives this fuel consumption, in TJ:",
    "For shunting, the figures are:\n\nTable: Fuel consumption (TJ)",
    "### Passenger trains\n\nTable: Fuel consumption (TJ)",
]


@pytest.mark.parametrize("last", ["1,456", "1,411"])
def test_agreeing_cells_never_outvote_a_word_that_may_mean_other_figures(adopted, last):
    tables = ["Table: Fuel consumption (TJ)\n\n" + DIESEL.replace("Fuel", "Freight")]
    tables += [f"{above}\n\n{DIESEL}" for above in OTHER_SUBJECTS]
    numbered = [table.replace("Table:", f"Table {number}:") for number, table in enumerate(tables, 1)]
    done = adopted("\n" + "\n".join(numbered).replace("1,456", last))
    assert done.is_untouched
    reasons = [entry.reason for entry in done.of(Outcome.LEFT, Thing.TABLE)]
    assert len(reasons) == len(tables)
    assert all("may mean other figures" in reason for reason in reasons)
    assert not done.printed


def test_a_source_in_the_corner_holds_for_the_rows(adopted):
    text = "\nTable 1: Overview of emissions (t)\n\n| Diesel oil | 2021 | 2022 |\n|--|--|--|\n| NOx | 1076 | 1165 |\n"
    [entry] = adopted(text, "Emissions").of(Outcome.LINKED, Thing.TABLE)
    assert entry.series == "NOx emissions of 1.A.3.c, Diesel oil"


def test_the_reason_names_the_words_that_narrow_a_table(adopted):
    done = adopted(FUEL.replace("consumption,", "consumption in plants above 50 MW,"))
    assert "'plants', 'above', '50'" in done.of(Outcome.LEFT, Thing.TABLE)[0].reason


# Diesel oil rises by 333 TJ or 27.0 %, and next year's data has 1,200 and 1,500 TJ.
TREND_ROW = "| Year | Diesel oil |\n|--|--|\n| 2020 | 1,234 |\n| 2023 | 1,567 |\n| Trend 2020–2023 | +27% |\n"
TREND_COLUMN = "| | 2020 | 2023 | {} |\n|--|--|--|--|\n| Diesel oil | 1,234 | 1,567 | {} |\n"


def test_a_trend_follows_the_data_with_the_cells_beside_it(adopted):
    tables = [
        TREND_ROW,
        TREND_COLUMN.format("Change since 2020 (%)", "27"),
        TREND_COLUMN.format("Change 2020-2023 (TJ)", "333"),
        "| | 2023 | 2023 vs 2020 |\n|--|--|--|\n| Diesel oil | 1,567 | 27% |\n",
    ]
    done = adopted("".join(f"\nTable {n}: Fuel use and change (TJ)\n\n{one}" for n, one in enumerate(tables, 1)))
    next_year(done.root)
    page = re.sub(" +", " ", done.page(2026))
    for row in ("2023 | +25% |", "1,200 | 1,500 | 25% |", "1,200 | 1,500 | 300 |", "Diesel oil | 1,500 | 25% |"):
        assert row in page


def test_no_cell_is_live_beside_a_change_that_stays_typed(adopted):
    columns = [("Change 2020-2023", "72%"), ("Annual change 2020-2023", "8.3%"), ("2020-2023", "27%"), ("Share", "9%")]
    tables = [f"\nTable {n}: Fuel use (TJ)\n\n{TREND_COLUMN.format(*one)}" for n, one in enumerate(columns, 1)]
    done = adopted("".join(tables))
    [entry] = done.of(Outcome.CONTRADICTED)
    assert entry.typed.endswith("72%")
    assert entry.in_data.endswith("27.0%")
    assert not done.of(Outcome.LINKED)


def test_a_total_that_is_neither_the_datas_nor_that_of_its_rows_is_wrong(adopted):
    text = """
Table 1: Fuel use (TJ)

| | 2021 | 2022 |
|--|--|--|
| Diesel oil | 1345 | 1456 |
| Hard coal | 187 | 163 |
| Total | 1532 | 1916 |
"""
    [entry] = adopted(text).of(Outcome.CONTRADICTED)
    assert (entry.typed, entry.in_data) == ("Total, 2022: 1916", "Total, 2022: 1,619 TJ")


def test_headings_in_two_rows(adopted):
    text = """
Table 1: Emissions by fuel

| Year | NOx | NOx |
|--|--|--|
| | Diesel oil | Hard coal |
| | t | kg |
| 2021 | 1076 | 22,440 |
| 2022 | 1165 | 19,560 |
"""
    [entry] = adopted(text, "Emissions").of(Outcome.LINKED, Thing.TABLE)
    assert entry.series == "NOx emissions of 1.A.3.c, Diesel oil; NOx emissions of 1.A.3.c, Hard coal"


BOTH_FUELS = """
| Fuel | 2020 | 2021 | 2022 | 2023 |
|---|---|---|---|---|
| Diesel oil | 1,234 | 1,345 | 1,456 | 1,567 |
| Hard coal | 211 | 187 | 163 | NO |
| Total | 1,445 | 1,532 | 1,619 | 1,567 |
"""


@pytest.mark.parametrize(
    ("words", "coal", "is_generated"),
    [
        ("of locomotives", "187", True),
        ("of locomotives", "178", False),
        ("in Switzerland", "187", False),
        ("before correction", "187", False),
        ("as reported in 2024", "187", False),
    ],
)
def test_plain_words_give_way_only_to_many_figures_that_all_agree(adopted, words, coal, is_generated):
    done = adopted(f"\nTable 1: Fuel consumption {words}, in TJ\n{BOTH_FUELS.replace('187', coal)}")
    assert done.is_untouched is not is_generated
    assert all("'locomotives'" in entry.reason for entry in done.of(Outcome.LINKED, Thing.TABLE))


def test_a_table_without_a_caption_is_not_taken_for_the_pages_own(adopted):
    table = "| | 2020 | 2021 | 2022 |\n|---|---|---|---|\n| Diesel oil | 1,234 | 1,345 | 1,456 |\n"
    done = adopted(f"\nThe survey gives this fuel consumption, in TJ:\n\n{table}")
    assert "| Diesel oil | 1,234 | 1,345 | 1,456 |\n" in done.page().partition("The survey gives")[2]


def test_emissions_and_activity_in_one_table(adopted):
    # 1,234 TJ x 800 kg/TJ + 211 TJ x 120 kg/TJ is 1,012.5 t.
    table = "|Pollutant|Unit|2020|2023|\n|-|-|-|-|\n|NOx|t|1,012.5|1,253.6|\n|**Activity data**||||\n"
    done = adopted(f"\nTable 1: Emissions and activity data\n\n{table}|Diesel oil|TJ|1,234|1,567|\n", "Emissions")
    assert len(done.of(Outcome.LINKED, Thing.TABLE)) == 1


@pytest.mark.parametrize(("divisor", "linked"), [("the total activity", 1), ("the population", 0)])
def test_a_caption_may_say_what_an_implied_factor_is(adopted, divisor, linked):
    caption = f"Table 1: Implied emission factors: the reported emissions divided by {divisor}, in kg/TJ"
    files = {
        "data/2025/factors.csv": "category,source,pollutant,unit,value\n1A3dii,Diesel oil,NOx,kg/TJ,900",
        "data/2025/emissions.csv": "category,pollutant,unit,2020,2023\n1A3c,NOx,t,1000,900",
    }
    # 1,000 t from 1,445 TJ, and 900 t from 1,567 TJ.
    done = adopted(f"\n{caption}\n\n|Pollutant|2020|2023|\n|-|-|-|\n|NOx|692.0|574.3|\n", "Emission factors", files)
    assert len(done.of(Outcome.LINKED, Thing.TABLE)) == linked
