"""Events go on into a later submission, each with the direction that its figures had."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.facts.events.explanations import fits_of
from generator.model import limits
from generator.model.errors import Place, Problems, ReportError
from generator.read.data_files import FileKind, find_data_files
from generator.read.events import lines_of_events
from generator.read.folder import ReportFolder
from generator.read.text import read_text


def directions_in(workspace: Workspace, submission: int) -> dict[Place | None, str]:
    """Of the events that leave it to the data. Written down, it keeps a recalculation from turning one round."""
    with suppress(ReportError):
        if any(not event.direction for event in workspace.results(submission).submission.notes.events):
            return {fit.event.place: fit.direction for fit in fits_of(Edition(workspace, submission).results)}
    return {}


def write_directions(notes: tomlkit.TOMLDocument, file: str, directions: dict[Place | None, str]) -> None:
    """The notes must still be as they were read."""
    headings = [Place(file, line=span.start + 1) for span in lines_of_events(notes.as_string().split("\n"))]
    entries: Any = notes.get("event", [])
    if len(headings) != len(entries):
        return
    for entry, heading in zip(entries, headings, strict=True):
        if directions.get(heading) and "direction" not in entry:
            entry["direction"] = directions[heading]


def events_to_carry(folder: ReportFolder, earlier: int) -> tuple[int, str]:
    """How many a submission has, and their text for another notes file."""
    count, texts = 0, []
    for file in find_data_files(folder.root, folder.root / "data" / str(earlier), Problems()):
        if file.kind != FileKind.NOTES:
            continue
        notes = _parsed(file.path, file.name)
        entries = notes.get("event")
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            continue
        if not all("direction" in entry for entry in entries):
            write_directions(notes, file.name, directions_in(Workspace(folder.root), earlier))
        count += len(entries)
        texts += [tomlkit.dumps({"event": [entry]}) for entry in entries.unwrap()]  # type: ignore[attr-defined]
    return count, "\n".join(texts)


def has_other_notes(folder: ReportFolder, earlier: int) -> bool:
    """Any that `iir next` would carry over and an import does not."""
    for file in find_data_files(folder.root, folder.root / "data" / str(earlier), Problems()):
        if file.kind == FileKind.NOTES and set(_parsed(file.path, file.name)) - {
            "event",
            "hide",
            "accept",
            "last_year",
        }:
            return True
    return False


def _parsed(path: Path, name: str) -> tomlkit.TOMLDocument:
    """Notes that cannot be read must not stop another submission's import. `check` then misses their events."""
    with suppress(ReportError, ValueError):
        return tomlkit.parse(read_text(path, name, limits.TEXT_FILE_BYTES))
    return tomlkit.document()
