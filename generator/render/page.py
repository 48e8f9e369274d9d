"""One page while it is written: the functions that templates call for tables, charts, citations and claims."""

import html
import posixpath
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from generator.calc.edition import Edition
from generator.facts.filling import filling_of
from generator.model.errors import refusal
from generator.model.findings import Finding
from generator.model.units import unit_ratio
from generator.render.chart_colours import PageColours
from generator.render.chart_marks import Marks, events_in, years_for_events
from generator.render.chart_values import Readout, texts_of, texts_of_line, values_script
from generator.render.charts import chart_layers, chart_spec, pale_years
from generator.render.environment import require_defined
from generator.render.exhibits import Exhibit, ExhibitKind, Exhibits
from generator.render.footnotes import Footnotes, in_order_of_use
from generator.render.limit_chart import limit_chart_spec, line_colours, years_of
from generator.render.tables import Basis, TableRows
from generator.render.template_errors import calling_place
from generator.render.text import alt_text, escape, plain
from generator.render.views.chart_lines import ChartLine, LimitLines
from generator.render.views.citations import Citation
from generator.render.views.factors import References
from generator.render.views.links import LINK, url_of
from generator.render.views.series import TimeSeries
from generator.render.views.values import UNDECIDED, Value

# The folder of the team's pictures, in docs.
PICTURES = "pictures"
_TITLE = re.compile(r"^# .*", re.MULTILINE)


@dataclass
class Page:
    """Paths are below docs/report."""

    path: str
    markdown: str = ""
    # The tables as CSV, and the figures that the charts show on hover.
    downloads: dict[str, str] = field(default_factory=dict)
    # Vega-Lite specifications.
    charts: dict[str, str] = field(default_factory=dict)
    citations: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # The works that it names in the team's own words.
    credited: list[str] = field(default_factory=list)
    # By the words of each claim, whether its condition holds.
    claims: dict[str, bool] = field(default_factory=dict)


class PageWriter:
    """Its public methods are the functions of the same names in templates."""

    def __init__(self, edition: Edition, path: str, say: Any, printed: Callable[[object], Markup]) -> None:
        self._edition, self._say, self._printed = edition, say, printed
        self._page = Page(path)
        self._exhibits = Exhibits(edition, path, say)
        self._said: set[tuple[str, Markup]] = set()
        self._colours = PageColours()
        self._footnotes = Footnotes(edition.folder.references, path)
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
        gives_way: bool = False,
        caller: Callable[[TableRows], str] | None = None,
        instead_of: str = "",
        download: Callable[[TableRows], str] | None = None,
        download_years: Sequence[int] = (),
    ) -> Markup:
        if caller is None:
            raise refusal("a table needs rows", "Write {% call(t) table(...) %} {{ t.row(...) }} {% endcall %}.")
        rows = TableRows(list(head), list(years), self._printed)
        if caller(rows).strip():
            raise refusal("there is text among the rows of this table", "Only t.row(...) and t.group(...) belong here.")
        if sources is not True:
            rows.basis.references, rows.basis.citations = [], []
            rows.basis.add_references(sources or ())
            rows.basis.series = sources.series if isinstance(sources, References) else []
        if rows.is_empty:
            return Markup()
        caption, note = self._printed(caption), self._with_marks(ExhibitKind.TABLE, rows.basis, note)
        in_full = rows
        if download is not None:
            in_full = TableRows(list(head), list(download_years or years), self._printed)
            download(in_full)
        exhibit = Exhibit(ExhibitKind.TABLE, name, caption, note, rows.basis, in_full.as_csv(), rows.as_markdown())
        exhibit.gives_way = gives_way
        placed = self._add(exhibit)
        if instead_of:
            self._exhibits.put_instead_of(instead_of, exhibit, self.scope)
        # Its name stays known, so that a reference to it is no error.
        return Markup() if rows.is_blank else placed

    def chart(
        self,
        name: str,
        caption: object,
        series: TimeSeries | Sequence[TimeSeries] | LimitLines,
        lines: bool = False,
        note: object = "",
        whole: TimeSeries | None = None,
        gives_way: bool = False,
        always_named: bool = False,
    ) -> Markup:
        """Stacked bars, lines, or totals against their limits. Prints nothing if there is no number to draw.

        Years that are short are drawn pale: those of the `whole` that the series add up to, or else each series' own.
        """
        if not self._edition.settings.charts:
            return self._add(Exhibit(ExhibitKind.FIGURE, name, Markup(), Markup(), Basis(), "", gives_way=gives_way))
        if isinstance(series, LimitLines):
            return self._limit_chart(name, caption, series.lines, note)
        drawn = _in_one_unit(series)
        years = years_for_events(drawn, whole, _years_with_numbers(drawn))
        layers = chart_layers(drawn, years, None if lines else plain(self._say.other_sources()), whole, self._colours)
        if not layers:
            return Markup()
        basis = Basis(confidential=any(one.is_confidential for one in drawn))
        for one in drawn:
            basis.add_series(one, years, one.timeline.at(years))
        if whole is not None:
            basis.add_series(whole, years, whole.timeline.at(years))
        basis.references, basis.citations = [], []
        basis.short = pale_years(layers, years)
        unit = plain(self._printed(drawn[0].unit))
        spec = chart_spec(layers, years, unit, self._edition.settings.numbers, lines=lines, always_named=always_named)
        rows = [Readout(layer.name, layer.colour, list(layer.texts)) for layer in layers]
        marks = Marks(events_in(drawn, whole, years), years, self._say)
        if marks.key:
            note = Markup(self._say.two_legends(Markup(marks.key), self._printed(note)))
        names = [row.name for row in rows]
        exhibit = self._chart_exhibit(name, caption, note, basis, marks.added_to(spec), names, years, marks.description)
        if whole is not None and len(drawn) > 1 and unit_ratio(whole.timeline.unit, drawn[0].timeline.unit):
            rows.append(Readout(plain(self._say.total_label()), "", texts_of(whole.to(drawn[0].timeline.unit), years)))
        exhibit.values = values_script(rows, years, "" if drawn[0].is_percent or unit == "1" else unit, marks.readouts)
        exhibit.gives_way = gives_way
        return self._add(exhibit)

    def table_caption(self, name: str, caller: Callable[[], str] | None = None) -> Markup:
        """Numbers a table that is typed in Markdown below it."""
        return self._typed_caption(ExhibitKind.TABLE, name, caller)

    def figure_caption(self, name: str, caller: Callable[[], str] | None = None) -> Markup:
        """Numbers the picture above it."""
        return self._typed_caption(ExhibitKind.FIGURE, name, caller)

    def _typed_caption(self, kind: ExhibitKind, name: str, caller: Callable[[], str] | None) -> Markup:
        if caller is None:
            remedy = f'Write {{% call {kind}_caption("name") %}}The words{{% endcall %}}.'
            raise refusal("a caption needs its words", remedy)
        return self._add(Exhibit(kind, name, Markup(caller()), Markup(), Basis(), "", is_typed=True))

    def picture(self, file: str, description: object = "") -> Markup:
        """A file in docs/pictures, from a page at any depth."""
        words = escape(html.unescape(alt_text(self._printed(description))))
        return Markup(f"![{words}]({url_of(f'../{PICTURES}/{quote(str(file))}')})")

    def _limit_chart(self, name: str, caption: object, lines: Sequence[ChartLine], note: object) -> Markup:
        basis = Basis()
        for line in lines:
            basis.confidential |= any(value.key == "C" for value in line.values)
            for value in line.drawn:
                basis.add_marks(value.figure.marks, value.year)
        drawn = [line for line in lines if line.drawn]
        if not drawn:
            return Markup()
        names = [plain(self._printed(line.name)) for line in drawn]
        unit = plain(self._printed(drawn[0].drawn[0].unit))
        spec = limit_chart_spec(drawn, names, unit, self._edition.settings.numbers)
        years, rows = years_of(drawn), []
        for line, line_name, colour in zip(drawn, names, line_colours(drawn), strict=True):
            rows.append(Readout(line_name, colour, texts_of_line(line, years)))
        exhibit = self._chart_exhibit(name, caption, note, basis, spec, names, years)
        exhibit.values = values_script(rows, years, unit)
        return self._add(exhibit)

    def _chart_exhibit(
        self,
        name: str,
        caption: object,
        note: object,
        basis: Basis,
        spec: str,
        names: list[str],
        years: list[int],
        marked: str = "",
    ) -> Exhibit:
        caption, note = self._printed(caption), self._with_marks(ExhibitKind.FIGURE, basis, note)
        description = self._say.chart_description(caption, names, years)
        if marked:
            description = f"{description}. {marked}"
        return Exhibit(ExhibitKind.FIGURE, name, caption, note, basis, spec, alt_text(description))

    def _with_marks(self, kind: ExhibitKind, basis: Basis, note: object) -> Markup:
        """Apart from the macro for the whole note, so that a report's older copy of that one cannot drop it."""
        filling = filling_of(self._edition, basis.filled, basis.filled_series, self.category)
        basis.filled, basis.by_formula, basis.by_proxy = filling.by_rule, filling.by_formula, filling.by_proxy
        legends = self._printed(note)
        if basis.short or basis.unreported:
            legends = Markup(self._say.two_legends(self._say.short_years_note(kind.value, basis), legends))
        if basis.by_formula or basis.by_proxy:
            legends = Markup(self._say.two_legends(self._say.calculated_gaps_note(basis), legends))
        return legends

    def once(self, text: object) -> Markup:
        """Nothing if the page, or this part of it, has said the same before."""
        printed = self._printed(text)
        if (self.scope, printed) in self._said:
            return Markup()
        self._said.add((self.scope, printed))
        return printed

    def ref(self, name: str) -> Markup:
        """A part's own table or chart of that name, or else the page's."""
        return self._exhibits.reference(name, self.scope)

    def table_shows(self, name: str, series: TimeSeries) -> bool:
        """Whether a table further up has this series. That of a part has the part's name before its own."""
        return self._exhibits.shows(name, series.timeline.id)

    def ref_leads_to(self, name: str, tables: Iterable[str]) -> Markup:
        """Prints nothing. Unless the page gets a table of this name, `ref` leads to these tables further up."""
        self._exhibits.spread_over(name, list(tables), self.scope)
        return Markup()

    def cite(self, *keys: str | Sequence[str]) -> Markup:
        references: list[str] = []
        for given in keys:
            if isinstance(given, str):
                references.append(given)
            else:
                references += given
        return Markup("<sup>,</sup>".join(f"[^{self._footnotes.name_for(reference)}]" for reference in references))

    def credit(self, citations: Iterable[Citation]) -> Markup:
        """Prints nothing, and puts references in the team's own words on the list of references."""
        self._footnotes.credit(citations)
        return Markup()

    def claim(self, text: object, condition: object, otherwise: object = None) -> Markup:
        require_defined(condition)
        if not isinstance(condition, bool) and condition is not UNDECIDED:
            raise refusal("the condition of a claim must be true or false", "Write a comparison, such as a < b.")
        # What gives way to `otherwise` need not be printable.
        words = plain(self._printed(text)) if isinstance(text, str) else "[...]"
        self._page.claims[words] = bool(condition) and self._page.claims.get(words, True)
        if condition:
            return self._printed(text)
        if otherwise is not None and condition is not UNDECIDED:
            return self._printed(otherwise)
        message = (
            f"the data of submission {self._edition.year} does not support the claim '{plain(self._printed(text))}'"
        )
        self._warn("stale-claim", message, "Rewrite the sentence or its condition.")
        return Markup(f"<mark>{self._printed(text)}</mark>")

    def output(self, value: object) -> Markup:
        """Every {{ ... }} passes through here."""
        if isinstance(value, Value) and (value.is_missing or value.figure.is_unreported):
            what = f"a value for {value.year}" if value.year else "a value"
            message = f"a sentence prints {what} that this submission does not have, or cannot compare"
            self._warn("missing-in-text", message, "Use years that have a figure and cover the same sources.")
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

    def _add(self, exhibit: Exhibit) -> Markup:
        return self._exhibits.add(exhibit, self.scope)

    def _with_warning(self, text: str) -> str:
        """Below the title, if a table or chart rests on illustrative figures and the page has no warning yet."""
        basis = self._exhibits.illustrative_basis()
        title = _TITLE.search(text)
        if basis is None or title is None:
            return text
        warning = str(self._say.illustrative_warning(basis)).strip()
        if warning.split("\n")[0] in text:
            return text
        return f"{text[: title.end()]}\n\n{warning}\n\n{text[title.end() :]}"

    def finish(self, text: str, *, warns: bool = False) -> Page:
        page = self._page
        text = self._exhibits.placed_in(text)
        if warns:
            text = self._with_warning(text)
        page.downloads, page.charts = self._exhibits.downloads, self._exhibits.charts
        folder = posixpath.dirname(f"/report/{page.path}")
        text = LINK.sub(lambda link: posixpath.relpath(f"/report/{link[1]}", folder), text)
        text += "\n\n" + "\n".join(self._footnote(name) for name in self._footnotes.used_in(text))
        text = in_order_of_use(text)
        page.credited = self._footnotes.credited
        text = re.sub(r"\n\n\n+", "\n\n", re.sub(r"\n[ \t]+(?=\n)", "\n", text))
        page.markdown = text.strip() + "\n"
        return page

    def _footnote(self, name: str) -> str:
        """Also files the work with the page."""
        if citation := self._footnotes.texts.get(name):
            self._footnotes.credit([citation])
            return f"[^{name}]: {citation.__html__()}"
        self._page.citations.append(name)
        return f"[^{name}]: {self._say.reference(name)}"


def _in_one_unit(series: TimeSeries | Sequence[TimeSeries]) -> list[TimeSeries]:
    if isinstance(series, TimeSeries):
        return [series]
    given = list(series)
    return [one.to(given[0].unit) for one in given]


def _years_with_numbers(series: Sequence[TimeSeries]) -> list[int]:
    years: set[int] = set()
    for one in series:
        years.update(one.timeline.years_where(one.timeline.cells.is_number))
    return sorted(years)
