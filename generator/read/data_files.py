"""Which files under a submission's folder are data, and of what kind."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from generator.model.errors import Place, Problems, did_you_mean
from generator.model.projections import RECORD_FILE


class FileKind(StrEnum):
    """What a data file holds, if that is also its name without the suffix."""

    ACTIVITY = "activity"
    FACTORS = "factors"
    PARAMETERS = "parameters"
    EMISSIONS = "emissions"
    UNCERTAINTY = "uncertainty"
    PRINTED = "printed"
    NOTES = "notes"
    TABLES = "tables"
    # A table of projections is told by its content, and only this file by its name.
    PROJECTIONS_RECORD = RECORD_FILE


_TOML_NAMES = (FileKind.NOTES, FileKind.TABLES)
SETTINGS_KINDS = (*_TOML_NAMES, FileKind.PROJECTIONS_RECORD)
TABLE_NAMES = tuple(kind.value for kind in FileKind if kind not in SETTINGS_KINDS)
# The factor database that `iir import` stores, at the top of a submission's folder.
GUIDEBOOK_FILE = "guidebook.csv"
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_LOOKS_LIKE_DATA = (".toml", ".xlsb", ".fods")
_LEFT_BY_EDITORS = re.compile(r"^[._~]|~$|\.(tmp|bak|swp)$", re.IGNORECASE)


@dataclass(frozen=True)
class DataFile:
    """`name` is the path from the report folder, as messages show it. It has no `kind` if the team chose its name."""

    path: Path
    name: str
    kind: FileKind | None
    # The submission for which the folder's projections were made. It tells which years are projected.
    projected_in: int | None = None


def is_ignored(name: str) -> bool:
    """Lock files and backups, and whatever its owner has set aside with a leading underscore."""
    return bool(_LEFT_BY_EDITORS.search(name))


def files_below(folder: Path) -> Iterator[Path]:
    """All that are not ignored, in a fixed order. A link to a folder is given, not followed."""
    for path in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if is_ignored(path.name):
            continue
        if path.is_dir() and not path.is_symlink():
            yield from files_below(path)
        else:
            yield path


def find_data_files(root: Path, folder: Path, problems: Problems) -> list[DataFile]:
    """The files to read. One that looks like data but would be passed over is a problem."""
    _check_interrupted_imports(root, folder, problems)
    found = []
    data = (root / "data").resolve()
    for path in files_below(folder):
        name = path.relative_to(root).as_posix()
        stem, suffix = path.stem.strip().casefold(), path.suffix.casefold()
        if path.is_dir() or not path.resolve().is_relative_to(data):
            problems.add("this is a link to a folder, or leads out of data/", "Copy the data in.", Place(name))
        elif path == folder / GUIDEBOOK_FILE:
            continue
        elif (stem in TABLE_NAMES and suffix in TABLE_SUFFIXES) or (stem in _TOML_NAMES and suffix == ".toml"):
            found.append(DataFile(path, name, FileKind(stem)))
        elif path.name.casefold() == RECORD_FILE:
            found.append(DataFile(path, name, FileKind.PROJECTIONS_RECORD))
        elif suffix in TABLE_SUFFIXES:
            found.append(DataFile(path, name, None))
        elif suffix in _LOOKS_LIKE_DATA or stem.split(".")[0] in TABLE_NAMES or stem in ("notes.toml", "tables.toml"):
            problems.add(
                f"'{path.name}' is not the name of a table, so its content would be ignored",
                f"{did_you_mean(stem, _TOML_NAMES)}Save a table as {', '.join(TABLE_SUFFIXES)}, and settings as "
                "notes.toml or tables.toml. Begin its name with _ to have it ignored.",
                Place(name),
            )
    return found


def _check_interrupted_imports(root: Path, folder: Path, problems: Problems) -> None:
    for aside in folder.glob(".*.iir-last"):
        original = aside.name.removeprefix(".").removesuffix(".iir-last")
        if not aside.with_name(original).exists():
            problems.add(
                "an import was interrupted and left these files aside",
                f"Rename the folder to '{original}'.",
                Place(aside.relative_to(root).as_posix()),
            )
