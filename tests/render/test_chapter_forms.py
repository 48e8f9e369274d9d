"""The lead of a chapter, and the brief form of a minor category. All figures are invented."""

import re

import pytest
from method_pages import RELEASED, chapter
from support import description, iir, table_rows, words

NOTES = 'coverage = "national"\n'
# Power plants make up the rest of 100 kt in both years.
RAILWAYS = {"NOx": "1.5,1", "SOx": "0.1,0.1"}


def inventory(railways=None, notes="", category="1A3c"):
    rows = ["category,pollutant,unit,1990,2023"]
    for code, cells in (railways or RAILWAYS).items():
        rest = [100 - float(cell) if cell[0].isdigit() else 100 for cell in cells.split(",")]
        rows += [f"{category},{code},kt,{cells}", f"1A1a,{code},kt,{rest[0] * 2},{rest[1]}"]
    return {"data/2025/emissions.csv": "\n".join(rows), "data/2025/notes.toml": NOTES + notes}


def text_of(root, *path):
    return words(chapter(root, *path))


def is_brief(text):
    return "Discussion of emission trends" not in text


def test_a_minor_category_has_two_sentences_and_one_table(report):
    text = text_of(report(inventory()))
    assert text.split("Railways\n\n")[1].split("\n")[0] == (
        "Category 1.A.3.c is a minor source and not a key category: in 2023 it contributed 1.0% of the national total "
        "of NOx and 0.1% of that of SOx. NOx emissions fell by 33.3% between 1990 and 2023, from 1.5 kt to 1.0 kt."
    )
    assert (text.count("**Table"), text.count("**Figure"), text.count("\n#")) == (1, 0, 1)


@pytest.mark.parametrize(
    ("railways", "brief"),
    [("1.9,1.9", True), ("2,2", False), ("1,NE", False), ("1,C", False), ("1,NO", True), ("1,IE", True)],
)
def test_only_what_is_known_to_be_small_is_minor(report, railways, brief):
    assert is_brief(text_of(report(inventory({"NOx": railways})))) == brief


def test_nothing_is_minor_without_a_national_total(report):
    text = text_of(report(inventory() | {"data/2025/notes.toml": 'coverage = "partial"'}))
    assert not is_brief(text) and "minor" not in text


def test_a_memo_item_is_held_against_the_total_but_has_no_share_in_it(report):
    text = text_of(report(inventory(category="1A3di(i)")), "3-energy/1A3di-i.md")
    assert is_brief(text) and "Category 1.A.3.d i (i) is a memo item" in text and "contributed" not in text


@pytest.mark.parametrize(
    ("notes", "settings"),
    [('[category."1A3c"]\nfull_chapter = true', ""), ('[category."1A3"]\nfull_chapter = true', ""), ("", "full_chapters = true")],
)  # fmt: skip
def test_a_team_can_ask_for_the_full_chapter(report, notes, settings):
    assert not is_brief(text_of(report(inventory(notes=notes), settings)))


def test_a_minor_category_keeps_all_that_the_team_wrote(report):
    entries = ("note", "methodology", "activity_data", "emission_factors", "improvements", "not_estimated")
    notes = '[category."1A3c"]\n' + "".join(f'{entry} = "Words {n}."\n' for n, entry in enumerate(entries))
    files = inventory(RAILWAYS | {"CO": "NE,NE"}, notes) | description("Diesel trains. {{ chapter.note }}")
    text = text_of(report(files))
    assert is_brief(text) and "Diesel trains." in text and "NOx emissions fell by 33.3%" in text
    assert re.findall(r"Words (\d)", text) == ["0", "1", "2", "3", "5", "4"]


def test_a_minor_calculation_is_folded(report):
    files = {
        "data/2025/notes.toml": NOTES,
        "data/2025/emissions.csv": "category,pollutant,unit,1990,2023\n1A1a,NOx,kt,200,99",
        "data/2025/activity.csv": "category,source,unit,1990,2023\n1A3c,Diesel,TJ,2000,1000",
        "data/2025/factors.csv": "category,source,pollutant,unit,formula\n1A3c,Diesel,NOx,kg/TJ,raw / 2",
        "data/2025/parameters.csv": "name,unit,1990,2023\nraw,kg/TJ,2000,2000",
    }
    in_view, folded = text_of(report(files)).split('??? info "Method and emission factors"')
    assert "from 2 kt to 1 kt, in line with activity." in in_view
    assert in_view.count("**Table") == 1 and table_rows(in_view, "emissions")[-1][-2:] == ["2,000", "1,000"]
    assert "\n    - **Emission factor** = *raw* ÷ 2" in folded and "\n    | Diesel | 1,000 |" in folded


@pytest.mark.parametrize("name", ["implied-factors", "emissions-NOx", "emissions-PM2.5", "activity"])
def test_a_template_gets_the_table_or_chart_that_it_names(report, name):
    activity = {"data/2025/activity.csv": "category,source,unit,1990,2023\n1A3c,Diesel,TJ,2000,1000"}
    files = inventory(RAILWAYS | {"PM2.5": "0.3,0.1"}) | activity | description(f'See {{{{ ref("{name}") }}}}.')
    assert re.search(r"See (Table|Figure) \d", text_of(report(files)))


def test_copied_wording_still_words_the_whole_chapter(report):
    wording = RELEASED.read_text(encoding="utf-8").replace("announces no improvements", "plans nothing")
    text = text_of(report(inventory() | {"templates/wording.md.j2": wording.encode()}))
    assert "accounts for emissions of NOx and SOx" in text and "plans nothing" in text and "minor" not in text


def test_a_link_to_a_section_without_text_fails_no_build(report):
    link = '[Plans]({{ report.category("1A1a").url("planned-improvements") }})'
    root = report(inventory() | description(link), "charts = false")
    done = iir(root, "build")
    assert done.code == 0 and "anchor" not in done.err


def test_pollutants_with_a_commitment_lead(report):
    text = text_of(report(inventory({"NOx": "90,30", "B(a)P": "90,60", "CO": "1,1"})))
    assert "key category by level and by trend for NOx and B(a)P. In 2023 it contributed 30.0% of the" in text
    assert text.count("NOx emissions fell by 66.7%") == 1
    assert "emissions fell for B(a)P (-33.3%)." in text and "| [Key" not in text and "CO (" not in text
