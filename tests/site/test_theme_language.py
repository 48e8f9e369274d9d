import json
import re
import subprocess
import sys

import pytest
from support import RAILWAYS, iir


def config(theme="material", plugins="[search, iir]"):
    return {"mkdocs.yml": f"site_name: Bericht\ntheme: {theme}\nplugins: {plugins}\n"}


def languages(root):
    """Of the theme and of the search."""
    page = (root / "site/index.html").read_text(encoding="utf-8")
    index = json.loads((root / "site/search/search_index.json").read_bytes())
    return re.search(r'<html[^>]* lang="([^"]+)"', page)[1], *index["config"]["lang"]


@pytest.mark.parametrize(
    ("language", "files", "expected"),
    [
        ("de-CH", {}, ("de", "de")),
        ("no", config(), ("nb", "no")),
        # Material has no Maltese, and asks for a Slovene stemmer that lunr lacks.
        ("mt", config(), ("en", "en")),
        ("sl", config(), ("sl", "en")),
        ("de", config("{name: material, language: en}"), ("en", "en")),
        ("de", config(plugins="[iir, search: {lang: fr}]"), ("de", "fr")),
        ("de", config("mkdocs"), ("en", "en")),
    ],
)
def test_the_site_follows_the_setting_unless_mkdocs_yml_states_its_own(report, language, files, expected):
    root = report(RAILWAYS | files, f'language = "{language}"\ncharts = false')
    done = iir(root, "build", "--strict")
    assert done.code == 0, done.err
    assert languages(root) == expected


def test_so_does_plain_mkdocs(report):
    root = report(RAILWAYS | config(), 'language = "de"\ncharts = false')
    (root / "docs").mkdir()
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "--strict", "--quiet"], cwd=root, check=True)
    assert languages(root) == ("de", "de")
