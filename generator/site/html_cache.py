"""The HTML of pages whose Markdown is the same as in the last build."""

import hashlib
import json
from collections.abc import Sized
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import AnchorLink, get_toc

from generator.store.safe_write import work_folder, write_file


class HtmlCache:
    """`warnings` grows with each of MkDocs' warnings. A page that causes one is converted anew each time."""

    def __init__(self, root: Path, warnings: Sized) -> None:
        self._file, self._warnings = work_folder(root) / "html.json", warnings
        self._earlier: dict[str, Any] = {}
        self._used: dict[str, Any] = {}
        self._surroundings = ""
        with suppress(OSError, ValueError):
            self._earlier = json.loads(self._file.read_bytes())

    def prepare(self, config: MkDocsConfig, files: Files) -> None:
        """Besides its own text, a page's HTML depends on the converter, its settings and what links can point to."""
        programs = [version(name) for name in ("iir-generator", "markdown", "mkdocs", "pymdown-extensions")]
        extensions = [name for name in config.markdown_extensions if isinstance(name, str)]
        targets = sorted((file.src_uri, file.url, file.inclusion.name) for file in files)
        self._surroundings = repr((programs, extensions, config.mdx_configs, config.validation, targets))

    def render(self, page: Page, config: MkDocsConfig, files: Files) -> None:
        """In place of the page's own method, with the same effect."""
        key = hashlib.sha256(f"{self._surroundings}{page.file.src_uri}\n{page.markdown}".encode()).hexdigest()
        if kept := self._earlier.get(key):
            page.content, page.toc, page.present_anchor_ids = kept["html"], get_toc(kept["toc"]), set(kept["anchors"])
            page.links_to_anchors = {files.src_uris[target]: links for target, links in kept["links"].items()}
            self._used[key] = kept
            return
        before = len(self._warnings)
        Page.render(page, config, files)
        if len(self._warnings) == before:
            self._used[key] = {
                "html": page.content,
                "toc": [_as_token(item) for item in page.toc],
                "anchors": sorted(page.present_anchor_ids or ()),
                "links": {file.src_uri: links for file, links in (page.links_to_anchors or {}).items()},
            }

    def save(self) -> None:
        if self._used.keys() != self._earlier.keys():
            write_file(self._file, json.dumps(self._used).encode())


def _as_token(link: AnchorLink) -> dict[str, Any]:
    return {"name": link.title, "id": link.id, "level": link.level, "children": list(map(_as_token, link.children))}
