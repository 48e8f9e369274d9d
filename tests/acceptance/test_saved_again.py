"""A real submission carried over and saved by a spreadsheet is no recalculation."""

import csv
import json
import shutil

from support import iir, pages


def as_a_spreadsheet_saves(text):
    """Eleven characters, without the sign."""
    try:
        number = float(text)
    except ValueError:
        return text
    if number and abs(number) < 1e-4:
        return f"{number:.5E}"
    decimals = max(10 - len(str(int(abs(number)))), 0)
    return f"{number:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{number:.0f}"


def findings(root):
    found = json.loads(iir(root, "check", "--format", "json").out)
    return {(one["rule"], one["category"], *one["pollutants"], *one["years"]) for one in found}


def test_rounding_the_swiss_tables_changes_nothing(swiss, tmp_path):
    root = shutil.copytree(swiss, tmp_path / "ch")
    before = findings(root)
    assert iir(root, "next").code == 0
    rounded = 0
    for path in (root / "data/2024").rglob("*.csv"):
        head, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
        saved = [
            [as_a_spreadsheet_saves(cell) if name.isdigit() else cell for name, cell in zip(head, row, strict=True)]
            for row in rows
        ]
        rounded += sum(old != new for pair in zip(rows, saved, strict=True) for old, new in zip(*pair, strict=True))
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows([head, *saved])
    assert rounded > 20_000
    assert {row["absolute"] for row in iir(root, "table", "recalculations").rows} == {"0", ""}
    assert {finding[0] for finding in findings(root) - before} == {"open-year"}
    assert not [path for path, text in pages(root).items() if "recalculated" in text or "largest revision" in text]
