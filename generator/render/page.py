"""One page while it is written: its tables, charts, citations and claims, numbered and linked at the end."""

import posixpath
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from generator.calc.edition import Edition
from generator.model.errors import Place, did_you_mean, refusal
from generator.model.findings import Finding
from generator.model.series import slug
from generator.render.charts import chart_layers, chart_spec
from generator.render.environment import calling_place, require_defined
from generator.render.tables import Basis, TableRows
from generator.render.text import plain
from generator.render.views.links import LINK
from generator.render.views.series import TimeSeries
from generator.render.views.values import Value

# Control characters stand in for what can only be written once the whole page is known. Data cannot hold them.
_EXHIBIT = re.compile(r"([^\n\x02]*)\x02(\d+)\x03[ \t]*")
_REFERENCE = re.compile(r"\x04(\d+)\x05")


@dataclass
class Page:
    """Paths are below docs/report."""

    path: str
    markdown: str = ""
    downloads: dict[str, str] = field(default_factory=dict)
    # Vega-Lite specifications.
    charts: dict[str, str] = field(default_factory=dict)
    citations: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


@dataclass
class _Exhibit:
    kind: str
    name: str
    caption: Markup
    note: Markup
    basis: Basis
    content: str
    body: str = ""
    number: int = 0


class PageWriter:
    """Its public methods are the functions of the same names in templates."""

    def __init__(self, edition: Edition, path: str, say: Any, printed: Callable[[object], Markup]) -> None:
        self._edition, self._say, self._printed = edition, say, printed
        self._page = Page(path)
        self._exhibits: list[_Exhibit] = []
        self._references: list[tuple[list[str], Place | None]] = []
        # The part that is being written; its tables and charts have their own names.
        self.scope = ""
        self.category = ""

    def table(
        self,
        name: str,
        caption: object,
        head: Sequence[object] = ("",),
        years: Sequence[int] = (),
        note: object = "",
        sources: bool | Sequence[str] = True,
        caller: Callable[[TableRows], str] | None = None,
    ) -> Markup:
        if caller is None:
            raise refusal("a table needs rows", "Write {% call(t) table(...) %} {{ t.row(...) }} {% endcall %}.")
        rows = TableRows(list(head), list(years), self._printed)
        if caller(rows).strip():
            raise refusal("there is text among the rows of this table", "Only t.row(...) and t.group(...) belong here.")
        if sources is not True:
            rows._basis.references = list(sources or ())
        if not rows._rows:
            return Markup()
        return self._add(
            _Exhibit(
                "table", name, self._printed(caption), self._printed(note), rows._basis, rows._csv(), rows._markdown()
            )
        )

    def chart(
        self,
        name: str,
        caption: object,
        series: TimeSeries | Sequence[TimeSeries],
        lines: bool = False,
        note: object = "",
    ) -> Markup:
        """Stacked bars, or lines. Prints nothing if there is no number to draw."""
        given = [series] if isinstance(series, TimeSeries) else list(series)
        if not self._edition.settings.charts:
            return self._add(_Exhibit("figure", name, Markup(), Markup(), Basis(), ""))
        years = sorted(
            {
                year
                for one in given
                for year, value in zip(one._years, one._cells.value.tolist(), strict=True)
                if value == value
            }
        )
        drawn = [one.to(given[0].unit) for one in given]
        layers = chart_layers(drawn, years, None if lines else plain(self._say.other_sources()))
        if not layers:
            return Markup()
        basis = Basis(confidential=any(one.is_confidential for one in given))
        for one in drawn:
            basis._add_series(one, years, one._at(years))
        basis.references.clear()
        spec = chart_spec(layers, years, str(given[0].unit), self._edition.settings.numbers, lines=lines)
        description = self._say.chart_description(self._printed(caption), [name for name, _, _ in layers], years)
        alt_text = re.sub(r"[][<>{}|*`\\\"]", "", plain(description))
        return self._add(_Exhibit("figure", name, self._printed(caption), self._printed(note), basis, spec, alt_text))

    def ref(self, name: str) -> Markup:
        own = [slug(f"{self.scope}-{name}")] if self.scope else []
        self._references.append(([*own, slug(name)], calling_place()))
        return Markup(f"\x04{len(self._references) - 1}\x05")

    def cite(self, *keys: str | Sequence[str]) -> Markup:
        known = self._edition.folder.references
        cited = [key.lower() for given in keys for key in ([given] if isinstance(given, str) else given)]
        for key in cited:
            if key not in known:
                raise refusal(
                    f"unknown citation '{key}'", f"{did_you_mean(key, known)}Add [{key}] to data/references.toml."
                )
        return Markup("<sup>,</sup>".join(f"[^{key}]" for key in cited))

    def claim(self, text: object, condition: object, otherwise: object = None) -> Markup:
        require_defined(condition)
        if not isinstance(condition, bool):
            raise refusal("the condition of a claim must be true or false", "Write a comparison, such as a < b.")
        if condition or otherwise is not None:
            return self._printed(text if condition else otherwise)
        message = (
            f"the data of submission {self._edition.year} does not support the claim '{plain(self._printed(text))}'"
        )
        self._warn("stale-claim", message, "Rewrite the sentence or its condition.")
        return Markup(f"<mark>{self._printed(text)}</mark>")

    def output(self, value: object) -> Markup:
        """Every {{ ... }} passes through here."""
        if isinstance(value, Value) and value.is_missing:
            message = (
                f"a sentence prints a value{f' for {value.year}' if value.year else ''} "
                "that this submission does not have"
            )
            self._warn("missing-in-text", message, "Use a year that has data, or .latest.")
        return self._printed(value)

    def _warn(self, rule: str, message: str, remedy: str) -> None:
        self._page.findings.append(
            Finding(
                rule=rule,
                severity="warning",
                message=message,
                remedy=remedy,
                place=calling_place(),
                category=self.category,
            )
        )

    def _add(self, exhibit: _Exhibit) -> Markup:
        exhibit.name = slug(f"{self.scope}-{exhibit.name}")
        if not exhibit.name or any(other.name == exhibit.name for other in self._exhibits):
            raise refusal(
                f"the page already has a table or chart named '{exhibit.name}'", "Give this one another name."
            )
        self._exhibits.append(exhibit)
        shown = exhibit.kind == "table" or self._edition.settings.charts
        return Markup(f"\x02{len(self._exhibits) - 1}\x03\n" if shown else "")

    def finish(self, text: str) -> Page:
        page = self._page
        text = _REFERENCE.sub(self._resolve, self._place_exhibits(text))
        folder = posixpath.dirname(page.path) or "."
        text = LINK.sub(lambda link: posixpath.relpath(link[1], folder), text)
        known = self._edition.folder.references
        defined = set(re.findall(r"^\[\^([^\]]+)\]:", text, re.MULTILINE))
        page.citations = [
            key for key in dict.fromkeys(re.findall(r"(?<!\\)\[\^([\w-]+)\]", text)) if key not in defined
        ]
        for key in page.citations:
            if key not in known:
                raise refusal(
                    f"unknown citation '[^{key}]' on the page {page.path}",
                    'Write {{ cite("key") }} with a key from data/references.toml.',
                )
        text += "\n\n" + "\n".join(f"[^{key}]: {self._say.reference(key)}" for key in page.citations)
        text = re.sub(r"\n{3,}", "\n\n", re.sub(r"(?m)^[ \t]+$", "", text))
        page.markdown = text.strip() + "\n"
        return page

    def _place_exhibits(self, text: str) -> str:
        if "\x02" not in text:
            return text
        # Only lines with an exhibit are searched: the pattern would be slow on the others.
        return "\n".join(_EXHIBIT.sub(self._expand, line) if "\x02" in line else line for line in text.split("\n"))

    def _expand(self, match: re.Match[str]) -> str:
        exhibit = self._exhibits[int(match[2])]
        exhibit.number = 1 + max(other.number for other in self._exhibits if other.kind == exhibit.kind)
        is_table = exhibit.kind == "table"
        folder, suffix = ("tables", "csv") if is_table else ("charts", "svg")
        file = f"{folder}/{self._page.path.removesuffix('.md')}-{exhibit.name}.{suffix}"
        (self._page.downloads if is_table else self._page.charts)[file] = exhibit.content
        url = Markup(f"\x01{file}\x01")
        caption = str(self._say.caption(exhibit.kind, exhibit.number, exhibit.caption))
        caption += f"\n{{ #{exhibit.kind}-{exhibit.name} .caption }}"
        note = self._say.exhibit_note(exhibit.kind, exhibit.basis, exhibit.note, url)
        blocks = [caption, exhibit.body] if is_table else [f"![{exhibit.body}]({url}){{ .chart }}", caption]
        block = "\n\n".join([*blocks, *([f"{note}\n{{ .remark }}"] if note else [])])
        before = match[1]
        indentation = before[: len(before) - len(before.lstrip(" \t>"))]
        lead = before if before != indentation else ""
        return lead + f"\n\n{block}\n".replace("\n", "\n" + indentation)[0 if lead else 1 :]

    def _resolve(self, match: re.Match[str]) -> str:
        names, place = self._references[int(match[1])]
        by_name = {exhibit.name: exhibit for exhibit in self._exhibits}
        exhibit = next((by_name[name] for name in names if name in by_name), None)
        if exhibit is None:
            raise refusal(
                f"the page {self._page.path} has no table or chart named '{names[-1]}'",
                f"{did_you_mean(names[0], by_name)}Its names are: {', '.join(by_name)}.",
                place,
            )
        label = self._say.label(exhibit.kind, exhibit.number)
        return f"[{label}](#{exhibit.kind}-{exhibit.name})" if exhibit.number else str(label)


def as_section(text: str, part: str) -> Markup:
    """A part's text inside its chapter: headings one level down, with anchors that begin with the part's name."""
    lines, anchors, in_code = [], set(), False
    for line in text.split("\n"):
        in_code ^= line.startswith("```")
        if not in_code and (heading := re.fullmatch(r"(#+) +(.*?)(?: *\{ *#([\w-]+)[^}]*\})? *", line)):
            own = heading[3] or slug(plain(heading[2]))
            anchors.add(own)
            line = f"#{heading[1]} {heading[2]} {{ #{part if heading[1] == '#' else f'{part}-{own}'} }}"
        lines.append(line)
    linked = re.sub(r"\]\(#([\w-]+)\)", lambda m: f"](#{part}-{m[1]})" if m[1] in anchors else m[0], "\n".join(lines))
    return Markup(linked)
