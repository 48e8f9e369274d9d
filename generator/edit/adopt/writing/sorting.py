"""Which passages a template can take, which were adopted before, and which must be set aside."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from generator.edit.adopt.account import Entry
from generator.edit.adopt.document import Block, Document, Heading
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.writing.record import Filed, Record, digest_of_block, digest_of_origin
from generator.edit.adopt.writing.targets import Targets
from generator.edit.adopt.writing.walking import typed_text

_NO_PLACE = "No page was found for it."


@dataclass
class Sorted:
    # Both by the template's file.
    new: dict[str, list[Passage]] = field(default_factory=dict)
    known: dict[str, list[Passage]] = field(default_factory=dict)
    # Each with its reason.
    aside: list[Passage] = field(default_factory=list)


def sort_passages(passages: Iterable[Passage], targets: Targets, record: Record, year: int) -> Sorted:
    """Adds the new ones to the record: to a later document of the same run, they were adopted before."""
    result = Sorted()
    for _, of_a_document in groupby(passages, key=lambda passage: passage.document.file):
        taken = []
        for passage in of_a_document:
            if passage.destination.home == Home.UNPLACED:
                result.aside.append(passage)
                continue
            file = targets.file_of(passage.destination)
            known, unknown = split_by(record.of(file), passage, year)
            if not unknown or _is_a_revision(passage, known, record.of(file), year):
                result.known.setdefault(file, []).append(replace(passage, blocks=known))
                reason = f"{file} has another version of this section. Compare the two, and copy what you need."
                result.aside.append(replace(passage, blocks=unknown, reason=reason))
            elif targets.text_to_extend(file) is None:
                reason = (
                    f"{file} is your own, and stays as it is. Copy the text there, or move it away and adopt again."
                )
                result.aside.append(replace(passage, reason=reason))
            else:
                result.new.setdefault(file, []).append(passage)
                taken.append((file, passage))
        for file, passage in taken:
            record.add(file, passage, year)
    return result


def split_by(filed: Filed, passage: Passage, year: int) -> tuple[tuple[Block, ...], tuple[Block, ...]]:
    """The blocks that a file has, and the others."""
    known, unknown = [], []
    for block in passage.blocks:
        if digest_of_block(block, passage, year) in filed.blocks:
            known.append(block)
        else:
            unknown.append(block)
    return tuple(known), tuple(unknown)


def _is_a_revision(passage: Passage, known: tuple[Block, ...], filed: Filed, year: int) -> bool:
    """Added to the template, it would stand beside the sentences that it was meant to replace."""
    if digest_of_origin(passage, year) in filed.origins:
        return True
    repeated = typed_text(block for block in known if not isinstance(block, Heading))
    return 3 * len(repeated) > len(typed_text(passage.blocks))


def overlooked(documents: Iterable[Document], passages: Sequence[Passage], entries: Iterable[Entry]) -> list[Passage]:
    """The safety net: whatever is in no passage, and is not accounted for as a heading that the layout prints."""
    texts = Counter((passage.document.file, typed_text([block])) for passage in passages for block in passage.blocks)
    places = {entry.place for entry in entries}
    places.update(block.place for passage in passages for block in passage.blocks if isinstance(block, Heading))
    found = []
    for document in documents:
        for block in document.blocks:
            key = document.file, typed_text([block])
            if texts[key]:
                texts[key] -= 1
            elif key[1] and not (isinstance(block, Heading) and block.place in places):
                nowhere = Destination(home=Home.UNPLACED)
                found.append(Passage(document=document, destination=nowhere, blocks=(block,), reason=_NO_PLACE))
    return found
