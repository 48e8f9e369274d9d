"""A diff as one self-contained page. Its templates, style sheet and scripts are in `web`."""

import base64
from collections.abc import Sequence
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from generator.model.years import year_runs
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.model import Picture, ReportDiff, Row, Sign
from generator.review.diff.summary_output import HEADINGS, left_out_text, screen_of
from generator.review.diff.web.entries import Entry, arranged, linked
from generator.review.diff.web.tags import TagList

_KIND_MEANINGS = {
    ChangeKind.STATEMENTS: "the report says something else",
    ChangeKind.FIGURES: "a figure was revised",
    ChangeKind.PROSE: "an author edited the words",
    ChangeKind.ROLL_FORWARD: "only the step to a new year",
}
_MOST_BYTES_OF_PICTURES = 10_000_000


def as_html(diff: ReportDiff) -> str:
    pages = arranged(diff)
    screen = screen_of(diff.summary)
    by_kind = sorted(screen.shown, key=lambda headline: list(HEADINGS).index(headline.kind))
    template = _environment(diff).get_template("page.html.j2")
    return template.render(
        pages=pages,
        headlines=[linked(headline, pages) for headline in by_kind],
        more_headlines=[linked(headline, pages) for headline in screen.left_out],
        left_out=left_out_text(screen.left_out),
    )


def _environment(diff: ReportDiff) -> Environment:
    environment = Environment(
        loader=PackageLoader("generator.review.diff.web", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": vars}
    environment.filters.update(by_section=_by_section, year_runs=year_runs)
    environment.globals.update(diff=diff, tags=TagList(), files=_PictureFiles(), cells=_cells, Sign=Sign)
    environment.globals.update(KIND_NAMES=HEADINGS, KIND_MEANINGS=_KIND_MEANINGS, ROLL_FORWARD=ChangeKind.ROLL_FORWARD)
    return environment


class _PictureFiles:
    """Puts finished pictures into the page until it has enough of them."""

    def __init__(self) -> None:
        self._bytes_left = _MOST_BYTES_OF_PICTURES

    def address(self, picture: Picture) -> str:
        if not picture.content or len(picture.content) > self._bytes_left:
            return ""
        self._bytes_left -= len(picture.content)
        return f"data:{picture.media_type};base64,{base64.b64encode(picture.content).decode()}"


def _by_section(entries: Sequence[Entry]) -> list[list[Entry]]:
    return [list(run) for _, run in groupby(entries, key=lambda entry: entry.section)]


def _cells(row: Row, classes: Sequence[str], only_rolls: bool) -> Markup:
    """Those after the row's label. There are too many for a template, which is several times slower."""
    parts = []
    for cell, names in zip(row.cells[1:], classes[1:], strict=True):
        if cell.kind == ChangeKind.ROLL_FORWARD and not only_rolls:
            names = f"{names} mild".strip()
        parts.append(f'<td class="{names}">' if names else "<td>")
        if cell.old == cell.new:
            parts.append(escape(cell.new))
            continue
        if cell.old:
            parts.append(f"<del>{escape(cell.old)}</del>")
        if cell.new:
            parts.append(f"<ins>{escape(cell.new)}</ins>")
    return Markup("".join(parts))
