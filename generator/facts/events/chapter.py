"""For each event, the series of a chapter beside which it is told."""

from collections.abc import Iterator

from generator.facts.events.explanations import fits_of
from generator.facts.events.fit import Fit, Step
from generator.facts.subject import Subject
from generator.model.series import Kind, SeriesId, emission_id


def steps_of_chapter(subject: Subject) -> list[Step]:
    """One for each event that fits."""
    steps = []
    for fit in fits_of(subject.results):
        if fit.reach.holds(subject.category):
            found = filter(None, map(fit.step, _candidates(subject, fit)))
            if step := next(found, None):
                steps.append(step)
    return steps


def _candidates(subject: Subject, fit: Fit) -> Iterator[SeriesId]:
    """The activity before the emissions, key pollutants before others, and sums before their sources."""
    pollutants = sorted(subject.pollutants, key=lambda code: code not in subject.key_pollutants)
    if not subject.parts:
        yield from (group.total for group in subject.described_activity)
    yield from (emission_id(subject.category, code, subject.part) for code in pollutants)
    if subject.parts:
        return
    if fit.reach.is_narrow:
        yield from _of_sources(subject, pollutants)
    # Where activity made most of the step, a limit still explains its factor.
    for code in pollutants:
        yield from (SeriesId(Kind.FACTOR, subject.category, source, code) for source in subject.sources)


def _of_sources(subject: Subject, pollutants: list[str]) -> Iterator[SeriesId]:
    for group in subject.activity_groups:
        yield from group.rows
    for code in pollutants:
        yield from (SeriesId(Kind.SOURCE, subject.category, source, code) for source in subject.sources)
