"""`iir build`, from the data to the site. Nothing in the report folder changes until all of it has succeeded."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import ReportError
from generator.model.findings import Finding
from generator.read.folder import require_report_folder
from generator.read.site_settings import SiteSettings, read_site_settings
from generator.render.renderer import Renderer
from generator.site.chart_cache import ChartCache
from generator.site.content import Content, Progress, no_progress
from generator.site.layout_cache import compiled_layouts
from generator.site.navigation import PREFIX
from generator.site.page_cache import PageCache
from generator.site.second_renderer import is_large, second_renderer
from generator.site.shared_content import SharedContent
from generator.site.site_folders import check_folders
from generator.store.safe_write import files_in, only_writer, prepare_generated, recover


@dataclass(frozen=True)
class Outcome:
    """What the command tells the user about a build."""

    submission: int
    pages: int
    findings: list[Finding]
    # Empty if warnings stopped a strict build.
    folders: list[Path]
    # How many required parts are still to write.
    unwritten: int


@dataclass(frozen=True)
class _Site:
    """The HTML site, still in memory, and the two folders that mkdocs.yml names."""

    docs_folder: Path
    folder: Path
    files: dict[str, bytes]
    warnings: list[Finding]
    # Of the report's tables, charts and assets, those that belong in the site.
    published: Callable[[dict[str, bytes]], dict[str, bytes]]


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
    settings = read_site_settings(root)
    if settings.error and not markdown_only:
        raise settings.error
    check_folders(root, settings)
    with only_writer(root), ChartCache(root) as charts:
        for folder in (root / settings.docs_dir / PREFIX, root / settings.site_dir):
            recover(folder.resolve())
        site = None
        with compiled_layouts(root), _content(root, submission, against, charts) as content:
            if isinstance(content, SharedContent) and not markdown_only:
                # MkDocs converts each page while later ones are rendered. An error comes again below, in its turn.
                with suppress(ReportError):
                    site = _build_site(root, content, progress)
            findings = content.render_all(no_progress if site else progress)
        findings += content.unaccepted(_unread_settings(settings))

        if not markdown_only and not _must_stop(findings, strict=strict):
            site = site or _build_site(root, content, progress)
            findings += site.warnings

        folders = []
        if not _must_stop(findings, strict=strict):
            folders = _write(root / settings.docs_dir, content, site, progress)
    renderer = content.renderer
    return Outcome(renderer.edition.year, len(content.plans), findings, folders, renderer.to_write.required_parts())


def _unread_settings(settings: SiteSettings) -> list[Finding]:
    """Markdown can be written without mkdocs.yml, but perhaps not where the team expects it."""
    if settings.error is None:
        return []
    problem = settings.error.problems[0]
    message = f"{problem.cause}; the pages go to {settings.docs_dir}/report"
    return [Finding(rule="site", severity="warning", message=message, remedy=problem.remedy, place=problem.place)]


@contextmanager
def _content(root: Path, submission: int | None, against: int | None, charts: ChartCache) -> Iterator[Content]:
    """It reuses the chapters of the last build that still hold.

    The first build of a large report is shared out instead, and keeps none: many such builds are the only one.
    """
    cache = PageCache(root)
    is_shared = cache.is_new and is_large(root)
    with second_renderer(root, submission, against) if is_shared else nullcontext() as work:
        edition = Edition(Workspace(root), submission, against)
        content: Content
        if work and work.is_undisturbed():
            content = SharedContent(edition, charts, work.scratch)
        else:
            content = Content(Renderer(edition, kept=cache.pages), charts)
        yield content
    cache.save()


def _must_stop(findings: list[Finding], *, strict: bool) -> bool:
    return strict and any(finding.severity != "note" for finding in findings)


def _build_site(root: Path, content: Content, progress: Progress) -> _Site:
    # Imported here, so that --markdown-only does not wait for MkDocs to load.
    from mkdocs.commands.build import build as run_mkdocs

    from generator.site.site_config import mkdocs_messages, site_config
    from generator.site.site_errors import site_errors

    with mkdocs_messages() as messages, tempfile.TemporaryDirectory() as scratch:
        config, plugin = site_config(root, content)
        folder = Path(config.site_dir)
        config.site_dir = scratch
        plugin.progress = progress
        with site_errors(root):
            config.plugins.on_startup(command="build", dirty=False)
            try:
                run_mkdocs(config)
            finally:
                config.plugins.on_shutdown()
        files = {name: path.read_bytes() for name, path in files_in(Path(scratch)).items()}
    return _Site(Path(config.docs_dir), folder, files, content.unaccepted(messages), plugin.published)


def _write(docs: Path, content: Content, site: _Site | None, progress: Progress) -> list[Path]:
    """Prepares both folders before it replaces either, and returns them."""
    if site:
        docs = site.docs_folder
    attachments = content.attachments(progress)
    changes = [prepare_generated(docs / PREFIX, content.markdown() | attachments, f"{docs.name}/report")]
    try:
        if site:
            changes.append(prepare_generated(site.folder, site.files | site.published(attachments), site.folder.name))
        # The site first: it is the likelier to be open somewhere, and then neither folder changes.
        for change in reversed(changes):
            change.commit()
    finally:
        for change in changes:
            change.discard()
    return [change.folder for change in changes]
