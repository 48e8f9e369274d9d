"""The register of known sentences.

A pattern is the sentence itself, with `<name:kind>` for what varies, `<name:a|b>` or `{a|b}` for a choice of words,
and `[...]` around what may be absent.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace

from checker.nomenclature import UNITS
from checker.printed import NUMBER, WORDS, Untrue, code_of, count_of, keys_of, pollutants_of, years_of

POLLUTANT = "(?:" + "|".join(map(re.escape, UNITS)) + ")"
YEARS = r"\d{4}(?:–\d{4})?"
KEY = r"(?:[A-Z]{1,2} \([a-z ]+\)|0)"
KINDS = {
    "year": (r"\d{4}", int),
    "years": (rf"{YEARS}(?:(?:, | and ){YEARS})*", years_of),
    "count": ("|".join([r"\d+", "none", *WORDS]), count_of),
    "number": (NUMBER, str),
    "percent": (f"[≤≥≈]?{NUMBER}%", str),
    "amount": (rf"zero|{NUMBER}(?: [^,;()]+?| \(unit not stated\))?", str),
    "pollutant": (POLLUTANT, str),
    "pollutants": (rf"{POLLUTANT}(?:(?:, | and ){POLLUTANT})*", pollutants_of),
    "category": (r"GNFR \w|\d+\.[A-Z][\w.]*(?: [ivx]+)?(?: \([a-z]+\))?", code_of),
    "keys": (rf"{KEY}(?:(?:, | and | or ){KEY})*", keys_of),
    "names": ("“[^”]+”(?:(?:, | and )“[^”]+”)*", str),
    "text": (".+?", str),
}


@dataclass
class Rule:
    pattern: str
    check: Callable | None  # None for a sentence that is the same whatever the data.
    pages: tuple


RULES = []


def rule(*patterns, on=(), first=False):
    """Registers a function that checks these sentences, on any page or on these kinds of page.

    `first` puts them before a wider pattern that would also fit.
    """

    def register(check):
        position = 0 if first else len(RULES)
        RULES[position:position] = [Rule(pattern, check, on) for pattern in patterns]
        return check

    return register


def fixed(*patterns):
    RULES.extend(Rule(pattern, None, ()) for pattern in patterns)


@cache
def compiled(pattern):
    expression = ""
    readers = {}
    for token in re.split(r"(<\w+:[^>]+>|\{[^}]+\}|\[|\])", pattern):
        if token == "[":
            expression += "(?:"
        elif token == "]":
            expression += ")?"
        elif token.startswith("{"):
            expression += f"(?:{choice(token[1:-1])})"
        elif token.startswith("<"):
            name, kind = token[1:-1].split(":", 1)
            inner, readers[name] = KINDS.get(kind, (choice(kind), str))
            expression += f"(?P<{name}>{inner})"
        else:
            expression += re.escape(token)
    return re.compile(expression), readers


def choice(words):
    return "|".join(map(re.escape, words.split("|")))


class Said(SimpleNamespace):
    """The varying parts of a sentence; None for those that it does not have."""

    def __getattr__(self, name):
        return None


def match(pattern, text):
    expression, readers = compiled(pattern)
    found = expression.fullmatch(text)
    if found is None:
        return None
    return Said(**{name: readers[name](part) for name, part in found.groupdict().items() if part is not None})


def clause(text, *patterns):
    """Reads a part of a sentence, which must fit one of the patterns."""
    for pattern in patterns:
        if said := match(pattern, text):
            return said
    raise Untrue(f"the clause {text!r} is not recognised")
