"""A typed 'Table 3' as a reference that follows the numbering."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import (
    Block,
    Caption,
    Figure,
    Footnote,
    Generated,
    Inline,
    Inlines,
    Live,
    Paragraph,
    Table,
    Words,
    text_of,
)
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.tables.naming import template_of
from generator.edit.adopt.tables.other_works import is_of_another_work, names_a_work
from generator.edit.adopt.tables.walking import changed, innermost
from generator.model.errors import Place

_NUMBER = r"(?:[A-Z]{1,3}[-.]?)?\d{1,4}(?:[-.‑–]\d{1,4})*[a-z]?(?![\w%]|,\d{3})"
_JOINT = r"(?:,? (?:and|or|to|&) |, ?)".replace(" ", r"\s")
_REFERENCE = re.compile(
    rf"\b(?i:(?:tables|figures)\s|(?:tabs|figs)\.\s?){_NUMBER}(?:{_JOINT}{_NUMBER})*"
    rf"|\b(?i:(?:table|figure|tab|fig)\s|(?:tab|fig)\.\s?){_NUMBER}"
    rf"(?:\s(?:and|&)\s{_NUMBER}(?=[).,;]|\s(?:show|give|list)\b))?"
)
_SECTION_NUMBER = r"\d{1,2}(?:\.\d{1,2})*(?!\.?\w| ?[A-L]\b)"
_SECTION = re.compile(
    rf"\b(?i:(?:sub-?)?(?:chapter|section)s?\s|(?:chap|ch|sect|sec)\.\s?){_SECTION_NUMBER}(?:{_JOINT}{_SECTION_NUMBER})*"
)
_SECTION_BESIDE = re.compile(rf"{_SECTION.pattern},?\s(?:and|or)\s")
_SENTENCE_END = re.compile(r"(?<!\bal)(?<!\bcf)(?<!\.[a-z])[.!?]\s+(?=[A-Z]|$)")
_BY_HAND = "Tables and figures are numbered anew on each page, so check the number or write ref(...)."


@dataclass(frozen=True)
class _Target:
    name: str
    caption: Caption
    passage: Passage


# A document's file, 'table' or 'figure', and the typed number.
_Key = tuple[str, str, str]


def link_references(passages: Sequence[Passage]) -> tuple[list[Passage], list[Entry]]:
    """After `link_tables`, which gives the names."""
    targets = _targets(passages)
    repeating = {(file, kind) for (file, kind, _), found in targets.items() if len(found) > 1}
    linked, entries = [], []
    for passage in passages:
        if passage.destination.home == Home.UNPLACED:
            linked.append(passage)
            continue
        linker = _Linker(passage, targets, repeating)
        linked.append(replace(passage, blocks=changed(passage.blocks, linker.block)))
        entries += linker.entries
    return linked, entries


def _targets(passages: Sequence[Passage]) -> dict[_Key, list[_Target]]:
    targets: dict[_Key, list[_Target]] = defaultdict(list)
    for passage in passages:
        for block in innermost(passage.blocks):
            typed = block.instead_of if isinstance(block, Generated) else block
            if isinstance(typed, Table | Figure) and typed.caption and typed.caption.number:
                kind = "table" if isinstance(typed, Table) else "figure"
                key = (passage.document.file, kind, _folded(typed.caption.number))
                targets[key].append(_Target(typed.name, typed.caption, passage))
    return dict(targets)


def _folded(number: str) -> str:
    return re.sub("[‑–]", "-", number).casefold()


class _Linker:
    def __init__(self, passage: Passage, targets: dict[_Key, list[_Target]], repeating: set[tuple[str, str]]) -> None:
        self._passage, self._targets, self._repeating = passage, targets, repeating
        self.entries: list[Entry] = []

    def block(self, block: Block) -> Block:
        if isinstance(block, Paragraph):
            return replace(block, inlines=self._inlines(block.inlines, block.place))
        typed = block.instead_of if isinstance(block, Generated) else block
        if isinstance(typed, Table | Figure) and typed.caption:
            self._list(typed.caption.inlines, block.place)
        if isinstance(typed, Table):
            for row in typed.rows:
                for cell in row:
                    self._list(cell.inlines, block.place)
        return block

    def _list(self, inlines: Inlines, place: Place) -> None:
        text = text_of(inlines)
        for match in _REFERENCE.finditer(text):
            self._leave(match, place, f"It stands in a caption or a cell. {_BY_HAND}")
        self._list_sections(text, place)

    def _list_sections(self, text: str, place: Place) -> None:
        for match in _SECTION.finditer(text):
            if not names_a_work(_sentence_of(match)) or not _is_of_another_work(match):
                self._leave(
                    match, place, "Section numbers are dropped. If it is yours, name the chapter or link to it."
                )

    def _leave(self, match: re.Match[str], place: Place, reason: str) -> None:
        entry = Entry(outcome=Outcome.LEFT, thing=Thing.REFERENCE, place=place, typed=match[0], reason=reason)
        self.entries.append(replace(entry, context=_sentence_of(match)))

    def _inlines(self, inlines: Inlines, place: Place) -> Inlines:
        inlines = tuple(
            Footnote(changed(one.blocks, self.block)) if isinstance(one, Footnote) else one for one in inlines
        )
        self._list_sections(text_of(inlines), place)
        edits: list[tuple[int, int, Inlines]] = []
        for match in _REFERENCE.finditer(text_of(inlines)):
            edits += self._edits(match, place)
        for start, end, new in reversed(edits):
            inlines = _spliced(inlines, start, end, new)
        return inlines

    def _edits(self, match: re.Match[str], place: Place) -> list[tuple[int, int, Inlines]]:
        """Of 'Tables 2 and 3', both or neither."""
        before = _SENTENCE_END.split(match.string[: match.start()])[-1]
        if _is_of_another_work(match):
            self._leave(match, place, "It seems to be of another work or chapter. If it is yours, write ref(...).")
            return []
        kind = "table" if match[0][0] in "Tt" else "figure"
        edits: list[tuple[int, int, Inlines]] = []
        entries = []
        for number in re.finditer(_NUMBER, match[0]):
            target = self._target(kind, number[0])
            if isinstance(target, str):
                self._leave(match, place, f"{target} {_BY_HAND}")
                return []
            start = match.start() + (number.start() if edits else 0)
            end = match.start() + number.end()
            new = self._reference(kind, target, match.string[start:end], begins=not before.strip() and not edits)
            edits.append((start, end, new))
            entries.append(
                Entry(
                    outcome=Outcome.LINKED,
                    thing=Thing.REFERENCE,
                    place=place,
                    typed=f"{kind.capitalize()} {number[0]}",
                    context=_sentence_of(match),
                    series=text_of(target.caption.inlines),
                    expression="".join(one.expression for one in new if isinstance(one, Live)),
                    reason="" if self._is_in_reach(target) else "It is on another page, so its caption names it.",
                )
            )
        self.entries += entries
        return edits

    def _target(self, kind: str, number: str) -> _Target | str:
        """Or why there is no certain one."""
        file, here = self._passage.document.file, template_of(self._passage.destination)
        found = self._targets.get((file, kind, _folded(number)), [])
        near = [target for target in found if template_of(target.passage.destination) == here]
        if not found:
            return f"No {kind} has a caption with this number."
        if len(near) > 1:
            return f"Several {kind}s have this number."
        if not near and (file, kind) in self._repeating:
            return f"No {kind} of this chapter has the number, and numbers repeat in the document."
        target = (near or found)[0]
        if target.passage.destination.home == Home.UNPLACED:
            return f"That {kind} is among the unplaced text."
        if target.passage.is_dated and not self._passage.is_dated:
            return f"That {kind} is printed in this submission only, and this sentence in later ones too."
        return target

    def _is_in_reach(self, target: _Target) -> bool:
        ours, theirs = self._passage.destination, target.passage.destination
        # The chapter on improvements prints this block without the others.
        if ours.block == "improvements":
            return ours == theirs
        return template_of(ours) == template_of(theirs)

    def _reference(self, kind: str, target: _Target, typed: str, *, begins: bool) -> Inlines:
        if self._is_in_reach(target):
            return (Live(f'ref("{target.name}")', typed),)
        # A number would mislead, since each page counts from 1.
        title = re.split(r", in |\. ", text_of(target.caption.inlines))[0].strip(" .")
        words = f"{'The' if begins else 'the'} {kind} “{title}”"
        destination = target.passage.destination
        if destination.home == Home.PAGE:
            trail = target.passage.trail
            return (Words(f"{words} under “{trail[-1]}”" if trail else words),)
        return Words(f"{words} in "), Live(f'report.{destination.home}("{destination.name}").link', typed)


def _is_of_another_work(match: re.Match[str]) -> bool:
    before = _SENTENCE_END.split(match.string[: match.start()])[-1]
    return is_of_another_work(_SECTION_BESIDE.sub("", before), match.string[match.end() :])


def _sentence_of(match: re.Match[str]) -> str:
    before = _SENTENCE_END.split(match.string[: match.start()])[-1]
    return before + match[0] + _SENTENCE_END.split(match.string[match.end() :])[0]


def _spliced(inlines: Inlines, start: int, end: int, new: Inlines) -> Inlines:
    """With `new` for that stretch of their text. Word keeps 'Table ' and its number in separate pieces."""
    result: list[Inline] = []
    position = 0
    for inline in inlines:
        first, position = position, position + len(text_of((inline,)))
        if not isinstance(inline, Words) or position <= start or first >= end:
            result.append(inline)
            continue
        if first < start:
            result.append(Words(inline.text[: start - first], inline.look))
        if first <= start:
            look = replace(inline.look, link="")
            result += [replace(one, look=look) for one in new if isinstance(one, Words | Live)]
        if position > end:
            result.append(Words(inline.text[end - first :], inline.look))
    return tuple(result)
