"""Changes that plain text or a net amount would hide, and rewordings that only a new year brings. All is invented."""

import pytest
from support import CHAPTER, description, emissions, iir, national

from generator.review.diff import run
from generator.review.diff.compare import compare
from generator.review.diff.model import Sign, side_of
from generator.review.diff.summary.prose import edit_between

ACTIVITY = "category,source,unit,2019,2020,2021,confidential\n"
FACTORS = "category,source,pollutant,unit,value\n"
DIESEL = "1A3c,Diesel,TJ,300,290,280,\n"
NOX = "1A3c,Diesel,NOx,kg/TJ,1000\n"


def calculated(activity=DIESEL, factors=NOX, **others):
    return {"activity.csv": ACTIVITY + activity, "factors.csv": FACTORS + factors} | others


@pytest.fixture
def submissions(report):
    def make(old, new, settings="", templates=None):
        files = {f"data/2024/{name}": text for name, text in old.items()}
        return report(files | {f"data/2025/{name}": text for name, text in new.items()} | (templates or {}), settings)

    return make


def headlines(root):
    return [headline.text for headline in run.diff(root, "2024", "2025", summary_only=True).summary.headlines]


def chapter_of(root):
    [page] = [page for page in run.diff(root, "2024", "2025", "1A3c").pages if page.new_path == CHAPTER]
    return page


def sentences(page):
    return {side_of(one.words, Sign.ADDED): one.kind for section in page.sections for one in section.sentences}


def finished(old, new):
    [page] = compare("old", {"a.md": f"# A\n\n{old}"}, "new", {"a.md": f"# A\n\n{new}"}, lambda _: True).pages
    return sentences(page)


@pytest.mark.parametrize(
    ("last", "words", "kind"),
    [("9.1", "above that of 2022", "roll-forward"), ("4.5", "50.0% below that of 2022", "figures")],
)
def test_the_step_from_the_year_before_rolls_forward_unless_it_is_large(submissions, last, words, kind):
    years = (2019, 2020, 2021, 2022)
    old = {"emissions.csv": emissions(years, "1A3c,NOx,10,9.4,9.2,9.0")}
    new = {"emissions.csv": emissions((*years, 2023), f"1A3c,NOx,10,9.4,9.2,9.0,{last}")}
    template = description('{{ say.trend(chapter.emission("NOx"), "the amounts") }}')
    found = sentences(chapter_of(submissions(old, new, templates=template)))
    assert [found[text] for text in found if words in text] == [kind]
    assert (set(found.values()) == {"roll-forward"}) == (last == "9.1")


def test_a_turn_against_the_reference_year_stays_a_statement():
    old = "|Fuel|2005|2021|2022|\n|-|-|-|-|\n|Oil|100|99|101|\n\n"
    new = "|Fuel|2005|2022|2023|\n|-|-|-|-|\n|Oil|100|101|99|\n\n"
    old += "The 2022 figure is 1.00% above that of 2005 and 2.02% above that of 2021."
    new += "The 2023 figure is 1.00% below that of 2005 and 1.98% below that of 2022."
    assert list(finished(old, new).values()) == ["statements"]


def test_a_figure_of_finished_pages_rolls_forward_only_with_its_table():
    old = "|Fuel|2021|2022|\n|-|-|-|\n|Coal|1|2|\n\nCoal gave 2 kt in 2022. The limit is 10 kt in 2022."
    new = "|Fuel|2021|2022|2023|\n|-|-|-|-|\n|Coal|1|2|3|\n\nCoal gave 3 kt in 2023. The limit is 20 kt in 2023."
    assert list(finished(old, new).values()) == ["roll-forward", "figures"]


def test_an_exponent_is_part_of_its_number():
    assert list(finished("It is 103 g per m3.", "It is 10<sup>3</sup> g per m<sup>3</sup>.")) == [
        "It is 10^3 g per m3."
    ]


def test_a_claim_that_stops_holding_is_a_changed_sentence(submissions):
    template = description('Use is {{ claim("low", chapter.activity.latest < 285) }}.')
    root = submissions(calculated(), calculated(DIESEL.replace("280", "289")), templates=template)
    assert sentences(chapter_of(root))["Use is ‹marked as doubtful› low."] == "statements"


@pytest.mark.parametrize(("last", "kind"), [(280_000, "statements"), (270_000, "figures")])
def test_the_same_amount_in_another_unit_is_no_revision(submissions, last, kind):
    page = chapter_of(submissions(calculated(), calculated(f"1A3c,Diesel,GJ,300000,290000,{last},\n")))
    cells = {cell.old: cell.kind for section in page.sections for table in section.tables for cell in table.cells}
    assert [cells["300"], cells["290"], cells["280"]] == ["statements", "statements", kind]


def test_a_new_mark_is_a_difference_without_figures(submissions):
    root = submissions(calculated(), calculated(DIESEL.replace(",\n", ",yes\n")))
    done = iir(root, "diff", 2024, 2025, "--summary", "--exit-code")
    assert done.code == 1 and "activity of Diesel now confidential" in done.out
    assert headlines(root) == ["1.A.3.c Railways: activity of Diesel now confidential"]


@pytest.mark.parametrize(
    ("new", "text"),
    [
        (calculated("1A3c,Diesel,GJ,300000,290000,280000,\n"), "activity of Diesel now in GJ (was TJ)"),
        (
            calculated("1A3c,Diesel,TJ,600,580,560,\n", NOX.replace("1000", "500")),
            "activity of Diesel and NOx factor of Diesel revised, 2019-2021; no emission figure changes",
        ),
        (
            calculated(**{"notes.toml": '[[hide]]\ncategory = "1.A.3.c"\npollutant = "NOx"\n'}),
            "NOx emissions now hidden by the notes",
        ),
        (
            {
                "activity.csv": "category,source,unit,2019,2020,2021,2022\n1A3c,Diesel,TJ,300,290,280,250\n",
                "factors.csv": "category,source,pollutant,unit,2019,2020,2021,2022\n"
                "1A3c,Diesel,NOx,kg/TJ,1000,1000,1000,1100\n",
            },
            "2022 has NOx factor of Diesel 1,100 kg/TJ after 1,000",
        ),
    ],
)
def test_an_input_that_changes_without_a_revised_emission_is_named(submissions, new, text):
    assert headlines(submissions(calculated(), new))[0] == f"1.A.3.c Railways: {text}"


def test_a_net_amount_is_split_by_source_and_set_against_the_old_total(submissions):
    factors = NOX + "1A3c,Coal,NOx,kg/TJ,1000\n"
    old = calculated(DIESEL + "1A3c,Coal,TJ,200,110,100,\n", factors)
    new = calculated(DIESEL.replace("290", "390") + "1A3c,Coal,TJ,200,50,100,\n", factors)
    assert headlines(submissions(old, new))[0].endswith(
        "NOx +10.0% in 2020 (10.0% of the report's sum), from Diesel +0.10 kt and Coal -0.060 kt"
    )


def test_a_national_trend_turns_under_the_cause_that_tilts_it(submissions):
    # The larger revision is the same in both years, and tilts nothing.
    old = national({"1A1a": [500, 500], "1A3c": [20, 10]}, (2000, 2020))
    new = national({"1A1a": [400, 400], "1A3c": [20, 30]}, (2000, 2020))
    first, second = headlines(submissions({"emissions.csv": old}, {"emissions.csv": new}))
    assert (
        first.startswith("1.A.3.c") and "With it: in the total, the trend of NOx turns from a fall to a rise" in first
    )
    assert "trend" not in second


def test_the_quoted_sentence_is_one_with_other_words():
    edit = edit_between("Two kilns ran in 2022. They are not abated.", "Two kilns ran in 2023. They are abated.")
    assert edit == 'now reads "They are abated." (2 sentences differ)'


def test_a_projected_verdict_and_the_level_of_2025(report):
    def files(year, in_2025, in_2030):
        return {
            f"data/{year}/emissions.csv": national({"1A1a": [100, 55, in_2025]}, (2005, 2020, 2025)),
            f"data/{year}/projections.csv": f"scenario,category,pollutant,unit,2030\nWM,1A1a,NOx,kt,{in_2030}\n",
        }

    # Germany must be 39 % below 2005 from 2020 and 65 % from 2030, so the level of 2025 is 48 kt.
    root = report(files(2027, 47, 34) | files(2028, 50, 38), 'country = "DE"')
    found = [one.text for one in run.diff(root, "2027", "2028", summary_only=True).summary.headlines]
    assert "NOx under NECD: the indicative level of 2025 is missed (was met); 2.00 kt above the limit in 2025" in found
    assert any("projected in WM" in text and "missed in 2030 (was met); 3.00 kt above" in text for text in found)


def test_an_edited_reference_and_the_note_of_a_row(report):
    def files(title, note):
        return {
            "data/references.toml": f'[census]\ntitle = "{title}"\nauthors = "Office"\nyear = 2020\n',
            "data/2025/activity.csv": f"category,source,unit,2020,note\n1A3c,Diesel,TJ,300,{note}\n",
            "data/2025/factors.csv": FACTORS + NOX,
        }

    old, new = report(files("Rail census", "From sales.")), report(files("Fuel census", "From a survey."))
    found = run.diff(old, str(old), str(new), summary_only=True).summary.headlines
    assert [one.text for one in found] == [
        """1.A.3.c Railways: a row's note now reads "From a survey.\"""",
        "References edited: census",
    ]
