"""How much of the standard chapter a category gets."""

from functools import cached_property

from generator.facts.importance import Importance, asks_for_full_chapter
from generator.facts.subject import Subject
from generator.render.asked import Asked
from generator.render.reach import for_templates
from generator.render.views.context import Context


@for_templates()
class FormView:
    def __init__(self, context: Context, subject: Subject, importance: Importance) -> None:
        self._templates = context.outline.templates
        self._subject = subject
        self._importance = importance

    @cached_property
    def _asked(self) -> Asked:
        subject, templates = self._subject, self._templates
        category = templates.categories.get(subject.category)
        on_the_page = [category]
        for part in Subject(subject.edition, subject.category).parts:
            on_the_page.append(templates.parts.get(part))
        own = templates.parts.get(subject.part) if subject.part else category
        return templates.asked_by(own, tuple(filter(None, on_the_page)))

    @cached_property
    def is_brief(self) -> bool:
        """A category that the team has divided keeps its sections."""
        subject = self._subject
        if not self._importance.is_minor or subject.parts or subject.subcategories or subject.rests:
            return False
        return not asks_for_full_chapter(subject) and not self._asked.needs_the_full_chapter

    @property
    def is_reworded(self) -> bool:
        """Whether the report has its own macros for a paragraph on each pollutant, which are then used."""
        return self._asked.rewords_the_discussion

    @property
    def has_implied_factors_in_the_method(self) -> bool:
        """Where a template expects them."""
        asked = self._asked
        return "factors" in asked.blocks or "factors" in asked.macros or asked.refers_to("implied-factors")

    @property
    def has_own_activity(self) -> bool:
        """Then `super()` in that block gives all that there is to say."""
        return "activity" in self._asked.blocks

    @property
    def has_own_emissions(self) -> bool:
        """Then the standard table, with its legend of keys, may be missing."""
        asked = self._asked
        return "emissions" in asked.blocks or not asked.macros.isdisjoint(("emissions", "emissions_table"))

    def has_own_macro(self, name: str) -> bool:
        return name in self._asked.macros

    def refers_to(self, name: str) -> bool:
        return self._asked.refers_to(name)
