"""Series written as the CSV tables of a report folder."""

import csv
import io
from collections.abc import Iterable, Sequence

from generator.model.categories import Nomenclature
from generator.model.keys import KEY_NAMES, Mark
from generator.model.series import FillRule, Panel, Series
from generator.render.numbers import full_precision
from generator.render.text import spreadsheet_text

_ORIGINS = {0: "", Mark.RECONSTRUCTED: "reconstructed", Mark.ILLUSTRATIVE: "illustrative"}
_REQUIRED = ("category", "unit")


def csv_bytes(rows: Iterable[Sequence[object]], delimiter: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    # Without the mark, Excel would misread letters outside ASCII.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def table_of(panel: Panel, kind: str, nomenclature: Nomenclature) -> bytes | None:
    """With years as columns, and only those optional columns that some row needs."""
    rows: list[tuple[dict[str, str], list[str]]] = []
    for series in (series for series in panel if series.id.kind == kind):
        cells = panel.row(series.id)
        figures = [
            KEY_NAMES[k] or full_precision(v) for v, k in zip(cells.value.tolist(), cells.key.tolist(), strict=True)
        ]
        marks = cells.marks.tolist()
        # Years of different origin need a row each.
        for origin in sorted({mark for mark, figure in zip(marks, figures, strict=True) if figure}) or [series.marks]:
            own = [
                figure if mark == origin and not series.constant else ""
                for figure, mark in zip(figures, marks, strict=True)
            ]
            described = _described(series, nomenclature) | {"origin": _ORIGINS[origin]}
            rows.append((described | {"value": figures[0] if series.constant else ""}, own))
    if not rows:
        return None
    columns = [name for name in rows[0][0] if name in _REQUIRED or any(described[name] for described, _ in rows)]
    head, tail = [name for name in columns if name != "note"], [name for name in columns if name == "note"]
    body = ([*(row[name] for name in head), *figures, *(row[name] for name in tail)] for row, figures in rows)
    return csv_bytes([[*head, *panel.years, *tail], *body])


def _described(series: Series, nomenclature: Nomenclature) -> dict[str, str]:
    spread = series.spread
    category = nomenclature[series.id.category]
    columns = {
        "category": category.code if category.is_gnfr else category.label,
        "part": series.part,
        "source": series.label,
        "pollutant": series.id.pollutant,
        "unit": series.unit,
        "fuel_group": series.fuel_group,
        "imported": "yes" * series.imported,
        "confidential": "yes" * series.confidential,
        "correlated": {None: "", True: "yes", False: "no"}[series.correlated],
        "formula": series.formula,
        "fill": _rule(series.fill) if series.fill else "",
        "moved_from": series.moved_from,
        "reference": " ".join(series.references),
        "uncertainty_origin": _ORIGINS[spread.marks] if spread else "",
        "note": series.note,
    }
    described = {name: spreadsheet_text(text) for name, text in columns.items()}
    for is_limits, names in ((False, ("uncertainty_lower", "uncertainty_upper")), (True, ("low", "high"))):
        sides = (spread.lower, spread.upper) if spread and spread.is_limits == is_limits else (float("nan"),) * 2
        described |= dict(zip(names, map(full_precision, sides), strict=True))
    return described


def _rule(fill: FillRule) -> str:
    words = ("interpolate" * fill.interpolate, "hold" * fill.hold, f"to {fill.until}" if fill.until else "")
    return " ".join(filter(None, words))
