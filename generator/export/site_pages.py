"""The pages as HTML, converted with the Markdown extensions of the site."""

import base64
import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import lxml.html
from lxml.html import HtmlElement
from lxml.html import builder as tags
from markdown import Markdown
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, InclusionLevel, get_files, set_exclusions
from mkdocs.structure.pages import Page
from mkdocs.utils.meta import get_data

from generator.export.elements import prepend
from generator.export.omissions import Omissions
from generator.export.own_pages import HOME_PAGES, OWN, chosen_pages, with_own_pages
from generator.model.errors import ReportError, refusal
from generator.read.site_settings import read_site_settings
from generator.read.text import read_text
from generator.render.outline import PagePlan
from generator.site.content import Content
from generator.site.navigation import PREFIX
from generator.site.number_cells import NumberCells, can_spare_cells
from generator.site.site_config import mkdocs_messages, site_config
from generator.site.site_errors import snippet_refusal
from generator.store.safe_write import generated_names

# The built-in pages need these, whatever the site has.
_ALWAYS = ("admonition", "attr_list", "footnotes", "tables", "toc", "pymdownx.details", "pymdownx.superfences")
# Each acts on signs that no table of plain figures holds, so such tables can still take the fast way.
_BLIND_TO_FIGURES = {
    "sane_lists",
    "pymdownx.arithmatex",
    "pymdownx.caret",
    "pymdownx.critic",
    "pymdownx.inlinehilite",
    "pymdownx.mark",
    "pymdownx.snippets",
    "pymdownx.tasklist",
    "pymdownx.tilde",
}
_HEADINGS_FOR_PRINT = {"permalink": False, "anchorlink": False, "baselevel": 1}
_FRONT_MATTER = re.compile(r"\A---\n.*?\n---\n", re.DOTALL)
# Text pasted from a word processor may hold such signs, and XML may not.
_CONTROL_SIGNS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Of a whole web page that was pasted in. A browser reads past them.
_PAGE_TAGS = re.compile(r"</?(?:html|head|body|!doctype)(?:\s[^>]*)?>", re.IGNORECASE)
_DRAWING = re.compile(r"<svg[\s>].*?</svg>", re.DOTALL)
_MOST_NAMED = 10


class SitePages:
    """Where MkDocs' settings cannot be read, it says so and works with the usual ones."""

    def __init__(self, content: Content, omissions: Omissions) -> None:
        self._content = content
        self._omissions = omissions
        root = content.renderer.edition.folder.root
        self._root = root
        self.docs_folder = root / "docs"
        # As the settings spell it.
        self.docs_name = "docs"
        # What precedes the site's own paths on its server.
        self.base_path = "/"
        self._config: MkDocsConfig | None = None
        try:
            with mkdocs_messages():
                self._config, _ = site_config(root, content)
        except ReportError as error:
            problem = error.problems[0]
            what = f"the site's exclude_docs, Markdown extensions and docs_dir are not used: {problem.cause}"
            omissions.add_general(what, problem.remedy, problem.place)
        if self._config:
            self.docs_folder = Path(self._config.docs_dir)
            self.docs_name = read_site_settings(root).docs_dir
            self.base_path = unquote(urlsplit(self._config.site_url or "/").path)
            self._name_plugins(self._config)
        self._converter = _converter(self._config)

    def publishes(self, path: str) -> bool:
        """By exclude_docs and draft_docs."""
        if not self._config:
            return True
        file = File(PREFIX + path, self._config.docs_dir, self._config.site_dir, use_directory_urls=False)
        set_exclusions([file], self._config)
        return file.inclusion not in (InclusionLevel.EXCLUDED, InclusionLevel.DRAFT)

    def tree(self, plan: PagePlan) -> HtmlElement:
        if plan.kind != OWN:
            return self._tree(plan.path, _FRONT_MATTER.sub("", self._content.page(plan.path).markdown))
        name = posixpath.normpath(PREFIX + plan.path)
        markdown, settings = get_data(read_text(self.docs_folder / name, f"{self.docs_name}/{name}"))
        tree = self._tree(plan.path, markdown)
        if tree.find(".//h1") is None:
            # As the site's theme does.
            from_name = Path(name).stem.replace("-", " ").replace("_", " ").capitalize()
            prepend(tree, tags.H1(plan.subject or str(settings.get("title") or from_name)))
        return tree

    def _tree(self, path: str, markdown: str) -> HtmlElement:
        html = _PAGE_TAGS.sub("", _CONTROL_SIGNS.sub(" ", self._html(path, markdown)))
        # Before the HTML parser, which would spoil names such as viewBox.
        html = _DRAWING.sub(_as_picture, html)
        return lxml.html.fragment_fromstring(html, create_parent="div")

    def _html(self, path: str, markdown: str) -> str:
        if self._config:
            # MkDocs has no public way to tell the tag !relative which page is being converted.
            file = File(PREFIX + path, self._config.docs_dir, self._config.site_dir, use_directory_urls=False)
            self._config._current_page = Page(None, file, self._config)  # noqa: SLF001
        try:
            return self._converter.reset().convert(markdown)
        except Exception as error:
            if in_snippet := snippet_refusal(error, self._root):
                raise in_snippet from None
            # An extension may raise anything, as for a snippet that is missing.
            raise refusal(
                f"the Markdown of the page {path} cannot be converted: {error}",
                "Correct the page's template, or the settings of its Markdown extension.",
            ) from None

    def _name_plugins(self, config: MkDocsConfig) -> None:
        for name, plugin in config.plugins.items():
            changes_pages = hasattr(plugin, "on_page_markdown") or hasattr(plugin, "on_page_content")
            # The plugins of the theme add only navigation, and ours changes no page of the report.
            if changes_pages and name != "iir" and not name.startswith("material/"):
                self._omissions.add_general(
                    f"the MkDocs plugin or hook '{name}' is not run, so whatever it adds to the pages is left out",
                    "Compare the document with the site.",
                )

    def with_written_pages(self, plans: list[PagePlan]) -> list[PagePlan]:
        """Adds those of the docs folder that the settings choose, and names the others."""
        wanted = self._content.renderer.edition.settings.documents.pages
        if not self._config:
            if wanted:
                what = "the pages named under [documents] are left out, since the site's settings cannot be read"
                self._omissions.add_general(what, "Correct the site's settings.")
            return plans
        written = self._written_pages(self._config)
        chosen = chosen_pages(wanted, written, self.docs_name)
        # A home page only leads to the report.
        self._name_left_out([name for name in written if name not in (*chosen, *HOME_PAGES)])
        return with_own_pages(plans, chosen, self._config.nav)

    def _written_pages(self, config: MkDocsConfig) -> list[str]:
        generated = generated_names(self.docs_folder / PREFIX) | self._content.plans.keys()
        names = []
        for file in get_files(config).documentation_pages():
            if not (file.src_uri.startswith(PREFIX) and file.src_uri.removeprefix(PREFIX) in generated):
                names.append(file.src_uri)
        return names

    def _name_left_out(self, names: list[str]) -> None:
        if not names:
            return
        listed = ", ".join(names[:_MOST_NAMED])
        if len(names) > _MOST_NAMED:
            listed += f" and {len(names) - _MOST_NAMED} more"
        self._omissions.add_general(
            f"the pages written by hand in {self.docs_name}/ are left out: {listed}",
            f'Name those that belong to the report under [documents] in data/report.toml: pages = ["{names[0]}"].',
        )


def _converter(config: MkDocsConfig | None) -> Markdown:
    extensions: list[Any] = []
    settings: dict[str, Any] = {}
    if config:
        extensions += config.markdown_extensions
        settings |= config.mdx_configs or {}
    names = [str(extension).removeprefix("markdown.extensions.") for extension in extensions]
    extensions += [name for name in _ALWAYS if name not in names]
    for name in ("toc", "markdown.extensions.toc"):
        settings[name] = settings.get(name, {}) | _HEADINGS_FOR_PRINT
    if can_spare_cells([name for name in names if name not in _BLIND_TO_FIGURES]):
        extensions.append(NumberCells())
    return Markdown(extensions=extensions, extension_configs=settings)


def _as_picture(drawing: re.Match[str]) -> str:
    return f'<img src="data:image/svg+xml;base64,{base64.b64encode(drawing[0].encode()).decode()}">'
