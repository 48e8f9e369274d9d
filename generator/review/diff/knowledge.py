"""What is known of two sides besides their words. Finished pages tell less than a submission does."""

from collections.abc import Callable, Mapping
from functools import cached_property

from generator.calc.edition import Edition
from generator.model.categories import Nomenclature
from generator.review.diff.asides import Asides
from generator.review.diff.authors import Edits, templates_of
from generator.review.diff.document import Section
from generator.review.diff.matching import Pages
from generator.review.diff.revisions import Revisions, Subject, add_what_tables_show, revisions_between
from generator.review.diff.step import Step, dates_of
from generator.review.diff.subjects import category_of_page, pollutants_in, pollutants_of_page
from generator.review.diff.support import tables_support
from generator.review.diff.written import Written

_COMPLIANCE_PAGE = "11-compliance.md"


class Knowledge:
    def __init__(
        self, old: Written, old_pages: Pages, new: Written, new_pages: Pages, past: Mapping[Section, Section]
    ) -> None:
        self._old, self._new = old.edition, new.edition
        self._new_pages, self._past = new_pages, past
        edition = new.edition or old.edition
        self.nomenclature = edition.nomenclature if edition else Nomenclature()
        self.step = Step(dates_of(old, old_pages), dates_of(new, new_pages))

    @cached_property
    def edits(self) -> Edits | None:
        """None unless both sides are rendered."""
        if self._old and self._new:
            return Edits(self._old, self._new)
        return None

    @cached_property
    def asides(self) -> Asides:
        editions = [edition for edition in (self._old, self._new) if edition]
        return Asides(self.step, [source for edition in editions for _, source in templates_of(edition)])

    def tables_support(self, page: str, old: str, new: str) -> bool:
        sections = self._new_pages.get(page, [])
        earlier = [table for section in sections if section in self._past for table in self._past[section].tables]
        return tables_support(earlier, [table for section in sections for table in section.tables], old, new)

    @cached_property
    def revisions(self) -> Revisions:
        """From the figures that the pages may show, so that no kind tells of a hidden one."""
        if self._old and self._new:
            return revisions_between(self._old.results, self._new.results)
        revisions = Revisions(self.nomenclature)
        for sections in self._new_pages.values():
            for section in sections:
                add_what_tables_show(revisions, self._past.get(section), section, self.subject_of(section))
        return revisions

    @cached_property
    def _recalculations(self) -> Revisions:
        """Those that the new side reports. It compares itself with its own past, which need not be the old side."""
        if self._old and self._new and self._new.full_previous is self._old.full:
            return self.revisions
        if self._new and self._new.comparison:
            return revisions_between(self._new.comparison.previous, self._new.results)
        return self.revisions

    def is_recalculated(self, subject: Subject, years: tuple[int, ...] | None) -> bool:
        return self.revisions.touch(subject, years) or self._recalculations.touch(subject, years)

    def subject_of(self, section: Section) -> Subject:
        category = category_of_page(section.page, self.nomenclature)
        pollutants = pollutants_in(section.heading) or pollutants_of_page(section.page)
        return Subject(category.code if category else "", pollutants)

    def follows_from_the_series(self, section: Section) -> bool:
        """Whether its figures can change only through the series, whose revisions are known."""
        if section.is_on_projections:
            return False
        if self.edits and self.edits.may_recalculate(self.subject_of(section).category):
            return False
        if section.is_on_uncertainty:
            return self._have_same_uncertainties
        if section.page == _COMPLIANCE_PAGE:
            return self._agree(lambda edition: (edition.settings.compliance, edition.settings.country))
        return self._have_same_conventions

    @cached_property
    def _have_same_uncertainties(self) -> bool:
        return self._agree(_uncertainties)

    @cached_property
    def _have_same_conventions(self) -> bool:
        if not (self._old and self._new):
            return True
        return self._agree(lambda edition: (edition.settings.conventions, edition.settings.numbers))

    def _agree(self, read: Callable[[Edition], object]) -> bool:
        """False where it is not known."""
        return bool(self._old and self._new and read(self._old) == read(self._new))


def _uncertainties(edition: Edition) -> object:
    submission = edition.results.submission
    spreads = {series.id: (series.spread, series.correlated) for series in submission.inputs if series.spread}
    return submission.uncertainties, spreads, edition.settings.monte_carlo
