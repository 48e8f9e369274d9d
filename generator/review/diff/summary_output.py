"""A summary on one screen: which headlines get a place, and their lines."""

import textwrap
from collections import Counter
from dataclasses import dataclass

from generator.review.diff.headlines import WITH_IT, Headline, Summary, rank_of
from generator.review.diff.kinds import ChangeKind

MOST_LINES = 60
WIDTH = 120
HEADINGS = {
    ChangeKind.FIGURES: "Figures",
    ChangeKind.STATEMENTS: "Statements",
    ChangeKind.PROSE: "Prose",
    ChangeKind.ROLL_FORWARD: "Roll-forward",
}
_MOST_LINES_OF_ONE = 3
# The title, and the closing remark with its empty line.
_FRAME = 4
# Each kind has a heading and an empty line.
_LINES_OF_A_HEADING = 2


@dataclass(frozen=True)
class Screen:
    """Both lists are in their rank."""

    shown: list[Headline]
    left_out: list[Headline]


def screen_of(summary: Summary) -> Screen:
    kinds = {headline.kind for headline in summary.headlines}
    room = MOST_LINES - _FRAME - len(_opening(summary)) - _LINES_OF_A_HEADING * len(kinds)
    chosen = set()
    for position in _order_of_admission(summary.headlines):
        room -= len(_lines_of(summary.headlines[position]))
        if room < 0:
            break
        chosen.add(position)
    screen = Screen([], [])
    for position, headline in enumerate(summary.headlines):
        if position in chosen:
            screen.shown.append(headline)
        else:
            screen.left_out.append(headline)
    return screen


def _order_of_admission(headlines: list[Headline]) -> list[int]:
    """The first of each topic, and then the kinds take turns, so that many of one sort push out no other.

    A small revision also comes in at the turn of a statement that it changed.
    """
    candidates = []
    for position, headline in enumerate(headlines):
        candidates.append((position, headline))
        candidates += [(position, one) for one in headline.consequences if one.kind != headline.kind]
    candidates.sort(key=lambda candidate: rank_of(candidate[1]))
    of_kind: Counter[ChangeKind] = Counter()
    topics = set()
    turns = []
    for position, candidate in candidates:
        if candidate.topic in topics:
            of_kind[candidate.kind] += 1
            turns.append((of_kind[candidate.kind], position))
        else:
            topics.add(candidate.topic)
            turns.append((0, position))
    return list(dict.fromkeys(position for _, position in sorted(turns)))


def summary_lines(summary: Summary, old_name: str, new_name: str) -> list[str]:
    """At most MOST_LINES, none longer than WIDTH."""
    screen = screen_of(summary)
    lines = [*_wrapped(f"Changes from {old_name} to {new_name}", most=1), *_opening(summary)]
    for kind, heading in HEADINGS.items():
        shown = [headline for headline in screen.shown if headline.kind == kind]
        if shown:
            lines += ["", heading]
        for headline in shown:
            lines += _lines_of(headline)
    if screen.left_out:
        how = "--only or --category narrows the list, and --format json has all of it."
        lines += ["", *_wrapped(left_out_text(screen.left_out), most=1), how]
    elif summary.headlines:
        lines += ["", "Nothing is left out of this list. Without --summary, the diff shows every sentence and cell."]
    return lines


def left_out_text(left_out: list[Headline]) -> str:
    counts = Counter(headline.kind for headline in left_out)
    parts = []
    for kind in HEADINGS:
        if not counts[kind]:
            continue
        part = f"{counts[kind]:,} on {kind}"
        effects = [headline.effect for headline in left_out if headline.kind == kind]
        if kind == ChangeKind.FIGURES and None not in effects and any(effects):
            part += f" (the largest is {max(filter(None, effects)) * 100:.3g}% of a total)"
        parts.append(part)
    return f"Left out: {', '.join(parts)}."


def _opening(summary: Summary) -> list[str]:
    lines = []
    for text in summary.opening:
        lines += _wrapped(text)
    return lines


def _lines_of(headline: Headline) -> list[str]:
    lines = _wrapped(f"- {headline.text}")
    cause, _, consequences = headline.text.partition(WITH_IT)
    if len(lines) > 1 and consequences and headline.consequences:
        return _wrapped(f"- {cause}") + _wrapped(f"    {WITH_IT.lstrip('. ')}{consequences}", most=2)
    return lines


def _wrapped(text: str, most: int = _MOST_LINES_OF_ONE) -> list[str]:
    return textwrap.wrap(
        text, WIDTH, subsequent_indent="    ", max_lines=most, placeholder=" ...", break_on_hyphens=False
    )
