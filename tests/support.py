"""Report folders from a dict, and the command line run in this process."""

import csv
import io
import os
import re
import shutil
import socket
import subprocess
import sys
import textwrap
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.cli import main
from generator.model.categories import Nomenclature
from generator.render.renderer import Renderer

REPOSITORY = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("IIR_SHARED", REPOSITORY.parent / "shared"))
IIR = (sys.executable, "-m", "generator")

ACTIVITY = "category,source,unit,1990,2023\n1.A.3.c,Diesel oil,TJ,38458,9900\n"
FACTORS = "category,source,pollutant,unit,1990,2023\n1.A.3.c,Diesel oil,NOx,kg/TJ,1170,740\n"
RAILWAYS = {"data/2025/activity.csv": ACTIVITY, "data/2025/factors.csv": FACTORS}
NATIONAL = {"data/2025/notes.toml": 'coverage = "national"'}
CHAPTER = "3-energy/1A3c.md"

needs_git = pytest.mark.skipif(shutil.which("git") is None, reason="git is not installed")


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is third-party data and not at hand; set IIR_SHARED to its folder")
    return SHARED / name


def shared_rows(name):
    return list(csv.DictReader(shared(name).read_text(encoding="utf-8").splitlines()))


def write(root, files):
    for name, content in files.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
    return root


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and ".iir" not in path.relative_to(folder).parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@dataclass
class Done:
    code: int
    out: str
    err: str

    @property
    def rows(self):
        assert self.code == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))


def iir(root, *arguments):
    out, err, code = io.StringIO(), io.StringIO(), 0
    with (
        mock.patch.object(sys, "argv", ["iir", "-C", *map(str, (root, *arguments))]),
        # Whether a line of progress appears depends on the machine's load.
        mock.patch("generator.cli.console._SECONDS_BETWEEN_LINES", float("inf")),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as stop:
            code = stop.code or 0
    return Done(code, out.getvalue(), err.getvalue())


def figures(root, table="emissions", *options):
    """By the row's leading columns, without the unit: a float or a notation key."""
    found = {}
    for row in iir(root, "table", table, *options).rows:
        key = tuple(
            int(value) if name == "year" else value for name, value in row.items() if name not in ("unit", "value")
        )
        found[key] = row["value"] if row["value"].isalpha() else float(row["value"])
    return found


def refused(root, *arguments):
    done = iir(root, *(arguments or ("table", "emissions")))
    assert done.code == 2, done
    return done.err


def renderer_of(root, submission=None):
    return Renderer(Edition(Workspace(root), submission))


def pages(root, submission=None):
    rendered = renderer_of(root, submission).all_pages()
    return {page.path: page.markdown.replace("\xa0", " ") for page in rendered}


def words(markdown):
    """Without links and subscripts."""
    return re.sub(r"</?sub>", "", re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", markdown))


def table_rows(markdown, name):
    block = re.search(rf"#table-{name} \.caption }}\n\n((?:\|.*\n)+)", markdown)[1]
    head, _, *rows = ([words(cell).strip(" *") for cell in line[1:-1].split("|")] for line in block.splitlines())
    return [head, *rows]


def description(text):
    """A template for the railways chapter that fills one block; its text begins in line 3."""
    template = f'{{% extends "chapter.md.j2" %}}\n{{% block description %}}\n{text}\n{{% endblock %}}\n'
    return {"templates/categories/1A3c.md.j2": template.encode()}


def described(root):
    return pages(root)[CHAPTER].split("Railways\n\n", 1)[1].split("\n\n| Pollutant |")[0].split("\n\n## ")[0]


def national(values, years=(1990, 2023), pollutant="NOx"):
    """An emissions table of all 127 categories, with NO wherever `values` has nothing."""
    rows = ([code, pollutant, "kt", *values.get(code, ["NO"] * len(years))] for code in Nomenclature().total_rows())
    return "\n".join(",".join(map(str, row)) for row in (["category,pollutant,unit", *years], *rows)) + "\n"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(root):
    """The address of a running `iir serve`."""
    with subprocess.Popen([*IIR, "-C", root, "serve", "--port", "0"], stderr=subprocess.PIPE, text=True) as server:
        try:
            yield next(found[0] for line in server.stderr if (found := re.search(r"http://127\.0\.0\.1:\d+/", line)))
        finally:
            server.terminate()


def emissions(years, *rows):
    """An emissions table in kt. Each row is 'category,pollutant,cells...'."""
    lines = [",".join([*row.split(",")[:2], "kt", *row.split(",")[2:]]) for row in rows]
    return "\n".join([f"category,pollutant,unit,{','.join(map(str, years))}", *lines]) + "\n"


def edition_of(root):
    return Edition(Workspace(root))
