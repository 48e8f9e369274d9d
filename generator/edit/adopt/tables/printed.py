"""The typed figures of tables whose cells are all named, as rows of printed.csv."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from generator.calc.edition import Edition
from generator.calc.results import Results
from generator.edit.adopt.series.comparing import Verdict
from generator.edit.adopt.tables.extent import plain_number
from generator.edit.adopt.tables.judging import Judged
from generator.edit.adopt.tables.labels import Aspect
from generator.model.series import Kind, SeriesId, sum_id
from generator.model.units import find_unit

_TABLES = {Kind.ACTIVITY: "activity", Kind.FACTOR: "factors", Kind.SOURCE: "emissions", Kind.SUM: "emissions"}
_FOLDER = "adopted"


@dataclass(frozen=True)
class PrintedCell:
    series: SeriesId
    unit: str
    # 0 for a constant.
    year: int
    # With a decimal point and the digits that were typed, or a notation key.
    text: str


def printed_cells(judged: Iterable[Judged], results: Results) -> Iterator[PrintedCell]:
    """Nothing of a confidential series: `iir check` would confirm it."""
    for one in judged:
        line, typed = one.line, one.slot.text.typed
        if line is None or typed is None or line.aspect not in (Aspect.NONE, Aspect.CURRENT) or one.is_zero_for_key:
            continue
        if one.is_near or one.slot.label.period:
            continue
        series_id = _as_printed(line.named.id, results)
        is_compared = one.verdict in (Verdict.AGREES, Verdict.CONTRADICTS) and not line.view.is_confidential
        if series_id and is_compared and find_unit(line.unit):
            text = typed.key or plain_number(typed, line.value(one.slot.label.year).number)
            if text:
                yield PrintedCell(series_id, line.unit, one.slot.label.year or 0, text)


def _as_printed(series_id: SeriesId | None, results: Results) -> SeriesId | None:
    """The same series as printed.csv can name it. It knows no parts, implied factors or parameters."""
    if series_id is None or series_id not in results.panel:
        return None
    if series_id.kind in _TABLES and (series_id.source or series_id.kind == Kind.SUM):
        return series_id
    if series_id.kind == Kind.CATEGORY:
        whole = sum_id(series_id.category, series_id.pollutant)
        if set(results.sources_in(whole)) == set(results.sources_in(series_id)):
            return whole
    members = results.members.get(series_id, ())
    if len(members) == 1 and members[0].source and members[0].kind in _TABLES:
        return members[0]
    return None


def printed_files(cells: Sequence[PrintedCell], edition: Edition) -> dict[str, bytes]:
    """A new file, by its path in the submission's folder, with the figures that no table of it has yet."""
    results = edition.full
    known = {(_as_printed(figure.series, results), figure.year) for figure in results.submission.printed}
    rows: dict[tuple[SeriesId, str, bool], dict[int, str]] = {}
    for cell in cells:
        if not known & {(same, cell.year) for same in _spellings(cell.series, results)}:
            known.add((cell.series, cell.year))
            rows.setdefault((cell.series, cell.unit, not cell.year), {})[cell.year] = cell.text
    if not rows:
        return {}
    years = sorted({year for figures in rows.values() for year in figures})
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    # Without it, a file whose numbers all look like 1.026 could be read in two ways.
    writer.writerow(["# decimal: point"])
    writer.writerow(["table", "category", "source", "pollutant", "unit", *(year or "value" for year in years)])
    for (series_id, unit, _), figures in rows.items():
        source = results.panel[series_id].label if series_id.source else ""
        names = [_TABLES[series_id.kind], edition.nomenclature[series_id.category].code, source, series_id.pollutant]
        writer.writerow([*names, unit, *(figures.get(year, "") for year in years)])
    return {_free_path(edition): text.getvalue().encode("utf-8-sig")}


def _spellings(series_id: SeriesId, results: Results) -> list[SeriesId]:
    """The sum of one source is that source."""
    if series_id.kind == Kind.SUM and len(sources := results.sources_in(series_id)) == 1:
        return [series_id, *sources]
    return [series_id]


def _free_path(edition: Edition) -> str:
    submission = edition.folder.root / "data" / str(edition.year)
    folder, count = _FOLDER, 1
    while (submission / folder / "printed.csv").exists():
        count += 1
        folder = f"{_FOLDER}-{count}"
    return f"{folder}/printed.csv"
