"""[[event]] in the notes, as people type it."""

import pytest
from support import RAILWAYS

from generator.read.folder import ReportFolder

FIRST = '[[event]]  # the first\nyear = 1995\nname = "a closure"\ncategories = ["1A3c"]\n\n'
LINES = {"year": "2009", "name": '"the crisis"', "categories": '["1.A.3.c"]'}


def submission(report, notes):
    return ReportFolder(report(RAILWAYS | {"data/2025/notes.toml": notes})).submission(2025)


def second(**changed):
    """Its heading is line 6."""
    lines = [f"{name} = {value}" for name, value in (LINES | changed).items() if value]
    return FIRST + "\n".join(["[[event]]", *lines])


@pytest.mark.parametrize(
    ("changed", "field", "expected"),
    [
        ({"year": '"2009"'}, "when", "2009"),
        ({"year": '"2008 – 2009"'}, "when", "2008-2009"),
        ({"year": "", "years": "[2009, 2008]"}, "when", "2008-2009"),
        ({"year": "", "years": '"2015 to 2030"'}, "when", "2015-2030"),
        ({"name": '"The  crisis."'}, "name", "the crisis"),
        ({"name": '"Euro 5 at Smith Ltd."'}, "name", "Euro 5 at Smith Ltd."),
        ({"categories": '"1.A.2, 1a3c; Total"'}, "categories", ("1A2", "1A3c", "total")),
        ({"categories": "[3]"}, "categories", ("3",)),
        ({"pollutants": '"so2, I(1,2,3-cd)P, NOx"'}, "pollutants", ("NOx", "SOx", "I(1,2,3-cd)P")),
        ({"sources": '"Coal, hard"'}, "sources", ("Coal, hard",)),
        ({"direction": '"Fall"'}, "direction", "down"),
        ({"reference": '"Statistical Office (2010)"'}, "citations", ("Statistical Office (2010)",)),
    ],
)
def test_the_ways_to_write_an_event(report, changed, field, expected):
    read = submission(report, second(**changed))
    assert not read.problems
    assert getattr(read.notes.events[1], field) == expected


@pytest.mark.parametrize(
    ("notes", "line", "words"),
    [
        (second(year="2009-03-01"), 7, "write year = 2009"),
        (second(year='"2008-09"'), 7, "both years in full"),
        (second(year="2008-2009"), 7, 'quotation marks: "2008-2009"'),
        (second(year='"2009-2008"'), 7, "earlier year comes first"),
        (second(year="[2005, 2009]"), 7, "one [[event]] for each year"),
        (second(year="209"), 7, "write year = 2009"),
        (second(year="2090"), 7, "after submission 2025"),
        (second(year=""), 6, "has no year"),
        (second(years='"2008-2009"'), 10, "both 'year' and 'years'"),
        (second(name="") + "\n" + FIRST, 6, "'name' is missing"),
        (second(name='"..."'), 8, "still to write"),
        (second(name='"TODO crisis"'), 8, "still to write"),
        (second(name=f'"{"long " * 30}"'), 8, "put the rest in 'text'"),
        (second(categories='["1.A.3.x"]'), 9, "unknown category '1.A.3.x'"),
        (second(categories="[]"), 9, "name at least one"),
        (second(pollutant='"NOx"'), 10, "Did you mean 'pollutants'?"),
        (second(pollutants='["NOy"]'), 10, "unknown pollutant 'NOy'"),
        (second(direction='"sideways"'), 10, '"down", "up" or "both"'),
        ("\n".join(["# Causes", "[event]", "year = 2009"]), 2, "double brackets"),
        (FIRST + "[event]\nyear = 2009", 6, "double brackets"),
        (FIRST.replace("event", "events"), 1, "Did you mean 'event'?"),
    ],
)
def test_a_bad_event_is_refused_on_its_line(report, notes, line, words):
    (problem,) = submission(report, notes).problems
    assert (problem.place.file, problem.place.line) == ("data/2025/notes.toml", line)
    assert words in str(problem)
