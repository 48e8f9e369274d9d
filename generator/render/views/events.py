"""The events of the notes, for an author's own sentences and for the built-in ones."""

from collections.abc import Sequence

from markupsafe import Markup

from generator.facts.citations import Cited
from generator.facts.events.chapter import steps_of_chapter
from generator.facts.events.explanations import Explanation, explanations, fits_of, is_its_own_story
from generator.facts.events.fit import Step
from generator.facts.events.reach import ACTIVITY_KINDS, part_of
from generator.facts.subject import Subject
from generator.model.categories import TOTAL
from generator.model.errors import did_you_mean, refusal
from generator.model.events import Event
from generator.model.series import Kind, SeriesId, fold
from generator.render.reach import for_templates
from generator.render.text import Text, paragraphs
from generator.render.views.citations import as_references
from generator.render.views.context import Context
from generator.render.views.series import TimeSeries
from generator.render.views.values import ChangeView


def is_the_series_itself(series: TimeSeries) -> bool:
    """A recalculation or a share has other steps. The change of a total since its base year has the same."""
    if series.compared is not None or series.timeline.id is None:
        return False
    return not series.is_percent or series.timeline.id.category == TOTAL


def _references(event: Event) -> list[str]:
    return as_references([*event.references, *(Cited(text, text) for text in event.citations)])


def _as_sentences(text: str) -> str:
    """A built-in sentence may follow it."""
    return f"{text}." if text[-1].isalnum() else text


@for_templates(python_only=("event",))
class EventView:
    """Once a page prints it, its name or its text, the built-in sentence about it is left out there."""

    def __init__(self, context: Context, event: Event, step: Step | None = None) -> None:
        self._context = context
        self._step = step
        self.event = event
        self.year = event.first
        self.years = list(event.years)
        self.references = _references(event)

    def _cited(self) -> Event:
        self._context.telling.by_author.add(self.event.identity)
        return self.event

    @property
    def name(self) -> Text:
        return Text(self._cited().name)

    @property
    def text(self) -> Markup:
        return paragraphs(self._cited().text)

    @property
    def fits(self) -> bool:
        return self._step is not None

    @property
    def change(self) -> ChangeView:
        if self._step is None:
            remedy = "Ask for .fits first, or take the change from a series, as in chapter.activity.change(2008, 2009)."
            raise refusal(f"'{self.event.name}' fits no step here", remedy)
        return self._context.series(self._step.series).change_of(self._step.change)

    def __html__(self) -> str:
        return self.name.__html__() + self._context.telling.cite(self.references)


def events_of_report(context: Context) -> list[EventView]:
    return [EventView(context, event) for event in context.edition.notes.events]


def events_of_chapter(context: Context, subject: Subject) -> list[EventView]:
    """Those that name its category or a sector above it, whether or not they fit a step."""
    steps = {step.event: step for step in steps_of_chapter(subject)}
    views = []
    for fit in fits_of(subject.results):
        if fit.reach.concerns(subject.category, subject.part):
            views.append(EventView(context, fit.event, steps.get(fit.event)))
    return views


def matching(events: Sequence[EventView], wanted: object) -> list[EventView]:
    """By one of its years, or by words of its name. Entries of one name and date are one event."""
    words = fold(str(wanted))
    if words.isdigit():
        found = [view for view in events if int(words) in view.years]
        closest = [view for view in found if view.years == [int(words)]]
    else:
        found = [view for view in events if words in fold(view.event.name)]
        closest = [view for view in found if words == fold(view.event.name)]
    distinct: dict[object, EventView] = {}
    for view in sorted(closest or found, key=lambda view: not view.fits):
        distinct.setdefault(view.event.identity, view)
    return list(distinct.values())


def the_one(events: Sequence[EventView], wanted: object, owner: str) -> EventView:
    found = matching(events, wanted)
    if len(found) == 1:
        return found[0]
    known = "; ".join(f"{view.event.name} ({view.event.when})" for view in found or events)
    if found:
        raise refusal(f"{owner} has several events for '{wanted}'", f"Ask for one by its name or year: {known}.")
    remedy = did_you_mean(str(wanted), [view.event.name for view in events])
    remedy += f"It has: {known}. " if events else "Add an [[event]] to notes.toml. "
    remedy += "If only other submissions have it, ask has_event(...) first."
    raise refusal(f"{owner} has no event '{wanted}' in this submission", remedy)


@for_templates()
class CauseView:
    def __init__(self, event: Event) -> None:
        self.name = Text(event.name)
        self.references = _references(event)


@for_templates()
class ExplanationView:
    """What a built-in sentence says about one step."""

    def __init__(self, context: Context, explanation: Explanation) -> None:
        results, series_id = context.edition.results, explanation.steps[0].series
        series = context.series(series_id).handy
        self.change = series.change_of(series.timeline.change(*explanation.steps[0].years))
        self.is_of_one_year = explanation.steps[0].years[1] - explanation.steps[0].years[0] == 1
        self.extent = explanation.extent.value
        by_name = {step.event.name.casefold(): CauseView(step.event) for step in explanation.steps}
        self.causes = list(by_name.values())
        labels = {code: results.nomenclature[code].label for code in explanation.categories}
        self.categories = [context.chapter_link(label, code) for code, label in labels.items()]
        self.texts = []
        for step in explanation.steps:
            if is_its_own_story(results, step) and context.telling.take_text(step.event.text):
                self.texts.append(paragraphs(_as_sentences(step.event.text)))
        # What the series is of.
        self.pollutant = series_id.pollutant
        self.is_factor = series_id.kind == Kind.FACTOR
        self.source = Text(_source_of(context, series_id))
        members = results.members.get(series_id, [series_id])
        self.is_fuel = series_id.kind in ACTIVITY_KINDS and context.series(members[0]).is_fuel


def _source_of(context: Context, series_id: SeriesId) -> str:
    """Empty for a sum of several."""
    results = context.edition.results
    if series_id.kind == Kind.ACTIVITY_SUM:
        emitting = [one for one in results.members[series_id] if results.timeline(one).has_amounts]
        return str(context.series(emitting[0]).name) if len(emitting) == 1 else ""
    return str(context.series(series_id).name) if series_id.source else ""


def untold(context: Context, steps: Sequence[Step]) -> list[ExplanationView]:
    """Those that the page has not told. From now on it has."""
    results = context.edition.results
    by_series: dict[SeriesId, list[Step]] = {}
    for step in steps:
        scope = ("", "") if step.series.kind == Kind.SUM else (step.series.category, part_of(results, step.series))
        if context.telling.take(step.event, scope):
            by_series.setdefault(step.series, []).append(step)
    found = []
    for of_one_series in by_series.values():
        found += explanations(results, of_one_series)
    found.sort(key=lambda explanation: explanation.steps[0].years)
    return [ExplanationView(context, explanation) for explanation in found]
