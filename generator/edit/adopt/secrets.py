"""Figures that stay as typed and equal a confidential one, whatever the words around them say."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from generator.calc.confidentiality.amounts import amounts, ratio_of_digits
from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import Block, Citation, Document, Generated, Inlines, Live, Picture, Table, Words
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.series.agreement import is_telling
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.codes import codes_in
from generator.edit.adopt.series.numbers import Reading, Style, Typed, find_numbers, read_cell, readable
from generator.edit.adopt.series.units import unit_at
from generator.edit.adopt.series.wanted import What
from generator.edit.adopt.writing.walking import every_block, own_inlines
from generator.model.categories import TOTAL
from generator.model.errors import Place
from generator.read.folder import REFERENCES_FILE

# The digits that a figure needs. The further it stands from the secret's category, the likelier is chance.
_WITH_A_UNIT_IN_ITS_CHAPTER = 2
_IN_ITS_CATEGORY = 3
_ON_A_GENERAL_PAGE = 3
_IN_ANOTHER_CHAPTER = 4
# Outside its category, a number without a unit needs one more.
_WITHOUT_A_UNIT = 1
# In its own category, a bare number may be in a unit that is named elsewhere, or not at all.
_THOUSANDS = {1e-6, 1e-3, 1e3, 1e6}
_START_OF_A_WORD = re.compile(r"\b[^\W\d]")
_ANY = ""
_MOST_SHOWN = 5
_REASON = (
    "It stays as typed and will be published, and it has the digits of a figure that the data holds as confidential. "
    "Take it out, unless that is chance."
)


def typed_secrets(passages: Sequence[Passage], catalogue: Catalogue) -> list[Entry]:
    """One entry for each paragraph, table or cited work. It does not say which series the figure is."""
    secrets = _Secrets(catalogue)
    if not secrets.figures:
        return []
    entries = []
    for passage in passages:
        style = catalogue.style_of(passage.document)
        for block in published_blocks(passage.blocks):
            if found := secrets.among(typed_texts(block, style), style, passage):
                entries.append(_entry(found, block.place))
    return [*entries, *_in_works(passages, secrets, catalogue)]


def _in_works(passages: Sequence[Passage], secrets: "_Secrets", catalogue: Catalogue) -> list[Entry]:
    """A work stands in each chapter that cites it, and in the reference list."""
    documents: dict[str, Document] = {}
    citing: dict[tuple[str, str], list[Passage]] = defaultdict(list)
    for passage in passages:
        documents[passage.document.file] = passage.document
        for block in every_block(passage.blocks):
            for inlines in own_inlines(block):
                for key in (inline.key for inline in inlines if isinstance(inline, Citation)):
                    citing[passage.document.file, key].append(passage)
    entries = []
    for file, document in documents.items():
        for key, inlines in document.works.items():
            text, found = readable(inlines), []
            for where in (None, *citing[file, key]):
                found += secrets.among([text], catalogue.style_of(document), where)
            if found:
                entries.append(_entry(found, Place(file), context=text, template=REFERENCES_FILE))
    return entries


def _entry(found: list[str], place: Place, context: str = "", template: str = "") -> Entry:
    distinct = list(dict.fromkeys(found))
    shown = "; ".join(distinct[:_MOST_SHOWN]) + ("; ..." if len(distinct) > _MOST_SHOWN else "")
    return Entry(
        outcome=Outcome.LEFT,
        thing=Thing.FIGURE,
        place=place,
        typed=shown,
        context=context,
        reason=_REASON,
        template=template,
    )


class _Secrets:
    def __init__(self, catalogue: Catalogue) -> None:
        edition = catalogue.edition
        self._nomenclature = edition.nomenclature
        # Sorted, by unit and category. Each also stands under the groups above its category, and under `_ANY`.
        self.figures: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for results in filter(None, (edition.full, edition.full_previous)):
            for series in filter(None, map(results.panel.get, edition.concealment.ids)):
                figures = [abs(figure) for figure in amounts(results, series.id).values()]
                for category in self._homes_of(series.id.category):
                    self.figures[series.unit][category] += figures
        for by_category in self.figures.values():
            for figures in by_category.values():
                figures.sort()

    def _homes_of(self, category: str) -> set[str]:
        if self._nomenclature.find(category) is None:
            return {category, _ANY}
        return {category, _ANY, *(code for code in self._nomenclature.ancestors(category) if code != TOTAL)}

    def among(self, texts: Sequence[str], style: Style, passage: Passage | None) -> list[str]:
        """The numbers that are a secret, as typed."""
        numbers = [typed for text in texts for typed in find_numbers(text, style) if not typed.year]
        if not numbers:
            return []
        codes = codes_in(" ; ".join(texts), self._nomenclature)
        categories = {mention.value for mention in codes if mention.what == What.CATEGORY}
        elsewhere, chapter = _ON_A_GENERAL_PAGE, ""
        if passage:
            categories |= {passage.category, passage.destination.subject} - {""}
            if passage.destination.home in (Home.CATEGORY, Home.PART):
                categories.add(passage.destination.name)
                elsewhere, chapter = _IN_ANOTHER_CHAPTER, passage.category
        scales = self._scales(texts)
        found = []
        for typed in numbers:
            if self._hold(typed, categories, elsewhere, scales) or self._hold_roughly(typed, chapter, scales):
                found.append(typed.text)
        return found

    def _scales(self, texts: Sequence[str]) -> dict[str, set[float]]:
        """For each unit of a secret, what a bare number may be in: the units that the words around it name."""
        named = set()
        for text in set(texts):
            for word in _START_OF_A_WORD.finditer(text):
                if mention := unit_at(text, word.start()):
                    named.add(mention.unit)
        scales = {}
        for unit in self.figures:
            ratios = [ratio_of_digits(other, unit) for other in named]
            scales[unit] = {float(ratio) for ratio in ratios if ratio}
        return scales

    def _hold(self, typed: Typed, categories: set[str], elsewhere: int, scales: dict[str, set[float]]) -> bool:
        readings = list(filter(is_telling, typed.readings))
        if not readings:
            return False
        for unit, by_category in self.figures.items():
            if typed.unit or typed.multiple:
                ratio = ratio_of_digits(f"{typed.multiple} {typed.unit or unit}".strip(), unit)
                ratios = ratios_at_home = {float(ratio)} if ratio else set()
            else:
                ratios, ratios_at_home = scales[unit] | {1.0}, scales[unit] | {1.0} | _THOUSANDS
            searches = [(category, ratios_at_home, _IN_ITS_CATEGORY) for category in categories]
            searches.append((_ANY, ratios, elsewhere if typed.unit else elsewhere + _WITHOUT_A_UNIT))
            for category, possible, digits in searches:
                figures = by_category.get(category, [])
                if any(_is_among(figures, reading, one, digits) for reading, one in product(readings, possible)):
                    return True
        return False

    def _hold_roughly(self, typed: Typed, chapter: str, scales: dict[str, set[float]]) -> bool:
        """In the secret's own chapter, fewer digits will do if the figure or the words around it give the unit."""
        if not chapter:
            return False
        for unit, by_category in self.figures.items():
            ratios = _ratios_of(typed, unit) if typed.unit or typed.multiple else scales[unit]
            for reading, ratio in product(typed.readings, ratios):
                if _is_among(by_category.get(chapter, []), reading, ratio, _WITH_A_UNIT_IN_ITS_CHAPTER):
                    return True
        return False


def _ratios_of(typed: Typed, unit: str) -> set[float]:
    """A factor may have half its unit elsewhere in the sentence: 'Each tonne releases 0.95 kg'."""
    written = f"{typed.multiple} {typed.unit or unit}".strip()
    ratios = (ratio_of_digits(written, unit), ratio_of_digits(written, unit.partition("/")[0]))
    return {float(ratio) for ratio in ratios if ratio}


def _is_among(figures: list[float], reading: Reading, ratio: float, digits: int) -> bool:
    """The zeros of 2,345,000 may be digits, or come from rounding."""
    value = abs(reading.value)
    for step in {reading.step, reading.step * 10**reading.zeros}:
        if round(value / step) < 10 ** (digits - 1):
            continue
        position = bisect_left(figures, (value - step / 2) * ratio)
        if position < len(figures) and figures[position] <= (value + step / 2) * ratio:
            return True
    return False


def published_blocks(blocks: Sequence[Block]) -> Iterator[Block]:
    """A generated block stands for the typed one, whose footnotes follow it."""
    replaced = set()
    for block in every_block(blocks):
        if isinstance(block, Generated):
            replaced.add(id(block.instead_of))
        if id(block) not in replaced:
            yield block


def typed_texts(block: Block, style: Style) -> list[str]:
    """Without what has become live. A generated table keeps its caption and labels, but not its figures."""
    if isinstance(block, Generated):
        texts = typed_texts(block.instead_of, style)
        is_a_table = isinstance(block.instead_of, Table)
        return [text for text in texts if not (is_a_table and read_cell(text, style))]
    texts = []
    for inlines in own_inlines(block):
        texts.append(_without_live(inlines))
        texts += [inline.description for inline in inlines if isinstance(inline, Picture)]
    return texts


def _without_live(inlines: Inlines) -> str:
    return readable(tuple(Words(" ; ") if isinstance(inline, Live) else inline for inline in inlines))
