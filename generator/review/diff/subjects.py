"""The category, sector and pollutants that a page or a piece of text is about."""

import posixpath
import re
from functools import lru_cache

from generator.model.categories import TOTAL, Category, Nomenclature
from generator.model.pollutants import POLLUTANTS, in_order

_BY_SLUG = {pollutant.slug: code for code, pollutant in POLLUTANTS.items()}
_CODES = "|".join(re.escape(code) for code in sorted(POLLUTANTS, key=len, reverse=True))
POLLUTANT = re.compile(rf"(?<!\w)(?:{_CODES})(?!\w)")
CATEGORY_CODE = re.compile(r"\b\d\.[A-Z](?:\.\w+)*\b")
_COMPACT_CODE = re.compile(r"\d+[A-Z]\w+")
_AS_THE_WORD = re.compile(r"^As (?!emissions\b)(?=[a-z])")


@lru_cache(maxsize=20_000)
def pollutants_in(text: str) -> tuple[str, ...]:
    return in_order(POLLUTANT.findall(_AS_THE_WORD.sub("", text)))


def pollutants_of_page(path: str) -> tuple[str, ...]:
    code = _BY_SLUG.get(_stem(path))
    return (code,) if code else ()


def category_of_page(path: str, nomenclature: Nomenclature) -> Category | None:
    """Finished pages do not tell a report's own sub-categories, so those count as the category above them."""
    # A file's name has a hyphen where the code has brackets.
    code = re.sub(r"-(\w+)$", r"(\1)", _stem(path))
    found = nomenclature.find(code)
    while found is None and _COMPACT_CODE.fullmatch(code):
        code = code[:-1]
        found = nomenclature.find(code)
    if found is None or found.code == TOTAL:
        return None
    return found


def sector_of_page(path: str, others: list[str], nomenclature: Nomenclature) -> Category | None:
    """A sector's own page lies beside its chapters, which are among the `others`."""
    beside = [other for other in others if posixpath.dirname(other) == posixpath.dirname(path)]
    for candidate in beside if _stem(path) == "index" and "/" in path else [path]:
        if category := category_of_page(candidate, nomenclature):
            branch = [code for code in (category.code, *nomenclature.ancestors(category.code)) if code != TOTAL]
            if candidate == path or not category.is_gnfr:
                return nomenclature[branch[-1]]
    return None


def _stem(path: str) -> str:
    return posixpath.basename(path).removesuffix(".md")
