"""Decides for each table whether it is generated, gets live cells, or stays as it was typed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Block, Cell, Figure, Live, Table, Words
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.comparing import Verdict
from generator.edit.adopt.tables import entries as account
from generator.edit.adopt.tables.cells import CellReader
from generator.edit.adopt.tables.commentary import comments_on
from generator.edit.adopt.tables.evidence import (
    having,
    is_reproduced_beyond_doubt,
    is_the_datas,
    without_other_sums,
    without_outvoted_doubts,
)
from generator.edit.adopt.tables.grid import Grid
from generator.edit.adopt.tables.judging import Judge, Judged
from generator.edit.adopt.tables.liveness import live_cells
from generator.edit.adopt.tables.naming import Names
from generator.edit.adopt.tables.origins import Fault, faults_of
from generator.edit.adopt.tables.printed import PrintedCell, printed_cells
from generator.edit.adopt.tables.qualifiers import may_only_describe
from generator.edit.adopt.tables.standard import Standards
from generator.edit.adopt.tables.template import TableTemplate
from generator.edit.adopt.tables.walking import changed


@dataclass
class LinkedTables:
    passages: list[Passage] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    printed: list[PrintedCell] = field(default_factory=list)
    # The tables that now gain each new year.
    growing: list[tuple[Passage, Table]] = field(default_factory=list)


def link_tables(passages: Sequence[Passage], catalogue: Catalogue) -> LinkedTables:
    """Also names every captioned table and figure."""
    linked, names, standards = LinkedTables(), Names(), Standards(catalogue)
    for passage in passages:
        if passage.destination.home != Home.UNPLACED:
            linker = _Linker(passage, catalogue, names, standards, linked)
            linked.passages.append(replace(passage, blocks=changed(passage.blocks, linker.block)))
        else:
            linked.passages.append(passage)
    linked.passages = [standards.marked(passage) for passage in linked.passages]
    linked.entries += comments_on(linked.growing, passages)
    return linked


@dataclass
class _Linker:
    passage: Passage
    catalogue: Catalogue
    names: Names
    standards: Standards
    linked: LinkedTables
    last_block: Block | None = None

    def block(self, block: Block) -> Block:
        before, self.last_block = self.last_block, block
        if isinstance(block, Table | Figure) and block.caption:
            kind = "table" if isinstance(block, Table) else "figure"
            block = replace(block, name=self.names.new(block.caption, kind, self.passage.destination))
        if isinstance(block, Table):
            return self._table(block, before)
        return block

    def _leave(self, table: Table, reason: str) -> Table:
        self.linked.entries.append(account.about(table, Outcome.LEFT, reason=reason))
        return table

    def _table(self, table: Table, before: Block | None) -> Block:
        grid = Grid(table, self.catalogue.style_of(self.passage.document))
        if not any(text.typed for row in grid.body for text in grid.texts[row]) or not grid.figure_columns:
            return self._leave(table, "It has no figures.")
        if grid.damage:
            return self._leave(table, f"It is not compared with the data, since {grid.damage}. Mend it by hand.")
        reader = CellReader(grid, before, self.passage, self.catalogue)
        judged = without_other_sums(Judge(grid, self.passage, self.catalogue).all(reader.slots()))
        judged = without_outvoted_doubts(judged)
        faults = faults_of(having(judged, Verdict.CONTRADICTS), self.catalogue.edition)
        if hidden := having(judged, Verdict.HIDDEN):
            self.linked.entries.append(account.confidential(hidden, grid))
        unknown = reader.title.unknown
        is_only_described = may_only_describe(unknown) and is_reproduced_beyond_doubt(judged)
        if unknown and not is_only_described and not reader.title.label.doubt:
            # Whatever the words mean, a series' own figures do not belong under other years.
            shifted = [fault for fault in faults if fault.is_shifted]
            return self._as_typed(grid, judged, shifted, account.why_qualified(unknown, judged, grid))
        if not is_the_datas(judged, faults):
            return self._as_typed(grid, judged, faults, _why_doubtful(grid, judged, faults))
        if open_cells := having(judged, Verdict.OPEN):
            return self._partly_live(grid, judged, faults, account.why_open(open_cells, grid))
        if faults:
            # The table may be right and the data wrong, so nothing that was typed is overwritten.
            self.linked.printed += printed_cells(judged, self.catalogue.edition.results)
            reason = "It is not generated, since some cells differ from the data."
            return self._partly_live(grid, judged, faults, reason)
        if not table.name:
            grid.table = replace(table, name=self.names.new(None, "table", self.passage.destination))
        template = TableTemplate(grid, judged, self.passage, self.catalogue)
        if not template.is_possible:
            grid.table = table
            reason = "It gets no new years, since its last columns or its rows are not years alone."
            return self._partly_live(grid, judged, faults, reason)
        return self._generated(grid, judged, template, unknown)

    def _generated(self, grid: Grid, judged: list[Judged], template: TableTemplate, unknown: tuple[str, ...]) -> Block:
        if template.follows:
            self.linked.growing.append((self.passage, grid.table))
        remarks = []
        if unknown:
            words = ", ".join(f"'{word}'" for word in dict.fromkeys(unknown))
            remarks.append(f"Every cell agrees, so these words were taken to narrow nothing: {words}.")
        if template.years and not template.follows and not self.passage.is_dated:
            remarks.append(f"It keeps its years, which end in {max(template.years)}.")
        if keys := sorted({one.in_data for one in judged if one.is_zero_for_key}):
            remarks.append(f"Some typed zeros now print as the data has them: {', '.join(keys)}.")
        if near := [one for one in judged if one.is_near]:
            example = f"{near[0].slot.text.words} against {near[0].in_data}"
            remarks.append(
                f"Cells that agree only within the rounding of their inputs: {len(near)}, such as {example}."
            )
        entry = account.about(grid.table, Outcome.LINKED, series=account.series_of(judged), reason=" ".join(remarks))
        self.linked.entries.append(entry)
        self.linked.printed += printed_cells(judged, self.catalogue.edition.results)
        self.standards.add(self.passage, grid.table.name, judged, follows=template.follows)
        # The original is copied to a file, so it must not keep confidential figures.
        original = _with_live_cells(grid.table, having(judged, Verdict.HIDDEN))
        return replace(template.generated(), instead_of=original, is_corrected=bool(near))

    def _partly_live(self, grid: Grid, judged: list[Judged], faults: list[Fault], reason: str) -> Table:
        live, why_none = live_cells(judged, grid)
        for one in live:
            self.linked.entries.append(
                account.about(
                    grid.table,
                    Outcome.LINKED,
                    Thing.CELL,
                    typed=one.slot.text.words,
                    series=account.series_of([one]),
                    in_data=one.in_data,
                    expression=one.expression,
                )
            )
        self.linked.entries += [account.contradiction(fault, grid) for fault in faults]
        self._leave(grid.table, f"{reason} {why_none or f'Live cells: {len(live)}.'}")
        return _with_live_cells(grid.table, live + having(judged, Verdict.HIDDEN))

    def _as_typed(self, grid: Grid, judged: list[Judged], faults: list[Fault], reason: str) -> Table:
        """What agrees in such a table may do so by chance."""
        self.linked.entries += [account.contradiction(fault, grid) for fault in faults]
        self._leave(grid.table, reason)
        return _with_live_cells(grid.table, having(judged, Verdict.HIDDEN))


def _why_doubtful(grid: Grid, judged: list[Judged], faults: list[Fault]) -> str:
    if faults:
        return "Most of its figures differ from the data, so it may show something else."
    if open_cells := having(judged, Verdict.OPEN):
        return account.why_open(open_cells, grid)
    return "Its words may mean another series, and it has too few figures to tell."


def _with_live_cells(table: Table, cells: list[Judged]) -> Table:
    rows = [list(row) for row in table.rows]
    for one in cells:
        slot = one.slot
        rows[slot.row][slot.column] = _live(rows[slot.row][slot.column], one)
    return replace(table, rows=tuple(tuple(row) for row in rows))


def _live(cell: Cell, one: Judged) -> Cell:
    assert one.line
    text, typed = one.slot.text, one.slot.text.typed
    if one.verdict == Verdict.HIDDEN or typed is None:
        expression = one.expression or one.line.expression_in(one.slot.label.year)
        return replace(cell, inlines=(Live(expression, "C"), *text.marks))
    look = next(inline.look for inline in cell.inlines if isinstance(inline, Words) and inline.text.strip())
    before, after = text.words[: typed.start], text.words[typed.end :]
    inlines: list[Words | Live] = [
        Words(before, look),
        Live(one.expression, text.words[typed.start : typed.end], look),
        Words(after, look),
    ]
    return replace(cell, inlines=(*(inline for inline in inlines if inline != Words("", look)), *text.marks))
