"""What adopted text may give away, or come to say wrongly next year. All data is invented."""

import pytest
from support import renderer_of, table_rows, write

from generator.edit.adopt.account import Outcome, Thing
from generator.edit.adopt.placing.dated_words import sentences_on_plans, sentences_that_may_age
from generator.edit.adopt.run import adopt

ACTIVITY = """
    category,source,unit,confidential,1990,2023
    2A1,Clinker,kt,yes,4808,2873
    3B1a,Dairy cattle,1000 head,no,812,548
    3B3,Swine,1000 head,no,1820,1318
    1A3c,Diesel oil,TJ,no,38450,9915
"""
FACTORS = """
    category,source,pollutant,unit,1990,2023
    2A1,Clinker,NOx,kg/t,2.1,0.95
    3B1a,Dairy cattle,NH3,kg/head,18.2,22.6
    3B3,Swine,NH3,kg/head,4.1,4.1
    1A3c,Diesel oil,NOx,kg/GJ,0.825,0.825
"""
TEXT = """
# 1.A.3.c Railways

Trains run daily.

**Shunting yards**

There are few.

## Activity data

Table 1: Fuel consumption (TJ)

| Fuel | 1990 | 2023 |
|---|---|---|
| Diesel oil | 38,450 | 9,915 |

The table gives the fuel used. The last column shows a fall of 74%. Table 7 shows a rise.

## Emission factors

Table 2: Emission factors

| Pollutant | EF | Unit |
|---|---|---|
| NOx | 0.825 | kg/GJ |

## Recalculations and planned improvements

The balance was corrected. A survey is planned for 2027.

# 2.A.1 Cement production

The plants made about 2.9 million tonnes.

Each tonne of clinker releases 0.95 kg of NOx.

Kiln output fell by 40.2%, and the kilns are 4.8 km apart.

Table 3: Clinker production (Mt)

| Item | 1990 | 2023 |
|---|---|---|
| Kilns | 4.8 | 2.9 |

# 3.B Manure management

Table 4: Livestock numbers (1000 head)

| Animal | 1990 | 2023 |
|---|---|---|
| Dairy cattle | 812 | 548 |
| Swine | 1,820 | 1,381 |

Table 5: NH3 emissions (kt)

| NFR | 1990 | 2023 | Trend 1990-2023 |
|---|---|---|---|
| 3B1a | 14.78 | 12.38 | -16% |
| 3B3 | 7.46 | 5.40 | -28% |
| Total | 22.24 | 17.79 | -20% |
"""


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    files = {"data/report.toml": "format = 1", "data/2025/activity.csv": ACTIVITY, "data/2025/factors.csv": FACTORS}
    return write(tmp_path_factory.mktemp("outlives"), files | {"old.md": TEXT.encode()})


@pytest.fixture(scope="module")
def entries(root):
    return adopt(root, [root / "old.md"], None, lambda *_: None).entries


def typed(entries, words):
    return [entry.typed for entry in entries if words in entry.reason]


def railways(root, submission):
    renderer = renderer_of(root, submission)
    return renderer.page(next(plan for plan in renderer.outline.pages if plan.subject == "1A3c")).markdown


def test_two_digits_with_a_unit_give_a_secret_away(entries):
    assert typed(entries, "it has the digits") == ["2.9", "0.95", "4.8; 2.9"]


def test_all_typed_figures_beside_a_secret_are_in_one_line(entries):
    assert typed(entries, "figures of 2.A.1 as confidential") == ["2.9; 0.95; 40.2%; 4.8"]


def test_a_wrong_head_count_is_contradicted(entries):
    [wrong] = [entry for entry in entries if entry.outcome == Outcome.CONTRADICTED]
    assert wrong.typed == "Swine, 2023: 1,381"
    assert "1,318" in wrong.in_data


def test_a_short_trend_is_borne_out_by_its_row(entries):
    cells = [entry for entry in entries if entry.thing == Thing.CELL and entry.context.startswith("Table 5")]
    assert [entry.outcome for entry in cells] == [Outcome.LINKED] * 9


def test_a_comment_on_a_growing_table_and_a_lapsing_plan_are_listed(entries):
    assert typed(entries, "gains each new year") == ["The last column shows a fall of 74%."]
    assert typed(entries, "seems to be a plan") == ["A survey is planned for 2027."]


@pytest.mark.usefixtures("entries")
def test_a_factor_keeps_its_digits_and_gets_a_year_once_it_changes(root):
    page = railways(root, 2025)
    assert table_rows(page, "our-emission-factors")[1] == ["NOx", "0.825", "kg/GJ"]
    assert "the latest up to" not in page
    activity = "category,source,unit,2023,2024\n1A3c,Diesel oil,TJ,9915,9000"
    factors = "category,source,pollutant,unit,2023,2024\n1A3c,Diesel oil,NOx,kg/GJ,0.825,0.605"
    write(root, {"data/2026/activity.csv": activity, "data/2026/factors.csv": factors})
    page = railways(root, 2026)
    assert table_rows(page, "our-emission-factors")[1] == ["NOx", "0.605", "kg/GJ"]
    assert "the latest up to 2024 is shown" in page


@pytest.mark.usefixtures("entries")
def test_a_heading_of_the_description_follows_the_key_category_table(root):
    template = (root / "templates/categories/1A3c.md.j2").read_text("utf-8")
    codes = template.partition("{% block codes %}")[2].partition("{% endblock %}")[0]
    assert codes.index("super()") < codes.index("Shunting yards") < codes.index("There are few.")


@pytest.mark.parametrize(
    ("sentence", "is_listed"),
    [
        ("Swine numbers were revised for the whole time series.", True),
        ("The error in the 2022 figure has been corrected.", True),
        ("For the first time, piglets are included.", True),
        ("Emissions are now 5% higher than previously reported.", True),
        ("Following the 2024 review, piglets count as swine.", True),
        ("We have updated the factors.", True),
        ("Sales were corrected for temperature.", False),
        ("The factors are updated annually.", False),
        ("The census was revised in 2010.", False),
        ("In 2005, gas led for the first time.", False),
    ],
)
def test_news_of_one_submission(sentence, is_listed):
    assert bool(sentences_that_may_age(sentence)) == is_listed


def test_the_lack_of_a_plan_is_none():
    assert sentences_on_plans("No further improvements are planned. We will count goats.") == ["We will count goats."]
