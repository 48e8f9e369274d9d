"""A diff as text: in colour, with marked words, or in unified form."""

from collections.abc import Iterator

from generator.review.diff.changes import TableChange, Words, side_of
from generator.review.diff.compare import PageDiff, ReportDiff

_MARKS = {
    "color": {
        "-": ("\x1b[31;9m", "\x1b[0m"),
        "+": ("\x1b[32m", "\x1b[0m"),
        "@": ("\x1b[36m", "\x1b[0m"),
        "#": ("\x1b[1m", "\x1b[0m"),
    },
    "words": {"-": ("[-", "-]"), "+": ("{+", "+}")},
    "unified": {},
}


def summary(diff: ReportDiff) -> Iterator[str]:
    counts = {
        status: sum(page.status == status for page in diff.pages) for status in ("added", "removed", "moved", "changed")
    }
    yield f"Pages from {diff.old_name} to {diff.new_name}: " + ", ".join(
        f"{n} {status}" for status, n in counts.items()
    )
    for status in counts:
        for page in (page for page in diff.pages if page.status == status):
            yield f"  {status}: {page_name(page)} ({page.title})"
    for move in diff.moves:
        yield f"  moved: section '{move.heading}' from {move.old_path} to {move.new_path}"


def page_name(page: PageDiff) -> str:
    return " -> ".join(dict.fromkeys(filter(None, (page.old_path, page.new_path))))


def as_text(diff: ReportDiff, style: str) -> str:
    return "\n".join(_Writer(style).lines(diff)) + "\n" if diff.pages else ""


class _Writer:
    def __init__(self, style: str) -> None:
        self._style = style

    def _marked(self, sign: str, text: str) -> str:
        start, end = _MARKS[self._style].get(sign, ("", ""))
        return f"{start}{text}{end}"

    def lines(self, diff: ReportDiff) -> Iterator[str]:
        yield from summary(diff)
        for page in (page for page in diff.pages if page.sections):
            yield ""
            for sign, name, path in (("---", diff.old_name, page.old_path), ("+++", diff.new_name, page.new_path)):
                yield self._marked("#", f"{sign} {f'{name}/{path}' if path else '/dev/null'}")
            for section in page.sections:
                title = section.title + (f" (moved from {section.moved_from})" if section.moved_from else "")
                if section.prose:
                    yield self._marked("@", f"@@ {title} @@")
                for words in section.prose:
                    yield from self._words(words)
                for table in section.tables:
                    caption = side_of(table.caption, "+") or side_of(table.caption, "-")
                    yield self._marked("@", f"@@ {title}: table '{caption}' @@")
                    yield from self._table(table)

    def _words(self, words: Words) -> Iterator[str]:
        if self._style == "unified":
            yield from (f"{sign}{side_of(words, sign)}" for sign in "-+" if side_of(words, sign))
        else:
            yield "  " + "".join(self._marked(sign, text) for sign, text in words)

    def _table(self, table: TableChange) -> Iterator[str]:
        if table.sign == " " and any(sign != " " for sign, _ in table.caption):
            yield from self._words([(" ", "caption: "), *table.caption])
        for cell in table.cells:
            yield from self._words([(" ", f"{cell.row} | {cell.column} | "), ("-", cell.old), ("+", cell.new)])
        for line in table.lines:
            cells = " | ".join(f"{label}: {value}" for label, value in line.cells)
            yield from self._words([(line.sign, f"{line.kind} {line.name} | {cells}")])
