"""A diff arranged for the page: each paragraph, table, chart or move is an entry that the filters show or hide."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from generator.model.pollutants import in_order
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Block, PageDiff, Paragraph, ReportDiff, Sign, Status, TableChange, side_of
from generator.review.diff.summary_output import HEADINGS
from generator.review.diff.web.drawings import ChartPair, chart_pair
from generator.review.diff.web.grid import Grid
from generator.review.diff.web.tags import Sectors, Tag, sectors_in, sectors_of

# Codes and keys, such as 1.A.3.c, T2 or NE: what tells one statement from another.
_WORD = re.compile(r"[\w.]*[A-Z](?:[\w.]*\w)?")


@dataclass
class Entry:
    section: str
    tags: set[Tag]
    # One of these four.
    paragraph: Paragraph | None = None
    grid: Grid | None = None
    chart: ChartPair | None = None
    move: str = ""
    anchor: str = ""

    @cached_property
    def kinds(self) -> list[ChangeKind]:
        own = {tag.kind for tag in self.tags}
        return [kind for kind in HEADINGS if kind in own]

    @property
    def only_rolls(self) -> bool:
        return self.kinds == [ChangeKind.ROLL_FORWARD]


@dataclass
class PageEntries:
    page: PageDiff
    anchor: str
    sectors: Sectors
    entries: list[Entry] = field(default_factory=list)

    @property
    def changed(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.only_rolls]

    @property
    def rolled(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.only_rolls]


@dataclass(frozen=True)
class LinkedHeadline:
    headline: Headline
    tag: Tag
    # Empty if no page of the diff shows it.
    anchor: str


def arranged(diff: ReportDiff) -> list[PageEntries]:
    pages = []
    for number, page in enumerate(diff.pages, start=1):
        own = PageEntries(page, f"page-{number}", sectors_of(page.category) | sectors_of(page.sector))
        own.entries += _moves(diff, own)
        for section in page.sections:
            # The first section's title is the page's.
            title = "" if section.title == page.title else section.title
            own.entries += [_entry(block, title, own.sectors) for block in section.blocks if block.kinds]
        for position, entry in enumerate(own.entries, start=1):
            entry.anchor = f"{own.anchor}-{position}"
        if own.entries:
            pages.append(own)
    return pages


def _moves(diff: ReportDiff, own: PageEntries) -> Iterator[Entry]:
    page = own.page
    if page.status == Status.MOVED:
        tag = Tag(ChangeKind.STATEMENTS, own.sectors, page.pollutants)
        yield Entry("", {tag}, move=f"This page moved here from {page.old_path}.")
    for move in diff.moves:
        tag = Tag(move.kind, own.sectors, page.pollutants)
        if move.new_path == page.new_path:
            yield Entry("", {tag}, move=f"The section “{move.heading}” moved here from {move.old_path}.")
        elif move.old_path == page.old_path:
            yield Entry("", {tag}, move=f"The section “{move.heading}” moved to {move.new_path}.")


def _entry(block: Block, section: str, sectors: Sectors) -> Entry:
    if isinstance(block, Paragraph):
        return Entry(section, _tags_of_paragraph(block, sectors), paragraph=block)
    if isinstance(block, TableChange):
        grid = Grid(block, sectors)
        return Entry(section, grid.tags, grid=grid)
    return Entry(section, {Tag(block.kind, sectors, block.pollutants)}, chart=chart_pair(block))


def _tags_of_paragraph(paragraph: Paragraph, sectors: Sectors) -> set[Tag]:
    tags = set()
    for sentence in paragraph.sentences:
        if sentence.kind:
            old, new = side_of(sentence.words, Sign.REMOVED), side_of(sentence.words, Sign.ADDED)
            tags.add(Tag(sentence.kind, sectors | sectors_in(old) | sectors_in(new), sentence.pollutants))
    return tags


def linked(headline: Headline, pages: list[PageEntries]) -> LinkedHeadline:
    """To the entry of its page that has most in common with it."""
    sectors = sectors_of(headline.category)
    anchor = ""
    if own := _page_at(headline.page, pages):
        sectors = sectors or own.sectors
        best = max(own.entries, key=lambda entry: _likeness(headline, sectors, entry))
        anchor = best.anchor
        if own.page.status in (Status.ADDED, Status.REMOVED) or headline.kind not in best.kinds:
            anchor = own.anchor
    return LinkedHeadline(headline, Tag(headline.kind, sectors, in_order(headline.pollutants)), anchor)


def _page_at(path: str, pages: list[PageEntries]) -> PageEntries | None:
    for own in pages:
        if own.page.new_path == path:
            return own
    for own in pages:
        if own.page.old_path == path:
            return own
    return None


def _likeness(headline: Headline, sectors: Sectors, entry: Entry) -> tuple[int, ...]:
    tags = [tag for tag in entry.tags if tag.kind == headline.kind]
    has_pollutant = any(code in tag.pollutants for tag in tags for code in headline.pollutants)
    has_sectors = any(sectors <= tag.sectors for tag in tags)
    if headline.kind == ChangeKind.FIGURES:
        # Figures are best seen in a table, and a new one is that of the recalculation.
        is_new_table = entry.grid is not None and entry.grid.table.sign == Sign.ADDED
        return bool(tags), has_pollutant, has_sectors, entry.grid is not None, is_new_table
    shared = set(_WORD.findall(headline.text)) & set(_WORD.findall(" ".join(_changed_texts(entry, headline.kind))))
    return bool(tags), len(shared), has_pollutant, has_sectors


def _changed_texts(entry: Entry, kind: ChangeKind) -> Iterator[str]:
    if entry.paragraph:
        for sentence in entry.paragraph.sentences:
            if sentence.kind == kind:
                yield from (text for sign, text in sentence.words if sign != Sign.KEPT)
    if entry.grid:
        for row in entry.grid.table.rows:
            for cell in row.cells:
                if cell.kind == kind:
                    yield from (cell.old, cell.new, *row.name.split()[:1])
