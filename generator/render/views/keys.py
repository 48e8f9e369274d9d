"""A category's key category flags, and its use of notation keys."""

from markupsafe import Markup

from generator.facts.keys import KeyCell, KeyUse
from generator.render.reach import for_templates
from generator.render.text import Text, escape
from generator.render.views.context import Context


@for_templates()
class KeyCellView:
    def __init__(self, cell: KeyCell) -> None:
        self.pollutants = list(cell.pollutants)
        self.group = cell.group
        self.text = cell.code
        self.is_key = cell.is_key


@for_templates()
class KeyUseView:
    def __init__(self, context: Context, use: KeyUse) -> None:
        self.sources = [Text(name) for name in use.sources]
        self.pollutants = list(use.pollutants)
        self.is_for_all_pollutants = use.is_for_all_pollutants
        self.years = list(use.years)
        self.explanation = _linked(context, use.explanation)


def _linked(context: Context, explanation: str) -> Markup:
    """A destination that is just a category's code becomes a link to its chapter."""
    category = context.edition.nomenclature.find(explanation)
    if category is None:
        return escape(explanation)
    return context.chapter_link(f"{category.label} {context.category_name(category.code)}", category.code)
