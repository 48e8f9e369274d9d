"""`iir adopt`: its steps, one after another. All files are written, or none."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.edit.adopt.account import Entry, in_order_of
from generator.edit.adopt.document import Document
from generator.edit.adopt.hidden_chapters import typed_beside_secrets
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.placing.dated import store_dated
from generator.edit.adopt.placing.dated_sentences import date_sentences
from generator.edit.adopt.placing.run import place
from generator.edit.adopt.reading import read_documents
from generator.edit.adopt.reading.files import find_documents
from generator.edit.adopt.secrets import typed_secrets
from generator.edit.adopt.sentences.walk import link_sentences
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.tables.linking import link_tables
from generator.edit.adopt.tables.printed import printed_files
from generator.edit.adopt.tables.references import link_references
from generator.edit.adopt.writing.closing import free_list_name, screen, whole_list
from generator.edit.adopt.writing.draft import Drafter
from generator.edit.adopt.writing.sorting import overlooked
from generator.edit.adopt.writing.trial import Progress
from generator.edit.adopt.writing.walking import every_block
from generator.model.errors import Place, refusal
from generator.render.renderer import Renderer
from generator.store.safe_write import FolderChange, only_writer


@dataclass(frozen=True)
class Adoption:
    # The closing account.
    lines: list[str]
    entries: list[Entry]


def adopt(root: Path, named: Sequence[Path], submission: int | None, progress: Progress) -> Adoption:
    workspace = Workspace(root)
    if not workspace.folder.years():
        cause = "the report has no data yet, and the text is placed and checked by the data"
        remedy = "First bring in the submission that the text describes: iir import FILE --submission YEAR."
        raise refusal(cause, remedy, Place("data"))
    workspace.folder.choose(submission)
    documents = read_documents(find_documents(_located(path, root) for path in named), progress)
    with only_writer(root):
        return adopt_documents(Edition(workspace, submission), documents, progress)


def _located(path: Path, root: Path) -> Path:
    """Here, or else in the report folder."""
    for candidate in (path, root / path):
        if candidate.exists() or any(candidate.parent.glob(candidate.name or "*")):
            return candidate
    return path


def adopt_documents(edition: Edition, documents: Sequence[Document], progress: Progress) -> Adoption:
    root = edition.folder.root
    change = FolderChange(root)
    # The report folder itself may be in use, and cannot be swapped.
    change.in_place = True
    drafter = Drafter(Renderer(edition), progress)

    passages, entries = place(documents, edition)
    passages += overlooked(documents, passages, entries)
    passages, aging = date_sentences(passages, edition.year)
    entries += aging
    passages, linked, files = _link(passages, edition, progress)
    stored = store_dated(passages, edition, drafter.record)
    draft = drafter.draft(documents, stored.passages, [*entries, *linked, *stored.entries], files | stored.files)
    places = [block.place for document in documents for block in every_block(document.blocks)]
    entries = in_order_of(places, draft.entries)

    findings = [finding for document in documents for finding in document.findings]
    files, list_name = dict(draft.files), free_list_name(root)
    if files:
        # Where the comma is the decimal sign, a spreadsheet expects semicolons.
        has_commas = "," in (edition.settings.numbers.decimal, edition.settings.reading.decimal)
        files[list_name] = whole_list(entries, findings, ";" if has_commas else ",")
    change.prepare(files, set())
    change.commit()
    return Adoption(screen(entries, findings, draft.files, list_name), entries)


def _link(
    passages: list[Passage], edition: Edition, progress: Progress
) -> tuple[list[Passage], list[Entry], dict[str, bytes]]:
    """The files are those of the cells that were printed."""
    catalogue = Catalogue(edition)
    progress("Comparing the tables", 0, len(passages))
    tables = link_tables(passages, catalogue)
    referring, references = link_references(tables.passages)
    linked, entries = [], [*tables.entries, *references]
    for done, passage in enumerate(referring):
        progress("Comparing the sentences", done, len(referring))
        with_figures, found = link_sentences(passage, catalogue)
        linked.append(with_figures)
        entries += found
    entries += typed_secrets(linked, catalogue)
    entries += typed_beside_secrets(linked, catalogue)
    printed = printed_files(tables.printed, edition)
    return linked, entries, {f"data/{edition.year}/{name}": content for name, content in printed.items()}
