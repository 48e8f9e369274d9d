"""The words of inline Markdown, as a reader sees them."""

import re
from functools import lru_cache

from markdown_it import MarkdownIt
from markdown_it.token import Token

# Without the rule for references, since the footnotes of MkDocs look like them.
_PARSER = MarkdownIt("commonmark").disable("reference")
# What MkDocs adds to Markdown: attributes in braces, and the marks of footnotes.
_ATTRIBUTES = re.compile(r"(?<!\\)\{:? *(?:[#.][A-Za-z]|[\w-]+=)[^{}]*\}")
_DOWNLOAD = "{ .download }"
_FOOTNOTE_MARK = "[^"
_HAS_MARKUP = re.compile(r"[\\`*_\[<&{]")
_PARTING_TAG = re.compile(r"</?(?:br|p|div|li|td|th|tr|summary)\b", re.IGNORECASE)
_EXHIBIT_LINK = re.compile(r"#(?:table|figure)-([\w-]+)")
_NUMBER_AT_END = re.compile(r"\d+$")
_EXPONENT = re.compile(r"(?<=[\d)])<sup>(?=[-−+(\d])", re.IGNORECASE)
# A page highlights a claim that the data does not support. Plain text needs words for that.
_HIGHLIGHT = "<mark>"
DOUBT = "‹marked as doubtful›"


def with_exponents(markdown: str) -> str:
    """Without its markup, 10<sup>3</sup> would be another number."""
    return _EXPONENT.sub("^", markdown)


def anchor_of(markdown: str) -> str:
    """The name that the attributes of a heading or paragraph give it."""
    return _attribute(markdown, "#")


def class_of(markdown: str) -> str:
    return _attribute(markdown, ".")


def _attribute(markdown: str, sign: str) -> str:
    _, brace, rest = markdown.rpartition("{")
    if not _ATTRIBUTES.fullmatch(brace + rest):
        return ""
    for word in rest.strip(":} ").split():
        if word.startswith(sign):
            return word[1:]
    return ""


def pictures_in(markdown: str) -> list[tuple[str, str]]:
    """The address and the description of each."""
    if "![" not in markdown:
        return []
    return [(str(token.attrs["src"]), token.content) for token in _tokens(markdown) if token.type == "image"]


def readable(markdown: str) -> str:
    """Plain text in which a link names its table or figure, since the numbers shift from year to year."""
    # Most cells are numbers, which have no markup to strip.
    if len(markdown) < 2 or not _HAS_MARKUP.search(markdown):
        return " ".join(markdown.split())
    return _without_markup(markdown)


@lru_cache(maxsize=20_000)
def _without_markup(markdown: str) -> str:
    pieces: list[str] = []
    link_start, address = 0, ""
    for token in _tokens(with_exponents(markdown)):
        if token.type == "link_open":
            link_start, address = len(pieces), str(token.attrs["href"])
        elif token.type == "link_close":
            pieces[link_start:] = [_link_text("".join(pieces[link_start:]), address)]
        else:
            pieces.append(_text_of(token))
    return " ".join("".join(pieces).replace(_FOOTNOTE_MARK, "[").split())


def _tokens(markdown: str) -> list[Token]:
    # The link to a table's own download is the same under every table. Its address is marked, to be known later.
    marked = markdown.replace(f"){_DOWNLOAD}", "#download)")
    return _PARSER.parseInline(_ATTRIBUTES.sub("", marked))[0].children or []


def _text_of(token: Token) -> str:
    if token.type in ("softbreak", "hardbreak"):
        return " "
    if token.type == "html_inline" and token.content == _HIGHLIGHT:
        return f"{DOUBT} "
    if token.type == "html_inline":
        return " " if _PARTING_TAG.match(token.content) else ""
    return token.content


def _link_text(text: str, address: str) -> str:
    if address.endswith(".csv#download"):
        return ""
    if exhibit := _EXHIBIT_LINK.fullmatch(address):
        return _NUMBER_AT_END.sub(f"‹{exhibit[1]}›", text)
    # Another address is another source. Links within the report follow their pages.
    if address.startswith(("http:", "https:")) and _PARSER.normalizeLink(text) != address:
        return f"{text} <{address}>"
    return text
