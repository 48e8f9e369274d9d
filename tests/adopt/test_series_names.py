"""Which series words name. The figures are invented."""

import pytest
from catalogue_sample import catalogue_in, named, passage

from generator.edit.adopt.series.named import Unnamed
from generator.edit.adopt.series.wanted import Quantity, Wanted, What


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    return catalogue_in(tmp_path_factory.mktemp("catalogue"))


def values(catalogue, text, what, where=""):
    return [mention.value for mention in catalogue.mentions(text, passage(where)) if mention.what == what]


@pytest.mark.parametrize(
    ("text", "pollutants"),
    [
        ("NOₓ, SO₂, PM₂.₅, PM 10 and B[a]P", ["NOx", "SOx", "PM2.5", "PM10", "B(a)P"]),
        ("Sulfur dioxide, ammonia, dioxins and furans", ["SOx", "NH3", "PCDD/F"]),
        ("Emissions of lead fell", ["Pb"]),
        ("Filters lead to lower emissions, and will lead in time to none", []),
        ("Lead production and zinc smelters", []),
        ("As a result, Cd and As fell", ["Cd", "As"]),
        ("As emissions fell, so did costs", []),
        ("As", ["As"]),
        ("CO2, CO₂, CO 2, NO, PM1.0, NH3-N and methane", []),
    ],
)
def test_pollutants(catalogue, text, pollutants):
    assert values(catalogue, text, What.POLLUTANT) == pollutants


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("1.A.4.a ii, 1 A 4 a ii, 1A4aii.", ["1A4aii"] * 3),
        ("1.A.3.a i (i) and 1A3bi(fu)", ["1A3ai(i)", "1A3bi(fu)"]),
        ("In 1A3 a total of", ["1A3"]),
        ("1A4a i.e. shops", ["1A4a"]),
        ("1.A.3.b i Passenger cars", ["1A3bi"]),
        ("sector 3, F_RoadTransport and the national total", ["3", "F_RoadTransport", "total"]),
        ("national navigation emissions", ["1A3dii"]),
        ("1.A.3.b.i-iv, 1A1-2 and 2.G.7", []),
        ("cattle and oil", []),
    ],
)
def test_categories(catalogue, text, codes):
    assert values(catalogue, text, What.CATEGORY) == codes


@pytest.mark.parametrize(
    ("where", "words", "unit", "expression"),
    [
        ("1A3c", "NOx emissions", "kt", 'chapter.emission("NOx")'),
        ("1A3c", "total NOx", "t", 'chapter.emission("NOx")'),
        ("1A3c", "the amount of NOx emitted by railways in Ruritania", "t", 'chapter.emission("NOx")'),
        ("", "NOx emissions from railways", "kt", 'report.category("1A3c").emission("NOx")'),
        ("", "total NOx emissions", "kt", 'report.total("NOx")'),
        ("1A3c", "national NOx emissions", "kt", 'report.total("NOx")'),
        ("1A3c", "NOx emissions of the transport sector", "kt", 'report.total("NOx", "1A3")'),
        ("1A3c", "fuel consumption", "TJ", "chapter.activity"),
        ("1A3c", "diesel", "TJ", 'chapter.source("Diesel oil").activity'),
        ("1A3c", "NOx emissions from the use of diesel", "t", 'chapter.source("Diesel oil").emission("NOx")'),
        ("1A3c", "the NOx emission factor for biodiesel", "", 'chapter.source("Biodiesel").factor("NOx")'),
        ("1A3c", "lead", "g/TJ", 'chapter.source("Diesel oil").factor("Pb")'),
        ("1A3c", "the sulphur content", "ppm", 'chapter.parameter("sulphur_content")'),
        ("", "diesel consumption of railways", "TJ", 'report.category("1A3c").source("Diesel oil").activity'),
        ("fireworks", "the consumption of fireworks", "t", "chapter.activity"),
        ("fireworks", "rockets", "t", 'chapter.source("Rockets").activity'),
        ("fireworks", "TSP emissions of 2.G", "t", 'report.category("2G").emission("TSP")'),
        # A part may move to another category.
        ("2G", "rockets", "t", 'report.part("fireworks").source("Rockets").activity'),
        ("fireworks", "TSP emissions from tobacco", "t", 'report.part("tobacco").emission("TSP")'),
    ],
)
def test_words_name_one_series(catalogue, where, words, unit, expression):
    found = named(catalogue, where, words, unit)
    assert found.expression == expression
    assert catalogue.evaluate(expression, passage(where).destination).timeline is found.view.timeline


@pytest.mark.parametrize(
    ("where", "words", "unit", "reason"),
    [
        ("1A3c", "NOx emissions from shunting engines", "kt", "does not know 'shunting engines'"),
        ("1A3c", "NOx emissions in the canton", "kt", "does not know 'canton'"),
        ("1A3c", "NOx emissions (fuel used)", "kt", "no figures for 'fuel used'"),
        ("1A3c", "NOx emissions without biodiesel", "kt", "'biodiesel' is left out"),
        ("1A3c", "CO2 emissions", "kt", "no figures for 'CO2'"),
        ("1A3c", "NOx and Pb emissions", "t", "more than one pollutant"),
        ("1A3c", "PM emissions", "t", "more than one series"),
        ("1A3c", "emissions", "kt", "no pollutant"),
        ("1A3c", "consumption and NOx emissions", "kt", "both activity and emission"),
        ("1A3c", "the NOx factor", "kg/TJ", "several sources"),
        ("1A3c", "diesel fuels", "TJ", "more than one series"),
        ("1A3c", "production", "TJ", "no production"),
        ("1A3c", "NOx emissions from transport", "kt", "more than one series"),
        ("1A3c", "total NOx emissions in Ruritania", "kt", "the country's total or the category's"),
        ("1A3bi", "NOx emissions from road transport", "kt", "more than one series"),
        ("1A4bi", "diesel consumption", "TJ", "more than one series"),
        ("1A4bi", "wood consumption", "TJ", "does not know 'wood'"),
        ("2A1", "fuel consumption", "kt", "no fuel"),
        ("2A1", "cement", "kt", "do not say whether"),
        ("2C1", "NOx emissions from iron production", "kt", "does not know 'iron'"),
        ("", "NOx emissions", "kt", "no category"),
    ],
)
def test_words_that_name_none(catalogue, where, words, unit, reason):
    found = named(catalogue, where, words, unit)
    assert isinstance(found, Unnamed)
    assert reason in found.reason


def test_a_heading_gives_the_pollutant_only_where_words_give_none(catalogue):
    assert named(catalogue, "1A3c", "emissions", pollutant="Pb").expression == 'chapter.emission("Pb")'
    assert named(catalogue, "1A3c", "NOx emissions", pollutant="Pb").expression == 'chapter.emission("NOx")'
    assert isinstance(named(catalogue, "1A3c", "diesel", "t", pollutant="Pb"), Unnamed)


def test_a_row_may_narrow_its_caption_but_not_gainsay_it():
    caption = Wanted(quantity=Quantity.EMISSION, category="1A3b", pollutant="NOx")
    assert Wanted(category="1A3bi").within(caption) == Wanted(
        quantity=Quantity.EMISSION, category="1A3bi", pollutant="NOx"
    )
    for row in (Wanted(category="1A3c"), Wanted(pollutant="CO"), Wanted(quantity=Quantity.ACTIVITY)):
        assert row.within(caption).doubt
    assert Wanted(category="1A3bii").within(Wanted(category="1A3bi")).doubt
