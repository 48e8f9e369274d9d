"""A report folder: its settings, its references and its submissions."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from generator.model.categories import Nomenclature
from generator.model.errors import Place, Problems, ReportError, did_you_mean, refusal
from generator.model.projections import Projections, Record
from generator.model.reviews import Recommendation
from generator.model.settings import DATA_FORMAT, Reference, Settings
from generator.model.submission import PrintedFigure, Submission
from generator.model.years import PLAUSIBLE_YEARS
from generator.read.assembly import assemble_inputs
from generator.read.attributes import Vocabulary
from generator.read.data_files import (
    GUIDEBOOK_FILE,
    SETTINGS_KINDS,
    DataFile,
    FileKind,
    files_below,
    find_data_files,
    is_ignored,
)
from generator.read.events import read_events
from generator.read.file_content import FileContent, read_content
from generator.read.ledger import Reading
from generator.read.no_figures import no_figures
from generator.read.notes_files import merge_notes
from generator.read.own.copies import same_sums
from generator.read.own.mapping import Entry, read_entries, unused_statements
from generator.read.own.results import ResultSorter
from generator.read.projections.assembly import ProjectedContent, assemble_projections, unread_projections
from generator.read.reviews.sheets import may_hold_reviews
from generator.read.side_tables import merge_uncertainties
from generator.read.toml_file import TomlFile, read_toml

SETTINGS_FILE = "data/report.toml"
REFERENCES_FILE = "data/references.toml"


def stamp_of(path: Path) -> tuple[int, ...]:
    """Changes whenever the file is saved."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size


def require_report_folder(root: Path) -> None:
    if not (root / SETTINGS_FILE).is_file():
        raise refusal(
            f"'{root}' is not a report folder: it has no {SETTINGS_FILE}",
            "Name the folder with 'iir -C FOLDER ...', or start one with 'iir init FOLDER'.",
        )


class ReportFolder:
    """Reads each file once, and again only after it was saved."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._stamps = self._settings_stamps()
        require_report_folder(root)
        file = read_toml(root / SETTINGS_FILE, SETTINGS_FILE)
        _check_format(file)
        problems = Problems()
        with problems.at(file.place("subcategories")):
            self.settings = file.validated(Settings)
            self.nomenclature = Nomenclature(self.settings.subcategories)
        with problems.at():
            self.references = _read_references(root)
        problems.raise_any()
        self.vocabulary = Vocabulary(self.nomenclature, self.references, self.settings.reading.decimal)
        self._contents: dict[str, tuple[object, FileContent]] = {}

    def _settings_stamps(self) -> list[tuple[int, ...]]:
        return [stamp_of(self.root / name) for name in (SETTINGS_FILE, REFERENCES_FILE)]

    def refreshed(self) -> "ReportFolder":
        """This folder, or a new one if the settings or references were saved, since all reading depends on them."""
        if self._stamps == self._settings_stamps():
            return self
        return ReportFolder(self.root)

    def years(self) -> list[int]:
        """The submissions, oldest first."""
        years, problems = [], Problems()
        for path in sorted((self.root / "data").iterdir()):
            name = f"data/{path.name}"
            if path.is_dir() and re.fullmatch(r"[0-9]{4}", path.name) and int(path.name) in PLAUSIBLE_YEARS:
                years.append(int(path.name))
            elif is_ignored(path.name) or name in (SETTINGS_FILE, REFERENCES_FILE):
                continue
            elif path.is_dir() or path.suffix.lower() in (".csv", ".xlsx", ".toml"):
                hint = did_you_mean(name, [REFERENCES_FILE]) if path.suffix == ".toml" else ""
                problems.add(
                    "this belongs to no submission, so it would be ignored",
                    f"{hint}Data goes in a folder named after the submission's year, such as data/2025. "
                    "Begin a name with _ to have it ignored.",
                    Place(name),
                )
        problems.raise_any()
        return years

    def choose(self, year: int | None) -> int:
        """The given submission if it exists; by default the newest."""
        years = self.years()
        if not years:
            raise refusal(
                "the report has no submission yet",
                "Put activity.csv and factors.csv in a folder such as data/2025, or use 'iir import'.",
                Place("data"),
            )
        if year is not None and year not in years:
            raise refusal(
                f"there is no submission {year}", f"Choose one of {', '.join(map(str, years))}.", Place("data")
            )
        return year or years[-1]

    def before(self, year: int) -> int | None:
        """The nearest older submission."""
        return max((other for other in self.years() if other < year), default=None)

    def stamp(self, year: int) -> object:
        """Changes whenever the submission's data does."""
        return [(path, stamp_of(path)) for path in files_below(self.root / "data" / str(year))]

    def submission(self, year: int) -> Submission:
        """All files of a year, merged. Bad input is not raised, but kept in the submission's `problems`."""
        problems = Problems()
        content = self._all_content(year, problems)
        events = read_events(content.notes, year, self.nomenclature, self.references, problems)
        notes = replace(merge_notes(content.notes, self.nomenclature, problems), events=events)
        assemble = partial(
            assemble_inputs, root=self.root, year=year, nomenclature=self.nomenclature, last_year=notes.last_year
        )
        compared: list[PrintedFigure] = []
        if content.possible_results:
            # Only the other rows show which emissions are calculated. Their problems are met again below.
            others, _ = assemble(content.blocks, problems=Problems())
            compared = _sort_results(content, ResultSorter(others, self.nomenclature, problems))
        inputs, findings = assemble(content.blocks, problems=problems)
        findings += same_sums(content.recognised)
        uncertainties = merge_uncertainties(content.uncertainties, problems)
        projections = assemble_projections(content.projected, year, self.nomenclature, self.settings.conventions)
        findings += unread_projections(projections)
        if not problems and (not inputs.years or not len(inputs)):
            problems.absorb(no_figures(year, self.readings(year), content.findings))
        return Submission(
            year=year,
            settings=self.settings,
            nomenclature=self.nomenclature,
            inputs=inputs,
            notes=notes,
            uncertainties=uncertainties,
            printed=tuple(content.printed),
            findings=(*content.findings, *findings),
            problems=problems.found,
            footers=tuple(content.footers),
            workbook_results=tuple(compared),
            projections=projections,
        )

    def projections(self, year: int) -> Projections:
        """Those of a submission, without assembling its inventory. Any of its tables may hold them."""
        return assemble_projections(self.projected(year), year, self.nomenclature, self.settings.conventions)

    def projected(self, year: int) -> ProjectedContent:
        """The rows of projections as they are typed."""
        return self._all_content(year, Problems()).projected

    def recommendations(self, year: int) -> list[Recommendation]:
        """Those of reviews. Files that can only hold figures are not read for them."""
        return self._all_content(year, Problems(), may_hold_reviews).recommendations

    def readings(self, year: int) -> list[Reading]:
        """Every table of a submission, and every sheet and file that is passed over."""
        folder = self.root / "data" / str(year)
        readings = self._all_content(year, Problems()).readings
        known = {reading.place.file for reading in readings}
        data_files = {file.path: file for file in find_data_files(self.root, folder, Problems())}
        for path in files_below(folder):
            name = path.relative_to(self.root).as_posix()
            if name in known or path == folder / GUIDEBOOK_FILE:
                continue
            if path not in data_files:
                readings.append(Reading(place=Place(name), reason="it is no table file"))
            elif data_files[path].kind not in SETTINGS_KINDS:
                readings.append(Reading(place=Place(name), reason="it is empty, or cannot be read"))
        return readings

    def _all_content(
        self, year: int, problems: Problems, only: Callable[[DataFile], bool] | None = None
    ) -> FileContent:
        files = find_data_files(self.root, self.root / "data" / str(year), problems)
        entries: list[Entry] = []
        # That of the nearest folder comes last, and so holds.
        for file in sorted(files, key=lambda file: len(file.path.parts)):
            if file.kind == FileKind.TABLES:
                with problems.at():
                    entries += read_entries(read_toml(file.path, file.name))
        content = FileContent()
        made_in = self._projections_made_in(files) or year
        for file in (replace(found, projected_in=made_in) for found in files):
            if file.kind != FileKind.TABLES and (only is None or only(file)):
                content.extend(self._content(file, [entry for entry in entries if entry.covers_file(file.name)]))
        problems.absorb(ReportError(*content.problems))
        # A table that was refused has not used its entries yet.
        if not problems:
            content.findings += unused_statements(entries, set(content.used_statements), problems)
        return content

    @staticmethod
    def _projections_made_in(files: Sequence[DataFile]) -> int | None:
        """What is wrong with the record is reported with the projections."""
        for file in files:
            if file.kind == FileKind.PROJECTIONS_RECORD:
                with suppress(ReportError):
                    return read_toml(file.path, file.name).validated(Record).made_in
        return None

    def _content(self, file: DataFile, entries: Sequence[Entry]) -> FileContent:
        stamp = stamp_of(file.path), entries, file.projected_in
        if file.name in self._contents:
            stamp_when_read, content = self._contents[file.name]
            if stamp_when_read == stamp:
                return content
        content = read_content(file, self.vocabulary, entries)
        self._contents[file.name] = stamp, content
        return content


def _sort_results(content: FileContent, sorter: ResultSorter) -> list[PrintedFigure]:
    """Adds the emissions that count to the content, and gives those that are to be compared."""
    compared = []
    for table in content.possible_results:
        done = sorter.sort(table)
        content.blocks += done.counted
        content.recognised.append((table.reading.place, done.counted))
        content.footers += done.footers
        content.findings += done.findings
        compared += done.compared
    return compared


def _check_format(file: TomlFile) -> None:
    """Before anything else, because a newer format may have settings that this version does not know."""
    given = file.content.get("format")
    if isinstance(given, int) and given > DATA_FORMAT:
        raise refusal(
            f"the report is in data format {given}, and this version of iir-generator reads format {DATA_FORMAT}",
            "Install a newer version of iir-generator.",
            file.place("format"),
        )
    if isinstance(given, str):
        remedy = f"Write format = {DATA_FORMAT}, without quotation marks."
        raise refusal("the data format is given as text", remedy, file.place("format"))
    if given != DATA_FORMAT:
        raise refusal(
            "the data format is not stated", f"Begin the file with format = {DATA_FORMAT}.", file.place("format")
        )


def _read_references(root: Path) -> dict[str, Reference]:
    if not (root / REFERENCES_FILE).exists():
        return {}
    file = read_toml(root / REFERENCES_FILE, REFERENCES_FILE)
    references: dict[str, Reference] = {}
    for key, reference in file.validated(dict[str, Reference]).items():
        if not re.fullmatch(r"[A-Za-z0-9_-]+", key) or key.lower() in references:
            remedy = "Give each reference its own key of letters, digits, - and _."
            raise refusal(f"'{key}' cannot be the key of a reference", remedy, file.place(key))
        references[key.lower()] = reference
    return references
