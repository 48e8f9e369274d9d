"""`iir build`, from the data to the site. Nothing in the report folder changes until all of it has succeeded."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.findings import Finding
from generator.read.folder import require_report_folder
from generator.render.renderer import Renderer
from generator.site.chart_cache import ChartCache
from generator.site.content import Content, Progress, no_progress
from generator.site.navigation import PREFIX
from generator.site.page_cache import PageCache
from generator.site.second_renderer import second_renderer
from generator.store.safe_write import files_in, only_writer, prepare_generated, recover


@dataclass(frozen=True)
class Outcome:
    submission: int
    pages: int
    findings: list[Finding]
    # Empty if warnings stopped a strict build.
    folders: list[Path]


def build(
    root: Path,
    *,
    submission: int | None = None,
    against: int | None = None,
    markdown_only: bool = False,
    strict: bool = False,
    progress: Progress = no_progress,
) -> Outcome:
    require_report_folder(root)
    with only_writer(root), ChartCache(root) as charts:
        for folder in (root / "docs" / PREFIX, root / "site"):
            recover(folder.resolve())
        cache = PageCache(root, submission, against)
        pages = cache.pages()
        was_cached = bool(pages)
        with second_renderer(cache, pages):
            edition = Edition(Workspace(root), submission, against)
            content = Content(Renderer(edition, finished=pages), charts)
            findings = content.render_all(progress)
        if not was_cached:
            cache.keep(content.renderer.all_pages())

        def is_stopped() -> bool:
            return strict and any(finding.severity != "note" for finding in findings)

        docs, site = root / "docs", None
        site_files: dict[str, bytes] = {}
        if not (markdown_only or is_stopped()):
            docs, site, site_files = _build_site(root, content, findings, progress)
        if is_stopped():
            return Outcome(edition.year, len(content.plans), findings, [])

        attachments = content.attachments(progress)
        changes = [prepare_generated(docs / PREFIX, content.markdown() | attachments, f"{docs.name}/report")]
        if site:
            site_files |= {PREFIX + path: data for path, data in attachments.items()}
            changes.append(prepare_generated(site, site_files, site.name))
        for change in changes:
            change.commit()
    return Outcome(edition.year, len(content.plans), findings, [change.folder for change in changes])


def _build_site(
    root: Path, content: Content, findings: list[Finding], progress: Progress
) -> tuple[Path, Path, dict[str, bytes]]:
    """The docs and site folders that mkdocs.yml names, and the site's files. Adds MkDocs' warnings to `findings`."""
    # Imported here, so that --markdown-only does not wait for MkDocs to load.
    from mkdocs.commands.build import build as run_mkdocs

    from generator.site.html_cache import HtmlCache
    from generator.site.site_config import mkdocs_messages, site_config

    with mkdocs_messages() as messages, tempfile.TemporaryDirectory() as scratch:
        config, plugin = site_config(root, content)
        site, config.site_dir, plugin.progress = Path(config.site_dir), scratch, progress
        plugin.html_cache = html_cache = HtmlCache(root, messages)
        config.plugins.on_startup(command="build", dirty=False)
        try:
            run_mkdocs(config)
        finally:
            config.plugins.on_shutdown()
        html_cache.save()
        files = {name: path.read_bytes() for name, path in files_in(Path(scratch)).items()}
    findings += [message for message in messages if not content.renderer.edition.notes.accepts(message)]
    return Path(config.docs_dir), site, files
