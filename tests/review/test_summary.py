"""What the summary of a diff says of small invented reports."""

import pytest
from support import RAILWAYS, description, edition_of, emissions, national, write

from generator.calc.key_categories import analyse
from generator.review.diff import run
from generator.review.diff.kinds import ChangeKind

YEARS = (2000, 2020)
LATER = (2000, 2020, 2021)
NATIONAL = 'coverage = "national"\n'
ACTIVITY = "category,source,unit,2000,2020,confidential\n"
FACTORS = "category,source,pollutant,unit,value\n"


def summary(root, old="2024", new="2025", category=None):
    return run.diff(root, str(old), str(new), category, summary_only=True).summary


def texts(found):
    return [headline.text for headline in found.headlines]


@pytest.fixture
def submissions(report):
    def make(old, new, settings=""):
        files = {f"data/2024/{name}": text for name, text in old.items()}
        return report(files | {f"data/2025/{name}": text for name, text in new.items()}, settings)

    return make


@pytest.fixture
def reported(submissions):
    """Two partial submissions of NOx, in which 1.A.1.a has the rest of 100 kt and no change."""

    def make(old, new, years=YEARS):
        rest = "1A1a,NOx," + ",".join(["90"] * len(years))
        before = emissions(YEARS, "1A1a,NOx,90,90", *old)
        return submissions({"emissions.csv": before}, {"emissions.csv": emissions(years, rest, *new)})

    return make


@pytest.mark.parametrize(
    ("old", "new", "topic", "text"),
    [
        ("20,10", "20,8", "revised", "reported figures revised, 2020; NOx -20.0% in 2020 (2.00% of the report's sum)"),
        ("10,10", "NE,NE", "withdrawn", "withdrawn (now NE), 2000, 2020; NOx -10.0 kt in 2020 (10.0% of"),
        ("NE,NE", "10,10", "first estimate", "now estimated (was NE), 2000, 2020; NOx +10.0 kt in 2020 (11.1% of"),
        ("10,10", "NO,NO", "no longer occurring", "NO in place of figures, 2000, 2020; NOx -10.0 kt"),
        ("10,10", "IE,IE", "moved", "now IE, and the figures do not show where, 2000, 2020; NOx 10.0 kt"),
        ("NA,NA", "NA,NE", "notation key", "NA becomes NE, NOx, 2020"),
        ("0,0", "NO,NO", "notation key", "zero becomes NO, NOx, 2000, 2020"),
    ],
)
def test_one_change_is_one_line(reported, old, new, topic, text):
    (headline,) = summary(reported([f"1A3c,NOx,{old}"], [f"1A3c,NOx,{new}"])).headlines
    assert headline.text.startswith(f"1.A.3.c Railways: {text}")
    assert (headline.topic, headline.category, headline.pollutants) == (topic, "1A3c", ("NOx",))


def test_a_figure_that_becomes_confidential_has_no_size(reported):
    (headline,) = summary(reported(["1A3c,NOx,7,7"], ["1A3c,NOx,C,C"])).headlines
    assert (headline.text, headline.effect) == ("1.A.3.c Railways: a figure becomes C, NOx, 2000, 2020", None)


@pytest.mark.parametrize(
    ("left", "host", "forwards", "backwards"),
    [
        ("IE,IE", "10,10", "Railways: moved to 1.A.2.a, 2000, 2020; NOx 4.00 kt in 2020", "moved here from 1.A.2.a"),
        ("2,2", "8,8", "Railways: apparently moved to 1.A.2.a", "apparently moved to 1.A.3.c"),
    ],
)
def test_a_move_is_one_line_for_both_ends(reported, left, host, forwards, backwards):
    root = reported(["1A3c,NOx,4,4", "1A2a,NOx,6,6"], [f"1A3c,NOx,{left}", f"1A2a,NOx,{host}"])
    (there,), (back,) = texts(summary(root)), texts(summary(root, 2025, 2024))
    assert forwards in there
    assert backwards in back
    assert texts(summary(root, category="1.A.2")) == [there]


def test_another_category_is_left_out(reported):
    root = reported(["1A3c,NOx,12,10", "1A2a,NOx,2,1"], ["1A3c,NOx,12,9", "1A2a,NOx,3,1"])
    found = summary(root, category="1.A.2")
    assert ([headline.category for headline in found.headlines], found.opening) == (["1A2a"], [])


def test_the_rank_is_by_share_of_the_total_and_memo_items_come_last(reported):
    old = ["1A3c,NOx,1,1", "1A2a,NOx,9,9", "1A3di(i),NOx,50,50"]
    found = summary(reported(old, ["1A3c,NOx,0.5,0.5", "1A2a,NOx,8,8", "1A3di(i),NOx,5,5"]))
    assert [(one.category, one.effect) for one in found.headlines] == [("1A2a", 0.01), ("1A3c", 0.005), ("1A3di(i)", 0)]
    assert found.opening == ["The report's sums for 2020 change: NOx -1.50%."]


@pytest.mark.parametrize(
    ("last", "others"),
    [
        ("9.5", []),
        ("NE", ["1.A.3.c Railways: 2021 has NE after figures, NOx"]),
        (
            "100",
            [
                "1.A.3.c Railways: 2021 is far out of line; NOx 100 kt after 10.0 kt "
                "(a step of 90.0% of the report's sum in 2020)",
                "1.A.3.c Railways: the trend of NOx turns from a fall to a rise (+733% in 2000-2021, was -16.7% in 2000-2020)",
                "The report's sum: the largest source of NOx is 1.A.3.c (was 1.A.1.a)",
                "The report's sum: the trend of NOx turns from a fall to a rise "
                "(+86.3% in 2000-2021, was -1.96% in 2000-2020)",
            ],
        ),
    ],
)
def test_a_new_year(reported, last, others):
    *found, year = summary(reported(["1A3c,NOx,12,10"], [f"1A3c,NOx,12,10,{last}"], LATER)).headlines
    assert sorted(headline.text for headline in found) == sorted(others)
    assert (year.kind, year.years) == (ChangeKind.ROLL_FORWARD, (2021,))
    # A sum that lacks a tenth of its sources has not fallen.
    assert ("against 2020" in year.text) == (last != "NE")


def test_a_consequence_stands_with_its_cause_until_that_is_left_out(submissions):
    old = {"1A1a": [50, 50, 50], "1A2a": [35, 35, 35], "1A3c": [15, 15, 15]}
    new = old | {"1A2a": ["NE"] * 3}
    before = national({code: cells[:2] for code, cells in old.items()}, YEARS)
    found = summary(submissions({"emissions.csv": before}, {"emissions.csv": national(new, LATER)}))
    withdrawal, _ = found.headlines
    assert withdrawal.text.endswith(
        "(35.0% of the total). With it: no longer a key category for NOx; 1.A.3.c, now a key category for NOx"
    )
    assert [one.category for one in found.only(ChangeKind.STATEMENTS).headlines] == ["1A2a", "1A3c"]


def test_a_flag_that_the_new_year_brings_is_no_consequence_of_a_revision(submissions):
    old = national({"1A1a": [90, 80], "1A3c": [10, 10]}, YEARS)
    new = national({"1A1a": [90, 80, 30], "1A3c": [10.01, 10.01, 10.01]}, LATER)
    found = texts(summary(submissions({"emissions.csv": old}, {"emissions.csv": new})))
    assert "1.A.3.c Railways: now a key category for NOx (L/-, was -/-)" in found
    assert not any("With it" in text for text in found)


def test_key_categories_up_to_an_earlier_year(report):
    table = national({"1A1a": [90, 90, 30], "1A3c": [10, 5, 10]}, LATER)
    results = edition_of(report({"data/2025/emissions.csv": table})).full
    assert (analyse(results, "NOx").trend.key, analyse(results, "NOx", until=2020).trend.key) == (["1A1a"], ["1A3c"])


def test_a_commitment_that_is_now_missed_comes_first(submissions):
    years = (2005, 2020)
    old, new = ({"emissions.csv": national({"1A1a": [100, last]}, years)} for last in (60, 62))
    found = texts(summary(submissions(old, new, 'country = "DE"')))
    # Germany must be 39 % below 2005.
    assert found[0] == "NOx under NECD: the commitment is missed in 2020 (was met); 1.00 kt above the limit in 2020"


def calculated(activity, factors, **others):
    return {"activity.csv": ACTIVITY + activity, "factors.csv": FACTORS + factors} | {
        f"{name}.csv": text for name, text in others.items()
    }


DIESEL = "1A3c,Diesel,TJ,2000,1000,\n"
NOX = "1A3c,Diesel,NOx,kg/TJ,1000\n"
SOX = "1A3c,Diesel,SOx,kg/TJ,10\n"


@pytest.mark.parametrize(
    ("activity", "factors", "text"),
    [
        ("1A3c,Diesel,TJ,2000,900,\n", NOX + SOX, "activity of Diesel revised, 2020, NOx and SOx; NOx -10.0% in 2020"),
        (DIESEL, NOX + "1A3c,Diesel,SOx,kg/TJ,12\n", "SOx factor of Diesel revised, 2000, 2020; SOx +20.0% in 2020"),
        (
            DIESEL + "1A3c,Coal,TJ,200,100,\n",
            NOX + SOX + "1A3c,Coal,NOx,kg/TJ,100\n",
            "Coal added, 2000, 2020; NOx +1.00%",
        ),
        (
            DIESEL.replace("Diesel", "Oil"),
            (NOX + SOX).replace("Diesel", "Oil"),
            "Diesel is now called Oil, with the same figures",
        ),
    ],
)
def test_a_revision_names_its_input(submissions, activity, factors, text):
    (found,) = texts(summary(submissions(calculated(DIESEL, NOX + SOX), calculated(activity, factors))))
    assert found.startswith(f"1.A.3.c Railways: {text}")


def test_a_parameter_of_several_categories_is_one_cause(submissions):
    def files(sulphur):
        codes = ("1A3c", "1A2a", "1A4bi")
        return {
            "activity.csv": ACTIVITY + "".join(f"{code},Oil,TJ,2000,1000,\n" for code in codes),
            "factors.csv": "category,source,pollutant,unit,formula\n"
            + "".join(f"{code},Oil,SOx,kg/TJ,sulphur * 2\n" for code in codes),
            "parameters.csv": f"name,unit,value\nsulphur,kg/TJ,{sulphur}\n",
        }

    (found,) = texts(summary(submissions(files(10), files(8))))
    assert found.startswith(
        "Parameter sulphur revised, acting on 1.A.2.a, 1.A.3.c and 1.A.4.b i, 2000, 2020; SOx -20.0%"
    )


def test_a_named_source_that_moves_and_is_revised(submissions):
    stays = "1A3c,Coal,TJ,2000,1000,\n", "1A3c,Coal,NOx,kg/TJ,3000\n"
    old = calculated(DIESEL + stays[0], NOX + stays[1])
    new = calculated("1A2a,Diesel,TJ,2000,1100,\n" + stays[0], "1A2a,Diesel,NOx,kg/TJ,1000\n" + stays[1])
    move, revision = texts(summary(submissions(old, new)))
    assert move.startswith("1.A.3.c Railways: Diesel moved to 1.A.2.a, 2000, 2020; NOx 1.00 kt in 2020 (25.0%")
    assert "activity of Diesel revised, 2020; NOx +0.10 kt in 2020" in revision


def test_nothing_follows_of_hidden_figures(submissions):
    """Two reports that differ only in what is hidden have the same summary, in every field."""

    def hidden_pair(first, second):
        def table(*cells):
            rows = zip(("1A1a", "1A1b", "1A3c"), cells, ("yes", "yes", ""), strict=True)
            lines = [f"{code},NOx,kt,60,{cell},{mark}\n" for code, cell, mark in rows]
            return {"emissions.csv": "category,pollutant,unit,2000,2020,confidential\n" + "".join(lines)}

        return summary(submissions(table(30, 40, 20), table(first, second, 21)))

    found = hidden_pair(75, 5)
    assert found == hidden_pair(11, 69)
    assert [headline.category for headline in found.headlines] == ["1A3c"]


def test_a_confidential_source_that_comes_gives_no_amount(submissions):
    factors = NOX + "1A3c,A,NOx,kg/TJ,700\n1A3c,B,NOx,kg/TJ,300\n"
    old = calculated(DIESEL + "1A3c,A,TJ,500,400,yes\n1A3c,B,TJ,NO,NO,yes\n", factors)
    new = calculated(DIESEL + "1A3c,A,TJ,500,400,yes\n1A3c,B,TJ,777,666,yes\n", factors)
    for files in (old, new):
        files["notes.toml"] = '[[hide]]\ncategory = "1A3c"\nsource = "A"\n[[hide]]\ncategory = "1A3c"\nsource = "B"\n'
    (headline,) = summary(submissions(old, new)).headlines
    assert headline.text == "1.A.3.c Railways: changed, with confidential sources involved, 2000, 2020, NOx"
    assert headline.effect is None


def test_sides_of_unlike_detail_are_compared_by_sector(submissions):
    old = {"emissions.csv": emissions(YEARS, "I_Offroad,NOx,20,10"), "notes.toml": NATIONAL}
    new = {"emissions.csv": emissions(YEARS, "1A3c,NOx,15,5", "1A4cii,NOx,5,4"), "notes.toml": NATIONAL}
    found = summary(submissions(old, new))
    assert "by sector" in found.opening[0]
    assert texts(found)[0].startswith("GNFR I ")
    assert texts(found)[0].endswith(": revised, 2020; NOx -10.0% in 2020 (10.0% of the total)")
    assert not any("Railways" in text and "estimated" in text for text in texts(found))


def test_methods_uncertainties_notes_and_projections(submissions):
    def files(method, spread, reason, projected):
        return {
            "activity.csv": f"category,source,unit,2000,2020,uncertainty\n1A3c,Diesel,TJ,2000,1000,{spread}\n",
            "factors.csv": FACTORS + NOX,
            "notes.toml": f'[category.1A3c]\nmethod = "{method}"\nnote = "One line. {reason}"\n',
            "projections.csv": f"scenario,category,pollutant,unit,2030\nWM,1A3c,NOx,kt,{projected}\n",
        }

    assert texts(summary(submissions(files("T1", 5, "It is old.", 0.8), files("T2", 10, "It is new.", 0.6)))) == [
        "1.A.3.c Railways: method T2 (was T1)",
        "Projections WM: revised, 2030, NOx; NOx -25.0% in 2030",
        "1.A.3.c Railways: uncertainty of activity of Diesel 10% (was 5%)",
        '1.A.3.c Railways: note now reads "It is new."',
    ]


def test_two_folders_with_other_templates_claims_and_settings(report):
    claim = 'Use is {{ claim("low", chapter.activity.latest < 10000, otherwise="high") }}.'
    old = report(RAILWAYS | description(f"Trains run. {claim} {{# a remark #}}"))
    files = RAILWAYS | description(f"Trains run on time. {claim} {{# a secret remark #}}")
    files["data/2025/activity.csv"] = files["data/2025/activity.csv"].replace("9900", "19800")
    new = report(files, '[years]\nreference = 2010\n[subcategories]\n"2.G.1" = "Fireworks"')
    found = summary(old, old, new)
    first, _, *prose = texts(found)
    assert first == '1.A.3.c Railways: the claim "low" no longer holds'
    assert prose == [
        '1.A.3.c Railways: template now reads "Trains run on time."',
        "Setting subcategories.2.G.1: Fireworks (was not set)",
        "Setting years.reference: 2010 (was 2005)",
    ]
    assert found.headlines[0].page == "3-energy/1A3c.md"
    assert texts(summary(old, new, old))[0].endswith("holds again")


def test_a_sub_category_that_only_the_old_side_knows(report):
    old = report(
        {"data/2025/emissions.csv": emissions(YEARS, "1A1a,NOx,9,9", "2G1,NOx,1,1")},
        '[subcategories]\n"2.G.1" = "Fireworks"',
    )
    new = report({"data/2025/emissions.csv": emissions(YEARS, "1A1a,NOx,9,9")})
    assert texts(summary(old, old, new))[0].startswith(
        "2.G.1 Fireworks: no longer in the report, 2000, 2020; NOx -1.00 kt"
    )


def test_markdown_falls_back_on_the_text(tmp_path):
    page = "# Railways\n\nThe trains are {}.\n\n| Fuel | 2020 |\n|---|---|\n| Diesel | {} |\n"
    write(tmp_path, {"a/1A3c.md": page.format("old", 10), "b/1A3c.md": page.format("painted", 12), "b/new.md": "# New"})
    found = summary(tmp_path, tmp_path / "a", tmp_path / "b")
    assert "rests on the text" in found.opening[0]
    assert sorted(texts(found)) == [
        "Page added: New (new.md)",
        "Railways: Diesel, 2020 is 12 (was 10)",
        'Railways: now reads "The trains are painted."',
    ]
