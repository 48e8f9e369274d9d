"""Reads figures and lists as the pages print them, and holds them against what they should be."""

import re
from decimal import Decimal
from math import log10

from checker.cells import amount, is_known, is_same
from checker.nomenclature import GRAMS, MEANINGS, UNITS, category_of

NUMBER = r"[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?"
WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
DIRECTIONS = {
    **dict.fromkeys(["rose", "rise", "rises", "above"], "up"),
    **dict.fromkeys(["fell", "fall", "falls", "below"], "down"),
    **dict.fromkeys(["ended at the same level", "ended where they began"], "same"),
}


class Untrue(Exception):
    """The sentence does not agree with the data."""


def require(condition, reason):
    if not condition:
        raise Untrue(reason)


def require_equal(said, found, what):
    if said != found:
        raise Untrue(f"{what}: the page has {shown(said)}, the data {shown(found)}")


def shown(value):
    if isinstance(value, set):
        return sorted(value, key=str)
    return value


def check_number(text, value, decimals=None):
    require(re.fullmatch(NUMBER, text), f"{text!r} is no number")
    require(isinstance(value, float | int), f"{text} stands for {value}")
    said = float(text.replace(",", ""))
    places = -Decimal(text.replace(",", "")).as_tuple().exponent
    require(abs(said - value) <= 0.5 * 10**-places * (1 + 1e-6) + abs(value) * 1e-12, f"{text} should be {value:.10g}")
    require(said or abs(value) < 1e-15, f"{value:.10g} is printed as zero")
    require(said or not text.startswith("-"), "zero has a minus sign")
    require(decimals is None or places <= decimals, f"{text} has more decimals than the data, which has {decimals}")


def check_percent(text, value):
    require(text.endswith("%"), f"{text!r} is no percentage")
    if text[0] in "≤≥≈":
        bound = float(text[1:-1].replace(",", ""))
        holds = {"≤": value <= bound, "≥": value >= bound, "≈": 0 < abs(value) < 1e-4}
        require(holds[text[0]], f"{text} should be {value:.10g}")
        return
    check_number(text[:-1], value)


def thousands_between(unit, printed):
    """How many times the printed unit is a thousandth of the data's: 2 for kt and kg. 0 for all that is not so."""
    (first, rest), (printed_first, printed_rest) = (
        re.match(r"([^ /]*)(.*)", text).groups() for text in (unit, printed)
    )
    for sizes in ({**GRAMS, "pg": 1e-12}, {"PJ": 1e9, "TJ": 1e6, "GJ": 1e3, "MJ": 1}):
        if rest == printed_rest and first in sizes and printed_first in sizes:
            return max(round(log10(sizes[first] / sizes[printed_first]) / 3), 0)
    return 0


def fewer_decimals(decimals, thousands):
    return decimals and max(decimals - 3 * thousands, 0)


def check_amount(text, value, unit, decimals=None):
    if text == "zero":
        require(value == 0, f"zero should be {value}")
        return
    number, _, said_unit = text.partition(" ")
    if thousands := thousands_between(unit, said_unit):
        value, unit, decimals = value * 1000**thousands, said_unit, fewer_decimals(decimals, thousands)
    check_number(number, value, decimals)
    spelt = re.sub(r"^10\^6\b", "million", re.sub(r"^1000\b", "thousand", unit))
    if spelt[:1].isdigit():
        spelt = f"× {spelt}"
    require_equal(said_unit.replace("(unit not stated)", "unit not stated"), spelt, "unit")


def check_figure(text, series, year):
    require(is_known(series[year]), f"{year} has no figure")
    check_amount(text, amount(series[year]), series.unit, series.decimals)


def check_ranking(names, sizes, slack=0.0):
    """The names are those of the largest sizes, largest first. Ties may come in any order."""
    require(len(set(names)) == len(names), "an item is named twice")
    require(set(names) <= set(sizes), f"{sorted(set(names) - set(sizes))} cannot be ranked; these can: {list(sizes)}")
    expected = sorted(sizes, key=sizes.get, reverse=True)
    for name, other in zip(names, expected, strict=False):
        is_tie = is_same(sizes[name], sizes[other]) or abs(sizes[name] - sizes[other]) <= slack
        require(is_tie, f"{other} ({sizes[other]:.6g}) ranks before {name} ({sizes[name]:.6g})")


def count_of(text):
    if text == "none":
        return 0
    if text in WORDS:
        return WORDS.index(text)
    return int(text)


def items_of(text):
    return re.split(r"; and |[,;] | and | or ", text)


def bracketed(text):
    """The pairs of 'A (x), B (y) and C (z)'."""
    pairs = re.findall(r"(.+?) \(((?:[-+≤≥≈\d]|from zero)[^()]*)\)(?:; and |[,;] | and |$)", text)
    require(pairs and text.endswith(f"({pairs[-1][1]})"), f"{text!r} is no list of figures")
    return pairs


def years_of(text):
    years = set()
    for item in items_of(text):
        require(re.fullmatch(r"\d{4}(–\d{4})?", item), f"{item!r} is no year")
        years |= set(range(int(item[:4]), int(item[-4:]) + 1))
    return years


def pollutants_of(text):
    names = items_of(text)
    require(set(names) <= set(UNITS), f"{text!r} is no list of pollutants")
    return names


def code_of(text):
    code = category_of(text)
    require(code, f"{text!r} is no category")
    return code


def categories_of(text):
    return {code_of(item) for item in items_of(text)}


def quoted(text):
    return set(re.findall("“(.*?)”", text))


def keys_of(text):
    keys = set()
    for item in items_of(text):
        key, _, meaning = item.partition(" ")
        require(item == "0" or meaning == f"({MEANINGS.get(key)})", f"{item!r} is no notation key")
        keys.add(key)
    return keys
