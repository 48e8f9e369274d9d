"""The changes in one section, in the order of its text."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from generator.review.diff.chart_kinds import differ_only_in_colour
from generator.review.diff.document import Figure, Section, Table, Text
from generator.review.diff.judge import Judge
from generator.review.diff.model import Block, ChartChange, Paragraph, Sentence, Sign
from generator.review.diff.prose_changes import paired_paragraphs, word_changes
from generator.review.diff.subjects import pollutants_in
from generator.review.diff.table_changes import table_change

_Exhibit = TypeVar("_Exhibit", Table, Figure)
_NO_SECTION = Section("", "", (), None)


def section_changes(old: Section | None, new: Section | None, judge: Judge) -> list[Block]:
    pollutants = judge.subject.pollutants
    old, new = old or _NO_SECTION, new or _NO_SECTION
    changes: dict[Text | Table | Figure, Block | None] = {}
    for text, wordings in paired_paragraphs(old.texts, new.texts).items():
        changes[text] = _paragraph(text, wordings, judge, pollutants)
    for table, old_table, new_table in _paired(old.tables, new.tables):
        if old_table and new_table and old_table.reads_as(new_table):
            continue
        changes[table] = table_change(old_table, new_table, judge, pollutants_in(table.title) or pollutants)
    for figure, old_figure, new_figure in _paired(old.figures, new.figures):
        changes[figure] = _chart(old_figure, new_figure, judge, pollutants_in(figure.caption) or pollutants)
    # What is gone comes before what now stands in its place.
    places = {block: place for blocks in (old.blocks, new.blocks) for place, block in enumerate(blocks)}
    ordered = [changes[block] for block in sorted(changes, key=lambda block: (places[block], block in new.blocks))]
    return [change for change in ordered if change and change.kinds]


def _paragraph(text: Text, wordings: list[tuple[str, str]], judge: Judge, around: tuple[str, ...]) -> Paragraph:
    sentences = []
    pollutants = around
    has_a_roll = any(judge.step.rolls(old, new) for old, new in wordings)
    for old, new in wordings:
        # A sentence that names no pollutant goes on about those of the one before it.
        pollutants = pollutants_in(f"{old} {new}".strip()) or pollutants
        if old == new:
            sentences.append(Sentence([(Sign.KEPT, new)], None, pollutants))
        else:
            kind = judge.sentence(old, new, pollutants, beside_a_roll=has_a_roll)
            sentences.append(Sentence(word_changes(old, new), kind, pollutants))
    return Paragraph(text.role, sentences)


def _paired(
    old: Sequence[_Exhibit], new: Sequence[_Exhibit]
) -> Iterator[tuple[_Exhibit, _Exhibit | None, _Exhibit | None]]:
    """The one that gives the pair its place, then the old and the new. They pair by name, or else by caption."""
    unmatched = list(old)
    names = {exhibit.name for exhibit in new}
    for exhibit in new:
        twins = [other for other in unmatched if other.name == exhibit.name]
        twins += [other for other in unmatched if other.caption == exhibit.caption and other.name not in names]
        if twins:
            unmatched.remove(twins[0])
        yield exhibit, twins[0] if twins else None, exhibit
    for exhibit in unmatched:
        yield exhibit, exhibit, None


def _chart(old: Figure | None, new: Figure | None, judge: Judge, pollutants: tuple[str, ...]) -> ChartChange | None:
    if old and new:
        are_comparable = (old.picture.spec and new.picture.spec) or (old.picture.content and new.picture.content)
        if not are_comparable or old.picture == new.picture:
            return None
        if new.is_chart and differ_only_in_colour(old.picture, new.picture):
            return None
    caption = word_changes(old.caption if old else "", new.caption if new else "")
    return ChartChange(
        caption,
        old.picture if old else None,
        new.picture if new else None,
        judge.chart(old, new, pollutants),
        pollutants,
    )
