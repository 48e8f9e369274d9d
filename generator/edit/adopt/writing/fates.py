"""Where each block ended, and what that means for the entries about it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Block, Figure, Generated, Heading, Table
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.writing.built_in import Sifted
from generator.edit.adopt.writing.unplaced import UNPLACED
from generator.edit.adopt.writing.walking import every_block, typed_text
from generator.model.errors import Place

ADOPTED_BEFORE = "It was adopted before."
PRINTED_ANYWAY = "The page prints this itself, from the data."
_EXCERPT = 200


class Fates:
    def __init__(
        self, placed: Mapping[str, Sifted], known: Mapping[str, Sequence[Passage]], aside: Sequence[Passage]
    ) -> None:
        self._entries: list[Entry] = []
        self._files: dict[Place, str] = {}
        for passage in aside:
            self._add(passage.blocks, passage.trail, UNPLACED, passage.reason)
        for file, sifted in placed.items():
            self._add(sifted.printed_anyway, (), "", PRINTED_ANYWAY)
            for passage in sifted.passages:
                self._add(passage.blocks, passage.trail, file, "")
        for file, passages in known.items():
            for passage in passages:
                self._add(passage.blocks, passage.trail, file, ADOPTED_BEFORE)

    def _add(self, blocks: Sequence[Block], trail: Sequence[str], file: str, reason: str) -> None:
        for block in blocks:
            self._files.update((inner.place, file) for inner in every_block([block]))
            # A chart in place of its picture is among those that the page prints itself.
            if isinstance(block, Generated) and isinstance(block.instead_of, Figure) and file:
                continue
            if isinstance(block, Heading) and len(blocks) > 1:
                continue
            self._entries.append(
                Entry(
                    outcome=Outcome.LEFT if file == UNPLACED else Outcome.PLACED,
                    thing=Thing.TABLE if isinstance(block, Table | Generated) else Thing.TEXT,
                    place=block.place,
                    typed=typed_text([block])[:_EXCERPT],
                    context=" / ".join(trail),
                    reason=reason,
                    template=file,
                )
            )

    def applied_to(self, entries: Iterable[Entry]) -> list[Entry]:
        """With those about the blocks themselves. Nothing is live in text that reached no template."""
        result = list(self._entries)
        for entry in entries:
            file = self._file_at(entry.place)
            if entry.template or file is None:
                result.append(entry)
            elif file not in ("", UNPLACED) or entry.outcome == Outcome.CONTRADICTED or entry.thing == Thing.TEXT:
                result.append(replace(entry, template=file))
        return result

    def _file_at(self, place: Place) -> str | None:
        """That of a cell is its table's, with a row and a column."""
        return self._files.get(place, self._files.get(place._replace(row=None, column=None)))
