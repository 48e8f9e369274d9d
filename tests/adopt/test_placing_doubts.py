"""Headings in other words, bold lines as headings, and sentences that must not outlive their submission."""

import pytest
from placed_documents import PLACE, document, paragraph
from support import CHAPTER, RAILWAYS, edition_of, emissions, iir, pages, snapshot, write

from generator.edit.adopt.account import Outcome
from generator.edit.adopt.document import Citation, Heading, Items, Words, text_of
from generator.edit.adopt.placing.dated_sentences import date_sentences
from generator.edit.adopt.placing.run import place

TEXT = "Some text."
REVISED = "Compared with the last submission, NOx was revised."
NOTES = "data/2025/notes.toml"


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    rows = emissions((1990, 2023), "1A3c,NOx,2,1", "1A4bi,NOx,2,1", "2A1,NOx,2,1")
    files = {"data/report.toml": "format = 1", "data/2024/emissions.csv": rows, "data/2025/emissions.csv": rows}
    return edition_of(write(tmp_path_factory.mktemp("doubts"), files))


def placed(edition, outline):
    """Where the text after the outline goes, and what is listed. A bold line is '*', below the last marked heading."""
    lines, level = [], 0
    for line in outline.split("|"):
        if line.startswith("*"):
            lines.append(Heading(level + 1, (Words(line[1:]),), PLACE, is_guessed=True))
        else:
            level = line.count("#") or level
            lines.append(line)
    passages, entries = place([document(*lines, TEXT)], edition)
    return passages[-1], [entry.typed for entry in entries if entry.outcome == Outcome.LEFT]


def where(passage):
    words = (passage.destination.name, passage.destination.block, "dated" if passage.is_dated else "")
    return " ".join(filter(None, words)) or "unplaced"


@pytest.mark.parametrize(
    ("heading", "block"),
    [
        ("Recalculations of activity data", "recalculations dated"),
        ("Recalculation of emissions", "recalculations dated"),
        ("Recalculations and planned improvements", "recalculations dated"),
        ("Recalculations, QA/QC and verification", "recalculations dated"),
        ("Uncertainties and recalculations", "recalculations dated"),
        ("Recalculations for 2022", "recalculations dated"),
        ("Recalculations 1990-2022", "recalculations dated"),
        ("Revisions", "recalculations dated"),
        ("Revised emission factors", "recalculations dated"),
        ("Impact of the recalculations on NOx", "recalculations dated"),
        ("Differences to the previous submission", "recalculations dated"),
        ("Improvements made in 2024", "improvements dated"),
        ("Planned improvements for shunters", "improvements"),
        ("Emission trends 1990\u20132023", "trends"),
        ("Tier 2 methodology", "method"),
        ("Emission factors for shunters", "factors"),
        ("Activity data: shunters", "activity"),
        ("Uncertainty of emission factors", "uncertainty"),
        ("Uncertainties, QA/QC and completeness", "uncertainty"),
        ("Recalculation to dry matter", "description"),
        ("Changes in activity data", "description"),
        ("Why are emissions recalculated?", "description"),
    ],
)
def test_a_familiar_heading_in_other_words(edition, heading, block):
    assert where(placed(edition, f"# 1A3c|## {heading}")[0]) == f"1A3c {block}"


def test_other_words_stay_and_still_narrow_the_subject(edition):
    passage, _ = placed(edition, "# 1A3c|## Emission factors for shunters")
    assert passage.narrowed_by == (text_of(passage.blocks[0].inlines),) == ("Emission factors for shunters",)


def test_general_text_does_not_slip_under_a_narrower_heading(edition):
    passage, _ = placed(edition, "# 1A3c|## Emission factors for shunters|## Emission factors")
    assert text_of(passage.blocks[0].inlines) == "Emission factors"


RAILWAYS_PLANS = "# 1A3c|## Description|## Planned improvements|"
STOVES = "*Residential: stationary (1A4b i)"


@pytest.mark.parametrize(
    ("outline", "expected"),
    [
        ("# 1A3c|# Emission factors for ships", "unplaced"),
        ("# 1A3c|Emission factors for ships are these:", "1A3c description"),
        ("# 1A3c|## Recalculations|### Uncertainty of the new factors", "1A3c recalculations dated"),
        ("# Executive summary|# Recalculations for 2022", "recalculations introduction dated"),
        ("# Energy|## Recalculations in railways (1A3c)", "1A3c recalculations dated"),
        (RAILWAYS_PLANS + STOVES, "1A4bi description"),
        (RAILWAYS_PLANS + STOVES + "|*Old stoves", "1A4bi description"),
        (RAILWAYS_PLANS + STOVES + "|*Recalculations since the 2024 submission", "1A4bi recalculations dated"),
        (RAILWAYS_PLANS + STOVES + "|*Recalculations|*Changes since the last submission", "1A4bi recalculations dated"),
        (RAILWAYS_PLANS + STOVES + "|*Recalculations|*Cement (2A1)|*Methodology", "2A1 method"),
        (RAILWAYS_PLANS + STOVES + "|## Methodology|## Recalculations", "1A4bi recalculations dated"),
        (RAILWAYS_PLANS + STOVES + "|# 2A1|## Methodology", "2A1 method"),
        (RAILWAYS_PLANS + "*Cement production|*Methodology", "2A1 method"),
        (RAILWAYS_PLANS + "*Swine (3B3)|*Recalculations", "unplaced"),
        ("# Energy|*Railways (1A3c)|*Recalculations", "1A3c recalculations dated"),
        ("# 1A3c|## Recalculations|" + STOVES, "1A4bi recalculations dated"),
        ("# 1A3c|## Recalculations|*Activity data", "1A3c recalculations dated"),
        ("# 3.1 Railways|## 3.1.1 Trends|" + STOVES + "|## 3.2.1 Recalculations", "1A4bi recalculations dated"),
        ("# 3.1 Railways|## 3.1.1 Trends|" + STOVES + "|## 3.1.2 Methodology", "1A3c method"),
    ],
)
def test_the_chapter_that_a_heading_belongs_to(edition, outline, expected):
    assert where(placed(edition, outline)[0]) == expected


def test_what_can_be_read_in_two_ways_is_listed(edition):
    passage, listed = placed(edition, f"# 1A3c|## Methodology|{STOVES}|## Recalculations")
    assert (where(passage), listed) == ("1A3c recalculations dated", [STOVES[1:], "Recalculations"])


@pytest.mark.parametrize(
    ("text", "parts", "listed"),
    [
        (f"All is covered. {REVISED}", [("All is covered.", False), (REVISED, True)], []),
        (f"{REVISED} That is a fifth.", [(f"{REVISED} That is a fifth.", False)], [REVISED]),
        ("The series was recalculated.", [("The series was recalculated.", False)], ["The series was recalculated."]),
        ("It was revised in 2010. So it is.", [("It was revised in 2010. So it is.", False)], []),
    ],
)
def test_a_dated_sentence_is_set_apart_or_listed(edition, text, parts, listed):
    passages, entries = date_sentences(place([document("# 1A3c", text)], edition)[0], 2025)
    assert [(text_of(block.inlines), one.is_dated) for one in passages for block in one.blocks] == parts
    assert [entry.typed for entry in entries] == listed


def test_a_citation_stays_with_its_sentence(edition):
    mixed = paragraph("All is covered.", Citation("a"), f" {REVISED}", Citation("b"))
    passages, _ = date_sentences(place([document("# 1A3c", mixed)], edition)[0], 2025)
    assert [one.blocks[0].inlines[1] for one in passages] == [Citation("a"), Citation("b")]


def test_a_list_lapses_with_the_words_that_announce_it(edition):
    items = Items(((paragraph("Diesel use"),),), PLACE)
    passages, _ = place([document("# 1A3c", "In this submission, these were revised:", items)], edition)
    assert passages[-1].is_dated
    assert passages[-1].blocks[-1] == items


def adopt(root, text):
    done = iir(root, "adopt", write(root.parent, {"old.md": text.encode()}) / "old.md")
    assert done.code == 0, done.err
    return done.out


def test_a_rewritten_note_does_not_bring_back_the_old_text(tmp_path):
    root = write(tmp_path / "report", RAILWAYS | {"data/report.toml": "format = 1"})
    text = f"# 1A3c\n\nAll is covered. {REVISED}\n\n## Recalculations\n\nThe balance is final.\n"
    assert "Left unplaced: nothing" in adopt(root, text)
    write(root, {NOTES: (root / NOTES).read_bytes().replace(b"The balance is final", b"Ours")})
    before = snapshot(root)
    assert "no file was changed" in adopt(root, text)
    assert snapshot(root) == before
    adopt(root, text.replace("is final", "is new"))
    assert "The balance is new." in (root / "adopted/unplaced.md").read_text(encoding="utf-8")
    assert "The balance" not in pages(root)[CHAPTER]
    assert iir(root, "next").code == 0
    page = pages(root)[CHAPTER]
    assert "All is covered." in page
    assert "NOx was revised" not in page


def test_the_account_leads_to_the_first_confidential_figure(tmp_path):
    steel = "category,source,unit,confidential,2022,2023\n2C1,Steel,kt,yes,777,888"
    files = {"data/report.toml": "format = 1", "data/2025/steel/activity.csv": steel}
    root = write(tmp_path / "report", RAILWAYS | files)
    out = adopt(
        root,
        "# Summary\n\nOur works made 777 kt.\n\n# 2C1\n\n| Activity, kt | 2022 | 2023 |\n|-|-|-|\n| Steel | 777 | 888 |\n",
    )
    assert "first at old.md, line 3." in out
