"""Measures speed and memory against the targets in the manual: python benchmarks/run.py [MEASURE ...]"""

import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import psutil
from adoption import round_trip, rows_of
from adoption_tables import table_rows_of, table_trip
from exports import export_rows, show_all_years
from inventory import SUBMISSIONS, YEARS, write_inventory
from peer import write_peer, write_plain
from uncertain import uncertainty_rows

IIR = (sys.executable, "-m", "generator")
MKDOCS = (sys.executable, "-m", "mkdocs", "build", "--quiet")
SWISS = Path(os.environ.get("IIR_SHARED", Path(__file__).resolve().parents[2] / "shared")) / "inventories/CH_2023.xlsx"
SECOND_SUBMISSION = Path(__file__).resolve().parents[1] / "tests/second_submission.py"
CALCULATE = "import pathlib, generator.calc.workspace as w; w.Workspace(pathlib.Path()).pair()"
# Changed one after the other. Most are in the newest year, where a cell moves the shares of other categories.
SWISS_CELLS = (
    ("1.A.1.a,NOx,", 2021),
    ("3.B.1.a,NH3,", 2021),
    ("1.A.4.b i,PM2.5,", 2010),
    ("1.A.2.f,Hg,", 2021),
    ("2.D.3.d,NMVOC,", 2020),
)
# At Germany's size: the folder of a chapter, its category, and the table that is saved.
SAVED_TABLES = (
    ("3-energy", "1A3c", "activity"),
    ("3-energy", "1A1a", "factors"),
    ("4-industry", "2A1", "activity"),
    ("5-agriculture", "3B1a", "factors"),
    ("6-waste", "5A", "activity"),
)

# Measure, result, target.
Row = tuple[str, str, str]


def measure(folder: Path, *command: str) -> tuple[float, float]:
    """Seconds, and the peak memory in MB of the process and its children together."""
    with tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, cwd=folder, stdout=output, stderr=output)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.1)
        seconds = time.perf_counter() - start
        output.seek(0)
        if process.wait():
            sys.exit(f"{' '.join(command)} failed:\n{output.read().decode()[-3000:]}")
    return seconds, peak / 1e6


def typical(folder: Path, *command: str) -> tuple[float, float]:
    """The median time of three runs, and their highest memory."""
    runs = [measure(folder, *command) for _ in range(3)]
    return statistics.median(seconds for seconds, _ in runs), max(memory for _, memory in runs)


def cold(scratch: Path) -> Iterator[Row]:
    for charts, name, target in ((True, "Cold build with charts", 10), (False, "Cold build without charts", 4)):
        report, peer = scratch / f"ours-{charts}", scratch / f"peer-{charts}"
        write_inventory(report, charts=charts)
        ours, _ = measure(report, *IIR, "build")
        write_peer(report, peer)
        theirs, _ = measure(peer, *MKDOCS)
        yield (
            name,
            f"{ours:.1f} s against {theirs:.1f} s: {theirs / ours:.1f} times",
            f"{target} times the peer's speed",
        )


def uncertainty(scratch: Path) -> Iterator[Row]:
    yield from uncertainty_rows(scratch, measure, *IIR, "build")


def _swiss_report(scratch: Path) -> Path:
    report = scratch / "ch"
    measure(scratch, *IIR, "init", "ch", "--country", "CH")
    measure(report, *IIR, "import", str(SWISS), "--submission", "2023")
    return report


def _change_cell(table: Path, row: str, year: int, times: float) -> None:
    """In the first row that begins with these words."""
    head, *lines = table.read_text(encoding="utf-8").splitlines()
    position = next(position for position, line in enumerate(lines) if line.startswith(row))
    cells, column = lines[position].split(","), head.split(",").index(str(year))
    cells[column] = str(float(cells[column]) * times)
    lines[position] = ",".join(cells)
    table.write_text("\n".join([head, *lines, ""]), encoding="utf-8")


def swiss(scratch: Path) -> Iterator[Row]:
    if not SWISS.exists():
        yield "Swiss report", f"skipped: {SWISS.name} is not at hand", ""
        return
    report = _swiss_report(scratch)
    measure(report, *IIR, "build")
    write_plain(report, scratch / "plain")
    table = next(report.glob("data/*/imported/*/emissions.csv"))
    rebuilds, plain_builds = [], []
    for row, year in SWISS_CELLS:
        _change_cell(table, row, year, 1.1)
        rebuilds.append(measure(report, *IIR, "build")[0])
        plain_builds.append(measure(scratch / "plain", *MKDOCS)[0])
    ours, plain = statistics.median(rebuilds), statistics.median(plain_builds)
    yield (
        "Swiss rebuild after one changed cell",
        f"{ours:.1f} s against {plain:.1f} s: {ours / plain:.2f}",
        "0.6 of plain MkDocs",
    )
    shutil.rmtree(report / ".iir")
    seconds, memory = measure(report, *IIR, "export", "pdf", "--output", "report.pdf")
    yield "Swiss report as PDF, charts not cached", f"{seconds:.0f} s, {memory:.0f} MB", "90 s, 2,000 MB"


def exports(scratch: Path) -> Iterator[Row]:
    write_inventory(scratch / "large")
    yield from export_rows("Germany's size", scratch / "large", measure)
    if not SWISS.exists():
        yield "Swiss report with all years", f"skipped: {SWISS.name} is not at hand", ""
        return
    report = _swiss_report(scratch)
    show_all_years(report)
    yield from export_rows("Swiss report with all years", report, measure)


def diff(scratch: Path) -> Iterator[Row]:
    write_inventory(scratch / "large")
    seconds, memory = typical(scratch / "large", *IIR, "diff", *map(str, SUBMISSIONS), "--summary")
    yield "Summary of a diff, every category revised", f"{seconds:.1f} s, {memory:.0f} MB", "none"
    if not SWISS.exists():
        yield "Summary of a Swiss diff", f"skipped: {SWISS.name} is not at hand", ""
        return
    report = _swiss_report(scratch)
    measure(report, sys.executable, str(SECOND_SUBMISSION), ".")
    seconds, memory = typical(report, *IIR, "diff", "2023", "2024", "--summary")
    yield "Summary of a Swiss diff", f"{seconds:.1f} s, {memory:.0f} MB", "15 s"


def adoption(scratch: Path) -> Iterator[Row]:
    if not SWISS.exists():
        yield "Adopting the Swiss report", f"skipped: {SWISS.name} is not at hand", ""
        return
    report = _swiss_report(scratch)
    yield from rows_of(round_trip(report, scratch))
    yield from table_rows_of(table_trip(report, scratch, scratch / "report.docx"))


def preview(scratch: Path) -> Iterator[Row]:
    write_inventory(scratch)
    with subprocess.Popen((*IIR, "serve", "--port", "0"), cwd=scratch, stderr=subprocess.PIPE, text=True) as server:
        assert server.stderr
        address = re.findall(r"http://\S+/", server.stderr.readline())[0]

        def get(path: str) -> str:
            with urllib.request.urlopen(address + path, timeout=120) as response:
                return str(response.read().decode())

        times = []
        for folder, category, name in SAVED_TABLES:
            chapter = f"report/{folder}/{category}.html"
            before = get(chapter)
            time.sleep(3)
            version, start = get(".iir/version"), time.perf_counter()
            _change_cell(scratch / f"data/{SUBMISSIONS[-1]}/{category}/{name}.csv", category, YEARS[-1], 1_000)
            # As the page's own script does: wait for a new version, then load the page and its charts.
            while get(".iir/version") == version:
                time.sleep(0.15)
            page = get(chapter)
            assert page.partition("</article>")[0] != before.partition("</article>")[0] and "</article>" in page
            for chart in re.findall(r'src="\.\./(charts/[^"]+)"', page):
                get(f"report/{chart}")
            times.append(time.perf_counter() - start)
        server.terminate()
    yield "Saved cell to preview with its charts, Germany's size", f"{statistics.median(times):.2f} s", "1 s"


def calculation(scratch: Path) -> Iterator[Row]:
    write_inventory(scratch / "one")
    write_inventory(scratch / "ten", scale=10)
    seconds, memory = typical(scratch / "one", sys.executable, "-c", CALCULATE)
    yield "Reading and calculating both submissions", f"{seconds:.1f} s, {memory:.0f} MB", "3 s, 500 MB"
    longer, larger = measure(scratch / "ten", sys.executable, "-c", CALCULATE)
    yield (
        "Ten times the series",
        f"{longer / seconds:.1f} times the time, {larger / memory:.1f} times the memory",
        "11 times",
    )


def start(scratch: Path) -> Iterator[Row]:
    yield "`iir --help`", f"{typical(scratch, *IIR, '--help')[0]:.2f} s", "0.3 s"


MEASURES: dict[str, Callable[[Path], Iterator[Row]]] = {
    function.__name__: function
    for function in (cold, uncertainty, swiss, exports, diff, adoption, preview, calculation, start)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - MEASURES.keys():
        sys.exit(f"Unknown measure {unknown.pop()}. Choose from: {', '.join(MEASURES)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n")
    print("| Measure | Result | Target |\n|---|---|---|")
    for chosen in sys.argv[1:] or MEASURES:
        with tempfile.TemporaryDirectory() as folder:
            for row in MEASURES[chosen](Path(folder)):
                print(f"| {' | '.join(row)} |", flush=True)
