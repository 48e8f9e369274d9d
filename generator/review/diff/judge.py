"""Gives each change of a sentence or a chart its kind. Roll-forward is folded away, so in doubt it is another."""

from generator.review.diff.asides import has_a_large_step
from generator.review.diff.authors import is_built_in, reads_as_prose
from generator.review.diff.chart_kinds import kind_of_redrawing
from generator.review.diff.display_units import chart_in_the_unit_of, in_the_units_of
from generator.review.diff.document import Figure, Section
from generator.review.diff.inline import DOUBT
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.knowledge import Knowledge
from generator.review.diff.readings import bare_year, counts_in, read
from generator.review.diff.revisions import Subject
from generator.review.diff.subjects import CATEGORY_CODE

# The figures in this wording are targets and projections, which no new year moves.
_WORDING_OF_TARGETS = ("compliance", "outlook", "projection")


class Judge:
    """Of one section. A text is "" on the side that lacks it."""

    def __init__(self, knowledge: Knowledge, section: Section) -> None:
        self.knowledge = knowledge
        self.step = knowledge.step
        self._page = section.page
        self.subject = knowledge.subject_of(section)
        self.follows_from_the_series = knowledge.follows_from_the_series(section)
        self.is_on_projections = section.is_on_projections
        # Each side then speaks of another pair of submissions.
        self.has_other_recalculations = section.is_on_recalculations and self.step.is_to_a_later_submission
        # A pollutant's recalculations have a section for each of two years.
        year = bare_year(section.heading)
        self._years = (year,) if year else None

    def is_recalculated(self, pollutants: tuple[str, ...]) -> bool:
        return self.knowledge.is_recalculated(self.about(pollutants), self._years)

    def about(self, pollutants: tuple[str, ...]) -> Subject:
        return Subject(self.subject.category, pollutants)

    def is_only_converted(self, pollutants: tuple[str, ...], year: int | None = None) -> bool:
        return self.follows_from_the_series and self.knowledge.revisions.only_convert(self.about(pollutants), year)

    def is_edited(self, old: str, new: str) -> bool:
        if self.knowledge.edits:
            return self.knowledge.edits.explain(old, new, self.subject.category)
        return reads_as_prose(old, new)

    def sentence(self, old: str, new: str, pollutants: tuple[str, ...], *, beside_a_roll: bool = False) -> ChangeKind:
        """`beside_a_roll` says that another sentence of its paragraph has moved on to the new year."""
        if old and new and old.count(DOUBT) != new.count(DOUBT):
            return ChangeKind.STATEMENTS
        if self.is_edited(old, new):
            return ChangeKind.PROSE
        if not self.is_only_converted(pollutants):
            old = in_the_units_of(old, new)
        before, after = read(old), read(new)
        rolls = self.step.rolls(old, new)
        if self.has_other_recalculations:
            return self._on_recalculations(old, new, pollutants)
        if kind := self._of_an_aside(old, new, pollutants):
            return kind
        if before.words != after.words or (before.years != after.years and not rolls):
            return ChangeKind.STATEMENTS
        if before.figures == after.figures:
            return ChangeKind.ROLL_FORWARD
        if not after.years and counts_in(old) != counts_in(new):
            # As in 'a key category for NOx, SOx and 14 other pollutants'.
            return ChangeKind.STATEMENTS if is_built_in(new) else ChangeKind.FIGURES
        if self.follows_from_the_series and self._is_of_the_new_year(new, pollutants, rolls, beside_a_roll):
            return ChangeKind.FIGURES if self._may_be_typed(old, new) else ChangeKind.ROLL_FORWARD
        return ChangeKind.FIGURES

    def _of_an_aside(self, old: str, new: str, pollutants: tuple[str, ...]) -> ChangeKind | None:
        """None for any other sentence, and where a revision may be why it reads otherwise."""
        if not (self.step.adds_years and self.follows_from_the_series):
            return None
        asides, revisions, subject = self.knowledge.asides, self.knowledge.revisions, self.about(pollutants)
        if asides.compare_with_the_year_before(old, new):
            earlier_years = [year for year in read(new).years if not self.step.is_new(year)]
            if has_a_large_step(new) or revisions.touch(subject, earlier_years):
                return ChangeKind.FIGURES
            return ChangeKind.ROLL_FORWARD
        # Finished pages leave years out of their tables, and a peak may have been revised in one of those.
        if not (self.knowledge.edits and asides.tell_of_past_extremes(old, new)):
            return None
        if revisions.touch(subject) or self.is_only_converted(pollutants):
            return None
        return ChangeKind.ROLL_FORWARD

    def _may_be_typed(self, old: str, new: str) -> bool:
        """Finished pages do not tell which figures were calculated."""
        if self.knowledge.edits or is_built_in(new, without=_WORDING_OF_TARGETS):
            return False
        return not self.knowledge.tables_support(self._page, old, new)

    def _is_of_the_new_year(self, new: str, pollutants: tuple[str, ...], rolls: bool, beside_a_roll: bool) -> bool:
        """Whether the new year is the only reason for its new figures."""
        if not self.step.adds_years:
            return False
        years = read(new).years
        if not years:
            return beside_a_roll and not self.knowledge.revisions.touch(self.about(pollutants))
        earlier_years = [year for year in years if year <= self.step.old.last_year]
        if any(year > max(self.step.new.last_year, self.step.new.submission) for year in years):
            # A projection or a commitment.
            return False
        return rolls and not self.knowledge.revisions.touch(self.about(pollutants), earlier_years)

    def _on_recalculations(self, old: str, new: str, pollutants: tuple[str, ...]) -> ChangeKind:
        """Last year's go away, and this year's are news if there are any."""
        if not self.knowledge.edits and not self._is_generated(new or old):
            return ChangeKind.STATEMENTS
        if self.subject.category:
            # In 'all pollutants but NOx', the one that is named is the one that stayed.
            pollutants = ()
        if not new or bare_year(new) or not self.is_recalculated(pollutants):
            return ChangeKind.ROLL_FORWARD
        if self.subject.category and CATEGORY_CODE.search(new):
            # A chapter names another category here only for a move.
            return ChangeKind.STATEMENTS
        return ChangeKind.ROLL_FORWARD if self._names_only_dates(old, new) else ChangeKind.FIGURES

    def _is_generated(self, sentence: str) -> bool:
        return bool(read(sentence).years) or is_built_in(sentence)

    def _names_only_dates(self, old: str, new: str) -> bool:
        """That the same series is revised once more is no roll-forward, although the sentence moves on."""
        submissions = {self.step.new.submission, self.step.new.previous_submission}
        only_dates = all(year in submissions or self.step.is_new(year) for year in read(new).years)
        return self.step.rolls(old, new) and only_dates and not (self.subject.category or read(new).figures)

    def chart(self, old: Figure | None, new: Figure | None, pollutants: tuple[str, ...]) -> ChangeKind:
        some = new or old
        assert some
        if not some.is_chart:
            return ChangeKind.PROSE
        if self.has_other_recalculations:
            # Last year's go away, and this year's are news.
            return ChangeKind.FIGURES if new else ChangeKind.ROLL_FORWARD
        if not (old and new):
            return ChangeKind.STATEMENTS
        if self.is_only_converted(pollutants) and old.caption != new.caption:
            return ChangeKind.STATEMENTS
        if new.picture.spec:
            old_spec = chart_in_the_unit_of(old.picture.spec, new.picture.spec)
            return kind_of_redrawing(old_spec, new.picture.spec, self.step)
        is_revised = self.knowledge.revisions.touch(self.about(pollutants))
        if self.step.rolls(old.description, new.description) and self.follows_from_the_series and not is_revised:
            return ChangeKind.ROLL_FORWARD
        return ChangeKind.FIGURES
