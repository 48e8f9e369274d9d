"""The closing account: one screen, and the whole list for a spreadsheet."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.writing.fates import ADOPTED_BEFORE, PRINTED_ANYWAY
from generator.edit.adopt.writing.record import FOLDER
from generator.edit.adopt.writing.unplaced import UNPLACED
from generator.model.findings import Finding
from generator.render.text import spreadsheet_text
from generator.store.data_tables import csv_bytes

_ORDER = (Outcome.CONTRADICTED, Outcome.LEFT, Outcome.LINKED, Outcome.PLACED)
_COLUMNS = ("outcome", "what", "where", "as typed", "in the data", "series", "context", "remark", "file", "expression")
_NOUNS = {
    Thing.TEXT: "paragraph",
    Thing.SENTENCE: "sentence",
    Thing.FIGURE: "figure",
    Thing.TABLE: "table",
    Thing.CELL: "table cell",
    Thing.PICTURE: "picture",
    Thing.CITATION: "cited work",
    Thing.REFERENCE: "cross-reference",
}
_MOST_SHOWN = 6
_MOST_REMARKS = 3


def free_list_name(root: Path) -> str:
    """An earlier list may have been ticked off, so it stays."""
    name, number = f"{FOLDER}/account.csv", 1
    while (root / name).exists():
        number += 1
        name = f"{FOLDER}/account-{number}.csv"
    return name


def whole_list(entries: Sequence[Entry], findings: Sequence[Finding], delimiter: str) -> bytes:
    rows: list[Sequence[str]] = [_COLUMNS]
    for entry in entries:
        texts = [entry.outcome, _NOUNS[entry.thing], str(entry.place), entry.typed, entry.in_data, entry.series]
        texts += [entry.context, entry.reason, entry.template, entry.expression]
        rows.append([_cell(text) for text in texts])
    for finding in findings:
        texts = [Outcome.LEFT, "remark on the file", str(finding.place or ""), "", "", "", ""]
        rows.append([_cell(text) for text in (*texts, f"{finding.message}. {finding.remedy}", "", "")])
    rows[1:] = sorted(rows[1:], key=lambda row: _ORDER.index(Outcome(row[0])))
    return csv_bytes(rows, delimiter)


def _cell(text: str) -> str:
    line = _one_line(text)
    # A spreadsheet that parts columns at the other sign begins a cell there.
    return spreadsheet_text(re.sub(r"(?<=[,;])(?=\"*[=+@-])", " ", line))


def _one_line(text: str) -> str:
    """Without the signs that would steer a terminal."""
    return re.sub(r"[\x00-\x20\x7f-\x9f]+", " ", text).strip()


def screen(entries: Sequence[Entry], findings: Sequence[Finding], files: Collection[str], list_name: str) -> list[str]:
    by_outcome = {outcome: [entry for entry in entries if entry.outcome == outcome] for outcome in Outcome}
    placed = [entry for entry in by_outcome[Outcome.PLACED] if entry.template or entry.reason == PRINTED_ANYWAY]
    reasons = Counter(entry.reason for entry in placed)
    new = [entry for entry in placed if entry.reason not in (ADOPTED_BEFORE, PRINTED_ANYWAY)]
    aside = [entry for entry in by_outcome[Outcome.LEFT] if entry.template == UNPLACED]
    left = [entry for entry in by_outcome[Outcome.LEFT] if entry.template != UNPLACED]

    lines = _contradictions(by_outcome[Outcome.CONTRADICTED])
    lines.append(f"Placed: {_counted(new) if files else 'nothing'}")
    if reasons[ADOPTED_BEFORE]:
        lines.append(
            f"  Adopted before: {_number(reasons[ADOPTED_BEFORE], 'paragraph or table', 'paragraphs and tables')}"
        )
    if reasons[PRINTED_ANYWAY]:
        count = _number(reasons[PRINTED_ANYWAY], "paragraph or table", "paragraphs and tables")
        lines.append(f"  Printed by the pages themselves: {count}")
    lines.append(f"Linked to the data: {_counted(by_outcome[Outcome.LINKED])}")
    lines.append(f"Left for you to look at: {_counted(left)}")
    lines.append(f"Left unplaced: {_counted(aside)}{f', in {UNPLACED}' if aside else ''}")
    if hidden := [entry for entry in entries if "confidential" in entry.reason]:
        where = _one_line(str(hidden[0].place))
        lines.append(f"Confidential: {_counted(hidden)}, first at {where}. Look at each before you publish.")
    lines += _remarks(findings)
    if not files:
        return [*lines, "", "Nothing is new, so no file was changed."]
    lines += ["", *_file_lines(files)]
    return [*lines, f"The whole list, with every link to check, is {list_name}. Next, run 'iir serve' or 'iir check'."]


def _contradictions(entries: Sequence[Entry]) -> list[str]:
    lines = [f"Contradicted by the data: {_number(len(entries), 'place') if entries else 'nothing'}"]
    # The first of each sentence and table comes first, so that one stale table does not fill the screen.
    seen: Counter[object] = Counter()
    turns = []
    for entry in entries:
        block = entry.place._replace(row=None, column=None)
        turns.append(seen[block])
        seen[block] += 1
    for index in sorted(sorted(range(len(entries)), key=turns.__getitem__)[:_MOST_SHOWN]):
        entry = entries[index]
        lines.append("  " + _one_line(f"{entry.place}: {_first_of(entry.series, 1)}"))
        lines.append(
            "    " + _one_line(f"typed {_first_of(entry.typed, 2)}, but the data has {_first_of(entry.in_data, 2)}")
        )
    if len(entries) > _MOST_SHOWN:
        lines.append(f"  and {len(entries) - _MOST_SHOWN} more, at the top of the whole list")
    return lines


def _first_of(text: str, most: int) -> str:
    """One entry may speak of a whole row of a table."""
    items = text.split("; ")
    if len(items) <= most:
        return text
    return f"{'; '.join(items[:most])} and {len(items) - most} more"


def _remarks(findings: Sequence[Finding]) -> list[str]:
    """On what could not be read."""
    lines = []
    for finding in sorted(findings, key=lambda finding: finding.severity == "note")[:_MOST_REMARKS]:
        lines.append(_one_line(f"{finding.severity}: {finding.place}: {finding.message}"))
    if len(findings) > _MOST_REMARKS:
        lines.append(f"  and {len(findings) - _MOST_REMARKS} more of these, in the whole list")
    return lines


def _counted(entries: Sequence[Entry]) -> str:
    counts = Counter(entry.thing for entry in entries)
    return ", ".join(_number(counts[thing], noun) for thing, noun in _NOUNS.items() if counts[thing]) or "nothing"


def _number(count: int, noun: str, plural: str = "") -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def _file_lines(files: Collection[str]) -> list[str]:
    templates = sorted(name for name in files if name.startswith("templates/"))
    if len(templates) > 3:
        templates = [f"{len(templates)} templates"]
    others = sorted(name for name in files if name.startswith("data/"))
    return [f"Wrote {', '.join(names)}" for names in (templates, others) if names]
