"""Citations as footnotes that count through the whole document."""

import copy

from lxml.html import HtmlElement


def take_notes(tree: HtmlElement) -> dict[str, HtmlElement]:
    """Removes the list of notes at the end of a page, and returns their paragraphs by anchor."""
    notes = {}
    for holder in tree.find_class("footnote"):
        for way_back in holder.find_class("footnote-backref"):
            way_back.drop_tree()
        for item in holder.iter("li"):
            if len(item):
                notes[item.get("id", "")] = item[0]
        holder.drop_tree()
    return notes


class Footnotes:
    """Counts as Typst and Word will, so that a repeated citation can name its note's number."""

    def __init__(self) -> None:
        self._count = 0

    def place(self, tree: HtmlElement, notes: dict[str, HtmlElement]) -> None:
        """A work gets a footnote where a chapter first cites it, and that note's number afterwards."""
        numbers: dict[str, int] = {}
        for link in tree.find_class("footnote-ref"):
            key = link.get("href", "").removeprefix("#")
            mark = link.getparent()
            assert mark is not None
            tail = mark.tail
            mark.clear()
            mark.tail = tail
            if key in numbers:
                mark.text = str(numbers[key])
            elif key in notes:
                self._count += 1
                numbers[key] = self._count
                _turn_into_note(mark, notes[key])


def _turn_into_note(mark: HtmlElement, note: HtmlElement) -> None:
    """filter.lua makes a real footnote of such a span."""
    mark.tag = "span"
    mark.set("class", "footnote")
    mark.text = note.text
    for child in note:
        mark.append(copy.deepcopy(child))
