"""The summary of a diff in which a side is only Markdown: a line for each page and kind of change."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from generator.model.pollutants import in_order
from generator.review.diff.headlines import Headline, Summary
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import PageDiff, ReportDiff, Sentence, Sign, Status, TableChange, side_of
from generator.review.diff.summary import words

_TOPICS = {ChangeKind.PROSE: "sentence", ChangeKind.STATEMENTS: "statement", ChangeKind.FIGURES: "revised"}
_TITLE_LENGTH = 40


@dataclass(frozen=True)
class _Change:
    text: str
    pollutants: tuple[str, ...] = ()


def summary_of_text(diff: ReportDiff, why: str) -> Summary:
    """Chapters come before the pages that sum them, and among those the pages with the most changes."""
    headlines, counted = [], []
    told: set[str] = set()
    for page in sorted(diff.pages, key=lambda page: not page.category):
        if page.status != Status.CHANGED:
            kind = ChangeKind.PROSE if page.status != Status.MOVED else ChangeKind.STATEMENTS
            headlines.append(_headline(page, kind, "page", f"Page {page.status}: {_title(page)} ({page.name})"))
        if page.status in (Status.ADDED, Status.REMOVED):
            continue
        for kind, changes in _changes_of(page).items():
            # A sentence that stands on several pages is told once.
            fresh = [change for change in changes if change.text not in told]
            told.update(change.text for change in changes if kind == ChangeKind.PROSE)
            if fresh and kind in _TOPICS:
                more = f" and {len(fresh) - 1:,} more" if len(fresh) > 1 else ""
                text = f"{_title(page)}: {fresh[0].text}{more}"
                counted.append((len(fresh), _headline(page, kind, _TOPICS[kind], text, fresh)))
    for move in diff.moves:
        text = f"Section {words.quoted(move.heading)} moved from {move.old_path} to {move.new_path}"
        headlines.append(Headline(kind=move.kind, topic="moved", text=text, page=move.new_path))
    counted.sort(key=lambda item: (not item[1].category, -item[0]))
    headlines += [headline for _, headline in counted]
    rolled = sum(ChangeKind.ROLL_FORWARD in page.kinds for page in diff.pages)
    if rolled:
        text = f"{rolled} page{'s step' if rolled > 1 else ' steps'} to another year"
        headlines.append(Headline(kind=ChangeKind.ROLL_FORWARD, topic="new year", text=text))
    if not headlines:
        return Summary()
    opening = f"{why} This summary rests on the text, so it names no causes."
    return Summary(opening=[opening], headlines=headlines)


def _title(page: PageDiff) -> str:
    return words.shortened(page.title or page.name, _TITLE_LENGTH)


def _headline(
    page: PageDiff, kind: ChangeKind, topic: str, text: str, changes: list[_Change] | None = None
) -> Headline:
    codes = in_order([*page.pollutants, *(code for change in changes or () for code in change.pollutants)])
    path = page.new_path or page.old_path or ""
    return Headline(kind=kind, topic=topic, text=text, category=page.category, pollutants=codes, page=path)


def _changes_of(page: PageDiff) -> dict[ChangeKind, list[_Change]]:
    found: dict[ChangeKind, list[_Change]] = defaultdict(list)
    for section in page.sections:
        for sentence in section.sentences:
            assert sentence.kind
            found[sentence.kind].append(_Change(_edit(sentence), sentence.pollutants))
        for table in section.tables:
            for kind, change in _of_table(table):
                found[kind].append(change)
        for chart in section.charts:
            caption = side_of(chart.caption, Sign.ADDED) or side_of(chart.caption, Sign.REMOVED)
            found[chart.kind].append(_Change(f"the chart {words.quoted(caption)} differs", chart.pollutants))
    return found


def _edit(sentence: Sentence) -> str:
    before, after = side_of(sentence.words, Sign.REMOVED), side_of(sentence.words, Sign.ADDED)
    if not after:
        return f"loses {words.quoted(before)}"
    if not before:
        return f"gains {words.quoted(after)}"
    return f"now reads {words.quoted(after, before)}"


def _of_table(table: TableChange) -> Iterator[tuple[ChangeKind, _Change]]:
    caption = words.quoted(side_of(table.caption, Sign.ADDED) or side_of(table.caption, Sign.REMOVED))
    if table.kind:
        verb = {Sign.ADDED: "is new", Sign.REMOVED: "is gone", Sign.KEPT: "has another caption"}[table.sign]
        yield table.kind, _Change(f"the table {caption} {verb}", table.pollutants)
    if table.sign != Sign.KEPT:
        return
    for column in table.headings:
        if column.kind:
            text = f"a column is headed {words.quoted(column.new)} (was {words.quoted(column.old)})"
            yield column.kind, _Change(text)
    for cell in table.cells:
        old, new = (words.shortened(text, 20) or "empty" for text in (cell.old, cell.new))
        place = f"{words.shortened(cell.row, 30)}, {words.shortened(cell.column, 20)}"
        yield cell.kind, _Change(f"{place} is {new} (was {old})", cell.pollutants)
    for line in table.lines:
        verb = "gains" if line.sign == Sign.ADDED else "loses"
        yield line.kind, _Change(f"a table {verb} the {line.axis} {words.quoted(line.name)}", line.pollutants)
