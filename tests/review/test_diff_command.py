"""How the options of `iir diff` combine, and its JSON. All figures are invented."""

import json
import re
import subprocess
import sys
from pathlib import Path

import docx
import pytest
from support import RAILWAYS, REPOSITORY, iir, refused, write

PAGE = "3-energy/1A3c.md"
OLD = """# Railways

## Trends

The team asked the operator for its data.

**Table 1:** Emissions, in kt
{ #table-emissions .caption }

| Pollutant | 1990 | 2020 |
| :-- | --: | --: |
| NOx | 4.8 | 1.1 |
"""
NEW = OLD.replace("asked", "begged").replace("4.8", "5.2")


@pytest.fixture
def diff(tmp_path, monkeypatch):
    """Compares two folders of Markdown."""
    monkeypatch.chdir(tmp_path)

    def run(*options, new=NEW, path=PAGE):
        write(tmp_path, {f"old/{PAGE}": OLD, f"new/{path}": new})
        return iir(tmp_path, "diff", "old", "new", *options)

    return run


def changes(done, *fields):
    return [tuple(change[field] for field in fields) for change in json.loads(done.out)["changes"]]


def test_json_has_every_change_with_its_place(diff):
    done = diff("--format", "json")
    place = {"action": "changed", "page": PAGE, "section": "Trends", "category": "1A3c", "cells": []}
    sentence = {"kind": "prose", "type": "sentence", "pollutants": [], "table": None, "row": None, "column": None}
    cell = {"kind": "figures", "type": "cell", "pollutants": ["NOx"], "table": "Emissions, in kt"}
    wordings = {"old": "The team asked the operator for its data.", "new": "The team begged the operator for its data."}
    assert json.loads(done.out)["changes"] == [
        place | sentence | wordings,
        place | cell | {"row": "NOx", "column": "1990", "old": "4.8", "new": "5.2"},
    ]
    assert (done.code, done.err) == (0, "")


def test_json_of_rows_columns_headings_and_captions(diff):
    table = "| Gas | 1990 | 2020 | 2021 |\n| :-- | --: | --: | --: |\n| NOx | 4.8 | 1.1 | 1.0 |\n| SOx | 3 | 2 | 1 |\n"
    done = diff("--format", "json", new=OLD.split("| Pollutant")[0].replace("in kt", "in t") + table)
    assert changes(done, "type", "action", "old", "new") == [
        ("caption", "changed", "Emissions, in kt", "Emissions, in t"),
        ("heading", "changed", "Pollutant", "Gas"),
        # The same digits in another unit are another amount.
        ("cell", "changed", "4.8", "4.8"),
        ("cell", "changed", "1.1", "1.1"),
        ("column", "added", None, "2021"),
        ("row", "added", None, "SOx"),
    ]
    assert changes(done, "row", "column", "cells")[4] == (None, "2021", [{"label": "NOx", "value": "1.0"}])


def test_json_of_a_moved_page(diff):
    done = diff("--format", "json", new=OLD, path="3-energy/1A5b.md")
    assert changes(done, "type", "action", "old", "new") == [("page", "moved", PAGE, "3-energy/1A5b.md")]


def test_the_manual_names_every_field(diff):
    result = json.loads(diff("--format", "json").out)
    manual = (REPOSITORY / "docs/manual/diff.md").read_text(encoding="utf-8")
    records = [result, result["summary"], result["summary"]["headlines"][0], result["pages"][0], result["changes"][0]]
    assert {name for record in records for name in record} <= set(re.findall(r"`(\w+)`", manual))


def test_json_stays_json_without_differences_and_beside_files(diff):
    assert changes(diff("--format", "json", new=OLD)) == []
    result = json.loads(diff("--format", "json", "--summary", "--html", "a.html", "--docx", "a.docx").out)
    assert set(result) == {"old", "new", "summary"} and result["summary"]["headlines"]
    assert "begged" in Path("a.html").read_text(encoding="utf-8")
    assert docx.Document("a.docx").paragraphs[0].text == "Changes from old to new"


def test_only_may_be_repeated(diff):
    assert changes(diff("--format", "json", "--only", "prose"), "kind") == [("prose",)]
    assert len(changes(diff("--format", "json", "--only", "prose", "--only", "Figures"))) == 2
    text = diff("--only", "figures").out
    assert "5.2" in text and "begged" not in text


@pytest.mark.parametrize("options", [("--only", "statements"), ("--category", "5")])
@pytest.mark.parametrize("output", [(), ("--summary",), ("--format", "json")])
def test_a_filter_that_hides_all_is_named(diff, options, output):
    done = diff(*options, *output, "--exit-code")
    assert done.code == 0 and f"{options[0]} hides" in done.err and "No differences" not in done.out + done.err


@pytest.mark.parametrize("options", [(), ("--summary",), ("--only", "prose"), ("--format", "json")])
def test_exit_codes(diff, options):
    assert (diff(*options).code, diff(*options, "--exit-code").code) == (0, 1)
    same = diff(*options, "--exit-code", new=OLD)
    assert (same.code, same.err) == (0, "No differences.\n")


def test_the_summary_of_data_names_the_filter_that_empties_it(report):
    earlier = {name.replace("2025", "2024"): text.replace("9900", "9000") for name, text in RAILWAYS.items()}
    root = report(RAILWAYS | earlier)
    arguments = ("diff", "2024", "2025", "--summary", "--exit-code", "--only")
    hidden, shown = iir(root, *arguments, "prose"), iir(root, *arguments, "figures")
    assert hidden.code == 0 and "--only hides" in hidden.err
    assert shown.code == 1 and "1.A.3.c" in shown.out


def test_a_long_text_points_to_the_summary(diff):
    long = OLD + "".join(f"| Source {number} | 1 | 2 |\n" for number in range(300))
    assert "--summary" in diff(new=long).err and diff().err == ""


def test_a_word_file_that_is_open_is_left_as_it_is(diff, monkeypatch):
    def deny(*_):
        raise PermissionError(13, "Access is denied")

    Path("a.docx").write_bytes(b"mine")
    monkeypatch.setattr(Path, "replace", deny)
    done = diff("--docx", "a.docx")
    assert done.code == 2 and "open in another program" in done.err and Path("a.docx").read_bytes() == b"mine"


def test_word_is_refused_before_the_work(tmp_path, monkeypatch):
    assert "End it with .docx" in refused(tmp_path, "diff", "1", "2", "--docx", tmp_path / "a.doc")
    assert "own data" in refused(tmp_path, "diff", "1", "2", "--docx", tmp_path / "data/a.docx")
    monkeypatch.setattr("generator.model.extra.find_spec", lambda module: None)
    assert 'the extra "export"' in refused(tmp_path, "diff", "1", "2", "--docx", tmp_path / "a.docx")


def test_help_loads_no_comparison():
    program = "import sys, generator.cli.commands; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "docx", "jinja2", "generator.review.diff.run"} & set(loaded)
