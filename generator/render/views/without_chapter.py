"""The changes, reasons and plans of a category that has no chapter."""

from markupsafe import Markup

from generator.facts.without_chapter import KeyChange, key_changes_of
from generator.render.reach import for_templates
from generator.render.text import paragraphs
from generator.render.views.chapter import Chapter
from generator.render.views.context import Context


@for_templates()
class KeyChangeView:
    def __init__(self, change: KeyChange) -> None:
        self.before, self.now = change.before, change.now
        self.pollutants, self.years = list(change.pollutants), list(change.years)


@for_templates()
class WithoutChapterView:
    def __init__(self, context: Context, code: str) -> None:
        self._context = context
        self.category = Chapter(context, code)

    @property
    def key_changes(self) -> list[KeyChangeView]:
        return [KeyChangeView(change) for change in key_changes_of(self.category.subject)]

    @property
    def reasons(self) -> list[Markup]:
        """Its own and those of its parts."""
        notes, subject = self._context.edition.notes, self.category.subject
        texts = [notes.about(subject.category, part).recalculation for part in ("", *subject.parts)]
        return [paragraphs(text) for text in texts if text]
