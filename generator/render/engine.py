"""The compiled templates of a report, and the functions through which they write the current page."""

from collections.abc import Callable
from typing import Any

from jinja2 import pass_context

from generator.calc.edition import Edition
from generator.render.budget import CHARACTERS_PER_STEP
from generator.render.environment import ReportEnvironment
from generator.render.filters import TESTS, Filters
from generator.render.macro_files import MacroFiles
from generator.render.page import PageWriter

# With the steps that each takes from the page's budget.
_PAGE_FUNCTIONS = {"table": 500, "chart": 2_000, "ref": 50, "cite": 0, "credit": 0, "claim": 50, "once": 0}
_PAGE_FUNCTIONS |= {"table_caption": 100, "figure_caption": 100, "picture": 50}
_PAGE_FUNCTIONS |= {"table_shows": 20, "ref_leads_to": 50}
_STEPS_OF_A_FIGURE = 15


class Engine:
    """The compiled templates of one report folder. Any number of stages may use them, one at a time."""

    def __init__(self, edition: Edition) -> None:
        self.folder = edition.folder
        self.environment = ReportEnvironment(edition.folder.root)
        self.environment.tests |= TESTS
        self.filters = Filters(self.environment.budget)
        self.environment.filters |= self.filters.as_dict()
        self.macro_files = MacroFiles(self.environment)
        self.writer: PageWriter | None = None
        self.environment.finalize = self._output
        self.environment.globals |= {name: self._of_current_page(name) for name in _PAGE_FUNCTIONS}

    # Asking for the context keeps Jinja from printing constants while it compiles, before there is a page.
    @pass_context
    def _output(self, _: object, value: object) -> object:
        if self.writer is None:
            return value
        printed = self.writer.output(value)
        steps = len(printed) // CHARACTERS_PER_STEP
        if not isinstance(value, str):
            steps += _STEPS_OF_A_FIGURE
        self.environment.budget.spend(steps)
        return printed

    def _of_current_page(self, name: str) -> Callable[..., Any]:
        def function(*arguments: Any, **options: Any) -> Any:
            self.environment.budget.spend(_PAGE_FUNCTIONS[name])
            return getattr(self.writer, name)(*arguments, **options)

        return function
