"""Two sets of pages compared: pages and sections are matched first, and then each pair is looked into."""

import gc
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from generator.review.diff.document import Section
from generator.review.diff.judge import Judge
from generator.review.diff.knowledge import Knowledge
from generator.review.diff.markdown import parse_page
from generator.review.diff.matching import Pages, match_pages, match_sections
from generator.review.diff.model import Move, PageDiff, ReportDiff, SectionDiff, Status
from generator.review.diff.section_changes import section_changes
from generator.review.diff.subjects import category_of_page, pollutants_of_page, sector_of_page
from generator.review.diff.written import Written

# The old and the new; one of them may be missing.
_SectionPair = tuple[Section | None, Section | None]


def compare(
    old_name: str,
    old_pages: Mapping[str, str],
    new_name: str,
    new_pages: Mapping[str, str],
    wanted: Callable[[str], bool],
) -> ReportDiff:
    """Pages are Markdown by path, or a side's `Written`. `wanted` says of a path whether its changes are shown."""
    # Parsing makes many short-lived objects, and each search for garbage would go through both submissions again.
    gc.freeze()
    try:
        comparer = _Comparer(_as_written(old_pages), _as_written(new_pages), wanted)
        return ReportDiff(old_name, new_name, list(comparer.pages()), comparer.moves)
    finally:
        gc.unfreeze()


def _as_written(pages: Mapping[str, str]) -> Written:
    return pages if isinstance(pages, Written) else Written(pages)


def _parse_changed(pages: Written, others: Written) -> Pages:
    parsed = {}
    for path, text in pages.items():
        # A chart may change while the words around it stay.
        if others.get(path) != text or pages.pictures(path) != others.pictures(path):
            parsed[path] = parse_page(path, text, partial(pages.picture, path))
    return parsed


class _Comparer:
    def __init__(self, old_pages: Written, new_pages: Written, wanted: Callable[[str], bool]) -> None:
        self._old = old = _parse_changed(old_pages, new_pages)
        self._new = new = _parse_changed(new_pages, old_pages)
        self._paths = [*new_pages, *old_pages]
        self._wanted = wanted
        self._earlier_path = match_pages(old, new)
        self._past = match_sections(old, new, self._earlier_path)
        self._knowledge = Knowledge(old_pages, old, new_pages, new, self._past)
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
            if section.blocks:
                sections.append(section)
        has_moving_section = any(move.new_path == new_path or move.old_path == old_path for move in self.moves)
        if not (sections or has_moving_section or (status == Status.MOVED and pairs)):
            return None
        title = (new_sections or old_sections)[0].heading
        path = new_path or old_path or ""
        category = category_of_page(path, self._knowledge.nomenclature)
        sector = sector_of_page(path, self._paths, self._knowledge.nomenclature)
        return PageDiff(
            status,
            old_path,
            new_path,
            title,
            sections,
            category=category.code if category else "",
            sector=sector.code if sector else "",
            sector_name=f"{sector.label} {sector.name}" if sector else "",
            pollutants=pollutants_of_page(path),
        )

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
        return SectionDiff(title, moved_from, section_changes(old, new, Judge(self._knowledge, section)))
