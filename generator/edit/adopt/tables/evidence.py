"""Whether a table's figures bear out the series that its words have chosen."""

from collections import defaultdict

from generator.edit.adopt.series.comparing import Verdict
from generator.edit.adopt.tables.extent import digits_of, fits, rounding_of
from generator.edit.adopt.tables.judging import Judged, Line, left
from generator.edit.adopt.tables.origins import Fault

# Under a caption with words that the data does not know, fewer significant digits may agree by chance,
_FEWEST_DIGITS = 6
# and more than one wrong figure for this many right ones may be just what those words mean.
_RIGHT_FOR_ONE_WRONG = 5
_ANOTHER_SUM = "its figures differ from the data's, and may be a sum of other sources than these"


def having(judged: list[Judged], verdict: Verdict) -> list[Judged]:
    return [one for one in judged if one.verdict == verdict]


def is_the_datas(judged: list[Judged], faults: list[Fault], *, is_loose: bool) -> bool:
    """Keys and zeros agree too easily to count."""
    bearing = having(judged, Verdict.AGREES) + [one for fault in faults if fault.is_own for one in fault.cells]
    digits = [count for one in bearing if (count := digits_of(one.slot.text.typed))]
    against = [one for fault in faults if not fault.is_own for one in fault.cells]
    if is_loose:
        borne_out = {one.line for one in bearing}
        strangers = [one.line for one in against if one.line not in borne_out]
        has_a_foreign_row = len(strangers) > len(set(strangers))
        is_mostly_right = len(digits) >= _RIGHT_FOR_ONE_WRONG * len(against)
        return sum(digits) >= _FEWEST_DIGITS and is_mostly_right and not has_a_foreign_row
    if not digits:
        return not faults and bool(judged) and not having(judged, Verdict.OPEN)
    return len(digits) >= len(against)


def without_other_sums(judged: list[Judged]) -> list[Judged]:
    """A total that differs may be that of the table's own rows, and a sector without a code the team's own."""
    sums: dict[Line | None, list[Judged]] = defaultdict(list)
    for one in judged:
        if one.slot.label.wanted.is_total or one.slot.label.lacks_a_code:
            sums[one.line].append(one)
    doubted = set()
    for line, cells in sums.items():
        wrong = having(cells, Verdict.CONTRADICTS)
        is_mostly_wrong = len(wrong) >= len(having(cells, Verdict.AGREES))
        if wrong and (is_mostly_wrong or any(_adds_up_sound_cells(one, judged) for one in wrong)):
            doubted.add(line)
    return [left(one, _ANOTHER_SUM) if one.line in doubted else one for one in judged]


def _adds_up_sound_cells(total: Judged, judged: list[Judged]) -> bool:
    label = total.slot.label
    terms = []
    for one in judged:
        other = one.slot.label
        is_alike = (other.year, other.aspect, other.wanted.pollutant) == (
            label.year,
            label.aspect,
            label.wanted.pollutant,
        )
        if is_alike and not other.wanted.is_total and other.wanted.unit == label.wanted.unit:
            terms.append(one)
    if not terms or having(terms, Verdict.CONTRADICTS):
        return False
    if having(terms, Verdict.OPEN):
        return True
    numbers = [(one.line.value(label.year).number if one.line else None) or 0.0 for one in terms]
    slack = sum(rounding_of(one.slot.text.typed, number) for one, number in zip(terms, numbers, strict=True))
    return fits(total.slot.text.typed, sum(numbers), slack)
