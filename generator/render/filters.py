"""How output is printed, and the filters and tests that templates get beyond Jinja's own."""

import re
from collections.abc import Iterable, Sequence, Sized
from dataclasses import replace
from math import isnan
from typing import Any

from markupsafe import Markup

from generator.calc.figures import Figure
from generator.facts.keys import is_key_code
from generator.facts.lists import Room, fits, spread_of
from generator.model.errors import refusal
from generator.model.pollutants import parse_pollutant
from generator.model.years import PLAUSIBLE_YEARS, year_runs
from generator.render.budget import Budget
from generator.render.environment import require_defined
from generator.render.style import Style
from generator.render.table_filters import TABLE_FILTERS
from generator.render.text import escape, plain, symbol
from generator.render.views.values import UNDECIDED, ChangeView, Value

_NAMES = (
    "hang",
    "in_prose",
    "listed",
    "number",
    "paragraph",
    "prefixed",
    "round",
    "section",
    "sentence",
    "spread",
    "symbol",
    "years",
)


def _fits(items: Sized, room: str) -> bool:
    return fits(len(items), Room(room))


TESTS = {"fitting": _fits, "key_category": is_key_code}


class Filters:
    """Macros hold on to their filters, so one set serves all stages. Each sets its own style before it writes."""

    style: Style

    def __init__(self, budget: Budget) -> None:
        self._budget = budget

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _NAMES} | TABLE_FILTERS

    def printed(self, value: object) -> Markup:
        """Anything as Markdown. What has no sensible printed form is refused rather than shown as Python."""
        if type(value) is Markup:
            return value
        if type(value) is str:
            return escape(value)
        require_defined(value)
        if hasattr(value, "__html__"):
            return Markup(value.__html__())
        if isinstance(value, str):
            return escape(value)
        if isinstance(value, int | float) and not isinstance(value, bool) and value is not UNDECIDED:
            is_plain = isinstance(value, int) and (value in PLAUSIBLE_YEARS or abs(value) < 1000)
            return Markup(str(value if is_plain else self.number(value)))
        if isinstance(value, bool) or value is UNDECIDED:
            raise refusal(
                "this cannot be printed: it is a yes or no, such as a comparison or a name with is_ or has_",
                "Put it into {% if ... %} or claim(...), with the words to print.",
            )
        if value is None:
            what = "empty"
        elif isinstance(value, Iterable):
            what = "a list; join it with | listed"
        else:
            what = "not a text or a figure"
        raise refusal(f"this cannot be printed: it is {what}", "Print one of its values.")

    def hang(self, value: object, indentation: str) -> object:
        """Every line indented like the first."""
        if type(value) is not Markup:
            return value
        self._budget.reserve(value.count("\n") * len(indentation))
        return Markup(str(value).strip("\n").replace("\n", "\n" + indentation))

    def paragraph(self, text: object) -> Markup:
        """Sentences written over several lines of a template, as one line of Markdown."""
        line = re.sub(r"[ \t\n]+", " ", self.printed(text)).strip()
        return Markup(re.sub(r" (?=[.,;:](?: |$)|\))|(?<=\() ", "", line))

    def section(self, body: Markup, title: str, level: int = 2, anchor: str = "") -> Markup:
        """A heading with its text, or nothing if there is no text."""
        if not body.strip():
            return Markup()
        self._budget.reserve(level)
        heading = f"{'#' * level} {self.printed(title)}"
        if anchor:
            heading += f" {{ #{anchor} }}"
        return Markup(f"\n{heading}\n\n{body}\n\n")

    def sentence(self, text: object) -> Markup:
        """With a capital first letter and the rest unchanged."""
        printed = str(self.printed(text))
        return Markup(printed[:1].upper() + printed[1:])

    def listed(self, items: Iterable[object], last: str | None = None) -> Markup:
        """A, B and C; with semicolons if an item has a comma of its own."""
        words = [str(self.printed(item)) for item in items]
        if len(words) < 2:
            return Markup("".join(words))
        if last is None:
            last = self.style.words("conjunction")
        separator, joint = ", ", f" {last} "
        if len(words) > 2 and any(", " in plain(word) for word in words):
            separator, joint = "; ", f"; {last} "
        return Markup(separator.join(words[:-1]) + joint + words[-1])

    def prefixed(self, text: object, prefix: object) -> Markup:
        return self.printed(prefix) + self.printed(text)

    def years(self, years: Iterable[int], last: str | None = None) -> Markup:
        return self.listed(year_runs(years), last)

    def spread(self, years: Sequence[int], among: Sequence[int]) -> str:
        return spread_of(years, among).value

    def symbol(self, pollutant: str) -> Markup:
        return symbol(parse_pollutant(pollutant))

    def number(self, value: float | Value, decimals: int | None = None) -> Value:
        if not isinstance(value, Value):
            number = float(value)
            value = Value(Figure(number=None if isnan(number) else number), self.style)
        if decimals is None:
            return value
        return value.decimals(decimals)

    def in_prose(self, value: object) -> object:
        """A percentage, or a change, with the one decimal that a sentence needs. Anything else stays as it is."""
        if isinstance(value, ChangeView):
            value = value.percent.signed
        if not isinstance(value, Value) or not value.is_percent:
            return value
        if value.number is None or value.places is not None:
            return value
        rounded = value.decimals(self.style.numbers.prose_decimals(value.number))
        return replace(rounded, bounds="change" if value.shows_plus or value.number < 0 else "share")

    def round(self, value: float | Value, precision: int = 0) -> Value:
        """Replaces Jinja's, which rounds halves to even and drops trailing zeros."""
        return self.number(value, precision)
