"""The first page, the words that the search gets, and a preface before the report."""

import re

import pytest
from support import RAILWAYS, REPOSITORY, iir

from generator.site.navigation import home_page
from generator.site.search_text import for_search


@pytest.mark.parametrize(
    ("printed", "typed"),
    [("NO<sub>x</sub>", "NOx"), ("PM<sub>2.5</sub>", "PM2.5"), ("NH₃", "NH3"), ("m<sup>3</sup>", "m3")],
)
def test_the_search_gets_a_symbol_as_it_is_typed(printed, typed):
    assert for_search(f"<h1>{printed}: trend</h1>") == f"<h1>{typed}: trend</h1>"


def test_the_first_page_has_the_title_a_way_in_and_two_levels_of_contents():
    energy = [{"3 Energy": "report/3/index.md"}, {"1.A [Fuel]": [{"Railways": "report/3/1A3c.md"}]}]
    page = home_page(["A <b> report", "Submission 2025"], [{"Summary": "report/index.md"}, {"3 Energy": energy}])
    assert [line for line in page.splitlines() if line] == [
        "# A &lt;b&gt; report",
        "Submission 2025",
        "[Summary](report/index.md){ .md-button .md-button--primary }",
        "- [Summary](report/index.md)",
        "- [3 Energy](report/3/index.md)",
        "    - [1.A &#91;Fuel&#93;](report/3/1A3c.md)",
    ]


def test_the_manuals_lines_put_a_preface_first(report):
    manual = (REPOSITORY / "docs/manual/documents.md").read_text(encoding="utf-8")
    (lines,) = re.findall(r'(?s)```yaml title="mkdocs.yml"\n(.*?)```', manual)
    root = report(RAILWAYS | {"docs/preface.md": "# Preface", "data/report.toml": "format = 1\ncharts = false"})
    settings = (REPOSITORY / "generator/store/skeleton/mkdocs.yml").read_text(encoding="utf-8")
    assert "".join(f"# {line}\n" for line in lines.splitlines()) in settings
    (root / "mkdocs.yml").write_text(settings + lines, encoding="utf-8")
    done = iir(root, "build", "--strict")
    assert done.code == 0, done.err
    assert '<link rel="next" href="preface.html">' in (root / "site/index.html").read_text(encoding="utf-8")
    assert '<link rel="next" href="report/index.html">' in (root / "site/preface.html").read_text(encoding="utf-8")
