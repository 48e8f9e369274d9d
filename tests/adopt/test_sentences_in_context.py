"""Figures among the sentences and paragraphs around them. The data is illustrative."""

import pytest
from support import edition_of, write

from generator.edit.adopt.account import Outcome
from generator.edit.adopt.document import Document, Heading, Paragraph, Words
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.sentences import link_sentences
from generator.edit.adopt.series.catalogue import Catalogue
from generator.model.errors import Place

PLACE = Place("old.md")
# NOx: railways 40, 12 and 10 kt; households 4, 5 and 7 kt. NH3 of dairy cattle: 16, 12 and 11 kt. Hg: 30, 50 and 60 kg.
FILES = {
    "data/report.toml": 'format = 1\ncountry = "CH"',
    "data/2025/activity.csv": """
        category,source,unit,1990,2022,2023
        1.A.3.c,Diesel oil,TJ,40000,12000,10000
        1.A.4.b.i,Wood,TJ,20000,20000,30000
        1.A.4.b.i,Natural gas,TJ,20000,30000,40000
        3.B.1.a,Dairy cattle,1000 head,800,600,550
        5.C.1.b.v,Cremations,1000 bodies,30,50,60
        """,
    "data/2025/factors.csv": """
        category,source,pollutant,unit,1990,2022,2023
        1.A.3.c,Diesel oil,NOx,kg/TJ,1000,1000,1000
        1.A.4.b.i,Wood,NOx,kg/TJ,100,100,100
        1.A.4.b.i,Natural gas,NOx,kg/TJ,100,100,100
        3.B.1.a,Dairy cattle,NH3,kg/head,20,20,20
        5.C.1.b.v,Cremations,Hg,g/body,1,1,1
        """,
    "data/2024/emissions.csv": "category,pollutant,unit,1990,2022\n1.A.3.c,NOx,kt,40,12.5",
}
RAIL, HOMES, COWS, CREMATION = "1A3c", "1A4bi", "3B1a", "5C1bv"
TWO_YEARS = "NOx emissions were 12 kt in 2022 and 10 kt in 2023."
FELL = "NOx emissions fell by 75% between 1990 and 2023."
RIGHT, WRONG = "In 2023, NOx emissions were 10 kt.", "In 2023, NOx emissions were 1.2 kt."


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    return Catalogue(edition_of(write(tmp_path_factory.mktemp("data"), FILES)))


def entries_of(catalogue, category, text):
    """Each line is a paragraph, or with '# ' a heading."""
    blocks = tuple(
        Heading(4, (Words(line[2:]),), PLACE) if line.startswith("# ") else Paragraph((Words(line),), PLACE)
        for line in text.splitlines()
    )
    destination = Destination(home=Home.CATEGORY, name=category, block="trends")
    if category == "3":
        destination = Destination(home=Home.PAGE, name="summary", block="introduction")
    document = Document(file="old.md", blocks=blocks)
    passage = Passage(document=document, blocks=blocks, destination=destination, category=category)
    return link_sentences(passage, catalogue)[1]


def outcomes(entries):
    return "".join({Outcome.LINKED: "L", Outcome.CONTRADICTED: "C"}.get(entry.outcome, "-") for entry in entries)


@pytest.mark.parametrize(
    ("category", "text", "word"),
    [
        (CREMATION, "Hg emissions rose by 100% between 1990 and 2023. Emissions have thus doubled.", "doubled"),
        (RAIL, f"{FELL} Emissions have more than halved.", "halved"),
        (RAIL, f"{TWO_YEARS} The decrease is due to a strike.", "decrease"),
        (RAIL, f"{TWO_YEARS}\nThe decrease is due to a strike.", "decrease"),
        (RAIL, f"{TWO_YEARS} A strike explains the drop.", "drop"),
        (RAIL, f"{TWO_YEARS} The downward trend therefore continued.", "downward"),
        (RAIL, f"{FELL} The decrease in 2023 is due to a strike.", "decrease"),
        (RAIL, f"{RIGHT} Railways are thus the second largest source.", "largest"),
        (RAIL, f"{RIGHT}\nRailways are therefore a key category.", "key"),
        (RAIL, f"{RIGHT} Shunters emitted 4,000 t and trains 6,000 t.", "4,000 t"),
        (
            HOMES,
            "In 2023, wood consumption was 30,000 TJ. Natural gas consumption was 40,000 TJ in 2023. "
            "Gas therefore remains ahead of wood.",
            "ahead",
        ),
    ],
)
def test_a_figure_stays_typed_with_a_sentence_that_rests_on_it(catalogue, category, text, word):
    entries = entries_of(catalogue, category, text)
    assert set(outcomes(entries)) == {"-"}
    assert f"'{word}' in a later sentence" in entries[0].reason + entries[-1].reason
    assert entries[0].expression


@pytest.mark.parametrize(
    ("category", "text", "expected"),
    [
        # What follows does not rest on the figure, or repeats a direction that has its claim.
        (RAIL, f"{FELL} The decrease is mainly the result of electrification.", "L"),
        (RAIL, f"{RIGHT} A Tier 2 method is therefore used.", "L"),
        (RAIL, f"{RIGHT} The main data come from the operators.", "L"),
        (RAIL, f"{RIGHT} CO emissions are falling.", "L"),
        (RAIL, f"{RIGHT} Fuel consumption is falling.", "L"),
        (RAIL, f"{RIGHT}\nTraffic is growing.", "L"),
        # The paragraphs before may have changed the subject.
        (RAIL, "The following figures refer to shunting only.\nIn 2023, diesel consumption was 410 TJ.", "-"),
        (RAIL, "The following figures refer to shunting only.\nIn 2023, diesel consumption was 10,000 TJ.", "-"),
        (RAIL, "The 2024 submission used an older energy balance.\nRailways emitted 12.5 kt of NOx in 2022.", "-"),
        (RAIL, "The 2024 submission used an older energy balance.\nNOx emissions in 1990 were 40 kt.", "-"),
        (RAIL, f"Shunting is a separate source.\n{WRONG}\nIn 2022, NOx emissions were 1.3 kt.", "--"),
        (RAIL, f"Emissions are also estimated for shunting.\n{WRONG}", "-"),
        (HOMES, "Natural gas is the main fuel.\nNOx emissions were 4.0 kt in 2023.", "-"),
        (HOMES, "Natural gas is the main fuel.\nIn 2023, wood consumption was 31,500 TJ.", "C"),
        (RAIL, "Shunting is a separate source.\nIn 2023, railways emitted 1.2 kt of NOx.", "C"),
        (RAIL, f"Shunting is a separate source.\n# Trends\n{WRONG}", "C"),
        (RAIL, f"Shunting is a separate source.\nIn 2022, NOx emissions were 12 kt.\n{WRONG}", "LC"),
        (RAIL, f"Emissions are calculated with a Tier 2 method.\n{WRONG}", "C"),
        # A category's only source is no other subject.
        (RAIL, f"In 2023, diesel consumption was 10,000 TJ. {RIGHT}", "LL"),
        (RAIL, f"The category covers diesel traction. {RIGHT}", "L"),
        (RAIL, f"The category covers diesel traction. {WRONG}", "-"),
        (RAIL, "Shunting is included. In 2023, diesel consumption was 10,000 TJ.", "-"),
        (HOMES, "In 2023, wood consumption was 30,000 TJ. NOx emissions were 7.0 kt in 2023.", "L-"),
        (COWS, "Farms are small. NH3 emissions from dairy cattle were 11.0 kt in 2023.", "L"),
        (COWS, "Grazing is a separate source. NH3 emissions from dairy cattle were 1.2 kt in 2023.", "-"),
        ("3", "Agricultural NH3 emissions were 11.0 kt in 2023.", "L"),
        (COWS, "In 2023 there were 0.55 million dairy cows.", "L"),
        # Things that are counted.
        (COWS, "The number of dairy cattle fell from 800,000 in 1990 to 550,000 in 2023.", "LL"),
        (COWS, "In 2023 there were 550,000 dairy cows.", "L"),
        (COWS, "In 2023 there were 571,300 dairy cows.", "C"),
        (COWS, "In 2023, 550,000 dairy cows were slaughtered.", "-"),
        (COWS, "In 2023 there were 550,000 farms with dairy cows.", "-"),
        (COWS, "The number of dairy cattle fell from 0.80 in 1990 to 0.55 million in 2023.", "-"),
        (RAIL, "Diesel consumption fell from 40 in 1990 to 10 thousand TJ in 2023.", "-"),
        (CREMATION, "In 2023, 60,000 cremations took place. Hg emissions were 60 kg in 2023.", "LL"),
        (RAIL, "The number fell by 75% between 1990 and 2023.", "-"),
    ],
)
def test_what_is_linked_left_and_contradicted(catalogue, category, text, expected):
    entries = entries_of(catalogue, category, text)
    assert outcomes(entries) == expected, [entry.reason for entry in entries]


def test_a_change_the_other_way_says_which_way_the_data_went(catalogue):
    (entry,) = entries_of(catalogue, CREMATION, "Between 1990 and 2023, Hg emissions decreased by 100%.")
    assert (entry.outcome, entry.in_data) == (Outcome.CONTRADICTED, "a rise of 100%")


def test_a_figure_of_the_previous_submission_is_named_as_that(catalogue):
    stale, wrong = entries_of(
        catalogue, RAIL, "NOx emissions were 12.5 kt in 2022.\nNOx emissions were 13.5 kt in 2022."
    )
    assert (stale.outcome, stale.reason) == (Outcome.CONTRADICTED, "The typed figure agrees with submission 2024.")
    assert (wrong.outcome, wrong.reason) == (Outcome.CONTRADICTED, "")
