"""Typed figures against invented data, and what their expressions print in a real template."""

import pytest
from catalogue_sample import FILES, catalogue_in, named, passage
from support import edition_of, renderer_of, write

from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.comparing import Verdict, compare_change, compare_share, compare_value
from generator.edit.adopt.series.numbers import Style, read_cell


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    return catalogue_in(tmp_path_factory.mktemp("catalogue"))


def compared(catalogue, where, words, when, text):
    """`when` is a year or None; two years and a direction; or a year and the words for a whole."""
    typed = read_cell(text, Style("."))
    series = named(catalogue, where, words, typed.unit)
    match when:
        case (since, until, direction):
            return compare_change(series, since, until, typed, direction=direction)
        case (year, whole):
            return compare_share(series, named(catalogue, where, whole), year, typed)
    return compare_value(series, when, typed)


# Railways emit 38,458 x 740 = 28.45892 kt of NOx in 1990, and 9,900 x 740 + 600 x 500 = 7.626 kt in 2023.
LINKS = [
    ("1A3c", "NOx emissions", 2023, "7.63 kt", "7.63"),
    ("1A3c", "NOx emissions", 2023, "7.6 Gg", "7.6"),
    ("1A3c", "NOx emissions", 2023, "7 626 metric tonnes", "7,626"),
    ("1A3c", "NOx emissions", 1990, "28,4589 kt", "28.4589"),
    ("1A3c", "NOx emissions", 2023, "7.6 million kg", "7.6"),
    ("1A3c", "diesel consumption", 2023, "9'900 TJ", "9,900"),
    ("1A3c", "diesel consumption", 1990, "38.46 x 10^3 TJ", "38.46"),
    ("1A3c", "fuel consumption", 2023, "10.5 PJ", "10.5"),
    ("1A3c", "biodiesel consumption", 1990, "NO", "NO"),
    ("1A3c", "the Pb factor", None, "0.0125 kg/TJ", "0.0125"),
    ("1A3c", "sulphur content", None, "10 ppm", "10"),
    ("1A3c", "NOx emissions", (1990, 2023, "down"), "73 per cent", "73%"),
    ("1A3c", "NOx emissions", (1990, 2023, ""), "−73.2 %", "-73.2%"),
    ("1A3c", "NOx emissions", (1990, 2023, "down"), "20,833 t", "20,833"),
    ("1A3c", "NOx emissions from diesel", (2023, "NOx emissions"), "96.1%", "96.1%"),
    ("1A3c", "diesel consumption", (2023, "fuel consumption"), "94%", "94%"),
    ("1A3c", "NH3 emissions of 3B1a", 2023, "14.0 kt NH3-N", "14.0"),
    ("1A3c", "the implied NH3 emission factor of 3B1a", 1990, "42.5 kg per head", "42.5"),
    ("1A3c", "activity data of 3B1a", 1990, "0.80 million head", "0.80"),
    ("1A3c", "NOx emissions of 1A3b", 2023, "35.5 kt", "35.5"),
    ("fireworks", "consumption", (1990, 2023, ""), "+50.0%", "+50.0%"),
    ("fireworks", "the TSP factor of rockets", None, "1.5 %", "1.5%"),
    ("2G", "the TSP factor of crackers", 2023, "20 kg/t", "20"),
    ("", "TSP emissions from 2G", 2023, "29.7 t", "29.7"),
]


def test_every_expression_prints_the_figure_that_was_compared(catalogue, tmp_path):
    lines = {}
    for number, (where, *case, _) in enumerate(LINKS):
        comparison = compared(catalogue, where, *case)
        assert comparison.verdict == Verdict.AGREES, case
        lines.setdefault(where, []).append(f"Case {number} is {{{{ {comparison.expression} }}}};")
    chapter = '{{% extends "chapter.md.j2" %}}{{% block description %}}\n{}\n{{% endblock %}}'
    templates = {
        "templates/categories/1A3c.md.j2": chapter.format("\n".join(lines["1A3c"])),
        "templates/categories/2G.md.j2": chapter.format("\n".join(lines["2G"])),
        "templates/parts/fireworks.md.j2": chapter.format("\n".join(lines["fireworks"])),
        "templates/pages/introduction.md.j2": "\n".join(lines[""]),
    }
    renderer = renderer_of(write(tmp_path, FILES | templates))
    plans = [plan for plan in renderer.outline.pages if plan.subject in ("1A3c", "2G") or plan.kind == "introduction"]
    text = "".join(renderer.page(plan).markdown for plan in plans)
    for number, case in enumerate(LINKS):
        assert f"Case {number} is {case[-1]};" in text, case


def test_an_expression_says_no_more_than_it_must(catalogue):
    assert compared(catalogue, *LINKS[0][:4]).expression == 'chapter.emission("NOx")[2023]'
    assert compared(catalogue, *LINKS[1][:4]).expression == 'chapter.emission("NOx")[2023].decimals(1)'


def test_an_expression_outlives_a_new_unit_and_a_move_of_its_part(catalogue, tmp_path):
    expression = compared(catalogue, "2G", "rockets", 2023, "1,500 t").expression
    moved = {name: text.replace("2G,", "2D3i,") for name, text in FILES.items()}
    moved["data/2025/activity.csv"] = moved["data/2025/activity.csv"].replace("t,,1000,1500", "kt,,1,1.6")
    later = Catalogue(edition_of(write(tmp_path, moved)))
    assert later.printed(expression, passage("").destination) == "1,600"


@pytest.mark.parametrize(
    ("where", "words", "when", "text", "in_data"),
    [
        ("1A3c", "NOx emissions", 2023, "7.9 kt", "7.63 kt"),
        ("1A3c", "NOx emissions", 2023, "7.63 t", "7,626.00 t"),
        ("1A3c", "NOx emissions", 2023, "NE", "7.63 kt"),
        ("1A3c", "biodiesel consumption", 1990, "12 TJ", "NO"),
        ("1A3c", "NOx emissions", (1990, 2023, "up"), "73.2%", "a fall of 73.2%"),
        ("1A3c", "NOx emissions", (1990, 2023, "down"), "65%", "-73.2%"),
        ("1A3c", "diesel consumption", (2023, "fuel consumption"), "85%", "94.3%"),
    ],
)
def test_a_contradiction_gives_the_figure_of_the_data(catalogue, where, words, when, text, in_data):
    comparison = compared(catalogue, where, words, when, text)
    assert (comparison.verdict, comparison.in_data, comparison.expression) == (Verdict.CONTRADICTS, in_data, "")


@pytest.mark.parametrize(
    ("where", "words", "when", "text", "reason"),
    [
        ("1A3c", "NOx emissions", 2023, "7,600 t", "close to the data"),
        ("1A3c", "NOx emissions", 2023, "7.626 t", "point or comma"),
        ("1A3c", "NOx emissions", 2023, "7.63", "no unit"),
        ("1A3c", "NOx emissions", 2023, "7.63 kt N", "does not fit"),
        ("1A3c", "NOx emissions", 2023, "7.63 kt NH3-N", "does not fit"),
        ("1A3c", "NOx emissions", 2023, "7.63 kt CO per year", "does not fit"),
        ("1A3c", "NOx emissions", 2023, "7.63 kg per capita", "does not fit"),
        ("1A3c", "NOx emissions", 2005, "7.63 kt", "no such figure"),
        ("1A3c", "NOx emissions", None, "7.63 kt", "no year"),
        ("1A3c", "NOx emissions", 2023, "C", "confidential in the text"),
        ("1A3c", "NOx emissions", (1990, 2023, ""), "73.2%", "no direction"),
        # From the printed 28.5 and 7.63.
        ("1A3c", "NOx emissions", (1990, 2023, "down"), "73.23%", "close to the data"),
        ("1A3c", "NOx emissions of 1A3b", (1990, 2023, "down"), "55.6%", "cannot be compared"),
        ("", "total NOx emissions", 2023, "250 kt", "only some of the categories"),
        ("1A3c", "NOx emissions", (1990, 2023, "down"), "0.63 kt/a", "change in each year"),
        ("1A3c", "energy consumption", 2023, "51,000 TJ", "electricity too"),
        ("2A1", "clinker consumption", 2023, "3,500 kt", "what is made"),
        ("fireworks", "rocket production", 2023, "120 t", "what is made"),
        ("2A1", "the production of cement", 2023, "4,100 kt", "the activity in the data is 'Clinker'"),
    ],
)
def test_what_is_neither_linked_nor_contradicted(catalogue, where, words, when, text, reason):
    comparison = compared(catalogue, where, words, when, text)
    assert (comparison.verdict, comparison.expression) == (Verdict.OPEN, "")
    assert reason in comparison.reason


@pytest.mark.parametrize(
    ("words", "when", "right", "wrong"),
    [
        ("steel production", 2023, "888 kt", "500 kt"),
        ("steel production", (1990, 2023, "up"), "14.3%", "50%"),
        ("the NOx factor", None, "130 g/t", "99 g/t"),
    ],
)
def test_a_confidential_figure_is_neither_confirmed_nor_denied(catalogue, words, when, right, wrong):
    comparison = compared(catalogue, "2C1", words, when, right)
    assert comparison == compared(catalogue, "2C1", words, when, wrong)
    assert (comparison.verdict, comparison.in_data, comparison.expression) == (Verdict.HIDDEN, "", "")
