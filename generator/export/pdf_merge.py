"""Joins the parts of a large PDF, with links and bookmarks that reach across them."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Array, Name, OutlineItem, Pdf

from generator.export.pdf_tags import TagJoiner
from generator.site.content import Progress

# parts.typ writes a link within the report as such an address.
_TO_ANCHOR = "iir-anchor:"
# In points. A viewer shows this much above the target of a link.
_ROOM_ABOVE = 10


class Spot(NamedTuple):
    """A place in the whole document."""

    # Counted from 1.
    page: int
    # In points from the top.
    top: float


class Part(NamedTuple):
    """A PDF of some of the pages."""

    file: Path
    anchors: dict[str, Spot]
    # Those of its bookmarks. The file cannot tell them, since it may begin in the middle of a chapter.
    levels: list[int]


def count_pages(file: Path) -> int:
    with Pdf.open(file) as pdf:
        return len(pdf.pages)


def merge(parts: Sequence[Part], progress: Progress, *, tagged: bool) -> bytes:
    """The first part gives the whole its title and language."""
    front, *others = parts
    with Pdf.open(front.file) as whole:
        tags = TagJoiner(whole) if tagged else None
        bookmarks = list(_bookmarks(whole, front, whole, 0))
        for done, part in enumerate(others, 1):
            with Pdf.open(part.file) as source:
                pages_before = len(whole.pages)
                if tags:
                    tags.prepare(source)
                whole.pages.extend(source.pages)
                if tags:
                    tags.append(source)
                bookmarks += _bookmarks(source, part, whole, pages_before)
            progress("Joining the PDF's parts", done, len(others))
        if tags:
            tags.finish()
        anchors = {anchor: spot for part in parts for anchor, spot in part.anchors.items()}
        _aim_links(whole, anchors)
        _set_bookmarks(whole, bookmarks)
        _describe(whole)
        written = io.BytesIO()
        whole.save(written, object_stream_mode=pikepdf.ObjectStreamMode.generate, deterministic_id=True)
    return written.getvalue()


def _bookmarks(source: Pdf, part: Part, whole: Pdf, pages_before: int) -> Iterator[tuple[int, OutlineItem]]:
    """Each with its level, and leading to the page's copy in `whole`."""
    for level, item in zip(part.levels, _in_order(source.Root.get(Name.Outlines)), strict=True):
        page, *view = item.Dest
        copy = whole.pages[pages_before + source.pages.index(pikepdf.Page(page))]
        yield level, OutlineItem(str(item.Title), Array([copy.obj, Name.XYZ, *view[1:]]))


def _in_order(parent: Any) -> Iterator[Any]:
    item = parent.get(Name.First) if parent is not None else None
    while item is not None:
        yield item
        yield from _in_order(item)
        item = item.get(Name.Next)


def _set_bookmarks(whole: Pdf, bookmarks: list[tuple[int, OutlineItem]]) -> None:
    with whole.open_outline() as outline:
        outline.root.clear()
        ancestors = [(0, outline.root)]
        for level, item in bookmarks:
            while ancestors[-1][0] >= level:
                ancestors.pop()
            item.is_closed = True
            ancestors[-1][1].append(item)
            ancestors.append((level, item.children))


def _aim_links(whole: Pdf, anchors: dict[str, Spot]) -> None:
    pages: list[Any] = [page.obj for page in whole.pages]
    for page in pages:
        for link in page.get(Name.Annots, ()):
            address = str(link.get(Name.A, {}).get("/URI", ""))
            if not address.startswith(_TO_ANCHOR):
                continue
            spot = anchors[address.removeprefix(_TO_ANCHOR)]
            target = pages[spot.page - 1]
            height = float(target.MediaBox[3])
            link.Dest = Array([target, Name.XYZ, 0, round(height - spot.top + _ROOM_ABOVE), 0])
            del link.A
            # A screen reader would read out the address.
            if Name.Contents in link:
                del link.Contents


def _describe(whole: Pdf) -> None:
    """What the first part says of itself is not true of the whole. Its printed page numbers are the actual ones."""
    for key in (Name.PageLabels, Name.Names):
        if key in whole.Root:
            del whole.Root[key]
    with whole.open_metadata(set_pikepdf_as_editor=False, update_docinfo=False) as metadata:
        metadata["{http://ns.adobe.com/xap/1.0/t/pg/}NPages"] = str(len(whole.pages))
