"""`iir check`: every rule applied to one submission, with the team's acceptances."""

from dataclasses import dataclass, replace

from generator.calc.comparison import Comparison
from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import did_you_mean
from generator.model.findings import Finding
from generator.render.renderer import Renderer
from generator.review.rules import completeness, consistency, outliers, printed, prose, recalculations
from generator.review.rules.notices import notices
from generator.review.rules.stated import compare_stated_totals

_SEVERITIES = ("error", "warning", "note")
# Harmless in a draft, but not in what is handed in.
_ERRORS_AT_SUBMISSION = {
    "open-year",
    "stale-claim",
    "missing-in-text",
    "factor-without-activity",
    "parts-exceed-parent",
}
# The rule missing-value names the cells behind these.
_SAID_BETTER = {"incomplete-sum", "missing-factor"}


@dataclass(frozen=True)
class Review:
    findings: list[Finding]
    # Each with the reason for accepting it.
    accepted: list[tuple[Finding, str]]


def check(workspace: Workspace, submission: int | None = None, against: int | None = None) -> Review:
    results, previous = workspace.pair(submission, against)
    comparison = Comparison(results, previous) if previous else None
    renderer = Renderer(Edition(workspace, submission, against))
    of_the_build = [
        *notices(results),
        *renderer.unused_templates(),
        *(f for p in renderer.all_pages() for f in p.findings),
    ]
    found = [
        *(
            replace(f, severity="error") if f.rule in _ERRORS_AT_SUBMISSION else f
            for f in of_the_build
            if f.rule not in _SAID_BETTER
        ),
        *completeness.missing_values(results),
        *completeness.missing_categories(results),
        *completeness.unexplained_keys(results),
        *completeness.illustrative_values(results),
        *compare_stated_totals(results)[1],
        *consistency.particle_order(results),
        *consistency.pah_sum(results),
        *consistency.negative_values(results),
        *consistency.tier_of_key_categories(results),
        *outliers.dips_and_jumps(results),
        *outliers.decimal_slips(results, comparison),
        *(recalculations.large_recalculations(comparison) if comparison else ()),
        *(recalculations.reasons(comparison) if comparison else ()),
        *printed.printed_figures(results),
        *prose.typed_figures(renderer),
        *prose.placeholders(renderer),
    ]
    acceptances = results.submission.notes.accepted
    review = Review([], [])
    for finding in dict.fromkeys(found):
        if reason := next((entry.reason for entry, _ in acceptances if entry.covers(finding)), None):
            review.accepted.append((finding, reason))
        else:
            review.findings.append(finding)
    review.findings.extend(
        Finding(
            rule="unused-acceptance",
            severity="note",
            message=f"this acceptance of '{entry.rule}' matches no finding",
            remedy=f"{did_you_mean(entry.rule, {f.rule for f in found} - {entry.rule})}Correct or remove it.",
            place=place,
        )
        for entry, place in acceptances
        if entry.rule != "site" and not any(entry.covers(finding) for finding in (*found, *of_the_build))
    )
    review.findings.sort(key=lambda finding: (_SEVERITIES.index(finding.severity), finding.rule))
    return review
