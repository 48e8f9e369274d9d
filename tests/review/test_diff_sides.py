"""What a name on the command line stands for."""

import subprocess

import pytest
from support import ACTIVITY, FACTORS, RAILWAYS, iir, needs_git, refused, write

from generator.model.errors import ReportError
from generator.review.diff.git import find_revision

STALE = {"docs/report/index.md": "# Summary\n\nAn old build says 9,900 TJ.\n"}
EDITED = {"data/2025/activity.csv": ACTIVITY.replace("9900", "8000")}


def commit(folder):
    for command in ("init -q", "add .", "-c user.name=Team -c user.email=team@example.org commit -qm Publish"):
        subprocess.run(["git", *command.split()], cwd=folder, check=True)


def link(path, target):
    try:
        path.symlink_to(target)
    except OSError:
        pytest.skip("this system makes no symbolic links")


@needs_git
def test_a_report_folder_is_its_data_and_not_its_last_build(report, monkeypatch):
    root = report(RAILWAYS | STALE)
    monkeypatch.chdir(root)
    commit(root)
    assert iir(root, "diff", "HEAD", ".", "--exit-code").code == 0
    write(root, EDITED)
    assert "+Diesel oil | 2023 | 8,000" in iir(root, "diff", "HEAD", ".").out
    commit(root)
    assert "+Diesel oil | 2023 | 8,000" in iir(root, "diff", "HEAD~1", "HEAD").out


@needs_git
def test_committed_pages_do_not_show_what_is_confidential_now(report):
    root = report(RAILWAYS | STALE)
    commit(root)
    marked = ACTIVITY.replace("2023\n", "2023,confidential\n").replace("9900", "9900,yes")
    done = iir(write(root, {"data/2025/activity.csv": marked}), "diff", "HEAD", 2025)
    assert done.code == 0 and "9,900" not in done.out


@needs_git
def test_links_are_followed_within_a_revision(tmp_path):
    root = tmp_path / "report"
    write(tmp_path, {"kept/2024/factors.csv": FACTORS, "kept/2025/activity.csv": ACTIVITY, "report/README": ""})
    write(tmp_path, {".gitattributes": "activity.csv export-ignore"})
    link(root / "data", "../kept")
    link(tmp_path / "kept/2025/factors.csv", "../2024/factors.csv")
    link(tmp_path / "kept/2025/_aside.csv", "nowhere")
    commit(tmp_path)
    find_revision(root, "HEAD").extract("data", tmp_path / "out")
    found = {path.name: path.read_text(encoding="utf-8") for path in (tmp_path / "out/2025").iterdir()}
    assert found == {"activity.csv": ACTIVITY, "factors.csv": FACTORS}


@needs_git
@pytest.mark.parametrize("target", ["../../elsewhere.csv", "factors.csv", "."])
def test_a_link_that_leads_nowhere_is_named(tmp_path, target):
    write(tmp_path, {"data/activity.csv": ACTIVITY})
    link(tmp_path / "data/factors.csv", target)
    commit(tmp_path)
    with pytest.raises(ReportError, match=r"'data.*link"):
        find_revision(tmp_path, "HEAD").extract("data", tmp_path / "out")


def test_a_report_folder_without_submissions(report, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert "the report has no submission yet" in refused(report({}), "diff", ".", ".")
