"""The HTML of pages whose Markdown is the same as in the last build."""

import hashlib
from collections.abc import Sized
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import AnchorLink, get_toc

from generator.site.number_cells import NumberCells, can_spare_cells
from generator.site.sealed import SealedFile

# Their plugins change a page's Markdown or its finished HTML, but not the way from one to the other.
_KNOWN_PACKAGES = ("generator", "material", "mkdocs")


def can_reuse_html(config: MkDocsConfig) -> bool:
    """Not if a hook, a plugin, an extension or a function of the team's takes part: each may read other files."""
    extensions = [one for one in list[object](config.markdown_extensions) if not isinstance(one, NumberCells)]
    packages = {type(plugin).__module__.split(".")[0] for plugin in config.plugins.values()}
    return can_spare_cells(extensions) and packages.issubset(_KNOWN_PACKAGES) and _is_plain(config.mdx_configs)


def _is_plain(setting: object) -> bool:
    if isinstance(setting, dict):
        return all(map(_is_plain, setting.values()))
    if isinstance(setting, list):
        return all(map(_is_plain, setting))
    return setting is None or isinstance(setting, str | int | float)


class HtmlCache:
    """`warnings` grows with each of MkDocs' warnings. A page that causes one is converted anew each time."""

    def __init__(self, root: Path, warnings: Sized) -> None:
        self._file = SealedFile[str, dict[str, Any]](root, "html")
        self._warnings = warnings
        self._earlier = self._file.read()
        self._used: dict[str, dict[str, Any]] = {}
        self._surroundings = ""

    def prepare(self, config: MkDocsConfig, files: Files) -> None:
        """Besides its own text, a page's HTML depends on the converter's settings and on what links can point to."""
        extensions = [name for name in config.markdown_extensions if isinstance(name, str)]
        targets = sorted((file.src_uri, file.url, file.inclusion.name) for file in files)
        self._surroundings = repr((extensions, config.mdx_configs, config.validation, targets))

    def render(self, page: Page, config: MkDocsConfig, files: Files) -> None:
        """In place of the page's own method, with the same effect."""
        key = hashlib.sha256(f"{self._surroundings}{page.file.src_uri}\n{page.markdown}".encode()).hexdigest()
        if key in self._earlier:
            _restore(page, self._earlier[key], files)
            self._used[key] = self._earlier[key]
            return
        warnings_before = len(self._warnings)
        Page.render(page, config, files)
        if len(self._warnings) == warnings_before:
            self._used[key] = _record(page)

    def save(self) -> None:
        """Keeps only the pages of this build, so that the file does not grow."""
        if self._used.keys() != self._earlier.keys():
            self._file.write(self._used)


def _record(page: Page) -> dict[str, Any]:
    """All that `Page.render` has set, as plain values."""
    links_to_anchors = page.links_to_anchors or {}
    return {
        "html": page.content,
        "title": page._title_from_render,  # noqa: SLF001 - the title of a page that `nav` lists without one.
        "toc": [_as_token(item) for item in page.toc],
        "anchors": sorted(page.present_anchor_ids or ()),
        "links": {file.src_uri: links for file, links in links_to_anchors.items()},
    }


def _restore(page: Page, record: dict[str, Any], files: Files) -> None:
    page.content = record["html"]
    page._title_from_render = record["title"]  # noqa: SLF001
    page.toc = get_toc(record["toc"])
    page.present_anchor_ids = set(record["anchors"])
    page.links_to_anchors = {files.src_uris[target]: links for target, links in record["links"].items()}


def _as_token(link: AnchorLink) -> dict[str, Any]:
    """An entry of the table of contents in the form that `get_toc` reads."""
    return {"name": link.title, "id": link.id, "level": link.level, "children": list(map(_as_token, link.children))}
