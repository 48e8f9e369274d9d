"""Text from data stays text: nothing in it is read as Markdown, HTML or a template."""

import html
import re
from functools import lru_cache

from markupsafe import Markup

from generator.render.reach import for_templates

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "{": "&#123;", "}": "&#125;", "`": "&#96;"}
_SPECIAL = re.compile(r"[<>|{}`\\*\[\]]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])")
# What would begin a heading, a list, a rule or an admonition at the start of a line.
_OPENS_A_BLOCK = re.compile(
    r"^(?:#|[-+:=](?=[-=\s]|$)|!(?=!!)|\?(?=\?\?)|~(?=~~))|(?<=^\d)\.(?= )|(?<=^\d\d)\.(?= )|(?<=^\d{4})\.(?= )"
)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


@lru_cache(maxsize=20_000)
def escape(text: str) -> Markup:
    line = re.sub(r"[ \t]*\n\s*", " ", _CONTROL.sub("", text))
    line = _SPECIAL.sub(lambda sign: _ENTITIES.get(sign[0], "\\" + sign[0]), line)
    return Markup(_OPENS_A_BLOCK.sub(lambda sign: f"&#{ord(sign[0])};", line))


@for_templates()
class Text(str):
    """A string that escapes itself for Markdown, even when a template joins it to other text."""

    def __html__(self) -> str:
        return escape(str(self))


def paragraphs(text: str) -> Markup:
    """Prose from a notes file, where an empty line parts paragraphs."""
    if not text:
        return Markup()
    return Markup("\n\n").join(escape(piece.strip()) for piece in re.split(r"\n\s*\n", text) if piece.strip())


@lru_cache(maxsize=20_000)
def plain(markdown: str) -> str:
    """The words of inline Markdown that the product wrote, for a CSV file, a chart or a menu."""
    text = re.sub(r"(?<!\\)\[\^[^\]]*\]|\{[^}]*\}|</?[A-Za-z][^>]*>|(?<!\\)\*+", "", markdown)
    text = re.sub(r"(?<!\\)\[((?:\\.|[^\]\\])*)\]\([^)]*\)", r"\1", text)
    return html.unescape(re.sub(r"\\(.)", r"\1", text)).strip()


def alt_text(markdown: str) -> str:
    """What describes a picture, between its square brackets. "<50 MW" must not become "50 MW"."""
    text = re.sub(r"[][{}|*`\\\"]", "", plain(markdown))
    return text.replace("<", "&lt;").replace(">", "&gt;")


def spreadsheet_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    if len(text) > 1 and text.startswith(("=", "+", "-", "@", "\t", "\r")):
        return "'" + text
    return text


_SUBSCRIPTS = {
    "NOx": "NO<sub>x</sub>",
    "SOx": "SO<sub>x</sub>",
    "NH3": "NH<sub>3</sub>",
    "PM2.5": "PM<sub>2.5</sub>",
    "PM10": "PM<sub>10</sub>",
}


def symbol(pollutant: str) -> Markup:
    return Markup(_SUBSCRIPTS.get(pollutant, pollutant))
