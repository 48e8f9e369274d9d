"""Tables fitted to a printed page: a wide one is split into blocks of columns, each with the rows' names."""

import copy
import math
import textwrap
from dataclasses import dataclass

from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.picture_files import TEXT_PIXELS
from generator.export.pictures import whole_pixels
from generator.export.row_runs import MOST_LINES
from generator.export.table_grid import is_merged, make_grid, merge_cells, rows_of

# In widths of a digit, at the tables' type size on A4.
PAGE_WIDTH = 128
_PADDING = 2.2
_LONGEST_WORD = 45
# Up to these widths, the text of the first column and of the others is not wrapped.
_NAME_WIDTH = 26
_CELL_WIDTH = 12
# A picture may shrink to this width. One that is wider is no row's name.
_PICTURE_WIDTH = 22
# Word breaks a number that does not fit, as where a wider font stands in for the document's.
_HEADROOM = 0.3
# For one block of a table that is split.
_MOST_COLUMNS = 13
# A cell with one of these may be taller than a page.
_TALL_CELL = "./*/tr/*[@rowspan > 5] | .//br[10] | .//li[10] | .//p[10] | .//pre | .//table"
_LONG_CELLS = "./*/tr/*[string-length() > 400]"


@dataclass(frozen=True)
class _Column:
    position: int
    heading: str
    # The width below which it is hard to read, and the one at which no cell below the heading wraps.
    least: float
    wanted: float


def fit_table(table: HtmlElement, unit_heading: str, page_width: float = PAGE_WIDTH) -> list[HtmlElement]:
    """The blocks that take the table's place. A second column headed `unit_heading` is repeated in each."""
    make_grid(table)
    rows = [list(row) for row in rows_of(table)]
    if not rows or not rows[0]:
        return []
    is_plain = not table.xpath(".//img | .//table | .//code | .//*[@data-merged or @data-tex]")
    columns = [_measure(position, rows, is_plain=is_plain) for position in range(len(rows[0]))]
    repeated = columns[:1]
    if len(columns) > 2 and columns[1].heading == unit_heading:
        repeated = columns[:2]
    if any(_picture_width(picture) > _PICTURE_WIDTH for row in rows for picture in _sized_pictures(row[0])):
        repeated = []
    others = columns[len(repeated) :]
    room = page_width - _least_width(repeated)
    return [_block(table, repeated + chosen, page_width) for chosen in _split(others, room)]


def least_width_of(position: int, texts: list[str]) -> float:
    """Of a column with these cells, its heading first, in widths of a digit."""
    return _column(position, texts).least


def lines_in(cell: HtmlElement, share: float) -> int:
    """An estimate, for a cell that has this share of the page's width."""
    room = max(share * PAGE_WIDTH - _PADDING, 1)
    if not len(cell):
        return 1 + int(_text_width(cell.text or "") / room)
    breaks = sum(1 for _ in cell.iter("br", "p", "li", "div", "dt", "dd"))
    return 1 + breaks + int(_text_width(cell.text_content()) / room)


def _measure(position: int, rows: list[list[HtmlElement]], *, is_plain: bool) -> _Column:
    text_of = HtmlElement.text_content if is_plain else _text_as_wide_as
    return _column(position, [text_of(row[position]).strip() for row in rows])


def _column(position: int, texts: list[str]) -> _Column:
    heading, *cells = texts
    # Text may wrap at spaces, so its longest word is the least that it needs.
    words = " ".join([heading, *cells]).split(" ")
    needed = _PADDING + min(max(map(_text_width, words)), _LONGEST_WORD)
    wanted = max(needed, _PADDING + max(map(_text_width, cells), default=0))
    unwrapped = _NAME_WIDTH if position == 0 else _CELL_WIDTH
    return _Column(position, heading, least=max(needed, min(wanted, unwrapped)), wanted=wanted)


def _text_as_wide_as(cell: HtmlElement) -> str:
    """Digits stand in for what is no text. A merged cell has room elsewhere for all but its longest word."""
    words = cell.text_content().split()
    if is_merged(cell):
        words = [max(words, key=len, default="")]
    for picture in _sized_pictures(cell):
        words += textwrap.wrap("0" * _picture_width(picture), _PICTURE_WIDTH)
    for code in cell.iter("code"):
        # All its signs are equally wide.
        for word in code.text_content().split():
            if word in words:
                words[words.index(word)] = "0" * len(word)
    for tex in cell.xpath(".//@data-tex"):
        words.append("0" * len(tex))
    for inner_row in cell.iter("tr"):
        words.append("".join(f"00000{inner.text_content()}" for inner in inner_row).replace(" ", "."))
    return " ".join(words)


def _picture_width(picture: HtmlElement) -> int:
    return int(picture.get("width", 0)) * PAGE_WIDTH // TEXT_PIXELS


def _sized_pictures(element: HtmlElement) -> list[HtmlElement]:
    """An author's. Charts adapt to the room that they have."""
    return element.findall(".//img[@height]")


def _text_width(text: str) -> float:
    return sum(map(_sign_width, text))


def _sign_width(sign: str) -> float:
    if sign in " .,:;()/-ilrt":
        return 0.55
    if sign.isupper() or sign in "%mw":
        return 1.45
    return 1.05


def _least_width(columns: list[_Column]) -> float:
    return sum(column.least for column in columns)


def _split(columns: list[_Column], room: float) -> list[list[_Column]]:
    """As few blocks as fit, of about equal size."""
    if len(columns) < 2 or _least_width(columns) <= room:
        return [columns]
    for count in range(2, len(columns)):
        size = math.ceil(len(columns) / count)
        blocks = [columns[start : start + size] for start in range(0, len(columns), size)]
        if size <= _MOST_COLUMNS and max(map(_least_width, blocks)) <= room:
            return blocks
    return [[column] for column in columns]


def _block(table: HtmlElement, columns: list[_Column], page_width: float) -> HtmlElement:
    """A copy of the table with only these columns, as wide as the page."""
    block = copy.deepcopy(table)
    block.tail = None
    for row in rows_of(block):
        row[:] = [row[column.position] for column in columns]
    shares = _shares_of_page(columns, page_width)
    if _sized_pictures(block):
        _shrink_pictures(block, shares)
    has_long_cell = any(_may_outgrow_page(cell, shares) for cell in block.xpath(_LONG_CELLS))
    merge_cells(block)
    widths = tags.COLGROUP()
    for share in shares:
        widths.append(tags.COL(style=f"width: {share * 100:.2f}%"))
    block.insert(0, widths)
    if has_long_cell or block.xpath(_TALL_CELL):
        # The PDF keeps other cells on one page, and would cut such a one off.
        return tags.DIV(tags.CLASS("tall-cells"), block)
    return block


def _may_outgrow_page(cell: HtmlElement, shares: list[float]) -> bool:
    if cell.xpath(".//img | .//math | .//*[@data-tex]"):
        return True
    return lines_in(cell, shares[int(cell.xpath("count(preceding-sibling::*)"))]) > MOST_LINES


def _shrink_pictures(table: HtmlElement, shares: list[float]) -> None:
    for row in rows_of(table):
        for cell, share in zip(row, shares, strict=True):
            room = (share - _PADDING / PAGE_WIDTH) * TEXT_PIXELS
            for picture in _sized_pictures(cell):
                scale = min(room / int(picture.get("width", 1)), 1)
                for side in ("width", "height"):
                    picture.set(side, whole_pixels(int(picture.get(side, 1)) * scale))


def _shares_of_page(columns: list[_Column], page_width: float) -> list[float]:
    """Spare room goes first to the narrow columns, then to those that would wrap, and then to all alike."""
    spare = max(page_width - _least_width(columns), 0)
    headroom = [column.least * _HEADROOM if column.least <= _CELL_WIDTH else 0 for column in columns]
    if sum(headroom) > spare:
        headroom = [room * spare / sum(headroom) for room in headroom]
    spare = max(spare - sum(headroom), 0)
    unmet = sum(column.wanted - column.least for column in columns)
    granted = 0.0
    if unmet > 0:
        granted = min(spare / unmet, 1)
    widths = [column.least + (column.wanted - column.least) * granted for column in columns]
    widths = [width + room for width, room in zip(widths, headroom, strict=True)]
    extra = max(page_width - sum(widths), 0) / len(widths)
    whole = sum(widths) + extra * len(widths)
    return [(width + extra) / whole for width in widths]
