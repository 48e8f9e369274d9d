"""The team's own pages in the documents."""

import docx
import pytest
from support import RAILWAYS, description, iir

from generator.export.own_pages import chosen_pages, with_own_pages
from generator.model.errors import ReportError
from generator.render.outline import PagePlan

WRITTEN = ["index.md", "preface.md", "annexes/a.md", "annexes/b.md"]
PLANS = [PagePlan("index.md", "summary"), PagePlan("one.md", "chapter"), PagePlan("two.md", "chapter")]


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        ([], []),
        (["*"], WRITTEN[1:]),
        (["index.md", "annexes/"], ["index.md", "annexes/a.md", "annexes/b.md"]),
        (["docs\\annexes\\b.md"], ["annexes/b.md"]),
    ],
)
def test_which_are_taken(wanted, expected):
    assert chosen_pages(wanted, WRITTEN, "docs") == expected


def test_a_name_that_finds_nothing():
    with pytest.raises(ReportError, match=r"'prefase\.md' in pages"):
        chosen_pages(["prefase.md"], WRITTEN, "docs")


@pytest.mark.parametrize(
    ("navigation", "expected"),
    [
        (None, "index one two ../a ../b"),
        (["b.md", {"Report": ["report/index.md"]}, "a.md"], "../b index one two ../a"),
        (["report/one.md", {"Mine": "b.md"}], "index one ../b two ../a"),
    ],
)
def test_where_they_stand(navigation, expected):
    plans = with_own_pages(PLANS, ["a.md", "b.md"], navigation)
    assert [plan.path.removesuffix(".md") for plan in plans] == expected.split()


def test_in_a_document(report, tmp_path):
    files = {
        "mkdocs.yml": """
            site_name: Air
            plugins: [iir]
            exclude_docs: own/secret.md
            nav: [index.md, Foreword: own/preface.md, report/index.md, help.md]
        """,
        "docs/index.md": "# Welcome",
        "docs/help.md": "# Help",
        "docs/own/secret.md": "# Secret",
        "docs/own/preface.md": "---\nauthor: Hidden\n---\nSee [trains](../report/3-energy/1A3c.md). ![Dot](dot.svg)",
        "docs/own/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="9"/></svg>',
        **description("As [we said](../../own/preface.md)."),
    }
    root = report(RAILWAYS | files, 'charts = false\n[documents]\npages = ["own"]')
    done = iir(root, "export", "docx", "--output", tmp_path / "r.docx")
    assert done.code == 0, done.err
    assert done.err.count("left-out") == 1 and "are left out: help.md" in done.err
    word = docx.Document(tmp_path / "r.docx")
    chapters = [line.text for line in word.paragraphs if line.style.name == "Heading 1"]
    assert chapters[0] == "Foreword" and not {"Welcome", "Help", "Secret"} & set(chapters)
    assert "Hidden" not in word.element.xml and len(word.inline_shapes) == 1
    assert {"trains", "we said"} <= set(word.element.xpath("//w:hyperlink[@w:anchor]//w:t/text()"))
