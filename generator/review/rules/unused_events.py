"""Events of the notes that explain nothing, that no page prints, or that were left behind."""

import re
from collections.abc import Iterator
from dataclasses import replace

from generator.calc.edition import Edition
from generator.facts.events.explanations import fits_of
from generator.facts.events.fit import Fit
from generator.model.categories import TOTAL
from generator.model.errors import Place, did_you_mean
from generator.model.events import Event
from generator.model.findings import Finding
from generator.model.series import Kind, fold, slug
from generator.render.renderer import Renderer
from generator.render.text import escape, paragraphs
from generator.review.rules.unfit_events import why_not

_CHART_OR_ITS_NOTE = re.compile(r"^\s*!\[.*$|^.*\n\s*\{ \.remark \}$", re.MULTILINE)
# "Economic crisis" or "Recession", but not "German reunification", "Directive 2010/75/EU" or "COVID-19".
_LIKE_A_HEADING = re.compile(r"(?!Brexit|Covid|\w+(an|ish|ese) |French|Dutch|Swiss)[A-Z][a-z]+( [a-z].*)?")


def unused_events(renderer: Renderer) -> Iterator[Finding]:
    edition = renderer.edition
    if not edition.notes.events:
        yield from _left_behind(edition)
        return
    printed = fold("\n".join(_CHART_OR_ITS_NOTE.sub("", page.markdown) for page in renderer.all_pages()))
    for fit, true_fit in zip(fits_of(edition.results), fits_of(edition.full), strict=True):
        if slips := list(_unknown_names(edition, fit)):
            yield from slips
        elif _fits_somewhere(edition, fit):
            yield from _unprinted(fit.event, printed)
            yield from _odd_name(fit.event, printed)
            yield from _categories_without_a_step(edition, fit)
        elif _fits_somewhere(edition, true_fit) and edition.results.hidden:
            remedy = "Keep it for the check, or add a sector whose sum is published."
            yield _finding(fit.event, "is not printed: the figures that it explains are confidential", remedy)
        else:
            reason, remedy = why_not(edition.results, fit)
            yield _finding(fit.event, f"fits no step: {reason}", remedy)


def _finding(event: Event, what: str, remedy: str, category: str = "") -> Finding:
    return Finding(
        rule="unused-event",
        severity="note",
        message=f"the event '{event.name}' ({event.when}) {what}",
        remedy=remedy,
        place=event.place,
        category=category or event.categories[0],
        years=(event.first,),
    )


def _odd_name(event: Event, printed: str) -> Iterator[Finding]:
    if _LIKE_A_HEADING.fullmatch(event.name) and fold(f"owing to {escape(event.name)}") in printed:
        remedy = f'Unless it is a proper name, write name = "the {event.name[0].lower()}{event.name[1:]}".'
        yield replace(_finding(event, f"is printed as 'owing to {event.name}'", remedy), rule="event-name")


def _left_behind(edition: Edition) -> Iterator[Finding]:
    earlier = edition.full_previous.submission if edition.full_previous else None
    if earlier and earlier.notes.events and earlier.year < edition.year:
        names = "; ".join(dict.fromkeys(event.name for event in earlier.notes.events))
        yield Finding(
            rule="dropped-events",
            severity="note",
            message=f"this submission has none of the events of submission {earlier.year}: {names}",
            remedy=f"Copy each [[event]] that still holds from the notes of data/{earlier.year}.",
            place=Place(f"data/{edition.year}/notes.toml"),
        )


def _unknown_names(edition: Edition, fit: Fit) -> Iterator[Finding]:
    results, event = edition.results, fit.event
    own = results.of_kind(Kind.SOURCE) + results.of_kind(Kind.ACTIVITY)
    sources = {one.id.source: one.label for one in own if one.id.source and fit.reach.holds(one.id.category)}
    parts = {part for (category, _), part in results.part_of.items() if fit.reach.holds(category)}
    for name in event.sources:
        if fold(name) not in sources:
            remedy = f"{did_you_mean(name, sources.values())}Use a name from the column 'source'."
            yield _finding(event, f"names the source '{name}', which its categories do not have", remedy)
    for name in event.parts:
        if slug(name) not in parts:
            remedy = f"{did_you_mean(name, parts)}Use a name from the column 'part'."
            yield _finding(event, f"names the part '{name}', which its categories do not have", remedy)


def _fits_somewhere(edition: Edition, fit: Fit, node: str = "") -> bool:
    """In any of its categories, or in the one given and those under it."""
    if any(fit.step(one) for one in fit.reach.named_series() if node in ("", one.category)):
        return True
    if node == TOTAL:
        return False
    nomenclature = edition.nomenclature
    for code in filter(fit.reach.holds, edition.results.categories):
        is_under = node in ("", code, nomenclature[code].gnfr, *nomenclature.ancestors(code))
        if is_under and any(fit.step(series.id) for series in edition.results.panel.of_category(code)):
            return True
    return False


def _categories_without_a_step(edition: Edition, fit: Fit) -> Iterator[Finding]:
    for code in fit.event.categories:
        if not _fits_somewhere(edition, fit, code):
            label = "the national totals" if code == TOTAL else edition.nomenclature[code].label
            remedy = "Check the figures of those years, or take the category out of the event."
            yield _finding(fit.event, f"fits no step that can be shown in {label}", remedy, code)


def _unprinted(event: Event, printed: str) -> Iterator[Finding]:
    first_paragraph = paragraphs(event.text).split("\n")[0]
    if fold(escape(event.name)) not in printed:
        remedy = f"Cite it in a template, as in {{{{ chapter.event({event.first}) }}}}, or name a narrower category."
        yield _finding(event, "is printed on no page", remedy)
    elif fold(first_paragraph) not in printed:
        remedy = f"Put {{{{ chapter.event({event.first}).text }}}} where the template cites the event, or remove it."
        yield _finding(event, "has a text that no page prints", remedy)
