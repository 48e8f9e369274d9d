"""Adds reasons for recalculations to a submission's notes, and leaves the rest of each file as it is."""

from typing import Any

import tomlkit

from generator.calc.edition import Edition
from generator.model import limits
from generator.model.errors import Place, refusal
from generator.model.series import slug
from generator.read.text import read_text

_ENTRY = "recalculation"


class NoteFiles:
    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._files: dict[str, tomlkit.TOMLDocument] = {}

    def file_of(self, category: str, part: str) -> str:
        """The one that already speaks of the subject, or else the submission's own."""
        places = self._edition.notes.places
        place = places.get((part or category, _ENTRY)) or places.get((part or category, ""))
        return place.file if place else self._main_file()

    def _main_file(self) -> str:
        folder = f"data/{self._edition.year}"
        for path in (self._edition.folder.root / folder).iterdir():
            if path.name.casefold() == "notes.toml":
                return f"{folder}/{path.name}"
        return f"{folder}/notes.toml"

    def add(self, category: str, part: str, text: str) -> str:
        """Gives the file's name."""
        file = self.file_of(category, part)
        notes = self._document(file)
        kind = "part" if part else "category"
        if kind not in notes:
            notes[kind] = tomlkit.table(is_super_table=True)
        tables: Any = notes[kind]
        value = tomlkit.string(f"\n{text}\n", multiline=True)
        for written in tables:
            if self._names_only(written, category, part):
                tables[written][_ENTRY] = value
                return file
        label = self._edition.nomenclature[category].label
        tables[part or (category if label == "Total" else label)] = {_ENTRY: value}
        return file

    def _names_only(self, written: str, category: str, part: str) -> bool:
        """A table that speaks for several categories must not get the reason of one."""
        if part:
            return slug(written) == part
        found = self._edition.nomenclature.find(written)
        return found is not None and found.code == category

    def _document(self, file: str) -> tomlkit.TOMLDocument:
        if file not in self._files:
            path = self._edition.folder.root / file
            self._files[file] = tomlkit.parse(read_text(path, file, limits.TEXT_FILE_BYTES) if path.exists() else "")
        return self._files[file]

    def changed(self) -> dict[str, bytes]:
        files = {}
        for file, notes in self._files.items():
            path = self._edition.folder.root / file
            text = notes.as_string().replace("\r\n", "\n")
            if path.exists() and b"\r\n" in path.read_bytes():
                text = text.replace("\n", "\r\n")
            files[file] = text.encode()
            if len(files[file]) > limits.TEXT_FILE_BYTES:
                cause = "with the text on recalculations, this file would be too large to read"
                raise refusal(cause, "Adopt the document without that text.", Place(file))
        return files
