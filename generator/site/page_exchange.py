"""A scratch folder through which two processes share out pages. Neither ever waits for the other."""

import pickle
from collections.abc import Iterator
from pathlib import Path

from generator.render.abbreviations import GATHERING_PAGES
from generator.render.outline import Outline, PagePlan
from generator.render.page import Page


class PageExchange:
    def __init__(self, folder: Path, outline: Outline) -> None:
        self._folder = folder
        self._plans = outline.pages

    def taken_in_turn(self) -> Iterator[PagePlan]:
        """At each step, the first page that neither process has taken yet."""
        for number, plan in enumerate(self._plans):
            # These need all other pages, which only the build has.
            if plan.kind in GATHERING_PAGES:
                continue
            try:
                # Only one process can be the one to make a file.
                (self._folder / f"{number}.taken").touch(exist_ok=False)
            except OSError:
                continue
            yield plan

    def hand_over(self, plan: PagePlan, page: Page) -> None:
        """Under its final name only when it is whole."""
        file = self._folder / f"{self._plans.index(plan)}.partial"
        file.write_bytes(pickle.dumps(page))
        file.rename(file.with_suffix(".page"))

    def handed_over(self) -> list[Page]:
        """Each page once."""
        pages = []
        for file in list(self._folder.glob("*.page")):
            pages.append(pickle.loads(file.read_bytes()))
            file.unlink()
        return pages
