"""Prose that will go stale or was never finished, in templates and notes."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from jinja2 import nodes
from pydantic import BaseModel

from generator.model.errors import Place
from generator.model.findings import Finding
from generator.model.placeholders import STRAY_PROMPT, placeholder_in, placeholder_in_entry
from generator.render.renderer import Renderer
from generator.review.rules.pinned_years import without_pinned_years

_UNITS = r"%|per ?cent|[kM]?t|tonnes|[GM]g|kg|[GTP]J"
_FIGURE = re.compile(rf"(?<![\w.,/-])(?:\d[\d.,]*\s?(?:{_UNITS})(?!\w)|\d{{1,3}}(?:,\d{{3}})+(?!\d))")
_YEAR = re.compile(r"(?<![\w./(-])(?<!uidebook )(?<!uidelines )(?:19|20)\d\d(?![\w/)]|[.,]\d)")
_NOT_PROSE = re.compile(r"\]\([^)]*\)|<[^>]*>|https?://\S+|`[^`]*`|\b(?:95|100)\s?%")
FIXED_MARK = "{# fixed #}"
# Older years are history, and rarely meant as "the latest".
_RECENT_YEARS = 8


class _Text(NamedTuple):
    """A piece of text that the team typed."""

    place: Place | None
    # Empty if it is not known.
    category: str
    text: str
    # Whether its figures are marked as meant to stay.
    is_fixed: bool = False
    # Of a template: the text without the years that its live figures are taken from.
    unpinned: str = ""


def _template_texts(renderer: Renderer) -> Iterator[_Text]:
    """What the team's templates hold outside of Jinja's tags, line by line."""
    environment = renderer.engine.environment
    categories = _categories_of_templates(renderer)
    assert environment.loader
    for name in renderer.templates.names:
        if not name.endswith(".j2"):
            continue
        file = f"templates/{name}"
        source, _, _ = environment.loader.get_source(environment, name)
        lines = source.split("\n")
        with renderer.explained():
            tree = environment.parse(source, file, file)
        dated = _of_one_submission(tree)
        unpinned = without_pinned_years(tree)
        for data in tree.find_all(nodes.TemplateData):
            both = zip(data.data.split("\n"), unpinned.get(id(data), data.data).split("\n"), strict=True)
            for number, (text, rest) in enumerate(both, data.lineno):
                is_fixed = id(data) in dated or (number <= len(lines) and FIXED_MARK in lines[number - 1])
                yield _Text(Place(file, line=number), categories.get(name, ""), text, is_fixed, rest)


def _of_one_submission(tree: nodes.Template) -> set[int]:
    """The ids of the texts under `if report.submission == 2025`, which cannot go stale."""
    found: set[int] = set()
    for branch in tree.find_all(nodes.If):
        if _names_a_submission(branch.test):
            for statement in branch.body:
                found.update(id(data) for data in statement.find_all(nodes.TemplateData))
    return found


def _names_a_submission(test: nodes.Node) -> bool:
    if isinstance(test, nodes.And):
        return _names_a_submission(test.left) or _names_a_submission(test.right)
    if not isinstance(test, nodes.Compare) or not isinstance(test.expr, nodes.Getattr):
        return False
    compared = test.ops[0]
    return test.expr.attr == "submission" and compared.op == "eq" and isinstance(compared.expr, nodes.Const)


def _categories_of_templates(renderer: Renderer) -> dict[str, str]:
    homes = {part: category for (category, _), part in renderer.edition.results.part_of.items()}
    categories = {name: code for code, name in renderer.templates.categories.items()}
    for part, name in renderer.templates.parts.items():
        categories[name] = homes.get(part, "")
    return categories


def _entries(renderer: Renderer) -> Iterator[_Text]:
    """What the notes, the settings and the list of references give to print."""
    edition = renderer.edition
    notes, settings = edition.notes, edition.settings
    for name, facts in (*notes.categories.items(), *notes.parts.items()):
        category = name if name in notes.categories else ""
        for entry, value in facts:
            for text in _texts_in(value):
                yield _Text(notes.places.get((name, entry)), category, text)
    for line, place in (*notes.settled.values(), *notes.misses.values()):
        yield _Text(place, "", line)
    for event in notes.events:
        for text in (event.text, *event.citations):
            yield _Text(event.place, "", text)
    for author, place in notes.authors:
        yield _Text(place, "", author.name)
        yield _Text(place, "", author.institution)
    printed = (settings.title, settings.country_name, settings.publisher)
    for text in (*printed, *settings.subcategories.values(), *settings.abbreviations.values()):
        yield _Text(Place("data/report.toml"), "", text)
    for text in _texts_in(edition.folder.references):
        yield _Text(Place("data/references.toml"), "", text)


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, BaseModel):
        yield from _texts_in(dict(value))
    elif isinstance(value, Mapping):
        for inner in value.values():
            yield from _texts_in(inner)


def _table_texts(renderer: Renderer) -> Iterator[_Text]:
    """The labels and notes of the team's own rows, and its answers to reviews."""
    edition = renderer.edition
    for series in edition.full.submission.inputs:
        if not series.imported:
            yield _Text(series.place, series.id.category, f"{series.label} {series.note} .")
    for one in edition.recommendations:
        for answer in one.answers:
            yield _Text(one.row.place, "", f"{answer.text} .")


def _figures_in(piece: _Text, submission: int) -> list[str]:
    """Quantities and recent years."""
    figures: list[str] = _FIGURE.findall(_NOT_PROSE.sub(" ", piece.text))
    for year in _YEAR.findall(_NOT_PROSE.sub(" ", piece.unpinned)):
        if 0 <= submission - int(year) <= _RECENT_YEARS:
            figures.append(year)
    return figures


def typed_figures(renderer: Renderer) -> Iterator[Finding]:
    found: dict[tuple[Place | None, str], list[str]] = {}
    for piece in _template_texts(renderer):
        if piece.is_fixed:
            continue
        if typed := _figures_in(piece, renderer.edition.year):
            found.setdefault((piece.place, piece.category), []).extend(typed)
    for (place, category), typed in found.items():
        yield Finding(
            rule="typed-figure",
            severity="warning",
            message=f"typed in the text, and so never updated: {'; '.join(dict.fromkeys(typed))}",
            remedy=f"Print it from the data, as in {{{{ series.latest.year }}}}, or begin the line with {FIXED_MARK}.",
            place=place,
            category=category,
        )


def placeholders(renderer: Renderer) -> Iterator[Finding]:
    for piece in (*_template_texts(renderer), *_table_texts(renderer)):
        if placeholder := placeholder_in(piece.text):
            yield _unfinished(piece, placeholder)
    for piece in _entries(renderer):
        if placeholder := placeholder_in_entry(piece.text):
            yield _unfinished(piece, placeholder)


def _unfinished(piece: _Text, placeholder: str) -> Finding:
    remedy = "Finish the text or remove it."
    if placeholder == STRAY_PROMPT:
        remedy += ' A prompt is hidden only in a template, and with double braces: {{ todo("...") }}.'
    return Finding(
        rule="placeholder",
        severity="error",
        message=f"the text has the placeholder '{placeholder}'",
        remedy=remedy,
        place=piece.place,
        category=piece.category,
    )
