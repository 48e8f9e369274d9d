"""What the square brackets after a name say: a category, a source, a pollutant, or several of these."""

from functools import cached_property

from generator.calc.expressions import Name
from generator.model.categories import TOTAL, Nomenclature
from generator.model.errors import refusal
from generator.model.pollutants import find_pollutant
from generator.model.series import Kind, Panel, SeriesId, fold

KINDS = {"activity": Kind.ACTIVITY, "factor": Kind.FACTOR, "emission": Kind.REPORTED}


class Scopes:
    def __init__(self, inputs: Panel, nomenclature: Nomenclature) -> None:
        self._nomenclature = nomenclature
        self._inputs = inputs

    @cached_property
    def _sources(self) -> set[str]:
        return {series.id.source for series in self._inputs} - {""}

    def wanted(self, name: Name, own: SeriesId) -> SeriesId:
        """The row's own category, source and pollutant, except for what the square brackets name."""
        if name.name in KINDS:
            wanted = SeriesId(KINDS[name.name], own.category, own.source, own.pollutant)
        else:
            wanted = SeriesId(Kind.PARAMETER, own.category, own.source, own.pollutant, name.name)
        if name.scope:
            for piece in filter(str.strip, self._pieces(name.scope)):
                wanted = self._narrowed(wanted, piece)
        if wanted.kind == Kind.ACTIVITY:
            return wanted.activity
        return wanted

    def refuse_if_doubtful_in_a_sum(self, name: Name) -> None:
        """To a spreadsheet's user, [1A1a: 1A1c] is a range. And 'Total' may be a row that is not there."""
        named: dict[str, str] = {}
        for piece in filter(str.strip, self._pieces(name.scope)):
            alone = self._narrowed(SeriesId(KINDS[name.name]), piece)
            what = "sources"
            if alone.category:
                what = "categories"
            elif alone.pollutant:
                what = "pollutants"
            if alone.pollutant and alone.kind == Kind.ACTIVITY:
                raise refusal(
                    f"in {name.text}, '{piece.strip()}' is no source, and activity has no pollutant",
                    "Correct the name, or leave it out to add up all sources.",
                )
            if alone.category == TOTAL and fold(piece) == TOTAL:
                raise refusal(
                    f"in {name.text}, '{piece.strip()}' may be a row or the whole inventory, and there is no such row",
                    "Leave it out to add up a category's sources, or write 'National total'.",
                )
            if what in named:
                raise refusal(
                    f"{name.text} names two {what}, '{named[what]}' and '{piece.strip()}'",
                    f"A colon makes no range. Name each by itself: sum({name.name}[...], {name.name}[...]).",
                )
            named[what] = piece.strip()

    def _pieces(self, scope: str) -> list[str]:
        """Split at colons, except those inside a source's name."""
        pieces = scope.split(":")
        for start, end in ((0, len(pieces)), (1, len(pieces)), (0, -1), (1, -1)):
            source = ":".join(pieces[start:end])
            if fold(source) in self._sources:
                return [*pieces[:start], source, *pieces[end:]]
        return pieces

    def _narrowed(self, wanted: SeriesId, piece: str) -> SeriesId:
        is_source = fold(piece) in self._sources
        pollutant = find_pollutant(piece)
        # 'Lead' and 'Ammonia' are names of products too, so against a source only the exact code wins.
        is_exact_code = piece.strip() == pollutant and wanted.kind != Kind.ACTIVITY
        if pollutant and (is_exact_code or not is_source):
            return wanted._replace(pollutant=pollutant)
        category = self._nomenclature.find(piece)
        if category and not is_source:
            return wanted._replace(category=category.code)
        return wanted._replace(source=fold(piece))
