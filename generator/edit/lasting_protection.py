"""What is hidden only on account of the previous submission, which the next report no longer shows."""

import tomlkit

from generator.calc.confidentiality.choices import entry_for
from generator.calc.confidentiality.decision import conceal
from generator.calc.workspace import Workspace
from generator.model.hiding import Hide

_EXPLANATION = "Last year's report hid these. Showing them now would give away the confidential figures of its years."


def entries_to_keep(workspace: Workspace, submission: int | None = None) -> list[Hide]:
    alone = conceal([workspace.results(submission)])
    if not alone:
        return []
    current, previous = workspace.pair(submission)
    if previous is None:
        return []
    together = conceal([current, previous])
    entries = []
    for series_id in together.reasons:
        if series_id in alone or not alone.is_secret(together.origin(series_id)):
            continue
        if entry := entry_for(series_id, current):
            entries.append(entry)
    return entries


def with_entries(notes: bytes, entries: list[Hide]) -> bytes:
    """The notes file with these entries added to any that it has."""
    if not entries:
        return notes
    document = tomlkit.parse(notes.decode())
    tables = tomlkit.aot()
    for earlier in document.pop("hide", []):
        tables.append(tomlkit.item(dict(earlier)) if isinstance(earlier, tomlkit.items.InlineTable) else earlier)
    for entry in entries:
        table = tomlkit.item(entry.model_dump(exclude_unset=True))
        if entry is entries[0]:
            table.comment(_EXPLANATION)
        tables.append(table)
    document["hide"] = tables
    return document.as_string().encode()
