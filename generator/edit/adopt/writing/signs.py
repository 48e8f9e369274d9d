"""A document's words in a template: no sign of theirs may mean anything to Jinja, Markdown or a browser."""

import json
import re

WIDTH = 120
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "*": r"\*", "_": r"\_", "[": r"\[", "]": r"\]"}
_SPECIAL = re.compile(r"[<>|{}`\\*\[\]]|&(?=#|\w+;|\w*$)|(?<![^\W_])_|_(?![^\W_])")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff]")
_BLANKS = re.compile(r"[ \t\r\v\f\x85\u2028\u2029]+")
# At the start of a paragraph: a heading, a rule, a notice, a fence, or a list, whose number may be a live figure.
_OPENING_SIGN = re.compile(r"[#=:~!?]|[-+](?![\w{])")
_OPENING_NUMBER = re.compile(r"((?:\d|\{\{[^{}]*\}\})+)\.(?= |$)")
# A space, unless it is inside an expression or a tag.
_PIECE = re.compile(r"(?:\{\{.*?\}\}|<[^>]*>|\]\([^ ]*|[^ ])+")
_MAY_BEGIN_A_LINE = re.compile(r"[^\W\d_]|\(|\d+(?![\d.)])|\d+\.\d")


def escaped(text: str) -> str:
    """Line breaks stay as they are."""
    text = _BLANKS.sub(" ", _CONTROL.sub("", text))
    return _SPECIAL.sub(lambda sign: _ENTITIES.get(sign[0], _entity(sign[0])), text)


def _entity(sign: str) -> str:
    return f"&#{ord(sign)};"


def as_a_paragraph(markdown: str) -> str:
    """So that its first sign opens no other kind of block."""
    if _OPENING_SIGN.match(markdown) and not markdown.startswith("!["):
        return _entity(markdown[0]) + markdown[1:]
    if number := _OPENING_NUMBER.match(markdown):
        return f"{number[1]}\\.{markdown[number.end() :]}"
    return markdown


def wrapped(markdown: str, width: int = WIDTH) -> str:
    """Broken only before words that mean nothing at the start of a line."""
    lines = [""]
    for piece in _PIECE.findall(markdown):
        may_begin = _MAY_BEGIN_A_LINE.match(piece) or (piece.startswith("{{ ") and not _OPENING_NUMBER.match(piece))
        # A citation and a colon would define a footnote.
        if lines[-1] and len(lines[-1]) + len(piece) >= width and may_begin and "}}:" not in piece:
            lines.append(piece)
        else:
            lines[-1] = f"{lines[-1]} {piece}".lstrip(" ")
    return "\n".join(lines)


def indented(text: str, prefix: str = "    ") -> str:
    return "\n".join((prefix + line).rstrip(" ") for line in text.split("\n"))


def quoted(text: str) -> str:
    """As a string of Jinja, with nothing in it that looks like the end of a tag."""
    literal = json.dumps(_CONTROL.sub("", text), ensure_ascii=False)
    return literal.replace("{", r"\u007b").replace("}", r"\u007d")


def comment(text: str) -> str:
    words = re.sub(r"[{}]", "", " ".join(_CONTROL.sub("", text).split()))
    return f"{{# {words} #}}"
