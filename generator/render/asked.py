"""What a report's own templates ask of a chapter by name. They get it, however little the layout would print."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from generator.model.errors import ReportError
from generator.model.series import slug
from generator.read.text import read_text

_LAYOUT, _WORDING = "chapter.md.j2", "wording.md.j2"
_COMMENT = re.compile(r"\{#.*?#\}", re.DOTALL)
_BLOCK = re.compile(r"\{%[-+]?\s*block\s+(\w+)")
_MACRO = re.compile(r"\{%[-+]?\s*macro\s+(\w+)")
_EXTENDS = re.compile(r"\{%[-+]?\s*extends\b")
_OTHER_TEMPLATE = re.compile(r"""\{%[-+]?\s*(?:extends|include|import|from)\s+["']([^"']+)["']""")
# Without a group, the name is calculated and may be any.
_EXHIBIT = re.compile(r"""(?:\bref\s*\(|\binstead_of\s*=)\s*(?:["']([^"']*)["']\s*[,)])?""")
_STANDARD_EXHIBIT = re.compile(
    r"activity|factors|implied-factors|emissions|rest|uncertainty|parameters|annual-|revised-"
)
_CALLS_A_STANDARD_EXHIBIT = re.compile(r"\bsay\.\w+_(?:tables?|chart)\s*\(\s*chapter\b")

# The blocks that the brief form prints as the full one does.
_BLOCKS_IN_BRIEF = {"summary", "description", "codes", "improvements", "faq"}
# The macros that the discussion of trends was made of at first.
_DISCUSSION_MACROS = {"trend", "latest_in_context", "extremes", "drivers", "emission_trend", "trends_in_brief"}
_DISCUSSION_MACROS |= {"group_trends", "trends"}
_MACROS_IN_FULL = _DISCUSSION_MACROS | {"activity", "factors", "emissions", "recalculations", "recalculation"}
_MACROS_IN_FULL |= {"activity_table", "emissions_table"}


@dataclass(frozen=True)
class Asked:
    blocks: frozenset[str] = frozenset()
    # The macros that the report has in its own wording.
    macros: frozenset[str] = frozenset()
    # The names of the tables and charts that are referred to. An empty one stands for any.
    exhibits: frozenset[str] = frozenset()
    # Whether a template places standard tables itself, or does without the layout.
    has_own_layout: bool = False

    def refers_to(self, name: str) -> bool:
        """A part's tables are also known by the part's name and their own."""
        return any(not exhibit or exhibit.endswith(slug(name)) for exhibit in self.exhibits)

    @property
    def rewords_the_discussion(self) -> bool:
        return not self.macros.isdisjoint(_DISCUSSION_MACROS)

    @property
    def needs_the_full_chapter(self) -> bool:
        if self.has_own_layout or self.blocks - _BLOCKS_IN_BRIEF or self.macros & _MACROS_IN_FULL:
            return True
        return any(not exhibit or _STANDARD_EXHIBIT.match(exhibit) for exhibit in self.exhibits)


def asked_by(folder: Path, own: str | None, beside: Iterable[str]) -> Asked:
    """`own` is the template of a category or a part, and `beside` are the others on its page."""
    layouts = _texts(folder, [name for name in (own, _LAYOUT) if name])
    wording = _texts(folder, [_WORDING])
    exhibits: set[str] = set()
    for text in (*layouts.values(), *wording.values(), *_texts(folder, list(beside)).values()):
        exhibits.update(slug(name) for name in _found(_EXHIBIT, text))
    stands_alone = own in layouts and not _EXTENDS.search(layouts[own])
    return Asked(
        blocks=_found_in_all(_BLOCK, layouts.values()),
        macros=_found_in_all(_MACRO, wording.values()),
        exhibits=frozenset(exhibits),
        has_own_layout=stands_alone or bool(_found_in_all(_CALLS_A_STANDARD_EXHIBIT, layouts.values())),
    )


def _texts(folder: Path, names: list[str]) -> dict[str, str]:
    """With the report's templates that these extend or include."""
    texts: dict[str, str] = {}
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        path = folder / name
        if name in texts or not path.is_file() or not path.resolve().is_relative_to(folder.resolve()):
            continue
        # One that cannot be read is reported when it is rendered.
        with suppress(ReportError):
            texts[name] = _COMMENT.sub("", read_text(path, f"templates/{name}"))
            waiting += _found(_OTHER_TEMPLATE, texts[name])
    return texts


@lru_cache(maxsize=256)
def _found(pattern: re.Pattern[str], text: str) -> tuple[str, ...]:
    return tuple(pattern.findall(text))


def _found_in_all(pattern: re.Pattern[str], texts: Iterable[str]) -> frozenset[str]:
    return frozenset(found for text in texts for found in _found(pattern, text))
