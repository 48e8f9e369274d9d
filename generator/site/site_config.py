"""MkDocs, set up for one report folder, with its warnings turned into findings."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

from mkdocs.config import load_config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import MkDocsException

from generator.model.errors import Place, refusal
from generator.model.findings import Finding
from generator.read.text import read_text
from generator.site.content import Content
from generator.site.plugin import ReportPlugin

CONFIG_FILE = "mkdocs.yml"


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.findings: list[Finding] = []

    def emit(self, record: logging.LogRecord) -> None:
        remedy = f"Correct the link, the page or {CONFIG_FILE}."
        self.findings.append(Finding(rule="site", severity="warning", message=record.getMessage(), remedy=remedy))


@contextmanager
def mkdocs_messages() -> Iterator[list[Finding]]:
    """Collects MkDocs' warnings in place of printing them, and turns its errors into ours."""
    logger = logging.getLogger("mkdocs")
    collector = _Collector()
    logger.addHandler(collector)
    propagated = logger.propagate
    logger.propagate = False
    try:
        yield collector.findings
    except MkDocsException as error:
        warnings = [finding.message for finding in collector.findings]
        details = " ".join([*warnings, error.format_message()])
        raise refusal(f"MkDocs cannot build the site: {details}", "Correct the file.", Place(CONFIG_FILE)) from None
    finally:
        logger.removeHandler(collector)
        logger.propagate = propagated


def site_config(root: Path, content: Content) -> tuple[MkDocsConfig, ReportPlugin]:
    """From the report's mkdocs.yml, or else from the one that `iir init` writes."""
    path = root.resolve() / CONFIG_FILE
    if path.exists():
        text = read_text(path, CONFIG_FILE)
    else:
        text = (files("generator.store") / "skeleton" / CONFIG_FILE).read_text(encoding="utf-8")
    (root / "docs").mkdir(exist_ok=True)
    # Whether warnings stop a build is decided by --strict, for MkDocs and the report alike.
    config = load_config(io.BytesIO(text.encode()), config_file_path=str(path), strict=False)
    plugin = config.plugins.get("iir")
    if not isinstance(plugin, ReportPlugin):
        raise refusal("the plugin 'iir' is not listed", "Write plugins: [search, iir].", Place(CONFIG_FILE))
    plugin.content = content
    return config, plugin
