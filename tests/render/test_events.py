"""Events in sentences and charts. All figures are invented."""

import json
import re

import pytest
from support import CHAPTER, REPOSITORY, description, emissions, pages, refused, renderer_of, words

YEARS = range(2004, 2013)
# It falls by a tenth in 2009, and comes back in 2010.
DIP = "100,101,100,101,100,90,100,101,100"
FLAT = "100,101,100,101,100,101,100,101,100"
SLIGHT = "100,103,100,103,100,97,100,103,100"


def event(year=2009, name="the crisis", categories="1A3c", **more):
    entries = {"year": year, "name": name, "categories": categories, **more}
    return "[[event]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in entries.items())


def folder(*events, rows=(f"1A3c,NOx,{DIP}",), years=YEARS):
    notes = 'coverage = "national"\n' + "".join(events)
    return {"data/2025/emissions.csv": emissions(years, *rows), "data/2025/notes.toml": notes}


def told(markdown):
    """Of each sentence with a cause: the direction, the size, the years and the cause."""
    found = []
    for sentence in re.split(r"(?<=\.) (?=[A-Z])|\n", words(markdown)):
        if cause := re.search(r", ((?:mainly |in part )?owing to .*)\.", sentence):
            step = sentence[: cause.start()]
            verb, size = re.search(r"(rose|fell) (?:by|for \S+ \([-+]|from|to) ?([\d.]+|zero)", step).groups()
            found.append(" ".join([verb, size, *re.findall(r"\b\d{4}\b", step), cause[1]]))
    return found


def page_of(root, path=CHAPTER):
    renderer = renderer_of(root)
    return renderer.page(next(plan for plan in renderer.outline.pages if plan.path == path))


CRISIS = "fell 10.0 2009 owing to the crisis"


@pytest.mark.parametrize(
    ("events", "cells", "expected"),
    [
        pytest.param([event()], DIP, [CRISIS], id="a dip"),
        pytest.param([event()], SLIGHT, ["fell 3.0 2009 owing to the crisis"], id="a slight step"),
        pytest.param([event(categories="1A")], SLIGHT, [], id="a slight step under a sector"),
        pytest.param([event(categories="1A")], DIP, [CRISIS], id="a sector passes down"),
        pytest.param([event(categories="total")], DIP, [], id="the total does not"),
        pytest.param([event(direction="up")], DIP, [], id="the other direction"),
        pytest.param([event(2010)], DIP, [], id="a recovery"),
        pytest.param([event(2010, "the upswing", direction="up")], DIP, ["rose 11.1 2010 owing to the upswing"]),
        pytest.param([event("2009-2010")], DIP, [CRISIS], id="a span with its recovery"),
        pytest.param([event("2009-2010", direction="up")], DIP, [], id="only the recovery of a span"),
        pytest.param([event(pollutants="SOx")], DIP, [], id="another pollutant"),
        pytest.param([event(categories="1A3a")], DIP, [], id="another category"),
        pytest.param([event()], "100,101,100,101,NE,90,100,101,100", [], id="no figure before"),
        pytest.param([event()], "100,101,100,101,100,IE,100,101,100", [], id="included elsewhere"),
        pytest.param([event(), event(name="a strike")], DIP, [f"{CRISIS} and a strike"], id="two in a year"),
        pytest.param(
            [event("2006-2011", "the law"), event()],
            "100,100,95,90,85,68,64,60,60",
            ["fell 40.0 2005 2011 in part owing to the law", "fell 20.0 2009 owing to the crisis"],
            id="one within another",
        ),
    ],
)
def test_which_step_an_event_explains(report, events, cells, expected):
    page = page_of(report(folder(*events, rows=[f"1A3c,NOx,{cells}"])))
    assert sorted(told(page.markdown)) == sorted(expected)


@pytest.mark.parametrize(("when", "expected"), [(1998, []), ("1996-2000", ["fell 50.0 1995 2000 owing to a law"])])
def test_a_step_between_sparse_years_needs_them_all(report, when, expected):
    files = folder(event(when, "a law"), rows=["1A3c,NOx,100,100,50,50"], years=(1990, 1995, 2000, 2005))
    assert told(page_of(report(files)).markdown) == expected


def test_a_filled_year_has_no_cause(report):
    table = "category,pollutant,unit,fill,2007,2008,2009,2010\n1A3c,NOx,kt,interpolate,100,100,,60\n"
    assert told(page_of(report(folder(event()) | {"data/2025/emissions.csv": table})).markdown) == []


def calculated(*events, factor=FLAT, diesel=DIP, more=""):
    head = ",".join(map(str, YEARS))
    constant = ",".join(["7"] * len(YEARS))
    return {
        "data/2025/activity.csv": f"category,source,part,unit,{head}\n1A3c,Diesel,,TJ,{diesel}\n{more}",
        "data/2025/factors.csv": f"category,source,pollutant,unit,{head}\n1A3c,Diesel,SOx,kg/TJ,{factor}\n"
        + "".join(f"1A3c,{name},NOx,kg/TJ,{constant}\n" for name in ["Diesel", *re.findall(r"1A3c,(\w+)", more)]),
        "data/2025/notes.toml": "".join(events),
    }


def test_a_page_tells_an_event_and_its_text_once(report):
    files = calculated(event(text="Freight shrank", reference="Office (2010)"), factor=",".join(["5"] * 9))
    markdown = page_of(report(files)).markdown
    assert len(told(markdown)) == 1
    assert re.search(r"owing to the crisis\[\^text-\w+\]\. Freight shrank\.", markdown)
    assert markdown.count("Freight shrank") == markdown.count("]: Office (2010)") == 1


def test_a_limit_does_not_explain_the_activity(report):
    files = calculated(event(name="the limit", pollutants="SOx"), diesel=SLIGHT, factor="9,9,9,9,10,5,5,5,5")
    # 97 * 5 against 100 * 10.
    assert told(page_of(report(files)).markdown) == ["fell 51.5 2009 owing to the limit"]


def test_a_small_source_is_told_by_its_own_figures(report):
    files = calculated(event(sources="coal"), diesel=FLAT, more="1A3c,Coal,,TJ,2,2,2,2,2,1,1,1,1\n")
    assert "Activity (Coal) fell by 50.0% in 2009, owing to the crisis." in page_of(report(files)).markdown


@pytest.mark.parametrize("block", ["description", "improvements"])
def test_an_event_that_the_template_cites_is_not_told_again(report, block):
    own = 'With {{ chapter.event("Crisis") }} came {{ chapter.event(2009).change | in_prose }}. '
    (name, template), *_ = description(own + "{{ chapter.event(2009).text }}").items()
    files = folder(event(text="Freight shrank.")) | {name: template.replace(b"description", block.encode())}
    markdown = page_of(report(files)).markdown
    assert "With the crisis came -10.0%. Freight shrank." in markdown
    assert "owing to" not in markdown
    assert markdown.count("Freight") == 1


def test_asking_for_an_event_that_is_not_there(report):
    root = report(folder(event()) | description("{{ chapter.event(2008) }}"))
    assert "has no event '2008'" in (message := refused(root, "build", "--markdown-only"))
    assert "the crisis (2009)" in message


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        # 200 to 191, and the railways lose 10.
        (FLAT, ["fell 4.5 2009 mainly owing to the crisis (see 1.A.3.c)"]),
        ("100,101,100,101,100,80,80,81,80", []),
    ],
)
def test_a_sum_cites_an_event_only_if_its_categories_account_for_the_step(report, other, expected):
    rendered = pages(report(folder(event(text="Freight shrank."), rows=[f"1A3c,NOx,{DIP}", f"1A1a,NOx,{other}"])))
    for path in ("2-trends/nox.md", "3-energy/index.md"):
        assert told(rendered[path]) == expected
        assert "Freight" not in rendered[path]


def test_nothing_follows_from_a_confidential_step(report):
    head = ",".join(map(str, YEARS))
    rows = [f"1A3c,NOx,kt,yes,{DIP}", f"1A1a,NOx,kt,,{FLAT}", f"1A1b,NOx,kt,,{FLAT}"]
    table = "\n".join([f"category,pollutant,unit,confidential,{head}", *rows])
    rendered = renderer_of(report(folder(event()) | {"data/2025/emissions.csv": table})).all_pages()
    assert not [page.path for page in rendered if "crisis" in f"{page.markdown}{page.charts}{page.downloads}"]


def marks_in(root):
    page = page_of(root, "2-trends/nox.md")
    ((path, spec),) = page.charts.items()
    labels = [value["text"] for value in json.loads(spec)["layer"][-1]["data"]["values"]]
    return labels, page.markdown, page.downloads[path.replace(".svg", ".js")]


def test_a_chart_marks_an_event_for_the_eye_the_ear_and_the_keyboard(report):
    labels, markdown, readout = marks_in(report(folder(event())))
    assert labels == ["The crisis"]
    assert "2004 to 2012. Marked: the crisis (2009)](" in markdown
    assert '"events":[[2009,2009,"The crisis (2009)"]]' in readout


def test_names_that_would_collide_become_letters_with_a_key(report):
    events = event(), event(name="a strike"), event(2010, "the long-awaited upswing", direction="up")
    labels, markdown, _ = marks_in(report(folder(*events)))
    assert labels == ["A, B", "C"]
    assert "Marked: A, a strike (2009); B, the crisis (2009); C, the long-awaited upswing (2010)\n" in markdown


def test_a_copy_of_the_released_macros_tells_events_too(report):
    released = (REPOSITORY / "tests/promises/format-1/report/templates/wording.md.j2").read_bytes()
    assert told(page_of(report(folder(event()) | {"templates/wording.md.j2": released})).markdown) == [CRISIS]


def test_a_layout_that_knows_no_events_gets_them_under_its_trends(report):
    layout = "# Railways\n\n## Trends { #emission-trends }\n\nOur words.\n\n## Plans\n"
    markdown = page_of(report(folder(event()) | {"templates/chapter.md.j2": layout})).markdown
    assert told(markdown.partition("Our words.")[0]) == [CRISIS]


def test_an_event_of_one_part_is_told_in_that_part(report):
    files = calculated(event(parts="Freight"), more=f"1A3c,Coal,tourism,TJ,{DIP}\n")
    files["data/2025/activity.csv"] = files["data/2025/activity.csv"].replace("Diesel,,", "Diesel,freight,")
    freight, _, rest = page_of(report(files)).markdown.partition("## Tourism")
    assert (told(freight), told(rest)) == ([CRISIS], [])


def test_a_step_shared_by_two_pollutants_has_the_cause_of_only_one(report):
    rows = [f"1A3c,{code},100,101,100,101,100,{low},{low},{low},{low}" for code, low in (("NOx", 60), ("SOx", 50))]
    markdown = words(page_of(report(folder(event(name="the limit", pollutants="NOx"), rows=rows))).markdown)
    assert told(markdown) == ["fell 40.0 2009 owing to the limit"]
    assert not re.search(r"SOx[^\n]{0,30}, owing to", markdown)
