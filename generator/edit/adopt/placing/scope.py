"""What the headings above a stretch of text have made it about."""

from dataclasses import dataclass
from enum import Enum, auto

from generator.edit.adopt.placing.wordings import Topic


class Kind(Enum):
    # No heading has said anything yet.
    NOTHING = auto()
    # A category, or a part of one.
    CHAPTER = auto()
    # A sector, a group or several categories.
    SECTOR = auto()
    PAGE = auto()
    UNPLACED = auto()


@dataclass(frozen=True, kw_only=True)
class Scope:
    kind: Kind = Kind.NOTHING
    # The categories that the headings name, whether the data has them or not.
    codes: tuple[str, ...] = ()
    # The one whose chapter takes the text, or the id of a sector.
    home: str = ""
    part: str = ""
    page: str = ""
    pollutant: str = ""
    topic: Topic | None = None
    is_dated: bool = False
    narrowed_by: tuple[str, ...] = ()
    reason: str = ""


def unplaced(reason: str, codes: tuple[str, ...] = ()) -> Scope:
    return Scope(kind=Kind.UNPLACED, reason=reason, codes=codes)
