"""A report that is made in parts must read like one that is made at once. Low limits make a tiny one large."""

import io
import re
import subprocess
import zipfile
from collections import Counter

import docx
import lxml.html
import pypdf
import pytest
from PIL import Image

from generator.export import pdf, pdf_parts, word, word_tables
from generator.export.document import Caption, Document, Heading, Piece
from generator.export.omissions import Omissions
from generator.export.page_tables import fit_table
from generator.export.pdf_blocks import SEAM, mark_seams
from generator.export.print_markup import simplify
from generator.model.errors import ReportError
from generator.site.content import no_progress
from generator.site.language import Language


def table(name, rows):
    body = "".join(f"<tr><td>{name}{row}</td><td>{row}</td></tr>" for row in range(rows))
    return f"<table><thead><tr><th>Name</th><th>Value</th></tr></thead><tbody>{body}</tbody></table>"


def document_of(*pages):
    pieces = [Piece(f"page{number}.md", html, Counter()) for number, html in enumerate(pages, 1)]
    return Document("Report", [], "Contents", Language.parse("en"), Omissions(), pieces)


def report():
    """Its first chapter has about four pages, with a cited work on the first and the last."""
    first = '<h1 id="a1">Energy</h1><p>See <a href="#a4">the last table</a><span data-note="1"></span>.</p>'
    first += "".join(table(f"coal{number}-", 1) for number in range(50))
    first += '<div data-note="1"><p>First work</p></div>'
    second = '<h2 id="a2">Railways</h2>' + "".join(table(f"diesel{number}-", 1) for number in range(40))
    second += '<h3 id="a3">Factors</h3><p>Back to <a href="#a1">the start</a><span data-note="2"></span>.</p>'
    second += f'<div class="caption" id="a4"><p>Table 1: Last</p></div>{table("oil", 3)}'
    second += '<div data-note="2"><p>Second work</p></div>'
    third = '<h1 id="a5">Waste</h1><p><a href="https://example.org/">On the web</a></p>'
    document = document_of(first, second, third)
    for level, anchor, text in [(1, "a1", "Energy"), (2, "a2", "Railways"), (1, "a5", "Waste")]:
        document.headings.append(Heading(level, anchor, [(text, "")]))
    document.captions = [Caption("table", "a4", [("Table 1: Last", "")])]
    document.list_titles = {"table": "Tables"}
    return document


def in_parts(patch, cost):
    patch.setattr(pdf, "_MOST_COST_AT_ONCE", cost)
    patch.setattr(pdf_parts, "_PART_COST", cost)


def read(document):
    return pypdf.PdfReader(io.BytesIO(pdf.write_pdf(document, no_progress)))


@pytest.fixture(scope="module")
def whole():
    return read(report())


@pytest.fixture(scope="module")
def joined():
    with pytest.MonkeyPatch.context() as patch:
        in_parts(patch, 250)
        patch.setattr(pdf_parts, "_LEAST_FILL", 0.2)
        return read(report())


def texts(reader):
    return [re.sub(r"[\s.\u2060]+", " ", page.extract_text()) for page in reader.pages]


def page_with(reader, words):
    """The last, since the contents come first."""
    return max(number for number, text in enumerate(texts(reader)) if words in text)


def test_every_page_reads_the_same(whole, joined):
    fonts = {font.idnum for page in joined.pages[2:] for font in page["/Resources"]["/Font"].values()}
    assert len(fonts) > 2, "each part brings its own regular and bold"
    assert texts(joined) == texts(whole)
    assert f"Railways {page_with(joined, 'Railways') + 1}" in texts(joined)[1]
    assert texts(joined)[-2].startswith("Report Energy")
    assert joined.page_labels == [str(number) for number in range(1, len(whole.pages) + 1)]


def test_bookmarks_nest_across_parts(joined):
    def outline(items):
        found = []
        for item in items:
            is_nested = isinstance(item, list)
            found.append(outline(item) if is_nested else (item.title, joined.get_destination_page_number(item)))
        return found

    railways = [("Railways", page_with(joined, "Railways")), [("Factors", page_with(joined, "Factors"))]]
    assert outline(joined.outline) == [("Tables", 1), ("Energy", 2), railways, ("Waste", len(joined.pages) - 1)]


def test_links_lead_into_other_parts(joined):
    def first_target(page):
        link = joined.pages[page]["/Annots"][0].get_object()
        return link["/A"]["/URI"] if "/A" in link else joined.get_page_number(link["/Dest"][0].get_object())

    assert first_target(1) == 2
    assert first_target(2) == page_with(joined, "Table 1: Last")
    assert first_target(page_with(joined, "Back to")) == 2
    assert first_target(-1) == "https://example.org/"


def tags_below(tag):
    for child in tag.get("/K", []):
        child = child.get_object()
        if isinstance(child, dict) and "/S" in child:
            assert child.raw_get("/P") == tag.indirect_reference
            yield child
            yield from tags_below(child)


def tags_of(reader):
    return list(tags_below(reader.root_object["/StructTreeRoot"]["/K"][0].get_object()))


def entries(tree, kind):
    found = dict(zip(tree.get(kind, [])[::2], tree.get(kind, [])[1::2], strict=True))
    for child in tree.get("/Kids", []):
        found |= entries(child.get_object(), kind)
    return found


def test_the_tags_are_one_tree(whole, joined):
    def kinds(reader):
        # A division means nothing to a screen reader.
        return [tag["/S"] for tag in tags_of(reader) if tag["/S"] != "/Div"]

    assert kinds(joined) == kinds(whole)
    parents = entries(joined.root_object["/StructTreeRoot"]["/ParentTree"], "/Nums")
    for page in joined.pages:
        for tag in parents[page["/StructParents"]].get_object():
            assert tag.get_object().raw_get("/Pg") == page.indirect_reference
        for link in page.get("/Annots", []):
            tag = parents[link.get_object()["/StructParent"]].get_object()
            assert link in [child.raw_get("/Obj") for child in tag["/K"] if isinstance(child, dict)]


def test_a_cell_names_the_head_of_its_own_table(joined):
    heads = entries(joined.root_object["/StructTreeRoot"]["/IDTree"], "/Names")
    cells = [tag for tag in tags_of(joined) if tag["/S"] == "/TD"]
    assert len(cells) == 2 * (50 + 40 + 3)
    for cell in cells:
        (name,) = cell["/A"]["/Headers"]
        assert heads[name].get_object()["/P"]["/P"].raw_get("/P") == cell["/P"]["/P"].raw_get("/P")


def test_parts_without_tags_are_joined_too(monkeypatch):
    in_parts(monkeypatch, 5)
    monkeypatch.setattr(pdf, "_MOST_TAGGED_CELLS", 5)
    document = document_of(f"<h1>One</h1>{table('a', 2)}", f"<h1>Two</h1>{table('b', 2)}")
    reader = read(document)
    assert len(reader.pages) == 4 and "/StructTreeRoot" not in reader.root_object
    assert "not tagged" in document.omissions.findings[0].message


def test_an_error_in_a_part_names_its_page(monkeypatch):
    in_parts(monkeypatch, 5)
    monkeypatch.setattr(pdf, "_MOST_TAGGED_CELLS", 0)
    with pytest.raises(ReportError, match=r"page2\.md cannot be typeset"):
        read(document_of(table("a", 2), '<div class="unknown"><p>Text</p></div>'))


def test_a_process_that_is_killed_is_explained(monkeypatch, tmp_path):
    monkeypatch.setattr(subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, -9, b"", b""))
    with pytest.raises(ReportError, match="when memory runs out"):
        pdf_parts.typeset_parts(report(), [], tmp_path, no_progress, tagged=True)


def test_no_seam_parts_what_belongs_together():
    html = '<p>A</p><h2>B</h2><div class="caption">C</div><table><tr><td>D</td></tr></table><div class="remark">E</div>'
    html += '<span id="a1"></span><p>F</p><p>G</p><div data-note="1">H</div>'
    marked, blocks = mark_seams(html, {})
    assert re.sub("<[^>]*>", "", marked).split(SEAM) == ["A", "BCDEF", "GH"]
    assert [block.cost for block in blocks] == [0, 1, 0]


def test_word_is_the_same_with_its_tables_apart(monkeypatch):
    picture = io.BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "PNG")
    rich = '<table><colgroup><col style="width: 40%"><col style="width: 60%"></colgroup>'
    rich += '<tbody><tr><td rowspan="2">Coal<span data-note="1"></span></td>'
    rich += '<td><a href="https://example.org/">Web</a></td></tr>'
    rich += f'<tr><td><img src="picture-0.png"><ol><li>Item</li></ol>{table("inner", 1)}</td></tr>'
    rich += '<tr><td style="text-align: right"><span id="a1" data-anchor="true"></span>Oil</td><td><a href="#a1">NO<sub>x</sub></a></td></tr>'
    first = f'<h1>One</h1>{rich}</tbody></table>{table("a", 2)}<div data-note="1"><p>Work</p>{table("note", 1)}</div>'
    second = f'<ul><li>Text<span data-note="2"></span>{table("listed", 2)}</li></ul><div data-note="2">Other</div>'

    def contents():
        document = document_of(first, second)
        document.pictures["picture-0.png"] = picture.getvalue()
        with zipfile.ZipFile(io.BytesIO(word.write_word(document, no_progress))) as file:
            return {name: file.read(name) for name in file.namelist() if name.startswith("word/")}

    at_once = contents()
    monkeypatch.setattr(word, "_MOST_CELLS_WITH_TEXT", 0)
    monkeypatch.setattr(word_tables, "_CELLS_AT_ONCE", 11)
    assert contents() == at_once


def test_a_bold_total_has_room_in_a_wide_font():
    """DejaVu Serif Bold, which stands in where Times is missing, has digits of 0.696 em and commas of 0.348 em."""
    cells = '<td style="text-align: right"><strong>12,345</strong></td>' * 14
    html = f"<table><thead><tr><th>Category</th>{'<th>2020</th>' * 14}</tr></thead><tbody><tr><td>National total</td>{cells}</tr></tbody></table>"
    blocks = fit_table(lxml.html.fragment_fromstring(html), "Unit")
    document = document_of("".join(lxml.html.tostring(block, encoding="unicode") for block in blocks))
    (block,) = docx.Document(io.BytesIO(word.write_word(document, no_progress))).tables
    line = block.cell(1, 1).paragraphs[0]
    room = block.columns[1].width.pt - 5 - line.paragraph_format.left_indent.pt
    (percent,) = map(int, line.runs[0].element.xpath(".//w:w/@w:val"))
    assert 90 < percent < 100
    assert room >= (5 * 0.696 + 0.348) * 7.5 * percent / 100


def test_no_line_of_word_ends_between_sign_and_number():
    document = document_of("<p>Pb (-7.5%) and Cd, by -3 %, in 1990-2000 and 2005 -2010: <code>f(-1)</code></p>")
    text = docx.Document(io.BytesIO(word.write_word(document, no_progress))).paragraphs[-1].text
    assert text == "Pb (−7.5%) and Cd, by −3 %, in 1990-2000 and 2005 -2010: f(-1)"


@pytest.mark.parametrize(("caption", "is_boxed"), [('<p class="caption">Table 1</p>', False), ("", True)])
def test_a_folded_table_with_a_caption_loses_its_box(caption, is_boxed):
    tree = lxml.html.fragment_fromstring(f"<details><summary>More</summary>{caption}{table('a', 1)}</details>", "div")
    simplify(tree)
    assert bool(tree.xpath("./blockquote/table")) == is_boxed
    assert tree.xpath(".//p/strong/text()") == ["More"]
