"""How the words of a page differ in PDF and Word. The export changes them, and `iir adopt` must know them again."""

import re

from generator.render.outline import PagePlan
from generator.render.renderer import Renderer

# As in "3 Energy" and "3–7 GNFR sectors". After a table's number it would read as a part of that.
_CHAPTER_NUMBER = re.compile(r"^\d[\d.–-]*\s+")


def caption_subject(plan: PagePlan, renderer: Renderer) -> str:
    """What the page's captions are about, if they leave that to its heading."""
    if plan.kind == "chapter":
        return renderer.category_code(plan.subject)
    if plan.kind == "sector":
        return _CHAPTER_NUMBER.sub("", renderer.title("sector", plan.subject))
    return ""


def caption_lead(plan: PagePlan, renderer: Renderer) -> str:
    """What stands between the number and the words of the page's captions."""
    subject = caption_subject(plan, renderer)
    if not subject:
        return ""
    return renderer.phrase("caption_lead", subject)
