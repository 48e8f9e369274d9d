"""Which old page and section each new one continues, wherever it has moved to."""

import posixpath
from collections import Counter
from collections.abc import Iterator

from generator.review.diff.document import Section
from generator.review.diff.prose_changes import likeness

_SAME_TEXT = 0.7
_SAME_TEXT_ELSEWHERE = 0.95
# Short standard sections read alike in every chapter.
_FEWEST_WORDS_TO_FOLLOW = 30

# The sections of each page, by its path.
Pages = dict[str, list[Section]]


def match_pages(old: Pages, new: Pages) -> dict[str, str]:
    """The old path of each new page: the same one, or that of a vanished page with its title, or its name and text."""
    earlier_path = {path: path for path in new if path in old}
    vanished = [path for path in old if path not in new]
    for path in new:
        if path in old:
            continue
        for other in vanished:
            if _is_same_page(old[other], new[path]):
                earlier_path[path] = other
                vanished.remove(other)
                break
    return earlier_path


def _is_same_page(old: list[Section], new: list[Section]) -> bool:
    if old[0].heading == new[0].heading:
        return True
    same_name = posixpath.basename(old[0].page) == posixpath.basename(new[0].page)
    return same_name and likeness(_text(*old), _text(*new)) >= _SAME_TEXT


def match_sections(old: Pages, new: Pages, earlier_path: dict[str, str]) -> dict[Section, Section]:
    """The old section of each new one that has a past."""
    matcher = _SectionMatcher(old, new)
    matcher.match_in_place(earlier_path)
    matcher.match_the_rest()
    return matcher.past


class _SectionMatcher:
    def __init__(self, old: Pages, new: Pages) -> None:
        self._old = old
        self._new = new
        self._distinct_anchors = _anchors_used_once(old) & _anchors_used_once(new)
        self.past: dict[Section, Section] = {}

    def match_in_place(self, earlier_path: dict[str, str]) -> None:
        """Most sections keep their page and their anchor."""
        for path, old_path in earlier_path.items():
            by_anchor = {section.anchor: section for section in self._old[old_path]}
            for section in self._new[path]:
                if section.anchor in by_anchor:
                    self.past[section] = by_anchor[section.anchor]

    def match_the_rest(self) -> None:
        """In the order of the text, so that a parent is matched before the sections in it."""
        taken = set(self.past.values())
        left = [section for section in _below_titles(self._old) if section not in taken]
        for section in _below_titles(self._new):
            if section in self.past:
                continue
            for other in left:
                if self._is_same_part(other, section) or self._reads_alike(other, section):
                    self.past[section] = other
                    left.remove(other)
                    break

    def _is_same_part(self, old: Section, new: Section) -> bool:
        """A part's anchor is its name, which only one page has."""
        if old.anchor != new.anchor or new.anchor not in self._distinct_anchors:
            return False
        return _is_a_part(new, self._new) and _is_a_part(old, self._old)

    def _reads_alike(self, old: Section, new: Section) -> bool:
        same_heading = old.heading == new.heading
        same_parent = new.parent in self.past and self.past[new.parent] is old.parent
        if same_heading and same_parent:
            return True
        if same_parent:
            return _has_same_text(old, new, _SAME_TEXT)
        if same_heading:
            return _has_same_text(old, new, _SAME_TEXT_ELSEWHERE)
        return False


def _has_same_text(old: Section, new: Section, least_likeness: float) -> bool:
    text = _text(new)
    return len(text.split()) >= _FEWEST_WORDS_TO_FOLLOW and likeness(_text(old), text) >= least_likeness


def _is_a_part(section: Section, pages: Pages) -> bool:
    """The anchors inside a part begin with the part's own."""
    prefix = f"{section.anchor}-"
    return any(other.parent is section and other.anchor.startswith(prefix) for other in pages[section.page])


def _anchors_used_once(pages: Pages) -> set[str]:
    counts: Counter[str] = Counter()
    for sections in pages.values():
        counts.update(section.anchor for section in sections)
    return {anchor for anchor, count in counts.items() if count == 1}


def _below_titles(pages: Pages) -> Iterator[Section]:
    """The first section of a page moves only with that page."""
    for sections in pages.values():
        yield from sections[1:]


def _text(*sections: Section) -> str:
    sentences: list[str] = []
    for section in sections:
        sentences += section.sentences
    return " ".join(sentences)
