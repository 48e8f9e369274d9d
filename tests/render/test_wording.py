"""The macros decide nothing, and Python says nothing."""

import pytest
from jinja2 import Environment, nodes
from support import CHAPTER, RAILWAYS, description, pages, refused

from generator.render.syntax import MarkdownSyntax
from generator.render.templates import LAYOUTS


def test_no_layout_holds_a_threshold():
    """Grammar needs none, one and two. Any other number in a comparison or a slice belongs in facts/."""
    environment = Environment(extensions=[MarkdownSyntax])
    for path in LAYOUTS.rglob("*.j2"):
        for node in environment.parse(path.read_text(encoding="utf-8")).find_all((nodes.Compare, nodes.Slice)):
            numbers = {one.value for one in node.find_all(nodes.Const) if isinstance(one.value, int | float)}
            assert numbers <= {0, 1, 2}, f"{path.name}, line {node.lineno}"


def test_the_words_that_python_joins_can_be_translated(report):
    wording = """
        {% macro conjunction() %}und{% endmacro %}
        {% macro total_label() %}Summe{% endmacro %}
        {% macro other_part() %}Sonstige{% endmacro %}
        {% macro multiple(number) %}Tausend{% endmacro %}
        {% macro category_name(code, name) %}{{ {"1A3c": "Schienenverkehr"}.get(code, name) }}{% endmacro %}
    """
    activity = "category,source,part,unit,2023\n1A3c,A,main,1000 km,1\n1A3c,B,main,1000 km,2\n1A3c,C,,TJ,4\n"
    text = '{{ ["x", "y"] | listed }}; {{ chapter.source("A").activity.latest.with_unit }}'
    files = {"templates/wording.md.j2": wording, "data/2025/activity.csv": activity} | description(text)
    page = pages(report(files))[CHAPTER]
    for expected in ("# 1.A.3.c Schienenverkehr", "x und y;", " Tausend km", "| **Summe** |", "## Sonstige"):
        assert expected in page


@pytest.mark.parametrize(
    "name",
    ["chapter.subject", "chapter.emission('NOx').results", "chapter.activity.timeline", "chapter.activity.latest.style"],
)  # fmt: skip
def test_what_only_python_may_use_is_closed_to_templates(report, name):
    root = report(RAILWAYS | description(f"{{{{ {name} | string }}}}"))
    assert "this is not allowed in a template" in refused(root, "build", "--markdown-only")


def test_a_reports_own_macro_is_not_taken_for_a_later_built_in_one(report):
    wording = (
        "{% macro multiple(n) %}{{ n }}-fold{% endmacro %}{% macro conjunction(a, b) %}{{ a }}+{{ b }}{% endmacro %}"
    )
    text = '{{ say.multiple(3) }}; {{ say.conjunction("a", "b") }}; {{ ["x", "y"] | listed }}; {{ chapter.activity.latest.with_unit }}'
    activity = "category,source,unit,2023\n1A3c,A,1000 head,43\n"
    files = {"templates/wording.md.j2": wording, "data/2025/activity.csv": activity} | description(text)
    assert "3-fold; a+b; x and y; 43 thousand head" in pages(report(files))[CHAPTER]


def test_a_translated_unit_still_converts(report):
    wording = '{% macro unit_name(unit) %}{{ unit | replace("head", "Tiere") }}{% endmacro %}'
    text = '{{ chapter.source("B").activity.to(chapter.source("A").activity.unit).latest.with_unit }}'
    activity = "category,source,unit,2023\n1A3c,A,head,43\n1A3c,B,1000 head,2\n"
    page = pages(report({"templates/wording.md.j2": wording, "data/2025/activity.csv": activity} | description(text)))
    assert "2,000 Tiere" in page[CHAPTER] and "head" not in page[CHAPTER]
