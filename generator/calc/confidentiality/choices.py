"""The series that the notes hide."""

from generator.calc.results import Results
from generator.model.errors import Problems, did_you_mean
from generator.model.hiding import Hide
from generator.model.series import Kind, SeriesId, fold, slug

_INPUTS = {"activity": Kind.ACTIVITY, "factors": Kind.FACTOR, "parameters": Kind.PARAMETER}


def chosen_series(results: Results) -> list[SeriesId]:
    """An entry that names nothing is refused, because a slip in it would publish the figure."""
    chosen = []
    problems = Problems()
    for entry, place in results.submission.notes.hide:
        found = series_named(entry, results)
        if not found:
            candidates = results.of_kind(_kind_of(entry), entry.category)
            hint = did_you_mean(entry.source, [series.label for series in candidates])
            problems.add(
                f"this entry hides nothing: the submission has no such series of {entry.table}",
                f"{hint}Correct its category, source and pollutant, or remove it.",
                place,
            )
        chosen += found
    problems.raise_any()
    return chosen


def series_named(entry: Hide, results: Results) -> list[SeriesId]:
    """The entry's category must be a compact code."""
    candidates = results.of_kind(_kind_of(entry), entry.category)
    return [series.id for series in candidates if _is_meant(entry, series.id)]


def _kind_of(entry: Hide) -> Kind:
    if entry.table in _INPUTS:
        return _INPUTS[entry.table]
    if entry.source:
        return Kind.SOURCE
    if entry.part:
        return Kind.PART
    return Kind.SUM


def _is_meant(entry: Hide, series_id: SeriesId) -> bool:
    if entry.pollutant not in (None, series_id.pollutant):
        return False
    if series_id.kind == Kind.PART:
        return series_id.name == slug(entry.part)
    return series_id.source == fold(entry.source) and series_id.name == fold(entry.name)


def entry_for(series_id: SeriesId, results: Results) -> Hide | None:
    """The entry that would hide this series; None for one that is always hidden along with another."""
    series = results.panel.get(series_id)
    if series is None or series_id.kind in (Kind.REPORTED, Kind.CATEGORY, Kind.ACTIVITY_SUM):
        return None
    if series_id.kind == Kind.SOURCE and not series_id.source:
        return None
    fields = {"pollutant": series_id.pollutant, "table": "emissions"}
    if series_id.category:
        fields["category"] = results.nomenclature[series_id.category].label
    if series_id.source:
        fields["source"] = series.label
    fields["part" if series_id.kind == Kind.PART else "name"] = series_id.name
    for table, kind in _INPUTS.items():
        if kind == series_id.kind:
            fields["table"] = table
    return Hide.model_validate({name: value for name, value in fields.items() if value})
