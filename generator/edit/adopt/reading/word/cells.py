"""The grid of a Word table.

Pandoc needs twenty seconds for the cells of a national report, so it gets only those that hold more than plain text.
"""

from collections.abc import Callable
from functools import cache

from generator.edit.adopt.document import Cell, Inlines, Look, Words
from generator.edit.adopt.reading.grids import check_size
from generator.edit.adopt.reading.inlines import trimmed
from generator.edit.adopt.reading.source import Aside, Grid, Slot
from generator.edit.adopt.reading.word.package import Element, W, is_on, number_in, value_of
from generator.model.errors import Place

_PARAGRAPH, _RUN, _TEXT, _VALUE = f"{W}p", f"{W}r", f"{W}t", f"{W}val"
_OF_CELL, _OF_PARAGRAPH, _OF_RUN = f"{W}tcPr", f"{W}pPr", f"{W}rPr"
_LOOKS = {f"{W}b": "bold", f"{W}i": "italic", f"{W}u": "underlined", f"{W}strike": "struck", f"{W}dstrike": "struck"}


def grid_of(table: Element, place: Place, set_aside: Callable[[Element], Aside]) -> Grid:
    lines = table.findall(f"{W}tr")
    rows: list[list[Slot]] = []
    head = 0
    for line in lines:
        if head == len(rows) and is_on(value_of(line, "trPr/tblHeader")):
            head += 1
        skipped = number_in(value_of(line, "trPr/gridBefore"), 0)
        check_size(len(lines), skipped, place)
        row = [Slot(Cell())] * skipped
        for cell in line.iterchildren(f"{W}tc"):
            across, joins_left, joins_above = _merging(cell)
            check_size(len(lines), len(row) + across, place)
            inlines = _plain_text(cell)
            if inlines is None or len(lines) == 1:
                row.append(Slot(Cell(joins_left=joins_left, joins_above=joins_above), set_aside(cell)))
            else:
                row.append(Slot(Cell(inlines, False, joins_left and not inlines, joins_above and not inlines)))
            if across > 1:
                row += [Slot(Cell(joins_left=True, joins_above=joins_above))] * (across - 1)
        rows.append(row)
    # Some writers mark every row to be repeated.
    if head in (0, len(rows)):
        head = 1
    return Grid(rows, place, head=head, has_columns=True)


def _merging(cell: Element) -> tuple[int, bool, bool]:
    """How many columns it covers, and whether it continues the cell to its left and the one above."""
    if not len(cell) or cell[0].tag != _OF_CELL or not len(cell[0]):
        return 1, False, False
    said = {part.tag: part.get(_VALUE, "") for part in cell[0]}
    across = max(1, number_in(said.get(f"{W}gridSpan"), 1))
    return across, said.get(f"{W}hMerge", "restart") != "restart", said.get(f"{W}vMerge", "restart") != "restart"


def _plain_text(cell: Element) -> Inlines | None:
    """None if the cell holds anything but runs of text."""
    words: list[Words] = []
    for paragraph in cell:
        if paragraph.tag == _OF_CELL:
            continue
        if paragraph.tag != _PARAGRAPH:
            return None
        if words:
            words.append(Words("\n"))
        for part in paragraph:
            if part.tag == _OF_PARAGRAPH:
                if part.find(f"{W}numPr") is not None:
                    return None
            elif part.tag == f"{W}hyperlink" and (anchor := part.get(f"{W}anchor")) and len(part.attrib) == 1:
                if not all(_add_run(run, words, f"#{anchor}") for run in part):
                    return None
            elif not _add_run(part, words, ""):
                return None
    return trimmed(words)


def _add_run(run: Element, words: list[Words], link: str) -> bool:
    if run.tag != _RUN:
        return False
    looks: list[str] = []
    for part in run:
        if part.tag == _TEXT:
            words.append(Words(part.text or "", _look(tuple(looks), link)))
        elif part.tag == _OF_RUN:
            for setting in part:
                value = setting.get(_VALUE, "")
                if setting.tag == f"{W}rStyle":
                    return False
                if setting.tag in _LOOKS and is_on(value):
                    looks.append(_LOOKS[setting.tag])
                elif setting.tag == f"{W}vertAlign" and value in ("subscript", "superscript"):
                    looks.append(value)
        else:
            return False
    return True


@cache
def _look(looks: tuple[str, ...], link: str) -> Look:
    return Look(link=link, **dict.fromkeys(looks, True))
