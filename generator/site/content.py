"""The generated files of a report: pages, tables, charts and the two assets."""

import json
from collections.abc import Callable, Sequence
from importlib.resources import files

from generator.model.errors import Problems
from generator.model.findings import Finding
from generator.render.page import Page
from generator.render.renderer import Renderer
from generator.review.rules.notices import notices
from generator.site.chart_cache import ChartCache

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
        edition, problems = self.renderer.edition, Problems()
        findings = [*notices(edition.full), *self.renderer.unused_templates()]
        for done, path in enumerate(only or self.plans, 1):
            with problems.at():
                page = self.page(path)
                findings += page.findings
                for spec in page.charts.values():
                    self.charts.order(spec)
            progress("Writing pages", done, len(only or self.plans))
        problems.raise_any()
        return [finding for finding in dict.fromkeys(findings) if not edition.notes.accepts(finding)]

    def assets(self) -> dict[str, bytes]:
        folder = files("generator.render") / "assets"
        script = (
            (folder / "report.js").read_text(encoding="utf-8").replace("MEANINGS", json.dumps(self.renderer.meanings()))
        )
        return {"assets/report.css": (folder / "report.css").read_bytes(), "assets/report.js": script.encode()}

    def attachments(self, progress: Progress = no_progress) -> dict[str, bytes]:
        """Everything but the pages themselves."""
        pages = [self.page(path) for path in self.plans]
        found = self.assets() | {path: text.encode() for page in pages for path, text in page.downloads.items()}
        charts = {path: spec for page in pages for path, spec in page.charts.items()}
        for done, (path, spec) in enumerate(charts.items(), 1):
            found[path] = self.charts.svg(spec)
            progress("Drawing charts", done, len(charts))
        return found

    def markdown(self) -> dict[str, bytes]:
        return {path: self.page(path).markdown.encode() for path in self.plans}
