"""Prose that will go stale or was never finished, in templates and notes."""

import re
from collections.abc import Iterator

from jinja2 import nodes

from generator.model.errors import Place
from generator.model.findings import Finding
from generator.render.renderer import Renderer

# '??? info' opens a folding box.
_PLACEHOLDER = re.compile(
    r"\?{3,}(?!\+? [a-z]+(?: \"|\s*$))|\b(?:TODO|TBD|FIXME|XXX+)\b|(?i:lorem ipsum)|\[\([A-Z]+\d{4}"
)
_UNITS = r"%|per ?cent|[kM]?t|tonnes|[GM]g|kg|[GTP]J"
_FIGURE = re.compile(rf"(?<![\w.,/-])(?:\d[\d.,]*\s?(?:{_UNITS})(?!\w)|\d{{1,3}}(?:,\d{{3}})+(?!\d))")
_YEAR = re.compile(r"(?<![\w./(-])(?<!uidebook )(?<!uidelines )(?:19|20)\d\d(?![\w/)]|[.,]\d)")
_NOT_PROSE = re.compile(r"\]\([^)]*\)|<[^>]*>|https?://\S+|`[^`]*`|\b(?:95|100)\s?%")
FIXED_MARK = "{# fixed #}"
# Older years are history, and rarely meant as "the latest".
_RECENT_YEARS = 8


def _prose_lines(renderer: Renderer) -> Iterator[tuple[Place, str, str, bool]]:
    """Each piece of typed text: its place, its category if known, the text, and whether it is marked as fixed."""
    environment, templates = renderer.engine.environment, renderer.templates
    results = renderer.edition.results
    homes = {part: category for (category, _), part in results.part_of.items()}
    subjects = {name: code for code, name in templates.categories.items()}
    subjects |= {name: homes.get(part, "") for part, name in templates.parts.items()}
    assert environment.loader
    for name in (name for name in templates.names if name.endswith(".j2")):
        source = environment.loader.get_source(environment, name)[0]
        lines = source.split("\n")
        with renderer.explained():
            tree = environment.parse(source, f"templates/{name}", f"templates/{name}")
        for data in tree.find_all(nodes.TemplateData):
            for number, text in enumerate(data.data.split("\n"), data.lineno):
                is_fixed = number <= len(lines) and FIXED_MARK in lines[number - 1]
                yield Place(f"templates/{name}", line=number), subjects.get(name, ""), text, is_fixed


def typed_figures(renderer: Renderer) -> Iterator[Finding]:
    year = renderer.edition.year
    found: dict[tuple[Place, str], list[str]] = {}
    for place, category, text, is_fixed in _prose_lines(renderer):
        prose = "" if is_fixed else _NOT_PROSE.sub(" ", text)
        typed = [*_FIGURE.findall(prose), *(y for y in _YEAR.findall(prose) if 0 <= year - int(y) <= _RECENT_YEARS)]
        if typed:
            found.setdefault((place, category), []).extend(typed)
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
    notes = renderer.edition.notes
    texts: list[tuple[Place | None, str, str]] = [line[:3] for line in _prose_lines(renderer)]
    for name, facts in (*notes.categories.items(), *notes.parts.items()):
        category = name if name in notes.categories else ""
        texts += [(notes.places.get((name, entry)), category, f"{value} .") for entry, value in facts if value]
    texts += [
        (series.place, series.id.category, f"{series.label} {series.note} .")
        for series in renderer.edition.full.submission.inputs
        if not series.imported
    ]
    texts += [
        (Place("data/references.toml"), "", f"{reference} .")
        for reference in renderer.edition.folder.references.values()
    ]
    for place, category, text in texts:
        if match := _PLACEHOLDER.search(text):
            yield Finding(
                rule="placeholder",
                severity="error",
                message=f"the text has the placeholder '{match[0]}'",
                remedy="Finish the text or remove it.",
                place=place,
                category=category,
            )
