"""How output is printed, and the filters that templates get beyond Jinja's own."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from markupsafe import Markup

from generator.model.errors import refusal
from generator.model.pollutants import parse_pollutant
from generator.model.years import PLAUSIBLE_YEARS, year_runs
from generator.render.environment import require_defined
from generator.render.numbers import NumberFormat
from generator.render.text import escape, plain, symbol
from generator.render.views.values import Value


class Filters:
    def __init__(self, numbers: NumberFormat) -> None:
        self._numbers = numbers

    def as_dict(self) -> dict[str, Any]:
        names = ("hang", "paragraph", "section", "sentence", "listed", "years", "symbol", "number", "round", "prefixed")
        return {name: getattr(self, name) for name in names}

    def printed(self, value: object) -> Markup:
        """Anything as Markdown. What has no sensible printed form is refused rather than shown as Python."""
        if type(value) is Markup:
            return value
        require_defined(value)
        if hasattr(value, "__html__"):
            return Markup(value.__html__())
        if isinstance(value, str):
            return escape(value)
        if isinstance(value, int | float) and not isinstance(value, bool):
            is_plain = isinstance(value, int) and (value in PLAUSIBLE_YEARS or abs(value) < 1000)
            return Markup(str(value)) if is_plain else Markup(Value(value, self._numbers).__html__())
        what = "a list; join it with | listed" if isinstance(value, Iterable | Mapping) else "not a text or a figure"
        raise refusal(f"this cannot be printed: it is {'empty' if value is None else what}", "Print one of its values.")

    def hang(self, value: object, indentation: str) -> object:
        return Markup(str(value).strip("\n").replace("\n", "\n" + indentation)) if type(value) is Markup else value

    def paragraph(self, text: object) -> Markup:
        """Sentences written over several lines of a template, as one line of Markdown."""
        line = re.sub(r"[ \t\n]+", " ", self.printed(text)).strip()
        return Markup(re.sub(r" (?=[.,;:](?: |$)|\))|(?<=\() ", "", line))

    def section(self, body: Markup, title: str, level: int = 2, anchor: str = "") -> Markup:
        """A heading with its text, or nothing if there is no text."""
        heading = f"{'#' * level} {self.printed(title)}" + (f" {{ #{anchor} }}" if anchor else "")
        return Markup(f"\n{heading}\n\n{body}\n\n" if body.strip() else "")

    def sentence(self, text: object) -> Markup:
        """With a capital first letter and the rest unchanged."""
        printed = str(self.printed(text))
        return Markup(printed[:1].upper() + printed[1:])

    def listed(self, items: Iterable[object], last: str = "and") -> Markup:
        """A, B and C; with semicolons if an item has a comma of its own."""
        words = [str(self.printed(item)) for item in items]
        if len(words) < 2:
            return Markup("".join(words))
        has_commas = any(", " in plain(word) for word in words)
        joint = f"; {last} " if has_commas and len(words) > 2 else f" {last} "
        return Markup(("; " if has_commas else ", ").join(words[:-1]) + joint + words[-1])

    def prefixed(self, text: object, prefix: object) -> Markup:
        return self.printed(prefix) + self.printed(text)

    def years(self, years: Iterable[int], last: str = "and") -> Markup:
        return self.listed(year_runs(years), last)

    def symbol(self, pollutant: str) -> Markup:
        return symbol(parse_pollutant(pollutant))

    def number(self, value: float | Value, decimals: int | None = None) -> Value:
        figure = value if isinstance(value, Value) else Value(float(value), self._numbers)
        return figure if decimals is None else figure.decimals(decimals)

    def round(self, value: float | Value, precision: int = 0) -> Value:
        """Replaces Jinja's, which rounds halves to even and drops trailing zeros."""
        return self.number(value, precision)
