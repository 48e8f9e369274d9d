"""The step in time from the old side of a diff to the new one."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from generator.review.diff.matching import Pages
from generator.review.diff.readings import bare_year, read
from generator.review.diff.written import Written


@dataclass(frozen=True)
class Dates:
    """Those of one side. What its pages do not tell is 0."""

    last_year: int
    submission: int
    previous_submission: int
    # The last year of the previous submission, up to which recalculations go.
    last_compared_year: int
    # All years of its data. Finished pages do not tell them.
    years: tuple[int, ...] = ()


def dates_of(written: Written, pages: Pages) -> Dates:
    if edition := written.edition:
        years = edition.results.data_years
        previous, compared = 0, 0
        if edition.comparison:
            previous = edition.comparison.previous.submission.year
            compared = max(edition.comparison.years, default=0)
        return Dates(max(years, default=0), edition.year, previous, compared, years)
    last_year = _usual_last_column(pages)
    submission = _first_year_after(last_year, pages)
    return Dates(last_year, submission, submission - 1, last_year - 1)


def _usual_last_column(pages: Pages) -> int:
    """Tables of recalculations end earlier, and those of projections later, but both are few."""
    ends: Counter[int] = Counter()
    for sections in pages.values():
        for section in sections:
            if not section.is_on_recalculations:
                ends.update(filter(None, (bare_year(table.head[-1]) for table in section.tables)))
    return max(ends, key=lambda year: (ends[year], -year), default=0)


def _first_year_after(last_year: int, pages: Pages) -> int:
    """The first page begins by naming its submission."""
    if "index.md" in pages:
        for year in read(" ".join(pages["index.md"][0].sentences)).years:
            if year > last_year:
                return year
    return 0


@dataclass(frozen=True)
class Step:
    old: Dates
    new: Dates

    @property
    def adds_years(self) -> bool:
        return 0 < self.old.last_year < self.new.last_year

    @property
    def is_to_a_later_submission(self) -> bool:
        return 0 < self.old.submission < self.new.submission

    def is_new(self, year: int) -> bool:
        return self.adds_years and self.old.last_year < year <= self.new.last_year

    @cached_property
    def _rolls(self) -> set[tuple[int, int]]:
        old, new = self.old, self.new
        rolls = set()
        if self.adds_years:
            rolls |= {(old.last_year, new.last_year), (old.last_year - 1, new.last_year - 1)}
        if self.is_to_a_later_submission:
            rolls.add((old.submission, new.submission))
            rolls.add((old.previous_submission, new.previous_submission))
            rolls.add((old.last_compared_year, new.last_compared_year))
        return rolls

    def rolls(self, old: str, new: str) -> bool:
        """Whether the new text has the words of the old one, and its years but for some that have moved on."""
        before, after = read(old), read(new)
        if before.words != after.words or before.years == after.years:
            return False
        return self.years_roll(old, new)

    def years_roll(self, old: str, new: str) -> bool:
        """Whether each year that they name has stayed or moved on, whatever their words."""
        before, after = read(old).years, read(new).years
        if len(before) != len(after):
            return False
        return all(was == now or (was, now) in self._rolls for was, now in zip(before, after, strict=True))
