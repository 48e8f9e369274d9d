"""Where each block ended, and what that means for the entries about it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Block, Generated, Heading, Table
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
            # A standard table or chart may stand in the template in place of its copy.
            standard = {id(block) for block in sifted.printed_anyway}
            for passage in sifted.passages:
                own = [one for one in passage.blocks if id(getattr(one, "instead_of", one)) not in standard]
                self._add(own, passage.trail, file, "")
            self._add(sifted.printed_anyway, (), "", PRINTED_ANYWAY)
        for file, passages in known.items():
            for passage in passages:
                self._add(passage.blocks, passage.trail, file, ADOPTED_BEFORE)

    def _add(self, blocks: Sequence[Block], trail: Sequence[str], file: str, reason: str) -> None:
        for block in blocks:
            self._files.update((inner.place, file) for inner in every_block([block]))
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
        """With those about the blocks themselves.

        Nothing is live in unplaced text. What a page prints by itself needs no link, and the data cannot contradict it.
        """
        result = list(self._entries)
        for entry in entries:
            file = self._file_at(entry.place)
            if entry.template or file is None:
                result.append(entry)
            elif entry.thing == Thing.TEXT or (file and (file != UNPLACED or entry.outcome == Outcome.CONTRADICTED)):
                result.append(replace(entry, template=file))
        return result

    def _file_at(self, place: Place) -> str | None:
        """That of a cell is its table's, with a row and a column."""
        return self._files.get(place, self._files.get(place._replace(row=None, column=None)))
