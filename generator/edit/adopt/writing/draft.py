"""All files that an adoption writes, made in memory."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from generator.edit.adopt.account import Entry
from generator.edit.adopt.document import Block, Document, Figure, Generated, Inline, Live, Table, Words
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.writing.blocks import BlockWriter
from generator.edit.adopt.writing.built_in import Sifted, without_built_in
from generator.edit.adopt.writing.fates import Fates
from generator.edit.adopt.writing.inlines import Belongings
from generator.edit.adopt.writing.links import Links
from generator.edit.adopt.writing.pictures import Pictures
from generator.edit.adopt.writing.record import RECORD, Record, digest
from generator.edit.adopt.writing.signs import quoted
from generator.edit.adopt.writing.sorting import sort_passages, split_by
from generator.edit.adopt.writing.targets import Targets
from generator.edit.adopt.writing.templates import Written, template_text
from generator.edit.adopt.writing.trial import Progress, Trial
from generator.edit.adopt.writing.unplaced import UNPLACED, earlier_text, unplaced_text, without_placed
from generator.edit.adopt.writing.walking import changed, every_block
from generator.edit.adopt.writing.works import Works
from generator.read.site_settings import read_site_settings
from generator.render.renderer import Renderer
from generator.store.safe_write import work_folder

_CORRECTED = "Some of these cells agree with the data only within rounding, and the report prints the data's own."


@dataclass(frozen=True)
class Draft:
    # By their paths from the report folder. Only those that change.
    files: dict[str, bytes]
    entries: list[Entry]


class Drafter:
    def __init__(self, renderer: Renderer, progress: Progress) -> None:
        self._renderer, self._progress = renderer, progress
        self._root, self._year = renderer.edition.folder.root, renderer.edition.year
        self.record = Record(self._root)
        self._targets = Targets(self._root, renderer.templates, self.record)
        self._docs_dir = read_site_settings(self._root).docs_dir
        self._works = Works(renderer.edition.folder)

    def draft(
        self,
        documents: Sequence[Document],
        passages: Sequence[Passage],
        entries: Sequence[Entry],
        data_files: Mapping[str, bytes],
    ) -> Draft:
        for document in documents:
            self._works.enter(document)
        files = {**data_files, **self._works.files()}
        links = Links(passages, self._renderer.outline, self._renderer.edition.nomenclature)
        found = sort_passages(passages, self._targets, copy.deepcopy(self.record), self._year)
        sifted = {}
        for done, (file, new) in enumerate(found.new.items()):
            self._progress("Writing the templates", done, len(found.new))
            sifted[file] = without_built_in(new, self._renderer)
        faults = self._try_out(sifted, files, links)
        aside = found.aside
        for file, fault in faults.items():
            reason = f"It belongs in {file}, but {fault}."
            aside += [replace(passage, reason=reason) for passage in found.new.pop(file)]

        belongings = Belongings(self._works, links, Pictures(self._docs_dir))
        texts = self._templates(sifted, belongings)
        placed = []
        for file in texts:
            placed += found.new[file]
            for passage in found.new[file]:
                self.record.add(file, passage, self._year)
        texts |= self._unplaced(placed, [*aside, *_corrected_tables(sifted)], belongings)
        for file, text in texts.items():
            self.record.seal(file, text)
            files[file] = text.encode()
        if texts or data_files:
            files[RECORD] = self.record.content()
        files |= {name: content for name, content in belongings.pictures.files.items() if not self._has(name)}
        fates = Fates(sifted, found.known, aside)
        return Draft(files, [*fates.applied_to(entries), *self._works.entries, *belongings.entries])

    def _has(self, name: str) -> bool:
        return (self._root / name).exists()

    def _try_out(self, sifted: dict[str, Sifted], data_files: Mapping[str, bytes], links: Links) -> dict[str, str]:
        """Takes the templates that cannot stand out of `sifted`, and says why."""
        given_up: dict[str, str] = {}
        if not sifted and not data_files:
            return given_up
        tried_again = set()
        with TemporaryDirectory(prefix="trial-", dir=work_folder(self._root)) as folder:
            trial = Trial(self._root, Path(folder), data_files, self._year)
            while True:
                texts = self._templates(sifted, Belongings(self._works, links, Pictures(self._docs_dir)))
                contents = {file: text.encode() for file, text in texts.items()}
                passages = {file: _with_text(sifted[file]) for file in texts}
                faults = trial.faults(contents, passages, self._progress)
                if not faults:
                    return given_up
                for file, fault in faults.items():
                    if file in tried_again:
                        given_up[file] = fault
                        del sifted[file]
                    else:
                        tried_again.add(file)
                        sifted[file].passages = _standing_alone(sifted[file].passages)

    def _templates(self, sifted: Mapping[str, Sifted], belongings: Belongings) -> dict[str, str]:
        texts = {}
        for file, of_the_file in sifted.items():
            written = []
            for passage in _with_text(of_the_file):
                if text := BlockWriter(passage.document, belongings, published=True).text(passage.blocks):
                    written.append(Written(passage, text))
            if written:
                earlier = self._targets.text_to_extend(file) or ""
                texts[file] = template_text(earlier, written, of_the_file.said, self._year)
        return texts

    def _unplaced(self, placed: Sequence[Passage], aside: Sequence[Passage], belongings: Belongings) -> dict[str, str]:
        """Empty if that file stays as it is."""
        only_to_compare = Belongings(self._works, belongings.links, Pictures(self._docs_dir))
        text, taken = without_placed(earlier_text(self._root), placed, only_to_compare)
        for passage in taken:
            self.record.forget(UNPLACED, passage, self._year)
        fresh = self._not_yet_aside(aside)
        return {UNPLACED: unplaced_text(text, fresh, belongings)} if fresh or taken else {}

    def _not_yet_aside(self, passages: Sequence[Passage]) -> list[Passage]:
        """A section that has changed is written whole, since its new sentences need the others."""
        fresh = []
        for passage in passages:
            _, unknown = split_by(self.record.of(UNPLACED), passage, self._year)
            if unknown:
                fresh.append(passage)
                self.record.add(UNPLACED, passage, self._year)
        return fresh


def _with_text(sifted: Sifted) -> list[Passage]:
    return [passage for passage in sifted.passages if passage.blocks]


def _corrected_tables(sifted: Mapping[str, Sifted]) -> list[Passage]:
    tables = []
    for of_a_file in sifted.values():
        for passage in of_a_file.passages:
            for block in every_block(passage.blocks, typed=False):
                if isinstance(block, Generated) and block.is_corrected:
                    tables.append(replace(passage, blocks=(block,), reason=_CORRECTED))
    return tables


def _standing_alone(passages: Sequence[Passage]) -> list[Passage]:
    """With names for tables that no other text of the page has, and with references to no tables but its own."""
    suffix = digest([(passage.document.file, passage.trail) for passage in passages])[:4]
    names = {}
    for passage in passages:
        for block in passage.blocks:
            original = block.instead_of if isinstance(block, Generated) else block
            if isinstance(original, Table | Figure) and original.name:
                names[original.name] = f"{original.name}-{suffix}"
    references = {f"ref({quoted(old)})": f"ref({quoted(new)})" for old, new in names.items()}

    def refer(live: Live) -> Inline:
        if live.expression in references:
            return replace(live, expression=references[live.expression])
        return Words(live.typed, live.look) if live.expression.startswith("ref(") else live

    result = []
    for passage in passages:
        blocks = tuple(changed(_renamed(block, names), refer) for block in passage.blocks)
        result.append(replace(passage, blocks=blocks))
    return result


def _renamed(block: Block, names: Mapping[str, str]) -> Block:
    if isinstance(block, Table | Figure) and block.name:
        return replace(block, name=names[block.name])
    if isinstance(block, Generated) and isinstance(block.instead_of, Table) and block.instead_of.name:
        old = block.instead_of.name
        return replace(block, lines=block.lines.replace(f"table({quoted(old)}", f"table({quoted(names[old])}"))
    return block
