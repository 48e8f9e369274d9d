"""Units as running text and captions write them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from generator.model.pollutants import find_pollutant
from generator.model.unit_words import unit_named
from generator.model.units import find_unit

_SPELLED_OUT = {
    "t": "tonne ton metrictonne metricton",
    "kt": "kilotonne kiloton ktonne kton",
    "Mt": "megatonne megaton",
    "Gg": "gigagram",
    "Mg": "megagram",
    "kg": "kilogram kilogramme",
    "g": "gram gramme",
    "mg": "milligram",
    "µg": "microgram",
    "ng": "nanogram",
    "MJ": "megajoule",
    "GJ": "gigajoule",
    "TJ": "terajoule",
    "PJ": "petajoule",
    "GWh": "gigawatthour",
    "MWh": "megawatthour",
    "km": "kilometre kilometer",
    "m3": "cubicmetre cubicmeter",
    "m2": "squaremetre squaremeter",
    "ha": "hectare",
    "l": "litre liter",
}
_SYMBOLS = {word: symbol for symbol, words in _SPELLED_OUT.items() for word in words.split()}
# The data takes them for units, and text does not.
_ONLY_WORDS = {"one", "number", "fraction", "te", "percent", "thousand", "million", "mio"}
_YEAR = {"a", "y", "yr", "year", "annum"}
_MULTIPLES = {"thousand": "1000", "million": "million", "mio": "million", "mln": "million", "billion": "10^9"}
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")

_WORD = r"(?:(?:[Mm]etric|[Cc]ubic|[Ss]quare|[Kk]ilo|[GM]?[a-z]+watt)[\s-])?(?:[Nkc]?m[23²³]|[A-Za-zµμ]+)(?![A-Za-z\d])"
_FIRST = re.compile(_WORD)
PERCENT = re.compile(r"%|[Pp]er\s?cent\b(?!age)")
_POINTS = re.compile(r"(?:%|percent(?:age)?)[\s-]?points?\b|pp\b")
MULTIPLE = re.compile(
    r"(?P<word>(?i:thousand|million|billion|mio|mln))s?\b\.?(?:\s+of\b)?"
    r"|10(?:\^(?P<marked>[-−]?\d{1,2})|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}))"
    r"|(?P<thousand>1[\s,.']?000)(?![\d.,])"
)
_WEIGHED_AS = re.compile(
    r"\s?(?:of\s|as\s)?((?:I-|WHO-)?TEQ|(?:NH[3₃]|NO[x2₂ₓ]?)-N|SO[2₂x]-S|CO[2₂][\s-]?eq\w*|[NSC]|NO"
    r"|nitrogen(?!\s(?:di)?oxide)|sul(?:f|ph)ur(?!\s(?:di)?oxide))(?![\w-])"
)
_NOUN_BEFORE_THE_LINE = re.compile(r"\s(?:of\s)?(?P<noun>[A-Za-z][\w.,()]*)(?=\s?/|\sper\s)")
_DIVISOR = re.compile(rf"(?:\s?/\s?|\sper\s)(?P<count>1[\s,.']?0{{2,3}}\s?)?(?P<word>{_WORD}|\S+)")
_INVERSE = re.compile(rf"[\s·*](?P<count>)(?P<word>{_WORD})(?:⁻¹|\^?[-−]1)(?!\d)")
_RUN_ON = re.compile(r"[-·*](?:km|eq\w*)\b|\skm\b")
_BEGINNING = re.compile(r"(?<![\w/.^-])[\w%]|%")


@dataclass(frozen=True)
class UnitMention:
    unit: str
    start: int
    end: int
    # The one that stands inside it, as in 'kg NOx/TJ'.
    pollutant: str = ""


def multiple_of(match: re.Match[str]) -> str:
    """What `MULTIPLE` found, as a unit of the data may begin."""
    if match["word"]:
        return _MULTIPLES[match["word"].lower()]
    if match["thousand"]:
        return "1000"
    return "10^" + (match["marked"] or match["raised"]).translate(_LOWERED)


@lru_cache(maxsize=4096)
def _symbol(word: str) -> str:
    """Empty if the word is no unit."""
    joined = re.sub(r"[\s-]", "", word).lower()
    if symbol := _SYMBOLS.get(joined.removesuffix("s")):
        return symbol
    word = word.translate(_LOWERED).replace("μ", "µ")
    # '2 G' is a category, and 'L' a key source by level.
    if joined in _ONLY_WORDS or (len(word) == 1 and word.isupper()):
        return ""
    if word == "µg" or re.fullmatch(r"[kc]?m[23]", word) or unit_named(word):
        return word
    return ""


def unit_at(text: str, start: int) -> UnitMention | None:
    """With all that changes its meaning: 't per plant' is a unit that fits no series, and never 't'."""
    if points := _POINTS.match(text, start):
        return UnitMention("percentage points", start, points.end())
    if percent := PERCENT.match(text, start):
        return UnitMention("%", start, percent.end())
    first = _FIRST.match(text, start)
    if first is None or not _symbol(first[0]):
        return None
    unit, end, pollutant = _symbol(first[0]), first.end(), ""
    if weighed := _WEIGHED_AS.match(text, end):
        unit, end = f"{unit} {weighed[1]}", weighed.end()
    elif noun := _NOUN_BEFORE_THE_LINE.match(text, end):
        end, pollutant = noun.end(), find_pollutant(noun["noun"]) or ""
        if not pollutant:
            unit = f"{unit} {noun['noun']}"
    while True:
        if run_on := _RUN_ON.match(text, end):
            unit, end = unit + run_on[0], run_on.end()
        divisor = _DIVISOR.match(text, end) or _INVERSE.match(text, end)
        if divisor is None:
            return UnitMention(unit, start, end, pollutant)
        end = divisor.end()
        if divisor["word"] not in _YEAR:
            count = re.sub(r"\D", "", divisor["count"] or "")
            unit += "/" + f"{count} {_symbol(divisor['word']) or divisor['word']}".strip()


@lru_cache(maxsize=4096)
def find_units(text: str) -> list[UnitMention]:
    """Those of a caption or a heading, with their multiples: 'in 1,000 t'."""
    found: list[UnitMention] = []
    for beginning in _BEGINNING.finditer(text):
        start = beginning.start()
        if found and start < found[-1].end:
            continue
        mention = _with_multiple(text, start) or unit_at(text, start)
        if mention and _stands_as_a_unit(text, mention):
            found.append(mention)
    return found


def _with_multiple(text: str, start: int) -> UnitMention | None:
    multiple = MULTIPLE.match(text, start)
    if multiple is None:
        return None
    rest = unit_at(text, len(text) - len(text[multiple.end() :].lstrip()))
    if rest is None:
        return None
    return UnitMention(f"{multiple_of(multiple)} {rest.unit}", start, rest.end, rest.pollutant)


def _stands_as_a_unit(text: str, mention: UnitMention) -> bool:
    """The g of '1.A.2 g' and the vehicles of 'heavy duty vehicles' do not."""
    written = text[mention.start : mention.end]
    if written == "Hg" or re.search(r"\d[. ]?[A-L][. ]?\d*[. ]$", text[: mention.start]):
        return False
    parsed = find_unit(mention.unit)
    is_plain = parsed is not None and any(name in ("mass", "energy") for name, _ in parsed.dimensions)
    if mention.unit == "%" or "/" in mention.unit or (is_plain and len(written) > 1):
        return True
    if not re.search(r"(?:^|[(\[,]|\bin|\d)\s*$", text[: mention.start]):
        return False
    return is_plain or not re.match(r"\s?[A-Za-z]{4}", text[mention.end :])


def counted_in(unit: str) -> str:
    """'head' for '1000 head'. Empty if the unit counts no things."""
    parsed = find_unit(unit) if unit else None
    return parsed.measures if parsed and parsed.measures in ("head", "item", "vehicle") else ""


def unit_of(text: str) -> str:
    """Empty if the text has no unit, or several."""
    units = {mention.unit for mention in find_units(text)}
    return units.pop() if len(units) == 1 else ""
