"""A stretch of a document, with the place in the report that it goes to."""

from dataclasses import dataclass
from enum import StrEnum

from generator.edit.adopt.document import Block, Document


class Home(StrEnum):
    CATEGORY = "category"
    PART = "part"
    PAGE = "page"
    UNPLACED = "unplaced"


@dataclass(frozen=True, kw_only=True)
class Destination:
    home: Home
    # A category's code, a part's name, or a page's name as in templates/pages.
    name: str = ""
    # The block of the layout. Empty for a page that has none.
    block: str = ""
    # For a page of which there are several: the pollutant of `trend` and `recalculation`, or the id of a `sector`.
    subject: str = ""


@dataclass(frozen=True, kw_only=True)
class Passage:
    document: Document
    destination: Destination
    blocks: tuple[Block, ...]
    # The headings above it, the outermost first.
    trail: tuple[str, ...] = ()
    # What its headings say that it is about: a code of the tree or the total, a part, a pollutant. Each may be empty.
    category: str = ""
    part: str = ""
    pollutant: str = ""
    # It holds for the adopted submission alone, as the text on recalculations does.
    is_dated: bool = False
    # Those of `trail` that may narrow the subject, as to one fuel or plant: its figures need not be the whole's.
    narrowed_by: tuple[str, ...] = ()
    # Why it is unplaced, and what to do.
    reason: str = ""
