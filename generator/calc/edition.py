"""One submission as the public may see it, beside the one before it."""

from collections.abc import Sequence
from functools import cached_property

from generator.calc.binding import Binder
from generator.calc.comparison import Comparison
from generator.calc.confidentiality.decision import conceal
from generator.calc.confidentiality.withheld import withheld_sums
from generator.calc.input_changes import ChangeFinder
from generator.calc.key_categories import KeyCategories
from generator.calc.pah import with_pah_sums
from generator.calc.results import Results
from generator.calc.review_history import Followed, follow
from generator.calc.uncertainty import Uncertainty
from generator.calc.workspace import Workspace
from generator.model.series import Panel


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
        together = [results for results in (*shown_with, current, previous) if results]
        self.concealment = conceal(list(dict.fromkeys(together)))
        hidden = frozenset(self.concealment.ids)
        self.folder = workspace.folder
        self.year = current.submission.year
        self.settings = current.submission.settings
        self.nomenclature = current.nomenclature
        self.notes = current.submission.notes
        self.comparison: Comparison | None = None
        if previous:
            withheld = withheld_sums(self.concealment, current, previous)
            self.comparison = Comparison(current, previous, hidden, withheld)
            self.results = self.comparison.current
        else:
            self.results = current.hiding(hidden)
        # For messages to the team. No fact may rest on it.
        self.full = current
        self.full_previous = previous
        # These two need the true figures; their facts leave out what is hidden.
        self.key_categories = KeyCategories(current)
        self.uncertainty = Uncertainty(current)

    @cached_property
    def typed(self) -> Panel:
        """The rows that formulas can name, before any is calculated or filled. Nothing is hidden in them."""
        return with_pah_sums(self.results.submission)

    @cached_property
    def recommendations(self) -> list[Followed]:
        """Those of reviews."""
        return follow(self.folder, self.year)

    @cached_property
    def binder(self) -> Binder:
        """Tells which rows the names in formulas stand for."""
        return Binder(self.typed, self.nomenclature, self.notes)

    @cached_property
    def has_calculated_gaps(self) -> bool:
        """Whether a formula or a proxy fills some row's untyped years, in either submission."""
        for results in filter(None, (self.full, self.full_previous)):
            if any(derivation.fills for derivation in results.derivations.values()):
                return True
        return False

    @cached_property
    def change_finder(self) -> ChangeFinder | None:
        if self.comparison is None:
            return None
        return ChangeFinder(self.comparison)
