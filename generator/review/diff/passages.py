"""Stretches of typed text, and where they stand in a finished sentence."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

from jinja2 import Environment, TemplateSyntaxError

from generator.render.syntax import MarkdownSyntax
from generator.render.templates import LAYOUTS, STARTERS, SUFFIX
from generator.review.diff.inline import with_exponents

# Words in lower case, with nothing between them that a template could change.
Passage = tuple[str, ...]

_WORD = re.compile(r"[^\W_]+")
_TAG = re.compile(r"</?\w+[^<>]*>")
_BREAK = re.compile(r"[\n\[\](){}|]|[.!?:;](?=\s)|%[sd]|\\n")
_LEXER = Environment(autoescape=True, extensions=[MarkdownSyntax])
_FEWEST_TELLING_WORDS = 2
_WITHOUT_FIGURES = ("todo", "cite", "ref", "super")


def words_in(text: str) -> Passage:
    return tuple(_WORD.findall(text.casefold()))


def passages_of_text(text: str) -> Iterator[Passage]:
    for piece in _BREAK.split(_TAG.sub("", with_exponents(text))):
        if words := words_in(piece):
            yield words


def passages_of_template(source: str) -> Iterator[Passage]:
    """Its text, and the strings and numbers in its expressions."""
    for kind, text in _tokens(source):
        if kind in ("data", "string", "integer", "float"):
            yield from passages_of_text(text)


def expressions_of(source: str) -> Iterator[str]:
    """Those that may give a figure. Words in them are left out, being prose."""
    pieces: list[str] = []
    for kind, text in _tokens(source):
        if kind in ("variable_end", "block_end"):
            if pieces and (kind == "variable_end" or pieces[0] == "set") and pieces[0] not in _WITHOUT_FIGURES:
                yield " ".join(pieces)
            pieces = []
        elif kind in ("name", "operator", "integer", "float") or (kind == "string" and " " not in text):
            pieces.append(text)


def _tokens(source: str) -> Iterator[tuple[str, str]]:
    # A template with a fault that is not in use keeps no report from being written.
    with suppress(TemplateSyntaxError):
        for _, kind, text in _LEXER.lex(_LEXER.preprocess(source)):
            yield kind, text


class Passages:
    def __init__(self, passages: Iterable[Passage] = ()) -> None:
        self._by_first_word: dict[str, set[Passage]] = defaultdict(set)
        for passage in passages:
            self._by_first_word[passage[0]].add(passage)

    def __bool__(self) -> bool:
        return bool(self._by_first_word)

    def cover(self, words: Passage) -> set[int]:
        """The positions of the words that belong to one of the passages."""
        covered: set[int] = set()
        for start, word in enumerate(words):
            for passage in self._by_first_word.get(word, ()):
                if words[start : start + len(passage)] == passage:
                    covered.update(range(start, start + len(passage)))
        return covered


@cache
def built_in_passages(without: tuple[str, ...] = ()) -> Passages:
    """Those of the product's own wording, but for files whose names begin so. Single words are everybody's."""
    passages: list[Passage] = []
    for file in LAYOUTS.rglob(f"*{SUFFIX}"):
        if file.parent.name != STARTERS and not file.name.startswith(without):
            passages += passages_of_template(file.read_text(encoding="utf-8"))
    return Passages(passage for passage in passages if len(passage) >= _FEWEST_TELLING_WORDS)
