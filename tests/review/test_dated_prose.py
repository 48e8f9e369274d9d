"""Text that only one submission prints cannot go stale."""

from support import RAILWAYS, description, renderer_of

from generator.review.rules.prose import typed_figures


def test_figures_for_one_submission_may_be_typed(report):
    text = "{% if true and report.submission == 2025 %}It was 12 kt.{% else %}It was 13 kt.{% endif %}"
    findings = typed_figures(renderer_of(report(RAILWAYS | description(text))))
    assert [finding.message for finding in findings] == ["typed in the text, and so never updated: 13 kt"]
