"""What an author edited, read from where it is typed, so that no new figure in a sentence passes for an edit."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from generator.calc.confidentiality.discretion import may_be_quoted
from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.model.notes import Facts
from generator.model.series import Series
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.prose_changes import likeness
from generator.review.diff.readings import read
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair

_ENTRIES = {
    "title": "title",
    "note": "note",
    "methodology": "text on the method",
    "activity_data": "text on activity",
    "emission_factors": "text on factors",
    "improvements": "planned improvements",
    "not_estimated": "reason for NE",
    "included_in": "destination of IE",
    "recalculation": "reason for recalculating",
}
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[^a-z\d])|\n\s*\n|\n(?=\s*(?:[#|*-]|\d+\. ))")
_SAME_SENTENCE = 0.4
# They change how files are read and checked, and no word of a page.
_UNPRINTED_SETTINGS = {"format", "reading", "checks"}


def edit_between(old: str, new: str) -> str:
    """The most telling of the changed sentences, and how many there are. Empty if only the spacing differs."""
    before, after = _sentences(old), _sentences(new)
    edits: list[tuple[str, str]] = []
    for tag, old_start, old_end, new_start, new_end in SequenceMatcher(None, before, after, False).get_opcodes():
        if tag != "equal":
            edits += zip_longest(before[old_start:old_end], after[new_start:new_end], fillvalue="")
    if not edits:
        return ""
    text = _described(*max(edits, key=_weight))
    if len(edits) > 1:
        return f"{text} ({len(edits)} sentences differ)"
    return text


def _weight(edit: tuple[str, str]) -> tuple[bool, bool]:
    """Other words tell more than other figures, and those more than other years."""
    before, after = map(read, edit)
    has_other_words = before.words != after.words
    return has_other_words, has_other_words or before.figures != after.figures


def _described(old: str, new: str) -> str:
    if not new:
        return f"loses {words.quoted(old)}"
    if not old:
        return f"gains {words.quoted(new)}"
    is_reworded = likeness(old, new) >= _SAME_SENTENCE
    return f"now reads {words.quoted(new, old if is_reworded else '')}"


def _sentences(text: str) -> list[str]:
    return [" ".join(piece.split()) for piece in _SENTENCE_END.split(text) if re.search(r"\w", piece)]


def note_headlines(pair: Pair, moved: set[str]) -> Iterator[Headline]:
    """`moved` are the categories whose move has a headline, which says where they went."""
    old, new = pair.old.notes, pair.new.notes
    subjects = [(code, "") for code in {**new.categories, **old.categories}]
    sides = (pair.before, pair.after)
    homes = {part: code for side in sides for (code, _), part in side.part_of.items()}
    subjects += [(homes.get(part, ""), part) for part in {**new.parts, **old.parts}]
    reasons = []
    for category, part in subjects:
        is_held = {bool(side.panel.of_category(category)) for side in sides if category}
        # The notes of a category come and go with it.
        if len(is_held) > 1 or not pair.wants(category):
            continue
        subject = ", ".join(filter(None, (pair.name(category) if category else "", part)))
        before, after = _texts(old.about(category, part)), _texts(new.about(category, part))
        for entry, name in _ENTRIES.items():
            # Each submission has its own reasons, so last year's are not missed.
            is_of_last_year = entry == "recalculation" and pair.old.year != pair.new.year
            edit = edit_between("" if is_of_last_year else before[entry], after[entry])
            if not edit or (entry == "included_in" and category in moved):
                continue
            if is_of_last_year:
                text = f"{subject}: {name}: {words.quoted(after[entry])}"
                reasons.append(pair.headline(ChangeKind.PROSE, "reason", text, category=category))
            else:
                yield pair.headline(ChangeKind.PROSE, "note", f"{subject}: {name} {edit}", category=category)
    if pair.wants(TOTAL):
        yield from _general_notes(pair)
    yield from _notes_of_rows(pair)
    yield from reasons


def _texts(facts: Facts) -> dict[str, str]:
    texts = {}
    for entry in _ENTRIES:
        given = getattr(facts, entry)
        if isinstance(given, dict):
            given = "\n\n".join(f"{code}: {text}" for code, text in sorted(given.items()))
        texts[entry] = given
    comments = [note.comment for note in (facts.condensables, *facts.condensables_by_source.values()) if note]
    texts["emission_factors"] = "\n\n".join([texts["emission_factors"], *comments])
    return texts


def _general_notes(pair: Pair) -> Iterator[Headline]:
    sides: list[dict[str, str]] = []
    for notes in (pair.old.notes, pair.new.notes):
        texts = {f"The line that settles '{name}'": line for name, (line, _) in notes.settled.items()}
        for (regime, pollutant, entry), (text, _) in notes.misses.items():
            texts[f"The explanation for {pollutant} under {regime} ({entry})"] = text
        names = [", ".join(filter(None, (author.name, author.institution))) for author, _ in notes.authors]
        texts["The list of authors"] = "\n\n".join(names)
        sides.append(texts)
    before, after = sides
    for name in {**after, **before}:
        if edit := edit_between(before.get(name, ""), after.get(name, "")):
            yield pair.headline(ChangeKind.PROSE, "note", f"{name} {edit}")


def _notes_of_rows(pair: Pair) -> Iterator[Headline]:
    """The notes and references in the tables, as far as a page may print them."""
    edits: dict[str, list[str]] = defaultdict(list)
    cited: dict[str, list[str]] = defaultdict(list)
    for earlier, now in pair.inputs:
        if now.imported or _said_of(now) == _said_of(earlier):
            continue
        if not (_is_printable(pair.after, now) and _is_printable(pair.before, earlier)):
            continue
        if edit := edit_between(earlier.note, now.note):
            edits[now.id.category].append(f"a row's note {edit}")
        if _said_of(now)[1:] != _said_of(earlier)[1:]:
            names = [words.shortened(name, 40) for name in (*now.references, *now.citations)]
            cited[now.id.category] += names or ["nothing"]
    for code, names in cited.items():
        edits[code].insert(0, f"rows now cite {words.listed(list(dict.fromkeys(names)))}")
    for code, found in edits.items():
        category = code if pair.nomenclature.find(code) else ""
        if pair.wants(category):
            text = f"{pair.name(category) if category else 'All categories'}: "
            first, *others = dict.fromkeys(found)
            text += f"{first} (and {len(others)} more)" if others else first
            yield pair.headline(ChangeKind.PROSE, "row's note", text, category=category)


def _said_of(series: Series) -> tuple[object, ...]:
    return series.note, series.references, series.citations


def _is_printable(side: Results, series: Series) -> bool:
    return may_be_quoted(side, series.id, " ".join((series.note, *series.citations)))


def setting_headlines(pair: Pair) -> Iterator[Headline]:
    before, after = (
        _flat(edition.settings.model_dump(mode="json", exclude=_UNPRINTED_SETTINGS)) for edition in (pair.old, pair.new)
    )
    for name in {**after, **before}:
        was, now = before.get(name, "not set"), after.get(name, "not set")
        if was != now:
            yield pair.headline(ChangeKind.PROSE, "setting", f"Setting {name}: {now} (was {was})")
    old, new = pair.old.folder.references, pair.new.folder.references
    by_verb = {
        "added": [key for key in new if key not in old],
        "removed": [key for key in old if key not in new],
        "edited": [key for key in new if key in old and new[key] != old[key]],
    }
    for verb, keys in by_verb.items():
        if keys:
            text = f"References {verb}: {words.listed(keys, 5)}"
            yield pair.headline(ChangeKind.PROSE, "reference", text, page="references.md")


def _flat(settings: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    flat: dict[str, str] = {}
    for name, value in settings.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{name}.")
        elif value not in (None, ""):
            flat[words.shortened(prefix + name, 50)] = words.shortened(str(value), 40)
    return flat
