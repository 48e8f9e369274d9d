"""What the notes on categories, parts and prompts share."""

from generator.calc.edition import Edition
from generator.model.errors import Place
from generator.model.findings import Finding
from generator.render.prompts import Prompt

# In the order of their urgency.
KEY_CATEGORY, PART, OTHER_TEXT = "unwritten-key-category", "unwritten-part", "unwritten-text"

_LONGEST_QUOTATION = 70


def note(rule: str, message: str, remedy: str, place: Place | None) -> Finding:
    return Finding(rule=rule, severity="note", message=message, remedy=remedy, place=place)


def is_of_a_chapter(prompt: Prompt) -> bool:
    return prompt.place is not None and prompt.place.file.startswith(("templates/categories/", "templates/parts/"))


def count_of(prompts: list[Prompt]) -> str:
    return "1 prompt" if len(prompts) == 1 else f"{len(prompts)} prompts"


def quoted(prompt: Prompt) -> str:
    if len(prompt.text) > _LONGEST_QUOTATION:
        return f"'{prompt.text[:_LONGEST_QUOTATION].rstrip()}...'"
    return f"'{prompt.text}'"


def place_of_notes(edition: Edition, code: str) -> Place:
    return edition.notes.places.get((code, "")) or Place(f"data/{edition.year}/notes.toml")
