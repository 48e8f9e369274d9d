"""The works that a document cites."""

import re
import unicodedata

from generator.edit.adopt.document import Inlines
from generator.edit.adopt.reading.inlines import spelled

YEAR = r"(?:19|20)\d\d[a-z]?"
_SENTENCE = re.compile(r"\b(?:is|are|was|were|has|have|been|includes?|excludes?|see|since|until|only|from)\b", re.I)
_PREPOSITION = re.compile(r"(?:In|For|As|The|This|These|Data|Values?|Figures?|Before|After|Note|Source|Status)\b")
_AUTHOR_AND_YEAR = re.compile(rf"(?P<author>[^\W\d_][^:;]{{1,200}}?)(?:[, ] ?{YEAR}:| \({YEAR}\)[:.,])\s*\S")
_AUTHOR_AND_IMPRINT = re.compile(rf"(?P<author>[^\W\d_][^:]{{1,200}}):.{{15,}}[,;] {YEAR}\.?$", re.DOTALL)
# Under a heading that says what they are, entries may be typed more freely than in a footnote.
_ENTRY = re.compile(
    rf"(?P<author>[^\W\d_][^:]{{1,400}}?)[,.]?\s*"
    rf"(?:[(\[](?P<year>{YEAR}|n\. ?d\.)(?:, [^()]{{3,20}})?[)\]](?:\s*[:.,;–-]|(?= [^a-z]))"
    rf"|\s(?P<bare>{YEAR})[:.,])\s*\S"
)


def author_and_year(inlines: Inlines) -> tuple[str, str] | None:
    """Of an entry in a list of references. The year has its letter, as in '2020a'."""
    text = spelled(inlines)
    if match := _ENTRY.match(text):
        year = match["year"] or match["bare"]
    elif match := _AUTHOR_AND_IMPRINT.match(text):
        year = re.findall(YEAR, text)[-1]
    else:
        return None
    if _SENTENCE.search(match["author"]) or re.match(r"(?:In|For|As|This|These|See|Note|Source)\b", text):
        return None
    return match["author"], year


def is_literature(inlines: Inlines) -> bool:
    """Such as 'Miller, A. (2019): Title', or 'Miller, A.: Title; Town, 2019.'"""
    text = spelled(inlines)
    match = _AUTHOR_AND_YEAR.match(text) or _AUTHOR_AND_IMPRINT.match(text)
    return bool(match and not _SENTENCE.search(match["author"]) and not _PREPOSITION.match(text))


def add_work(works: dict[str, Inlines], inlines: Inlines) -> str:
    """Gives its key, which is made of the first name and the year. The same words are the same work."""
    text = spelled(inlines)
    for known, words in works.items():
        if spelled(words) == text:
            return known
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    name, year = re.search(r"[A-Za-z]{2,20}", plain), re.search(rf"(?<=[( ]){YEAR}(?=[):])|{YEAR}(?=\W*$)", plain)
    stem = (name[0].upper() if name else "WORK") + (year[0] if year else "")
    key, count = stem, 1
    while key in works:
        count += 1
        key = f"{stem}_{count}"
    works[key] = inlines
    return key
