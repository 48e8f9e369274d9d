"""One submission as the public may see it, beside the one before it."""

from collections.abc import Sequence
from functools import cached_property

from generator.calc.comparison import Comparison
from generator.calc.confidentiality import series_to_hide
from generator.calc.input_changes import ChangeFinder
from generator.calc.key_categories import KeyCategories
from generator.calc.results import Results
from generator.calc.uncertainty import Uncertainty
from generator.calc.workspace import Workspace


class Edition:
    """Confidential numbers are gone from `results` and `comparison`, so no page can print or derive them."""

    def __init__(
        self,
        workspace: Workspace,
        submission: int | None = None,
        against: int | None = None,
        shown_with: Sequence[Results] = (),
    ) -> None:
        current, previous = workspace.pair(submission, against)
        hidden = series_to_hide(list(dict.fromkeys(filter(None, (*shown_with, current, previous)))))
        self.folder = workspace.folder
        self.year = current.submission.year
        self.settings = current.submission.settings
        self.nomenclature = current.nomenclature
        self.notes = current.submission.notes
        self.results = current.hiding(hidden)
        self.comparison = Comparison(self.results, previous.hiding(hidden)) if previous else None
        # For messages to the team. No view may read it.
        self.full = current
        # These two need the true figures; their views leave out what is hidden.
        self.key_categories = KeyCategories(current)
        self.uncertainty = Uncertainty(current)

    @cached_property
    def change_finder(self) -> ChangeFinder | None:
        return ChangeFinder(self.comparison) if self.comparison else None

    def table_years(self, years: Sequence[int], also: Sequence[int] = ()) -> list[int]:
        """Those of the years that the settings choose for tables. The latest is always among them."""
        setting = self.settings.years
        if setting.tables == "all" or (setting.tables == "recent" and len(years) <= setting.all_up_to):
            return list(years)
        if setting.tables == "recent":
            chosen = {year for year in years if year % 5 == 0} | set(years[-setting.recent :]) | set(years[:1])
        else:
            chosen = set(setting.tables)
        return [year for year in years if year in chosen or year in also or year == years[-1]]
