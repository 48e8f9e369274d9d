"""The files of a report whose pages two processes render: the build's side of second_renderer.py."""

from contextlib import suppress
from pathlib import Path

from generator.calc.edition import Edition
from generator.model.errors import ReportError
from generator.model.findings import Finding
from generator.render.page import Page
from generator.render.renderer import Renderer
from generator.site.chart_cache import ChartCache
from generator.site.content import Content
from generator.site.page_exchange import PageExchange


class SharedContent(Content):
    """While the other process is at a page that is asked for, this one renders the next that is free."""

    def __init__(self, edition: Edition, charts: ChartCache, scratch: Path) -> None:
        self._finished: dict[str, Page] = {}
        super().__init__(Renderer(edition, finished=self._finished), charts)
        self._exchange = PageExchange(scratch, self.renderer.outline)
        self._free_pages = self._exchange.taken_in_turn()
        # Now, while the other process has work too.
        self._general_findings = super().general_findings()

    def general_findings(self) -> list[Finding]:
        return list(self._general_findings)

    def page(self, path: str) -> Page:
        while not self._has(path) and (plan := next(self._free_pages, None)):
            # Its error is raised when its own turn comes.
            with suppress(ReportError):
                self._order_charts(self.renderer.page(plan))
        # If it is still missing, the other process is slow or has stopped, and the page is rendered here.
        return super().page(path)

    def _has(self, path: str) -> bool:
        if path not in self._finished:
            for page in self._exchange.handed_over():
                self._finished.setdefault(page.path, page)
                self._order_charts(page)
        return path in self._finished

    def _order_charts(self, page: Page) -> None:
        for spec in page.charts.values():
            self.charts.order(spec)
