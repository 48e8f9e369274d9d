"""The tables and charts of one page: named as they come, and numbered and referred to at the end."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from markupsafe import Markup

from generator.calc.edition import Edition
from generator.facts.factor_origins import own_without_reference
from generator.model.errors import Place, did_you_mean, refusal
from generator.model.series import SeriesId, slug
from generator.render.tables import Basis
from generator.render.template_errors import calling_place
from generator.render.views.links import url_of
from generator.render.views.method import FiguresView

# Control characters stand in for what can only be written once the whole page is known. Data cannot hold them.
_EXHIBIT = re.compile(r"([^\n\x02]*)\x02(\d+)\x03[ \t]*")
_REFERENCE = re.compile(r"\x04(\d+)\x05")


class ExhibitKind(StrEnum):
    TABLE = "table"
    FIGURE = "figure"


@dataclass
class Exhibit:
    """A table or a chart. `content` is its file, and `body` its Markdown or its description."""

    kind: ExhibitKind
    name: str
    caption: Markup
    note: Markup
    basis: Basis
    content: str
    body: str = ""
    number: int = 0
    # Whether a template's table or chart of the same name may take that name from it.
    gives_way: bool = False
    # Whether the template has the table or picture itself, and only the caption is printed here.
    is_typed: bool = False
    # The script with a chart's figures.
    values: str = ""


class Exhibits:
    def __init__(self, edition: Edition, path: str, say: Any) -> None:
        self._edition, self._path, self._say = edition, path, say
        self._exhibits: list[Exhibit] = []
        # The tables that take the place of others, by the names of those.
        self._replaced: dict[str, Exhibit] = {}
        # For a table that is left out, the names of those that have its rows.
        self._spread: dict[str, list[str]] = {}
        self._references: list[tuple[list[str], Place | None]] = []
        # The files of those that were placed.
        self.downloads: dict[str, str] = {}
        self.charts: dict[str, str] = {}

    def add(self, exhibit: Exhibit, scope: str) -> Markup:
        """Gives its stand-in. The `scope` is the part that is being written, which has its own names."""
        exhibit.name = slug(f"{scope}-{exhibit.name}")
        for other in self._exhibits:
            if other.name == exhibit.name and other.gives_way != exhibit.gives_way:
                yielding = other if other.gives_way else exhibit
                yielding.name += "-built-in"
        if not exhibit.name or any(other.name == exhibit.name for other in self._exhibits):
            raise refusal(
                f"the page already has a table or chart named '{exhibit.name}'", "Give this one another name."
            )
        self._exhibits.append(exhibit)
        if exhibit.kind == ExhibitKind.FIGURE and not (self._edition.settings.charts or exhibit.is_typed):
            return Markup()
        return Markup(f"\x02{len(self._exhibits) - 1}\x03\n")

    def put_instead_of(self, name: str, exhibit: Exhibit, scope: str) -> None:
        replaced = slug(f"{scope}-{name}")
        if replaced != exhibit.name:
            self._replaced[replaced] = exhibit

    def shows(self, name: str, series: SeriesId | None) -> bool:
        """Whether the page has, so far, a table of this full name with that series."""
        exhibit = self._by_name().get(slug(name))
        if exhibit is None or exhibit.kind != ExhibitKind.TABLE:
            return False
        return any(one.timeline.id == series for one in exhibit.basis.series)

    def illustrative_basis(self) -> Basis | None:
        """That of the first one on the page that rests on illustrative figures."""
        return next((one.basis for one in self._exhibits if one.number and one.basis.illustrative), None)

    def spread_over(self, name: str, others: list[str], scope: str) -> None:
        known = self._by_name()
        self._spread[slug(f"{scope}-{name}")] = [slug(other) for other in others if slug(other) in known]

    def _by_name(self) -> dict[str, Exhibit]:
        return {exhibit.name: exhibit for exhibit in self._exhibits} | self._replaced

    def reference(self, name: str, scope: str) -> Markup:
        self._references.append(([slug(f"{scope}-{name}"), slug(name)], calling_place()))
        return Markup(f"\x04{len(self._references) - 1}\x05")

    def placed_in(self, text: str) -> str:
        lines = text.split("\n")
        for number, line in enumerate(lines):
            # The pattern would be slow on the other lines.
            if "\x02" in line:
                lines[number] = _EXHIBIT.sub(self._expand, line)
        return _REFERENCE.sub(self._resolve, "\n".join(lines))

    def _expand(self, match: re.Match[str]) -> str:
        """An exhibit as a block of its own, indented like the line that it stands in."""
        before, exhibit = match[1], self._exhibits[int(match[2])]
        if exhibit.name in self._replaced:
            return before
        exhibit.number = 1 + max(other.number for other in self._exhibits if other.kind == exhibit.kind)
        indentation = before[: len(before) - len(before.lstrip(" \t>"))]
        block = f"\n\n{self._markdown_of(exhibit)}\n".replace("\n", "\n" + indentation)
        if before == indentation:
            return block.removeprefix("\n")
        return before + block

    def _markdown_of(self, exhibit: Exhibit) -> str:
        """Also keeps its download or picture."""
        kind, stem = exhibit.kind.value, f"{self._path.removesuffix('.md')}-{exhibit.name}"
        caption = f"{self._say.caption(kind, exhibit.number, exhibit.caption)}\n{{ #{kind}-{exhibit.name} .caption }}"
        if exhibit.is_typed:
            return caption
        if exhibit.kind == ExhibitKind.TABLE:
            file = f"tables/{stem}.csv"
            self.downloads[file] = exhibit.content
            blocks = [caption, exhibit.body]
        else:
            file = f"charts/{stem}.svg"
            self.charts[file] = exhibit.content
            self.downloads[f"charts/{stem}.js"] = exhibit.values
            blocks = [f"![{exhibit.body}]({url_of(file)}){{ .chart }}", caption]
        note = self._note_under(exhibit, url_of(file))
        if note:
            blocks.append(f"{note}\n{{ .remark }}")
        return "\n\n".join(blocks)

    def _note_under(self, exhibit: Exhibit, url: Markup) -> str:
        kind, basis = exhibit.kind.value, exhibit.basis
        if own := self._own_beside_the_guidebook(basis):
            sources = self._say.source_sentence_with_own(basis.references, basis.citations, own)
            uncited = replace(basis, references=[], citations=[])
            return str(self._say.exhibit_note(kind, uncited, self._with_sources(exhibit, sources), url))
        note = str(self._say.exhibit_note(kind, basis, exhibit.note, url))
        if not basis.citations or self._say.source_list([], basis.citations) in note:
            return note
        # A report's older copy of the macro knows only the keys of the reference list.
        sources = self._say.source_sentence(basis.references, basis.citations)
        return str(
            self._say.exhibit_note(kind, replace(basis, references=[]), self._with_sources(exhibit, sources), url)
        )

    def _with_sources(self, exhibit: Exhibit, sources: Markup) -> Markup:
        return Markup(self._say.two_legends(exhibit.note, self._say.without_full_stop(sources)))

    def _own_beside_the_guidebook(self, basis: Basis) -> list[FiguresView]:
        """The guidebook is cited unasked, and must not get the credit for figures that have no reference."""
        if not any(citation.table for citation in basis.citations):
            return []
        results = self._edition.results
        shown = [one.timeline.id for one in basis.series if one.timeline.id and one.results is results]
        return [FiguresView(figures) for figures in own_without_reference(results, shown)]

    def _resolve(self, match: re.Match[str]) -> str:
        names, place = self._references[int(match[1])]
        by_name = self._by_name()
        exhibit = by_name.get(names[0]) or by_name.get(names[1])
        if exhibit is None and (others := self._spread.get(names[0]) or self._spread.get(names[1])):
            *links, last = (self._link_to(by_name[other]) for other in others)
            return f"{', '.join(links)} {self._say.conjunction()} {last}" if links else last
        if exhibit is None:
            raise refusal(
                f"the page {self._path} has no table or chart named '{names[1]}'",
                f"{did_you_mean(names[0], by_name)}Its names are: {', '.join(by_name)}.",
                place,
            )
        return self._link_to(exhibit)

    def _link_to(self, exhibit: Exhibit) -> str:
        label = self._say.label(exhibit.kind.value, exhibit.number)
        if not exhibit.number:
            return str(label)
        return f"[{label}](#{exhibit.kind}-{exhibit.name})"
