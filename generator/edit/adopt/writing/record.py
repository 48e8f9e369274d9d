"""adopted/record.json: which text went into which file, so that a later run doubles nothing."""

import hashlib
import json
from pathlib import Path

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from generator.edit.adopt.document import Block, Heading, Picture
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.writing.walking import every_inline, typed_text
from generator.model.errors import Place, refusal

# Outside docs, so that nothing in it is published.
FOLDER = "adopted"
RECORD = f"{FOLDER}/record.json"


class Filed(BaseModel):
    """Only digests, so that the record holds no text."""

    # Of the file as it was written.
    content: str = ""
    blocks: set[str] = Field(default_factory=set)
    # The sections of documents that they came from.
    origins: set[str] = Field(default_factory=set)


class Record:
    """What went into a file that has been deleted since is forgotten, and so can be adopted again."""

    def __init__(self, root: Path) -> None:
        self._files: dict[str, Filed] = {}
        if not (root / RECORD).is_file():
            return
        try:
            files = TypeAdapter(dict[str, Filed]).validate_json((root / RECORD).read_bytes())
        except ValidationError:
            remedy = "Restore it from git. Or delete it: text that was adopted before is then listed as unplaced."
            raise refusal("the record of what was adopted is damaged", remedy, Place(RECORD)) from None
        self._files = {name: filed for name, filed in files.items() if (root / name).is_file()}

    def of(self, file: str) -> Filed:
        return self._files.get(file, Filed())

    def under(self, folder: str) -> Filed:
        """What any file of the folder has."""
        together = Filed()
        for name, filed in self._files.items():
            if name.startswith(f"{folder}/"):
                together.blocks |= filed.blocks
                together.origins |= filed.origins
        return together

    def add(self, file: str, passage: Passage, year: int) -> None:
        filed = self._files.setdefault(file, Filed())
        filed.blocks.update(digest_of_block(block, passage, year) for block in passage.blocks)
        filed.origins.add(digest_of_origin(passage, year))

    def forget(self, file: str, passage: Passage, year: int) -> None:
        self.of(file).blocks.difference_update(digest_of_block(block, passage, year) for block in passage.blocks)

    def seal(self, file: str, text: str) -> None:
        self._files.setdefault(file, Filed()).content = digest(text)

    def content(self) -> bytes:
        files = {}
        for name, filed in sorted(self._files.items()):
            if filed.content:
                files[name] = {
                    "content": filed.content,
                    "blocks": sorted(filed.blocks),
                    "origins": sorted(filed.origins),
                }
        return json.dumps(files, indent=1).encode() + b"\n"


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _where(passage: Passage, year: int) -> tuple[str, ...]:
    destination = passage.destination
    return destination.name, destination.block, destination.subject, str(year) if passage.is_dated else ""


def digest_of_block(block: Block, passage: Passage, year: int) -> str:
    """As it was typed, so that other data does not make it another block."""
    pictures = []
    for inline in every_inline([block]):
        if isinstance(inline, Picture):
            pictures.append(hashlib.sha256(inline.content).hexdigest() if inline.content else inline.name)
    # A short sentence may be said under several headings.
    text = typed_text([block])
    trail = passage.trail[-1:] if len(text) < 100 and not isinstance(block, Heading) else ()
    return digest(_where(passage, year), trail, text, pictures)


def digest_of_origin(passage: Passage, year: int) -> str:
    return digest(_where(passage, year), Path(passage.document.file).name, passage.trail)
