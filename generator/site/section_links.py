"""Links to a standard section of a chapter that has nothing to say there. They lead to the top of the chapter."""

from collections.abc import Collection

from mkdocs.structure.files import Files

from generator.render.chapter_anchors import SECTION_ANCHORS


def allow_links_to_empty_sections(files: Files, chapters: Collection[str]) -> None:
    """Sections come and go with the data, so MkDocs must not take such a link for a slip and fail a strict build."""
    for file in files.documentation_pages():
        if file.page is None or not file.page.links_to_anchors:
            continue
        for target, links in file.page.links_to_anchors.items():
            if target.src_uri not in chapters or target.page is None or target.page.present_anchor_ids is None:
                continue
            target.page.present_anchor_ids.update(anchor for anchor in links if anchor.endswith(SECTION_ANCHORS))
