"""Keeps the rows of a table together in the PDF. Typst has no setting for that, but does not break a merged cell."""

from lxml.html import HtmlElement
from lxml.html import builder as tags

from generator.export.elements import wrap
from generator.export.page_tables import lines_in
from generator.export.row_runs import Row, is_short, runs_of

# The height of the others cannot be told from their text.
_PLAIN_TABLES = (
    ".//table[colgroup][not(ancestor::table or ancestor::div[@data-note or @class='tall-cells'])]"
    "[not(.//img or .//math or .//*[@data-tex or @data-note or @rowspan > 1])]"
)
_SHORT_LISTS = (
    "./*[self::ul or self::ol][count(.//li) < 4][string-length() < 300][not(.//img or .//table or .//pre or .//br)]"
)


def keep_rows_together(tree: HtmlElement) -> None:
    """And the items of a short list."""
    for items in tree.xpath(_SHORT_LISTS):
        wrap(items, tags.DIV(tags.CLASS("whole-list")))
    for table in tree.xpath(_PLAIN_TABLES):
        shares = [_share_of(column) for column in table.iter("col")]
        body = table.findall("./tbody/tr")
        rows = [Row(_lines_of(row, shares), row.find("td/span[@data-group]") is not None) for row in body]
        if is_short(rows):
            has_remark = table.xpath("following-sibling::*[1][@class='remark']")
            wrap(table, tags.DIV(tags.CLASS("whole-with-next" if has_remark else "whole")))
        else:
            _add_holding_column(table, body, rows)


def _share_of(column: HtmlElement) -> float:
    return float(column.get("style", "").removeprefix("width:").removesuffix("%")) / 100


def _lines_of(row: HtmlElement, shares: list[float]) -> int:
    lines = 1
    column = 0
    for cell in row:
        span = int(cell.get("colspan", 1))
        lines = max(lines, lines_in(cell, sum(shares[column : column + span])))
        column += span
    return lines


def _add_holding_column(table: HtmlElement, body: list[HtmlElement], rows: list[Row]) -> None:
    """It is empty and too narrow to be seen, and has one cell for each run of rows."""
    table.findall("colgroup")[0].append(tags.COL(style="width: 0.01%"))
    for head in table.findall("./thead/tr"):
        head.append(tags.TH())
    for run in runs_of(rows):
        first = run.start
        if rows[first].opens_group and len(run) > 1:
            # Typst keeps a group's heading with what follows, and lets no cell reach out of it.
            body[first].append(tags.TD())
            first += 1
        body[first].append(tags.TD(rowspan=str(run.stop - first)))
