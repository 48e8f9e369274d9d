"""What is hidden besides the marked series, and what stays within a reader's reach. No message holds a figure."""

from collections.abc import Iterator

import numpy as np

from generator.calc.annex_activity import AnnexActivity
from generator.calc.commitments import Regime
from generator.calc.compliance import ComplianceTotals
from generator.calc.confidentiality.concealment import Reason, Tie
from generator.calc.confidentiality.leaks import Leak, Route, find_leaks
from generator.calc.edition import Edition
from generator.model.categories import STATED_TOTAL
from generator.model.findings import Finding
from generator.model.keys import Key
from generator.model.pollutants import in_order
from generator.model.series import Kind, SeriesId, sum_id
from generator.model.years import describe_years
from generator.review.rules.naming import label
from generator.review.rules.series_names import Name, Names

HIDDEN_BESIDES = "hidden-besides"

_CHOOSE_ANOTHER = "To lose another series instead, mark it as confidential, or name it under [[hide]] in notes.toml."
_WHY = {
    Tie.FORMULA: "a formula would give {protected}",
    Tie.PRODUCT: "emission = activity x factor would give {protected}",
    Tie.SUM: "a sum and its other terms would give {protected}",
    Tie.SAME: "the same figure as {protected}",
    Tie.MOVED: "the source moved, and this is the same figure as {protected}",
    Tie.COPY: "the same numbers as {protected}",
    Tie.FUEL_USED: "fuel used and fuel sold are nearly the same, which would give {protected}",
    Tie.EQUAL_FACTOR: "equal to {protected}",
    Tie.INCLUDES: "this imported figure includes {protected}",
    Tie.SPLIT: "the change between the submissions would give {protected}",
    Tie.STEADY_FACTORS: "with factors that stay the same, a few years of this sum would give {protected}",
    Tie.EQUATIONS: "several sums or products together would give {protected}",
}
_LEAKS = {
    Route.REMAINDER: "take the public figures from {through}, and what is left is within 1 % of {secret}",
    Route.REVISION: "only one of the two submissions has {secret}, so this report withholds the recalculation of "
    "{through} and of the sums above; beside last year's report, it still shows the figure",
    Route.PRINTED_BEFORE: "last year's report printed the other hidden terms of {through}, which leaves {secret}",
    Route.COMMON_DIVISOR: "the factor stays the same and {through} are public at full precision, so their greatest "
    "common divisor can give {secret}",
    Route.SAME_FACTOR: "{through} are public and equal to the hidden ones, which gives {secret}",
}
_LEAK_REMEDIES = {
    Route.REMAINDER: "Hide a larger neighbour or the sum itself with [[hide]] in notes.toml, or accept this finding.",
    Route.REVISION: "Hide that sum and those above it with [[hide]] in notes.toml, or accept this finding: a reader "
    "cannot tell whether other hidden figures were revised too.",
    Route.PRINTED_BEFORE: "Hide that sum and those above it with [[hide]] in notes.toml, or accept this finding.",
    Route.COMMON_DIVISOR: "If that matters, hide the source's emissions with [[hide]] in notes.toml.",
    Route.SAME_FACTOR: "Hide the source's emissions or those factors with [[hide]] in notes.toml, "
    "or accept this finding.",
}


def confidentiality_findings(edition: Edition) -> list[Finding]:
    if not edition.concealment:
        return []
    names = Names(edition)
    return [*_leaks(edition, names), *_hidden_besides(edition, names), *_in_annex_only(edition)]


def _hidden_besides(edition: Edition, names: Names) -> Iterator[Finding]:
    """One finding for each marked source, with a line for each series that is hidden for its sake."""
    hidden = edition.concealment
    told = {(names.of(series_id), series_id.pollutant) for series_id in hidden.marked | hidden.chosen}
    companions: dict[Name, dict[SeriesId, Reason]] = {}
    for series_id, reason in hidden.reasons.items():
        key = names.of(series_id), series_id.pollutant
        if key not in told and names.home(series_id):
            told.add(key)
            companions.setdefault(names.of(hidden.origin(series_id)), {})[series_id] = reason
    for name, reasons in companions.items():
        origins = sorted({hidden.origin(series_id) for series_id in reasons})
        pollutants = {origin.pollutant for origin in origins}
        lines = [f"to protect {name.with_pollutants(pollutants)}, these read C too:", *_lines(reasons, edition, names)]
        yield Finding(
            rule=HIDDEN_BESIDES,
            severity="note",
            message="\n      - ".join(lines),
            remedy=_CHOOSE_ANOTHER,
            place=names.place(origins[0]),
            category=origins[0].category,
            pollutants=in_order(code for code in pollutants if code),
        )


def _in_annex_only(edition: Edition) -> Iterator[Finding]:
    """The sums that only the workbook has."""
    lines = [*_hidden_compliance_totals(edition), *_hidden_activity_cells(edition)]
    if lines:
        yield Finding(
            rule=HIDDEN_BESIDES,
            severity="note",
            message="\n      - ".join(["in Annex I these read C too, since each has a hidden term:", *lines]),
            remedy=_CHOOSE_ANOTHER,
        )


def _hidden_compliance_totals(edition: Edition) -> Iterator[str]:
    for regime in Regime:
        pollutants = []
        for code, total in ComplianceTotals(edition.results, regime, edition.full_previous).by_pollutant.items():
            is_listed = sum_id(regime.total_row, code) in edition.concealment
            if not is_listed and np.any((total.cells.key == Key.C) & (total.stated.key != Key.C)):
                pollutants.append(code)
        if pollutants:
            yield f"{label(edition.full, regime.total_row)}: {', '.join(pollutants)}"


def _hidden_activity_cells(edition: Edition) -> Iterator[str]:
    if not any(series_id.kind == Kind.ACTIVITY for series_id in edition.results.hidden):
        return
    true_cells = AnnexActivity(edition.full).cells
    for (row, column), cells in AnnexActivity(edition.results).cells.items():
        true = true_cells.get((row, column))
        if true is not None and np.any((cells.key == Key.C) & true.is_number):
            name = "the national total" if row == STATED_TOTAL else label(edition.full, row)
            yield f"{column} of {name}"


def _lines(reasons: dict[SeriesId, Reason], edition: Edition, names: Names) -> Iterator[str]:
    groups: dict[tuple[Name, Tie, Name, str], list[SeriesId]] = {}
    for series_id, reason in reasons.items():
        protected = _first_of_another_name(series_id, edition, names)
        other_pollutant = protected.pollutant if protected.pollutant != series_id.pollutant else ""
        name = names.of(series_id)
        key = name, reason.tie, names.of(protected), other_pollutant
        if reason.tie is Tie.SUM and names.of(protected) == name:
            # PAH1-4 goes with its part, in one line.
            key = next((earlier for earlier in groups if earlier[:2] == key[:2]), key)
        groups.setdefault(key, []).append(series_id)
    for (name, tie, protected_name, other_pollutant), ids in groups.items():
        what = name.with_pollutants({series_id.pollutant for series_id in ids})
        home = names.home(ids[0])
        if home and home is not edition.full:
            what += f" in submission {home.submission.year}"
        why = _WHY[tie].format(protected=protected_name.with_pollutants({other_pollutant}))
        through = reasons[ids[0]].through
        if tie is Tie.SUM and through and names.of(through) not in (name, protected_name):
            why += f" (the sum is {names.of(through).with_pollutants(set())})"
        yield f"{what}: {why}"


def _first_of_another_name(series_id: SeriesId, edition: Edition, names: Names) -> SeriesId:
    """What it protects, past the series that are the same figure."""
    reasons = edition.concealment.reasons
    name = names.of(series_id), series_id.pollutant
    protected = reasons[series_id].protects
    while protected in reasons and (names.of(protected), protected.pollutant) == name:
        protected = reasons[protected].protects
    return protected


def _leaks(edition: Edition, names: Names) -> Iterator[Finding]:
    groups: dict[tuple[Route, Name, Name], list[Leak]] = {}
    for leak in find_leaks(edition.concealment, edition.full, edition.full_previous):
        groups.setdefault((leak.route, names.of(leak.secret), names.of(leak.through)), []).append(leak)
    for (route, secret, through), leaks in groups.items():
        first = leaks[0].secret
        years = sorted(set().union(*(leak.years for leak in leaks)))
        pollutants = {leak.through.pollutant for leak in leaks}
        message = _LEAKS[route].format(
            secret=secret.with_pollutants({leak.secret.pollutant for leak in leaks}),
            through=through.with_pollutants(pollutants),
        )
        if years:
            message += f" ({describe_years(years)})"
        yield Finding(
            rule="confidential-within-reach",
            # It holds for most constant factors, and takes more than a calculator.
            severity="note" if route is Route.COMMON_DIVISOR else "warning",
            message=message,
            remedy=_LEAK_REMEDIES[route],
            place=names.place(first),
            category=first.category,
            pollutants=in_order(code for code in pollutants if code),
            years=tuple(years),
        )
