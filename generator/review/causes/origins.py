"""Findings of one rule that have one origin."""

from collections.abc import Hashable, Sequence

from generator.calc.results import Results
from generator.model.findings import Finding
from generator.model.pollutants import in_order
from generator.model.years import describe_years
from generator.review.causes.cause import Cause, Member, heaviest_first
from generator.review.rules.naming import label, some
from generator.review.rules.note_lines import heading

_RECALCULATION = "recalculation-without-reason"
# One step of work leaves these in many categories or pollutants, in the same years.
_BY_YEARS = {
    "missing-value": "cells are empty in {years}, in {categories}",
    "held-year": "{years} is filled in, and not typed, in {categories}",
    "stated-total": "the categories do not add up to the stated totals of {pollutants} in {years}",
    "large-recalculation": "the totals of {pollutants} were recalculated by much in {years}",
}
# Two may well be chance.
_FEWEST_BY_YEARS = 3
_BY_FILE = ("typed-figure", "placeholder", "printed-figure", "missing-in-text")
# Two of these in one row are two matters.
_OF_ONE_FIGURE = ("decimal-slip", "step", "spike", "hole", "whole-year", "swapped-figures")
_BY_RULE = ("illustrative-value", "tier-1-key-category", "review-unanswered", "stale-reason")


def by_open_year(members: Sequence[Member]) -> list[Cause]:
    """Until the new year is entered, whatever needs it fails."""
    for member in members:
        if member.finding.rule != "open-year":
            continue
        year = member.finding.years[0]
        following = [other for other in members if _needs_year(other.finding, year)]
        if following:
            return [Cause((member, *heaviest_first(following)), f"these wait for the data of {year}")]
    return []


def _needs_year(finding: Finding, year: int) -> bool:
    if finding.rule == "missing-in-text":
        return str(year) in finding.message
    return finding.rule in ("missing-value", "held-year", "no-verdict", "stated-total") and finding.years == (year,)


def by_origin(results: Results, members: Sequence[Member]) -> list[Cause]:
    """Only those of two or more findings."""
    groups: dict[Hashable, list[Member]] = {}
    for member in members:
        finding = member.finding
        if origin := _origin(finding):
            groups.setdefault((finding.rule, finding.severity == "note", origin), []).append(member)
    causes = []
    for group in groups.values():
        first = group[0].finding
        fewest = _FEWEST_BY_YEARS if first.rule in _BY_YEARS and first.severity != "note" else 2
        if len(group) >= fewest:
            causes.append(_cause(results, group))
    return causes


def _origin(finding: Finding) -> Hashable:
    if finding.origin:
        return finding.origin
    # The notes of a rule are read together, whatever their causes.
    if finding.severity == "note" or finding.rule in _BY_RULE:
        return finding.rule
    if finding.rule in _BY_YEARS:
        return finding.years
    if finding.place is None:
        return None
    if finding.rule in _BY_FILE:
        return finding.place.file
    if finding.rule in _OF_ONE_FIGURE:
        return finding.place, finding.years
    if finding.place.row:
        # A row that stands for many, such as a shared factor.
        return finding.place
    return None


def _cause(results: Results, group: list[Member]) -> Cause:
    findings = [member.finding for member in group]
    first = findings[0]
    categories = list(dict.fromkeys(finding.category for finding in findings if finding.category))
    names = some([label(results, code) for code in categories])
    if first.rule in _BY_FILE:
        # A file is mended from top to bottom.
        return Cause(tuple(group))
    summary = remedy = ""
    if first.rule == _RECALCULATION and first.origin:
        summary = f"is there one reason for recalculating {names}? None is given, and {first.origin}"
        remedy = f'One note in notes.toml answers it: under {heading(results, *categories)}, recalculation = "..."'
    elif first.rule in _BY_YEARS and first.severity != "note":
        pollutants = some(in_order(code for finding in findings for code in finding.pollutants))
        years = describe_years(first.years)
        summary = _BY_YEARS[first.rule].format(years=years, categories=names, pollutants=pollutants)
    return Cause(heaviest_first(group), summary, remedy)
