"""The NFR codes of a heading, told from its section number."""

import re
from dataclasses import dataclass

from generator.model.categories import Nomenclature, Role

_ROMAN = r"(?:viii|vii|vi|iv|ix|iii|ii|i|v|x)"
_JOINT = r"(?:\. ?|[ _-])?"
# A capital after a space begins a word, as in '2.A.1 A short history'.
_LETTER = r"(?:[._-]?[A-Za-z]|\.? [a-z])"
_BELOW_A_LETTER = rf"(?:(?:\. ?|[ _-])?{_ROMAN}|[._]?(?i:{_ROMAN})|[. _]?\d(?:[._]?[A-Za-z]| [a-z])?)"
_CODE = re.compile(
    rf"(?<![\w.])(?:11|[1-7])(?:{_JOINT}[A-L]|[. ]?[a-l])(?:{_JOINT}\d{{1,2}})?(?:{_LETTER}{_BELOW_A_LETTER}?)?"
    rf"(?:[. ]?\((?:{_ROMAN}|fu)\))?(?![^\W_])"
)
_LAST_STEP = re.compile(rf"(?:{_ROMAN}|[A-Za-z]|\d{{1,2}})(?![^\W_])(?!-\w\w)")
_BETWEEN = re.compile(r"\.?\s*(?:(?P<range>[-–—]|to\b)|,?\s*and\b|[,;&+/])\s*(?:NFR\s*)?")
_PREFIX = re.compile(
    r"(?:(?:\b(?:NFR|CRF)(?:\s?(?:14|19)\b)?|\b(?:source )?(?:sub-?)?(?:categor(?:y|ies)|sectors?)\b"
    r"|\bcodes?\b)[\s:]*)+$",
    re.IGNORECASE,
)
_WHOLE_SECTOR = re.compile(r"\b(?:(?:NFR|CRF)(?: sector| category)?|sector) ?(11|[1-6])\b(?!\.\d)", re.IGNORECASE)
_GNFR = re.compile(r"\bGNFR(?: sector)? ([A-Pz])\b|\b([A-Pz]_[A-Z]\w+)")
_SECTION_NUMBER = re.compile(
    r"(?:(?i:chapter|section|part) )?(\d{1,2}(?:\.\d{1,2})*|[A-Z]\.?\d+(?:\.\d+)+|[IVX]+(?=\.))[.:)]?\s+"
)


@dataclass(frozen=True, kw_only=True)
class Coded:
    # Compact; one that the nomenclature lacks is as it was typed.
    codes: tuple[str, ...]
    typed: str
    # The heading's other words.
    before: str
    after: str
    # Such as '5 A' or '1.B', which could as well number a section.
    is_short: bool = False

    @property
    def rest(self) -> str:
        joined = re.sub(r"[(\[]\s*[)\]]", "", f"{self.before} {self.after}")
        return joined.strip(" .:,;_-–—")

    @property
    def stands_apart(self) -> bool:
        """Whether the code opens the heading or labels it, and is not just mentioned in it."""
        before = self.before.rstrip()
        return not before or before.endswith(("(", "[", ":", "-", "–", "—", ","))


def split_number(text: str, nomenclature: Nomenclature) -> tuple[str, str]:
    """The section number, and the heading without it. In '1 A 4 a ii' there is none."""
    number = _SECTION_NUMBER.match(text)
    if number is None:
        return "", text
    code = _CODE.match(text)
    if code and (len(re.findall(r"\d+|[A-Za-z]+", code[0])) > 2 or _is_named(code, text, nomenclature)):
        return "", text
    return number[1], text[number.end() :]


def _is_named(code: re.Match[str], text: str, nomenclature: Nomenclature) -> bool:
    category = nomenclature.find(code[0])
    return category is not None and nomenclature.is_named(category, text[code.end() :])


def find_codes(text: str, nomenclature: Nomenclature) -> Coded | None:
    """The first code, with those that follow it as a list or a range."""
    first = _CODE.search(text)
    if first is None:
        return _sector_code(text, nomenclature)
    codes, end = [_compact(first[0], nomenclature)], first.end()
    while between := _BETWEEN.match(text, end):
        if whole := _CODE.match(text, between.end()):
            code, end = _compact(whole[0], nomenclature), whole.end()
        elif (step := _LAST_STEP.match(text, between.end())) and (code := _beside(codes[-1], step[0], nomenclature)):
            end = step.end()
        else:
            break
        codes += _up_to(codes[-1], code, nomenclature) if between["range"] else [code]
    before = _PREFIX.sub("", text[: first.start()])
    has_prefix = len(before) < first.start()
    return Coded(
        codes=tuple(dict.fromkeys(codes)),
        typed=text[first.start() : end],
        before=before,
        after=text[end:],
        is_short=not has_prefix and re.fullmatch(r"\d+\W*[A-Za-z]", text[first.start() : end]) is not None,
    )


def _sector_code(text: str, nomenclature: Nomenclature) -> Coded | None:
    if found := _GNFR.search(text):
        category = nomenclature.find(found[2] or f"GNFR {found[1]}")
    elif found := _WHOLE_SECTOR.search(text):
        category = nomenclature.find(found[1])
    else:
        return None
    if category is None:
        return None
    return Coded(codes=(category.code,), typed=found[0], before=text[: found.start()], after=text[found.end() :])


def _compact(typed: str, nomenclature: Nomenclature) -> str:
    bare = re.sub(r"[\s._-]", "", typed)
    category = nomenclature.find(bare)
    return category.code if category else typed


def _beside(code: str, step: str, nomenclature: Nomenclature) -> str:
    """The code that 'iv' stands for after 1A3bi, or 'c' after 1A3a."""
    if nomenclature.find(code) is None:
        return ""
    for node in (code, *nomenclature.ancestors(code)):
        parent = nomenclature[node].parent
        # The case tells '2.D.3.a, i' from '2.H, I'.
        if parent and (other := nomenclature.find(parent + step)) and other.code == parent + step:
            return other.code
    return ""


def _up_to(first: str, last: str, nomenclature: Nomenclature) -> list[str]:
    if nomenclature.find(first) is None or nomenclature.find(last) is None:
        return [last]
    order = nomenclature.order
    between = [one.code for one in nomenclature if order[first] < order[one.code] < order[last]]
    return [*(code for code in between if nomenclature[code].role == Role.ROW), last]


def nearest_known(typed: str, nomenclature: Nomenclature) -> str:
    """The category that an unknown code subdivides, as 2.G is for 2.G.4; empty if there is none."""
    steps = re.findall(r"\d+|[A-Za-z]+|\(\w+\)", typed)
    for length in range(len(steps) - 1, 1, -1):
        category = nomenclature.find("".join(steps[:length]))
        if category and category.role != Role.GROUP:
            return category.code
    return ""


def rows_within(typed: str, nomenclature: Nomenclature) -> list[str]:
    """1.A.3.a i is no category, but stands for 1.A.3.a i (i) and (ii)."""
    start = re.sub(r"[\s._-]", "", typed).casefold() + "("
    return [category.code for category in nomenclature if category.code.casefold().startswith(start)]
