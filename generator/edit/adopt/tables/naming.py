"""The names by which templates refer to adopted tables and figures."""

import re
from collections import defaultdict

from generator.edit.adopt.document import Caption, text_of
from generator.edit.adopt.passages import Destination
from generator.model.series import slug

# No table or chart of the layouts begins so, whatever the data is.
_PREFIX = "our"
_MOST_WORDS = 4
_FILLER = {"a", "an", "and", "annual", "by", "for", "from", "in", "of", "on", "the", "to", "with"}

Template = tuple[str, str, str]


def template_of(destination: Destination) -> Template:
    """What the blocks of one template have in common, within which a name holds."""
    return destination.home, destination.name, destination.subject


class Names:
    def __init__(self) -> None:
        self._taken: dict[Template, set[str]] = defaultdict(set)

    def new(self, caption: Caption | None, kind: str, destination: Destination) -> str:
        """From the caption's first words. Years are left out, since the name outlives them."""
        words = slug(text_of(caption.inlines)).split("-") if caption else []
        telling = [word for word in words if word not in _FILLER and re.fullmatch(r"(?!\d+$)[a-z0-9]{1,20}", word)]
        stem = "-".join([_PREFIX, *(telling[:_MOST_WORDS] or [kind])])
        taken = self._taken[template_of(destination)]
        name, count = stem, 1
        while name in taken:
            count += 1
            name = f"{stem}-{count}"
        taken.add(name)
        return name
