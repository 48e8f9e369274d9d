"""What the Word file of a diff holds: the summary, how to read the rest, and the passages that changed."""

from collections.abc import Set

from generator.export.tracked_choice import Choice
from generator.export.tracked_markup import AUTHORS, Body, Style
from generator.export.tracked_prose import add_paragraph
from generator.export.tracked_tables import add_table
from generator.review.diff.headlines import Summary
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import (
    Block,
    ChartChange,
    PageDiff,
    Paragraph,
    ReportDiff,
    Role,
    SectionDiff,
    Sign,
    Status,
    side_of,
)
from generator.review.diff.summary_output import HEADINGS, left_out_text, screen_of

_HOW_TO_READ = (
    "Rejecting all changes gives the old wording of the passages below, and accepting all gives the new. The author "
    "of a change is its kind: {authors}. To hide a kind, choose Review, Show Markup, Specific People.",
    "In an added or dropped column, the text of each cell is tracked, and the empty column stays. A changed chart is "
    "named but not drawn. Notes in grey italics are no part of the report.",
)
_FATE_OF_A_PAGE = {Status.ADDED: "New page", Status.REMOVED: "Removed page", Status.MOVED: "Moved page"}
_FATES = {Sign.KEPT: "Changed", Sign.REMOVED: "Removed", Sign.ADDED: "New"}


def title_of(diff: ReportDiff) -> str:
    return f"Changes from {diff.old_name} to {diff.new_name}"


def add_diff(body: Body, diff: ReportDiff, choice: Choice, category: str | None) -> None:
    body.add_text(Style.TITLE, title_of(diff))
    if category:
        body.add_text(Style.NOTE, f"Only category {category} and those under it.")
    # The new year is told in any case, since it shows in the passages.
    _add_summary(body, diff.summary.only(*choice.kinds, ChangeKind.ROLL_FORWARD))
    if not diff.pages:
        body.add_text(Style.TEXT, "The pages that were compared read the same on both sides.")
        return
    body.add_text(Style.PAGE, "How to read this file")
    for text in _HOW_TO_READ:
        body.add_text(Style.TEXT, text.format(authors=", ".join(AUTHORS.values())))
    for text in filter(None, (choice.on_other_kinds(), choice.on_lack_of_room())):
        body.add_text(Style.TEXT, text)
    for page in diff.pages:
        _add_page(body, page, choice, _moves_to(page, diff, choice.kinds))


def _add_summary(body: Body, summary: Summary) -> None:
    for text in summary.opening:
        body.add_text(Style.TEXT, text)
    screen = screen_of(summary)
    for kind, heading in HEADINGS.items():
        headlines = [headline for headline in screen.shown if headline.kind == kind]
        if headlines:
            body.add_text(Style.SECTION, heading)
        for headline in headlines:
            body.add_text(Style.ITEM, headline.text)
    if screen.left_out:
        body.add_text(Style.NOTE, f"The summary names the weightiest changes. {left_out_text(screen.left_out)}")


def _moves_to(page: PageDiff, diff: ReportDiff, kinds: Set[ChangeKind]) -> list[str]:
    notes = []
    for move in diff.moves:
        if move.kind in kinds and move.new_path == page.new_path:
            notes.append(f"The section “{move.heading}” came from {move.old_path}.")
        elif move.kind in kinds and move.old_path == page.old_path:
            notes.append(f"The section “{move.heading}” went to {move.new_path}.")
    return notes


def _add_page(body: Body, page: PageDiff, choice: Choice, moves: list[str]) -> None:
    kinds = choice.kinds
    has_moved = page.status == Status.MOVED and ChangeKind.STATEMENTS in kinds
    if not (page.kinds & kinds or moves or has_moved):
        return
    title = None
    if page.sections and page.sections[0].title == page.title:
        title = _changed_heading(page.sections[0])
    if title:
        add_paragraph(body, title, Style.PAGE)
    else:
        body.add_text(Style.PAGE, page.title or page.name)
    body.add_text(Style.NOTE, " ".join([f"{_FATE_OF_A_PAGE.get(page.status, 'Page')}: {page.name}.", *moves]))
    for section in page.sections:
        if not section.kinds & kinds:
            continue
        heading = _changed_heading(section)
        if heading and heading is not title:
            add_paragraph(body, heading)
        elif section.title != page.title:
            body.add_text(Style.SECTION, section.title)
        for block in section.blocks:
            if block.kinds & kinds and block is not heading:
                _add_passage(body, block, choice)


def _changed_heading(section: SectionDiff) -> Paragraph | None:
    for paragraph in section.paragraphs:
        if paragraph.role == Role.HEADING:
            return paragraph
    return None


def _add_passage(body: Body, block: Block, choice: Choice) -> None:
    if isinstance(block, Paragraph):
        add_paragraph(body, block)
        return
    caption = side_of(block.caption, Sign.ADDED) or side_of(block.caption, Sign.REMOVED)
    if isinstance(block, ChartChange):
        body.add_text(Style.NOTE, f"{_FATES[block.sign]} chart: {caption}")
    elif choice.has_room_for(block):
        add_table(body, block, choice.kinds)
    else:
        body.add_text(Style.NOTE, f"{_FATES[block.sign]} table, left out for its size: {caption}")
