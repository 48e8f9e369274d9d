"""Exports a report to Word, adopts that into a fresh folder, and checks each link in sentences on changed data.

    python benchmarks/adoption.py FOLDER

Each series gets a factor and a slope of its own, so a figure that points to another series or year prints another
number. The right one is in the same sentence of the original report, built from the changed data.
"""

import csv
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.render.renderer import Renderer

# Runs `iir` in a folder.
Command = Callable[..., object]

LIVE_FIGURE = re.compile(r"\{\{ (?!claim\()(?:chapter|report)\.[^{}]*(?:\[\d{4}\]|\.change\()[^{}]*\}\}")
FIGURE = re.compile(r"(⟦?)([-+]?\d[\d,]*(?:\.\d+)?)%?⟧?(?:(?<=%)|(?<=%⟧)|(?<=⟧)|(?=\xa0))")
MARKUP = re.compile(r"</?\w+>|\]\([^)]*\)|[\[\\*]|^- ")
DIRECTION = re.compile(r"\b(?:fell|rose|above|below)\b")


@dataclass
class Result:
    seconds: float
    # By what it is and what became of it.
    counts: Counter[tuple[str, str]]
    confirmed: int = 0
    # Of those, the ones that print another number than before.
    moved: int = 0
    # The changed report words their sentence otherwise.
    unmatched: int = 0
    wrong: list[str] = field(default_factory=list)

    def share(self, thing: str) -> str:
        linked = self.counts[thing, "linked"]
        found = linked + self.counts[thing, "left"] + self.counts[thing, "contradicted"]
        return f"{linked:,} of {found:,} ({linked / max(found, 1):.0%})"


def run_iir(folder: Path, *arguments: object) -> None:
    done = subprocess.run([sys.executable, "-m", "generator", *map(str, arguments)], cwd=folder, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode()[-3000:])


def round_trip(source: Path, scratch: Path, iir: Command = run_iir) -> Result:
    original, fresh, word = scratch / "original", scratch / "fresh", scratch / "report.docx"
    shutil.copytree(source, original)
    shutil.copytree(source, fresh, ignore=shutil.ignore_patterns("templates", ".iir", "site"))
    iir(original, "export", "docx", "--output", word)
    start = time.perf_counter()
    iir(fresh, "adopt", word)
    result = Result(time.perf_counter() - start, _account(fresh))
    for template in fresh.glob("templates/**/*.j2"):
        template.write_text(LIVE_FIGURE.sub(r"⟦\g<0>⟧", template.read_text("utf-8")), "utf-8")
    before = pages_of(fresh)
    for folder in (original, fresh):
        change_data(folder)
    expected = pages_of(original)
    for path, page in pages_of(fresh).items():
        _check(page, before[path], expected.get(path, ""), result)
    return result


def _account(folder: Path) -> Counter[tuple[str, str]]:
    with next(folder.glob("*/account.csv")).open(encoding="utf-8-sig", newline="") as file:
        return Counter((row["what"], row["outcome"]) for row in csv.DictReader(file))


def pages_of(folder: Path) -> dict[str, str]:
    return {page.path: page.markdown for page in Renderer(Edition(Workspace(folder))).all_pages()}


def change_data(folder: Path) -> None:
    for name in ("activity.csv", "emissions.csv"):
        for table in folder.glob(f"data/**/{name}"):
            head, *rows = csv.reader(table.read_text("utf-8-sig").splitlines())
            for row in rows:
                chance = random.Random(f"{name}{row[:3]}")
                factor, slope = chance.uniform(1.1, 1.9), chance.uniform(-0.004, 0.004)
                for column, title in enumerate(head):
                    if title.isdigit() and row[column][:1].isdigit():
                        row[column] = repr(float(row[column]) * factor * (1 + slope) ** (int(title) - 1980))
            with table.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows([head, *rows])


def _figures(page: str) -> Iterator[tuple[tuple[str, str], bool, str]]:
    """Each with the words that tell which figure of the page it is, and whether it is live."""
    for paragraph in re.split(r"\n\n+|\n(?=- )", page):
        if paragraph.startswith("|"):
            continue
        # A figure that stayed typed has the minus sign of the Word file.
        text = MARKUP.sub("", re.sub(r" *\n *", " ", paragraph)).replace("−", "-")
        opening = " ".join(_without_figures(text).split()[:2])
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", text):
            for figure in FIGURE.finditer(sentence):
                lead = _without_figures(sentence[: figure.start()])
                # In a list, the entry's own name tells which it is, whatever stands before it.
                entry = re.split(r", | and | for | in (?=\d{4} \()|total: ", lead)[-1] if lead.endswith("(") else lead
                following = re.match(r"[^\d(]*(\d{4})?", sentence[figure.end() :])
                year = following[1] if following and not lead.endswith("(") else ""
                kind = " ".join(lead.split()[:4]) if "step" not in lead else "step"
                yield (opening, f"{kind}|{entry}|{year}"), bool(figure[1]), figure[2]


def _without_figures(text: str) -> str:
    return DIRECTION.sub("~", FIGURE.sub("#", text)).replace("\xa0", " ")


def _check(page: str, before: str, original: str, result: Result) -> None:
    expected = defaultdict(list)
    for key, _, number in _figures(original):
        expected[key].append(number)
    earlier = [number for _, is_live, number in _figures(before) if is_live]
    live = [(key, number) for key, is_live, number in _figures(page) if is_live]
    for (key, number), typed in zip(live, earlier, strict=True):
        if len(expected[key]) != 1:
            result.unmatched += 1
        elif _agree(number, expected[key][0]):
            result.confirmed += 1
            result.moved += number != typed
        else:
            result.wrong.append(f"{key}: {number}, and not {expected[key][0]}")


def _agree(one: str, other: str) -> bool:
    """A live figure keeps the decimals that were typed, and the report may now choose others."""
    rounding = sum(0.5 * 10 ** -len(text.partition(".")[2]) for text in (one, other))
    difference = abs(float(one.replace(",", "")) - float(other.replace(",", "")))
    return difference < rounding * 0.999


def rows_of(result: Result) -> Iterator[tuple[str, str, str]]:
    yield "Adopting the report from Word", f"{result.seconds:.0f} s", "60 s"
    yield "Figures in sentences that became live", result.share("figure"), "none"
    contradicted = result.counts["figure", "contradicted"] + result.counts["table cell", "contradicted"]
    yield "Right figures reported as contradicted", str(contradicted), "0"
    checked = f"{len(result.wrong)} of {result.confirmed + len(result.wrong):,}"
    yield "Wrong links in sentences", f"{checked}; {result.unmatched} more have no sentence to compare with", "0"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        found = round_trip(Path(sys.argv[1]), Path(temporary))
    for measured in rows_of(found):
        print(f"| {' | '.join(measured)} |")
    print(*found.wrong, sep="\n")
