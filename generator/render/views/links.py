"""Links between pages. They are written from the report's root and made relative when the page is finished."""

import re

from markupsafe import Markup

LINK = re.compile(r"\x01([^\x01]*)\x01")


def url_of(path: str | None, anchor: str = "") -> Markup:
    return Markup(f"\x01{path}\x01" + (f"#{anchor}" if anchor else "") if path else "")


def link_to(text: Markup, url: Markup) -> Markup:
    """Plain text where there is no page."""
    return Markup(f"[{text}]({url})") if url else text
