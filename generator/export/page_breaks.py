"""Marks what must not be the last thing on a printed page. filter.lua gives the marks their meaning."""

from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.elements import wrap, wrap_content

_ONLY_BOLD = "count(*) = 1 and strong and normalize-space() and normalize-space() = normalize-space(strong)"
# A longer bold paragraph is a statement, and no title.
_TITLES = (
    f".//p[{_ONLY_BOLD}][string-length() < 200][following-sibling::*][not(ancestor::table or ancestor::div[@class])]"
)
_PICTURES_WITH_CAPTION = ".//p[img][following-sibling::*[1][@class='figure-caption']]"
# In letters, of the paragraph before a table's caption, which announces the table or explains its signs.
LONGEST_LEAD_IN = 600
_LEAD_INS = f"./p[not(.//img)][string-length() < {LONGEST_LEAD_IN}][following-sibling::*[1][@class='caption']]"
_BOLD_ROW_NAMES = f"./tbody/tr[following-sibling::tr]/td[1][{_ONLY_BOLD}][not(.//br or .//img or .//*[@data-note])]"


def keep_with_next(tree: HtmlElement) -> None:
    """A picture stays with its caption, and a bold title, a lead-in or a group's heading with what follows it."""
    for paragraph in tree.xpath(f"{_TITLES} | {_PICTURES_WITH_CAPTION} | {_LEAD_INS}"):
        wrap(paragraph, tags.DIV(tags.CLASS("with-next")))
    for table in tree.xpath(".//table[not(ancestor::table or .//td[@rowspan > 1])]"):
        for name in table.xpath(_BOLD_ROW_NAMES):
            if not name.xpath("following-sibling::td[* or normalize-space()]"):
                wrap_content(name, tags.SPAN({"data-group": "true"}))
