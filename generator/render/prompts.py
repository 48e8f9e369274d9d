"""`todo("...")` in templates: a prompt for the team, which prints nothing outside the preview."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from jinja2 import StrictUndefined
from markupsafe import Markup

from generator.model.errors import Place, refusal
from generator.render.environment import require_defined
from generator.render.template_errors import calling_place
from generator.render.text import escape, plain

# Not in the style sheet, which is published. The colour is that of the theme's admonition "example".
_BOX = (
    "display:block;margin:.4em 0;padding:.5em .8em;color:inherit;"
    "background:rgba(124,77,255,.12);border-left:.2rem solid #7c4dff"
)
# The position of a prompt among those of its page, between two characters of Unicode's private area.
MARK = re.compile("\U000f0000([0-9]+)\U000f0001")


@dataclass(frozen=True)
class Prompt:
    text: str
    place: Place | None


class Prompts:
    """Takes note of the prompts of the page that is being written. Outside `collecting`, none is shown."""

    def __init__(self) -> None:
        self.function = _Function(self)
        self.asked: list[Prompt] = []
        self._shown = False
        self._marked = False

    @contextmanager
    def collecting(self, *, shown: bool, marked: bool = False) -> Iterator[list[Prompt]]:
        """Where they are `marked`, each prints a `MARK`, and the page is for no reader."""
        # The list of references has all other pages written first.
        outer = self.asked, self._shown, self._marked
        self.asked, self._shown, self._marked = [], shown, marked
        try:
            yield self.asked
        finally:
            self.asked, self._shown, self._marked = outer

    @property
    def were_asked(self) -> bool:
        return bool(self.asked)

    @property
    def manner(self) -> tuple[bool, bool]:
        """Whether they are shown, and whether they are marked."""
        return self._shown, self._marked

    def ask(self, text: object) -> Markup:
        require_defined(text)
        if not isinstance(text, str) or not text.strip():
            raise refusal("a prompt needs a text", 'Say what is to be written, as in {{ todo("Name the survey.") }}.')
        if isinstance(text, Markup):
            text = plain(text)
        prompt = Prompt(" ".join(text.split()), calling_place())
        if prompt not in self.asked:
            self.asked.append(prompt)
        if self._marked:
            return Markup(f"\U000f0000{self.asked.index(prompt)}\U000f0001")
        if not self._shown:
            return Markup()
        return Markup(f'<mark class="todo" style="{_BOX}"><b>To write:</b> {escape(prompt.text)}</mark>')


class _Function(StrictUndefined):
    """Undefined until it is called, so that `todo is defined` still asks about a report's own variable."""

    def __init__(self, prompts: Prompts) -> None:
        super().__init__(hint="the name 'todo' is undefined. A prompt is written {{ todo(\"...\") }}")
        self._prompts = prompts

    def __getattr__(self, name: str) -> Any:
        # Jinja looks for its own marks on whatever it calls.
        raise AttributeError(name)

    def __call__(self, text: object = "") -> Markup:  # type: ignore[override]
        return self._prompts.ask(text)
