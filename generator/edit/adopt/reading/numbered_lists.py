"""The numbered list of literature and notes at the end of a chapter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from generator.edit.adopt.document import Block, Heading, Inlines, Items, Paragraph, Words
from generator.edit.adopt.reading.inlines import cut, spelled, trimmed
from generator.edit.adopt.reading.works import is_literature

_DIGITS, _RAISED = "0123456789)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾"
_RAISE, _LOWER = str.maketrans(_DIGITS, _RAISED), str.maketrans(_RAISED, _DIGITS)
_NUMBER = "[⁰¹²³⁴-⁹]{1,3}"
_WITH_BRACKET = f"{_NUMBER}(?:[,–-]{_NUMBER})*⁾"
RAISED_MARKS = f"{_WITH_BRACKET}(?:(?:,? |[,–-])?{_WITH_BRACKET})*|{_NUMBER}(?:(?:, |[,–-]){_NUMBER})*"
BIBCITE = r"\[?\({1,2}bibcite (\w+)\){1,2}\]?"
_START = re.compile(rf"(?:{RAISED_MARKS}|\d{{1,3}}\)(?:,? \d{{1,3}}\))*|\[\d{{1,3}}\])\s*")
_LATER_START = re.compile(r"(?<=[\s.])(?:[⁰¹²³⁴-⁹]{1,3}⁾,? ?)+\s*(?=\w)|(?<=\n)\[\d{1,3}\] ")
_TITLE = re.compile(r"[\d. \[]*(?:references|bibliography|literature|sources|literatur|quellen)\W*", re.IGNORECASE)
_LABEL = re.compile(r"(?:Lit|Ref)\. ?(\d{1,3}):\W*")
_OLD_START = re.compile(r"(?:^|(?<=\s)): (\w+) : ")
_OLD_END = re.compile(r"\s*(?:\[\[/)?bibliography(?:\]\])?$")


@dataclass
class Entry:
    """`numbers` are those of its marks in the text. One that is cited as 'bibcite 4' or 'Lit. 4' has a label."""

    numbers: list[str]
    inlines: Inlines
    label: str = ""


@dataclass
class NumberedList:
    start: int
    end: int
    entries: list[Entry] = field(default_factory=list)


def with_raised_digits(inlines: Inlines) -> str:
    """As `spelled`, but a superscript's digits are raised signs, however they were typed."""
    parts = []
    for inline in inlines:
        text = spelled((inline,))
        parts.append(text.translate(_RAISE) if isinstance(inline, Words) and inline.look.superscript else text)
    return "".join(parts)


def numbers_in(marks: str) -> list[str]:
    """'2, 4-6' has four."""
    numbers: list[str] = []
    for first, last in re.findall(r"([0-9]{1,3})(?:\)? ?[-–] ?([0-9]{1,3}))?", marks.translate(_LOWER)):
        between = range(int(first) + 1, int(last or 0))
        numbers += filter(None, [first, *map(str, between), last])
    return numbers


def find_lists(blocks: Sequence[Block]) -> list[NumberedList]:
    lists = []
    at = 0
    while at < len(blocks):
        found = _list_from(blocks, at)
        if _is_of_literature(found, blocks):
            lists.append(found)
        at = max(found.end, at + 1)
    return lists


def _follows_title(blocks: Sequence[Block], at: int) -> bool:
    return at > 0 and is_title(blocks[at - 1])


def _is_of_literature(found: NumberedList, blocks: Sequence[Block]) -> bool:
    """The notes under a table are numbered too, and stay where they are."""
    if not found.entries:
        return False
    if _follows_title(blocks, found.start):
        return True
    ends_section = found.end == len(blocks) or isinstance(blocks[found.end], Heading)
    works = [one for one in found.entries if one.label or is_work(one.inlines)]
    return 2 * len(works) >= len(found.entries) and (ends_section or len(works) > 2)


def is_work(inlines: Inlines) -> bool:
    return is_literature(inlines) or bool(re.search(rf"https?://|^{BIBCITE}$", spelled(inlines)))


def _list_from(blocks: Sequence[Block], start: int) -> NumberedList:
    found = NumberedList(start, start)
    for at in range(start, len(blocks)):
        block = blocks[at]
        if isinstance(block, Paragraph):
            if not _add_paragraph(found, block.inlines):
                break
        elif not isinstance(block, Items) or not _add_items(found, block, _follows_title(blocks, at)):
            break
        found.end = at + 1
    return found


def _add_paragraph(found: NumberedList, inlines: Inlines) -> bool:
    text = with_raised_digits(inlines)
    last = found.entries[-1] if found.entries else None
    is_old = bool(_OLD_START.match(text) or (last and last.label))
    if is_old:
        starts = list(_OLD_START.finditer(text))
        inlines = cut(inlines, 0, len(_OLD_END.sub("", text)))
    else:
        first = _START.match(text)
        starts = [first] if first else []
        starts += _LATER_START.finditer(text, first.end() if first else 0)
    before = cut(inlines, 0, starts[0].start() if starts else None)
    if before:
        if not last or not _goes_on(spelled(last.inlines), spelled(before)):
            return False
        last.inlines = trimmed([*last.inlines, Words(" "), *before])
    for mark, following in zip(starts, [*starts[1:], None], strict=False):
        words = trimmed(cut(inlines, mark.end(), following.start() if following else None))
        found.entries.append(Entry([], words, mark[1]) if is_old else Entry(numbers_in(mark[0]), words))
    return True


def _goes_on(entry: str, text: str) -> bool:
    """Whether a paragraph without a number is the rest of an entry that a line break cut off."""
    is_cut_off = not re.search(r"(?:[.)!?]|\b(?:19|20)\d\d)$", entry)
    is_imprint = len(text) < 60 and re.search(r", (?:19|20)\d\d\.?$", text)
    return bool(is_cut_off or is_imprint or text[0].islower())


def _add_items(found: NumberedList, items: Items, has_title: bool) -> bool:
    entries: list[Entry] = []
    for number, item in enumerate(items.items, 1):
        # '- 3) text' is a list within a list.
        if len(item) == 1 and isinstance(item[0], Items) and len(item[0].items) == 1 and item[0].numbered:
            item = item[0].items[0]
            numbers = ["1"]
        else:
            numbers = [str(number)] if items.numbered and has_title else []
        if len(item) != 1 or not isinstance(item[0], Paragraph):
            return False
        inlines = item[0].inlines
        if label := _LABEL.match(spelled(inlines)):
            entries.append(Entry([], cut(inlines, label.end()), label[1]))
            continue
        if mark := re.match(rf"\d{{1,3}}\. (?=\(bibcite)|{_START.pattern}", with_raised_digits(inlines)):
            numbers, inlines = numbers_in(mark[0]), cut(inlines, mark.end())
        elif not numbers and re.fullmatch(BIBCITE, spelled(inlines)):
            # Its number was lost, but all before it stand at their own.
            is_in_step = all(entry.numbers == [str(at)] for at, entry in enumerate(entries, 1))
            numbers = [str(number)] if entries and is_in_step else []
        elif not numbers:
            return False
        entries.append(Entry(numbers, inlines))
    found.entries += entries
    return True


def is_title(block: Block) -> bool:
    return isinstance(block, Heading | Paragraph) and bool(_TITLE.fullmatch(spelled(block.inlines)))
