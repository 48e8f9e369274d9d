"""Puts the pages that only lead elsewhere into the site, and keeps them out of its menu."""

from collections.abc import Collection

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel, set_exclusions

from generator.render.renderer import Renderer
from generator.site.navigation import PREFIX


def add_forwarding_pages(files: Files, config: MkDocsConfig, renderer: Renderer, left_out: Collection[str]) -> set[str]:
    """Returns their paths below docs/report. None leads to a page that is `left_out` of the site."""
    texts = renderer.forwarding_pages(directory_urls=config.use_directory_urls)
    for forwarding in renderer.outline.forwardings:
        file = File.generated(config, PREFIX + forwarding.path, content=texts[forwarding.path])
        if file.src_uri in files.src_uris:
            files.remove(file)
        set_exclusions([file], config)
        if file.inclusion is InclusionLevel.INCLUDED:
            file.inclusion = InclusionLevel.NOT_IN_NAV
        if forwarding.target not in left_out:
            files.append(file)
    return set(texts)
