"""Captions that rely on the site around them, reworded for a document."""

import re

from lxml.html import HtmlElement

from generator.render.in_documents import caption_lead, caption_subject
from generator.render.outline import PagePlan
from generator.render.renderer import Renderer


def name_subject_in_captions(tree: HtmlElement, plan: PagePlan, renderer: Renderer) -> None:
    """A caption also stands in a list, and on a printed page that may show only the next category's heading."""
    lead = caption_lead(plan, renderer)
    if not lead:
        return
    names_it = re.compile(rf"(?<![\w.]){re.escape(caption_subject(plan, renderer))}(?!\.?\w)")
    for label in tree.xpath(".//p[@class='caption'][@id]/strong[1]"):
        if not names_it.search(label.getparent().text_content()):
            label.tail = f" {lead} {(label.tail or '').lstrip()}"
