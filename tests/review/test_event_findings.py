"""Events in the check, the diff and the next submission. All figures are invented."""

import html
import json
import re
import tomllib

import pytest
from support import emissions, iir, write

from generator.calc.workspace import Workspace
from generator.review.check import check

YEARS = range(2004, 2014)
HALVED = "100,101,100,101,100,45,46,45,46,45"
FLAT = "100,101,100,101,100,101,100,101,100,101"
CLOSURE = '[[event]]\nyear = 2009\nname = "the closure"\ncategories = ["1.A.3.c"]\n'


def submission(notes, cells=HALVED, other=FLAT, year=2015):
    table = emissions(YEARS, f"1A3c,NOx,{cells}", f"1A1a,NOx,{other}")
    return {f"data/{year}/emissions.csv": table, f"data/{year}/notes.toml": notes}


def review_of(root, *rules):
    review = check(Workspace(root))
    standing = [finding for finding in review.findings if finding.rule in rules]
    return standing, [reason for member, reason in review.accepted if member.finding.rule in rules]


@pytest.mark.parametrize(
    ("rule", "cells"),
    [
        ("step", HALVED),
        ("spike", "100,101,100,101,100,55,100,101,100,101"),
        ("dip-or-jump", "100,101,100,101,100,88,100,101,100,101"),
    ],
)
def test_the_event_that_a_remedy_offers_settles_its_finding(report, rule, cells):
    root = report(submission("", cells))
    (finding,), _ = review_of(root, rule)
    offered = finding.remedy.partition("notes.toml:\n")[2]
    entry = {"year": 2009, "name": "...", "categories": ["1.A.3.c"], "pollutants": ["NOx"], "direction": "down"}
    assert tomllib.loads(offered) == {"event": [entry]}
    write(root, {"data/2015/notes.toml": offered.replace("...", "the closure")})
    settled = ["the closure (2009), an event in data/2015/notes.toml, line 1"]
    assert review_of(root, rule, "unused-event") == ([], settled)


@pytest.mark.parametrize(
    ("notes", "cells", "other"),
    [
        pytest.param(CLOSURE.replace("2009", "2010"), HALVED, FLAT, id="another year"),
        pytest.param(CLOSURE + 'direction = "up"', HALVED, FLAT, id="another direction"),
        pytest.param(CLOSURE, "100,101,100,101,100,0.1,0.1,0.1,0.1,0.1", FLAT, id="another unit"),
        pytest.param(CLOSURE, "100,101,100,101,100,10,100,101,100,101", FLAT, id="the decimal point"),
        pytest.param(
            CLOSURE.replace('"1.A.3.c"', '"1.A"') + 'direction = "both"',
            "100,101,100,101,100,30,100,101,100,101",
            "30,30,30,30,30,100,30,30,30,30",
            id="a swap",
        ),
        pytest.param(
            CLOSURE.replace("2009", '"2006-2012"'),
            "100,100,95,90,85,35,75,70,30,30",
            FLAT,
            id="a dip within a law's years",
        ),
    ],
)
def test_what_an_event_does_not_settle(report, notes, cells, other):
    rules = ("step", "spike", "decimal-slip", "swapped-figures")
    standing, _ = review_of(report(submission(notes, cells, other)), *rules)
    assert any(2009 in finding.years for finding in standing)


@pytest.mark.parametrize(
    ("notes", "words"),
    [
        (CLOSURE + 'direction = "up"', "the figures go down, and its direction is up"),
        (CLOSURE.replace("2009", "2014"), "the figures run from 2004 to 2013"),
        (CLOSURE + 'sources = ["Steam"]', "names the source 'Steam'"),
        (CLOSURE + 'pollutants = ["Hg"]', "has no figures for what it names"),
        (CLOSURE.replace('"1.A.3.c"', '"1.A.3.c", "1.A.1.a"') + 'direction = "down"', "can be shown in 1.A.1.a"),
    ],
)
def test_an_event_that_fits_no_step_is_reported(report, notes, words):
    (finding,), _ = review_of(report(submission("\n" + notes)), "unused-event")
    assert words in finding.message
    assert str(finding.place) == "data/2015/notes.toml, line 1"


def test_a_text_that_no_page_prints_is_reported(report):
    template = '{% extends "chapter.md.j2" %}{% block description %}After {{ chapter.event(2009) }}.{% endblock %}'
    files = submission(CLOSURE + 'text = "It was old."') | {"templates/categories/1A3c.md.j2": template}
    (finding,), _ = review_of(report(files), "unused-event")
    assert "{{ chapter.event(2009).text }}" in finding.remedy


def test_a_recalculation_cannot_turn_a_carried_event_round(report):
    root = report(submission(CLOSURE))
    assert "Events carried over: 1" in iir(root, "next").out
    assert (root / "data/2016/notes.toml").read_text() == f'last_year = 2014\n{CLOSURE}direction = "down"\n'
    write(root, {"data/2016/emissions.csv": emissions(YEARS, "1A3c,NOx,45,46,45,46,45,100,101,100,101,100")})
    (finding,), _ = review_of(root, "unused-event")
    assert "the figures go up" in finding.message


def test_an_import_that_starts_a_submission_brings_the_events(report, tmp_path_factory):
    root = report(submission(CLOSURE + 'text = "It was old."\n[category.1A3c]\nrecalculation = "New data."\n'))
    file = write(tmp_path_factory.mktemp("files"), {"new.csv": emissions(YEARS, f"1A3c,NOx,{HALVED}")}) / "new.csv"
    assert "Events carried over from submission 2015: 1" in iir(root, "import", file, "--submission", 2016).out
    carried = f'{CLOSURE}text = "It was old."\ndirection = "down"'
    assert tomllib.loads((root / "data/2016/notes.toml").read_text()) == tomllib.loads(carried)
    (root / "data/2016/notes.toml").unlink()
    (finding,), _ = review_of(root, "dropped-events")
    assert "the closure" in finding.message


@pytest.mark.parametrize(
    ("old", "new", "headline"),
    [
        ("", CLOSURE, 'Event added: "the closure" (2009) for 1.A.3.c'),
        (CLOSURE, "", 'Event removed: "the closure" (2009) for 1.A.3.c'),
        (CLOSURE.replace("2009", "2008"), CLOSURE, 'Event changed: "the closure" (2009) for 1.A.3.c: was in 2008'),
    ],
)
def test_the_summary_names_the_authors_change(report, old, new, headline):
    root = report(submission(old) | submission(new, year=2016))
    assert headline in iir(root, "diff", 2015, 2016, "--summary").out


def test_the_diffs_drawing_keeps_the_bars_and_the_marks(report, tmp_path_factory):
    root, page = report(submission("") | submission(CLOSURE, year=2016)), tmp_path_factory.mktemp("diff") / "diff.html"
    iir(root, "diff", 2015, 2016, "--html", page)
    drawings = [
        json.loads(html.unescape(text)[1:-1]) for text in re.findall(r"data-drawing=('.*?'|\".*?\")", page.read_text())
    ]
    assert drawings
    for pair in drawings:
        assert pair["new"]["events"] == [{"first": 2009, "last": 2009, "name": "the closure"}]
        assert pair["new"]["traces"] == pair["old"]["traces"]
