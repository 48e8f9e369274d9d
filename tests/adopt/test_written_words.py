"""Whatever a document's signs are, the built page shows its words, and nothing of them runs."""

import random
import re

import markdown
import pytest
from lxml import html

from generator.edit.adopt.document import (
    Box,
    Caption,
    Cell,
    Document,
    Footnote,
    Heading,
    Items,
    Live,
    Look,
    Paragraph,
    Table,
    Verbatim,
    Words,
)
from generator.edit.adopt.writing.blocks import BlockWriter
from generator.edit.adopt.writing.inlines import Belongings
from generator.edit.adopt.writing.links import Links
from generator.edit.adopt.writing.pictures import Pictures
from generator.edit.adopt.writing.works import Works
from generator.model.errors import Place
from generator.render.renderer import Engine, Renderer
from tests.support import RAILWAYS, edition_of, write

HERE = Place("old.docx")
EXTENSIONS = ["admonition", "attr_list", "footnotes", "tables", "pymdownx.details", "pymdownx.superfences", "toc"]
SIGNS = (
    *("{{", "}}", "{%", "%}", "{#", "#}", "{{ 6 * 7 }}", "{% endblock %}", "{% raw %}", "{#id}", "{ .class }"),
    *("{: onclick='x' }", "*", "**", "_", "__", "a_b", "<", ">", "<script>", "</p>", "<!--", "|", "`", "```", "~~~"),
    *("1.", "12)", "2023.", "#", "##", "-", "+", "---", "===", "!!!", "???", "!", ":", "\\", "&", "amp;", "&#60;", "."),
    *("[", "]", "[^1]", "[x]:", "(y)", "[TOC]", "<http://x.y>", '"', "'", "$", "%", "\n", "\t", "\xa0", "    "),
    *("diesel", "Straße", "9,900", "emissions", "a longer run of quite ordinary words", "x"),
)
LOOKS = ("bold", "italic", "underlined", "struck", "subscript", "superscript", "code")
ADDRESSES = ("https://example.org/a_(b) c*{{x}}*", "javascript:alert(1)", "wiki:nowhere", "mailto:a@example.org")
TAGS = {"div", "p", "h1", "h2", "h3", "ul", "ol", "li", "blockquote", "table", "thead", "tbody", "tr", "th", "td", "a"}
TAGS |= {"strong", "em", "u", "del", "sub", "sup", "code", "pre", "span", "br", "hr"}


class Invention:
    """Random blocks, and the text that a reader must see, in its order."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.text, self.notes, self.tables = "", [], 0

    def words(self, most=6):
        signs = self.random.choices(SIGNS, k=self.random.randint(1, most))
        text = "".join(sign + self.random.choice(["", " ", " "]) for sign in signs)
        self.text += text
        return text

    def inlines(self, most=6):
        inlines = []
        for _ in range(self.random.randint(1, most)):
            flags = {name: self.random.random() < 0.15 for name in LOOKS}
            look = Look(**flags, link=self.random.choice(ADDRESSES) if self.random.random() < 0.1 else "")
            lot = self.random.random()
            if lot < 0.07:
                self.text += "2025"
                inlines.append(Live("report.submission", "2025", look))
            elif lot < 0.12 and most > 2:
                outer, self.text = self.text, ""
                inlines.append(Footnote((Paragraph(self.inlines(2), HERE), Paragraph(self.inlines(2), HERE))))
                self.notes.append(self.text)
                self.text = outer
            else:
                inlines.append(Words(self.words(), look))
        return tuple(inlines)

    def blocks(self, most, depth=0):
        return tuple(self.block(depth) for _ in range(self.random.randint(1, most)))

    def block(self, depth):
        kinds = ["paragraph", "paragraph", "paragraph", "heading", "verbatim", "table", "items", "box"]
        kind = self.random.choice(kinds[: 8 if depth < 2 else 5])
        if kind == "heading":
            return Heading(2, self.inlines(2), HERE)
        if kind == "verbatim":
            return Verbatim(self.words(), HERE)
        if kind == "items":
            return Items((self.blocks(2, depth + 1), self.blocks(1, depth + 1)), HERE, self.random.random() < 0.5)
        if kind == "box":
            return Box(self.blocks(2, depth + 1), HERE, self.random.random() < 0.5)
        if kind == "table":
            self.tables += 1
            self.text += f"Table {self.tables}:"
            caption = Caption("7", self.inlines(2))
            rows = tuple((Cell(self.inlines(2)), Cell(self.inlines(3))) for _ in range(2))
            return Table(rows, HERE, self.random.randint(0, 2), caption, f"table-{self.tables}")
        return Paragraph(self.inlines(), HERE)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = write(tmp_path_factory.mktemp("report"), RAILWAYS | {"data/report.toml": "format = 1"})
    edition = edition_of(root)
    engine = Engine(edition)
    links = Links([], Renderer(edition, engine).outline, edition.nomenclature)
    belongings = Belongings(Works(edition.folder), links, Pictures("docs"))

    def build(blocks):
        text = BlockWriter(Document(file=HERE.file, blocks=blocks), belongings, published=True).text(blocks)
        write(root, {"templates/pages/methods.md.j2": f"# T\n\n{text}\n".encode()})
        engine.environment.cache.clear()
        renderer = Renderer(edition, engine)
        (plan,) = [plan for plan in renderer.outline.pages if plan.kind == "methods"]
        return html.fromstring(f"<div>{markdown.markdown(renderer.page(plan).markdown, extensions=EXTENSIONS)}</div>")

    return build


def without_blanks(text):
    return re.sub(r"\s+", "", text)


def check(built, seed):
    invention = Invention(seed)
    page = built(invention.blocks(8))
    for element in page.iter("*"):
        assert element.tag in TAGS
        assert set(element.attrib) <= {"id", "class", "href", "style", "title"}
        assert element.get("href", "#").startswith(("#", "https://example.org/", "mailto:"))
    for mark in page.xpath("//sup[starts-with(@id, 'fnref')]"):
        comma = mark.getnext()
        if not mark.tail and comma is not None and comma.text == ",":
            comma.drop_tree()
    for mark in page.xpath("//sup[starts-with(@id, 'fnref')] | //a[@class='footnote-backref']"):
        mark.drop_tree()
    notes = {without_blanks(note.text_content()) for note in page.xpath("//li[starts-with(@id, 'fn:')]")}
    assert notes - {""} == set(map(without_blanks, invention.notes)) - {""}
    for list_of_notes in page.xpath("//div[@class='footnote']"):
        list_of_notes.drop_tree()
    assert without_blanks(page.text_content()) == "T" + without_blanks(invention.text)


@pytest.mark.parametrize("seed", [*range(25), 441, 665, 779])
def test_the_page_has_exactly_the_documents_signs(built, seed):
    check(built, seed)


def test_merged_cells_span_their_neighbours(built):
    def cell(text):
        return Cell((Words(text),))

    rows = (
        (cell("Fuel"), cell("Factor"), Cell(joins_left=True)),
        (cell("Diesel"), cell("1"), cell("2")),
        (Cell(joins_above=True), cell("3"), cell("4")),
    )
    page = built((Table(rows, HERE),))
    shown = [(one.text, one.get("rowspan"), one.get("colspan")) for one in page.xpath("(//th | //td)[not(@hidden)]")]
    figures = [(figure, None, None) for figure in "1234"]
    assert shown == [("Fuel", None, None), ("Factor", None, "2"), ("Diesel", "2", None), *figures]


def test_a_typed_table_is_numbered_and_can_be_named(built):
    table = Table(((Cell((Words("a"),)),), (Cell((Words("b"),)),)), HERE, 1, Caption("9", (Words("Fuels"),)), "fuels")
    page = built((Paragraph((Words("See "), Live('ref("fuels")', "Table 9")), HERE), table))
    assert [(link.text, link.get("href")) for link in page.iter("a")] == [("Table 1", "#table-fuels")]
    assert page.get_element_by_id("table-fuels").text_content() == "Table 1: Fuels"
