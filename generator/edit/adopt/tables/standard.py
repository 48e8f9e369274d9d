"""Which of the layout's standard tables the generated ones make needless."""

from collections import defaultdict
from dataclasses import replace

from generator.calc.edition import Edition
from generator.edit.adopt.document import Block, Generated, Table
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.tables.judging import Judged
from generator.edit.adopt.tables.naming import Template, template_of
from generator.edit.adopt.tables.walking import changed
from generator.facts.subject import Subject
from generator.model.series import Kind, SeriesId, emission_id


class Standards:
    """A standard table gives way only if the team's tables show all its series, in all years to come."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._shown: dict[Template, dict[str, set[SeriesId]]] = defaultdict(dict)

    def add(self, passage: Passage, name: str, judged: list[Judged], *, follows: bool) -> None:
        is_lasting = follows or not any(one.slot.label.year for one in judged)
        if is_lasting and not passage.is_dated:
            named = {one.line.named for one in judged if one.line}
            self._shown[template_of(passage.destination)][name] = {self._plain(one.id) for one in named if one.id}

    def marked(self, passage: Passage) -> Passage:
        shown = self._shown.get(template_of(passage.destination))
        if not shown or passage.destination.home == Home.PAGE:
            return passage
        all_shown = set().union(*shown.values())
        covered = {block: needed for block, needed in self._contents(passage).items() if needed <= all_shown}

        def mark(block: Block) -> Block:
            if isinstance(block, Generated) and isinstance(block.instead_of, Table):
                for name, needed in covered.items():
                    if needed & shown.get(block.instead_of.name, set()):
                        return replace(block, stands_for=name)
            return block

        return replace(passage, blocks=changed(passage.blocks, mark))

    def _plain(self, series_id: SeriesId) -> SeriesId:
        """A sum of one thing is that thing."""
        members = self._edition.results.members.get(series_id, ())
        return self._plain(members[0]) if len(members) == 1 else series_id

    def _contents(self, passage: Passage) -> dict[str, set[SeriesId]]:
        results, destination = self._edition.results, passage.destination
        category, part = destination.name, ""
        if destination.home == Home.PART:
            homes = {name: code for (code, _), name in results.part_of.items()}
            category, part = homes[destination.name], destination.name
        subject = Subject(self._edition, category, part)
        factors = [series.id for series in subject.series(Kind.FACTOR)]
        return {
            "activity": {row for group in subject.activity_groups for row in group.rows},
            "factors": {factor for factor in factors if results.timeline(factor).has_amounts},
            "emissions": {self._plain(emission_id(category, code, part)) for code in subject.pollutants},
        }
