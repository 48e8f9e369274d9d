"""The generated files of a report: pages, tables, charts and the two assets."""

import json
from collections.abc import Callable, Iterable, Sequence
from importlib.resources import files

from generator.model.errors import Problems
from generator.model.findings import Finding
from generator.read.site_settings import read_site_settings
from generator.render.page import Page
from generator.render.renderer import Renderer
from generator.review.rules.general import general_findings
from generator.site.chart_cache import ChartCache

# Is told the name of a step, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]


def no_progress(step: str, done: int, total: int) -> None:
    pass


class Content:
    """Pages are rendered when they are first asked for. Paths are below docs/report."""

    def __init__(self, renderer: Renderer, charts: ChartCache) -> None:
        self.renderer, self.charts = renderer, charts
        self.plans = {plan.path: plan for plan in renderer.outline.pages}

    def page(self, path: str) -> Page:
        return self.renderer.page(self.plans[path])

    def render_all(self, progress: Progress = no_progress, only: Sequence[str] = ()) -> list[Finding]:
        """Raises the errors of all pages together, and returns the warnings and notes that are not accepted."""
        paths = only or list(self.plans)
        problems = Problems()
        findings = self.general_findings()
        for done, path in enumerate(paths, 1):
            with problems.at():
                page = self.page(path)
                findings += page.findings
                for spec in page.charts.values():
                    self.charts.order(spec)
            progress("Writing pages", done, len(paths))
        problems.raise_any()
        return self.unaccepted(dict.fromkeys(findings))

    def general_findings(self) -> list[Finding]:
        return general_findings(self.renderer)

    def unaccepted(self, findings: Iterable[Finding]) -> list[Finding]:
        """Without those that the team has accepted in its notes."""
        notes = self.renderer.edition.notes
        return [finding for finding in findings if not notes.accepts(finding)]

    def assets(self) -> dict[str, bytes]:
        """The style sheet, and the script with the report's own words for the notation keys."""
        folder = files("generator.render") / "assets"
        script = (folder / "report.js").read_text(encoding="utf-8")
        script = script.replace("MEANINGS", json.dumps(self.renderer.meanings()))
        # In the same two files, as a report's mkdocs.yml names no others.
        script += (folder / "charts.js").read_text(encoding="utf-8")
        styles = (folder / "report.css").read_bytes() + (folder / "charts.css").read_bytes()
        return {"assets/report.css": styles, "assets/report.js": script.encode()}

    def attachments(self, progress: Progress = no_progress) -> dict[str, bytes]:
        """Everything but the pages themselves."""
        found = self.assets()
        charts: dict[str, str] = {}
        for page_path in self.plans:
            page = self.page(page_path)
            charts |= page.charts
            for path, text in page.downloads.items():
                found[path] = text.encode()
        for done, (path, spec) in enumerate(charts.items(), 1):
            found[path] = self.charts.svg(spec)
            progress("Drawing charts", done, len(charts))
        return found

    def markdown(self) -> dict[str, bytes]:
        pages = {path: self.page(path).markdown for path in self.plans}
        settings = read_site_settings(self.renderer.edition.folder.root)
        pages |= self.renderer.forwarding_pages(directory_urls=settings.values.get("use_directory_urls") is not False)
        return {path: text.encode() for path, text in pages.items()}
