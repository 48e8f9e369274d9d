"""Category codes in running text, in any spelling."""

import re
from collections.abc import Iterator

from generator.edit.adopt.series.wanted import Mention, What
from generator.model.categories import Nomenclature

_ROMAN = r"(?:i{1,3}|iv|vi{0,3})"
_END = r"(?![A-Za-z0-9])"
_BRACKET = r"(?:\s?\((?:i|ii|fu)\))?"
# Only a code that is spaced throughout may go on after a space with any letter: '1A3 a total of' is 1A3.
_CODE = re.compile(
    r"(?<![\w.,])(?:"
    rf"\d{{1,2}}\s[A-L]{_END}(?:\s\d{{1,2}}{_END}(?![.,]\d))?(?:\s[a-h]{_END})?(?:\s{_ROMAN}{_END})?"
    rf"|\d{{1,2}}\.?[A-L](?:\.?(?:\d{{1,2}}|[a-z]))*{_END}(?:\s[b-h]{_END}(?!\.[a-z]))?(?:\.?\s[a-h]?{_ROMAN}{_END}(?!\.e))?"
    rf"){_BRACKET}"
)
_SECTOR = re.compile(r"(?i)\b(?:NFR|sector|category)\s(?P<code>11|[1-6])(?!\w|[.,]\w|\s[A-L]\b(?-i:(?<=[A-L]))|\s?%)")
_GNFR = re.compile(r"\b[A-Pz]_[A-Za-z]+\b")
_RANGE = re.compile(rf"\s?[-–+/&]\s?(?:{_ROMAN}|[a-h]|\d){_END}(?![.,]?\d|\.[A-L])")


def codes_in(text: str, nomenclature: Nomenclature) -> Iterator[Mention]:
    for match in _CODE.finditer(text):
        category = nomenclature.find(match[0])
        more = _RANGE.match(text, match.end())
        if more and more[0][-1].isdigit() == match[0][-1].isdigit():
            yield Mention(What.SEVERAL, text[match.start() : more.end()], match.start(), more.end())
        elif category:
            yield Mention(What.CATEGORY, category.code, *match.span())
        elif len(re.sub(r"\W", "", match[0])) > 2 and not re.fullmatch(r"\d+G[gj]", match[0]):
            # Such as a sub-category that the data does not have, which is not the category above it.
            yield Mention(What.FOREIGN, match[0], *match.span())
    for match in _SECTOR.finditer(text):
        if category := nomenclature.find(match["code"]):
            yield Mention(What.CATEGORY, category.code, *match.span())
    for match in _GNFR.finditer(text):
        if category := nomenclature.find(match[0]):
            yield Mention(What.CATEGORY, category.code, *match.span())
