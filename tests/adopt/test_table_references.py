import pytest

from generator.edit.adopt.account import Outcome
from generator.edit.adopt.document import Caption, Document, Figure, Live, Look, Paragraph, Table, Words
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.tables.references import link_references
from generator.model.errors import Place

PLACE = Place("old.md")


def table(number, name):
    return Table((), PLACE, caption=Caption(number, (Words(f"Rail {name}, in TJ"),)), name=name)


def passage(*blocks, code="1A3c", block="activity", **more):
    destination = Destination(home=Home.CATEGORY, name=code, block=block)
    return Passage(document=Document(file="old.md", blocks=()), destination=destination, blocks=blocks, **more)


def linked(text, *others, **more):
    inlines = (Words(text),) if isinstance(text, str) else text
    passages, entries = link_references([passage(Paragraph(inlines, PLACE), **more), *others])
    pieces = [f"<{one.expression}>" if isinstance(one, Live) else one.text for one in passages[0].blocks[0].inlines]
    return "".join(pieces), [entry.outcome for entry in entries]


EXHIBITS = passage(table("2", "b"), table("3", "c"), Figure((), PLACE, Caption("2", ()), "map"))


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("See Table 3.", 'See <ref("c")>.'),
        ("(Tab. 3)", '(<ref("c")>)'),
        ("Tables 2 and 3 agree.", '<ref("b")> and <ref("c")> agree.'),
        ("Fig. 2 draws table 2 of this chapter.", '<ref("map")> draws <ref("b")> of this chapter.'),
        ("In Table 2, 3 fuels are listed.", 'In <ref("b")>, 3 fuels are listed.'),
        ((Words("Table\xa0"), Words("3", Look(link="#_Ref1")), Words(" is new.")), '<ref("c")> is new.'),
    ],
)
def test_a_certain_number_becomes_a_reference(typed, expected):
    assert linked(typed, EXHIBITS)[0] == expected


@pytest.mark.parametrize(
    "typed",
    [
        "Table 3 of the guidebook holds them.",
        "See the guidebook, Table 3.",
        "As measured (Meier 2019, Table 2).",
        "See Table 3-87.",
        "See Table 3.1.",
        "See Tables 3 and 4.",
    ],
)
def test_another_works_table_and_an_unknown_number_stay(typed):
    assert linked(typed, EXHIBITS) == (typed, [Outcome.LEFT])


def test_a_number_that_repeats_holds_only_in_its_own_chapter():
    elsewhere = passage(table("2", "x"), table("4", "y"), code="1A3dii")
    assert linked("Table 2", EXHIBITS, elsewhere)[0] == '<ref("b")>'
    assert linked("Table 4", EXHIBITS, elsewhere)[1] == [Outcome.LEFT]
    assert linked("Table 2", EXHIBITS, passage(table("2", "again")))[1] == [Outcome.LEFT]


def test_a_table_on_another_page_is_named_by_its_caption():
    expected = 'The table “Rail c” in <report.category("1A3c").link> has more.'
    assert linked("Table 3 has more.", EXHIBITS, code="1A3dii")[0] == expected
    assert linked("Table 3 has more.", EXHIBITS, block="improvements")[0] == expected


def test_lasting_text_does_not_refer_to_a_table_of_one_submission():
    dated = passage(table("1", "a"), is_dated=True)
    assert linked("Table 1", dated)[1] == [Outcome.LEFT]
    assert linked("Table 1", dated, is_dated=True)[1] == [Outcome.LINKED]


@pytest.mark.parametrize(
    ("typed", "is_ours"),
    [
        ("Trains (Ax et al., 2019) run on diesel, see Table 3.", True),
        ("Trains run on diesel (EMEP/EEA, 2019), see Table 3.", True),
        ("See Chapter 3.2.1 and Table 3.", True),
        ("See Ax et al. (2019) for it, in Table 3.", False),
        ("It is given (EMEP, 2019) in Table 3.", False),
        ("In the operator's annual report, Table 3 lists the fleet.", False),
        ("The study by the operator lists the fleet in Table 3.", False),
        ("It is from the yearbook 2020 (Table 3).", False),
        ("In this report, Table 3 lists the fleet.", True),
        ("The results of the survey are in Table 3.", True),
        ("From (EMEP, 2019) we take Table 3.", False),
        ("It is known (Ax et al., 2019, see Table 3).", False),
        ("The guidebook (EEA, 2019) has them in Table 3.", False),
    ],
)
def test_a_citation_beside_a_tables_number(typed, is_ours):
    assert ('ref("c")' in linked(typed, EXHIBITS)[0]) == is_ours


@pytest.mark.parametrize(
    ("typed", "count"),
    [("See Chapter 3.2.1 and section 4.1.", 2), ("See chapter 1.A.3.c.", 0), ("See section 3 of the guidebook.", 0)],
)
def test_section_numbers_are_listed(typed, count):
    assert linked(typed) == (typed, [Outcome.LEFT] * count)
