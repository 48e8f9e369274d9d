"""Short plain forms of figures, years, lists and sentences, for lines that must fit a screen."""

import re
from collections.abc import Iterable, Sequence

from generator.model.pollutants import POLLUTANTS, in_order
from generator.model.settings import NumberStyle
from generator.render.numbers import NumberFormat

_NUMBERS = NumberFormat(NumberStyle())
_SMALLEST_PERCENT = 0.01
_MOST_RUNS = 3
_QUOTED_LENGTH = 70
# So many characters that did not change stand before the first that did.
_CONTEXT = 25


def number(value: float) -> str:
    if 0 < abs(value) < 1e-4:
        return f"{value:.1e}"
    return _NUMBERS.text(value)


def amount(value: float, pollutant: str, *, signed: bool = False) -> str:
    sign = "+" if signed and value > 0 else ""
    return f"{sign}{number(value)} {POLLUTANTS[pollutant].unit}"


def percent(value: float) -> str:
    """With its sign."""
    sign = "+" if value > 0 else ""
    return f"{sign}{number(value)}%"


def share(fraction: float) -> str:
    if fraction * 100 < _SMALLEST_PERCENT:
        return f"under {_SMALLEST_PERCENT}%"
    return f"{number(fraction * 100)}%"


def years(found: Iterable[int]) -> str:
    """'1990-1995, 2000', or '12 years of 1990-2021' where they are scattered."""
    ordered = sorted(set(found))
    runs: list[list[int]] = []
    for year in ordered:
        if runs and runs[-1][-1] == year - 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    if len(runs) > _MOST_RUNS:
        return f"{len(ordered)} years of {ordered[0]}-{ordered[-1]}"
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def listed(names: Sequence[str], most: int = 3) -> str:
    if len(names) > most + 1:
        return f"{', '.join(names[:most])} and {len(names) - most} more"
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def named_or_counted(names: Sequence[str], plural: str, most: int = 2) -> str:
    if len(names) > most:
        return f"{len(names)} {plural}"
    return listed(names)


def pollutants(codes: Iterable[str]) -> str:
    return named_or_counted(in_order(codes), "pollutants", most=3)


def shortened(text: str, length: int) -> str:
    """On one line, and without what a terminal would take for a command."""
    text = " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())
    if len(text) <= length:
        return text
    start = text[: length - 2]
    return f"{(start.rpartition(' ')[0] or start).rstrip(' ,:;-(')}..."


def quoted(sentence: str, before: str = "") -> str:
    """Its start. If it first differs from `before` beyond that, also the words around that place."""
    same = 0
    while same < min(len(sentence), len(before)) and sentence[same] == before[same]:
        same += 1
    if len(sentence) <= _QUOTED_LENGTH or same < _QUOTED_LENGTH - _CONTEXT:
        return f'"{shortened(sentence, _QUOTED_LENGTH)}"'
    rest = sentence[sentence.rfind(" ", 0, same - _CONTEXT // 2) + 1 :]
    return f'"{shortened(sentence[: len(sentence) - len(rest)] + "...", _CONTEXT)} {shortened(rest, 2 * _CONTEXT)}"'
