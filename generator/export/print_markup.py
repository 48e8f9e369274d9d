"""Rewrites what only a browser can show into HTML that pandoc understands."""

from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.cross_references import anchor_span
from generator.export.elements import HEADINGS, has_class, prepend, replace, wrap, wrap_content

_BLOCKS = {"p", "div", "blockquote", "pre", "hr", "ul", "ol", "li", "dl", "dt", "dd", "table", *HEADINGS}
_OTHER_BLOCKS = {
    *("address", "article", "aside", "center", "dialog", "fieldset", "figure", "footer", "form"),
    *("header", "hgroup", "legend", "main", "menu", "nav", "section", "summary"),
}
_STYLES = {"strong", "b", "em", "i", "u", "ins", "del", "s", "strike", "mark", "sub", "sup", "a"}
_KNOWN = {*_BLOCKS, *_STYLES, "br", "img", "code", "colgroup", "col"}
_SYNONYMS = {"kbd": "code", "samp": "code", "tt": "code", "var": "em", "cite": "em", "dfn": "em"}
_KEPT_ATTRIBUTES = {"id", "href", "src", "alt", "width", "height", "start", "type", "data-note"}
# The rows of tables are table_grid's business, and MathML is pandoc's.
_TO_BE_CHECKED = (
    ".//*[not(self::td or self::th or self::tr or self::thead or self::tbody or self::tfoot)]"
    "[not(ancestor-or-self::math or @data-tex or @data-anchor)]"
)
_IN_A_CONTAINER = (
    "ancestor::blockquote | ancestor::li | ancestor::dl | ancestor::table | ancestor::div[@class or @data-note]"
)
_FOLDED_TABLE = "self::details[table and p[@class='caption']]"


def replace_controls(tree: HtmlElement) -> None:
    """Tabs follow one another under their names, and a check box becomes a sign."""
    for tabs in tree.xpath(f".//div[{has_class('tabbed-set')}]"):
        labels = tabs.xpath("./label | ./div[@class='tabbed-labels']/label")
        panes = tabs.xpath("./div[@class='tabbed-content']/div[@class='tabbed-block']")
        panes = panes or tabs.xpath("./div[@class='tabbed-content']")
        for label, pane in zip(labels, panes, strict=False):
            label.tail = None
            pane.addprevious(label)
            _turn_into_title(label)
        for switch in tabs.xpath("./input"):
            switch.drop_tree()
    for box in tree.xpath(".//input[@type='checkbox' or @type='radio']"):
        replace(box, tags.SPAN("☒" if "checked" in box.attrib else "☐"))


def simplify(tree: HtmlElement) -> None:
    """Leaves only tags and attributes whose way through pandoc is known."""
    for table in tree.find_class("highlighttable"):
        # It only set the line numbers beside the code.
        for part in list(table.iter("table", "tbody", "tr", "th", "td")):
            part.tag = "div"
    for box in tree.xpath(f".//details | .//div[{has_class('admonition')}]"):
        _turn_into_quotation(box)
    _spell_out_abbreviations(tree)
    captions = _find_captions(tree)
    for element in tree.xpath(_TO_BE_CHECKED):
        _make_plain(element)
    for paragraph, kind in captions:
        _wrap_in_division(paragraph, kind)
    for heading in list(tree.iter(*HEADINGS)):
        _flatten_if_nested(heading)
    # In Typst, a term or a heading ends with its line.
    for line_break in tree.xpath(" | ".join(f".//{tag}//br" for tag in ("dt", *HEADINGS))):
        line_break.text = " "
        line_break.drop_tag()
    for style in list(tree.iter(*_STYLES)):
        _move_into_blocks(style)


def _turn_into_quotation(box: HtmlElement) -> None:
    for title in box.xpath("./summary | ./p[@class='admonition-title']"):
        _turn_into_title(title)
    if box.xpath(_FOLDED_TABLE):
        # On paper it is a table like any other, and needs the page's width.
        box.drop_tag()
    else:
        box.tag = "blockquote"


def _turn_into_title(element: HtmlElement) -> None:
    element.tag = "strong"
    wrap(element, tags.P())


def _spell_out_abbreviations(tree: HtmlElement) -> None:
    """The site shows the meaning under the pointer. Here it follows the first use, unless the page has it anyway."""
    abbreviations = tree.xpath(".//abbr[@title][not(ancestor::h1 or ancestor::h2)]")
    if not abbreviations:
        return
    said = tree.text_content().casefold()
    for abbreviation in abbreviations:
        meaning = abbreviation.get("title").strip()
        if meaning.casefold() not in said:
            said += meaning.casefold()
            abbreviation.tail = f" ({meaning}){abbreviation.tail or ''}"


def _find_captions(tree: HtmlElement) -> list[tuple[HtmlElement, str]]:
    """Captions and remarks, each with the name of its style."""
    found = []
    for paragraph in tree.xpath(".//p[@class='caption' or @class='remark']"):
        kind = paragraph.get("class")
        before = paragraph.getprevious()
        is_below_picture = before is not None and before.find("img") is not None
        if kind == "caption" and is_below_picture:
            kind = "figure-caption"
        found.append((paragraph, kind))
    # Left to pandoc, these would get a second series of numbers.
    for caption in list(tree.iter("caption", "figcaption")):
        found.append((caption, "caption" if caption.tag == "caption" else "figure-caption"))
        table = caption.getparent()
        if table is not None and table.tag == "table":
            table.addprevious(caption)
        caption.tag = "p" if caption.find("p") is None else "div"
    return found


def _wrap_in_division(paragraph: HtmlElement, kind: str) -> None:
    """The division takes over the anchor. filter.lua turns its class into a style."""
    if not paragraph.text_content().strip() and not len(paragraph):
        paragraph.drop_tree()
        return
    division = tags.DIV(tags.CLASS(kind))
    if "id" in paragraph.attrib:
        division.set("id", paragraph.attrib.pop("id"))
    wrap(paragraph, division)


def _make_plain(element: HtmlElement) -> None:
    if "line-through" in element.get("style", "") and element.tag not in ("table", "ul", "ol", "dl"):
        # Without its line, it would read as valid text.
        wrap_content(element, tags.DEL())
    for name in set(element.attrib) - _KEPT_ATTRIBUTES:
        del element.attrib[name]
    tag = str(element.tag)
    if tag in _OTHER_BLOCKS:
        element.tag = "div"
    elif tag in _SYNONYMS:
        element.tag = _SYNONYMS[tag]
    elif tag == "q":
        prepend(element, tags.SPAN("“"))
        element.append(tags.SPAN("”"))
        for part in (element[0], element[-1], element):
            part.drop_tag()
    elif tag not in _KNOWN:
        element.drop_tag()


def _flatten_if_nested(heading: HtmlElement) -> None:
    """A chapter cannot begin inside a box, a list, a table, a caption or a footnote."""
    if heading.xpath(_IN_A_CONTAINER):
        prepend(heading, anchor_span(heading.attrib.pop("id")))
        _turn_into_title(heading)


def _move_into_blocks(style: HtmlElement) -> None:
    """Pandoc forgets a style or link that stands around paragraphs, so each of them gets its own."""
    if not len(style) or next(style.iter(*_BLOCKS), None) is None:
        return
    for block in list(style.iter("p", "div", "li", "dt", "dd", "td", "th", *HEADINGS)):
        if next(block.iterdescendants(*_BLOCKS), None) is None:
            wrap_content(block, tags.E(str(style.tag), dict(style.attrib)))
    style.drop_tag()
