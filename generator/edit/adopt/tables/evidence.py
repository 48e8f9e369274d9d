"""Whether a table's figures bear out the series that its words have chosen."""

from collections import defaultdict
from dataclasses import replace
from math import isclose

from generator.edit.adopt.series.comparing import Verdict
from generator.edit.adopt.tables.extent import digits_of, fits, rounding_of
from generator.edit.adopt.tables.judging import Judged, Line, left
from generator.edit.adopt.tables.origins import Fault

# Where the words leave a doubt, fewer significant digits may agree by chance.
_FEWEST_DIGITS = 6
# So many agree in no other series: ten different figures of three digits.
_DIGITS_OF_PROOF = 30
_ANOTHER_SUM = "it differs from the data, and may be a sum of other sources than these"
_BESIDE_ANOTHER = "other figures of the same series differ from the data, so it may agree by chance"


def having(judged: list[Judged], verdict: Verdict) -> list[Judged]:
    return [one for one in judged if one.verdict == verdict]


def is_the_datas(judged: list[Judged], faults: list[Fault]) -> bool:
    """Figures can speak against the series that the words chose, never for another. Keys and zeros do not count."""
    bearing = having(judged, Verdict.AGREES) + [one for fault in faults if fault.is_own for one in fault.cells]
    digits = [count for one in bearing if (count := digits_of(one.slot.text.typed))]
    against = [one for fault in faults if not fault.is_own for one in fault.cells]
    if any(one.line.named.caveat for one in judged if one.line) and sum(digits) < _FEWEST_DIGITS:
        return False
    if not digits:
        return not faults and bool(judged) and not having(judged, Verdict.OPEN)
    return len(digits) >= len(against)


def is_reproduced_beyond_doubt(judged: list[Judged]) -> bool:
    """Every cell agrees, and there are too many digits for that to be chance."""
    if having(judged, Verdict.AGREES) != judged:
        return False
    different = {one.slot.text.words: digits_of(one.slot.text.typed) for one in judged}
    return sum(different.values()) >= _DIGITS_OF_PROOF


def without_outvoted_doubts(judged: list[Judged]) -> list[Judged]:
    """Where the words may mean another series, one figure that differs weighs more than all that agree."""
    doubted: set[Line | None] = set()
    digits: dict[Line | None, int] = defaultdict(int)
    for one in judged:
        if one.line is None or not one.line.named.caveat:
            continue
        if one.verdict == Verdict.AGREES:
            digits[one.line] += digits_of(one.slot.text.typed)
        elif one.verdict == Verdict.OPEN and one.in_data and not one.is_unproven:
            doubted.add(one.line)
    result = []
    for one in judged:
        fits_the_data = one.verdict == Verdict.AGREES or one.is_unproven
        if fits_the_data and one.line in doubted:
            result.append(left(one, _BESIDE_ANOTHER))
        elif fits_the_data and digits[one.line] >= _FEWEST_DIGITS:
            result.append(replace(one, verdict=Verdict.AGREES, reason="", is_borne_out=True))
        else:
            result.append(one)
    return result


def without_other_sums(judged: list[Judged]) -> list[Judged]:
    """A total that differs may be that of the table's own rows, and a sector without a code the team's own."""
    sums: dict[Line | None, list[Judged]] = defaultdict(list)
    for one in judged:
        if one.slot.label.wanted.is_total or one.slot.label.lacks_a_code:
            sums[one.line].append(one)
    doubted = {line for line, cells in sums.items() if _may_be_another_sum(cells, judged)}
    result = []
    for one in judged:
        if one.line in doubted and one.verdict == Verdict.CONTRADICTS:
            result.append(left(one, _ANOTHER_SUM))
        elif one.line in doubted and not one.slot.label.wanted.is_total:
            result.append(left(one, _BESIDE_ANOTHER))
        else:
            result.append(one)
    return result


def _may_be_another_sum(cells: list[Judged], judged: list[Judged]) -> bool:
    wrong = having(cells, Verdict.CONTRADICTS)
    if all(_has_all_its_terms(one, judged) for one in wrong):
        return False
    is_mostly_wrong = len(wrong) >= len(having(cells, Verdict.AGREES))
    return is_mostly_wrong or any(_adds_up_sound_cells(one, judged) for one in wrong)


def _terms_of(total: Judged, judged: list[Judged]) -> list[Judged]:
    def kind_of(one: Judged) -> tuple[object, ...]:
        label = one.slot.label
        return label.year, label.period, label.aspect, label.wanted.pollutant, label.wanted.unit

    return [one for one in judged if kind_of(one) == kind_of(total) and not one.slot.label.wanted.is_total]


def _number_of(one: Judged) -> float:
    return (one.line.value(one.slot.label.year).number if one.line else None) or 0.0


def _has_all_its_terms(total: Judged, judged: list[Judged]) -> bool:
    """The table's rows are right and make up the data's total, so the typed one is neither their sum nor the data's."""
    terms = _terms_of(total, judged)
    if not total.slot.label.wanted.is_total or not terms or having(terms, Verdict.AGREES) != terms:
        return False
    return isclose(sum(map(_number_of, terms)), _number_of(total)) and not _adds_up_sound_cells(total, judged)


def _adds_up_sound_cells(total: Judged, judged: list[Judged]) -> bool:
    terms = _terms_of(total, judged)
    if not terms or having(terms, Verdict.CONTRADICTS):
        return False
    if having(terms, Verdict.OPEN):
        return True
    slack = sum(rounding_of(one.slot.text.typed, _number_of(one)) for one in terms)
    return fits(total.slot.text.typed, sum(map(_number_of, terms)), slack)
