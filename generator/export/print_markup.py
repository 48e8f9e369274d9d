"""Rewrites what only a browser can show into HTML that pandoc understands."""

from lxml.html import HtmlElement
from lxml.html import builder as tags


def drop_screen_only(tree: HtmlElement) -> None:
    screen_only = ".//script | .//style | .//iframe | .//object | .//embed | .//a[contains(@class, 'download')]"
    for element in tree.xpath(screen_only):
        element.drop_tree()


def simplify(tree: HtmlElement) -> None:
    """Pandoc keeps classes only on divisions, and knows no folding boxes."""
    for paragraph in tree.xpath(".//p[@class='caption' or @class='remark']"):
        if paragraph.text_content().strip():
            _wrap_in_division(paragraph)
        else:
            paragraph.drop_tree()
    for box in tree.xpath(".//details | .//div[contains(@class, 'admonition')]"):
        _turn_into_quotation(box)
    for abbreviation in list(tree.iter("abbr")):
        abbreviation.drop_tag()


def _wrap_in_division(paragraph: HtmlElement) -> None:
    """The division takes over the anchor and the class, which filter.lua turns into a style."""
    kind = paragraph.get("class", "")
    before = paragraph.getprevious()
    is_below_picture = before is not None and before.find("img") is not None
    if kind == "caption" and is_below_picture:
        kind = "figure-caption"
    division = tags.DIV(tags.CLASS(kind))
    anchor = paragraph.get("id")
    if anchor:
        division.set("id", anchor)
    paragraph.attrib.clear()
    paragraph.addprevious(division)
    division.append(paragraph)


def _turn_into_quotation(box: HtmlElement) -> None:
    box.tag = "blockquote"
    box.attrib.clear()
    for title in box.xpath("./summary | ./p[@class='admonition-title']"):
        title.tag = "strong"
        paragraph = tags.P()
        title.addprevious(paragraph)
        paragraph.append(title)
