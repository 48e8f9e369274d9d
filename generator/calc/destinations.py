"""Where the notes say that emissions marked IE are included."""

import re

from generator.model.categories import FUEL_USED_SUFFIX, Category, Nomenclature, Role
from generator.model.series import SeriesId, fold
from generator.model.submission import Submission

# An NFR code in running text: 1A4aii, 1.A.4.a ii, 1.A.3.d i (i).
_CODE = re.compile(r"\b\d{1,2}\.? ?[A-L](?:\.?\d{1,2})?(?:\.?[a-j])?(?:[. ]?[ivx]{1,4})?(?:[. ]?\((?:i+|fu)\))?(?!\w)")


def destinations_of(submission: Submission, series_id: SeriesId, part: str) -> tuple[str, ...]:
    """The categories that `included_in` names. A source's name stands for the series' own category."""
    text = submission.notes.explanation("IE", series_id.category, part, series_id.pollutant)
    if not text:
        return ()
    if host_of(submission, series_id, part):
        return (series_id.category,)
    codes = []
    for piece in (text, *_CODE.findall(text)):
        category = submission.nomenclature.find(piece)
        if category and (code := _on_the_basis_of(series_id.category, category, submission.nomenclature)):
            codes.append(code)
    return tuple(dict.fromkeys(codes))


def _on_the_basis_of(guest: str, host: Category, nomenclature: Nomenclature) -> str:
    """Fuel used and fuel sold estimate the same traffic twice, so neither can hold emissions of the other."""
    if nomenclature[guest].role != Role.FUEL_USED:
        return host.code.removesuffix(FUEL_USED_SUFFIX)
    if host.role == Role.FUEL_USED:
        return host.code
    twin = nomenclature.find(host.nfr_row + FUEL_USED_SUFFIX)
    return twin.code if twin and twin.role == Role.FUEL_USED else ""


def host_of(submission: Submission, series_id: SeriesId, part: str) -> str:
    """The folded name of the source of its own category that `included_in` names, if it names one."""
    name = fold(submission.notes.explanation("IE", series_id.category, part, series_id.pollutant))
    if any(series.id.source == name for series in submission.inputs.of_category(series_id.category)):
        return name
    return ""
