"""Two sets of pages compared: pages and sections are matched first, and then each pair is looked into."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum

from generator.review.diff.document import Section, Table, parse_page
from generator.review.diff.matching import Pages, match_pages, match_sections
from generator.review.diff.prose_changes import Words, prose_changes
from generator.review.diff.table_changes import TableChange, table_changes

# The old and the new; one of them may be missing.
_SectionPair = tuple[Section | None, Section | None]


class Status(StrEnum):
    """What became of a page, in the order in which a summary lists them."""

    ADDED = "added"
    REMOVED = "removed"
    MOVED = "moved"
    CHANGED = "changed"


@dataclass(frozen=True)
class SectionDiff:
    title: str
    moved_from: str
    prose: list[Words]
    tables: list[TableChange]


@dataclass(frozen=True)
class PageDiff:
    status: Status
    old_path: str | None
    new_path: str | None
    title: str
    sections: list[SectionDiff]

    @property
    def name(self) -> str:
        if self.status == Status.MOVED:
            return f"{self.old_path} -> {self.new_path}"
        return self.new_path or self.old_path or ""


@dataclass(frozen=True)
class Move:
    """A section that went to another page."""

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
    """Pages are Markdown by path. `wanted` says of a path whether its changes are to be shown."""
    old = _parse_changed(old_pages, new_pages)
    new = _parse_changed(new_pages, old_pages)
    comparer = _Comparer(old, new, wanted)
    return ReportDiff(old_name, new_name, list(comparer.pages()), comparer.moves)


def _parse_changed(pages: Mapping[str, str], others: Mapping[str, str]) -> Pages:
    return {path: parse_page(path, text) for path, text in pages.items() if others.get(path) != text}


class _Comparer:
    def __init__(self, old: Pages, new: Pages, wanted: Callable[[str], bool]) -> None:
        self._old = old
        self._new = new
        self._wanted = wanted
        self._earlier_path = match_pages(old, new)
        self._past = match_sections(old, new, self._earlier_path)
        self._continued = set(self._past.values())
        self.moves = list(self._find_moves())

    def pages(self) -> Iterator[PageDiff]:
        for status, old_path, new_path in self._page_pairs():
            if page := self._page_diff(status, old_path, new_path):
                yield page

    def _has_moved(self, section: Section | None) -> bool:
        """Whether a new section comes from another page than the rest of its page does."""
        if section is None or section not in self._past:
            return False
        return self._past[section].page != self._earlier_path.get(section.page)

    def _is_wanted(self, pair: _SectionPair) -> bool:
        return any(section and self._wanted(section.page) for section in pair)

    def _find_moves(self) -> Iterator[Move]:
        for sections in self._new.values():
            for section in sections:
                # A section that went along with its parent is not named again.
                if not self._has_moved(section) or self._has_moved(section.parent):
                    continue
                past = self._past[section]
                if self._is_wanted((past, section)):
                    yield Move(section.heading, past.page, section.page)

    def _page_pairs(self) -> Iterator[tuple[Status, str | None, str | None]]:
        for path in self._new:
            old_path = self._earlier_path.get(path)
            if old_path is None:
                yield Status.ADDED, None, path
            elif old_path == path:
                yield Status.CHANGED, old_path, path
            else:
                yield Status.MOVED, old_path, path
        for path in self._old:
            if path not in self._earlier_path.values():
                yield Status.REMOVED, path, None

    def _page_diff(self, status: Status, old_path: str | None, new_path: str | None) -> PageDiff | None:
        old_sections = self._old.get(old_path or "", [])
        new_sections = self._new.get(new_path or "", [])
        pairs = list(filter(self._is_wanted, self._section_pairs(old_sections, new_sections)))
        sections = []
        for old, new in pairs:
            section = self._section_diff(old, new)
            if section.prose or section.tables:
                sections.append(section)
        has_moving_section = any(move.new_path == new_path or move.old_path == old_path for move in self.moves)
        if not (sections or has_moving_section or (status == Status.MOVED and pairs)):
            return None
        title = (new_sections or old_sections)[0].heading
        return PageDiff(status, old_path, new_path, title, sections)

    def _section_pairs(self, old: list[Section], new: list[Section]) -> Iterator[_SectionPair]:
        for section in new:
            yield self._past.get(section), section
        for section in old:
            if section not in self._continued:
                yield section, None

    def _section_diff(self, old: Section | None, new: Section | None) -> SectionDiff:
        section = new or old
        assert section
        title = " › ".join(section.trail[1:] or section.trail)
        moved_from = ""
        if old and self._has_moved(new):
            moved_from = old.page
        old_prose, old_tables = _content(old)
        new_prose, new_tables = _content(new)
        prose = list(prose_changes(old_prose, new_prose))
        tables = list(table_changes(old_tables, new_tables))
        return SectionDiff(title, moved_from, prose, tables)


def _content(section: Section | None) -> tuple[list[str], list[Table]]:
    """The heading counts as the first sentence."""
    if section is None:
        return [], []
    return [section.heading, *section.sentences], section.tables
