"""Text that only one submission prints cannot go stale, and neither can the year of a live figure."""

import pytest
from support import RAILWAYS, description, renderer_of

from generator.review.rules.prose import typed_figures


def test_figures_for_one_submission_may_be_typed(report):
    text = "{% if true and report.submission == 2025 %}It was 12 kt.{% else %}It was 13 kt.{% endif %}"
    findings = typed_figures(renderer_of(report(RAILWAYS | description(text))))
    assert [finding.message for finding in findings] == ["typed in the text, and so never updated: 13 kt"]


@pytest.mark.parametrize(
    ("text", "typed"),
    [
        ("In 2022, emissions of 1.A.3.c were {{ nox[2022].with_unit }}.", []),
        ("In 2022, emissions, e.g. of NOx, were\n{{ nox[2022] }} kt.", []),
        ("They changed by {{ nox.change(2019, 2022).size }} between 2019 and 2022.", []),
        ("In 2021, emissions were {{ nox[2022].with_unit }}.", ["2021"]),
        ("In 2022, emissions were {{ nox.latest.with_unit }}.", ["2022"]),
        ("In 2022, {{ nox[2022].with_unit }} came from 2022 t of oil.", ["2022 t"]),
        ("They were {{ nox[2022].with_unit }}. The latest survey is of 2022.", ["2022"]),
        ("The latest survey is of 2022. {{ nox[2022].with_unit }} were emitted.", ["2022"]),
        ("- {{ nox[2022].with_unit }}\n- a survey of 2022", ["2022"]),
    ],
)
def test_the_year_of_a_live_figure_may_be_typed_in_its_sentence(report, text, typed):
    findings = typed_figures(renderer_of(report(RAILWAYS | description(text))))
    assert [finding.message.rpartition(": ")[2] for finding in findings] == typed
