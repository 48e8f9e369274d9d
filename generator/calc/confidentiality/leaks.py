"""Marked figures that stay within reach although no equation gives them.

Closing these routes could cost a national total, or a fuel in every category, so the team decides.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from generator.calc.confidentiality.amounts import Amounts, amounts, digits_of, is_near
from generator.calc.confidentiality.concealment import Concealment
from generator.calc.confidentiality.decision import conceal
from generator.calc.confidentiality.guard import NEGLIGIBLE
from generator.calc.confidentiality.twins import equal_factors, keys_to_a_mark
from generator.calc.results import Results
from generator.model.series import Kind, SeriesId, SourceKey, emission_id, sum_id

# A product of two typed numbers is published exactly if they have no more digits than these together.
_EXACT_DIGITS = 13
# So many numbers seldom have another common divisor.
_MULTIPLES = 3


class Route(Enum):
    """How a reader gets at the figure."""

    # It is nearly all that a public sum holds beyond its public terms.
    REMAINDER = auto()
    # It came or went, and is nearly all of the change of that remainder since last year's report.
    REVISION = auto()
    # Last year's report printed the other hidden terms of that remainder.
    PRINTED_BEFORE = auto()
    # A source in another category has the same name and factor, or several of the same factors.
    SAME_FACTOR = auto()
    # Its factor stays the same, and so divides the digits of the emissions of every year.
    COMMON_DIVISOR = auto()


@dataclass(frozen=True)
class Leak:
    route: Route
    secret: SeriesId
    # The public series that gives it away.
    through: SeriesId
    years: tuple[int, ...] = ()


def find_leaks(hidden: Concealment, current: Results, previous: Results | None) -> list[Leak]:
    submissions = [results for results in (current, previous) if results]
    factors = keys_to_a_mark(hidden)
    leaks = [*_same_factors(factors, hidden, submissions), *_common_divisors(factors, hidden, current)]
    terms = _terms(hidden)
    remainders = [_Remainders(terms, hidden, results) for results in submissions]
    hidden_before = conceal([previous]) if previous else Concealment()
    for secret in _secrets(hidden):
        leak = _by_remainder(secret, remainders[0])
        if leak is None and previous:
            leak = _by_revision(secret, *remainders)
        if leak is None and previous and secret in hidden_before:
            printed = [term for term in terms if term not in hidden_before]
            leak = _by_last_report(secret, remainders[0], _Remainders(printed, hidden, previous))
        if leak:
            leaks.append(leak)
    return leaks


def shown_by_recalculation(hidden: Concealment, current: Results, previous: Results) -> list[SeriesId]:
    """The marked figures that came or went, and that the two versions of a public sum would give."""
    later, earlier = (_Remainders(_terms(hidden), hidden, results) for results in (current, previous))
    return [secret for secret in _secrets(hidden) if _by_revision(secret, later, earlier)]


def _terms(hidden: Concealment) -> list[SeriesId]:
    return [series_id for series_id in hidden.ids if series_id.kind in (Kind.SOURCE, Kind.ACTIVITY)]


def _secrets(hidden: Concealment) -> Iterator[SeriesId]:
    for term in _terms(hidden):
        if hidden.repeats_a_mark(term) or (term in hidden.chosen and term.activity in hidden.marked):
            yield term


def _same_factors(factors: list[SeriesId], hidden: Concealment, submissions: Sequence[Results]) -> Iterator[Leak]:
    """With several equal factors, the public emissions stand in their ratio, which tells the reader that they fit."""
    pairs: dict[tuple[SourceKey, SourceKey], list[tuple[SeriesId, SeriesId]]] = {}
    for factor in factors:
        for twin in equal_factors(factor, submissions):
            if twin not in hidden:
                pairs.setdefault((factor.source_key, twin.source_key), []).append((factor, twin))
    for (source, other), equal in pairs.items():
        count = sum(factor.source_key == source for factor in factors)
        if source[1] == other[1] or (len(equal) > 1 and 2 * len(equal) > count):
            for factor, twin in equal:
                yield Leak(Route.SAME_FACTOR, factor if factor in hidden.marked else factor.activity, twin)


def _common_divisors(factors: list[SeriesId], hidden: Concealment, results: Results) -> Iterator[Leak]:
    for factor in factors:
        emission = factor.as_kind(Kind.SOURCE)
        activity = amounts(results, factor.activity)
        by_factor: dict[float, set[float]] = {}
        for year, value in amounts(results, factor).items():
            if year in activity and digits_of(value) + digits_of(activity[year]) <= _EXACT_DIGITS:
                by_factor.setdefault(value, set()).add(activity[year])
        if emission not in hidden and any(len(multiples) >= _MULTIPLES for multiples in by_factor.values()):
            yield Leak(Route.COMMON_DIVISOR, factor if factor in hidden.marked else factor.activity, emission)


class _Remainders:
    """What each public sum of a submission holds beyond its public terms."""

    def __init__(self, terms: list[SeriesId], hidden: Concealment, results: Results) -> None:
        self.results = results
        self._hidden = hidden
        self._of_sum: dict[SeriesId, Amounts] = {}
        for term in terms:
            for total in self.public_sums(term):
                remainder = self._of_sum.setdefault(total, {})
                for year, value in amounts(results, term, self.unit(total)).items():
                    remainder[year] = remainder.get(year, 0.0) + value

    def unit(self, total: SeriesId) -> str:
        return self.results.panel[total].unit

    def of(self, total: SeriesId, year: int, unit: str) -> float | None:
        """None where the sum is no number, or stands in another unit."""
        if year not in amounts(self.results, total) or self.unit(total) != unit:
            return None
        return self._of_sum.get(total, {}).get(year, 0.0)

    def public_sums(self, term: SeriesId) -> list[SeriesId]:
        """Those that hold the term, from the smallest on."""
        results = self.results
        if term not in results.panel:
            return []
        if term.kind == Kind.ACTIVITY:
            totals = [total.id for total in results.of_kind(Kind.ACTIVITY_SUM, term.category)]
            sums = [total for total in totals if term in results.members[total]]
        else:
            sums = [emission_id(term.category, term.pollutant, results.part_of.get(term.source_key, ""))]
            sums += [sum_id(node, term.pollutant) for node in results.nomenclature.counted_in(term.category)]
        return [total for total in sums if total not in self._hidden and total in results.panel]


def _by_remainder(secret: SeriesId, remainders: _Remainders) -> Leak | None:
    for total in remainders.public_sums(secret):
        unit = remainders.unit(total)
        years = []
        for year, value in amounts(remainders.results, secret, unit).items():
            remainder = remainders.of(total, year, unit)
            if remainder is not None and is_near(remainder, value, NEGLIGIBLE):
                years.append(year)
        if years:
            return Leak(Route.REMAINDER, secret, total, tuple(years))
    return None


def _by_revision(secret: SeriesId, later: _Remainders, earlier: _Remainders) -> Leak | None:
    for side in (later, earlier):
        for total in side.public_sums(secret):
            unit = side.unit(total)
            now, before = amounts(later.results, secret, unit), amounts(earlier.results, secret, unit)
            years = []
            for year in sorted(now.keys() ^ before.keys()):
                new, old = later.of(total, year, unit), earlier.of(total, year, unit)
                gain = now.get(year, 0.0) - before.get(year, 0.0)
                if new is not None and old is not None and is_near(new - old, gain, NEGLIGIBLE):
                    years.append(year)
            if years:
                return Leak(Route.REVISION, secret, total, tuple(years))
    return None


def _by_last_report(secret: SeriesId, now: _Remainders, printed: _Remainders) -> Leak | None:
    """`printed` adds up only the terms that are hidden now and were not then, with the figures that they had."""
    for total in now.public_sums(secret):
        unit = now.unit(total)
        years = []
        for year, value in amounts(now.results, secret, unit).items():
            remainder, known = now.of(total, year, unit), printed.of(total, year, unit)
            if remainder is not None and known and is_near(remainder - known, value, NEGLIGIBLE):
                years.append(year)
        if years:
            return Leak(Route.PRINTED_BEFORE, secret, total, tuple(years))
    return None
