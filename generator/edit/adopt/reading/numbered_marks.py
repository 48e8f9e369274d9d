"""Turns the numbers in a chapter into citations of the list at its end."""

import re
from collections.abc import Sequence
from dataclasses import replace

from generator.edit.adopt.document import (
    Block,
    Citation,
    Document,
    Footnote,
    Inline,
    Inlines,
    Look,
    Paragraph,
    Table,
    Words,
)
from generator.edit.adopt.reading.inlines import cut, spelled, trimmed
from generator.edit.adopt.reading.numbered_lists import (
    BIBCITE,
    RAISED_MARKS,
    NumberedList,
    find_lists,
    is_title,
    is_work,
    numbers_in,
    with_raised_digits,
)
from generator.edit.adopt.reading.source import Source
from generator.edit.adopt.reading.works import add_work
from generator.edit.adopt.rewriting import changed
from generator.model.errors import Place

_MARK = re.compile(
    rf"{BIBCITE}|(?P<raised>{RAISED_MARKS})|\[\d{{1,3}}(?: ?[,–-] ?\d{{1,3}})*\]"
    rf"|\^?\[(?P<labels>(?:Lit|Ref)\. ?\d+(?: ?[,–-] ?(?:(?:Lit|Ref)\. ?)?\d+)*)\]"
    rf"|(?P<plain>(?<!\S)\d{{1,3}}\)(?:,? \d{{1,3}}\))*$)"
)


def with_numbered_citations(document: Document, source: Source) -> Document:
    works = dict(document.works)
    blocks: list[Block] = []
    done = 0
    for found in find_lists(document.blocks):
        chapter = list(document.blocks[done : found.start])
        if chapter and is_title(chapter[-1]):
            chapter.pop()
        marks = _Marks(found, works, source, document.blocks[found.start].place, _table_notes(chapter))
        blocks += [*changed(chapter, marks.resolve), *marks.unused_notes()]
        done = found.end
    return replace(document, blocks=(*blocks, *document.blocks[done:]), works=works)


def _table_notes(blocks: Sequence[Block]) -> dict[Place, set[str]]:
    """The numbers that a table explains right below itself, by the place of the table and of each such note."""
    notes: dict[Place, set[str]] = {}
    own = None
    for block in blocks:
        if isinstance(block, Table):
            own = notes[block.place] = set()
        elif own is not None and isinstance(block, Paragraph):
            marks = re.findall(r"(?m)^(?:[⁰¹²³⁴-⁹]+|\d+[.)] )", with_raised_digits(block.inlines))
            own.update(numbers_in(" ".join(marks)))
            notes[block.place] = own if marks else set()
        elif own is not None and getattr(block, "numbered", False):
            own.update(str(number) for number in range(1, len(getattr(block, "items", ())) + 1))
        else:
            own = None
    return notes


class _Marks:
    def __init__(
        self,
        found: NumberedList,
        works: dict[str, Inlines],
        source: Source,
        place: Place,
        table_notes: dict[Place, set[str]],
    ) -> None:
        self._source = source
        self._table_notes = table_notes
        self._labels = {one.label: Citation(add_work(works, one.inlines)) for one in found.entries if one.label}
        self._meanings: dict[str, list[Inline]] = {}
        self._unused: list[Footnote] = []
        for entry in found.entries:
            if entry.label or not entry.inlines:
                continue
            bibcite = re.fullmatch(BIBCITE, spelled(entry.inlines))
            meaning: Inline
            if bibcite and bibcite[1] in self._labels:
                meaning = self._labels[bibcite[1]]
            elif not bibcite and (is_work(entry.inlines) or re.search(r"(?:19|20)\d\d\W*$", spelled(entry.inlines))):
                meaning = Citation(add_work(works, entry.inlines))
            else:
                meaning = Footnote((Paragraph(entry.inlines, place),))
                self._unused.append(meaning)
            for number in entry.numbers:
                if meaning not in self._meanings.setdefault(number, []):
                    self._meanings[number].append(meaning)

    def unused_notes(self) -> list[Block]:
        return [block for note in self._unused for block in note.blocks]

    def resolve(self, inlines: Inlines, place: Place) -> Inlines:
        text = with_raised_digits(inlines)
        result: list[Inline] = []
        done = 0
        for mark in _MARK.finditer(text):
            if _is_mark(mark) and (meanings := self._meanings_of(mark, place)):
                result += [*cut(inlines, done, mark.start()), *meanings]
                done = mark.end()
        return trimmed([*result, *cut(inlines, done)]) if done else inlines

    def _meanings_of(self, mark: re.Match[str], place: Place) -> list[Inline]:
        if mark[1] or mark["labels"]:
            labels = [mark[1]] if mark[1] else numbers_in(mark[0])
            if all(label in self._labels for label in labels):
                return [self._labels[label] for label in labels]
            return []
        numbers = numbers_in(mark[0])
        if self._table_notes.get(place, set()).intersection(numbers):
            return []
        # '[0-5]' may be a range of values.
        if mark[0].startswith("[") and not all(number in self._meanings for number in numbers):
            return []
        meanings: list[Inline] = []
        for number in numbers:
            known = self._meanings.get(number, [])
            if len(known) == 1:
                meanings += known
                self._unused = [note for note in self._unused if note not in known]
                continue
            cause = "has it twice" if known else "does not have it"
            message = f"the mark {number}) stays as typed, since the list at the chapter's end {cause}"
            self._source.tell(message, "Cite the work that it means, or delete it.", place)
            if len(numbers) == 1:
                return []
            meanings.append(_typed_mark(number))
        return meanings


def _typed_mark(number: str) -> Words:
    return Words(f"{number})", Look(superscript=True))


def _is_mark(mark: re.Match[str]) -> bool:
    before, after = mark.string[: mark.start()], mark.string[mark.end() :]
    if mark["plain"]:
        # Otherwise its bracket closes one, as in '(see table 4)'.
        return before.count("(") <= before.count(")")
    if not mark["raised"] or "⁾" in mark[0]:
        return True
    # Not the power in m³, 10⁶, ha⁻¹ or (a+b)², nor the mass in ¹⁴C.
    if re.search(r"(?:\b[A-Za-zµμ]?m|met(?:re|er)s?|\bR)\s?$", before[-20:]):
        return False
    is_after_word = re.search(
        r"(?:(?<!\d )(?<!\d)\s|(?:19|20)\d\d\s|[^\W\d]{6}|[A-Z]{4}|[^\W\d][.,;]|\d{4}\))$", before
    )
    return bool(is_after_word) and not after[:1].isalnum()
