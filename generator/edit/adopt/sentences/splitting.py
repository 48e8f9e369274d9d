"""Where the sentences of a paragraph begin and end."""

import re

_END = re.compile(r"""[.!?]["”’)⁰¹²³⁴-⁹⁾]*\s+(?=["“‘(]?[A-ZÄÖÜ0-9])""")
_ABBREVIATION = re.compile(r"\b(?:e\.g|i\.e|approx|ca|cf|al|no|nos|fig|tab|vs|resp|incl|excl|chap|art|mio)$", re.I)


def sentences_of(text: str) -> list[tuple[int, int]]:
    spans = []
    start = 0
    for end in _END.finditer(text):
        before = text[start : end.start()]
        is_in_brackets = before.rfind("(") > text[start : end.end()].rfind(")")
        if is_in_brackets or _ABBREVIATION.search(before[-8:]):
            continue
        spans.append((start, end.end()))
        start = end.end()
    spans.append((start, len(text)))
    return spans
