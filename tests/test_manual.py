"""The manual's commands and examples, run as they are printed."""

import csv
import re
import shlex
import subprocess
import sys

import pytest
from support import CHAPTER, REPOSITORY, description, iir, needs_git, pages, write
from workbooks import annex_workbook

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.render.renderer import Renderer
from generator.store.data_tables import csv_bytes


def text_of(page):
    return (REPOSITORY / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    """The title and content of each code block."""
    return re.findall(rf'(?ms)^```{language}(?: title="([^"]+)")?\n(.*?)^```', text_of(page))


def run(line, folder):
    program, *arguments = shlex.split(line, comments=True)
    if program == "git":
        subprocess.run(
            ["git", "-c", "user.name=Team", "-c", "user.email=team@example.org", *arguments], cwd=folder, check=True
        )
    else:
        done = iir(".", *arguments)
        assert done.code == ("exits with 1" in line), (line, done)


def fill_the_new_year(folder):
    """What the team does in step 3: here, 2024 repeats 2023 and the rules that hold values reach one year further."""
    for path in folder.rglob("*.csv"):
        head, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
        if "2024" in head:
            at = head.index("2024")
            rows = [
                [cell.replace("to 2023", "to 2024") for cell in (*row[:at], row[at - 1], *row[at + 1 :])]
                for row in rows
            ]
            path.write_bytes(csv_bytes([head, *rows]))


@needs_git
def test_the_first_look_and_the_walk_through_a_year(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("index.md", "console")[0][1].splitlines():
        run(line, tmp_path)
    ((_, program),) = blocks("manual/commands.md", "python")
    assert (
        subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout == "35.4\n"
    )

    demo = tmp_path / "demo"
    monkeypatch.chdir(demo)
    annex_workbook(demo / "last-year.xlsx")
    for line in "".join(content for _, content in blocks("manual/year.md", "console")).splitlines():
        run(line, demo)
        if line.startswith("iir check") and "exits with 1" in line:
            fill_the_new_year(demo / "data/2026")
    assert "2024" in (demo / "changes.html").read_text(encoding="utf-8")
    assert (demo / "annex1.xlsx").stat().st_size


@pytest.fixture
def documented(report):
    """A report made of the manual's own files."""
    tables = {f"data/2025/{name}": content for name, content in blocks("manual/your-report.md", "csv")}
    settings = {
        f"data/{'2025/' * (name == 'notes.toml')}{name}": content for name, content in blocks("manual/data.md", "toml")
    }
    return report(tables | settings)


EXAMPLES = re.findall(r"(?ms)^```jinja\n(.*?)^```\n\n```text\n(.*?)^```", text_of("manual/templates.md"))


@pytest.mark.parametrize(("template", "printed"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_template_examples(documented, template, printed):
    assert printed in pages(write(documented, description(template)))[CHAPTER]


def test_the_example_chapter(documented):
    name, template = blocks("manual/templates.md", "jinja")[0]
    text = pages(write(documented, {f"templates/{name}": template}))[CHAPTER]
    assert "covers diesel trains" in text and re.search(
        r"(?s)emissions fell by 83\.7%.*Most lines were electrified", text
    )


def test_every_name_in_the_reference_exists():
    renderer = Renderer(Edition(Workspace(REPOSITORY)))
    renderer.title("home")
    report, say = (renderer.engine.environment.globals[name] for name in ("report", "say"))
    chapter = report.part("solvent-products")
    series = chapter.emission("NMVOC")
    views = {
        "`chapter`": chapter,
        "A source": chapter.sources[0],
        "A series": series,
        "A figure": series.latest,
        "A change": series.change(),
        "An uncertainty": chapter.uncertainties[0],
        "`report`": report,
    }
    text = text_of("manual/templates.md")
    for label, view in views.items():
        row = re.sub(r" \([^)]*\)", "", re.search(rf"(?m)^\| {label} \|(.*)", text)[1])
        assert set(re.findall(r"`([a-z_]+)", row)) <= set(dir(view)), label
    macros = re.search(r"(?s)\| `say\.` \|.*?\n\n", text)[0]
    assert set(re.findall(r"`([a-z_]+)\(", macros)) <= set(dir(say))
