"""A DokuWiki page, prepared for pandoc, which knows no plugins and misreads links, pictures and tables."""

import re

from generator.edit.adopt.document import Cell, Look, Verbatim, Words
from generator.edit.adopt.reading.formulas import formula
from generator.edit.adopt.reading.pictures import PICTURE_SUFFIXES, PictureFiles
from generator.edit.adopt.reading.source import STAND_IN, Aside, Boxed, Grid, Noted, Slot, Source, quoted
from generator.model import limits
from generator.model.errors import Place

# What may hold other markup without meaning it, or run over several lines.
_PROTECTED = re.compile(
    r"<(?P<tag>code|file|html|php)(?P<options> [^>\n]*)?>(?P<code>(?:(?!<(?P=tag)).)*?)</(?P=tag)>"
    r"|<nowiki>(?P<nowiki>(?:(?!<nowiki>).)*?)</nowiki>|%%(?P<literal>[^\n]{0,999}?)%%"
    r"|(?<![^\s|])/\*\s(?P<comment>(?:(?!/\*).)*?)\*/"
    r"|<!--(?P<remark>(?:(?!<!--).)*?)-->|\[!--(?P<old_remark>(?:(?!\[!--).)*?)--\]"
    r"|\$\$(?P<formula>[^$]+)\$\$|<(?P<math>latex|m)>(?P<tex>.{1,999}?)</(?P=math)>"
    r"|\$(?P<short>(?!\s)[^$\n|]*[_\\][^$\n|]*)(?<!\s)\$(?!\d)"
    r"|\[\[\[(?P<old_link>[^\n]{0,999}?)\]\]\]|\[\[f?[<>=]?image (?P<old_image>[^\]\n]*)\]\]"
    r"|\[\[(?P<link>[^\n]{0,999}?)\]\](?!\])|\{\{(?P<media>[^\n]{0,999}?)\}\}"
    r"|(?P<address>\b(?:https?|ftp)://[^\s|<>\[\]^]*[\w/=#])|~~(?:NO[A-Z]+|REFNOTES[^~\n]*)~~",
    re.DOTALL,
)
_FOOTNOTE = re.compile(r"\(\((?!bibcite )((?:[^\n]|\n(?!\n)){1,3000}?)\)\)(?!\))")
_HEADING = re.compile(r"\s*(={2,})\s*([^=\s].*?)\s*={2,}\s*$")
_ITEM = re.compile(r"((?: {2,}|\t+))([*-])(?!\*)\s*(.*)")
_CAPTION = re.compile(r"(?:\*\*|//|__)+(?:Table|Figure)\b.*(?:\*\*|//|__)|\+{1,6} .*")
_FRAME = re.compile(r"(</?(?:WRAP|note|box|block|div|hidden)\b[^>\n]*>)")
_HIDDEN_OPTION = re.compile(r'\b(?:initialState|active|element)="[^"]*"|(?<!\S)-(?:noprint|edit(?:="[^"]*")?)')
_HIDDEN_TITLE = re.compile(r'\bon(?:Hidden|Visible|ExportPdf)="([^"]*)"')
_DECORATION = re.compile(r"</?(?:wrap|WRAP|span|color|fs|fc|font|hi|sortable|div|note)\b[^>\n]*>")
_NOTICE = re.compile(r"<note|\b(?:info|tip|important|alert|help|todo|box|danger|warning|caution|notice)\b")
# Pandoc would make typography, a program or a quotation of these.
_LITERAL = re.compile(r"-{2,}|[<=]=?>|<[-=]|->|\.\.\.|\((?:c|r|tm)\)|\(\(|\)\)|\[\[|\{\{|%%|~~|<(?!/?(?:su[bp]|del)>)")
_PAIRS = ("**", "//", "__", "''")
# Keeps the count of lines where a stand-in replaces several.
_LOST_LINE = "\x01"


def prepare_wiki(text: str, source: Source, pictures: PictureFiles) -> str:
    return _Page(source, pictures).whole(text)


class _Page:
    def __init__(self, source: Source, pictures: PictureFiles) -> None:
        self._source = source
        self._pictures = pictures
        self._main: list[str] = []
        self._asides: list[list[str]] = []
        # The page and the frames that are open in it.
        self._open = [self._main]
        self._paragraph: list[tuple[Place, str]] = []
        self._grid: Grid | None = None
        self._counted = (0, 1)

    def whole(self, text: str) -> str:
        text = _PROTECTED.sub(self._protected, text)
        self._counted = (0, 1)
        text = _FOOTNOTE.sub(self._footnote, text)
        number = 1
        for line in text.split("\n"):
            self._line(line.replace(_LOST_LINE, ""), self._source.at(number))
            number += 1 + line.count(_LOST_LINE)
        self._end_paragraph()
        return "\n".join(line for part in (self._main, *self._asides) for line in (*part, "")) + "\n"

    def _place_of(self, match: re.Match[str]) -> Place:
        position, line = self._counted
        line += _lines_in(match.string[position : match.start()])
        self._counted = (match.start(), line)
        return self._source.at(line)

    def _protected(self, match: re.Match[str]) -> str:
        return self._replacement(match, self._place_of(match)) + _LOST_LINE * _lines_in(match[0])

    def _replacement(self, match: re.Match[str], place: Place) -> str:
        keep = self._source.stand_in
        kind = match.lastgroup or ""
        text = match[kind] if kind else ""
        if kind == "code":
            # The first word is the language.
            title = (match["options"] or "").strip().partition(" ")[2]
            self._source.leave_out("the title of a listing", title, place)
            return keep(Verbatim(text.strip("\n"), place) if "\n" in text else Words(text, Look(code=True)))
        if kind in ("comment", "remark", "old_remark"):
            self._source.leave_out("a comment", text, place)
            return ""
        if kind in ("formula", "tex", "short"):
            return "".join(map(keep, formula(text, Look())))
        if kind in ("link", "old_link"):
            return self._link(text, place)
        if kind == "old_image":
            return keep(self._pictures.in_wiki(text.strip().partition(" ")[0], "", place))
        if kind == "media":
            return self._media(text, place)
        if kind == "address":
            return keep(Words(text, Look(link=text)))
        return keep(Words(text)) if text else ""

    def _link(self, text: str, place: Place) -> str:
        target, _, words = (part.strip() for part in text.partition("|"))
        if words.startswith("{{") and words.endswith("}}"):
            return self._media(words[2:-2], place)
        address = target if re.match(r"[a-z]+://|mailto:|#", target) else f"wiki:{target.lower().lstrip(':')}"
        return self._source.stand_in(Words(words or target, Look(link=address)))

    def _media(self, text: str, place: Place) -> str:
        target, _, description = (part.strip() for part in text.partition("|"))
        name = target.partition("?")[0]
        if ">" in name:
            self._source.tell(
                f"{quoted('{{' + text + '}}')} includes another page or calls a plugin, and is left out",
                "If the report needs that text, adopt its page too, or type it into the template.",
                place,
            )
            return ""
        if "." + name.lower().rpartition(".")[2] in PICTURE_SUFFIXES:
            return self._source.stand_in(self._pictures.in_wiki(name, description, place))
        if re.fullmatch(r"\S+\.[A-Za-z]\w{1,3}", name) and (":" in name or description):
            return self._link(f"{name}|{description}", place)
        return self._source.stand_in(Words("{{" + text + "}}"))

    def _footnote(self, match: re.Match[str]) -> str:
        aside = self._aside(match[1].replace("\n", " ").replace(_LOST_LINE, ""), self._place_of(match))
        return self._source.stand_in(Noted(aside)) + _LOST_LINE * _lines_in(match[0])

    def _aside(self, text: str, place: Place) -> Aside:
        aside = Aside()
        self._asides.append([self._source.stand_in(aside), "", self._text(text, place)])
        return aside

    def _text(self, text: str, place: Place) -> str:
        """One line for pandoc. The place comes first, so that no sign at its start has a meaning."""
        text = _DECORATION.sub("", text).strip()
        self._source.expected.append((place, re.sub(r"</?(?:su[bp]|del)>|\*\*|//|__|''", "", text)))
        text = _LITERAL.sub(lambda match: self._source.stand_in(Words(match[0])), text)
        # Pandoc's time doubles with each mark that is never closed.
        unclosed = [pair for pair in _PAIRS if text.count(pair) % 2]
        for pair in unclosed:
            before, _, after = text.rpartition(pair)
            text = before + self._source.stand_in(Words(pair)) + after
        for tag in ("sub", "sup", "del"):
            if f"<{tag}>" not in text:
                text = text.replace(f"</{tag}>", "")
            text += f"</{tag}>" * (text.count(f"<{tag}>") - text.count(f"</{tag}>"))
        return f"{self._source.stand_in(place)}{text} "

    def _add(self, line: str) -> None:
        self._end_paragraph()
        self._open[-1] += ["", line, ""]

    def _end_paragraph(self) -> None:
        if self._paragraph:
            text = " ".join(line for _, line in self._paragraph)
            self._open[-1] += ["", self._text(text, self._paragraph[0][0]), ""]
            self._paragraph = []

    def _line(self, line: str, place: Place) -> None:
        if line.lstrip().startswith(("|", "^")) and len(re.findall(r"[|^]", line)) > 1:
            self._row(line.strip(), place)
            return
        self._grid = None
        if _ITEM.match(line) or len(parts := _FRAME.split(line)) == 1:
            self._plain_line(line, place)
            return
        for position, part in enumerate(parts):
            if position % 2:
                self._frame(part, place)
            elif part.strip():
                self._line(part.strip(), place)

    def _plain_line(self, line: str, place: Place) -> None:
        if heading := _HEADING.match(line):
            self._source.heading_levels[place] = max(1, 7 - len(heading[1]))
            self._add(self._text(heading[2], place))
        elif re.fullmatch(r"\s*(?:-{4,}|\\\\)?\s*", line):
            self._add("")
        elif item := _ITEM.match(line):
            self._end_paragraph()
            depth = min(len(item[1].replace("\t", "  ")) // 2, self._depth_of_list() + 1, limits.DOCUMENT_DEPTH)
            self._open[-1].append(f"{'  ' * depth}{item[2]} {self._text(item[3], place)}")
        elif line.startswith(">"):
            self._add(self._source.stand_in(Boxed(self._aside(line.lstrip("> "), place), place, is_notice=False)))
        elif self._stands_alone(line.strip()):
            self._add(self._text(line, place))
        else:
            self._paragraph.append((place, line.strip()))

    def _stands_alone(self, line: str) -> bool:
        """A caption or a picture needs no empty line around it."""
        if stand_in := STAND_IN.fullmatch(line):
            return not isinstance(self._source.kept[int(stand_in[1])], Words | Noted)
        return bool(_CAPTION.fullmatch(line))

    def _depth_of_list(self) -> int:
        last = self._open[-1][-1] if self._open[-1] else ""
        return (len(last) - len(last.lstrip(" "))) // 2

    def _frame(self, tag: str, place: Place) -> None:
        self._end_paragraph()
        if not tag.startswith("</"):
            aside = Aside()
            self._add(self._source.stand_in(Boxed(aside, place, is_notice=bool(_NOTICE.search(tag)))))
            self._asides.append([self._source.stand_in(aside), ""])
            self._open.append(self._asides[-1])
        if title := _title_in(tag):
            self._add(self._text(title, place))
        if tag.startswith("</") and len(self._open) > 1:
            self._open.pop()

    def _row(self, line: str, place: Place) -> None:
        if line.startswith("|<") and line.endswith(">|"):
            # The widths of the columns.
            return
        parts = re.split(r"([|^])", line)[1:]
        if not parts[-1].strip():
            del parts[-2:]
        row: list[Slot] = []
        for sign, typed in zip(parts[::2], parts[1::2], strict=True):
            row.append(self._slot(typed, sign == "^", bool(row), place))
        if self._grid is None:
            self._grid = Grid([], place)
            self._add(self._source.stand_in(self._grid))
        self._grid.rows.append(row)

    def _slot(self, typed: str, is_heading: bool, has_left: bool, place: Place) -> Slot:
        text = " ".join(part for part in typed.strip().split(" ") if part)
        if not typed and has_left:
            return Slot(Cell(joins_left=True))
        if text == ":::":
            return Slot(Cell(joins_above=True))
        if STAND_IN.search(text) or re.search(r"\*\*|//|__|''|<[a-zA-Z/]|\\\\", text):
            return Slot(Cell(is_heading=is_heading), self._aside(text, place))
        return Slot(Cell((Words(text),) if text else (), is_heading))


def _title_in(tag: str) -> str:
    """As in <hidden Title>, <box 80% blue|Title> and </box|Caption>."""
    if not tag.startswith("<hidden"):
        return tag[:-1].partition("|")[2].strip()
    words = _HIDDEN_OPTION.sub("", tag.removeprefix("<hidden")[:-1])
    return " ".join(_HIDDEN_TITLE.sub(r"\1", words).split())


def _lines_in(text: str) -> int:
    return text.count("\n") + text.count(_LOST_LINE)
