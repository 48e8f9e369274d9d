"""Links between pages. They are written from the report's root and made relative when the page is finished."""

import re

from markupsafe import Markup

LINK = re.compile(r"\x01([^\x01]*)\x01")


def url_of(path: str | None, anchor: str = "") -> Markup:
    """Empty where there is no page."""
    if not path:
        return Markup()
    if anchor:
        return Markup(f"\x01{path}\x01#{anchor}")
    return Markup(f"\x01{path}\x01")


def link_to(text: Markup, url: Markup) -> Markup:
    """Plain text where there is no page."""
    if not url:
        return text
    return Markup(f"[{text}]({url})")
