"""Figures that stay as typed and equal a confidential one, whatever the words around them say."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from generator.calc.confidentiality.amounts import amounts, ratio_of_digits
from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.document import (
    Block,
    Figure,
    Footnote,
    Heading,
    Inlines,
    Live,
    Paragraph,
    Table,
    Words,
)
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.series.agreement import is_telling
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.numbers import Reading, Typed, find_numbers, readable
from generator.edit.adopt.tables.walking import innermost

# In steps of its last digit. Outside its own category, a smaller number equals some hidden figure by chance.
_TELLING_ANYWHERE = 10_000
_MOST_SHOWN = 5
_REASON = (
    "It stays as typed and will be published, and it has the digits of a figure that the data holds as confidential. "
    "Take it out, unless that is chance."
)


def typed_secrets(passages: Sequence[Passage], catalogue: Catalogue) -> list[Entry]:
    """One entry for each paragraph or table. It does not say which series the figure is."""
    secrets = _Secrets(catalogue)
    if not secrets.figures:
        return []
    entries = []
    for passage in passages:
        style = catalogue.style_of(passage.document)
        for block in innermost(passage.blocks):
            numbers = [typed for text in _texts(block) for typed in find_numbers(text, style)]
            found = list(dict.fromkeys(typed.text for typed in numbers if secrets.hold(typed, passage.category)))
            if found:
                shown = "; ".join(found[:_MOST_SHOWN]) + ("; ..." if len(found) > _MOST_SHOWN else "")
                entry = Entry(outcome=Outcome.LEFT, thing=Thing.FIGURE, place=block.place, typed=shown, reason=_REASON)
                entries.append(entry)
    return entries


class _Secrets:
    def __init__(self, catalogue: Catalogue) -> None:
        edition = catalogue.edition
        # Sorted, by unit and category. Those of all categories also stand under none.
        self.figures: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for results in filter(None, (edition.full, edition.full_previous)):
            for series in filter(None, map(results.panel.get, edition.results.hidden)):
                for category in {series.id.category, ""}:
                    self.figures[series.unit][category] += amounts(results, series.id).values()
        for by_category in self.figures.values():
            for figures in by_category.values():
                figures.sort()

    def hold(self, typed: Typed, category: str) -> bool:
        """A number without a unit, as in a cell, is taken to be in that of each secret."""
        if typed.year:
            return False
        for unit, by_category in self.figures.items():
            ratio = ratio_of_digits(f"{typed.multiple} {typed.unit or unit}".strip(), unit)
            if ratio is None:
                continue
            for reading in filter(is_telling, typed.readings):
                is_long = abs(reading.value) / reading.step >= _TELLING_ANYWHERE
                if not is_long and not category:
                    continue
                if _is_among(by_category.get("" if is_long else category, []), reading, float(ratio)):
                    return True
        return False


def _is_among(figures: list[float], reading: Reading, ratio: float) -> bool:
    lowest, highest = (reading.value - reading.step / 2) * ratio, (reading.value + reading.step / 2) * ratio
    position = bisect_left(figures, lowest)
    return position < len(figures) and figures[position] <= highest


def _texts(block: Block) -> Iterator[str]:
    """Without what has become live."""
    for inlines in _inlines_of(block):
        yield readable(tuple(Words(" ; ") if isinstance(inline, Live) else inline for inline in inlines))
        for footnote in inlines:
            if isinstance(footnote, Footnote):
                for inner in innermost(footnote.blocks):
                    yield from _texts(inner)


def _inlines_of(block: Block) -> Iterable[Inlines]:
    if isinstance(block, Paragraph | Heading):
        yield block.inlines
    if isinstance(block, Table | Figure) and block.caption:
        yield block.caption.inlines
    if isinstance(block, Table):
        for row in block.rows:
            yield from (cell.inlines for cell in row)
