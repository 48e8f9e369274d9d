"""Unexplained NE and IE as a few questions, each with the note that answers it."""

from collections.abc import Iterable, Sequence

from generator.calc.results import Results
from generator.model.pollutants import ADDITIONAL_METALS, POLLUTANTS, in_order
from generator.review.causes.cause import Cause, Member, heaviest_first
from generator.review.rules.naming import label, sector_of, some
from generator.review.rules.note_lines import common_group, key_note

_NE, _IE = "ne-without-reason", "ie-without-destination"
# One reason tends to hold for a whole family, wherever it is not estimated. The least important comes first.
_FAMILIES = (
    frozenset(ADDITIONAL_METALS),
    frozenset(["BC"]),
    frozenset(code for code, pollutant in POLLUTANTS.items() if pollutant.group == "pops"),
)


def key_questions(results: Results, members: Sequence[Member]) -> list[Cause]:
    """A key that takes the place of a number that weighs has an effect, and stays a question of its own."""
    plain = [member for member in members if member.finding.effect is None]
    not_estimated = [member for member in plain if member.finding.rule == _NE]
    included = [member for member in plain if member.finding.rule == _IE]
    in_families = frozenset().union(*_FAMILIES)
    minor = [member for member in not_estimated if in_families.issuperset(member.finding.pollutants)]
    major = [member for member in not_estimated if not in_families.issuperset(member.finding.pollutants)]
    return [*_by_family(results, minor), *_by_sector(results, major), *_by_sector(results, included)]


def _by_family(results: Results, members: list[Member]) -> list[Cause]:
    """A category stands under its most important family, and the notes of the others answer for the rest."""
    causes = []
    asked: set[str] = set()
    reached: set[str] = set()
    remaining = members
    for family in _FAMILIES:
        reached |= family
        own = [member for member in remaining if reached.issuperset(member.finding.pollutants)]
        remaining = [member for member in remaining if not reached.issuperset(member.finding.pollutants)]
        if len(own) < 2:
            continue
        pollutants = [code for code in _pollutants_of(own) if code not in asked]
        asked.update(pollutants)
        besides = [member for member in remaining if not set(pollutants).isdisjoint(member.finding.pollutants)]
        summary = f"why are there gaps in {some(pollutants)}? NE has no reason in {_names(results, own)}"
        if besides:
            summary += f"; the note also serves {len(besides)} under other questions"
        group = common_group(results, [member.finding.category for member in (*own, *besides)])
        remedy = f"One note in notes.toml answers it: {key_note(results, _NE, [group], pollutants)}"
        causes.append(Cause(heaviest_first(own), summary, remedy, is_told_by_summary=True))
    return causes


def _by_sector(results: Results, members: list[Member]) -> list[Cause]:
    """Here the answers may differ, but one compiler knows them all."""
    sectors: dict[str, list[Member]] = {}
    for member in members:
        sectors.setdefault(sector_of(results, member.finding.category), []).append(member)
    causes = []
    for own in sectors.values():
        if len(own) < 2:
            continue
        if own[0].finding.rule == _IE:
            summary = f"where are these included? IE has no destination in {_names(results, own)}"
            remedy = "\n  ".join(["Give the NFR code of each destination in notes.toml:", *_destinations(results, own)])
        else:
            pollutants = _pollutants_of(own)
            summary = f"why are there gaps in {some(pollutants)}? NE has no reason in {_names(results, own)}"
            note = key_note(results, _NE, [member.finding.category for member in own], pollutants)
            remedy = f"If the reason is the same, one note in notes.toml answers it: {note}"
        causes.append(Cause(heaviest_first(own), summary, remedy, is_told_by_summary=True))
    return causes


def _destinations(results: Results, members: list[Member]) -> list[str]:
    """Neighbours with the same pollutants share one. It names them, so that it speaks for no other category."""
    alike: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for finding, _ in members:
        parent = results.nomenclature[finding.category].parent
        alike.setdefault((parent, finding.pollutants), []).append(finding.category)
    notes = []
    for (_, pollutants), categories in alike.items():
        notes.append(key_note(results, _IE, categories, pollutants))
    return notes


def _pollutants_of(members: Iterable[Member]) -> tuple[str, ...]:
    return in_order(code for member in members for code in member.finding.pollutants)


def _names(results: Results, members: list[Member]) -> str:
    codes = sorted((member.finding.category for member in members), key=results.nomenclature.order.__getitem__)
    return some([label(results, code) for code in codes])
