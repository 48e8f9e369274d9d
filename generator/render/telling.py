"""Which events the page in hand has told, so that it tells none twice."""

import re
from collections.abc import Callable, Sequence

from markupsafe import Markup

from generator.model.events import Event

# A category and a part. Both are empty for the sums of sectors and totals.
Scope = tuple[str, str]
Identity = tuple[int, int, str]
_TRENDS_HEADING = re.compile(r"^#+ .*\{ #emission-trends \}$", re.MULTILINE)


def under_the_trends(text: str, sentences: Callable[[], str]) -> str:
    """They are asked for only if there is such a heading, since asking counts as telling."""
    heading = _TRENDS_HEADING.search(text)
    if heading is None:
        return text
    return f"{text[: heading.end()]}\n\n{sentences()}\n{text[heading.end() :]}"


class Telling:
    def __init__(self) -> None:
        self.begin(lambda _: Markup())

    def begin(self, cite: Callable[[Sequence[str]], Markup]) -> None:
        """A new page, with its function for footnotes."""
        self.cite = cite
        self._told: dict[Event, set[Scope]] = {}
        self._texts: set[str] = set()
        self.by_author: set[Identity] = set()

    @property
    def came_too_early(self) -> bool:
        """Whether the built-in text told an event that the template cites further down."""
        return any(event.identity in self.by_author for event in self._told)

    def take(self, event: Event, scope: Scope) -> bool:
        """True once for each part, and for a category whose parts have not told it."""
        category, part = scope
        told = self._told.get(event, set())
        is_told_in_a_part = not part and any(other == category for other, _ in told)
        if event.identity in self.by_author or is_told_in_a_part or told & {scope, (category, "")}:
            return False
        self._told.setdefault(event, set()).add(scope)
        return True

    def take_text(self, text: str) -> bool:
        is_new = bool(text) and text not in self._texts
        self._texts.add(text)
        return is_new
