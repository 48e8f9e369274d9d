"""The one series that words name. No figure has a say in it."""

from dataclasses import replace

from generator.calc.confidentiality.discretion import may_be_described
from generator.calc.edition import Edition
from generator.edit.adopt.passages import Destination
from generator.edit.adopt.series.expressions import chapter_expression, quoted
from generator.edit.adopt.series.named import Named, Unnamed
from generator.edit.adopt.series.names import Names
from generator.edit.adopt.series.units import counted_in
from generator.edit.adopt.series.wanted import Quantity, Sense, Wanted
from generator.edit.adopt.series.words import phrase_of
from generator.model.categories import TOTAL, Role
from generator.model.errors import ReportError
from generator.model.series import OTHER_ACTIVITY, Kind, SeriesId, emission_id, sum_id
from generator.model.units import find_unit
from generator.render.views.chapter import Chapter
from generator.render.views.report import ReportView
from generator.render.views.series import TimeSeries

_MAKING = frozenset(phrase_of("production produced manufacture output industry"))


class SeriesFinder:
    def __init__(self, edition: Edition, names: Names, report: ReportView) -> None:
        self._results = edition.results
        self._nomenclature = edition.nomenclature
        self._names = names
        self._report = report

    def find(self, wanted: Wanted, around: Wanted, destination: Destination) -> Named | Unnamed:
        """`around` is what the headings above the words say."""
        if wanted.doubt:
            return Unnamed(wanted.doubt)
        if wanted.unknown:
            return Unnamed(f"the data does not know '{' '.join(wanted.unknown)}', which may narrow what is meant")
        placed = self._placed(wanted, around)
        if isinstance(placed, Unnamed):
            return placed
        quantity = wanted.quantity or _quantity_by_unit(wanted, around)
        if quantity is None:
            return Unnamed("the words do not say whether it is an emission, an activity or a factor")
        if quantity == Quantity.ACTIVITY and wanted.pollutant:
            return Unnamed("both an activity and a pollutant are named")
        if quantity != Quantity.ACTIVITY:
            placed = replace(placed, pollutant=wanted.pollutant or around.pollutant)
        if not placed.pollutant and quantity not in (Quantity.ACTIVITY, Quantity.PARAMETER):
            return Unnamed("no pollutant is named")
        finders = {
            Quantity.EMISSION: self._emission,
            Quantity.ACTIVITY: self._activity,
            Quantity.FACTOR: self._factor,
            Quantity.IMPLIED_FACTOR: self._implied_factor,
            Quantity.PARAMETER: self._parameter,
        }
        try:
            return finders[quantity](replace(placed, quantity=quantity), destination)
        except ReportError as error:
            return Unnamed(error.problems[0].cause)

    def _placed(self, wanted: Wanted, around: Wanted) -> Wanted | Unnamed:
        """With its category and its part."""
        part = wanted.part or ("" if wanted.category else around.part)
        category = wanted.category or self._names.homes.get(part) or around.category
        if not category and wanted.is_total:
            category = TOTAL
        if not category:
            return Unnamed("no category is named")
        if part and self._names.homes.get(part) != category:
            return Unnamed(f"the data has no part '{part}' in {self._nomenclature[category].label}")
        if wanted.source:
            if wanted.source not in self._names.sources(category):
                return Unnamed(f"{self._nomenclature[category].label} has no source '{wanted.source}'")
            own = self._results.part_of.get((category, wanted.source), "")
            if wanted.part and own != wanted.part:
                return Unnamed(f"'{wanted.source}' is not in the part '{wanted.part}'")
            part = own if own in self._names.homes else ""
        return replace(wanted, category=category, part=part)

    def _chapter(self, wanted: Wanted, destination: Destination) -> tuple[str, Chapter]:
        chapter = self._report.part(wanted.part) if wanted.part else self._report.category(wanted.category)
        return chapter_expression(wanted.category, wanted.part, destination), chapter

    def _source(self, wanted: Wanted) -> str:
        return f"source({quoted(self._names.sources(wanted.category)[wanted.source])})"

    def _named(self, wanted: Wanted, expression: str, view: TimeSeries, caveat: str = "") -> Named:
        what = {
            Quantity.EMISSION: "emissions",
            Quantity.PARAMETER: f"parameter '{wanted.parameter}'",
        }.get(wanted.quantity or Quantity.EMISSION, str(wanted.quantity))
        places = ["the total" if wanted.category == TOTAL else self._nomenclature[wanted.category].label]
        if wanted.source:
            places.append(self._names.sources(wanted.category)[wanted.source])
        elif wanted.part:
            places.append(self._names.title(wanted.category, wanted.part))
        description = f"{wanted.pollutant} {what} of {', '.join(places)}".strip()
        return Named(expression=expression, description=description, view=view, wanted=wanted, caveat=caveat)

    def _emission(self, wanted: Wanted, destination: Destination) -> Named | Unnamed:
        category, pollutant, panel = wanted.category, wanted.pollutant, self._results.panel
        missing = Unnamed(f"the data has no such {pollutant} emissions")
        is_the_category = phrase_of(wanted.source) in self._names.spellings(category)
        if wanted.source and SeriesId(Kind.SOURCE, category, wanted.source, pollutant) in panel:
            if is_the_category and len(self._names.sources(category)) > 1:
                return Unnamed(f"'{wanted.source}' is the name of a category and of one of its sources")
            where, chapter = self._chapter(wanted, destination)
            expression = f"{where}.{self._source(wanted)}.emission({quoted(pollutant)})"
            return self._named(wanted, expression, chapter.source(wanted.source).emission(pollutant))
        if wanted.source and not is_the_category:
            return missing
        wanted = replace(wanted, source="")
        own = emission_id(category, pollutant, wanted.part)
        members = self._results.members.get(sum_id(category, pollutant), [])
        if own in panel and (wanted.part or members in ([], [own])):
            where, chapter = self._chapter(wanted, destination)
            expression = f"{where}.emission({quoted(pollutant)})"
            return self._named(wanted, expression, chapter.emission(pollutant), self._caveat_of_fuel(wanted))
        if wanted.part or not members:
            return missing
        arguments = [pollutant] if category == TOTAL else [pollutant, category]
        expression = f"report.total({', '.join(map(quoted, arguments))})"
        caveat = self._caveat_of_sum(category, pollutant) or self._caveat_of_fuel(wanted)
        return self._named(wanted, expression, self._report.total(pollutant, category), caveat)

    def _caveat_of_fuel(self, wanted: Wanted) -> str:
        if wanted.sense == Sense.FUEL and not wanted.category.startswith("1A"):
            return "the text may mean only the emissions from fuels"
        return ""

    def _caveat_of_sum(self, node: str, pollutant: str) -> str:
        if pollutant in self._results.national:
            return ""
        present = set(self._results.categories)
        for row in self._nomenclature.total_rows():
            if node in self._nomenclature.counted_in(row) and row not in present:
                return "the data holds only some of the categories of this sum"
        return ""

    def _activity(self, wanted: Wanted, destination: Destination) -> Named | Unnamed:
        if self._nomenclature[wanted.category].role == Role.GROUP:
            return Unnamed("the data adds up no activity over several categories")
        where, chapter = self._chapter(wanted, destination)
        if wanted.source:
            rows = [SeriesId(Kind.ACTIVITY, wanted.category, wanted.source)]
            expression, view = f"{where}.{self._source(wanted)}.activity", chapter.source(wanted.source).activity
        else:
            expression, view = f"{where}.activity", chapter.activity
            assert view.timeline.id
            rows = self._results.members.get(view.timeline.id, [view.timeline.id])
        are_fuels = all(self._is_a_fuel(row) for row in rows)
        caveat = ""
        if wanted.sense in (Sense.FUEL, Sense.ENERGY) and not are_fuels and not wanted.source:
            return Unnamed("the activity in the data is no fuel")
        if wanted.sense == Sense.COUNTED and not counted_in(view.timeline.unit):
            return Unnamed("the activity in the data is no number of animals or things")
        if wanted.sense == Sense.MADE and are_fuels:
            return Unnamed("the activity in the data is fuel that is used, and no production")
        if chapter.subcategories and not wanted.source:
            caveat = "the sub-categories have activity of their own"
        elif not wanted.source and not are_fuels and len(rows) == 1 and wanted.sense != Sense.DATA:
            caveat = f"the activity in the data is '{view.name}', and the text may mean another"
        return self._named(wanted, expression, view, caveat or self._caveat_of_sense(wanted, view, are_fuels))

    def _caveat_of_sense(self, wanted: Wanted, view: TimeSeries, are_fuels: bool) -> str:
        """What a country makes of a thing is not what it uses, and the data seldom says which it holds."""
        said = f"{view.name} {view.timeline.unit} {self._names.title(wanted.category, wanted.part)}"
        is_made = not are_fuels and not _MAKING.isdisjoint(phrase_of(said))
        if wanted.sense == Sense.ENERGY and not wanted.source:
            return "the data holds fuels, and the text may mean electricity too"
        if wanted.sense == (Sense.USED if is_made else Sense.MADE):
            return "one of text and data may mean what is made, and the other what is used"
        return ""

    def _is_a_fuel(self, activity: SeriesId) -> bool:
        series = self._results.panel[activity]
        if series.fuel_group:
            return series.fuel_group != OTHER_ACTIVITY
        return _measure_of(series.unit) == "energy"

    def _factor(self, wanted: Wanted, destination: Destination) -> Named | Unnamed:
        where, chapter = self._chapter(wanted, destination)
        if not wanted.source:
            factors = [one.id for one in chapter.subject.series(Kind.FACTOR) if one.id.pollutant == wanted.pollutant]
            sources = [factor.source for factor in factors if chapter.has_source(factor.source)]
            if not sources:
                implied = self._implied_factor(replace(wanted, quantity=Quantity.IMPLIED_FACTOR), destination)
                if isinstance(implied, Named):
                    return replace(implied, caveat="the data has only the factor that emissions and activity imply")
                return Unnamed(f"the data has no such factor for {wanted.pollutant}")
            if len(sources) > 1:
                return Unnamed(f"several sources have a factor for {wanted.pollutant}, and none is named")
            return self.find(replace(wanted, source=sources[0]), Wanted(), destination)
        expression = f"{where}.{self._source(wanted)}.factor({quoted(wanted.pollutant)})"
        return self._named(wanted, expression, chapter.source(wanted.source).factor(wanted.pollutant))

    def _implied_factor(self, wanted: Wanted, destination: Destination) -> Named | Unnamed:
        where, chapter = self._chapter(wanted, destination)
        if wanted.source:
            return self._factor(replace(wanted, quantity=Quantity.FACTOR), destination)
        if wanted.pollutant not in chapter.factors.implied:
            return Unnamed(f"the data implies no such factor for {wanted.pollutant}")
        expression = f"{where}.factors.implied[{quoted(wanted.pollutant)}]"
        return self._named(wanted, expression, chapter.factors.implied[wanted.pollutant])

    def _parameter(self, wanted: Wanted, destination: Destination) -> Named | Unnamed:
        if not wanted.parameter:
            return Unnamed("no parameter is named")
        where, chapter = self._chapter(wanted, destination)
        if wanted.source:
            where = f"{where}.{self._source(wanted)}"
            view = chapter.source(wanted.source).parameter(wanted.parameter, wanted.pollutant)
        else:
            view = chapter.parameter(wanted.parameter, wanted.pollutant)
        assert view.timeline.id
        if not view.is_confidential and self._may_betray(view.timeline.id):
            return Unnamed("the report does not print this parameter, since a confidential figure rests on it")
        wanted = replace(wanted, pollutant=view.timeline.id.pollutant)
        arguments = [wanted.parameter, wanted.pollutant] if wanted.pollutant else [wanted.parameter]
        return self._named(wanted, f"{where}.parameter({', '.join(map(quoted, arguments))})", view)

    def _may_betray(self, parameter: SeriesId) -> bool:
        derivations = self._results.derivations
        is_an_input = any(parameter in derivations[one].inputs for one in self._results.hidden if one in derivations)
        return is_an_input or not may_be_described(self._results, parameter)


def _measure_of(unit: str) -> str:
    parsed = find_unit(unit) if unit else None
    return parsed.measures if parsed else ""


def _quantity_by_unit(wanted: Wanted, around: Wanted) -> Quantity | None:
    if wanted.parameter:
        return Quantity.PARAMETER
    measure = _measure_of(wanted.unit)
    if "/" in wanted.unit:
        return Quantity.FACTOR
    if measure == "mass" and wanted.pollutant:
        return Quantity.EMISSION
    if measure == "energy" or (measure == "mass" and wanted.source and not around.pollutant):
        return Quantity.ACTIVITY
    return None
