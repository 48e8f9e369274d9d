"""Notes on a method and its sources that no chapter prints."""

from collections.abc import Iterator

from generator.model.findings import Finding
from generator.render.renderer import Renderer
from generator.render.text import paragraphs

_ENTRIES = ("methodology", "activity_data", "emission_factors")


def unprinted_notes(renderer: Renderer) -> Iterator[Finding]:
    """A template that stands alone knows nothing of them, and neither does an older copy of the layout."""
    notes = renderer.edition.notes
    homes = {part: category for (category, _), part in renderer.edition.results.part_of.items()}
    chapters = {plan.subject: plan for plan in renderer.outline.pages if plan.kind == "chapter"}
    chapters |= {used: chapters[host] for used, host in renderer.outline.hosts.items()}
    for name, facts in (*notes.categories.items(), *notes.parts.items()):
        category = name if name in notes.categories else homes.get(name, "")
        for entry in _ENTRIES:
            first_paragraph = paragraphs(getattr(facts, entry)).split("\n")[0]
            if not first_paragraph:
                continue
            if category not in chapters:
                reason, remedy = "it has no chapter", "Move the entry to a category that has one."
            elif first_paragraph not in renderer.page(chapters[category]).markdown:
                reason, remedy = "its template leaves it out", f"Put {{{{ chapter.{entry} }}}} into the template."
            else:
                continue
            yield Finding(
                rule="unused-note",
                severity="note",
                message=f"'{entry}' of {name} is not printed: {reason}",
                remedy=remedy,
                place=notes.places.get((name, entry)),
                category=category,
            )
