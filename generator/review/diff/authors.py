"""Whether an author changed a sentence: known from both sides' templates and notes, or else judged by its words."""

import re
from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path

from generator.calc.edition import Edition
from generator.model.errors import ReportError
from generator.model.notes import Facts
from generator.read.text import read_text
from generator.render.templates import SUFFIX
from generator.review.diff.passages import (
    Passage,
    Passages,
    built_in_passages,
    expressions_of,
    passages_of_template,
    passages_of_text,
    words_in,
)
from generator.review.diff.readings import bare_year, read
from generator.review.diff.subjects import CATEGORY_CODE, POLLUTANT

# A passage, after the category that it was typed for. That is "" where it can stand on any page.
_Typed = tuple[str, Passage]

# The places of templates that are for no one category.
_PAGES = "pages"
_EVERYWHERE = ""
_FEWEST_EDITED_WORDS = 3
_LEAST_BUILT_IN_SHARE = 0.4
# Notation keys, method codes and key category flags read alike in every language.
_CODE = re.compile(r"\b(?:N[AEOR]|IE|C|CS|PS|T[123]|[Tt]ier \d)\b|[LT-]/[LT-]")
_VERDICT = re.compile(r"\b(?:rose|fell|(?:in|de)creased|above|below|highest|lowest|met|missed|exceeded)\b")


class Edits:
    """What the team typed on one side only."""

    def __init__(self, old: Edition, new: Edition) -> None:
        # Last year's reasons go with last year's recalculations; nobody has edited them away.
        before, after = set(_typed(old, with_reasons=new.year <= old.year)), set(_typed(new, with_reasons=True))
        self._removed, self._added = before - after, after - before
        self._recoded = {place for place, _ in _code(old) - _code(new)}
        self._by_category: dict[str, tuple[Passages, Passages]] = {}

    def explain(self, old: str, new: str, category: str) -> bool:
        """Whether the edits account for the change. Its figures may have changed besides, but no other word."""
        removed, added = self._for(category)
        if not (removed or added):
            return False
        before, after = words_in(old), words_in(new)
        was_typed, is_typed = removed.cover(before), added.cover(after)
        if not (was_typed or is_typed):
            return False
        if not (before and after):
            return len(was_typed or is_typed) >= min(_FEWEST_EDITED_WORDS, len(before or after))
        gone, come = _changed_positions(before, after)
        if any(position not in is_typed and not after[position].isdecimal() for position in come):
            return False
        # Without a changed word, it is the punctuation or a capital.
        return bool(come & is_typed or gone & was_typed or before == after)

    def may_recalculate(self, category: str) -> bool:
        """Whether an expression of the page's templates was changed, so that a figure may now be another one."""
        return not self._recoded.isdisjoint([category or _PAGES, _EVERYWHERE])

    def _for(self, category: str) -> tuple[Passages, Passages]:
        if category not in self._by_category:
            self._by_category[category] = _on_page(self._removed, category), _on_page(self._added, category)
        return self._by_category[category]


def _on_page(typed: set[_Typed], category: str) -> Passages:
    return Passages(passage for own, passage in typed if not category or own in ("", category))


def _changed_positions(before: Passage, after: Passage) -> tuple[set[int], set[int]]:
    gone, come = set(range(len(before))), set(range(len(after)))
    for old_start, new_start, size in SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks():
        gone.difference_update(range(old_start, old_start + size))
        come.difference_update(range(new_start, new_start + size))
    return gone, come


def _typed(edition: Edition, *, with_reasons: bool) -> Iterator[_Typed]:
    for place, source in templates_of(edition):
        category = "" if place in (_PAGES, _EVERYWHERE) else place
        yield from ((category, passage) for passage in passages_of_template(source))
    for category, text in _texts(edition, with_reasons=with_reasons):
        yield from ((category, passage) for passage in passages_of_text(text))


def _code(edition: Edition) -> set[tuple[str, str]]:
    return {(place, expression) for place, source in templates_of(edition) for expression in expressions_of(source)}


def templates_of(edition: Edition) -> Iterator[tuple[str, str]]:
    """Each after the category or other place that it is for."""
    folder = edition.folder.root / "templates"
    for path in folder.rglob("*.j2"):
        top = path.relative_to(folder).parts[0]
        place = _PAGES if top == _PAGES else _EVERYWHERE
        if top == "categories" and (category := edition.nomenclature.find(path.name.removesuffix(SUFFIX))):
            place = category.code
        yield place, _source(path)


def _source(path: Path) -> str:
    # One that cannot be read is in no page.
    with suppress(ReportError, OSError):
        return read_text(path, path.name)
    return ""


def _texts(edition: Edition, *, with_reasons: bool) -> Iterator[tuple[str, str]]:
    notes, settings = edition.notes, edition.settings
    for code, facts in notes.categories.items():
        yield from ((code, text) for text in _prose_of(facts, with_reasons=with_reasons))
    general = [settings.title, settings.publisher, settings.country_name]
    general += [*settings.abbreviations, *settings.abbreviations.values()]
    for facts in notes.parts.values():
        general += _prose_of(facts, with_reasons=with_reasons)
    general += [text for text, _ in (*notes.misses.values(), *notes.settled.values())]
    for author, _ in notes.authors:
        general += [author.name, author.institution]
    for event in notes.events:
        general += [event.name, event.text, *event.citations]
    for work in edition.folder.references.values():
        general += [work.authors, work.title, work.short, work.publisher, work.url]
    for followed in edition.recommendations:
        general += [followed.row.finding, *(answer.text for answer in followed.answers)]
    for series in edition.results.submission.inputs:
        if series.note or series.citations:
            general += [series.note, *series.citations]
    yield from (("", text) for text in set(general))


def _prose_of(facts: Facts, *, with_reasons: bool) -> list[str]:
    texts = [
        facts.title,
        facts.note,
        facts.methodology,
        facts.activity_data,
        facts.emission_factors,
        facts.improvements,
    ]
    if with_reasons:
        texts.append(facts.recalculation)
    if isinstance(facts.not_estimated, dict):
        return [*texts, *facts.not_estimated.values()]
    return [*texts, facts.not_estimated]


def reads_as_prose(old: str, new: str) -> bool:
    """For finished pages: words changed, but no code or verdict, in a sentence that the product does not write."""
    before, after = read(old), read(new)
    if bare_year(old or new) or before.unsigned_words == after.unsigned_words or is_built_in(old) or is_built_in(new):
        return False
    # In other wording than the built-in one, only their figures tell the sentences that were generated.
    if before.figures or after.figures:
        return False
    return all(pattern.findall(old) == pattern.findall(new) for pattern in (_CODE, CATEGORY_CODE, _VERDICT, POLLUTANT))


def is_built_in(sentence: str, without: tuple[str, ...] = ()) -> bool:
    words = words_in(sentence)
    count = sum(not word.isdecimal() for word in words)
    return count > 0 and len(built_in_passages(without).cover(words)) >= count * _LEAST_BUILT_IN_SHARE
