"""One figure: a number with its unit and year, a notation key, or nothing."""

import copy
import operator
import re
from collections.abc import Callable
from typing import Any

from markupsafe import Markup

from generator.calc.trends import percent_change
from generator.model.cells import differs, scale
from generator.model.errors import refusal
from generator.model.keys import Mark
from generator.model.series import UNSTATED_UNIT
from generator.model.units import unit_ratio
from generator.render.numbers import NumberFormat, written_decimals
from generator.render.text import Text, escape

MISSING = "–"
_IN_WORDS = {"1000": "thousand ", "10^6": "million "}


def ratio_between(source: str, target: str) -> Any:
    if ratio := unit_ratio(str(source), str(target)):
        return ratio
    raise refusal(f"the unit '{source}' does not fit '{target}'", "Use a unit that measures the same thing.")


class Value:
    """Prints in the report's number style. A comparison with a key or a missing value is false."""

    def __init__(
        self,
        number: float | None,
        numbers: NumberFormat,
        *,
        key: str = "",
        unit: str = "",
        year: int | None = None,
        marks: int = 0,
        percent: bool = False,
    ) -> None:
        self.number = None if number is None or number != number else float(number)
        self.key, self.unit, self.year = key, Text(unit), year
        self._numbers, self._marks, self._percent = numbers, marks, percent
        self._decimals: int | None = None
        self._signed = False

    def _but(self, **changes: Any) -> "Value":
        changed = copy.copy(self)
        vars(changed).update(changes)
        return changed

    def __html__(self) -> str:
        if self.number is None:
            return self.key or MISSING
        text = (self._numbers.percent if self._percent else self._numbers.text)(self.number, self._decimals)
        return f"+{text}" if self._signed and self.number > 0 else text

    def __str__(self) -> str:
        return self.__html__()

    @property
    def is_number(self) -> bool:
        return self.number is not None

    @property
    def is_missing(self) -> bool:
        return self.number is None and not self.key

    @property
    def is_incomplete(self) -> bool:
        return bool(self._marks & Mark.INCOMPLETE)

    @property
    def with_unit(self) -> "Markup | Value":
        if self.number is None or self._percent or self.unit in ("", "1"):
            return self
        if self.unit == "%":
            return self._but(_percent=True)
        # '12 1000 head' would read as one number.
        unit = re.sub(r"^(?=\d)", "×\u00a0", re.sub(r"^(1000|10\^6) ", lambda m: _IN_WORDS[m[1]], str(self.unit)))
        return Markup(
            f"{self.__html__()}\u00a0{escape(unit)}" if unit != UNSTATED_UNIT else f"{self.__html__()} ({unit})"
        )

    @property
    def exact(self) -> "Value":
        """With the digits that were typed."""
        return self if self.number is None else self._but(_decimals=written_decimals(self.number))

    @property
    def size(self) -> "Value":
        """Without its sign."""
        return self if self.number is None else self._but(number=abs(self.number))

    @property
    def signed(self) -> "Value":
        return self._but(_signed=True)

    def decimals(self, count: int) -> "Value":
        return self._but(_decimals=min(max(int(count), 0), 30))

    def digits(self, count: int) -> "Value":
        return self.decimals(self._numbers.decimals_for(self.number or 0.0, min(max(int(count), 1), 15)))

    def to(self, unit: str) -> "Value":
        ratio = ratio_between(self.unit, unit)
        return self._but(number=self.number and scale(self.number, ratio), unit=Text(unit), _percent=False)

    def share_of(self, whole: "Value") -> "Value":
        part = self.to(whole.unit).number
        number = part / whole.number * 100 if part is not None and whole.number else None
        key = "C" if "C" in (self.key, whole.key) else self.key
        return Value(
            number, self._numbers, key=key, unit="%", year=self.year, marks=self._marks | whole._marks, percent=True
        )

    def _compare(self, other: object, test: Callable[[float, float], bool]) -> bool:
        if isinstance(other, Value):
            other = other.to(self.unit).number if other.unit and self.unit else other.number
        elif not isinstance(other, int | float):
            raise refusal("a figure can only be compared with a figure or a number", "Pick a year, or use .latest.")
        if self.number is None or other is None:
            return False
        return test(self.number, other if differs(self.number, other) else self.number)

    def __eq__(self, other: object) -> bool:
        return self.key == other if isinstance(other, str) else self._compare(other, operator.eq)

    def __ne__(self, other: object) -> bool:
        return self.key != other if isinstance(other, str) else self._compare(other, operator.ne)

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


class Change:
    """From one figure of a series to a later one."""

    def __init__(self, start: Value, end: Value) -> None:
        self.start, self.end = start, end
        self.direction = "up" if end > start else "down" if end < start else "same" if end == start else ""
        key = "C" if "C" in (start.key, end.key) else ""
        absolute = relative = None
        if start.number is not None and end.number is not None:
            absolute = 0.0 if self.direction == "same" else end.number - start.number
            relative = percent_change(start.number, end.number)
        # Marks stay with their own years, in `start` and `end`; the change only says what it rests on.
        marks = (start._marks & (Mark.ILLUSTRATIVE | Mark.RECONSTRUCTED)) | end._marks
        self.absolute = end._but(number=absolute, key=key, _marks=marks)
        if absolute and str(start) == str(end):
            decimals = end._numbers.decimals_to_show(start.number or 0.0, end.number or 0.0)
            self.start, self.end = start.decimals(decimals), end.decimals(decimals)
        self.percent = Value(relative, end._numbers, key=key, unit="%", year=end.year, marks=marks, percent=True)
        if relative is not None and -100 < relative < -99.9:
            # A fall that leaves something must not read as 100 %.
            self.percent = self.percent.decimals(end._numbers.decimals_for(100 + relative, 1))

    def __html__(self) -> str:
        return self.percent.signed.__html__()
