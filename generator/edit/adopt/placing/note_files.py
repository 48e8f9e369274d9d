"""Adds reasons for recalculations to a submission's notes, and leaves the rest of each file as it is."""

import tomllib
from typing import Any

import tomlkit

from generator.calc.edition import Edition
from generator.model import limits
from generator.model.categories import TOTAL
from generator.model.series import slug
from generator.read.text import read_text

_ENTRY = "recalculation"


class NoteFiles:
    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._root = edition.folder.root
        self._changed: dict[str, str] = {}

    def file_of(self, category: str, part: str) -> str:
        """The one that already speaks of the subject, or else the submission's own."""
        places = self._edition.notes.places
        place = places.get((part or category, _ENTRY)) or places.get((part or category, ""))
        return place.file if place else self._main_file()

    def _main_file(self) -> str:
        folder = f"data/{self._edition.year}"
        for path in (self._root / folder).iterdir():
            if path.name.casefold() == "notes.toml":
                return f"{folder}/{path.name}"
        return f"{folder}/notes.toml"

    def add(self, category: str, part: str, text: str) -> str:
        """Gives the file's name, or nothing if the file cannot take the entry."""
        file = self.file_of(category, part)
        before = self._text_of(file)
        expected = tomllib.loads(before)
        kind = "part" if part else "category"
        tables = expected.setdefault(kind, {})
        name = self._table_name(tables, category, part)
        value = tomlkit.string(text, multiline="\n" in text)
        ways = (_edited,) if name in tables else (_appended, _edited)
        tables.setdefault(name, {})[_ENTRY] = text
        for way in ways:
            after = way(before, kind, name, value)
            if _says(after, expected) and len(after.encode()) < limits.TEXT_FILE_BYTES // 2:
                self._changed[file] = after
                return file
        return ""

    def _table_name(self, tables: dict[str, Any], category: str, part: str) -> str:
        """As the file spells it. A table that speaks for several categories must not get the reason of one."""
        nomenclature = self._edition.nomenclature
        for written in tables:
            if part and slug(written) == part:
                return written
            if not part and nomenclature.find(written) == nomenclature[category]:
                return written
        return part or (TOTAL if category == TOTAL else nomenclature[category].label)

    def _text_of(self, file: str) -> str:
        if file in self._changed:
            return self._changed[file]
        if not (self._root / file).exists():
            return ""
        return read_text(self._root / file, file, limits.TEXT_FILE_BYTES).replace("\r\n", "\n")

    def changed(self) -> dict[str, bytes]:
        files = {}
        for file, text in self._changed.items():
            path = self._root / file
            is_from_windows = path.exists() and b"\r\n" in path.read_bytes()
            files[file] = (text.replace("\n", "\r\n") if is_from_windows else text).encode()
        return files


def _appended(text: str, kind: str, name: str, value: object) -> str:
    table = tomlkit.dumps({kind: {name: {_ENTRY: value}}})
    return f"{text.rstrip()}\n\n{table}".lstrip("\n")


def _edited(text: str, kind: str, name: str, value: object) -> str:
    notes: Any = tomlkit.parse(text)
    tables = notes.setdefault(kind, {})
    if name in tables:
        tables[name][_ENTRY] = value
    else:
        tables[name] = {_ENTRY: value}
    return str(notes.as_string())


def _says(text: str, expected: dict[str, Any]) -> bool:
    """Beside dotted or inline tables, an added one can capture the lines after it, or be illegal."""
    try:
        return tomllib.loads(text) == expected
    except tomllib.TOMLDecodeError:
        return False
