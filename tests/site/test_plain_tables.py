"""The short cut for tables gives what Markdown alone gives, wherever a table stands."""

import markdown
import pytest

from generator.site.number_cells import NumberCells

EXTENSIONS = ["admonition", "attr_list", "def_list", "footnotes", "md_in_html", "tables", "toc", "pymdownx.superfences"]
TABLE = "| a | b |\n| :-- | --: |\n| **x** | ±1<sub>2</sub> −3 |"


def assert_same_html(text):
    spared = markdown.markdown(text, extensions=[*EXTENSIONS, NumberCells()])
    assert spared == markdown.markdown(text, extensions=EXTENSIONS)


@pytest.mark.parametrize(
    "around",
    [
        "@\n\n@",
        "# Title\n@",
        "```\n\n@\n\n```",
        "<div>\n\n@\n\n</div>",
        '<div markdown="1">\n\n@\n\n</div>',
        "Text <!--\n\n@\n\n-->",
        "@\n\n: a definition",
        "@\n\n    code",
        "@\n{ .wide }",
        "- item\n\n@\n\n- item",
        "Text[^a]\n\n[^a]: Note\n\n@",
        "\x02table:0\x03\n\n@",
    ],
)
def test_in_any_surroundings(around):
    assert_same_html(around.replace("@", TABLE))


@pytest.mark.parametrize(
    "cell",
    [
        "[1.A.2.f Stationary: Minerals (other)](../3-energy/1A2f.md#trend)",
        "[ a ](b.md)",
        "[a](b.md) and [c](d.md)",
        "[*a*](b.md)",
        "[a](b.md){ .download }",
        "**-/T**",
        "±5% −2",
        "**a** **b**",
        "** a**",
    ],
)
def test_in_a_table_with_links(cell):
    assert_same_html(f"| [a](a.md) | b |\n| :-- | --: |\n| {cell} | 1 |")


def test_a_converter_that_is_used_again_keeps_no_table():
    converter = markdown.Markdown(extensions=[*EXTENSIONS, NumberCells()])
    converter.convert(TABLE)
    assert "<strong>y</strong>" in converter.reset().convert(TABLE.replace("x", "y"))
