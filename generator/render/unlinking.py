"""Links to a page or a section that is not published, because it has nothing but prompts."""

import posixpath
import re
from collections.abc import Callable
from urllib.parse import unquote

_TEXT = r"(?P<text>(?:\\.|[^\[\]\\\n]|\[[^\[\]\n]*\])*)"
# A pattern that begins with a fixed sign is searched many times faster than one that looks back first.
_OPENING = r"\[(?<![!\\]\[)"
_INLINE = re.compile(rf"""{_OPENING}{_TEXT}\]\( *<?(?P<url>[^()<>\s]*)>?(?: +["'][^)\n]*)? *\)(?:\{{[^}}\n]*\}})?""")
_DEFINITION = re.compile(r"^ {0,3}\[(?P<name>[^\]^\n]+)\]: *<?(?P<url>[^<>\s]+)>?.*\n?", re.MULTILINE)

# Is given a page's path and an anchor, either of which may be empty, and tells whether that place is gone.
IsGone = Callable[[str, str], bool]


def without_dead_links(markdown: str, path: str, is_gone: IsGone) -> str:
    """A link to a lost section of another page leads to that page. Any other dead link leaves its words."""

    def mended(url: str) -> str | None:
        """None if there is nothing left to lead to."""
        address, _, anchor = url.partition("#")
        if not address:
            return None if is_gone(path if anchor else "", anchor) else url
        # From docs, so that a link which leaves docs/report and comes back is known.
        in_docs = posixpath.normpath(posixpath.join("/report", posixpath.dirname(path), unquote(address)))
        target = in_docs.removeprefix("/report/")
        if is_gone(target, ""):
            return None
        if anchor and is_gone(target, anchor):
            return address
        return url

    def inline(link: re.Match[str]) -> str:
        url = mended(link["url"])
        if url is None:
            return link["text"]
        return link[0].replace(link["url"], url)

    definitions = list(_DEFINITION.finditer(markdown)) if "]:" in markdown else []
    for definition in definitions:
        url = mended(definition["url"])
        if url is None:
            markdown = _without_uses(markdown.replace(definition[0], ""), definition["name"])
        else:
            markdown = markdown.replace(definition[0], definition[0].replace(definition["url"], url))
    return _INLINE.sub(inline, markdown)


def _without_uses(markdown: str, name: str) -> str:
    """Of a link that is defined apart from its text: [text][name], [name][] and [name]."""
    label = re.escape(name)
    markdown = re.sub(rf"\[{_TEXT}\] ?\[{label}\]", r"\g<text>", markdown, flags=re.IGNORECASE)
    return re.sub(rf"\[({label})\](?:\[\])?(?![(\[])", r"\1", markdown, flags=re.IGNORECASE)
