"""`iir diff --docx`, read back by pandoc and as XML. All figures are invented."""

import io
import re
import subprocess
import zipfile
from dataclasses import replace

import pypandoc
import pytest
from lxml import etree, html

from generator.export.tracked_file import as_docx
from generator.review.diff.compare import compare
from generator.review.diff.headlines import Headline, Summary
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import (
    Cell,
    ChartChange,
    Column,
    PageDiff,
    Paragraph,
    Picture,
    ReportDiff,
    Role,
    Row,
    SectionDiff,
    Sentence,
    Sign,
    Status,
    TableChange,
)

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
ALL = set(ChangeKind)
PROSE, STATEMENTS, FIGURES, ROLL_FORWARD = ChangeKind


def table(*rows):
    head, *others = rows
    rule = ",".join("--" for _ in head.split(","))
    return "".join(f"| {row.replace(',', ' | ')} |\n" for row in (head, rule, *others))


def between(old, new):
    return compare("old", {"a.md": f"# Rail\n\n{old}"}, "new", {"a.md": f"# Rail\n\n{new}"}, lambda path: True)


def diff_of(*blocks):
    page = PageDiff(Status.CHANGED, "a.md", "a.md", "Rail", [SectionDiff("Trends", "", list(blocks))])
    return ReportDiff("old", "new", [page], [])


def reworded(old, new, kind):
    return Sentence([(Sign.REMOVED, old), (Sign.ADDED, new)], kind)


def body_of(diff, kinds=ALL):
    with zipfile.ZipFile(io.BytesIO(as_docx(diff, kinds))) as package:
        return etree.fromstring(package.read("word/document.xml"))[0]


def text_of(element):
    return "".join(element.itertext())


def texts(diff, kinds=ALL):
    return [text_of(paragraph) for paragraph in body_of(diff, kinds).findall(f"{W}p")]


def settled(content, verdict):
    """The paragraphs and table rows under the page's heading and note, once all is accepted or rejected."""
    command = [pypandoc.get_pandoc_path(), "--from=docx", "--to=html", "--wrap=none", f"--track-changes={verdict}"]
    page = html.fromstring(subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode())
    lines = []
    for element in page.xpath("//h1 | //h2 | //p[not(ancestor::table)] | //li[not(p)] | //tr"):
        if element.tag == "tr":
            lines.append(",".join(text_of(cell).strip() for cell in element))
        else:
            lines.append(text_of(element))
    # Pandoc leaves a tracked row's empty cells behind.
    return [line for line in lines[lines.index("Page: a.md.") + 1 :] if line.strip(",")]


def test_rejecting_all_gives_the_old_text_and_accepting_all_the_new():
    old = [
        "Steam is history. Trains run on diesel. Emissions rose by 5% & more since 1990.",
        "This paragraph will go.",
        "Lines were electrified.",
    ]
    new = [
        "Trains run on diesel. Emissions fell by 7% & more since 1990. See <1 t for Zürich.",
        "Lines were electrified. Shunting is small.",
        "Quite another matter comes last.",
    ]
    old_rows = ["kt,1990,2020", "Oil,1,2", "Coal,8,9", "Gas,3,4"]
    new_rows = ["t,1990,2020", "Oil,1,2.5", "Gas,3,4", "Wood,6,7"]
    diff = between("\n\n".join([*old, table(*old_rows)]), "\n\n".join([*new, table(*new_rows)]))
    content = as_docx(diff, ALL)
    assert settled(content, "reject") == [*old, *old_rows]
    assert settled(content, "accept") == [*new, *new_rows]


def test_a_column_is_tracked_cell_by_cell_and_named():
    content = as_docx(between(table("Fuel,1990,2019", "Oil,1,2"), table("Fuel,1990,2020", "Oil,1,3")), ALL)
    note = "Columns added: 2020. Columns dropped: 2019."
    assert settled(content, "reject") == ["Fuel,1990,2019,", "Oil,1,2,", note]
    assert settled(content, "accept") == ["Fuel,1990,,2020", "Oil,1,,3", note]


@pytest.mark.parametrize("tag", ["ins", "del"])
def test_a_whole_table_and_its_heading_are_tracked(tag):
    sides = ["Text.", f"Text.\n\n## Fuels\n\n**Table 1:** Fuel sold\n\n{table('Fuel,1990', 'Oil,1')}"]
    body = body_of(between(*(sides if tag == "ins" else reversed(sides))))
    assert [text_of(row) for row in body.iter(f"{W}tr") if row.find(f"{W}trPr/{W}{tag}") is not None] == [
        "Fuel1990",
        "Oil1",
    ]
    tracked = [one for one in body.findall(f"{W}p") if one.find(f"{W}pPr/{W}rPr/{W}{tag}") is not None]
    assert [text_of(paragraph) for paragraph in tracked] == ["Fuels", "Fuel sold"]


def test_the_kind_is_the_author_of_a_dated_change():
    body = body_of(diff_of(Paragraph(Role.TEXT, [reworded("a", "b", kind) for kind in ChangeKind])))
    changes = list(body.iter(f"{W}ins", f"{W}del"))
    authors = [change.get(f"{W}author") for change in changes if text_of(change) == "b"]
    assert authors == ["Prose", "Statements", "Figures", "Roll-forward"]
    assert all(re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", change.get(f"{W}date")) for change in changes)
    assert len({change.get(f"{W}id") for change in changes}) == len(changes)
    # Word offers to repair a file with ordinary text in a deletion.
    assert body.find(f".//{W}del//{W}t") is None and body.find(f".//{W}del//{W}delText").text == "a"


def test_kinds_choose_passages_but_all_their_changes_are_tracked():
    mixed = Paragraph(Role.TEXT, [reworded("It rose.", "It fell.", STATEMENTS), reworded("2020", "2021", ROLL_FORWARD)])
    rolled = Paragraph(Role.TEXT, [reworded("Up to 2020.", "Up to 2021.", ROLL_FORWARD)])
    diff = diff_of(mixed, rolled)
    assert settled(as_docx(diff, {STATEMENTS}), "reject") == ["Trends", "It rose. 2020"]
    assert any("leaves out 1 passage with no change but roll-forward" in text for text in texts(diff, {STATEMENTS}))
    assert "Rail" not in texts(diff, {PROSE})


def test_it_opens_with_the_summary():
    headlines = [Headline(kind=FIGURES, topic="revised", text=f"Revision {number}") for number in range(100)]
    found = texts(replace(between("A b.", "A c."), summary=Summary(opening=["New year: 2021."], headlines=headlines)))
    assert found[:4] == ["Changes from old to new", "New year: 2021.", "Figures", "Revision 0"]
    shown = sum(text.startswith("Revision") for text in found)
    assert f"Left out: {100 - shown} on figures." in found[3 + shown]


def test_a_long_table_keeps_its_changed_rows_under_their_group():
    def row(name, new="1", kind=None, **more):
        return Row(name, [Cell(name, name), Cell("1", new, kind)], **more)

    quiet = [row(f"Fuel {number}", "2", ROLL_FORWARD) for number in range(20)]
    rows = [row("Road", is_group=True), *quiet, row("Rail", is_group=True), row("Oil"), row("Coal", "5", FIGURES)]
    diff = diff_of(TableChange([(Sign.KEPT, "Sales")], [Column("Fuel", "Fuel"), Column("t", "t")], rows))
    assert [text_of(row) for row in body_of(diff, {FIGURES}).iter(f"{W}tr")] == ["Fuelt", "Rail1", "Coal15"]
    assert "Rows shown: 2 of 24." in texts(diff, {FIGURES})


def test_a_wide_table_is_split_to_fit_the_page():
    years = [str(year) for year in range(1950, 2021)]
    old, new = (table(f"Fuel,{','.join(years)}", "Oil" + f",{value}" * len(years)) for value in (10000.5, 20000.5))
    body = body_of(between(old, new))
    size, margins = body.find(f"{W}sectPr/{W}pgSz"), body.find(f"{W}sectPr/{W}pgMar")
    room = int(size.get(f"{W}w")) - int(margins.get(f"{W}left")) - int(margins.get(f"{W}right"))
    found = []
    for block in body.iter(f"{W}tbl"):
        assert sum(int(column.get(f"{W}w")) for column in block.iter(f"{W}gridCol")) <= room
        assert block.getnext().tag == f"{W}p"
        first, *headings = map(text_of, block.find(f"{W}tr").iter(f"{W}tc"))
        assert first == "Fuel"
        found += headings
    assert found == years


def test_a_categorys_table_gets_the_room_before_a_smaller_sum(monkeypatch):
    monkeypatch.setattr("generator.export.tracked_choice._MOST_CELLS", 9)

    def page(path, category, length):
        rows = [Row(path, [Cell(path, path), Cell("1", "2", FIGURES)])] * length
        change = TableChange([(Sign.KEPT, f"Sales in {path}")], [Column("Fuel", "Fuel"), Column("t", "t")], rows)
        return PageDiff(Status.CHANGED, path, path, path, [SectionDiff("Trends", "", [change])], category)

    diff = ReportDiff("old", "new", [page("sum", "", 1), page("rail", "1A3c", 2)], [])
    assert [text_of(row) for row in body_of(diff).iter(f"{W}tr")] == ["Fuelt", "rail12", "rail12"]
    assert "Changed table, left out for its size: Sales in sum" in texts(diff)
    assert any("only names 1 table." in text for text in texts(diff))


def test_charts_are_named():
    picture = Picture(spec="{}")
    charts = [
        ChartChange([(Sign.KEPT, "NOx")], picture, picture, FIGURES),
        ChartChange([(Sign.ADDED, "SOx")], None, picture, FIGURES),
        ChartChange([(Sign.REMOVED, "Pb")], picture, None, FIGURES),
    ]
    assert texts(diff_of(*charts))[-3:] == ["Changed chart: NOx", "New chart: SOx", "Removed chart: Pb"]


def test_a_control_character_does_not_spoil_the_file():
    diff = replace(diff_of(Paragraph(Role.TEXT, [reworded("a", "b\x0b<c>", PROSE)])), old_name="x\x01" * 200)
    assert texts(diff)[-1] == "ab\ufffd<c>"
