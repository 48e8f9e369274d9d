"""The pages and chapters that the authors in the notes are named for."""

from dataclasses import dataclass, field

from generator.model.authors import Author
from generator.model.categories import TOTAL, Nomenclature
from generator.render.outline import Outline


@dataclass(frozen=True, order=True)
class Piece:
    """A page, a section or the chapters under a category. Without a kind, the whole report."""

    # Of its first page. What begins on the same page is ordered from the widest to the narrowest.
    position: int = -1
    depth: int = 0
    # That of a page or a section, or "category".
    kind: str = ""
    subject: str = ""
    path: str = ""


@dataclass
class Authorship:
    """What one author is named for: what the report has, and the names and codes of what it lacks."""

    pieces: list[Piece] = field(default_factory=list)
    lacking_pages: list[str] = field(default_factory=list)
    lacking_categories: list[str] = field(default_factory=list)


def named_pages(outline: Outline) -> dict[str, Piece]:
    """The pages and sections that an author can be named for, by their names."""
    pieces: dict[str, Piece] = {}
    for position, plan in enumerate(outline.pages):
        for depth, (kind, subject) in enumerate((*plan.sections, (plan.kind, plan.subject))):
            if not subject:
                pieces.setdefault(kind, Piece(position, depth, kind, "", plan.path))
    return pieces


def authorship_of(author: Author, outline: Outline, nomenclature: Nomenclature) -> Authorship:
    if not author.pages and not author.categories:
        return Authorship([Piece()])
    found = Authorship()
    pages = named_pages(outline)
    for name in author.pages:
        if name.casefold() in pages:
            found.pieces.append(pages[name.casefold()])
        else:
            found.lacking_pages.append(name)
    for code in author.categories:
        if piece := _chapters_under(code, outline, nomenclature):
            found.pieces.append(piece)
        else:
            found.lacking_categories.append(code)
    return found


def _chapters_under(code: str, outline: Outline, nomenclature: Nomenclature) -> Piece | None:
    if code == TOTAL:
        return Piece()
    depth = len(nomenclature.ancestors(code))
    wanted = outline.hosts.get(code, code)
    for position, plan in enumerate(outline.pages):
        if plan.kind == "sector" and plan.subject == code:
            return Piece(position, depth, "sector", code, plan.path)
        if plan.kind == "chapter":
            above = (plan.subject, *nomenclature.ancestors(plan.subject), nomenclature[plan.subject].gnfr)
            if wanted in above:
                return Piece(position, depth, "category", code, plan.path)
    return None
