"""Which headlines get a place on the screen."""

from dataclasses import replace

import pytest

from generator.review.diff.headlines import Headline, Summary, ranked
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary_output import screen_of, summary_lines


def revision(number, text="revised"):
    return Headline(kind=ChangeKind.FIGURES, topic="revised", text=f"{number} {text}", effect=1 / (100 + number))


@pytest.mark.parametrize("text", ["revised", "word " * 40, "x" * 900])
def test_hundreds_of_revisions_push_out_no_statement_and_no_sentence(text):
    keys = [Headline(kind=ChangeKind.STATEMENTS, topic="key", text="a key", effect=0.5)] * 80
    method = Headline(kind=ChangeKind.STATEMENTS, topic="method", text="another tier")
    sentence = Headline(kind=ChangeKind.PROSE, topic="note", text="an edit")
    summary = Summary(
        opening=[text], headlines=ranked([method, sentence, *keys, *(revision(n, text) for n in range(500))])
    )
    lines = summary_lines(summary, "old", "new")
    assert 57 <= len(lines) <= 60
    assert max(map(len, lines)) <= 120
    assert {"- another tier", "- an edit"} <= set(lines)
    shown = [line for line in lines if line[:2] == "- " and line[2].isdigit()]
    assert [int(line.split()[1]) for line in shown] == list(range(len(shown)))
    largest = f"{100 / (100 + len(shown)):.3g}%"
    left_out = f"{500 - len(shown)} on figures (the largest is {largest} of a total), {80 - lines.count('- a key')} on"
    assert lines[-2] == f"Left out: {left_out} statements."
    assert "--format json" in lines[-1]


def test_a_tiny_revision_keeps_its_rank_and_gets_the_place_of_its_consequence():
    turn = Headline(kind=ChangeKind.STATEMENTS, topic="direction", text="a trend turns", effect=0.2)
    tiny = replace(revision(900), consequences=(turn,))
    screen = screen_of(Summary(headlines=ranked([tiny, *map(revision, range(200))])))
    assert screen.shown[-1] == tiny
    assert revision(199) in screen.left_out


def test_a_short_list_is_whole():
    summary = Summary(headlines=[revision(1), revision(2)])
    assert screen_of(summary).left_out == []
    assert summary_lines(summary, "a", "b")[:5] == ["Changes from a to b", "", "Figures", "- 1 revised", "- 2 revised"]


@pytest.mark.parametrize(
    ("years", "text"),
    [([2000], "2000"), ([1991, 1990, 1995], "1990-1991, 1995"), ([1990, 1995, 2000, 2005], "4 years of 1990-2005")],
)
def test_years(years, text):
    assert words.years(years) == text


def test_a_quotation_reaches_a_late_change():
    start = "The national energy balance gives one figure for all diesel that is delivered to "
    quoted = words.quoted(f"{start}farms.\x1b", f"{start}shops.")
    assert quoted == '"The national energy... delivered to farms."'
