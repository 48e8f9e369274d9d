"""A diff as text: in colour, with marked words, or in unified form."""

from collections import Counter
from collections.abc import Iterator

from generator.review.diff.model import (
    PageDiff,
    Paragraph,
    ReportDiff,
    Role,
    SectionDiff,
    Sign,
    Status,
    TableChange,
    Words,
    side_of,
)
from generator.review.diff.style import DiffStyle

_STRUCK_RED = "\x1b[31;9m"
_GREEN = "\x1b[32m"
_CYAN = "\x1b[36m"
_BOLD = "\x1b[1m"
_RESET = "\x1b[0m"
# What stands before and after changed words.
_MARKS = {
    DiffStyle.COLOR: {Sign.REMOVED: (_STRUCK_RED, _RESET), Sign.ADDED: (_GREEN, _RESET)},
    DiffStyle.WORDS: {Sign.REMOVED: ("[-", "-]"), Sign.ADDED: ("{+", "+}")},
}
_FATE_OF_A_CHART = {Sign.KEPT: "changed", Sign.REMOVED: "removed", Sign.ADDED: "added"}


def summary(diff: ReportDiff) -> Iterator[str]:
    counts = Counter(page.status for page in diff.pages)
    counted = ", ".join(f"{counts[status]} {status}" for status in Status)
    yield f"Pages from {diff.old_name} to {diff.new_name}: {counted}"
    for status in Status:
        for page in diff.pages:
            if page.status == status:
                yield f"  {status}: {page.name} ({page.title})"
    for move in diff.moves:
        yield f"  moved: section '{move.heading}' from {move.old_path} to {move.new_path}"


def as_text(diff: ReportDiff, style: DiffStyle) -> str:
    if not diff.pages:
        return ""
    return "\n".join(_Writer(diff, style).lines()) + "\n"


def _file_name(side: str, path: str | None) -> str:
    if not path:
        return "/dev/null"
    return f"{side}/{path}"


def _with_bullet(words: Words) -> Words:
    if len(words) > 1:
        return [(Sign.KEPT, "- "), *words]
    [(sign, text)] = words
    return [(sign, f"- {text}")]


class _Writer:
    def __init__(self, diff: ReportDiff, style: DiffStyle) -> None:
        self._diff = diff
        self._style = style

    def lines(self) -> Iterator[str]:
        yield from summary(self._diff)
        for page in self._diff.pages:
            if page.sections:
                yield from self._page(page)

    def _page(self, page: PageDiff) -> Iterator[str]:
        yield ""
        yield self._coloured(_BOLD, f"--- {_file_name(self._diff.old_name, page.old_path)}")
        yield self._coloured(_BOLD, f"+++ {_file_name(self._diff.new_name, page.new_path)}")
        for section in page.sections:
            yield from self._section(section)

    def _section(self, section: SectionDiff) -> Iterator[str]:
        title = section.title
        if section.moved_from:
            title += f" (moved from {section.moved_from})"
        if section.prose:
            yield self._coloured(_CYAN, f"@@ {title} @@")
        for paragraph in section.paragraphs:
            yield from self._paragraph(paragraph)
        for table in section.tables:
            caption = side_of(table.caption, Sign.ADDED) or side_of(table.caption, Sign.REMOVED)
            yield self._coloured(_CYAN, f"@@ {title}: table '{caption}' @@")
            yield from self._table(table)
        for chart in section.charts:
            caption = side_of(chart.caption, Sign.ADDED) or side_of(chart.caption, Sign.REMOVED)
            yield self._coloured(_CYAN, f"@@ {title}: chart '{caption}' {_FATE_OF_A_CHART[chart.sign]} @@")

    def _paragraph(self, paragraph: Paragraph) -> Iterator[str]:
        for position, sentence in enumerate(paragraph.sentences):
            if not sentence.kind:
                continue
            words = sentence.words
            if position == 0 and paragraph.role == Role.ITEM:
                words = _with_bullet(words)
            yield from self._words(words)

    def _table(self, table: TableChange) -> Iterator[str]:
        if table.is_recaptioned:
            yield from self._words([(Sign.KEPT, "caption: "), *table.caption])
        for column in table.headings:
            yield from self._words([(Sign.KEPT, "heading: "), (Sign.REMOVED, column.old), (Sign.ADDED, column.new)])
        for cell in table.cells:
            position = f"{cell.row} | {cell.column} | "
            yield from self._words([(Sign.KEPT, position), (Sign.REMOVED, cell.old), (Sign.ADDED, cell.new)])
        for line in table.lines:
            cells = " | ".join(f"{label}: {value}" for label, value in line.cells)
            yield from self._words([(line.sign, f"{line.axis} {line.name} | {cells}")])

    def _words(self, words: Words) -> Iterator[str]:
        if self._style == DiffStyle.UNIFIED:
            for sign in (Sign.REMOVED, Sign.ADDED):
                if text := side_of(words, sign):
                    yield f"{sign}{text}"
        else:
            yield "  " + "".join(self._marked(sign, text) for sign, text in words)

    def _marked(self, sign: Sign, text: str) -> str:
        if sign == Sign.KEPT:
            return text
        start, end = _MARKS[self._style][sign]
        return f"{start}{text}{end}"

    def _coloured(self, colour: str, text: str) -> str:
        if self._style != DiffStyle.COLOR:
            return text
        return f"{colour}{text}{_RESET}"
