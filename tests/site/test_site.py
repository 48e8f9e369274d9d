import csv
import json
import re
import shutil
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

import markdown
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ACTIVITY, RAILWAYS, description, free_port, iir, snapshot, write

from generator.site.number_cells import NumberCells

EXTENSIONS = ["admonition", "attr_list", "footnotes", "tables", "toc", "pymdownx.details", "pymdownx.superfences"]


def both_ways(text):
    return [markdown.markdown(text, extensions=extensions) for extensions in (EXTENSIONS, [*EXTENSIONS, NumberCells()])]


def test_sparing_number_cells_gives_the_same_html(example_pages):
    for text in example_pages[2024].values():
        plain, spared = both_ways(text)
        assert spared == plain


CELL = st.lists(
    st.sampled_from(
        ["1,234", "-0.5%", "NA", " ", "*", "**", "_", "<sub>x</sub>", "<", "&", "|", ":", "a", "–", "\xa0", "1."]
    ),
    max_size=3,
)


@given(st.lists(CELL.map("".join), min_size=4, max_size=4), st.sampled_from(["", "!!! note\n\n    ", "- item\n\n    "]))
def test_and_for_any_cells(cells, start):
    lines = [f"| {cells[0]} | {cells[1]} |", "| :-- | --: |", f"| **{cells[2]}** | {cells[3]} |"]
    plain, spared = both_ways(start + ("\n    " if start else "\n").join(lines) + "\n\nText")
    assert spared == plain


def test_each_table_can_be_downloaded_at_full_precision(built_example):
    folder = built_example / "site/report/4-industry"
    links = re.findall(r'class="download" href="([^"]+)"', (folder / "2G4.html").read_text(encoding="utf-8"))
    assert len(links) == (built_example / "docs/report/4-industry/2G4.md").read_text(encoding="utf-8").count("**Table ")
    download = folder / next(link for link in links if link.endswith("mobile-emissions.csv"))
    copper = next(row for row in csv.reader(download.read_text(encoding="utf-8-sig").splitlines()) if row[0] == "Cu")
    assert float(copper[-1]) == pytest.approx(1811 * 778 / 0.03985 / 1e6, rel=1e-14)


def test_the_search_index_has_the_words_of_tables_but_not_their_numbers(built_example):
    entries = json.loads((built_example / "site/search/search_index.json").read_bytes())["docs"]
    text = " ".join(entry["text"] for entry in entries)
    assert "All classes" in text and "19,523" not in text


def test_no_link_is_broken(built_example):
    for page in (built_example / "site").rglob("*.html"):
        for address in (
            re.findall(r'(?:href|src)="([^"#:]+)[#"]', page.read_text(encoding="utf-8"))
            if page.name != "404.html"
            else ()
        ):
            assert (page.parent / address).exists(), (page, address)


@pytest.mark.parametrize("link", ["gone.md", "../index.md#gone"])
def test_a_broken_link_fails_a_strict_build_every_time(report, link):
    root = report(RAILWAYS | description(f"[gone]({link})"), "charts = false")
    for _ in range(2):
        done = iir(root, "build", "--strict")
        assert done.code == 1 and link in done.err


@pytest.fixture
def small(tmp_path):
    iir(tmp_path, "init", "small")
    return write(tmp_path / "small", RAILWAYS)


def test_plain_mkdocs_builds_the_same_site(small):
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "--strict", "--quiet"], cwd=small, check=True)
    by_mkdocs = snapshot(small)
    assert iir(small, "build").code == 0
    assert snapshot(small) == by_mkdocs


def test_plain_mkdocs_serves_and_follows_the_data(small):
    address = f"127.0.0.1:{free_port()}"

    def shows(text):
        for _ in range(300):
            with (
                suppress(OSError),
                urllib.request.urlopen(f"http://{address}/report/3-energy/1A3c.html", timeout=30) as page,
            ):
                if text in page.read():
                    return True
            time.sleep(0.2)
        return False

    with subprocess.Popen([sys.executable, "-m", "mkdocs", "serve", "--quiet", "-a", address], cwd=small) as server:
        try:
            assert shows(b"9,900")
            write(small, {"data/2025/activity.csv": ACTIVITY.replace("9900", "8800")})
            assert shows(b"8,800")
        finally:
            server.terminate()


def test_zensical_builds_the_same_table_cells(built_example, tmp_path):
    shutil.copytree(built_example / "docs", tmp_path / "docs")
    shutil.copy(built_example / "mkdocs.yml", tmp_path)
    subprocess.run([sys.executable, "-m", "zensical", "build"], cwd=tmp_path, check=True, capture_output=True)

    def cells(site):
        found = {
            page.relative_to(site): re.findall(r"<td[^>]*>(.*?)</td>", page.read_text(encoding="utf-8"))
            for page in site.rglob("*.html")
        }
        return {page: [re.sub(r"<[^>]*>", "", cell) for cell in row] for page, row in found.items() if row}

    assert cells(tmp_path / "site") == cells(built_example / "site") != {}
