"""Which of the layout's standard tables the generated ones make needless."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from generator.edit.adopt.document import Block, Generated, Table
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.tables.judging import Judged
from generator.edit.adopt.tables.labels import Aspect
from generator.edit.adopt.tables.naming import Template, template_of
from generator.edit.adopt.tables.walking import changed
from generator.model.series import Kind, SeriesId, emission_id
from generator.render.views.chapter import Chapter

# A series, or for an implied factor its pollutant, and whether it is set against the previous submission.
_Shown = tuple[SeriesId | str, bool]
# The layout spreads them over several tables, so the whole block gives way.
_FACTORS = "factors"


class Standards:
    """A standard table gives way only if the team's tables show all its series, for as long as it would."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._shown: dict[Template, dict[str, set[_Shown]]] = defaultdict(dict)

    def add(self, passage: Passage, name: str, judged: list[Judged], *, follows: bool) -> None:
        is_lasting = not passage.is_dated and (follows or not any(one.slot.label.year for one in judged))
        shown: set[_Shown] = set()
        for line in {one.line for one in judged if one.line}:
            named, is_revised = line.named, line.aspect == Aspect.PREVIOUS
            if is_lasting or is_revised:
                shown.add((self._plain(named.id) if named.id else named.wanted.pollutant, is_revised))
        self._shown[template_of(passage.destination)][name] = shown

    def marked(self, passage: Passage) -> Passage:
        def mark(block: Block) -> Block:
            if not isinstance(block, Generated) or not isinstance(block.instead_of, Table):
                return block
            standard = self._replaced_by(block.instead_of.name, passage)
            if standard in ("", _FACTORS):
                return replace(block, stands_for=standard)
            return replace(block, lines=block.lines.replace(") %}\n", f', instead_of="{standard}") %}}\n', 1))

        if passage.destination.home == Home.PAGE:
            return passage
        return replace(passage, blocks=changed(passage.blocks, mark))

    def _replaced_by(self, name: str, passage: Passage) -> str:
        tables = self._shown[template_of(passage.destination)]
        all_shown = set().union(*tables.values())
        chapter = self._catalogue.evaluate("chapter", passage.destination)
        is_revised = any(revised for _, revised in tables[name])
        contents = self._revised(chapter) if is_revised else self._contents(chapter)
        for standard, series in contents.items():
            needed = {(one if isinstance(one, str) else self._plain(one), is_revised) for one in series}
            first = next((other for other, shown in tables.items() if shown & needed), None)
            if first == name and needed <= all_shown:
                return standard
        return ""

    def _plain(self, series_id: SeriesId) -> SeriesId:
        """A sum of one thing is that thing."""
        members = self._catalogue.edition.results.members.get(series_id, ())
        return self._plain(members[0]) if len(members) == 1 else series_id

    def _contents(self, chapter: Chapter) -> dict[str, Sequence[SeriesId | str]]:
        subject = chapter.subject
        factors = [one.id for one in subject.series(Kind.FACTOR) if subject.results.timeline(one.id).has_amounts]
        implied = list(chapter.factors.implied)
        return {
            "activity": [row for group in subject.activity_groups for row in group.rows],
            "emissions": [emission_id(subject.category, code, subject.part) for code in subject.pollutants],
            "implied-factors": implied,
            _FACTORS: [*factors, *implied] if factors else [],
        }

    def _revised(self, chapter: Chapter) -> dict[str, Sequence[SeriesId | str]]:
        recalculation = chapter.recalculation
        activity = recalculation.activity[0][0] if recalculation.activity else []
        return {
            "revised-activity": [one.compared.id for one in activity],
            "revised-factors": [one.compared.id for _, one in recalculation.factors],
            "revised-emissions": [one.compared.id for one in recalculation.emissions],
        }
