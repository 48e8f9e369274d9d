"""Figures in running text. The data is illustrative, and each expectation is worked out from it by hand."""

import pytest
from support import NATIONAL, edition_of, national, write

from generator.edit.adopt.account import Outcome
from generator.edit.adopt.document import (
    Box,
    Caption,
    Document,
    Figure,
    Footnote,
    Heading,
    Items,
    Live,
    Look,
    Paragraph,
    Words,
    text_of,
)
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.sentences import link_sentences
from generator.edit.adopt.series.catalogue import Catalogue
from generator.model.errors import Place

YEARS = (1990, 2020, 2021)
PLACE = Place("old.md")
# The railways emit 40, 12 and 10 kt of NOx, and with the two categories of road transport below the totals are 200, 62.5 and 50 kt.
FILES = {
    **NATIONAL,
    "data/report.toml": 'format = 1\ncountry = "CH"',
    "data/2025/activity.csv": """
        category,source,unit,1990,2020,2021
        1.A.3.c,Diesel oil,TJ,30000,11000,9900
        1.A.3.c,Biodiesel,TJ,10000,1000,100
        """,
    "data/2025/factors.csv": """
        category,source,pollutant,unit,1990,2020,2021
        1.A.3.c,Diesel oil,NOx,kg/TJ,1000,1000,1000
        1.A.3.c,Biodiesel,NOx,kg/TJ,1000,1000,1000
        1.A.3.c,Diesel oil,CO,kg/TJ,100,300,400
        1.A.3.c,Biodiesel,CO,kg/TJ,100,300,400
        """,
}
RAIL_NOX, RAIL_CO = 'chapter.emission("NOx")', 'chapter.emission("CO")'


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    rows = national({"1A3bi": (120, 36, 30), "1A3biii": (40, 14.5, 10)}, YEARS).splitlines()
    emissions = "\n".join(row for row in rows if not row.startswith("1A3c,"))
    return Catalogue(
        edition_of(write(tmp_path_factory.mktemp("data"), {**FILES, "data/2025/emissions.csv": emissions}))
    )


def paragraph(*inlines):
    return Paragraph(tuple(Words(inline) if isinstance(inline, str) else inline for inline in inlines), PLACE)


def adopted(catalogue, *blocks, page=False, **more):
    blocks = tuple(paragraph(block) if isinstance(block, str) else block for block in blocks)
    about = {"destination": Destination(home=Home.CATEGORY, name="1A3c", block="trends"), "category": "1A3c"}
    if page:
        about = {"destination": Destination(home=Home.PAGE, name="summary", block="introduction"), "category": "total"}
    document = Document(file="old.md", blocks=blocks)
    return link_sentences(Passage(document=document, blocks=blocks, **{**about, **more}), catalogue)


def outcomes(entries):
    """L for linked, C for contradicted, - for left."""
    return "".join({Outcome.LINKED: "L", Outcome.CONTRADICTED: "C"}.get(entry.outcome, "-") for entry in entries)


def lives(passage):
    return {inline.typed: inline.expression for inline in passage.blocks[0].inlines if isinstance(inline, Live)}


IN_THE_CHAPTER = [
    ("In 2021, NOx emissions amounted to 10.0 kt.", "L"),
    ("Railways emitted 10,000 t of nitrogen oxides in 2021.", "L"),
    ("In 2021, diesel oil consumption was 9 900 TJ.", "L"),
    ("Fuel consumption fell from 40,000 TJ in 1990 to 10,000 TJ in 2021.", "LL"),
    ("NOx emissions fell from 40 in 1990 to 10 kt in 2021.", "LL"),
    ("NOx emissions fell from 1990 (40 kt) to 2021 (10 kt).", "LL"),
    ("NOx emissions fell by 75% between 1990 and 2021, from 40 kt to 10 kt.", "LLL"),
    ("Over the period 1990-2021, NOx emissions decreased by 30 kt, mainly due to the increased use of wires.", "L"),
    ("NOx emissions in 2021 were 10 kt, 75% below the 1990 level.", "LL"),
    ("NOx emissions were 10 kt in 2021, a decrease of 16.7% compared to the previous year.", "LL"),
    ("NOx emissions were 10 kt in 2021, compared with 40 kt in 1990.", "LL"),
    ("In 2021 NOx emissions were 10 kt (1990: 40 kt).", "LL"),
    ("NOx emissions have fallen by 75% since 1990.", "L"),
    ("In 2021 emissions of NOx and CO were 10 kt and 4.0 kt, respectively.", "LL"),
    ("NOx emissions in 1990, 2020 and 2021 were 40, 12 and 10 kt respectively.", "LLL"),
    ("In 2021 the category emitted 10 kt of NOx and 4.0 kt of CO.", "LL"),
    ("Between 1990 and 2020, emissions fell for NOx (-70.0%) and CO (-10.0%).", "LL"),
    ("In 2021 this category accounted for 20.0% of national NOx emissions.", "L"),
    ("NOx emissions were 10 kt in 2021, which is 20% of the national total.", "LL"),
    ("In 2021 railways contributed 20% of the NOx emissions of 1.A.3.", "L"),
    ("In 2021, NOx emissions were 10 kt, of which 9.9 kt came from diesel oil.", "LL"),
    ("In 2021, NOx emissions from 1.A.3.b i were 30 kt.", "L"),
    ("The NOx emission factor for diesel oil is 1,000 kg/TJ.", "L"),
    ("The CO emission factor of diesel oil rose from 100 kg/TJ in 1990 to 400 kg/TJ in 2021.", "LL"),
    ("As shown in Table 3, NOx emissions were about 10 kt in 2021.", "L"),
    ("NOx emissions were 10 kt in 2021. The 2021 figure is 75.0% below that of 1990.", "LL"),
    ("In 2021, NOx emissions fell to 10 kt, down from 12 kt in 2020.", "LL"),
    ("NOx emissions dropped from 40 kt (1990) to 10 kt (2021).", "LL"),
    ("In 2021, diesel oil accounted for 99% of fuel consumption.", "L"),
    ("In 2021 alone, NOx emissions fell by 16.7%, while fuel consumption fell by 16.7%.", "LL"),
    ("In 2021 alone, fuel consumption fell by 16.7%, and with it the emissions of NOx (-16.7%).", "LL"),
    ("In 2021 alone, emissions rose for CO (+11.1%), while fuel consumption fell by 16.7%.", "LL"),
    ("In 2021 alone, fuel consumption fell by 16.7%, and with it the emissions of NOx and CO.", "-"),
    ("In 2021 alone, NOx emissions fell by 75%.", "C"),
    ("In 2021, NOx emissions of the engines alone fell by 16.7%.", "-"),
    ("Between 1990 and 2021, emissions fell for NOx (-75.0%), in line with fuel consumption.", "L"),
    ("Between 1990 and 2021, emissions fell for NOx (-75.0%), in line with the target.", "-"),
    ("Between 2020 and 2021, emissions fell for NOx (-16.7%), and rose for CO (+11.1%), in each case due to x.", "LL"),
    ("Between 2020 and 2021, emissions fell for NOx (-16.7%), due to x; they rose for CO (+11.1%).", "LL"),
    ("In 2021, NOx emissions were 75.0% below those of 1990.", "L"),
    ("CO emissions were lowest in 2020 at 3.6 kt.", "L"),
    ("NOx emissions peaked in 1990 at 40 kt and were lowest in 2021 at 10 kt.", "LL"),
    # The words choose the series, even where the value is that of another.
    ("In 2021, NOx emissions were 30 kt.", "C"),
    ("In 2021, NOx emissions were 12 kt.", "C"),
    ("In 2021, CO emissions were 10 kt.", "C"),
    ("In 2021 emissions of CO and NOx were 10 kt and 4.0 kt, respectively.", "CC"),
    ("NOx emissions rose by 75% between 1990 and 2021.", "C"),
    ("NOx emissions fell by 60% between 1990 and 2021, from 40 kt to 10 kt.", "C--"),
    ("The NOx factor for diesel oil is 900 kg/TJ.", "C"),
    # Words that leave a doubt accuse nobody.
    ("The change in NOx emissions in 2021 was 2 kt.", "-"),
    ("In 2021 a further 2 kt of NOx came from railways.", "-"),
    ("In 2021, other sources emitted 40 kt of NOx.", "-"),
    ("In 2021, NOx emissions from waste were 2.5 kt.", "-"),
    ("NOx emissions fell by 5.5 kt between 1990 and 2021 due to electrification.", "-"),
    ("The Tier 1 NOx emission factor for diesel oil is 1,200 kg/TJ.", "-"),
    ("These NOx emissions were 0.3 kt in 2021.", "-"),
    ("The NOx factor for diesel oil was 900 kg/TJ.", "-"),
    ("In 2021 total NOx emissions were 50 kt.", "-"),
    ("NOx emissions have fallen by 70% since 1990.", "-"),
    ("NOx emissions were 10 kt in 2021 and CO emissions 3.6 kt a year earlier.", "--"),
    ("NOx emissions are 10 kt (1990: 40 kt).", "--"),
    ("NOx emissions were 10 kt, compared with 40 kt in 1990.", "--"),
    ("In 2021, 10 kt of CO and 30 kt of NOx came from 1.A.3.b i.", "--"),
    ("Railways account for 19% of the reduction in national NOx emissions between 1990 and 2021.", "-"),
    ("Between 1990 and 2021 NOx emissions fell by 75%, and by 17% in 2021.", "L-"),
]
ON_THE_SUMMARY = [
    ("Switzerland emitted 50 kt of NOx in 2021.", "L"),
    ("In 2021, total NOx emissions were 51.5 kt.", "C"),
    ("In 2021, 60% of NOx emissions came from 1.A.3.b i.", "L"),
    ("In 2021, 1.A.3.b i and 1.A.3.c accounted for 60% and 20% of national NOx emissions, respectively.", "LL"),
    ("In 2021, 1.A.3.b i emitted 30 kt of NOx, while railways emitted 10 kt.", "LL"),
    ("The share of railways in national NOx emissions rose from 19.2% in 2020 to 20.0% in 2021.", "LL"),
    (
        "In 2021, two categories together made up 80% of national NOx emissions: 1.A.3.b i (60%) and 1.A.3.c (20%).",
        "---",
    ),
    ("In 2021, 1.A.3.b i and 1.A.3.c emitted 30 kt of NOx.", "-"),
    # The total fell by 75% too.
    ("Railways matter little. NOx emissions fell by 75% between 1990 and 2021.", "-"),
]


@pytest.mark.parametrize(("text", "expected"), IN_THE_CHAPTER)
def test_sentences_of_a_chapter(catalogue, text, expected):
    passage, entries = adopted(catalogue, text)
    assert outcomes(entries) == expected, [entry.reason for entry in entries]
    assert text_of(passage.blocks[0].inlines) == text


@pytest.mark.parametrize(("text", "expected"), ON_THE_SUMMARY)
def test_sentences_of_a_general_page(catalogue, text, expected):
    _, entries = adopted(catalogue, text, page=True)
    assert outcomes(entries) == expected, [entry.reason for entry in entries]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("The ceiling for NOx emissions in 2021 is 10 kt.", "limit"),
        ("NOx emissions were projected to be 10 kt in 2021.", "scenario"),
        ("In Austria, NOx emissions were 10 kt in 2021.", "another country"),
        ("In the previous submission, NOx emissions in 2021 were 10 kt.", "earlier submission"),
        ("NOx emissions were between 10 and 12 kt in 2021.", "range"),
        ("NOx emissions were 10 to 12 kt in 2021.", "range"),
        ("NOx emissions were more than 10 kt in 2021.", "bound"),
        ("NOx emissions were below 10 kt in 2021.", "bound"),
        ("One plant emitted 10 kt of NOx in 2021.", "plants"),
        ("NOx emissions from shunting were 10 kt in 2021.", "'shunting'"),
        ("NOx emissions caused by shunting were 10 kt in 2021.", "'shunting'"),
        ("NOx emissions were 10 kt in 2021 without abrasion.", "'without'"),
        ("In 2021 it emitted 10 kt of NOx.", "only 'it'"),
        ("NOx emissions are 10 kt.", "which year"),
        ("NOx emissions averaged 10 kt in 2021.", "average"),
        ("NOx emissions fell by 75% in 2021.", "both years"),
        ("Emissions of NOx and CO were 10 kt in 2021.", "'NOx' or 'CO'"),
        ("NOx emissions were 10 kt in 2021 and are falling.", "'falling' false"),
        ("Biodiesel reduced NOx emissions by 9.9 kt between 1990 and 2021.", "effect of one cause"),
        ("With 10 kt of NOx in 2021, railways were the largest category.", "'largest' false"),
        ("NOx emissions were 10 kt in 2021, which is higher than in any neighbour.", "'higher' false"),
        ("NOx emissions peaked at 12 kt in 2020.", "does not bear out 'peaked'"),
    ],
)
def test_what_is_in_doubt_stays_although_the_value_fits(catalogue, text, reason):
    passage, entries = adopted(catalogue, text)
    assert set(outcomes(entries)) == {"-"}
    assert reason in entries[0].reason
    assert lives(passage) == {}


def test_numbers_that_are_no_figures_are_not_listed(catalogue):
    text = (
        "Tier 2 of Directive 2016/2284 is used for 1.A.3.c and PM2.5 since 2005 (Meier, 2019); see Table 3-87 in 4.2."
    )
    assert adopted(catalogue, text)[1] == []


def test_a_contradiction_has_both_values_and_keeps_the_text(catalogue):
    passage, (entry,) = adopted(catalogue, "In 2020, NOx emissions were 12.4 kt.")
    assert (entry.typed, entry.in_data.split()) == ("12.4 kt", ["12.0", "kt"])
    assert "2020" in entry.series
    assert lives(passage) == {}


def test_years_stay_and_directions_and_records_become_claims(catalogue):
    passage, _ = adopted(
        catalogue, "NOx emissions fell by 75.0% between 1990 and 2021; it is the lowest of the period."
    )
    found = lives(passage)
    assert found["75.0%"].startswith(f"{RAIL_NOX}.change(1990, 2021).percent.size")
    assert found["fell"] == f'claim("fell", {RAIL_NOX}.change(1990, 2021).direction == "down")'
    assert found["lowest"] == f'claim("lowest", {RAIL_NOX}[2021] == {RAIL_NOX}.lowest)'


def test_one_verb_is_guarded_for_each_of_its_figures(catalogue):
    passage, _ = adopted(catalogue, "Between 1990 and 2020, NOx and CO emissions fell by 70% and 10% respectively.")
    assert f"{RAIL_NOX}.change(1990, 2020)" in lives(passage)["fell"]
    assert f"{RAIL_CO}.change(1990, 2020)" in lives(passage)["fell"]


def test_a_live_figure_prints_as_it_was_typed_and_keeps_its_look(catalogue):
    bold = Look(bold=True)
    passage, _ = adopted(catalogue, paragraph("CO emissions in 2020 were ", Words("3,600.0 t", bold), "."))
    _, live, unit, _ = passage.blocks[0].inlines
    assert catalogue.printed(live.expression, passage.destination) == "3,600.0"
    assert (live.look, unit) == (bold, Words(" t", bold))


def test_lists_boxes_footnotes_and_captions_are_read(catalogue):
    text = "NOx emissions were 10 kt in 2021."
    blocks = (
        Items(((paragraph(text),),), PLACE),
        Box((paragraph(text),), PLACE),
        paragraph("Emissions fell.", Footnote((paragraph(text),))),
        Figure((), PLACE, Caption("1", (Words(text),))),
    )
    passage, entries = adopted(catalogue, *blocks)
    assert outcomes(entries) == "LLLL"
    assert repr(passage.blocks).count("Live(") == 4


def test_headings_and_opening_lines_narrow_what_follows(catalogue):
    def under(heading, text):
        return outcomes(adopted(catalogue, Heading(4, (Words(heading),), PLACE), text)[1])

    assert under("Nitrogen oxides", "Emissions were 10 kt in 2021.") == "L"
    assert under("Diesel oil", "NOx emissions were 9.9 kt in 2021.") == "L"
    assert under("Steam engines", "NOx emissions were 10 kt in 2021.") == "-"
    item = Items(((paragraph("NOx emissions were 10 kt in 2021."),),), PLACE)
    assert outcomes(adopted(catalogue, "The scenario has these results:", item)[1]) == "-"


def test_a_text_for_one_submission_stays_typed(catalogue):
    assert outcomes(adopted(catalogue, "NOx emissions were 10 kt in 2021.", is_dated=True)[1]) == "-"


@pytest.mark.parametrize(
    ("text", "word", "condition"),
    [
        (
            "In 2020, NOx emissions were 12 kt, down from 40 kt in 1990.",
            "down",
            'change(1990, 2020).direction == "down"',
        ),
        ("CO emissions were 4.0 kt in 2021, up from 3.6 kt in 2020.", "up", 'change(2020, 2021).direction == "up"'),
        ("NOx emissions continued to fall and reached 10 kt in 2021.", "continued to fall", "change(2020, 2021)"),
        ("The NOx factor for diesel oil is 1,000 kg/TJ for all years.", "all", ".is_constant)"),
        ("The NOx factor for diesel oil was 1,000 kg/TJ.", "was", ".is_constant)"),
        ("A constant NOx factor of 1,000 kg/TJ is used for diesel oil.", "constant", ".is_constant)"),
        ("In the latest year, 2021, NOx emissions were 10 kt.", "latest year", ".latest.year == 2021)"),
    ],
)
def test_a_word_is_guarded_for_the_years_that_it_is_about(catalogue, text, word, condition):
    passage, entries = adopted(catalogue, text)
    assert set(outcomes(entries)) == {"L"}, [entry.reason for entry in entries]
    assert condition in lives(passage)[word]


@pytest.mark.parametrize(
    "paragraphs",
    [
        ["NOx emissions fell from 40 kt in 1990."],
        ["In 2021, NOx emissions were 10 kt, up from 12 kt in 2020."],
        ["In 2021, the CO factor for diesel oil (400 kg/TJ) is lower than the NOx factor (1,000 kg/TJ)."],
        ["NOx emissions have fallen by 75% since 1990 (from 40 kt to 10 kt)."],
        ["Diesel oil consumption has fallen by 67% since 1990 and is now 9,900 TJ."],
        ["NOx emissions have fallen by 75% since 1990, while CO emissions have fallen by 3%."],
        ["NOx emissions were 10 kt in 2021, a decrease of 16.7%."],
        ["NOx emissions were 10 kt in 2021, which is a quarter of the 1990 level."],
        ["NOx emissions were 10 kt in 2021, which meets the ceiling."],
        ["NOx emissions were 10 kt in 2021, as in 2019."],
        ["NOx emissions were 10 kt in 2021. This is the lowest value of the time series."],
        ["NOx emissions were 10 kt in 2021. This is 20% of the national total."],
        ["NOx emissions were 10 kt in 2021. This is due to wires. It is on a par with shipping."],
        ["NOx emissions were 10 kt in 2021.", "This exceeds the target."],
        ["NOx emissions have fallen by 75% since 1990. They are now 10 kt."],
    ],
)
def test_a_figure_stays_typed_with_what_depends_on_it(catalogue, paragraphs):
    passage, entries = adopted(catalogue, *paragraphs)
    assert set(outcomes(entries)) == {"-"}
    assert lives(passage) == {}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("In 2021 emissions of NOx and CO were 10 kt and 5.0 kt, respectively.", "LC"),
        ("Between 1990 and 2020, emissions fell for NOx (-70.0%) and CO (-15.0%).", "LC"),
        ("NOx emissions fell by 75% between 1990 and 2021. This decrease is due to the lower use of diesel.", "L"),
        ("NOx emissions were 10 kt in 2021. This includes shunting.", "L"),
        ("NOx emissions were 10 kt in 2021. This chapter has the main results.", "L"),
        ("NOx emissions were 10 kt in 2021, compared with 12 kt in 2020, a decrease of 16.7%.", "LLL"),
        ("NOx emissions fell steadily from 40 kt in 1990 to 12 kt in 2020.", "LL"),
        ("NOx emissions show a decrease of 75% between 1990 and 2021.", "L"),
        ("NOx emissions fell by 75% between 1990 and 2021, as diesel consumption declined.", "L"),
        ("NOx emissions from diesel oil combustion were 9.9 kt in 2021.", "L"),
        ("NOx emissions from the burning of diesel oil were 9.9 kt in 2021.", "L"),
        ("Railways consumed 9.9 PJ of diesel oil in 2021.", "L"),
        ("In 2021, rail transport consumed 11,000 TJ of diesel oil.", "C"),
        ("In 2021, railways accounted for 99% of diesel oil consumption.", "-"),
        ("In 2021, households consumed 9,900 TJ of diesel oil.", "-"),
        # The text before may have narrowed the subject.
        ("Shunting is the subject of this paragraph. In 2021, NOx emissions were 1.2 kt.", "-"),
        ("Abrasion is calculated separately. CO emissions were 4.0 kt in 2021.", "-"),
        ("Emissions are also estimated for shunting. In 2021, NOx emissions were 1.2 kt.", "-"),
        ("Germany is similar. Diesel oil consumption was 9,900 TJ in 2021.", "-"),
        ("Shunting is included. In 2021, railways emitted 12 kt of NOx.", "C"),
        ("Emissions fell due to electrification. In 2021, NOx emissions were 12 kt.", "C"),
    ],
)
def test_figures_among_other_words_and_sentences(catalogue, text, expected):
    _, entries = adopted(catalogue, text)
    assert outcomes(entries) == expected, [entry.reason for entry in entries]


@pytest.mark.parametrize("opening", ["For shunting, the survey gives:", "The following holds for shunting."])
@pytest.mark.parametrize("amount", ["2,100", "9,900"])
def test_a_fuel_is_narrowed_by_the_line_that_announces_it(catalogue, opening, amount):
    text = paragraph(f"In 2021, diesel oil consumption was {amount} TJ.")
    for block in (text, Items(((text,),), PLACE)):
        assert outcomes(adopted(catalogue, opening, block)[1]) == "-"
