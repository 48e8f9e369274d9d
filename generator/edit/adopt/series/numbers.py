"""The numbers of a text, each with its unit and the digits that it was printed with."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from generator.edit.adopt.document import Inlines, Live, Words
from generator.edit.adopt.series.units import MULTIPLE, UnitMention, multiple_of, unit_at
from generator.model.keys import Key
from generator.model.units import find_unit

_YEARS = range(1900, 2101)
_MOST_DIGITS = 18
_RAISED = str.maketrans("0123456789-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻")
_SPACES = " \u00a0\u2007\u2008\u2009\u200a\u202f"
_GROUPERS = _SPACES + "'’‘ʼ`´"
_MINUS = r"\-−–‐‑‒"
_NUMBER = re.compile(
    # What only names something is matched too, so that its digits are passed over.
    r"(?P<name>\b(?i:tables?|figures?|fig\.|tier|euro|stage|chapters?|sections?|annex|appendix|line|pages?|no\."
    r"|sectors?|category|nfr|snap|pm|pah)\s?(?!(?:19|20)\d\d\b)[0-9]{1,2}(?:[.,-][0-9]{1,2})*(?![0-9]|[.,][0-9]|\s?%)"
    r"|\b[1-6] [A-L] [0-9]{1,2}(?: [a-z]\b)?|\b[0-9]{1,2}\.?[A-L](?![A-Z]|Wh|g\b)[A-Za-z0-9.]*"
    r"|[A-Za-z_](?:[A-Za-z_0-9]|[.,^-](?=[0-9])|\((?=1,2))*)"
    rf"|(?P<digits>[0-9]{{1,3}}(?:[{_GROUPERS}][0-9]{{3}}(?![0-9]))+(?:[.,][0-9]+)*|(?<![\w.)])\.[0-9]+|[0-9]+(?:[.,][0-9]+)*)"
    r"(?:[eE](?P<exponent>[-+−]?[0-9]{1,2})(?![0-9]))?"
)
_TIMES = re.compile(r"\s?[x×·⋅*]\s?(?=10[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻])|\s?(?=[A-Za-z])|\s(?=10[\^³⁶⁹])")
_SIGN = re.compile(rf"(?:^|(?<=[\s(\[:=;]))(?:[+{_MINUS}]|[+−][{_SPACES}])$")
_BOUND = re.compile(r"(?:[<>≤≥±~≈]=?|\+/?[-−])\s?$")
_BETWEEN_ENDS = re.compile(rf"\s?[{_MINUS}—/…]\s?|\s?\.\.\.\s?|:")
_PER_YEAR = re.compile(r"(?:/\s?|\bper\s)(?:a|y|yr|year|annum)\b|\ba year\b|\bp\.\s?a\.|\b(?:a|yr)(?:⁻¹|-1)")
_RANGE = "it is one end of a range"


@dataclass(frozen=True)
class Style:
    """The sign that a document puts before decimals. Empty if it uses both, or does not show which."""

    decimal: str = ""


@dataclass(frozen=True)
class Reading:
    value: float
    decimals: int
    # The zeros that end a whole number, which may or may not be digits.
    zeros: int = 0
    # False if the document's other numbers speak against it.
    is_usual: bool = True

    @property
    def step(self) -> float:
        """What one in its last digit is worth."""
        return 10.0**-self.decimals


@dataclass(frozen=True, kw_only=True)
class Typed:
    """A number or a notation key. `start` and `end` hold its sign, its digits and a '%'."""

    text: str
    start: int = 0
    end: int = 0
    readings: tuple[Reading, ...] = ()
    key: str = ""
    has_sign: bool = False
    is_negative: bool = False
    # 'million' or '10^3'. Like the unit, it stays in the text.
    multiple: str = ""
    unit: str = ""
    unit_end: int = 0
    # The one that stands inside its unit, as in 'kg NOx/TJ'.
    pollutant: str = ""
    year: int | None = None
    # Whether it is said to be per year, which makes a change a rate.
    is_per_year: bool = False
    # Why it is no single figure.
    doubt: str = ""


def readable(inlines: Inlines) -> str:
    """As `text_of`, and as long, but a raised digit cannot be taken for part of the number before it."""
    pieces = []
    for inline in inlines:
        if isinstance(inline, Words):
            pieces.append(inline.text.translate(_RAISED) if inline.look.superscript else inline.text)
        elif isinstance(inline, Live):
            pieces.append(inline.typed)
    return "".join(pieces)


@lru_cache(maxsize=65536)
def decimal_signs(digits: str) -> tuple[str, ...]:
    """The signs that can be the decimal one in this number: both in '1,026' and in '12', none in '1.2.3'."""
    bare = re.sub(f"[{_GROUPERS}]", "_", digits)
    signs = []
    for decimal, other in (".,", ",."):
        whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:(?:_[0-9]{{3}})+|(?:[{other}][0-9]{{3}})+)"
        if re.fullmatch(rf"(?:{whole})(?:[{decimal}][0-9]+)?", bare):
            signs.append(decimal)
    return tuple(signs)


def _readings(digits: str, exponent: int, style: Style) -> tuple[Reading, ...]:
    signs = decimal_signs(digits)
    if len(digits) > 2 * _MOST_DIGITS:
        return ()
    if "." not in digits and "," not in digits:
        signs = signs[:1]
    readings = []
    for sign in signs:
        whole, _, fraction = digits.partition(sign)
        whole = re.sub(r"\D", "", whole)
        value = float(f"{whole}.{fraction}0e{exponent}")
        zeros = 0 if fraction or not value else len(whole) - len(whole.rstrip("0"))
        is_usual = len(signs) == 1 or style.decimal in ("", sign)
        readings.append(Reading(value, len(fraction) - exponent, zeros, is_usual))
    return tuple(readings)


def find_numbers(text: str, style: Style) -> list[Typed]:
    """Without the digits of codes and names, such as 1.A.3.c, PM2.5 and Table 3."""
    found: list[Typed] = []
    position = 0
    while match := _NUMBER.search(text, position):
        position = match.end()
        typed = None if match["name"] else _typed(text, match, style)
        if typed is None:
            continue
        position = typed.unit_end
        if found and _are_a_range(text, found[-1], typed):
            found[-1] = replace(found[-1], doubt=_RANGE)
            typed = replace(typed, doubt=_RANGE)
        found.append(typed)
    return found


def _are_a_range(text: str, first: Typed, second: Typed) -> bool:
    if second.has_sign:
        is_a_pair = bool(first.year) == bool(second.year) and not first.has_sign
        return second.is_negative and is_a_pair and not text[first.unit_end : second.start].strip()
    return bool(_BETWEEN_ENDS.fullmatch(text, first.unit_end, second.start))


def _typed(text: str, match: re.Match[str], style: Style) -> Typed | None:
    digits, (start, end) = match["digits"], match.span()
    readings = _readings(digits, int((match["exponent"] or "0").replace("−", "-")), style)
    is_like_a_year = len(digits) == 4 and digits.isdigit() and int(digits) in _YEARS and not match["exponent"]
    multiple, unit_end = _multiple_after(text, end)
    unit = _unit_after(text, unit_end, is_like_a_year=is_like_a_year)
    if not readings or (not unit and not multiple and re.match(r"-?[A-Za-z]", text[end : end + 2])):
        return None
    if unit:
        unit_end = unit.end
        if unit.unit == "%" and not multiple:
            end = unit.end
    before = text[max(start - 4, 0) : start]
    sign = _SIGN.search(before)
    is_negative = sign is not None and sign[0][0] != "+"
    doubt = ""
    if _BOUND.search(before):
        doubt = "it is a limit or an estimate, and not the figure itself"
    elif digits == "10" and MULTIPLE.match(text, start):
        doubt = "it is a power of ten"
    if sign:
        start -= len(sign[0])
    if is_negative:
        readings = tuple(replace(reading, value=-reading.value) for reading in readings)
    return Typed(
        text=text[start:end],
        start=start,
        end=end,
        readings=readings,
        has_sign=sign is not None,
        is_negative=is_negative,
        multiple=multiple,
        unit=unit.unit if unit else "",
        unit_end=unit_end,
        pollutant=unit.pollutant if unit else "",
        year=int(digits) if is_like_a_year and not unit and not multiple else None,
        is_per_year=_PER_YEAR.search(text, end, unit_end + len(" per annum ")) is not None,
        doubt=doubt,
    )


def _multiple_after(text: str, end: int) -> tuple[str, int]:
    times = _TIMES.match(text, end)
    multiple = MULTIPLE.match(text, times.end()) if times else None
    if multiple is None:
        return "", end
    return multiple_of(multiple), multiple.end()


def _unit_after(text: str, end: int, *, is_like_a_year: bool) -> UnitMention | None:
    while end < len(text) and text[end] in _SPACES + "\n":
        end += 1
    unit = unit_at(text, end)
    if unit and is_like_a_year:
        # 'In 2020 vehicles emitted less' counts no vehicles.
        parsed = find_unit(unit.unit.split("/")[0])
        if parsed and any(name not in ("mass", "energy", "length") for name, _ in parsed.dimensions):
            return None
    return unit


@lru_cache(maxsize=65536)
def read_cell(text: str, style: Style) -> Typed | None:
    """A cell that is one number, perhaps with a unit or the mark of a footnote, or one notation key."""
    bare = text.rstrip("*⁰¹²³⁴⁵⁶⁷⁸⁹").strip()
    if bare in Key.__members__:
        start = text.index(bare)
        return Typed(text=bare, start=start, end=start + len(bare), key=bare, unit_end=start + len(bare))
    numbers = find_numbers(text, style)
    if len(numbers) != 1:
        return None
    typed = numbers[0]
    if text[: typed.start].strip() or not re.fullmatch(r"\s*(?:\*+|[⁰¹²³⁴⁵⁶⁷⁸⁹]+\)?)?\s*", text[typed.unit_end :]):
        return None
    return typed
