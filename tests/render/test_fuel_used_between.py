"""What the years of the table of fuel used do not show."""

from support import emissions, pages, words

YEARS = range(2005, 2017)
SOLD = "1A3bi,NOx," + ",".join(["50"] * 12)


def section(report, used, notes=""):
    table = emissions(YEARS, SOLD, f"1A3bi(fu),NOx,{used}")
    root = report({"data/2017/emissions.csv": table, "data/2018/emissions.csv": table, "data/2018/notes.toml": notes})
    return words(pages(root)["3-energy/1A3bi.md"]).split("{ #by-fuel-used }")[1]


def test_a_difference_between_the_years_of_the_table_is_named(report):
    text = section(report, "50,50,50,70,80,70,70,70,70,70,70,50")
    assert "In 2016, emissions by fuel used were the same for NOx." in text
    assert "among these is that for NOx in 2009 (+60.0%); its two figures differ in 2008–2015." in text


def test_a_difference_that_the_table_shows_is_not_repeated(report):
    assert "Over all years" not in section(report, ",".join(["55"] * 12))


def test_an_event_of_the_row_is_told_in_its_section(report):
    event = '[[event]]\nyear = 2011\nname = "cheaper fuel abroad"\ncategories = ["1A3bi(fu)"]\ntext = "Drivers fill up there."\n'
    text = section(report, "50,50,50,50,50,50,80,80,80,80,80,80", event)
    assert "NOx emissions rose by 60.0% in 2011, owing to cheaper fuel abroad. Drivers fill up there." in text


def test_a_row_that_is_all_confidential_has_no_table_and_claims_nothing(report):
    text = section(report, ",".join(["55"] * 12), '[[hide]]\ncategory = "1A3bi(fu)"')
    assert "They are confidential." in text
    assert "Difference 2016" not in text
    assert "unchanged" not in text
