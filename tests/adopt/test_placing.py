"""Which chapter, part, block or page the text under a heading goes to."""

import pytest
from placed_documents import PLACE, document, paragraph
from support import edition_of, emissions, write

from generator.edit.adopt.document import Cell, Heading, Look, Table, Words, text_of
from generator.edit.adopt.placing.run import place

CODES = "1A1a 1A3ai(i) 1A3bi 1A3bii 1A3biii 1A3c 1A4ai 1A4aii 1A4bi 2A1 2B10a 2G 3B2 3Da2a 5A 11B"
ACTIVITY = """
    category,part,source,unit,1990,2023
    2.D.3.i,glues,Glue,t,1,2
    2.D.3.i,de-icing,Fluid,t,1,2
"""
FACTORS = """
    category,source,pollutant,unit,1990,2023
    2.D.3.i,Glue,NMVOC,kg/t,1,2
    2.D.3.i,Fluid,NMVOC,kg/t,1,2
"""
TEXT = "Some text."


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    files = {"data/report.toml": "format = 1"}
    for year in (2024, 2025):
        files[f"data/{year}/emissions.csv"] = emissions((1990, 2023), *(f"{code},NOx,2,1" for code in CODES.split()))
        files[f"data/{year}/activity.csv"] = ACTIVITY
        files[f"data/{year}/factors.csv"] = FACTORS
        files[f"data/{year}/notes.toml"] = '[part.de-icing]\ntitle = "De-icing of aircraft"'
    return edition_of(write(tmp_path_factory.mktemp("placing"), files))


def last(edition, *lines, **options):
    """The passage of a text that follows these lines."""
    passages, _ = place([document(*lines, TEXT, **options)], edition)
    return passages[-1]


def where(passage):
    destination = passage.destination
    return " ".join(filter(None, (destination.name, destination.subject, destination.block))) or "unplaced"


def headings(passages):
    blocks = [block for passage in passages for block in passage.blocks]
    return [(block.level, text_of(block.inlines)) for block in blocks if isinstance(block, Heading)]


def table(*rows):
    return Table(tuple(tuple(Cell((Words(text),)) for text in row.split("|")) for row in rows), PLACE)


@pytest.mark.parametrize(
    ("heading", "code"),
    [
        ("1A4aii", "1A4aii"),
        ("1a4aii", "1A4aii"),
        ("1.A.4.a.ii", "1A4aii"),
        ("1.A.4.a.ii. Commercial/Institutional: Mobile", "1A4aii"),
        ("NFR 1 A 4 a ii", "1A4aii"),
        ("1 A 4 a ii Mobile", "1A4aii"),
        ("1.A.4.a\xa0i - Stationary", "1A4ai"),
        ("3.2.5 Source category 1A4aii", "1A4aii"),
        ("3.2 1 A 3 c Railways", "1A3c"),
        ("3.4 Railways (NFR 1.A.3.c)", "1A3c"),
        ("Transport: Railways [1A3c]", "1A3c"),
        ("Railways 1A3c", "1A3c"),
        ("Railways", "1A3c"),
        ("2.1 Cement production", "2A1"),
        ("Passenger cars", "1A3bi"),
        ("1.A.3.a.i.(i)", "1A3ai(i)"),
        ("2.B.10.a", "2B10a"),
        ("2G Other product use", "2G"),
        ("5 A Solid waste disposal on land", "5A"),
        ("7.2 Forest fires (11.B)", "11B"),
    ],
)
def test_a_code_or_a_name_starts_a_chapter(edition, heading, code):
    passage = last(edition, f"# {heading}")
    assert (where(passage), passage.category, passage.narrowed_by) == (f"{code} description", code, ())


@pytest.mark.parametrize(
    ("heading", "reason"),
    [
        ("2.1 Our agency", "names no category"),
        ("5 A short history", "names no category"),
        ("Annex 5.A Plant lists", "no such appendix"),
        ("Appendix A", "no such appendix"),
        ("Differences from 1.A.3.c", "names no category"),
        ("Cars (without 1A3c)", "names no category"),
        ("2.C.1 Iron and steel", "has nothing for 2.C.1"),
        ("2.C Metal industry", "has nothing for 2.C"),
        ("4.B.1 Cattle", "no category of NFR"),
        ("1.A.3.c Cement production", "the name of another"),
        ("1A3c and 2A1", "several sectors"),
        ("Table of contents", "contents by itself"),
        ("12 References", "reference list by itself"),
    ],
)
def test_what_is_doubtful_is_unplaced_with_its_reason(edition, heading, reason):
    passage = last(edition, f"# {heading}")
    assert (where(passage), passage.category) == ("unplaced", "")
    assert reason in passage.reason


@pytest.mark.parametrize(
    ("heading", "category"),
    [
        ("3 Energy", "1"),
        ("Energy (NFR sector 1)", "1"),
        ("1.A.3 Transport", "1A3"),
        ("Road transport", "1A3b"),
        ("1.A.3.b i-iii Exhaust", ""),
        ("Stationary (1A4ai, 1A4bi)", ""),
        ("1A3bi, ii & iii", ""),
    ],
)
def test_text_on_several_categories_goes_to_the_sector(edition, heading, category):
    passage = last(edition, f"# {heading}")
    assert (where(passage), passage.category) == ("sector 1 introduction", category)


@pytest.mark.parametrize("heading", ["2.G.4 Fireworks", "2.A.1 Plant Nord", "1.A.3.c-e Trains and ships"])
def test_a_heading_that_is_not_just_the_category_stays_and_narrows(edition, heading):
    passage = last(edition, f"# {heading}")
    assert passage.destination.home == "category"
    assert passage.narrowed_by == (heading,)
    assert headings([passage]) == [(2, heading)]


@pytest.mark.parametrize(
    ("heading", "block", "is_dated"),
    [
        ("Source category description", "description", False),
        ("3.2.1 Methodological issues", "method", False),
        ("Activity Data:", "activity", False),
        ("Emission factors (EF)", "factors", False),
        ("Discussion of emission trends", "trends", False),
        ("Category-specific recalculations", "recalculations", True),
        ("Recalculations for 1A3c", "recalculations", True),
        ("Changes since the last submission", "recalculations", True),
        ("Uncertainties and time-series consistency", "uncertainty", False),
        ("Source-specific QA/QC and verification", "uncertainty", False),
        ("Source-specific planned improvements", "improvements", False),
        ("Improvements made in this submission", "improvements", True),
        ("Completeness", "completeness", False),
        ("FAQs", "faq", False),
    ],
)
@pytest.mark.parametrize("mark", ["## ", "# ", ""])
def test_familiar_headings_fill_blocks_at_any_level(edition, mark, heading, block, is_dated):
    passage = last(edition, "# 1A3c", mark + heading)
    assert (where(passage), passage.is_dated, passage.narrowed_by) == (f"1A3c {block}", is_dated, ())


@pytest.mark.parametrize(
    ("outline", "expected"),
    [
        ("# Executive summary", "summary introduction"),
        ("# Informative Inventory Report 2025|## 1 Introduction", "introduction"),
        ("# 1 Introduction|## 1.2 Institutional arrangements|### Methods", "institutional-arrangements"),
        ("# 1 Introduction|## 1.6 QA/QC and verification methods", "quality"),
        ("# 1 Introduction|## 1.7 General uncertainty evaluation", "general-uncertainty"),
        ("# 2 Explanation of key trends|## Nitrogen oxides (NOx)|### Road transport", "trend NOx introduction"),
        ("# Trends|## Mercury", "trends introduction"),
        ("# Waste|## 5A|### Methodology|# Recalculations|## NOx", "recalculation NOx introduction"),
        ("# 8 Recalculations and improvements|## 8.1 Recalculations|### 1A3c", "1A3c recalculations"),
        ("# 8 Recalculations and improvements|## 8.2 Planned improvements|### Energy", "improvements introduction"),
        ("# Projections|## 1.A.3.c Railways|### Activity data", "projections"),
        ("# Energy|## 1A1a|### Methods|## 1A3c|### Methods|## Recalculations", "sector 1 introduction"),
        ("# Energy|## 1A3c|## Methodology|## Uncertainties", "1A3c uncertainty"),
        ("# Energy|## Methodology|### Railways", "1A3c method"),
        ("# 1A3c|## Recalculations|### Activity data", "1A3c recalculations"),
        ("# 1A3c|# Trends|### Recalculations", "1A3c recalculations"),
        ("# 1A3c|## Trends|## Main pollutants", "1A3c trends"),
        ("# 1A3c|## Recalculations|## Sidings", "1A3c description"),
        ("# 3.D.a.2.a|## Sheep", "3Da2a description"),
        ("# 3.B|## Sheep", "3B2 description"),
        ("# 2D3i|# De-icing of aircraft|#### Activity data", "de-icing activity"),
        ("# 2D3i|## Emission factors|### Glues", "glues factors"),
        ("# 2D3i|## Glues|### Recalculations|## De-icing|### Recalculations", "de-icing recalculations"),
        ("# 1A3c|## Glues", "1A3c description"),
        # Neither the chapter before nor a general page may get the text of a category that is not recognised.
        ("# 1A3c|## Methodology|# Tobacco|## Methodology", "unplaced"),
        ("# 1A1a|# Methodology|# 1A3c|# Methodology|# Tobacco|# Methodology", "unplaced"),
        ("# 1A3c|# 2C1|# Activity data", "unplaced"),
        ("# Methodology|## Activity data", "unplaced"),
        ("# Appendices|## Further methods|### 1A3c", "unplaced"),
    ],
)
def test_a_heading_is_read_in_its_place(edition, outline, expected):
    assert where(last(edition, *outline.split("|"))) == expected


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("1a3c-2024.txt", "1A3c method"),
        ("1.A.4.a.ii.docx", "1A4aii method"),
        ("1-a-4-a-ii-mobile.txt", "1A4aii method"),
        ("sector/energy/transport/railways/start.txt", "1A3c method"),
        ("wiki\\cement_production.txt", "2A1 method"),
        ("general/projections/railways.txt", "projections"),
        ("general/recalculations/nitrogen_oxides.txt", "recalculation NOx introduction"),
    ],
)
def test_a_file_may_say_its_subject(edition, file, expected):
    assert where(last(edition, "## Methodology", file=file)) == expected


def test_a_heading_goes_before_the_file(edition):
    assert where(last(edition, "# 2A1", file="1A3c.txt")) == "2A1 description"


def test_a_narrowing_heading_stands_in_each_block(edition):
    lines = ["# 1A3c", "## 3.1 Diesel", "### Activity data", TEXT, "### Uncertainties", TEXT, "## 3.2 Coal", TEXT]
    passages, _ = place([document(*lines)], edition)
    found = [(where(one), headings([one]), one.narrowed_by) for one in passages if one.blocks[-1] == paragraph(TEXT)]
    assert found == [
        ("1A3c activity", [(4, "Diesel")], ("3.1 Diesel",)),
        ("1A3c uncertainty", [(3, "Diesel")], ("3.1 Diesel",)),
        ("1A3c description", [(2, "Coal")], ("3.2 Coal",)),
    ]


def test_only_certain_subjects_are_set(edition):
    def subject(*lines):
        passage = last(edition, *lines)
        return passage.category, passage.pollutant

    assert subject("# Trends", "## I(1,2,3-cd)P") == ("total", "I(1,2,3-cd)P")
    assert subject("# Trends", "## NOx", "### Road transport") == ("", "NOx")
    assert subject("# 1A3c", "## Trends", "### NOx and SO2") == ("1A3c", "")
    assert subject("# Energy", "## Boilers") == ("", "")
    assert subject("# Projections", "## NOx") == ("", "")


def test_what_the_layout_prints_is_set_aside_and_nothing_is_lost(edition):
    source = paragraph(Words("1)", Look(superscript=True)), " An office, 2020: A work")
    own = [paragraph("Trains run."), table("Fuel|Share", "Diesel|NA"), paragraph("NA means that nothing arises.")]
    aside = [
        table("Category code|Method|AD|EF", "1.A.3.c|T1|NS|D"),
        table("NOx|CO", "L/T|-/-"),
        table("T1|Tier 1, simple", "CS|Country specific"),
        source,
    ]
    lines = ["Title page", "# 1A3c", own[0], *aside[:3], "## Methodology", *own[1:], source]
    passages, entries = place([document(*lines)], edition)
    placed = [block for one in passages if where(one) != "unplaced" for block in one.blocks]
    unplaced = [block for one in passages if where(one) == "unplaced" for block in one.blocks]
    assert (placed, unplaced) == (own, [paragraph("Title page"), *aside])
    assert [entry.typed for entry in entries] == ["1A3c", "Methodology"]


@pytest.mark.parametrize(
    ("text", "is_dated"),
    [
        ("In this submission, the factors were updated.", True),
        ("In this submission, the factors were updated. They come from a survey.", False),
        ("The factors were updated in 2010.", False),
    ],
)
def test_a_paragraph_is_dated_only_if_all_of_it_is(edition, text, is_dated):
    passages, _ = place([document("# 1A3c", "## Emission factors", text)], edition)
    assert [(where(one), one.is_dated) for one in passages] == [("1A3c factors", is_dated)]


def test_a_running_header_starts_no_chapter(edition):
    headers = [f"# 2.D.3.i - Other solvent use {page}/3" for page in (1, 2, 3)]
    passage = last(edition, headers[0], "# 2D3i", "## Glues", headers[1], "### Activity data", headers[2])
    assert where(passage) == "glues activity"
