"""How much a typed number says: its digits, and how far the figure behind it may be off."""

from generator.edit.adopt.series.agreement import Fit, fit_of
from generator.edit.adopt.series.numbers import Reading, Typed


def _usual(typed: Typed | None) -> list[Reading]:
    return [reading for reading in typed.readings if reading.is_usual] if typed else []


def fits(typed: Typed | None, number: float, slack: float = 0.0) -> bool:
    if typed is None or not typed.readings or typed.doubt:
        return False
    if fit_of(typed.readings, number)[0] == Fit.SAME:
        return True
    return bool(slack) and any(abs(one.value - number) <= one.step / 2 + slack for one in _usual(typed))


def rounding_of(typed: Typed | None, number: float | None) -> float:
    """Half a unit of its last digit. `number` is the data's, which settles what 1.026 means."""
    if typed is None or not typed.readings:
        return 0.0
    return fit_of(typed.readings, number or 0.0)[1].step / 2


def digits_of(typed: Typed | None) -> int:
    """The significant ones. A key and a zero have none."""
    readings = _usual(typed)
    if not readings or not readings[0].value:
        return 0
    return len(str(round(abs(readings[0].value) / readings[0].step))) - readings[0].zeros


def plain_number(typed: Typed, number: float | None) -> str:
    """With a decimal point and no other sign, and with its own last digit."""
    reading = fit_of(typed.readings, number or 0.0)[1]
    if reading.decimals < 0:
        return f"{reading.value / reading.step:.0f}e{-reading.decimals}"
    return f"{reading.value:.{reading.decimals}f}"
