"""Which part of its category each source belongs to."""

from generator.model.errors import Problems, did_you_mean
from generator.model.series import Series, SourceKey
from generator.model.submission import Submission

_REMAINDER = "other-"


def remainder_part(category: str) -> str:
    """In a category that has parts, the sources without one form a last part of this name."""
    return _REMAINDER + category.lower()


def assign_parts(sources: list[Series], submission: Submission, problems: Problems) -> dict[SourceKey, str]:
    part_of: dict[SourceKey, str] = {}
    home: dict[str, str] = {}
    for series in sources:
        if series.part and series.id.source:
            part_of.setdefault(series.id.source_key, series.part)
            if home.setdefault(series.part, series.id.category) != series.id.category:
                cause = f"the part '{series.part}' is also in category {home[series.part]}"
                problems.add(cause, "A part belongs to one category: give this one another name.", series.place)
    # After another error, a part may only seem to have no source.
    if not submission.problems:
        _check_notes(submission, home, problems)
    divided = set(home.values())
    for series in sources:
        if series.id.category in divided and series.id.source:
            part_of.setdefault(series.id.source_key, remainder_part(series.id.category))
    return part_of


def _check_notes(submission: Submission, home: dict[str, str], problems: Problems) -> None:
    _check_order(submission, home, problems)
    for name in submission.notes.parts.keys() - home.keys():
        if not name.startswith(_REMAINDER):
            remedy = f"{did_you_mean(name, home)}Use a name from the column 'part' of the activity table."
            problems.add(f"no source belongs to the part '{name}'", remedy, submission.notes.places[name, ""])


def _check_order(submission: Submission, home: dict[str, str], problems: Problems) -> None:
    notes = submission.notes
    for owner, facts in (*notes.categories.items(), *notes.parts.items()):
        own = [part for part, category in home.items() if category == owner]
        for name in facts.parts:
            if name in own or (own and name == remainder_part(owner)):
                continue
            if own:
                remedy = f"{did_you_mean(name, own)}Its parts are: {', '.join(own)}."
            else:
                remedy = "Remove the line: 'parts' orders the sections of a category that has parts."
            problems.add(f"'{name}' is no part of this category", remedy, notes.places[owner, "parts"])
