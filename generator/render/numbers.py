"""Numbers in the report's one style. Halves round up, and nothing but zero is ever printed as zero."""

from bisect import bisect
from math import floor, isnan, log10

from generator.model.settings import NumberStyle

# Lifts 0.145, which a float holds as 0.14499..., over the half.
_NUDGE = 1 + 2e-15
_TOO_LARGE_TO_NUDGE = 1e13
_MOST_DECIMALS = 10
_FLOAT_NOISE = 1e-9
# Beyond these, the digits of a percentage say nothing.
_LEAST_PERCENT = 0.001
_MOST_PERCENT = 10_000
_USUAL_LIMITS = (0.00995, 0.0995, 9.995, 99.95)
_USUAL_FORMATS = ((4, ".4f"), (3, ".3f"), (2, ".2f"), (1, ".1f"), (0, ",.0f"))


class NumberFormat:
    def __init__(self, style: NumberStyle) -> None:
        self.style = style
        self._is_usual = style == NumberStyle(percent=style.percent)
        self._signs = str.maketrans({".": style.decimal, ",": style.thousands.replace(" ", "\u202f")})

    def decimals_for(self, number: float, digits: int | None = None) -> int:
        """Whole numbers keep all their digits; below 1, one digit fewer is shown: 19,523 / 27.3 / 1.12 / 0.16."""
        size = abs(number) * _NUDGE
        if size == 0:
            return 0
        exponent = floor(log10(size))
        decimals = self._digits_at(exponent, digits) - 1 - exponent
        if round(size, decimals) >= 10.0 ** (exponent + 1):
            # It rounds up to the next power of ten.
            decimals = self._digits_at(exponent + 1, digits) - 2 - exponent
        return max(decimals, 0)

    def _digits_at(self, exponent: int, wanted: int | None) -> int:
        if wanted:
            return wanted
        if exponent >= 0:
            return self.style.digits
        return max(self.style.digits - 1, 1)

    def text(self, number: float, decimals: int | None = None, carried: int | None = None) -> str:
        """With the given decimals, or more if the number would vanish. By default, with no more than are `carried`."""
        if decimals is None:
            if self._is_usual and 1e-3 < (size := abs(number)) < 1e9:
                # The same result as below, for the bulk of a report's cells.
                usual_decimals, form = _USUAL_FORMATS[bisect(_USUAL_LIMITS, size * _NUDGE)]
                if carried is None or carried >= usual_decimals:
                    return format(number * _NUDGE, form)
            decimals = self.decimals_for(number)
            if carried is not None:
                return self.text(number, min(decimals, carried))
        elif number and abs(number) * _NUDGE < 0.5 * 10.0**-decimals:
            decimals = self.decimals_for(number, 1)
        if decimals > _MOST_DECIMALS and 0 < abs(number) < 1e-8:
            mantissa, exponent = f"{number * _NUDGE:.{max(decimals + floor(log10(abs(number))), 0)}e}".split("e")
            return f"{self._styled(mantissa)}×10<sup>{int(exponent)}</sup>"
        if abs(number) < _TOO_LARGE_TO_NUDGE:
            number *= _NUDGE
        return self._styled(f"{number + 0.0:,.{decimals}f}")

    def percent(self, number: float, decimals: int | None = None) -> str:
        """-1.03% / 11.7% / 0.07%."""
        if decimals is None:
            decimals = min(self.decimals_for(number), max(self.style.digits - 1, 1))
        return self.text(number, decimals) + self.style.percent.replace(" ", "\u202f")

    def bound_of_share(self, percent: float) -> str:
        """≤0.001% or ≥99.999%; empty for a share whose digits are worth printing."""
        if 0 < percent < _LEAST_PERCENT / 2:
            return f"≤{self.percent(_LEAST_PERCENT, 3)}"
        if _FLOAT_NOISE < 100 - percent < _LEAST_PERCENT / 2:
            return f"≥{self.percent(100 - _LEAST_PERCENT, 3)}"
        return ""

    def bound_of_change(self, percent: float) -> str:
        """≈0% or ≥10,000%; empty for a change whose digits are worth printing."""
        if 0 < abs(percent) < _LEAST_PERCENT / 10:
            return f"≈{self.percent(0, 0)}"
        if abs(percent) > _MOST_PERCENT:
            return f"≥{self.percent(_MOST_PERCENT, 0)}" if percent > 0 else f"≤{self.percent(-_MOST_PERCENT, 0)}"
        return ""

    def prose_decimals(self, percent: float) -> int:
        """One at most, unless a part would then read as the whole: 2.9%, 156%, but 99.97%."""
        decimals = min(self.decimals_for(percent), 1)
        rest = 100 - abs(percent)
        if _FLOAT_NOISE < rest < 0.1:
            return self.decimals_for(rest, 1)
        if 0.1 <= rest <= 0.5:
            return 1
        return decimals

    def _styled(self, text: str) -> str:
        if self._is_usual:
            return text
        return text.translate(self._signs)

    def decimals_to_show(self, previous: float, current: float, carried: int | None = None) -> int:
        """As many as it takes for both figures, and the change between them, to show: two or more, if `carried`."""
        for_figures = max(self.decimals_for(previous, 2), self.decimals_for(current, 2))
        decimals = max(2, for_figures, self.decimals_for(current - previous, 1))
        while current != previous and self.text(previous, decimals) == self.text(current, decimals) and decimals < 30:
            decimals += 1
        if carried is None:
            return decimals
        return min(decimals, carried)


def limited_decimals(count: int) -> int:
    """As many as a template asks for, within reason."""
    return min(max(int(count), 0), 30)


def written_decimals(number: float) -> int:
    """The decimals that a typed number has: 4 for 0.0332."""
    mantissa, exponent = f"{number:.11e}".split("e")
    return max(len(mantissa.rstrip("0").split(".")[1]) - int(exponent), 0)


def full_precision(number: float) -> str:
    """The shortest text that reads back as the same number; nothing for NaN."""
    if isnan(number):
        return ""
    return repr(number + 0.0).removesuffix(".0")
