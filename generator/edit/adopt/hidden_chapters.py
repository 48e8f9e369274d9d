"""All figures that stay as typed where a series is hidden. A change, a share or a rough figure can give it away."""

from collections import defaultdict
from collections.abc import Sequence

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.secrets import published_blocks, typed_texts
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.numbers import find_numbers
from generator.model.errors import Place

_REASON = (
    "The data holds figures of {category} as confidential, and all these stay as typed in its text. They were not "
    "searched for changes, shares or products: take out any from which a hidden figure can be worked out."
)


def typed_beside_secrets(passages: Sequence[Passage], catalogue: Catalogue) -> list[Entry]:
    """One entry for each category, at its first such figure."""
    edition = catalogue.edition
    hiding = {series.category for series in edition.concealment.ids}
    figures: dict[str, list[str]] = defaultdict(list)
    places: dict[str, Place] = {}
    for passage in passages:
        if passage.category not in hiding or passage.destination.home not in (Home.CATEGORY, Home.PART):
            continue
        style = catalogue.style_of(passage.document)
        for block in published_blocks(passage.blocks):
            for text in typed_texts(block, style):
                if numbers := [typed.text for typed in find_numbers(text, style) if not typed.year]:
                    figures[passage.category] += numbers
                    places.setdefault(passage.category, block.place)
    entries = []
    for category, place in places.items():
        typed = "; ".join(dict.fromkeys(figures[category]))
        reason = _REASON.format(category=edition.nomenclature[category].label)
        entries.append(Entry(outcome=Outcome.LEFT, thing=Thing.FIGURE, place=place, typed=typed, reason=reason))
    return entries
