"""Years as people write them."""

from collections.abc import Iterable

PLAUSIBLE_YEARS = range(1900, 2101)


def year_runs(years: Iterable[int]) -> list[str]:
    """Three or more years in a row become a span: ['1990', '2005–2009']."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and runs[-1][-1] == year - 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    texts = []
    for run in runs:
        if len(run) > 2:
            texts.append(f"{run[0]}–{run[-1]}")
        else:
            texts.extend(map(str, run))
    return texts


def describe_years(years: Iterable[int]) -> str:
    """For messages, in signs that every console can show."""
    return ", ".join(year_runs(years)).replace("–", "-")
