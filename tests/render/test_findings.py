"""A chapter's discussion of trends says each finding once. All figures are invented."""

from method_pages import chapter
from support import description, words

YEARS = "2003,2004,2005,2006,2007,2008"


def reported(activity, **emissions):
    rows = [f"1A3c,{code},kt,{cells}" for code, cells in emissions.items()]
    return {
        "data/2025/activity.csv": f"category,source,unit,{YEARS}\n1A3c,Diesel,TJ,{activity}",
        "data/2025/emissions.csv": "\n".join([f"category,pollutant,unit,{YEARS}", *rows]),
    }


STEP = reported(
    "1000,1010,1000,600,610,600",
    NOx="100,101,100,60,61,60",
    NMVOC="10,10.1,10,6,6.1,6",
    SOx="50,50,50,20,20,10",
)


def test_pollutants_that_share_a_cause_or_a_step_share_a_clause(report):
    text = words(chapter(report(STEP)))
    assert "NOx emissions fell by 40.0% between 2003 and 2008, from 100 kt to 60 kt, in line with activity." in text
    # The implied factor of SOx falls to a third, and activity to 60 %.
    assert (
        "Between 2003 and 2008, emissions fell for NMVOC (-40.0%), in line with activity; "
        "they fell for SOx (-80.0%), mainly due to the implied emission factor."
    ) in text
    step = "In 2006 alone, activity fell by 40.0%, and with it the emissions of NOx (-40.0%), NMVOC (-40.0%) and SOx (-60.0%)."
    assert step in text and text.count("In 2006") == 1
    assert "In 2008 alone, SOx emissions fell by 50.0%, while activity fell by 1.6%." in text


def test_the_main_course_is_told_once_wherever_it_stands(report):
    for files, section in ((STEP, "# 1.A.3.c"), (STEP | description("Trains."), "## Discussion")):
        text = words(chapter(report(files)))
        (before, _) = text.split("NOx emissions fell by 40.0%")
        assert before[before.rindex("\n#") + 1 :].startswith(section)


def test_a_step_ends_with_its_event(report):
    event = '[[event]]\nname = "the closure of two lines"\nyear = 2006\ncategories = ["1A3c"]'
    text = words(chapter(report(STEP | {"data/2025/notes.toml": event})))
    assert "SOx (-60.0%), owing to the closure of two lines." in text and text.count("owing to") == 1


def test_implied_factors_are_folded_and_only_for_key_pollutants(report):
    assert "mplied emission factors" not in chapter(report(STEP))
    text = words(chapter(report(STEP | {"data/2025/notes.toml": '[category."1A3c"]\nkey_category = { SOx = "L/-" }'})))
    folded = text.split("## Discussion")[1].split('??? info "Implied emission factors"')[1]
    assert "the reported emissions divided by the activity (Diesel)" in folded
    assert "| SOx |" in folded and "| NOx |" not in folded
    assert "Methodology" not in text and "## Activity data" in text
