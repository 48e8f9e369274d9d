"""Different rules that fire on one wrong figure."""

from collections.abc import Sequence

from generator.calc.results import Results
from generator.model.categories import TOTAL
from generator.model.findings import Finding
from generator.model.pollutants import PAH_PARTS, PAH_SUM
from generator.review.causes.cause import Cause, Member, heaviest_first

# These say best what is wrong. Then come the rules on breaks, which merge their own findings.
_SHOW_A_WRONG_FIGURE = ("negative-value", "missing-value", "implausible-result")
# The most telling first.
_FOLLOW_FROM_ONE = (
    "particle-order",
    "pah-sum",
    "ne-without-reason",
    "ie-without-destination",
    "outside-guidebook-range",
    "printed-figure",
    "stated-total",
    "large-recalculation",
    "recalculation-without-reason",
    "dip-or-jump",
)
# They may cover several matters, and join only a figure that explains them all.
_WIDE = ("large-recalculation", "recalculation-without-reason", "dip-or-jump")
# On the total, they stand for all its categories.
_OF_WHOLE_YEARS = ("whole-year", "copied-year", "shifted-years")
# A category explains a finding on the total only if its effect is at least this part of the total's.
_PART_OF_THE_EFFECT = 0.3


def by_wrong_figure(results: Results, members: Sequence[Member]) -> list[Cause]:
    """Only those of two or more findings."""
    candidates = [member for member in heaviest_first(members) if _is_about_figures(member.finding)]
    groups: list[list[Member]] = []
    for member in sorted(candidates, key=lambda one: _directness(one.finding)):
        for group in groups:
            if _explains(results, group[0].finding, member.finding):
                group.append(member)
                break
        else:
            if _can_explain(member.finding):
                groups.append([member])
    return [Cause(tuple(group)) for group in groups if len(group) > 1]


def _is_about_figures(finding: Finding) -> bool:
    if not (finding.category and finding.all_years):
        return False
    return not _is_of_breaks(finding) or finding.effect is not None or finding.rule == "decimal-slip"


def _is_of_breaks(finding: Finding) -> bool:
    return finding.rule not in (*_SHOW_A_WRONG_FIGURE, *_FOLLOW_FROM_ONE)


def _can_explain(finding: Finding) -> bool:
    if finding.severity == "note":
        return False
    # A key that stands in all years is no wrong figure.
    return finding.effect is not None or not finding.rule.startswith(("ne-", "ie-"))


def _directness(finding: Finding) -> tuple[bool, int, bool]:
    position = 1
    if finding.rule in _SHOW_A_WRONG_FIGURE:
        position = 0
    elif finding.rule in _FOLLOW_FROM_ONE:
        position = 2 + _FOLLOW_FROM_ONE.index(finding.rule)
    return finding.severity == "note", position, finding.category == TOTAL


def _explains(results: Results, first: Finding, other: Finding) -> bool:
    if first.rule == other.rule or (_is_of_breaks(first) and _is_of_breaks(other)):
        return False
    if first.rule in _WIDE and other.category != TOTAL:
        return False
    is_of_all = first.category == TOTAL and first.rule in _OF_WHOLE_YEARS
    if not (is_of_all or other.category == first.category or _shows_in_total(results, first, other)):
        return False
    return _has_the_pollutants(first, other) and _has_the_years(first, other)


def _shows_in_total(results: Results, first: Finding, other: Finding) -> bool:
    if other.category != TOTAL or not results.nomenclature[first.category].in_total:
        return False
    if first.effect is None or other.effect is None:
        return True
    return first.effect >= _PART_OF_THE_EFFECT * min(other.effect, 1.0)


def _has_the_pollutants(first: Finding, other: Finding) -> bool:
    """A finding that names none is about activity, and so about all."""
    if not (first.all_pollutants and other.all_pollutants):
        return True
    if other.rule in _WIDE:
        return set(other.all_pollutants) <= {*first.all_pollutants, *_sums_of(first)}
    return not set(other.all_pollutants).isdisjoint({*first.all_pollutants, *_sums_of(first)})


def _sums_of(finding: Finding) -> tuple[str, ...]:
    if set(finding.all_pollutants).isdisjoint(PAH_PARTS):
        return ()
    return (PAH_SUM,)


def _has_the_years(first: Finding, other: Finding) -> bool:
    own, others = set(first.all_years), set(other.all_years)
    if others <= own:
        return True
    if _is_of_breaks(other) and others <= own | {year + 1 for year in own}:
        # The step back from a wrong figure is that of the next year.
        return True
    # All the years on one side of a step may be wrong.
    return first.rule == "step" and own <= {min(others), max(others) + 1}
