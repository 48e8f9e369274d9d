"""The tutorial, followed as it is printed, and the line that installs the program."""

import re
import sys

import docx
import pypdf
import pytest
from support import REPOSITORY
from tutorial_steps import DOCS, follow_tutorial

from generator.model.errors import ReportError
from generator.model.extra import require_extra


def test_the_tutorial_leads_to_a_published_report(tmp_path):
    for step in follow_tutorial(tmp_path):
        if step == 2:
            # Drawing takes long, and has its own tests.
            with (tmp_path / "data/report.toml").open("a", encoding="utf-8") as settings:
                settings.write("charts = false\n")

    def page(code):
        return (tmp_path / f"site/report/3-energy/{code}.html").read_text(encoding="utf-8")

    assert "Illustrative report of Examplia" in page("1A3c")
    assert "diesel trains" in page("1A3c") and "1.54" in page("1A3c")
    assert "were 1.64" not in page("1A3c") and ">15.4<" not in page("1A3c")
    assert "owing to the closure of the last coal-fired power station" in page("1A1a")
    assert "A new survey found" in page("1A4bi")
    assert "A new survey found" in (tmp_path / "changes.html").read_text(encoding="utf-8")
    assert (tmp_path / "site/index.html").is_file()
    assert "illustrative" in pypdf.PdfReader(tmp_path / "report-2025.pdf").pages[0].extract_text()
    assert any("A new survey found" in each.text for each in docx.Document(tmp_path / "report-2025.docx").paragraphs)


@pytest.mark.parametrize(
    ("receipt", "installer", "pages"),
    [
        ("uv-receipt.toml", "uv tool install", [REPOSITORY / "README.md", DOCS / "index.md", DOCS / "tutorial.md"]),
        ("pipx_metadata.json", "pipx install", [DOCS / "index.md"]),
    ],
    ids=["uv", "pipx"],
)
def test_a_missing_extra_is_answered_with_the_manuals_install_line(tmp_path, monkeypatch, receipt, installer, pages):
    (tmp_path / receipt).touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    with pytest.raises(ReportError) as refused:
        require_extra(["a_library_that_is_missing"])
    for page in pages:
        (line,) = re.findall(rf"{installer} [^`\n]*", page.read_text(encoding="utf-8"))
        assert f"run {line}" in str(refused.value)
