"""Tells a file's format by its content: a wiki's pages and text taken from a PDF are all called .txt."""

import codecs
import re
from enum import StrEnum

from generator.model import limits
from generator.model.errors import Place, Problem, refusal
from generator.read.text import decode


class Format(StrEnum):
    WIKI = "DokuWiki"
    MARKDOWN = "Markdown"
    HTML = "HTML"


_SAVE_AS_DOCX = "Open it in Word or LibreOffice, choose Save As with the type Word Document (.docx), and use that file."
_UNREADABLE = (
    (rb"\s*%PDF-", "a PDF", "Use the Word file or the wiki pages that it was made from. Word can also open a PDF."),
    (rb"\xd0\xcf\x11\xe0", "an old Word file (.doc), or one with a password", f"Remove any password. {_SAVE_AS_DOCX}"),
    (rb"(?s)PK.{28}mimetypeapplication/vnd.oasis", "an OpenDocument file", _SAVE_AS_DOCX),
    (rb"\{\\rtf", "Rich Text (.rtf)", _SAVE_AS_DOCX),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Name the document that shows it."),
    (rb"\x1f\x8b", "a packed file (.gz)", "Unpack it first."),
    (rb"(?:From: <Saved by|MIME-Version:)", "a web archive (.mht)", "Save the page as 'Web page, complete'."),
    (rb"(?s).{0,300}<(?:w:wordDocument|pkg:package|office:document)\b", "a document saved as XML", _SAVE_AS_DOCX),
)
_PAGE = re.compile(r"<!doctype html|<html[\s>]|<body[\s>]|<head[\s>]", re.IGNORECASE)
_HTML_BLOCK = re.compile(r"<(?:p|h[1-6]|div|table|ul|ol|section|article|meta)[\s>]", re.IGNORECASE)
_WIKI = re.compile(
    r"^ *={2,}[^=\n].*={2,} *$|^\^.*[|^] *$|^\|.*\^|<WRAP|\[\[[^\]\n]+\]\]|\{\{[^}\n]*[:.>][^}\n]*\}\}|\[\(\w+\)\]"
    r"|(?<![:\w/])//[^\s/][^\n]*?(?<!:)//|\\\\(?: |$)|\(\([^()\n]+\)\)",
    re.MULTILINE,
)
_MARKDOWN = re.compile(r"^#{1,6} |^\|? *:?-{2,}:? *\||\]\([^)\n]+\)|^```|\[\^\w+\]|^- |^={3,}$|\w\t", re.MULTILINE)
_CHARSET = re.compile(rb"""<meta[^>]+charset=["']?([\w-]+)|<\?xml[^>]+encoding=["']([\w-]+)""", re.IGNORECASE)


def other_format(content: bytes, name: str) -> Problem | None:
    for start, what, remedy in _UNREADABLE:
        if re.match(start, content[:1000]):
            return Problem(f"this is {what}, which cannot be adopted", remedy, Place(name))
    return None


def text_in(content: bytes, name: str) -> str:
    if len(content) > limits.DOCUMENT_TEXT_BYTES:
        cause = f"the file is larger than the limit of {limits.DOCUMENT_TEXT_BYTES // 2**20} MB"
        raise refusal(cause, "Split it into several files.", Place(name))
    text = decode(_as_declared(content), name)
    # Control characters, such as the page breaks of a PDF, and the signs of stand-ins.
    text = text.replace("\f", "\n").replace("\v", "\n")
    return re.sub("[\x00-\x08\x0e-\x1f\ufdd0\ufdd1\ufffe\uffff]", "", text)


def _as_declared(content: bytes) -> bytes:
    """In UTF-8, if a web page names another encoding and is not UTF-8 all the same."""
    declared = _CHARSET.search(content[:4000])
    if not declared:
        return content
    try:
        content.decode()
    except UnicodeDecodeError:
        try:
            encoding = codecs.lookup((declared[1] or declared[2]).decode()).name
            # Browsers read Latin-1 as its Windows extension.
            return content.decode("cp1252" if encoding == "iso8859-1" else encoding).encode()
        except (LookupError, UnicodeError):
            return content
    return content


def format_of(text: str, suffix: str) -> Format:
    start = text.lstrip()[:4000]
    if start.startswith("<") and _PAGE.search(start):
        return Format.HTML
    sample = "\n".join(line[:500] for line in text[:200_000].split("\n"))
    wiki, markdown = len(_WIKI.findall(sample)), len(_MARKDOWN.findall(sample))
    if suffix in (".html", ".htm", ".xhtml") and _HTML_BLOCK.search(text):
        return Format.HTML
    if (
        suffix not in (".md", ".markdown")
        and _HTML_BLOCK.match(start)
        and len(_HTML_BLOCK.findall(text)) > wiki + markdown
    ):
        return Format.HTML
    has_wiki_heading = re.search(r"^ *={2,}[^=\n].*={2,} *$", sample, re.MULTILINE)
    if has_wiki_heading and not re.search(r"^#{1,6} ", sample, re.MULTILINE):
        return Format.WIKI
    if wiki > markdown and suffix not in (".md", ".markdown"):
        return Format.WIKI
    return Format.MARKDOWN
