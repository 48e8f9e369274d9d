"""What two submissions do not share."""

from dataclasses import dataclass

from generator.calc.comparison import Comparison


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    """What only one of two submissions has, and is therefore not compared."""

    new_years: list[int]
    old_years: list[int]
    new_pollutants: list[str]
    old_pollutants: list[str]
    new_categories: list[str]
    old_categories: list[str]
    # Whether the detail differs, or one sum is a national total and the other is not.
    detail: bool
    coverage: bool


def left_out(comparison: Comparison) -> LeftOut:
    now, before = comparison.current, comparison.previous
    detail = now.by_sector != before.by_sector
    moved = {category for category, _ in comparison.moves} | set(comparison.moves.values())
    # One that is taken out of a whole figure changes no sum.
    for side in (now, before):
        reduced = {whole.category for whole in side.overlaps.reduced}
        moved.update(code for code in side.categories if side.nomenclature[code].parent in reduced)

    has_totals_only = bool(comparison.total_only) and comparison.total_only.issuperset(comparison.pollutants)

    def only_in(first: list[str], second: list[str]) -> list[str]:
        if comparison.by_sector or has_totals_only:
            return []
        return [code for code in first if code not in second and code not in moved and now.nomenclature[code].in_total]

    return LeftOut(
        new_years=[year for year in now.data_years if year not in comparison.years],
        old_years=[year for year in before.data_years if year not in comparison.years],
        new_pollutants=[code for code in now.pollutants if code not in comparison.pollutants],
        old_pollutants=[code for code in before.pollutants if code not in comparison.pollutants],
        new_categories=only_in(now.categories, before.categories),
        old_categories=only_in(before.categories, now.categories),
        detail=detail,
        coverage=not all(map(comparison.same_coverage, comparison.pollutants)),
    )
