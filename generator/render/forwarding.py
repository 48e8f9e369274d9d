"""The page at a path that has no chapter any more, which leads to where its content now is."""

import posixpath
from dataclasses import dataclass

from generator.render.chapter_anchors import SECTION_ANCHORS

# Those of a chapter. A link to one of them stays valid.
_ANCHORS = (*SECTION_ANCHORS, "review-recommendations", "table-activity", "table-emissions")
# Material and Zensical both read this.
_FRONT_MATTER = "---\nsearch:\n  exclude: true\n---\n\n"
_REFRESH = '<meta http-equiv="refresh"'


@dataclass(frozen=True, kw_only=True)
class Forwarding:
    """Both pages lie in one folder, and their paths are below docs/report."""

    path: str
    subject: str
    target: str
    anchor: str

    @property
    def link(self) -> str:
        return f"{posixpath.basename(self.target)}#{self.anchor}"

    def markdown(self, heading: str, text: str, *, directory_urls: bool) -> str:
        """A refresh needs neither a script nor a server. No site generator rewrites its address, as it does a link."""
        name = posixpath.basename(self.target).removesuffix(".md")
        address = f"../{name}/" if directory_urls else f"{name}.html"
        refresh = f'{_REFRESH} content="0; url={address}#{self.anchor}">'
        anchors = "".join(f'<span id="{anchor}"></span>' for anchor in _ANCHORS)
        return f"{_FRONT_MATTER}# {heading}\n\n{text.strip()}\n\n{refresh}{anchors}\n"


def only_forwards(markdown: str) -> bool:
    return _REFRESH in markdown and markdown.replace("\r\n", "\n").startswith(_FRONT_MATTER)
