"""A part's text inside its chapter."""

import re

from markupsafe import Markup

from generator.model.series import slug
from generator.render.text import plain

_HEADING = re.compile(r"(?P<level>#+) +(?P<title>.*?)(?: *\{ *#(?P<anchor>[\w-]+)[^}]*\})? *")
_LINK_ON_THE_PAGE = re.compile(r"\]\(#([\w-]+)\)")


def as_section(text: str, part: str) -> Markup:
    """Headings one level down, with anchors that begin with the part's name."""
    lines, anchors, in_code = [], set(), False
    for line in text.split("\n"):
        if line.startswith("```"):
            in_code = not in_code
        heading = _HEADING.fullmatch(line)
        if heading and not in_code:
            own = heading["anchor"] or slug(plain(heading["title"]))
            anchors.add(own)
            anchor = part if heading["level"] == "#" else f"{part}-{own}"
            line = f"#{heading['level']} {heading['title']} {{ #{anchor} }}"
        lines.append(line)

    def relink(link: re.Match[str]) -> str:
        if link[1] in anchors:
            return f"](#{part}-{link[1]})"
        return link[0]

    return Markup(_LINK_ON_THE_PAGE.sub(relink, "\n".join(lines)))
