"""A diff for programs. The names of the fields are public: the manual lists them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import (
    Block,
    ChartChange,
    PageDiff,
    Paragraph,
    ReportDiff,
    Sign,
    Status,
    TableChange,
    Words,
    side_of,
)

_Record = dict[str, object]
_ACTIONS = {Sign.KEPT: Status.CHANGED, Sign.ADDED: Status.ADDED, Sign.REMOVED: Status.REMOVED}


@dataclass(frozen=True)
class _Change:
    kind: ChangeKind
    # What changed, such as "sentence" or "cell".
    type: str
    action: Status
    old: str
    new: str
    pollutants: tuple[str, ...] = ()
    table: str | None = None
    row: str | None = None
    column: str | None = None
    # The label and value of each cell in a whole row or column.
    cells: list[tuple[str, str]] = field(default_factory=list)


def as_json(diff: ReportDiff, *, summary_only: bool = False) -> str:
    headlines = [_headline(headline) for headline in diff.summary.headlines]
    record: _Record = {
        "old": diff.old_name,
        "new": diff.new_name,
        "summary": {"opening": diff.summary.opening, "headlines": headlines},
    }
    if not summary_only:
        record["pages"] = [_page(page) for page in diff.pages]
        record["changes"] = [change for page in diff.pages for change in _changes_on(page, diff)]
    return json.dumps(record, ensure_ascii=False, indent=2)


def _headline(headline: Headline) -> _Record:
    return {
        "kind": headline.kind,
        "topic": headline.topic,
        "text": headline.text,
        "page": headline.page or None,
        "category": headline.category or None,
        "pollutants": headline.pollutants,
        "years": headline.years,
        "effect": headline.effect,
        "consequences": [_headline(consequence) for consequence in headline.consequences],
    }


def _page(page: PageDiff) -> _Record:
    return {
        "page": page.new_path or page.old_path,
        "old_page": page.old_path,
        "status": page.status,
        "title": page.title,
        "category": page.category or None,
    }


def _changes_on(page: PageDiff, diff: ReportDiff) -> Iterator[_Record]:
    if page.status == Status.MOVED and page.old_path and page.new_path:
        yield _record(_Change(ChangeKind.STATEMENTS, "page", Status.MOVED, page.old_path, page.new_path), page, None)
    for move in diff.moves:
        if move.new_path == page.new_path:
            change = _Change(move.kind, "section", Status.MOVED, move.old_path, move.new_path)
            yield _record(change, page, move.heading)
    for section in page.sections:
        for block in section.blocks:
            for change in _changes_in(block):
                yield _record(change, page, section.title)


def _record(change: _Change, page: PageDiff, section: str | None) -> _Record:
    return {
        "kind": change.kind,
        "type": change.type,
        "action": change.action,
        "page": page.new_path or page.old_path,
        "section": section,
        "category": page.category or None,
        "pollutants": change.pollutants,
        "table": change.table,
        "row": change.row,
        "column": change.column,
        "old": None if change.action == Status.ADDED else change.old,
        "new": None if change.action == Status.REMOVED else change.new,
        "cells": [{"label": label, "value": value} for label, value in change.cells],
    }


def _changes_in(block: Block) -> Iterator[_Change]:
    if isinstance(block, Paragraph):
        yield from _sentences(block)
    elif isinstance(block, ChartChange):
        yield _Change(block.kind, "chart", _ACTIONS[block.sign], *_both_sides(block.caption), block.pollutants)
    else:
        yield from _table(block)


def _both_sides(words: Words) -> tuple[str, str]:
    return side_of(words, Sign.REMOVED), side_of(words, Sign.ADDED)


def _sentences(paragraph: Paragraph) -> Iterator[_Change]:
    for sentence in paragraph.sentences:
        if not sentence.kind:
            continue
        old, new = _both_sides(sentence.words)
        action = Status.CHANGED
        if not old:
            action = Status.ADDED
        elif not new:
            action = Status.REMOVED
        yield _Change(sentence.kind, "sentence", action, old, new, sentence.pollutants)


def _table(table: TableChange) -> Iterator[_Change]:
    old, new = _both_sides(table.caption)
    name = new or old
    if table.kind:
        subject = "caption" if table.is_recaptioned else "table"
        yield _Change(table.kind, subject, _ACTIONS[table.sign], old, new, table.pollutants, name)
    for column in table.headings:
        assert column.kind
        pollutants = column.pollutants or table.pollutants
        yield _Change(
            column.kind, "heading", Status.CHANGED, column.old, column.new, pollutants, name, column=column.name
        )
    for cell in table.cells:
        pollutants = cell.pollutants or table.pollutants
        yield _Change(cell.kind, "cell", Status.CHANGED, cell.old, cell.new, pollutants, name, cell.row, cell.column)
    for line in table.lines:
        place = {line.axis.value: line.name}
        yield _Change(
            line.kind,
            line.axis,
            _ACTIONS[line.sign],
            old=line.name,
            new=line.name,
            pollutants=line.pollutants or table.pollutants,
            table=name,
            row=place.get("row"),
            column=place.get("column"),
            cells=line.cells,
        )
