"""Cited works enter data/references.toml once, after what the team has there."""

import re
import unicodedata
from dataclasses import replace
from difflib import SequenceMatcher

import tomlkit

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Document, Inlines, Words, text_of
from generator.model.errors import Place
from generator.model.settings import Reference
from generator.read.folder import REFERENCES_FILE, ReportFolder
from generator.read.text import read_text

_URL = re.compile(r"(?:\bURL:?\s*)?<?(https?://[^\s<>]*[^\s<>.,;)])>?")
_AUTHORS_AND_YEAR = re.compile(r"(.{2,400}?)[,\s]*[(\s]((?:19|20)\d\d)([a-z]?)\)?\s*[:.,]\s+(.+)")
_END_OF_A_TITLE = re.compile(r"[,;.] ")
_YEAR = re.compile(r"\b((?:19|20)\d\d)[a-z]?\b")
_A_PART = re.compile(r"\b(?:part|vol|volume|chapter|section|annex|appendix|table|teil|band|kapitel|anhang|\d [a-z])\b")
_WORDS_OF_A_TELLING_TITLE = 3
_FILLERS = {"and", "und", "et", "al", "the", "in", "url", "ed", "eds"}
# One spelling may add a place or a publisher that the other lacks.
_MOST_ADDED_WORDS = 4
# Of the words of the shorter entry.
_SHARE_OF_A_TWIN = 0.75


class Works:
    def __init__(self, folder: ReportFolder) -> None:
        self._folder = folder
        self._known = dict(folder.references)
        self._added: dict[str, Reference] = {}
        self._keys: dict[tuple[str, str], str] = {}
        self.entries: list[Entry] = []

    def enter(self, document: Document) -> None:
        for own_key, inlines in document.works.items():
            text = " ".join(text_of(inlines).split())
            if not text:
                continue
            work = _parsed(text, inlines)
            key = next((key for key, known in self._known.items() if _is_the_same(work, known)), "")
            reason = f"It is in the list already, as [{key}]."
            twins = []
            if not key:
                twins = [f"[{key}]" for key, known in self._known.items() if _may_be_the_same(work, known)]
                key = self._free_key(work)
                self._known[key] = self._added[key] = work
                reason = f"It is new in the list, as [{key}]."
            self._keys[document.file, own_key] = key
            entry = Entry(
                outcome=Outcome.PLACED,
                thing=Thing.CITATION,
                place=Place(document.file),
                typed=text,
                reason=reason,
                template=REFERENCES_FILE,
            )
            self.entries.append(entry)
            if twins:
                doubt = f"[{key}] may be the same work as {' or '.join(twins)}. If so, cite that and delete [{key}]."
                self.entries.append(replace(entry, outcome=Outcome.LEFT, reason=doubt))

    def key_of(self, document: Document, own_key: str) -> str:
        return self._keys.get((document.file, own_key), "")

    def _free_key(self, work: Reference) -> str:
        first_author = ascii_name(re.split(r"[,;:(]| et al", work.authors)[0]).split("-")[:3]
        stem = "-".join(filter(None, (*first_author, _year_of(work)))) or "work"
        key, number = stem, 1
        while key in self._known:
            number += 1
            key = f"{stem}-{number}"
        return key

    def files(self) -> dict[str, bytes]:
        if not self._added:
            return {}
        path = self._folder.root / REFERENCES_FILE
        content = path.read_bytes() if path.exists() else b""
        try:
            content.decode()
        except UnicodeDecodeError:
            content = read_text(path, REFERENCES_FILE).encode()
        added = "" if content.endswith(b"\n") or not content else "\n"
        for key, work in self._added.items():
            added += "\n" + tomlkit.dumps({key: work.model_dump(exclude_defaults=True)})
        if b"\r\n" in content:
            added = added.replace("\n", "\r\n")
        return {REFERENCES_FILE: content + added.encode()}


def ascii_name(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "-".join(re.findall(r"[a-z0-9]+", re.sub(r"[\u0300-\u036f]", "", letters)))


def _parsed(text: str, inlines: Inlines) -> Reference:
    """Whatever cannot be told apart stays together, so that it prints as it was typed."""
    addresses = [inline.look.link for inline in inlines if isinstance(inline, Words)]
    url = ""
    if found := _URL.search(text):
        url = found[1]
        before, after = text[: found.start()].strip(" ,;:."), text[found.end() :].strip(" ,;:.")
        text = "; ".join(filter(None, (before, after))) or url
    elif linked := next(filter(None, map(_URL.fullmatch, addresses)), None):
        url = linked[1]
    parts = _AUTHORS_AND_YEAR.fullmatch(text)
    if parts is None:
        return Reference(authors=text.rstrip("."), title="", url=url)
    authors, year, letter, title = parts.groups()
    if letter:
        # The text tells two works of one year apart by it.
        return Reference(authors=f"{authors} ({year}{letter})", title=title.rstrip("."), url=url)
    return Reference(authors=authors, year=int(year), title=title.rstrip("."), url=url)


def _is_the_same(one: Reference, other: Reference) -> bool:
    """Two works that are taken for one would be a wrong citation, so any other number or title keeps them apart."""
    if _year_of(one) != _year_of(other):
        return False
    if _has_the_title_of(one, other) or _has_the_title_of(other, one):
        return True
    titles = [_words(_END_OF_A_TITLE.split(work.title or work.authors)[0]) for work in (one, other)]
    if _lacking(titles[0], titles[1]) or _lacking(titles[1], titles[0]):
        return False
    first, second = (_words(f"{work.authors} {work.short} {work.title} {work.publisher}") for work in (one, other))
    fewer, more = sorted((_lacking(first, second), _lacking(second, first)), key=len)
    if not more:
        return bool(one.title) or one.url == other.url or not (one.url and other.url)
    if fewer or (one.url and other.url and one.url != other.url):
        return False
    return len(more) <= _MOST_ADDED_WORDS and all(word.isalpha() and len(word) > 3 for word in more)


def _may_be_the_same(one: Reference, other: Reference) -> bool:
    """Too unlike to be taken for one, but worth a look."""
    years = {_year_of(one), _year_of(other)} - {""}
    if len(years) > 1:
        return False
    if one.url and one.url == other.url:
        return True
    # Initials would make all works of the same authors look alike.
    texts = [re.sub(r"\b[^\W\d]\.", "", f"{work.authors} ") + work.title for work in (one, other)]
    first, second = (_words(_YEAR.sub("", text)) for text in texts)
    # Part 1 and part 2.
    if any(map(str.isdigit, first - second)) and any(map(str.isdigit, second - first)):
        return False
    fewer, more = sorted((first, second), key=len)
    shared = len(fewer) - len(_lacking(fewer, more))
    titles = [_words(work.title or work.authors) for work in (one, other)]
    return shared > 1 and shared >= _SHARE_OF_A_TWIN * len(fewer) and bool(titles[0] & titles[1])


def _year_of(work: Reference) -> str:
    """Without a year of its own, it is the last in the text that stands for the authors."""
    return str(work.year or "") or "".join(_YEAR.findall(work.authors)[-1:])


def _has_the_title_of(longer: Reference, work: Reference) -> bool:
    """Author, year and a whole title tell a work, whatever else is added, unless that names a part of it."""
    title = _folded(work.title)
    text = _folded(f"{longer.authors} {longer.title} {longer.publisher}")
    before, found, after = f" {text} ".partition(f" {title} ")
    if not found or len(title.split()) < _WORDS_OF_A_TELLING_TITLE or _A_PART.search(f"{before} {after}"):
        return False
    ends_there = re.search(
        rf"{re.escape(title.split()[-1])}\s*(?:$|[.,;:()–-])", _plain(f"{longer.authors}. {longer.title}")
    )
    return bool(ends_there and _words(work.authors) & _words(before))


def _plain(text: str) -> str:
    """Müller and Mueller are one."""
    letters = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return re.sub(r"(?<=[aou])e", "", letters)


def _folded(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", _plain(text)))


def _words(text: str) -> set[str]:
    return set(_folded(text).split()) - _FILLERS


def _lacking(words: set[str], others: set[str]) -> list[str]:
    return [word for word in words - others if not any(_is_a_slip(word, other) for other in others - words)]


def _is_a_slip(word: str, other: str) -> bool:
    if not (word + other).isalpha() or len(word) < 6 or word[:2] != other[:2] or abs(len(word) - len(other)) > 1:
        return False
    return SequenceMatcher(None, word, other).ratio() >= 0.85
