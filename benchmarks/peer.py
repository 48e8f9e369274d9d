"""The peer: the same pages from MkDocs Material, its macros and table-reader plugins, and matplotlib.

It gets ready CSV files, so it calculates nothing and writes no sentence.
"""

import csv
import json
import re
import shutil
from pathlib import Path
from typing import Any

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.render.renderer import Renderer

_TABLE = re.compile(r"^\|.*\|\n\|[ :|-]+\|\n(?:\|.*\|\n)+", re.MULTILINE)
_MACROS = """
from pathlib import Path

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt
import pandas as pd

drawn = {}


def define_env(env):
    @env.macro
    def chart(data, target, unit):
        figure, axes = plt.subplots(figsize=(7, 3.2))
        for name, rows in pd.read_csv(data).groupby("name", sort=False):
            axes.bar(rows.year, rows.height, bottom=rows.bottom, label=name)
        axes.set_ylabel(unit)
        axes.legend(ncols=4)
        Path("charts").mkdir(exist_ok=True)
        drawn[target] = Path("charts", f"{len(drawn)}.svg")
        figure.savefig(drawn[target])
        plt.close(figure)
        return ""


def on_post_build(env):
    for target, path in drawn.items():
        path.replace(Path(env.conf["site_dir"], "report", target))
"""


def write_plain(report: Path, target: Path) -> None:
    """The finished Markdown of a built report, for MkDocs without the plugin."""
    shutil.copytree(report / "docs", target / "docs")
    (target / "docs/index.md").write_text("# Report\n")
    (target / "mkdocs.yml").write_text((report / "mkdocs.yml").read_text().replace("[search, iir]", "[search]"))


def _bar(entry: dict[str, Any]) -> list[object]:
    """The peer draws the one chart of lines as bars too."""
    if "y2" not in entry:
        return [entry["name"], entry["x"], 0, entry["y"]]
    return [entry["name"], round(entry["x"] + 0.4), entry["y"], entry["y2"] - entry["y"]]


def write_peer(report: Path, target: Path) -> None:
    write_plain(report, target)
    config = target / "mkdocs.yml"
    config.write_text(config.read_text().replace("[search]", "[search, macros, table-reader]"))
    (target / "main.py").write_text(_MACROS)
    (target / "ready").mkdir()
    count = 0

    def ready(rows: list[list[object]]) -> str:
        nonlocal count
        count += 1
        with (target / f"ready/{count}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return f"ready/{count}.csv"

    def table(match: re.Match[str]) -> str:
        head, rule, *body = ([cell.strip() for cell in line[1:-1].split("|")] for line in match[0].splitlines())
        align = ["right" if cell == "--:" else "left" for cell in rule]
        options = f"dtype='str', keep_default_na=False, disable_numparse=True, colalign={align}"
        return f"{{{{ read_csv('{ready([list(row) for row in (head, *body)])}', {options}) }}}}\n"

    for page in Renderer(Edition(Workspace(report))).all_pages():
        text = _TABLE.sub(table, page.markdown)
        for path, spec in ((path, json.loads(spec)) for path, spec in page.charts.items()):
            bars = [_bar(entry) for entry in spec["data"]["values"]]
            unit = spec["encoding"]["y"]["axis"]["title"]
            text += f"{{{{ chart('{ready([['name', 'year', 'bottom', 'height'], *bars])}', '{path}', '{unit}') }}}}"
        (target / "docs/report" / page.path).write_text(text, encoding="utf-8")
