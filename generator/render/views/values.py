"""One figure, and the change between two, as they are printed and compared in templates."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import cast

from markupsafe import Markup

from generator.calc.figures import Change, Figure, share_of
from generator.calc.precision import decimals_carried
from generator.calc.timeline import ratio_between
from generator.facts.handy_units import unit_for_tiny
from generator.facts.trend import reads_as_percent
from generator.model.cells import differs, scale
from generator.model.errors import refusal
from generator.model.keys import Mark
from generator.model.series import UNSTATED_UNIT
from generator.render.numbers import limited_decimals, written_decimals
from generator.render.reach import for_templates
from generator.render.style import Style
from generator.render.text import Text, escape
from generator.render.unit_text import printed_unit

MISSING = "–"
_MOST_DIGITS = 15
_SET_ASIDE = Mark.SHORT | Mark.UNREPORTED
_MULTIPLE = re.compile(r"(1000|10\^6) (.*)")


class _Undecided(int):
    """False wherever it is tested, but a claim can tell that the data does not show the opposite either."""


UNDECIDED = cast(bool, _Undecided(0))


class _NoDirection(str):
    """Empty, and neither equal nor unequal to any direction."""

    def __eq__(self, other: object) -> bool:
        return self._is_empty(other) or UNDECIDED

    def __ne__(self, other: object) -> bool:
        if self._is_empty(other):
            return False
        return UNDECIDED

    @staticmethod
    def _is_empty(other: object) -> bool:
        return isinstance(other, str) and not other

    def __hash__(self) -> int:
        return hash("")


VALUE_PYTHON_ONLY = (
    "figure",
    "style",
    "written_unit",
    "is_percent",
    "places",
    "carried",
    "shows_plus",
    "bounds",
    "with_number",
)


@for_templates(python_only=VALUE_PYTHON_ONLY)
@dataclass(frozen=True, eq=False)
class Value:
    """Prints in the report's number style. A comparison with a key, a missing value or a short year is false."""

    figure: Figure
    style: Style
    written_unit: str = ""
    is_percent: bool = False
    # Decimals; by default those of the number style.
    places: int | None = None
    # The most decimals that the number style may give it, because its series has no more.
    carried: int | None = None
    shows_plus: bool = False
    # 'share' or 'change', for a percentage that is printed as a bound where its digits would say nothing.
    bounds: str = ""

    def __html__(self) -> str:
        number = self.figure.number
        if number is None:
            return self.figure.key or MISSING
        if self.bounds and (bound := self._bound(number)):
            return bound
        if self.is_percent:
            text = self.style.numbers.percent(number, self.places)
        else:
            text = self.style.numbers.text(number, self.places, self.carried)
        if self.shows_plus and number > 0:
            return f"+{text}"
        return text

    def _bound(self, percent: float) -> str:
        if self.bounds == "share":
            return self.style.numbers.bound_of_share(percent)
        return self.style.numbers.bound_of_change(percent)

    def __str__(self) -> str:
        return self.__html__()

    def with_number(self, number: float | None) -> "Value":
        """Another number of the same year and unit, such as a part of this one."""
        carried = self.carried
        if carried is not None and number is not None and differs(round(number, carried), number):
            carried = None
        return replace(self, figure=replace(self.figure, number=number, key=""), carried=carried)

    @property
    def number(self) -> float | None:
        return self.figure.number

    @property
    def key(self) -> str:
        return self.figure.key

    @property
    def year(self) -> int | None:
        return self.figure.year

    @property
    def unit(self) -> Text:
        return self.style.unit(self.written_unit)

    @property
    def is_number(self) -> bool:
        return self.number is not None

    @property
    def is_missing(self) -> bool:
        return self.figure.is_missing

    @property
    def is_incomplete(self) -> bool:
        return bool(self.figure.marks & Mark.INCOMPLETE)

    @property
    def is_short(self) -> bool:
        """Whether it covers other sources than the last year of its series' trend, or is a zero that means nothing."""
        return self.figure.is_set_aside

    @property
    def with_unit(self) -> "Markup | Value":
        unit = self.written_unit
        if self.number is None or self.figure.is_unreported or self.is_percent or unit in ("", "1"):
            return self
        if unit == "%":
            return replace(self, is_percent=True)
        name = str(self.style.words("unit_name", unit))
        if unit == UNSTATED_UNIT:
            return Markup(f"{self} ({escape(name)})")
        # '12 1000 head' would read as one number.
        if multiple := _MULTIPLE.fullmatch(name):
            name = f"{self.style.words('multiple', multiple[1])} {multiple[2]}"
        elif name[:1].isdigit():
            name = f"×\u00a0{name}"
        return Markup(f"{self}\u00a0{printed_unit(name)}")

    @property
    def readable(self) -> "Value":
        """In a smaller unit if it would be a row of zeros: 0.6 g, not 0.0000006 t."""
        unit = unit_for_tiny(self.written_unit, [self.number])
        if unit == self.written_unit:
            return self
        return replace(self.to(unit), places=None)

    @property
    def exact(self) -> "Value":
        """With the digits that were typed."""
        if self.number is None:
            return self
        return replace(self, places=written_decimals(self.number), bounds="")

    @property
    def size(self) -> "Value":
        """Without its sign."""
        if self.number is None:
            return self
        return self.with_number(abs(self.number))

    @property
    def signed(self) -> "Value":
        return replace(self, shows_plus=True)

    def decimals(self, count: int) -> "Value":
        return replace(self, places=limited_decimals(count), bounds="")

    def digits(self, count: int) -> "Value":
        digits = min(max(int(count), 1), _MOST_DIGITS)
        return self.decimals(self.style.numbers.decimals_for(self.number or 0.0, digits))

    def to(self, unit: str) -> "Value":
        ratio = ratio_between(self.written_unit, unit)
        figure = self.figure
        if figure.number:
            figure = replace(figure, number=scale(figure.number, ratio))
        carried = None
        if self.carried is not None:
            carried = decimals_carried([scale(10.0**-self.carried, ratio)])
        return replace(self, figure=figure, written_unit=str(unit), is_percent=False, carried=carried)

    def share_of(self, whole: "Value") -> "Value":
        number = share_of(self.to(whole.written_unit).figure, whole.figure)
        key = "C" if whole.key == "C" else self.key
        marks = (self.figure.marks | whole.figure.marks) & ~_SET_ASIDE
        share = Figure(self.year, number, key, marks)
        return Value(share, self.style, "%", is_percent=True)

    def _can_be_compared(self, other: "Value | float") -> bool:
        """Two figures of one year may both be short, but a short one says nothing against any other."""
        if not isinstance(other, Value):
            return self.figure.amount is not None and not self.is_short
        if self.figure.amount is None or other.figure.amount is None:
            return False
        return self.year == other.year or not (self.is_short or other.is_short)

    def _compare(self, other: object, test: Callable[[float, float], bool]) -> bool:
        if not isinstance(other, Value | int | float):
            raise refusal("a figure can only be compared with a figure or a number", "Pick a year, or use .latest.")
        if not self._can_be_compared(other):
            return UNDECIDED
        if isinstance(other, Value):
            if other.written_unit and self.written_unit:
                other = other.to(self.written_unit)
            other = other.number
        if self.number is None or other is None:
            return False
        if not differs(self.number, other):
            return test(self.number, self.number)
        return test(self.number, other)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return self.key == other
        return self._compare(other, operator.eq)

    def __ne__(self, other: object) -> bool:
        if isinstance(other, str):
            return self.key != other
        return self._compare(other, operator.ne)

    def __lt__(self, other: object) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> bool:
        return self._compare(other, operator.ge)

    def __bool__(self) -> bool:
        return bool(self.number)


@for_templates()
class ChangeView:
    """From one figure of a series to a later one. `as_value` prints a figure as that series does."""

    def __init__(self, change: Change, as_value: Callable[[Figure], Value]) -> None:
        start, end = as_value(change.start), as_value(change.end)
        numbers = end.style.numbers
        self.direction = change.direction.value or _NoDirection()
        self.reads_as_percent = reads_as_percent(change)
        self.is_doubtful = change.is_doubtful
        self.start, self.end = start, end
        if change.absolute and str(start) == str(end):
            decimals = numbers.decimals_to_show(start.number or 0.0, end.number or 0.0, end.carried)
            self.start, self.end = start.decimals(decimals), end.decimals(decimals)
        key = "C" if "C" in (start.key, end.key) else ""
        # Marks stay with their own years, in `start` and `end`; the change only says what it rests on.
        marks = (change.end.marks & ~_SET_ASIDE) | (change.start.marks & (Mark.ILLUSTRATIVE | Mark.RECONSTRUCTED))
        if change.is_doubtful:
            marks |= Mark.SHORT
        self.absolute = replace(end, figure=Figure(end.year, change.absolute, key, marks))
        self.percent = Value(Figure(end.year, change.percent, key, marks), end.style, "%", is_percent=True)
        if change.percent is not None and -100 < change.percent < -99.9:
            # A fall that leaves something must not read as 100 %.
            self.percent = self.percent.decimals(numbers.decimals_for(100 + change.percent, 1))

    def __html__(self) -> str:
        return self.percent.signed.__html__()
