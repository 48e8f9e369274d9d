"""An event gets only the step that the data leaves to it. All figures are invented."""

import json
import re

import pytest
from support import CHAPTER, pages, refused, words, write

from generator.calc.workspace import Workspace
from generator.review.check import check

HEAD = ",".join(map(str, range(2004, 2014)))
NOTES = "data/2015/notes.toml"


def event(name="the crisis", year=2009, categories="1A3c", **more):
    entries = {"year": year, "name": name, "categories": categories, **more}
    return "[[event]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in entries.items())


CRISIS, LIMIT = event(direction="down"), event("the limit", pollutants="SOx", direction="down")


def step(before, after):
    """In 2009."""
    return ",".join([str(before)] * 5 + [str(after)] * 5)


def calculated(notes, activity, factor="200," * 9 + "200"):
    return {
        "data/2015/activity.csv": f"category,source,unit,{HEAD}\n1A3c,Diesel,TJ,{activity}\n",
        "data/2015/factors.csv": f"category,source,pollutant,unit,{HEAD}\n1A3c,Diesel,SOx,kg/TJ,{factor}\n",
        NOTES: notes,
    }


def reported(notes, *rows):
    return {"data/2015/emissions.csv": "\n".join([f"category,pollutant,unit,{HEAD}", *rows]), NOTES: notes}


def causes(markdown):
    sentences = re.split(r"(?<=\.) (?=[A-Z])|\n", words(markdown))
    return [sentence for sentence in sentences if "owing to" in sentence]


def findings(root, *rules):
    return [finding for finding in check(Workspace(root)).findings if finding.rule in rules]


def test_a_limit_gets_its_factor_where_the_activity_made_the_step(report):
    rendered = pages(report(calculated(LIMIT, step(1000, 700), step(200, 196))))
    assert causes(rendered[CHAPTER]) == ["The SOx emission factor (Diesel) fell by 2.0% in 2009, owing to the limit."]
    assert not causes(rendered["2-trends/sox.md"])


def test_a_crisis_gets_the_activity_where_the_factor_made_the_step(report):
    root = report(calculated(CRISIS, step(1000, 950), step(200, 40)))
    rendered = pages(root)
    assert causes(rendered[CHAPTER]) == ["Activity (Diesel) fell by 5.0% in 2009, owing to the crisis."]
    assert "SOx emissions fell by 81.0%. Activity (Diesel) fell by 5.0%" in words(rendered[CHAPTER])
    assert not causes(rendered["2-trends/sox.md"])
    assert findings(root, "step")


@pytest.mark.parametrize(
    ("notes", "activity", "factor", "stands"),
    [
        pytest.param(CRISIS, 400, 200, False, id="the activity alone"),
        pytest.param(CRISIS, 400, 194, False, id="a drifting factor"),
        pytest.param(CRISIS, 500, 120, True, id="a factor that makes less than half"),
        pytest.param(CRISIS, 250, 300, True, id="a factor that goes the other way"),
        pytest.param(LIMIT, 400, 196, True, id="a limit in a crisis"),
        pytest.param(CRISIS + LIMIT, 500, 120, False, id="an event for each"),
    ],
)
def test_an_event_settles_only_the_size_that_it_explains(report, notes, activity, factor, stands):
    root = report(calculated(notes, step(1000, activity), step(200, factor)))
    assert bool(findings(root, "step")) == stands


def test_the_remedy_offers_the_event_that_is_lacking(report):
    root = report(calculated(CRISIS, step(1000, 500), step(200, 120)))
    (finding,) = findings(root, "step")
    offered = finding.remedy.partition("notes.toml:\n")[2]
    assert 'pollutants = ["SOx"]' in offered
    write(root, {NOTES: CRISIS + offered.replace("...", "the limit")})
    assert not findings(root, "step")


def test_an_implied_factor_counts_like_a_typed_one(report):
    files = reported(CRISIS, f"1A3c,SOx,kt,{step(100, 19)}")
    files["data/2015/activity.csv"] = f"category,source,unit,{HEAD}\n1A3c,Diesel,TJ,{step(1000, 950)}\n"
    root = report(files)
    assert not causes(pages(root)["2-trends/sox.md"])
    assert findings(root, "step")


def test_without_activity_the_other_pollutants_show_the_events_size(report):
    root = report(reported(CRISIS, f"1A3c,SOx,kt,{step(100, 19)}", f"1A3c,NOx,kt,{step(100, 95)}"))
    assert causes(pages(root)[CHAPTER]) == ["NOx emissions fell by 5.0% in 2009, owing to the crisis."]
    assert findings(root, "step")


def test_a_limit_may_work_through_a_shift_between_sources(report):
    files = calculated(LIMIT, step(1000, 200))
    files["data/2015/activity.csv"] += f"1A3c,Clean diesel,TJ,{step(100, 900)}\n"
    assert "fell by 80.0%" in causes(pages(report(files))[CHAPTER])[0]


LONG_DIP = "1000,1000,1000,1000,900,765,1070,1070,1070,1070"


@pytest.mark.parametrize(
    ("files", "said"),
    [
        (calculated(event(year=2010), LONG_DIP), 'come back from a dip.*add direction = "up"'),
        (calculated(event(year=2008), step(1000, "NO")), "fall to NO in 2009, not in 2008.*year = 2009"),
        (calculated(CRISIS, "9,9,9,9,,5,5,5,5,5"), "2008 is empty.*figure for 2008"),
        (calculated(CRISIS, step(9, 9), step(200, 40)), r'not come from the activity.*pollutants = \["SOx"\]'),
        (calculated(LIMIT, step(9, 5)), "SOx comes from the activity.*remove 'pollutants'"),
    ],
)
def test_an_event_that_gets_no_step_is_told_why(report, files, said):
    files["data/2015/emissions.csv"] = f"category,pollutant,unit,{HEAD}\n1A1a,NOx,kt,{step(1, 1)}\n"
    (finding,) = findings(report(files), "unused-event")
    assert re.search(said, f"{finding.message} {finding.remedy}")


@pytest.mark.parametrize(("name", "count"), [("Economic crisis", 1), ("German reunification", 0), ("COVID-19", 0)])
def test_a_name_like_a_heading_is_noted(report, name, count):
    assert len(findings(report(calculated(event(name), step(9, 5))), "event-name")) == count


def test_a_sectors_name_gets_its_code(report):
    assert '"2" for Industrial' in refused(report(calculated(event(categories="industry"), step(9, 5))), "check")


@pytest.mark.parametrize(
    ("cells", "years"),
    [
        ("1000,998,1001,1002,1000,400,399,401,400,401", ["2009"]),
        ("1000,998,1002,900,800,700,699,701,700,701", ["2004", "2013"]),
    ],
)
def test_noise_does_not_choose_the_years_of_a_long_event(report, cells, years):
    rendered = pages(report(reported(event("the law", "2005-2013", pollutants="SOx"), f"1A3c,SOx,kt,{cells}")))
    for path in (CHAPTER, "2-trends/sox.md"):
        (sentence,) = causes(rendered[path])
        assert re.findall(r"\d{4}", sentence) == years


def test_steps_are_told_in_the_order_of_their_years(report):
    text = words(pages(report(calculated(event(year="2008-2009"), LONG_DIP)))[CHAPTER])
    assert text.index("fell by 23.5% between 2007 and 2009, owing to") < text.index("In 2010 alone")


def test_further_steps_do_not_repeat_their_subject(report):
    notes = CRISIS + event("the closure", 2012, direction="down")
    rendered = pages(report(reported(notes, "1A3c,SOx,kt,100,100,100,100,100,80,80,80,40,40")))
    assert causes(rendered["2-trends/sox.md"])[1] == "In 2012 they fell by 50.0%, owing to the closure (see 1.A.3.c)."


def test_the_sector_of_a_partial_report_tells_its_event(report):
    rendered = pages(report(reported(event(categories="1A"), f"1A3c,SOx,kt,{step(100, 80)}")))
    assert "SOx emissions fell by 20.0% in 2009, owing to the crisis" in causes(rendered["3-energy/index.md"])[0]


def test_a_switch_is_marked_although_the_sum_stays_level(report):
    files = calculated(event("the switch", direction="both"), step(1000, 500))
    files["data/2015/activity.csv"] += f"1A3c,Gas,TJ,{step(1000, 1502)}\n"
    files["data/2015/factors.csv"] += f"1A3c,Gas,SOx,kg/TJ,{step(1, 1)}\n"
    assert re.search(r"Marked: the switch \(2009\)\]\([^)]*activity-chart", pages(report(files))[CHAPTER])


def test_a_chart_shows_the_years_after_a_closure(report):
    markdown = pages(report(calculated(event("the closure"), step(1000, "NO"))))[CHAPTER]
    assert "2004 to 2013. Marked: the closure (2009)]" in markdown


def test_a_trace_of_activity_is_no_rise(report):
    text = words(pages(report(calculated("", step(100000, 100001), step(200, 40))))[CHAPTER])
    assert "SOx emissions fell by 80.0%, while activity hardly changed." in text
