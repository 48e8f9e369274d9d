"""Two processes share the pages of a large report, and the result is that of one."""

import os
import shutil
import time

import pytest
from support import ACTIVITY, CHAPTER, RAILWAYS, description, edition_of, iir, refused, snapshot, write

from generator.render.renderer import Renderer
from generator.site import second_renderer
from generator.site.chart_cache import ChartCache
from generator.site.page_exchange import PageExchange
from generator.site.shared_content import SharedContent

# A theme of one line builds in a fraction of Material's time.
SITE = {
    "mkdocs.yml": "site_name: R\ntheme: {name: null, custom_dir: theme}\nplugins: [iir]\n"
    "markdown_extensions: [attr_list, footnotes]\n",
    "theme/main.html": "{{ page.content }}",
}


@pytest.fixture
def root(report):
    return report(RAILWAYS | SITE, "charts = false")


@pytest.fixture
def as_if_large(monkeypatch):
    def switch_on():
        monkeypatch.setattr(second_renderer, "WORTHWHILE_BYTES", 0)
        monkeypatch.setattr(os, "cpu_count", lambda: 2)

    return switch_on


def test_the_second_process_hands_over_the_same_pages(root):
    renderer = Renderer(edition_of(root))
    # The list of abbreviations gathers from all other pages, so the build makes it.
    expected = [page for page in renderer.all_pages() if page.path != "appendices/abbreviations.md"]
    received = []
    with second_renderer.second_renderer(root, None, None) as work:
        exchange = PageExchange(work.scratch, renderer.outline)
        for _ in range(1200):
            if len(received) < len(expected):
                time.sleep(0.1)
                received += exchange.handed_over()
    assert {page.path: page for page in received} == {page.path: page for page in expected}


def test_no_page_is_taken_twice(root, tmp_path_factory):
    outline, scratch = Renderer(edition_of(root)).outline, tmp_path_factory.mktemp("scratch")
    first, second = (PageExchange(scratch, outline).taken_in_turn() for _ in range(2))
    assert [next(first), next(second), next(second), next(first)] == outline.pages[:4]


def test_the_build_uses_what_is_handed_over_and_renders_what_never_comes(root, tmp_path_factory):
    alone, scratch = Renderer(edition_of(root)), tmp_path_factory.mktemp("scratch")
    other = PageExchange(scratch, alone.outline)
    taken = other.taken_in_turn()
    delivered, lost = next(taken), next(taken)
    alone.page(delivered).markdown = "From the other process"
    other.hand_over(delivered, alone.page(delivered))
    with ChartCache(root) as charts:
        content = SharedContent(edition_of(root), charts, scratch)
        assert content.page(delivered.path).markdown == "From the other process"
        assert content.page(lost.path) == alone.page(lost)


def test_nothing_is_shared_if_a_file_was_saved_while_the_data_was_read(root, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("scratch")
    work = second_renderer.SharedWork(root, scratch, second_renderer.state_of(root))
    assert work.is_undisturbed()
    write(root, {"data/2025/activity.csv": ACTIVITY.replace("9900", "50")})
    second_renderer.render_share(work, None, None)
    assert not work.is_undisturbed() and not list(scratch.iterdir())


def test_a_shared_build_gives_the_same_files_and_words(root, as_if_large):
    write(root, description('{{ claim("it rose", 1 > 2) }} [A slip](nowhere.md)'))

    def from_nothing():
        for name in (".iir", "site", "docs/report"):
            shutil.rmtree(root / name, ignore_errors=True)
        messages = iir(root, "build").err
        return messages, {name: content for name, content in snapshot(root).items() if not name.startswith(".iir")}

    messages, files = from_nothing()
    assert "it rose" in messages and "nowhere.md" in messages and f"docs/report/{CHAPTER}" in files
    as_if_large()
    assert from_nothing() == (messages, files)


def test_a_shared_build_names_the_errors_of_all_pages_and_writes_nothing(root, as_if_large):
    write(root, description("{{ first_slip }}") | {"templates/pages/summary.md.j2": "{{ second_slip }}"})
    as_if_large()
    message = refused(root, "build")
    assert "first_slip" in message and "second_slip" in message and not (root / "site").exists()
