"""A build with caches equals one without, whatever was edited. IIR_CACHE_SEEDS raises the number of reports."""

import os
import pickle
import shutil

import pytest
from checker.invented import Inventor
from random_edits import Editor
from support import CHAPTER, NATIONAL, RAILWAYS, description, iir, snapshot, write

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import ReportError
from generator.render.kept_pages import KEPT_KINDS, KeptPages
from generator.render.renderer import Renderer
from generator.site.page_cache import PageCache
from generator.site.sealed import SealedFile

SEEDS = int(os.environ.get("IIR_CACHE_SEEDS", "1"))
EMISSIONS = """category,pollutant,unit,1990,2010,2023
1A1a,NOx,kt,900,700,500
2A1,NOx,kt,1,1,0.2
2A1,SOx,kt,9,8,7
3B1a,NH3,kt,30,20,10
"""
SMALL = RAILWAYS | NATIONAL | {"data/2025/emissions.csv": EMISSIONS}
EARLIER = {name.replace("2025", "2024"): text.replace("700", "650") for name, text in SMALL.items()}
THEME = {
    "mkdocs.yml": "site_name: R\ntheme: {name: null, custom_dir: theme}\nplugins: [iir]\nmarkdown_extensions: [attr_list]",
    "theme/main.html": "{% for p in nav.pages %}{{ p.title }}{% endfor %}{{ page.toc }}{{ page.content }}",
}


def chapters(root, kept):
    return chapters_of(Renderer(Edition(Workspace(root)), kept=kept))


def chapters_of(renderer):
    """By path, each with its downloads, charts and findings, or its error."""
    found = {}
    for plan in renderer.outline.pages:
        if plan.kind in KEPT_KINDS:
            try:
                found[plan.path] = renderer.page(plan)
            except ReportError as error:
                found[plan.path] = str(error)
    return found


def reused(kept):
    return {order.plan.subject for order, page in kept.current.items() if page is kept.earlier.get(order)}


def follow_edits(root, seed):
    """Makes an edit of each kind, and counts the chapters that were reused and the edits that changed one."""
    editor, kept = Editor(root, seed), KeptPages({})
    last = chapters(root, kept)
    workspace, engine = Workspace(root), None
    reuses = effects = 0
    for kind in editor.random.sample(Editor.KINDS, len(Editor.KINDS)):
        before = snapshot(root)
        getattr(editor, kind)()
        try:
            plain = Renderer(Edition(workspace), engine)
        except ReportError:
            for name in snapshot(root).keys() - before.keys():
                (root / name).unlink()
            write(root, before)
            continue
        expected, engine, kept = chapters_of(plain), plain.engine, KeptPages(kept.current)
        assert chapters_of(Renderer(Edition(workspace), engine, kept=kept)) == expected, kind
        reuses += len(reused(kept))
        effects += expected != last
        last = expected
    return reuses, effects


@pytest.mark.parametrize("seed", range(SEEDS))
def test_chapters_follow_edits_of_every_kind(report, seed):
    files = Inventor(seed, is_divided=seed % 2 == 0).files() if seed else SMALL | EARLIER
    reuses, effects = follow_edits(report(files), seed)
    assert reuses > 5 and effects > 5


def test_a_whole_build_follows_edits(report, tmp_path):
    root = report(SMALL | THEME, "charts = false")
    editor = Editor(root, 1)
    editor.chapter_template()
    iir(root, "build")
    for kind in ("newest_cell", "key", "note", "included_template", "own_layout"):
        getattr(editor, kind)()
    clean = shutil.copytree(root, tmp_path / "clean", ignore=shutil.ignore_patterns(".iir", "site", "docs"))
    cached, cold = iir(root, "build"), iir(clean, "build")
    assert cached.code == 0 and cached.err.replace(str(root), "") == cold.err.replace(str(clean), "")
    assert snapshot(root) == snapshot(clean)


def reused_after(root, edit):
    kept = KeptPages({})
    chapters(root, kept)
    kept = KeptPages(kept.current)
    chapters(write(root, edit), kept)
    return reused(kept)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"data/2025/emissions.csv": EMISSIONS.replace("20,10", "20,11")}, {"1A1a", "1A3c", "2A1"}),
        # The total of NOx moves in a year of which no chapter gives a share.
        ({"data/2025/emissions.csv": EMISSIONS.replace("700", "710")}, {"1A3c", "2A1", "3B1a"}),
        ({"data/2025/notes.toml": 'coverage = "national"\n[category.2A1]\nnote = "Kilns."'}, {"1A1a", "1A3c", "3B1a"}),
        (description("Trains."), {"1A1a", "2A1", "3B1a"}),
    ],
)
def test_an_edit_leaves_the_chapters_that_it_does_not_concern(report, edit, expected):
    assert reused_after(report(SMALL | description("Railways.")), edit) == expected


def test_a_reused_chapter_raises_its_findings_and_a_moved_line_moves_them(report):
    claim = '{{ claim("It rose.", chapter.activity[2023] > chapter.activity[1990]) }}'
    root, kept = report(RAILWAYS | description(claim)), KeptPages({})
    chapters(root, kept)
    kept = KeptPages(kept.current)
    assert [finding.place.line for finding in chapters(root, kept)[CHAPTER].findings] == [3]
    assert reused(kept) == {"1A3c"}
    write(root, description(f"\n{claim}"))
    assert [finding.place.line for finding in chapters(root, KeptPages(kept.current))[CHAPTER].findings] == [4]


def test_no_hidden_figure_is_kept(report):
    secret = "category,source,unit,confidential,1990,2023\n1.A.3.c,Diesel oil,TJ,yes,38458,9876.5\n"
    kept = KeptPages({})
    chapters(report(RAILWAYS | {"data/2025/activity.csv": secret}), kept)
    (content,) = kept.current.values()
    for form in (b"9876", b"9,876", pickle.dumps(9876.5)[-9:-1]):
        assert form not in content


def test_nothing_is_kept_if_a_template_is_saved_during_the_build(report):
    root = report(RAILWAYS)
    cache = PageCache(root)
    chapters(root, cache.pages)
    write(root, description("Trains."))
    cache.save()
    assert cache.pages.current and not PageCache(root).pages.earlier


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-3], lambda data: data.replace(b"1,200", b"1,300")]
)
def test_a_damaged_cache_is_empty(tmp_path, damage):
    file = SealedFile(tmp_path, "pages")
    file.write({"page": "1,200 kt"})
    assert SealedFile(tmp_path, "pages").read() == {"page": "1,200 kt"}
    file.path.write_bytes(damage(file.path.read_bytes()))
    assert SealedFile(tmp_path, "pages").read() == {}


def test_a_cache_of_another_folder_or_program_is_empty(tmp_path, monkeypatch):
    ours = write(tmp_path / "ours", {"data/report.toml": ""})
    SealedFile(ours, "pages").write({"page": "text"})
    copied = shutil.copytree(ours, tmp_path / "copied")
    os.utime(copied / ".iir/.gitignore", (0, 0))
    assert SealedFile(copied, "pages").read() == {}
    monkeypatch.setattr("generator.site.sealed.program_state", lambda: "newer")
    assert SealedFile(ours, "pages").read() == {}
