"""`iir check`: every rule applied to one submission, with the team's acceptances."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from generator.calc.comparison import Comparison
from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.calc.workspace import Workspace
from generator.model.errors import did_you_mean
from generator.model.findings import Finding
from generator.model.notes import Notes
from generator.read.guidebook.database import stored_guidebook
from generator.render.renderer import Renderer
from generator.review.causes.cause import Cause, Member
from generator.review.effects import Scales
from generator.review.merging import merged
from generator.review.rules import completeness, consistency, methods, printed, prose, recalculations
from generator.review.rules.appendices import unused_abbreviations
from generator.review.rules.breaks.run import break_findings
from generator.review.rules.compliance import compliance_findings
from generator.review.rules.general import general_findings
from generator.review.rules.guidebook_keys import keys_against_guidebook
from generator.review.rules.guidebook_ranges import outside_guidebook_ranges
from generator.review.rules.outlook import unread_earlier_projections
from generator.review.rules.reviews import review_findings
from generator.review.rules.stated import compare_stated_totals
from generator.review.rules.unused_events import unused_events
from generator.review.rules.unused_notes import unprinted_notes

# Harmless in a draft, but not in what is handed in.
_ERRORS_AT_SUBMISSION = {
    "open-year",
    "stale-claim",
    "missing-in-text",
    "factor-without-activity",
    "parts-exceed-parent",
    "sources-exceed-whole",
    "unknown-rest",
}
# The rule missing-value names the cells behind these.
_SAID_BETTER = {"incomplete-sum", "missing-factor"}


@dataclass(frozen=True)
class Review:
    # The heaviest first.
    causes: list[Cause]
    # Each with the reason for accepting it.
    accepted: list[tuple[Member, str]]

    @cached_property
    def findings(self) -> list[Finding]:
        """The single findings that are not accepted."""
        return [finding for cause in self.causes for finding in cause.findings]


def check(workspace: Workspace, submission: int | None = None, against: int | None = None) -> Review:
    results, previous = workspace.pair(submission, against)
    comparison = Comparison(results, previous) if previous else None
    renderer = Renderer(Edition(workspace, submission, against))
    of_the_build = _build_findings(renderer)
    found = [*_judged_for_submission(of_the_build), *_rule_findings(results, comparison, renderer)]
    if guidebook := stored_guidebook(workspace.folder.root, results.submission.year):
        found += outside_guidebook_ranges(results, guidebook)
        found += keys_against_guidebook(results, guidebook)

    notes = results.submission.notes
    scales = Scales(results, renderer.edition.results.hidden)
    standing, accepted = [], []
    for finding in dict.fromkeys(found):
        member = Member(finding, scales.weigh(finding))
        if reason := _reason_to_accept(finding, notes):
            accepted.append((member, reason))
        else:
            standing.append(member)
    for finding in _unused_acceptances(notes, found, of_the_build):
        standing.append(Member(finding, scales.weigh(finding)))
    return Review(merged(results, standing), accepted)


def _build_findings(renderer: Renderer) -> list[Finding]:
    """What `iir build` would report."""
    findings = general_findings(renderer)
    for page in renderer.all_pages():
        findings += page.findings
    return findings


def _judged_for_submission(of_the_build: list[Finding]) -> Iterator[Finding]:
    for finding in of_the_build:
        if finding.rule in _ERRORS_AT_SUBMISSION:
            yield replace(finding, severity="error")
        elif finding.rule not in _SAID_BETTER:
            yield finding


def _rule_findings(results: Results, comparison: Comparison | None, renderer: Renderer) -> Iterator[Finding]:
    """The rules that a build does not apply."""
    yield from completeness.missing_values(results)
    yield from completeness.missing_categories(results)
    yield from completeness.unexplained_keys(results)
    yield from completeness.illustrative_values(results)
    yield from compare_stated_totals(results).findings
    yield from consistency.particle_order(results)
    yield from consistency.pah_sum(results)
    yield from consistency.negative_values(results)
    yield from methods.tier_of_key_categories(results)
    yield from methods.partial_codes(results)
    yield from break_findings(results, comparison, renderer.edition.results.hidden)
    if comparison:
        yield from recalculations.large_recalculations(comparison)
        yield from recalculations.reasons(comparison)
    yield from compliance_findings(renderer.edition)
    yield from unread_earlier_projections(renderer.outline.outlook)
    yield from printed.printed_figures(results)
    yield from review_findings(renderer.edition)
    yield from prose.typed_figures(renderer)
    yield from prose.placeholders(renderer)
    yield from unprinted_notes(renderer)
    yield from unused_events(renderer)
    yield from renderer.to_write.findings()
    yield from unused_abbreviations(renderer)


def _reason_to_accept(finding: Finding, notes: Notes) -> str | None:
    for acceptance, _ in notes.accepted:
        if acceptance.covers(finding):
            return acceptance.reason
    return finding.answer or None


def _unused_acceptances(notes: Notes, found: list[Finding], of_the_build: list[Finding]) -> Iterator[Finding]:
    rules = {finding.rule for finding in found}
    for acceptance, place in notes.accepted:
        # No site or document is made here, so their findings are unknown.
        if acceptance.rule in ("site", "left-out"):
            continue
        if any(acceptance.covers(finding) for finding in (*found, *of_the_build)):
            continue
        suggestion = did_you_mean(acceptance.rule, rules - {acceptance.rule})
        yield Finding(
            rule="unused-acceptance",
            severity="note",
            message=f"this acceptance of '{acceptance.rule}' matches no finding",
            remedy=f"{suggestion}Correct or remove it.",
            place=place,
        )
