"""A web page, or Markdown as one, prepared for pandoc."""

import re
from html import escape

import lxml.html
from lxml import etree
from lxml.html import HtmlElement

from generator.edit.adopt.document import Cell, Look, Verbatim, Words
from generator.edit.adopt.reading.grids import check_size
from generator.edit.adopt.reading.pictures import PictureFiles
from generator.edit.adopt.reading.source import Aside, Boxed, Grid, Noted, Slot, Source
from generator.edit.adopt.reading.web_pages import classes, content_of, take_footnotes
from generator.model.errors import Place, refusal

_INLINE = {"b", "strong", "i", "em", "u", "s", "del", "strike", "sub", "sup", "code"}
_TEXT_BLOCKS = {"p", "h1", "h2", "h3", "h4", "h5", "h6"}
_CONTAINERS = {"ul", "ol", "li", "blockquote"}
_DIVISIONS = {
    *("div", "section", "article", "main", "header", "footer", "aside", "nav", "center", "form", "address", "hr"),
    *("figure", "figcaption", "caption", "details", "summary", "dl", "dt", "dd", "tr", "td", "th", "fieldset"),
}
_UNSEEN = {"script", "style", "head", "template", "title", "annotation"}
_EMBEDDED = {"iframe", "object", "embed", "video", "audio", "svg", "canvas"}
_NOTICES = {"admonition", "wrap_info", "wrap_important", "wrap_tip", "wrap_alert", "wrap_help", "wrap_box", "note"}
_STYLES = {
    "b": re.compile(r"font-weight:\s*(bold|[6-9]00)"),
    "i": re.compile(r"font-style:\s*italic"),
    "u": re.compile(r"text-decoration:\s*underline"),
    "sub": re.compile(r"vertical-align:\s*sub"),
    "sup": re.compile(r"vertical-align:\s*super"),
}


def prepare_html(text: str, source: Source, pictures: PictureFiles, *, is_page: bool) -> str:
    """HTML made from Markdown is no page: it has no navigation, and gives its own line numbers."""
    parser = lxml.html.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True)
    # The parser would drop what follows the end of the page.
    text = re.sub(r"</(?:body|html)\s*>", "", text, flags=re.IGNORECASE)
    try:
        root = lxml.html.document_fromstring(text.encode(), parser=parser)
    except etree.ParserError:
        return ""
    if any(error.level_name == "FATAL" for error in parser.error_log):
        raise refusal(
            "the HTML is damaged or nested too deeply", "Save the page again from a browser.", source.at(None)
        )
    if is_page:
        root = content_of(root, source)
    return _Page(source, pictures, is_page).whole(root)


class _Page:
    """Writes the page again with the few elements that pandoc reads without loss."""

    def __init__(self, source: Source, pictures: PictureFiles, is_page: bool) -> None:
        self._source = source
        self._pictures = pictures
        self._is_page = is_page
        self._place = source.at(None)
        self._asides: list[str] = []
        self._notes: dict[str, Aside] = {}
        self._seen: list[str] = []

    def whole(self, root: HtmlElement) -> str:
        notes = take_footnotes(root)
        self._notes = {name: Aside() for name in notes}
        main = self._content(root)
        for name, note in notes.items():
            self._aside(note, self._notes[name])
        self._end_of_block()
        return "\n".join([f"<div>{main}</div>", *self._asides])

    def _end_of_block(self) -> None:
        self._source.expected.append((self._place, "".join(self._seen)))
        self._seen = []

    def _begin_block(self, element: HtmlElement) -> Place:
        self._end_of_block()
        line = element.get("data-line", "")
        if self._is_page:
            self._place = self._source.at(element.sourceline)
        elif line.isdecimal():
            self._place = self._source.at(int(line[:9]))
        return self._place

    def _aside(self, element: HtmlElement, aside: Aside) -> Aside:
        mark = self._source.stand_in(self._begin_block(element))
        content = self._content(element)
        self._end_of_block()
        self._asides.append(f"<p>{self._source.stand_in(aside)}</p><div>{mark}{content}</div>")
        return aside

    def _text(self, text: str | None) -> str:
        self._seen.append(text or "")
        return escape(text or "")

    def _content(self, element: HtmlElement) -> str:
        parts = [self._text(element.text)]
        for child in element:
            parts += [self._element(child), self._text(child.tail)]
        return "".join(parts)

    def _element(self, element: HtmlElement) -> str:
        tag = element.tag
        if not isinstance(tag, str):
            if not self._is_page:
                self._source.leave_out("a comment", element.text or "", self._place)
            return ""
        if tag in _UNSEEN or classes(element) & {"headerlink", "secedit"}:
            return ""
        if element.get("hidden") is not None or re.search(r"display:\s*none", element.get("style", "")):
            self._source.leave_out("hidden text", element.text_content(), self._place)
            return ""
        if tag in _EMBEDDED:
            what = element.get("src") or element.get("data") or " ".join(element.itertext()).strip() or tag
            self._source.leave_out(f"the embedded <{tag}>", what, self._place)
            return ""
        if tag in ("table", "pre") or tag in _TEXT_BLOCKS | _CONTAINERS | _DIVISIONS:
            return self._block(element, tag)
        return self._inline(element, tag)

    def _block(self, element: HtmlElement, tag: str) -> str:
        place = self._begin_block(element)
        if tag == "table":
            return self._table(element, place)
        if tag == "pre":
            return f"<p>{self._source.stand_in(Verbatim(element.text_content().strip(chr(10)), place))}</p>"
        if classes(element) & _NOTICES:
            return f"<p>{self._source.stand_in(Boxed(self._aside(element, Aside()), place, is_notice=True))}</p>"
        if tag in ("caption", "figcaption"):
            self._source.captions.add(place)
        content = self._content(element)
        self._end_of_block()
        if tag in ("ul", "ol"):
            return f'<{tag} start="{_number(element, "start")}" type="{_counting(element)}">{content}</{tag}>'
        if tag in _DIVISIONS:
            tag = "div"
        return f"<{tag}>{self._source.stand_in(place)}{content}</{tag}>"

    def _inline(self, element: HtmlElement, tag: str) -> str:
        if tag == "br":
            self._seen.append(" ")
            return "<br>"
        if tag == "img":
            description = element.get("alt") or element.get("title") or ""
            return self._source.stand_in(self._pictures.at_address(element.get("src", ""), description, self._place))
        address = element.get("href", "") if tag == "a" else ""
        if address.startswith("#") and address[1:] in self._notes:
            return self._source.stand_in(Noted(self._notes[address[1:]]))
        if tag == "math" and (tex := element.findtext(".//annotation")):
            return self._source.stand_in(Words(tex, Look(code=True, formula=True)))
        content = self._content(element)
        if address:
            return f'<a href="{escape(address)}">{content}</a>'
        if "u" in classes(element):
            tag = "u"
        for name, style in _STYLES.items():
            if style.search(element.get("style", "")):
                content = f"<{name}>{content}</{name}>"
        if tag in _INLINE:
            return f"<{tag}>{content}</{tag}>"
        return content

    def _table(self, table: HtmlElement, place: Place) -> str:
        lines = table.xpath("./tr | ./thead/tr | ./tbody/tr") + table.xpath("./tfoot/tr")
        rows: list[list[Slot]] = []
        # By column: the row up to which a cell from above reaches, and what stands in for it.
        reaching: dict[int, tuple[int, Slot]] = {}
        for number, line in enumerate(lines):
            row: list[Slot] = []
            for cell in line.xpath("./td | ./th"):
                _continue_from_above(row, reaching, number)
                across, down = _number(cell, "colspan"), _number(cell, "rowspan")
                check_size(len(lines), len(row) + across, place)
                for step in range(across):
                    reaching[len(row) + step] = (number + down, Slot(Cell(joins_above=True, joins_left=step > 0)))
                row += [self._slot(cell), *[Slot(Cell(joins_left=True))] * (across - 1)]
                cell.drop_tree()
            _continue_from_above(row, reaching, number)
            rows.append(row)
        grid = Grid(rows, place, head=max(1, len(table.xpath("./thead/tr"))))
        # The caption, and any text that stands in no cell.
        rest = self._content(table) if table.text_content().strip() else ""
        return f"<div>{rest}</div><p>{self._source.stand_in(grid)}</p>"

    def _slot(self, cell: HtmlElement) -> Slot:
        is_heading = cell.tag == "th"
        if len(cell):
            return Slot(Cell(is_heading=is_heading), self._aside(cell, Aside()))
        text = re.sub(r"[ \t\n]+", " ", cell.text or "").strip()
        return Slot(Cell((Words(text),) if text else (), is_heading))


def _continue_from_above(row: list[Slot], reaching: dict[int, tuple[int, Slot]], number: int) -> None:
    while len(row) in reaching and reaching[len(row)][0] > number:
        row.append(reaching[len(row)][1])


def _counting(element: HtmlElement) -> str:
    style = re.search(r"list-style(?:-type)?:\s*(lower|upper)-(alpha|latin|roman)", element.get("style", ""))
    if not style:
        return escape(element.get("type", "1"))
    first = "i" if style[2] == "roman" else "a"
    return first.upper() if style[1] == "upper" else first


def _number(element: HtmlElement, attribute: str) -> int:
    typed = element.get(attribute, "").strip()
    return max(1, int(typed[:9])) if typed.isdecimal() else 1
