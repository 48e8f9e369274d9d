"""Inline pieces as the Markdown of a template."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import groupby

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import (
    Block,
    Citation,
    Document,
    Footnote,
    Inline,
    Inlines,
    Live,
    Look,
    Picture,
    Words,
    text_of,
)
from generator.edit.adopt.writing.links import Links
from generator.edit.adopt.writing.pictures import Pictures
from generator.edit.adopt.writing.signs import escaped, indented, quoted
from generator.edit.adopt.writing.works import Works
from generator.model.errors import Place

_TAGS = {"code": "code", "subscript": "sub", "superscript": "sup", "underlined": "u", "struck": "del"}
_EXPRESSION = re.compile(r"\{\{ (.*?) \}\}")
# After a footnote's mark, as at the start of a line: what would make a definition or a link of it.
_MARK_AND_COLON = re.compile(r"^(\[\^[\w-]+\]|\{\{ cite\([^{}]*\}\}):")


@dataclass
class Belongings:
    """What the text of all documents points to."""

    works: Works
    links: Links
    pictures: Pictures
    entries: list[Entry] = field(default_factory=list)


class InlineWriter:
    def __init__(
        self,
        document: Document,
        belongings: Belongings,
        write_note: Callable[[tuple[Block, ...]], str],
        *,
        published: bool,
    ) -> None:
        self._document, self._belongings, self._write_note = document, belongings, write_note
        self._published = published
        # Of the block that is being written.
        self.place = Place(document.file)
        # What must follow that block: the texts of its footnotes, and prompts.
        self.afterwards: list[str] = []

    def markdown(self, inlines: Inlines) -> str:
        """On one line."""
        text = ""
        for address, group in groupby(_joined(inlines), key=lambda inline: _look_of(inline).link):
            pieces = tuple(group)
            emphasised = self._emphasised(pieces, before=text)
            text = _followed_by(text, self._linked(emphasised, address, text_of(pieces)))
        text = re.sub(r" *\n *", "<br>", re.sub(" +", " ", text).strip(" \n"))
        return _MARK_AND_COLON.sub(r"\1&#58;", text)

    def expression(self, inlines: Inlines) -> str:
        """For an argument of a template's function."""
        parts = []
        for index, part in enumerate(_EXPRESSION.split(self.markdown(inlines))):
            if index % 2:
                parts.append(f"({part})")
            elif part:
                parts.append(f"({quoted(part)} | safe)")
        return " ~ ".join(parts) or '""'

    def _linked(self, markdown: str, address: str, words: str) -> str:
        if not address:
            return markdown
        target = self._belongings.links.target(address, words)
        if target:
            return _enclosed(markdown, "[", f"]({target})")
        if not address.startswith("#"):
            reason = f"Its words stay, but the report has no page for the link '{address}'."
            self._leave(Thing.REFERENCE, words.strip(), reason)
        return markdown

    def _emphasised(self, inlines: Inlines, before: str) -> str:
        text = ""
        for (bold, italic), group in groupby(inlines, key=lambda one: (_look_of(one).bold, _look_of(one).italic)):
            run = ""
            for inline in group:
                run = _followed_by(run, self._piece(inline))
            # Stars that touch other stars are read in surprising ways.
            with_stars = bold != italic and "*" not in (text or before)[-1:] + run
            if italic:
                run = _enclosed(run, "*", "*") if with_stars else _enclosed(run, "<em>", "</em>")
            if bold:
                run = _enclosed(run, "**", "**") if with_stars else _enclosed(run, "<strong>", "</strong>")
            text = _followed_by(text, run)
        return text

    def _piece(self, inline: Inline) -> str:
        if isinstance(inline, Footnote):
            return self._footnote(inline)
        if isinstance(inline, Citation):
            return self._citation(inline)
        if isinstance(inline, Picture):
            return self._picture(inline)
        text = escaped(inline.text) if isinstance(inline, Words) else f"{{{{ {inline.expression} }}}}"
        for look, tag in _TAGS.items():
            if getattr(inline.look, look):
                text = _enclosed(text, f"<{tag}>", f"</{tag}>")
        return text

    def _footnote(self, note: Footnote) -> str:
        """Named after its text, so that the notes of several templates can share a page."""
        text = self._write_note(note.blocks)
        if not text:
            return ""
        name = f"note-{hashlib.sha256(text.encode()).hexdigest()[:6]}"
        self.afterwards.append(f"[^{name}]: {indented(text).lstrip(' ')}")
        return f"[^{name}]"

    def _citation(self, citation: Citation) -> str:
        if key := self._belongings.works.key_of(self._document, citation.key):
            return f'{{{{ cite("{key}") }}}}'
        reason = "The document does not say which work this is. Add it to data/references.toml, and cite it."
        self._leave(Thing.CITATION, citation.key, reason)
        return escaped(f"[{citation.key}]")

    def _picture(self, picture: Picture) -> str:
        kept = self._belongings.pictures.keep(picture, published=self._published)
        description = " ".join(picture.description.split())
        if kept.flaw:
            self._leave(Thing.PICTURE, picture.name, kept.flaw)
            prompt = " ".join(filter(None, (f"The picture '{picture.name}' belongs here.", description, kept.flaw)))
            self.afterwards.append(f"{{{{ todo({quoted(prompt)}) }}}}")
            return ""
        if not self._published:
            return f"![{escaped(description)}](pictures/{kept.name})"
        self._belongings.entries.append(
            Entry(outcome=Outcome.PLACED, thing=Thing.PICTURE, place=self.place, typed=picture.name, template=kept.path)
        )
        arguments = ", ".join(quoted(text) for text in (kept.name, description) if text)
        return f"{{{{ picture({arguments}) }}}}"

    def _leave(self, thing: Thing, typed: str, reason: str) -> None:
        entry = Entry(outcome=Outcome.LEFT, thing=thing, place=self.place, typed=typed, reason=reason)
        self._belongings.entries.append(entry)


def _look_of(inline: Inline) -> Look:
    return inline.look if isinstance(inline, Words | Live) else Look()


def _joined(inlines: Inlines) -> list[Inline]:
    """Signs that are harmless alone may mean something together."""
    joined: list[Inline] = []
    for inline in inlines:
        last = joined[-1] if joined else None
        if isinstance(inline, Words) and isinstance(last, Words) and inline.look == last.look:
            joined[-1] = replace(last, text=last.text + inline.text)
        else:
            joined.append(inline)
    return joined


def _followed_by(text: str, more: str) -> str:
    # An exclamation mark would make a picture of a link.
    if text.endswith("!") and more.startswith(("[", "{{")):
        text = text[:-1] + "&#33;"
    # Two marks of footnotes would read as one number.
    if more.startswith(("[^", "{{ cite(")) and re.search(r'(\[\^[\w-]+\]|\{\{ cite\("[\w-]+"\) \}\})$', text[-120:]):
        text += "<sup>,</sup>"
    return text + more


def _enclosed(text: str, opening: str, closing: str) -> str:
    """The blanks at either end stay outside."""
    inner = text.strip()
    if not inner:
        return text
    before, _, after = text.partition(inner)
    return f"{before}{opening}{inner}{closing}{after}"
