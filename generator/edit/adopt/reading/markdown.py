"""Markdown and plain text as HTML, with line numbers, and with every cell of a damaged table.

Markdown's own tables drop the cells of a row that is too long, and fill up one that is too short.
"""

import re
from html import escape
from typing import Any

from lxml.html.defs import tags as html_tags
from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from generator.edit.adopt.document import Look
from generator.edit.adopt.reading.formulas import formula
from generator.edit.adopt.reading.source import Source
from generator.model import limits

_RULE = re.compile(r":?-+:?")
_PIPE = re.compile(r"(?<!\\)\|")
_BULLET = re.compile(r"\s*(?:[-*+•]|\d+[.)])\t[^\t]*$")
_FRONT_MATTER = re.compile(r"---\n(\w[\w-]*:.*\n(?:.+\n)*?)(?:---|\.\.\.)\n")
_FOOTNOTE = re.compile(r"\[\^([^\]\s]+)\]")
_NOTICE = re.compile(r'(?:!!!|\?\?\?\+?) +\w+(?: +"(.*)")? *$')
_FORMULA = re.compile(r"\$\$([^$]+)\$\$|\$(?!\s)([^$\n]*[_^\\=][^$\n]*)(?<!\s)\$(?!\d)")
_SHIFTED = re.compile(r"(?<=[^\W_])(?:~(?P<sub>[\w.,-]{1,12})~(?!~)|\^(?P<sup>[\w.,)+−-]{1,12})\^)")
# As emphasis, 2*3*4 would read 234.
_TIMES = re.compile(r"(?<=\d)\*(?=\d)")
_GRID_LINE = re.compile(r"\s*\+(?:[-=:]+\+)+\s*")
_TAG = re.compile(r"<(/?)([A-Za-z][\w-]*)(?=[\s/>])")
_KNOWN_TAGS = {*html_tags, "main", "details", "summary", "svg", "math"}


def markdown_as_html(text: str, source: Source) -> str:
    if front := _FRONT_MATTER.match(text):
        source.leave_out("the block of settings at the top", front[1], source.at(1))
        text = "\n" * front[0].count("\n") + text[front.end() :]
    # Indented text is far more often a paragraph than a program.
    parser = MarkdownIt("commonmark", {"maxNesting": limits.DOCUMENT_DEPTH}).enable("strikethrough").disable("code")
    parser.block.ruler.before("fence", "rows", _table, {"alt": ["paragraph", "reference"]})
    parser.block.ruler.before("fence", "indented", _footnote_or_notice, {"alt": ["paragraph", "reference"]})
    parser.inline.ruler.before("escape", "marks", _inline_mark)
    parser.validateLink = lambda url: True  # type: ignore[method-assign]
    state: dict[str, Any] = {
        "source": source,
        "footnotes": set(re.findall(r"^ *\[\^([^\]\s]+)\]:", text, re.MULTILINE)),
    }
    tokens = parser.parse(text, state)
    for token in tokens:
        if token.level >= limits.DOCUMENT_DEPTH - 1:
            raise RecursionError
        if token.map and token.type == "html_block":
            token.content = _with_lines(token.content, token.map[0] + 1)
        elif token.map and token.type == "fence":
            token.type = "html_block"
            token.content = f'<pre data-line="{token.map[0] + 1}">{escape(token.content)}</pre>'
        elif token.map and token.nesting == 1:
            token.attrSet("data-line", token.map[0] + 1)
    html: str = parser.renderer.render(tokens, parser.options, state)
    references: dict[str, dict[str, str]] = state.get("references", {})
    for label, reference in references.items():
        if escape(reference["href"], quote=False) not in html:
            source.leave_out("a link that nothing uses", f"{label} {reference['href']}", source.at(None))
    return html


def _with_lines(html: str, first: int) -> str:
    lines = []
    for number, line in enumerate(html.split("\n"), first):
        lines.append(_TAG.sub(lambda tag, at=number: _tag_with_line(tag, at), line))  # type: ignore[misc]
    return "\n".join(lines)


def _tag_with_line(tag: re.Match[str], line: int) -> str:
    if tag[2].lower() not in _KNOWN_TAGS:
        return escape(tag[0])
    return tag[0] if tag[1] else f'{tag[0]} data-line="{line}"'


def _line(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] : state.eMarks[number]]


def _cells(line: str, separator: str) -> list[str]:
    if separator == "\t":
        return [cell.strip() for cell in line.split("\t")]
    line = line.strip().removeprefix("|")
    if not line.endswith("\\|"):
        line = line.removesuffix("|")
    return [cell.strip().replace("\\|", "|") for cell in _PIPE.split(line)]


def _is_rule(cells: list[str], *, is_under_the_head: bool) -> bool:
    """Further down, a row of single dashes is one of empty figures."""
    if not all(_RULE.fullmatch(cell) for cell in cells):
        return False
    return is_under_the_head or any("--" in cell or ":" in cell for cell in cells)


def _separator(first: str, second: str) -> str:
    """What parts the cells, if a table begins with these two lines."""
    if first.lstrip().startswith("|") and first.count("|") > 1:
        return "|"
    if _GRID_LINE.fullmatch(first) and second.lstrip().startswith("|"):
        return "|"
    if "|" in first and "|" in second and _is_rule(_cells(second, "|"), is_under_the_head=True):
        return "|"
    if "\t" in first and "\t" in second and not _BULLET.match(first) and "\t" in first.strip() + second.strip():
        return "\t"
    return ""


def _table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    separator = _separator(_line(state, start), _line(state, start + 1) if start + 1 < end else "")
    if not separator or silent:
        return bool(separator)
    rows = []
    stop = start
    while stop < end:
        line = _line(state, stop)
        if not _GRID_LINE.fullmatch(line):
            if separator not in line:
                break
            cells = _cells(line, separator)
            if not _is_rule(cells, is_under_the_head=separator == "|" and stop == start + 1):
                rows.append(cells)
        stop += 1
    state.push("table_open", "table", 1).map = [start, stop]
    for cells in rows:
        state.push("tr_open", "tr", 1)
        for cell in cells:
            state.push("td_open", "td", 1)
            _push_text(state, cell)
            state.push("td_close", "td", -1)
        state.push("tr_close", "tr", -1)
    state.push("table_close", "table", -1)
    state.line = stop
    return True


def _push_text(state: StateBlock, text: str) -> None:
    token = state.push("inline", "", 0)
    token.content = text
    token.children = []


def _footnote_or_notice(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Both go on for as long as the lines are indented."""
    line = _line(state, start).lstrip()
    footnote = _FOOTNOTE.match(line)
    if footnote and line[footnote.end() :].startswith(":"):
        attribute, first = ("id", f"fn:{footnote[1]}"), line[footnote.end() + 1 :]
    elif notice := _NOTICE.match(line):
        attribute, first = ("class", "admonition"), f"**{notice[1]}**" if notice[1] else ""
    else:
        return False
    if silent:
        return True
    stop = start + 1
    while footnote and stop < end and not state.isEmpty(stop) and not _FOOTNOTE.match(_line(state, stop).lstrip()):
        first += "\n" + _line(state, stop)
        stop += 1
    opening = state.push("div_open", "div", 1)
    opening.attrSet(*attribute)
    opening.map = [start, stop]
    _push_text(state, first.strip())
    body = stop
    while stop < end and (state.isEmpty(stop) or state.sCount[stop] > state.sCount[start]):
        stop += 1
    state.md.block.tokenize(state, body, stop)
    state.push("div_close", "div", -1)
    state.line = stop
    return True


def _inline_mark(state: StateInline, silent: bool) -> bool:
    """A footnote's mark, a formula, an index, or a word in angle brackets that is no HTML."""
    source: Source = state.env["source"]
    if (match := _FOOTNOTE.match(state.src, state.pos)) and match[1] in state.env["footnotes"]:
        html = f'<a href="#fn:{escape(match[1])}"></a>'
    elif match := _FORMULA.match(state.src, state.pos, state.posMax):
        pieces = formula(match[1] or match[2], Look())
        html = "<span>" + "".join(source.stand_in(words) for words in pieces) + "</span>"
    elif match := _SHIFTED.match(state.src, state.pos, state.posMax):
        html = f"<{match.lastgroup}>{escape(match['sub'] or match['sup'])}</{match.lastgroup}>"
    elif match := _TIMES.match(state.src, state.pos, state.posMax):
        html = match[0]
    elif (match := _TAG.match(state.src, state.pos)) and match[2].lower() not in _KNOWN_TAGS:
        html = escape(match[0])
    else:
        return False
    if not silent:
        state.push("html_inline", "", 0).content = html
    state.pos = match.end()
    return True
