"""'(Miller et al., 2019)' keeps its words, and cites the one work that it fits."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from generator.edit.adopt.document import Block, Citation, Document, Heading, Inline, Inlines, Words
from generator.edit.adopt.reading.inlines import OBJECT, cut, spelled
from generator.edit.adopt.reading.source import Source, quoted
from generator.edit.adopt.reading.works import YEAR, add_work, author_and_year
from generator.edit.adopt.rewriting import changed
from generator.model.errors import Place

_BRACKETS = re.compile(r"\(([^()]{4,400})\)|\[([^\[\]]{4,400})\]")
# As in '2020a, 2020b' and '2020a, b', but no range and no part of a number.
_YEARS = re.compile(
    rf"(?<![^\s,]){YEAR}(?:(?:[,;]| and| &) ?(?:{YEAR}|(?<=[a-z],)[a-z]|(?<=[a-z], )[a-z]))*(?=[,;:]|$)"
)
_CAPITAL = r"[^\W\d_a-zß-ÿ]"
_NAME = rf"{_CAPITAL}[\w'’/-]+"
_NAMES_AT_THE_END = re.compile(rf"{_NAME}(?:(?: | and | & ){_NAME}){{0,4}}(?:,? et\.? al\.?)?,?$")
# Then the name that was found is only the end of a longer one, or the last of several.
_ANOTHER_NAME = re.compile(rf"(?:(?P<word>{_NAME})(?: | and | & | und )|[\w'’][/-])$")
_NO_NAME = re.compile(
    r"(?i)see|in|the|by|from|for|as|after|following|also|both|and|of|to|per|source|since|until|table|figure|year"
    r"|submission|status|january|february|march|april|may|june|july|august|september|october|november|december"
)
_INITIALS = re.compile(rf"(?:(?<=\s)|^){_CAPITAL}\.(?:[ -]?{_CAPITAL}\b\.?)*|(?<=[\w,] ){_CAPITAL}{{1,2}}(?=[,;.]|$)")
_EDITORS = re.compile(r"(?i)[(\[](?:eds?|hrsg|hg|publ)\.?[)\]]")
_ET_AL = re.compile(r",? et\.? al\b\.?")
_LONGEST_NAME = 150


@dataclass(frozen=True)
class _Mention:
    # The text up to the year, which ends with the names.
    before: str
    year: str


class _Shelf:
    """Works by their year and by each way to name their authors."""

    def __init__(self, works: Iterable[Inlines]) -> None:
        self._works: dict[tuple[str, str], dict[str, Inlines]] = {}
        for work in works:
            if found := author_and_year(work):
                authors, year = found
                for name in _ways_to_name(authors):
                    self._works.setdefault((name, year), {})[_folded(spelled(work))] = work

    def fitting(self, mention: _Mention) -> list[Inlines]:
        """The longest name counts."""
        for word in re.finditer(r"\b\w", mention.before):
            works = self._works.get((_folded(mention.before[word.start() :]), mention.year))
            if works:
                other = _ANOTHER_NAME.search(mention.before[: word.start()])
                return [] if other and not _NO_NAME.fullmatch(other["word"] or "") else list(works.values())
        return []


def with_mentions_cited(document: Document, source: Source, listed_elsewhere: Iterable[Inlines]) -> Document:
    """`listed_elsewhere` is for a report whose list of references is a file of its own."""
    works = dict(document.works)
    own, others = _Shelf(works.values()), _Shelf(listed_elsewhere)

    def cite(inlines: Inlines, place: Place) -> Inlines:
        text = spelled(inlines)
        cited = {inline.key for inline in inlines if isinstance(inline, Citation)}
        result: list[Inline] = []
        done = 0
        for brackets in _BRACKETS.finditer(text):
            if _is_marked_or_code(inlines, brackets):
                continue
            keys = []
            for mention in _mentions_in(brackets):
                fitting = own.fitting(mention) or others.fitting(mention)
                if len(fitting) == 1:
                    keys.append(add_work(works, fitting[0]))
                else:
                    _tell_of(mention, fitting, source, place)
            citations = [Citation(key) for key in dict.fromkeys(keys) if key not in cited]
            if citations:
                result += [*cut(inlines, done, brackets.end()), *citations]
                done = brackets.end()
        return (*result, *cut(inlines, done)) if done else inlines

    blocks: list[Block] = []
    for block in document.blocks:
        blocks += [block] if isinstance(block, Heading) else changed([block], cite)
    return replace(document, blocks=tuple(blocks), works=works)


def _is_marked_or_code(inlines: Inlines, brackets: re.Match[str]) -> bool:
    """A mark that the author set says better which work is meant."""
    first = cut(inlines, brackets.start(), brackets.start() + 1)[0]
    if isinstance(first, Words) and first.look.code:
        return True
    after = re.compile(rf"[\s.,;:]*{OBJECT}").match(brackets.string, brackets.end())
    marked = cut(inlines, brackets.start(), after.end() if after else brackets.end())
    return any(isinstance(inline, Citation) for inline in marked)


def _mentions_in(brackets: re.Match[str]) -> Iterator[_Mention]:
    inside = " ".join((brackets[1] or brackets[2]).split())
    for years in _YEARS.finditer(inside):
        before = inside[: years.start()] or brackets.string[: brackets.start()]
        before = " ".join(before[-_LONGEST_NAME:].split())
        year = ""
        for typed in re.findall(rf"{YEAR}|\b[a-z]\b", years[0]):
            year = typed if len(typed) > 1 else year[:4] + typed
            if re.search(r"[\w.],?$", before):
                yield _Mention(before, year)


def _tell_of(mention: _Mention, fitting: list[Inlines], source: Source, place: Place) -> None:
    names = _NAMES_AT_THE_END.search(mention.before)
    if not fitting and (not names or _NO_NAME.fullmatch(names[0].split()[-1].rstrip(","))):
        return
    typed = f"{names[0] if names else mention.before[-30:]} {mention.year}"
    if fitting:
        cause = f"it fits both {quoted(spelled(fitting[0]))} and {quoted(spelled(fitting[1]))}"
    else:
        cause = "no adopted list of references has a work of these authors and this year"
    remedy = "If it means a work, see that data/references.toml has it, and add cite(...)."
    source.tell(f"{quoted(typed)} stays without a citation, since {cause}", remedy, place)


def _ways_to_name(authors: str) -> set[str]:
    authors = _EDITORS.sub("", authors)
    # An office may be given with its short name: 'Rail Office (RO)', 'RO - Rail Office'.
    ways = {authors, *re.split(r"[()\[\]]| [-–] ", authors)}
    has_others = bool(_ET_AL.search(authors))
    without_initials = _INITIALS.sub("", _ET_AL.sub("", authors))
    surnames = [name for name in re.split(r"[,;&]| and | und ", without_initials) if _folded(name)]
    if surnames and not has_others:
        ways.add(" ".join(surnames))
    if surnames and (has_others or len(surnames) > 1):
        ways.add(f"{surnames[0]} et al")
    return set(map(_folded, ways)) - {""}


def _folded(text: str) -> str:
    """Müller and Mueller are one, and so are 'and' and '&'."""
    letters = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[aou])e", "", letters))
    return " ".join(word for word in words if word not in ("and", "und"))
