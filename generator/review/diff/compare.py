"""Two sets of pages compared: pages and sections matched first, wherever they have moved to."""

import posixpath
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from generator.review.diff.changes import TableChange, Words, likeness, section_changes
from generator.review.diff.document import Section, parse_page

_SAME_SECTION = 0.7
# Short standard sections read alike in every chapter.
_FEWEST_WORDS_TO_FOLLOW = 30

Pages = dict[str, list[Section]]


@dataclass(frozen=True)
class SectionDiff:
    title: str
    moved_from: str
    prose: list[Words]
    tables: list[TableChange]


@dataclass(frozen=True)
class PageDiff:
    """`status` is added, removed, moved or changed."""

    status: str
    old_path: str | None
    new_path: str | None
    title: str
    sections: list[SectionDiff]


@dataclass(frozen=True)
class Move:
    heading: str
    old_path: str
    new_path: str


@dataclass(frozen=True)
class ReportDiff:
    old_name: str
    new_name: str
    pages: list[PageDiff]
    moves: list[Move]


def compare(
    old_name: str,
    old_pages: Mapping[str, str],
    new_name: str,
    new_pages: Mapping[str, str],
    wanted: Callable[[str], bool],
) -> ReportDiff:
    same = {path for path, text in new_pages.items() if old_pages.get(path) == text}
    old, new = (
        {p: parse_page(p, text) for p, text in pages.items() if p not in same} for pages in (old_pages, new_pages)
    )
    earlier_path = _match_pages(old, new)
    past = _match_sections(old, new, earlier_path)
    followed = set(past.values())
    crossed = {section for section, twin in past.items() if twin.page != earlier_path.get(section.page)}
    moves = [
        Move(section.heading, past[section].page, section.page)
        for sections in new.values()
        for section in sections
        if section in crossed and section.parent not in crossed and (wanted(section.page) or wanted(past[section].page))
    ]
    pages = []
    for old_path, new_path in [
        *((earlier_path.get(p), p) for p in new),
        *((p, None) for p in old if p not in earlier_path.values()),
    ]:
        pairs: list[tuple[Section | None, Section | None]] = [(past.get(s), s) for s in new.get(new_path or "", ())]
        pairs += [(section, None) for section in old.get(old_path or "", ()) if section not in followed]
        pairs = [pair for pair in pairs if any(section and wanted(section.page) for section in pair)]
        sections = [found for pair in pairs if (found := _section_diff(*pair, is_move=pair[1] in crossed))]
        status = (
            "added" if not old_path else "removed" if not new_path else "changed" if old_path == new_path else "moved"
        )
        takes_part = any(move.new_path == new_path or move.old_path == old_path for move in moves)
        if sections or takes_part or (status == "moved" and pairs):
            title = (new[new_path] if new_path else old[old_path or ""])[0].heading
            pages.append(PageDiff(status, old_path, new_path, title, sections))
    return ReportDiff(old_name, new_name, pages, moves)


def _section_diff(old: Section | None, new: Section | None, *, is_move: bool) -> SectionDiff | None:
    prose, tables = section_changes(old, new)
    section = new or old
    assert section
    title = " › ".join(section.trail[1:] or section.trail)
    return SectionDiff(title, old.page if old and is_move else "", prose, tables) if prose or tables else None


def _text(*sections: Section) -> str:
    return " ".join(sentence for section in sections for sentence in section.sentences)


def _match_pages(old: Pages, new: Pages) -> dict[str, str]:
    """The old path of each new page: the same one, or that of a vanished page with its file name and title or text."""
    earlier = {path: path for path in new if path in old}
    for path in (path for path in new if path not in old):
        for other in (other for other in old if other not in earlier.values()):
            same_name = posixpath.basename(other) == posixpath.basename(path)
            same_title = old[other][0].heading == new[path][0].heading
            if same_title or (same_name and likeness(_text(*old[other]), _text(*new[path])) >= _SAME_SECTION):
                earlier[path] = other
                break
    return earlier


def _match_sections(old: Pages, new: Pages, earlier_path: dict[str, str]) -> dict[Section, Section]:
    past: dict[Section, Section] = {}
    for path, old_path in earlier_path.items():
        by_anchor = {section.anchor: section for section in old[old_path]}
        past |= {section: by_anchor[section.anchor] for section in new[path] if section.anchor in by_anchor}
    counts = [Counter(section.anchor for sections in pages.values() for section in sections) for pages in (old, new)]
    taken = set(past.values())
    left = [section for sections in old.values() for section in sections[1:] if section not in taken]
    for section in (section for sections in new.values() for section in sections[1:] if section not in past):
        # A part's anchors begin with its name, which only one page has.
        is_distinct = counts[0][section.anchor] == counts[1][section.anchor] == 1
        for other in left:
            in_same_parent = section.parent in past and past[section.parent] is other.parent
            same_heading, text = other.heading == section.heading, _text(section)
            if (
                (same_heading and in_same_parent)
                or (
                    is_distinct
                    and other.anchor == section.anchor
                    and _is_a_part(section, new)
                    and _is_a_part(other, old)
                )
                or (
                    (same_heading or in_same_parent)
                    and len(text.split()) >= _FEWEST_WORDS_TO_FOLLOW
                    and likeness(_text(other), text) >= (_SAME_SECTION if in_same_parent else 0.95)
                )
            ):
                past[section] = other
                left.remove(other)
                break
    return past


def _is_a_part(section: Section, pages: Pages) -> bool:
    return any(
        other.parent is section and other.anchor.startswith(f"{section.anchor}-") for other in pages[section.page]
    )
