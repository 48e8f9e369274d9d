"""What a heading says by itself, before its place among the others is known."""

import re
from dataclasses import dataclass, replace

from generator.edit.adopt.placing import wordings
from generator.edit.adopt.placing.codes import Coded, find_codes, split_number
from generator.edit.adopt.placing.longer_wordings import topic_touched_by, usual_wording_in
from generator.edit.adopt.placing.names import Names
from generator.edit.adopt.placing.wordings import Topic
from generator.model.categories import Nomenclature
from generator.model.pollutants import find_pollutant

_APPENDIX = re.compile(r"(?i:appendix|annex)\b\s*(?:(?:[A-Z]?\.?\d+(?:\.?\w)*|[IVX]+|[A-Z])\b)?[\s.:–—-]*")
_AROUND_A_POLLUTANT = re.compile(
    r"\b(?:emissions?|trends?|recalculations?|total|national|of|in|for|the)\b|[:–—]| - ", re.IGNORECASE
)
_POLLUTANT_NAMES = {
    "non methane volatile organic compounds": "NMVOC",
    "total suspended particles": "TSP",
    "total suspended particulates": "TSP",
    "sulfur dioxide": "SOx",
    "sulfur oxides": "SOx",
    "dioxins and furans": "PCDD/F",
    "polycyclic aromatic hydrocarbons": "PAH1-4",
    "polychlorinated biphenyls": "PCBs",
}
_JOINING_WORD = re.compile(r"\s+(?:for|of|in|from)\s*$", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Said:
    text: str
    number: str = ""
    # Without the number and the codes.
    words: str = ""
    codes: tuple[str, ...] = ()
    # The categories that have these words as their name.
    named: tuple[str, ...] = ()
    topic: Topic | None = None
    # Whether it adds years or further topics, so that the layout's heading cannot stand for it.
    says_more: bool = False
    # A topic among other words. It chooses a block, but is too weak to tell which chapter the heading belongs to.
    touches: Topic | None = None
    page: str = ""
    pollutant: str = ""
    # Why the layout needs nothing of what stands below it.
    made_by_layout: str = ""
    is_appendix: bool = False

    @property
    def is_familiar(self) -> bool:
        return bool(self.topic or self.page or self.made_by_layout)


class HeadingReader:
    def __init__(self, nomenclature: Nomenclature, names: Names) -> None:
        self._nomenclature = nomenclature
        self._names = names
        self._read: dict[str, Said] = {}

    def read(self, text: str) -> Said:
        if text not in self._read:
            self._read[text] = self._said(" ".join(text.split()))
        return self._read[text]

    def _said(self, text: str) -> Said:
        if appendix := _APPENDIX.match(text):
            words = text[appendix.end() :]
            return replace(self._in_words(Said(text=text, is_appendix=True), words), named=())
        number, words = split_number(text, self._nomenclature)
        said = Said(text=text, number=number)
        coded = find_codes(words, self._nomenclature)
        if coded is None:
            return self._in_words(said, words)
        rest = _JOINING_WORD.sub("", coded.rest)
        if not self._is_meant(coded, rest):
            return self._in_words(said, rest if coded.is_short and not coded.before else words)
        said = self._in_words(replace(said, codes=coded.codes), rest)
        return replace(said, page="", made_by_layout="")

    def _is_meant(self, coded: Coded, rest: str) -> bool:
        """Whether the heading is about the code: 'Differences from 1.A.4' is not, nor is '1.A Background'."""
        code = coded.codes[0]
        if not coded.stands_apart:
            return not rest or wordings.topic_of(rest) is not None or code in self._names.categories(rest)
        if not coded.is_short or coded.before or not rest:
            return True
        if self._names.shares_a_word(code, rest):
            return True
        is_general = wordings.page_of(rest) or wordings.made_by_layout(rest)
        return " " not in coded.typed and not coded.typed[-1].islower() and not is_general

    def _in_words(self, said: Said, words: str) -> Said:
        said = replace(
            said,
            words=words,
            named=self._names.categories(words),
            topic=wordings.topic_of(words),
            page=wordings.page_of(words),
            made_by_layout=wordings.made_by_layout(words),
            pollutant=_pollutant_of(words),
        )
        if said.pollutant and re.search(r"(?i)\btrends?\b", words):
            return replace(said, topic=Topic.TRENDS, page="trends")
        if said.pollutant and re.search(r"(?i)\brecalculations?\b", words):
            return replace(said, topic=Topic.RECALCULATIONS, page="recalculations")
        if said.topic or said.named or said.made_by_layout:
            return said
        if usual := usual_wording_in(words):
            page = said.page or wordings.page_of(usual)
            return replace(said, topic=wordings.topic_of(usual), says_more=True, page=page)
        return replace(said, touches=topic_touched_by(words))


def _pollutant_of(words: str) -> str:
    """The one pollutant that is all the heading names, as in 'Trend of nitrogen oxides (NOx)'."""
    bare = _AROUND_A_POLLUTANT.sub(" ", words).strip()
    if code := _find(bare) or _find(words):
        return code
    if pair := re.fullmatch(r"(.+?)\s+\((.+)\)", bare):
        name, symbol = _find(pair[1]), _find(pair[2])
        if name == symbol or wordings.folded(pair[1]) in ("particulate matter", "fine particulate matter"):
            return symbol
    return ""


def _find(words: str) -> str:
    return find_pollutant(words) or _POLLUTANT_NAMES.get(wordings.folded(words), "")
