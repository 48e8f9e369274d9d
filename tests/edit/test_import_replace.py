"""An import replaces the cells that it has, and nothing else."""

import random

import pytest
from support import REPOSITORY, figures, iir, refused, snapshot, write
from workbooks import annex_workbook, edited

from generator.read.folder import ReportFolder

CASES = REPOSITORY / "tests/cases/imports"
OLD = "data/2025/imported/old/emissions.csv"
OLD_ACTIVITY = "data/2025/imported/annex/activity.csv"
HEAD = "category,pollutant,unit"
NEW = f"{HEAD},2021\n1A3c,NOx,kt,3.5\n"


def replace(root, *paths):
    done = iir(root, "import", *paths, "--submission", 2025, "--replace")
    assert done.code == 0, done.err
    return done


def stopped(root, *arguments):
    before = snapshot(root)
    error = refused(root, "import", *arguments, "--submission", 2025)
    assert snapshot(root) == before
    return error


def file(tmp_path, text=NEW, name="new.csv"):
    return write(tmp_path, {name: text}) / name


def inputs(root):
    submission = ReportFolder(root).submission(2025)
    assert not submission.problems
    return list(submission.inputs)


def nox(root):
    return {year: value for (code, _, year), value in figures(root).items() if code == "1A3c"}


def activity(root, category="2G"):
    rows = [row for row in iir(root, "table", "activity").rows if row["category"] == category and row["value"] != "NA"]
    return [(row["source"], int(row["year"]), row["unit"], float(row["value"])) for row in rows]


def test_only_the_cells_of_the_new_file_are_replaced(report):
    root = report({})
    for name in "ab":
        assert iir(root, "import", CASES / f"replace-{name}.csv", "--submission", 2025).code == 0
    error = stopped(root, CASES / "replace-c.csv")
    assert "replace-b/emissions.csv, and 1 would change" in error and "--replace" in error
    done = replace(root, CASES / "replace-c.csv")
    assert "1 changed, 0 unchanged, 0 new" in done.out
    assert "row 2, column 2021: from 2 to 3 (1.A.3.c, NOx)" in done.out
    assert nox(root) == {1990: 1, 2021: 3}
    assert sorted(path.name for path in (root / "data/2025/imported").iterdir()) == ["replace-a", "replace-c"]


@pytest.mark.parametrize("name", ["new.csv", "old.csv", "OLD.txt"])
def test_the_teams_edits_survive(report, tmp_path, name):
    old = f"Checked in May\n{HEAD},1990,2021,note,confidential,uncertainty,# by\n1A3c,NOx,t,1100,2000,Ours,x,5,Eva\n\n# 2A1,NOx,t,7,7\n2G,NOx,t,8,9,,,,\n"
    root = report({OLD: old})
    replace(root, file(tmp_path, name=name))
    assert figures(root) == {
        ("1A3c", "NOx", 1990): 1.1,
        ("1A3c", "NOx", 2021): 3.5,
        ("2G", "NOx", 1990): 0.008,
        ("2G", "NOx", 2021): 0.009,
    }
    assert (root / OLD).read_text().startswith(old.replace(",2000,", ",,"))
    (series,) = [series for series in inputs(root) if series.id.category == "1A3c"]
    assert (series.note, series.confidential, series.spread.upper) == ("Ours", True, 5)


def test_a_row_that_loses_all_its_figures_keeps_its_note(report, tmp_path):
    root = report({OLD: f"{HEAD},2021,note\n1A3c,NOx,kt,2,Ours\n"})
    replace(root, file(tmp_path))
    assert nox(root) == {2021: 3.5} and inputs(root)[0].note == "Ours"


@pytest.mark.parametrize(
    "rows",
    [
        "1A3c,NOx,kt,yes,oops,2\n",
        "1A3c,NOx,kt,yes,1,oops\n",
        "1A3c,NOx,apples,yes,,2\n",
        "1A3c,NOx,kt,yess,,2\n",
        '1A3c,NOx,kt,yes,1.5,2\n9Z,NOx,kt,,"1,5",1\n',
        "1A3c,NOx,kt,,,2\n1A3c,NOx,kt,yes,,2\n",
    ],
)
def test_a_mark_survives_an_error_in_the_old_file(report, tmp_path, rows):
    root = report({OLD: f"{HEAD},confidential,1990,2021\n{rows}"})
    done = replace(root, file(tmp_path))
    assert ("still has an error" in done.err) == (iir(root, "table", "emissions").code == 2)
    (root / OLD).unlink(missing_ok=True)
    assert nox(root) == {2021: 3.5} and inputs(root)[0].confidential


@pytest.mark.parametrize(
    ("old", "cause"),
    [
        (f'{HEAD},2021,note\n1A3c,NOx,kt,2,"open\n2G,NOx,kt,1,\n', "quotation mark"),
        (f"{HEAD},2021,2021\n1A3c,NOx,kt,2,2\n", "given twice"),
        (f"{HEAD},note,2021\n1A3c,NOx,kt,one, two,2\n", "more cells than the header"),
        (f"{HEAD},2021,confidential\n1A3cc,NOx,kt,2,yes\n", "so that the mark is not lost"),
        (f"{HEAD},value,1990,2021\n1A3c,NOx,kt,2,,\n", "a constant or a formula"),
        ("category;pollutant;unit;1990;2021\n1A3c;NOx;kt;1.026;2\n", "ambiguous"),
        ("", "no header"),
    ],
)
def test_nothing_changes_if_the_old_cells_are_in_doubt(report, tmp_path, old, cause):
    harmless = file(tmp_path, f"{HEAD},2021\n2A1,Cu,t,1\n", "harmless.csv")
    assert cause in stopped(report({OLD: old}), harmless, file(tmp_path), "--replace")


@pytest.mark.parametrize("name", ["new.csv", "old.csv"])
@pytest.mark.parametrize("figure", ["3", "3.125"])
def test_a_table_saved_with_decimal_commas_keeps_its_meaning(report, tmp_path, name, figure):
    old = "category;pollutant;unit;1990;2021;note\r\n1A3c;NOx;kt;1.026;2,5;Größe\r\n".encode("cp1252")
    root = report({OLD: old}, '[reading]\ndecimal = "."')
    replace(root, file(tmp_path, f"{HEAD},2021\n1A3c,NOx,kt,{figure}\n", name))
    assert nox(root) == {1990: 1026, 2021: float(figure)} and inputs(root)[0].note == "Größe"


@pytest.mark.parametrize("name", ["new.csv", "old.csv"])
def test_an_old_table_with_a_row_for_each_year(report, tmp_path, name):
    root = report({OLD: f"{HEAD},year,value\n1A3c,NOx,kt,1990,1\n1A3c,NOx,t,2021,3500\n"})
    assert "0 changed, 1 unchanged" in replace(root, file(tmp_path, name=name)).out
    assert nox(root) == {1990: 1, 2021: 3.5}


def test_an_empty_cell_replaces_nothing_and_says_so(report, tmp_path):
    root = report({OLD: f"{HEAD},1990,2021\n1A3c,NOx,kt,1,2\n"})
    done = replace(root, file(tmp_path, f"{HEAD},1990,2021\n1A3c,NOx,kt,,NO\n"))
    assert "empty in the file and keep their figure: 1" in done.out and nox(root) == {1990: 1, 2021: "NO"}


def test_new_figures_do_not_take_the_origin_of_the_old(report, tmp_path):
    root = report({OLD: f"{HEAD},origin,1990,2021\n1A3c,NOx,kt,illustrative,1,2\n"})
    replace(root, file(tmp_path, name="old.csv"))
    assert (root / OLD).read_text().splitlines()[1:] == ["1A3c,NOx,kt,illustrative,1,", "1.A.3.c,NOx,kt,,,3.5"]


def test_the_files_own_settings_replace_the_old(report, tmp_path):
    root = report({OLD: f"{HEAD},uncertainty,1990,2021\n1A3c,NOx,kt,5,1,2\n"})
    other_year = file(tmp_path, f"{HEAD},uncertainty,2022\n1A3c,NOx,kt,9,3\n")
    assert "with this import, 'uncertainty' differs" in stopped(root, other_year)
    replace(root, file(tmp_path, f"{HEAD},uncertainty,2021\n1A3c,NOx,kt,9,3\n"))
    assert inputs(root)[0].spread.upper == 9


def test_a_constant_can_be_imported_again(report, tmp_path):
    root = report({})
    for value in (1, 2):
        replace(root, file(tmp_path, f"{HEAD},value,1990,2021\n1A3c,NOx,kt,{value},,\n2G,NOx,kt,,1,1\n"))
    assert nox(root) == {1990: 2, 2021: 2}


def test_two_files_of_one_name(report, tmp_path):
    early, late = file(tmp_path, f"{HEAD},1990\n1A3c,NOx,kt,1\n", "a/new.csv"), file(tmp_path, name="b/new.csv")
    together, in_turn = report({}), report({})
    replace(together, late, early, late)
    for path in (early, late):
        assert iir(in_turn, "import", path, "--submission", 2025).code == 0
    assert nox(together) == {1990: 1, 2021: 3.5} and snapshot(together) == snapshot(in_turn)


def test_the_order_of_files_decides_nothing(report):
    error = stopped(report({}), CASES / "replace-b.csv", CASES / "replace-c.csv", "--replace")
    assert "replace-b.csv also has 1 of this file's cells" in error


@pytest.mark.parametrize("own", ["data/2025/a/emissions.csv", "data/2025/z/emissions.csv"])
def test_the_teams_own_table_is_never_changed(report, tmp_path, own):
    root = report({OLD: f"{HEAD},1990\n1A3c,NOx,kt,1\n", own: f"{HEAD},2021\n1A3c,NOx,kt,2\n"})
    assert f"{own}, row 2: this file already has" in stopped(root, file(tmp_path), "--replace")
    replace(root, file(tmp_path, f"{HEAD},1990\n1A3c,NOx,kt,4\n"))
    assert nox(root) == {1990: 4, 2021: 2}


def test_the_same_workbook_again_changes_no_byte(report, tmp_path):
    root, workbook = report({}), annex_workbook(tmp_path / "annex.xlsx", (2019, 2020))
    replace(root, workbook)
    before = snapshot(root)
    assert "none would change" in stopped(root, workbook)
    assert "0 changed" in replace(root, workbook).out and snapshot(root) == before


@pytest.mark.parametrize("name", ["annex.xlsx", "revised.xlsx"])
def test_notes_are_added_once_and_none_is_lost(report, tmp_path, name):
    root = report({})
    replace(root, annex_workbook(tmp_path / "annex.xlsx"))
    write(root, {"data/2025/imported/annex/notes.toml": '[category.2G]\nnote = "=cmd Checked."\nmethod = "T2"\n'})
    for note in ("=cmd", "Revised", "Revised"):
        replace(root, edited(annex_workbook(tmp_path / name), {"Data 2020": {"D9": f"'{note}".replace("'R", "R")}}))
    facts = ReportFolder(root).submission(2025).notes.about("2G")
    assert facts.note == "=cmd Checked.\n\nRevised" and "T2" in facts.method


@pytest.mark.parametrize("name", ["annex.xlsx", "revised.xlsx"])
@pytest.mark.parametrize(
    ("old", "text", "expected"),
    [
        # As a former version has read the text.
        ("Other activity,in t,,5,Fireworks [in t]", "Fireworks [in t]", [("Other activity", 2020, "t", 12)]),
        (
            "Rockets,in t,4,5,Rockets [in t]",
            "Rockets [in t]",
            [("Rockets", 2019, "in t", 4), ("Rockets", 2020, "in t", 12)],
        ),
        # As the team has corrected it.
        ("Rockets,kt,,0.005,Rockets [t net]", "Rockets [t net]", [("Rockets", 2020, "t net", 12)]),
        ("Rockets,kg,,5,Rockets and so on", "Rockets and so on", [("Rockets", 2020, "kg", 12)]),
        ("Rockets,t,,5,Rockets [t]", "Fireworks [t]", [("Fireworks", 2020, "t", 12)]),
        ("Fireworks,kt,,5,Fireworks [kt]", "Fireworks [t]", [("Fireworks", 2020, "t", 12)]),
        ("Fireworks,t,4,5,Ours", "Fireworks [t]", [("Fireworks", 2019, "t", 4), ("Fireworks", 2020, "t", 12)]),
        (
            "Fireworks,m3,4,5,Fireworks [m3]",
            "Fireworks [t]",
            [("Fireworks", 2019, "m3", 4), ("Fireworks in t", 2020, "t", 12)],
        ),
    ],
)
def test_other_activity_is_one_cell_whatever_its_name(report, tmp_path, name, old, text, expected):
    head = "category,fuel_group,imported,confidential,source,unit,2019,2020,note"
    root = report({OLD_ACTIVITY: f"{head}\n2.G,other activity,yes,yes,{old}\n"})
    replace(root, edited(annex_workbook(tmp_path / name), {"Data 2020": {"L9": text}}))
    assert activity(root) == expected
    series = [one for one in inputs(root) if one.fuel_group == "other activity"]
    former_note = old.split(",")[-1]
    assert all(one.confidential and one.note in (text, former_note, "") for one in series)
    assert any(former_note.encode() in content for content in snapshot(root).values())


def test_a_fuel_keeps_the_name_that_its_factor_refers_to(report, tmp_path):
    root = report(
        {
            OLD_ACTIVITY: "category,source,unit,fuel_group,imported,2020\n1A3c,Diesel,TJ,liquid fuels,yes,800\n",
            "data/2025/factors.csv": "category,source,pollutant,unit,2020\n1A3c,Diesel,CO,t/TJ,10\n",
        }
    )
    replace(root, annex_workbook(tmp_path / "revised.xlsx"))
    assert figures(root)["1A3c", "CO", 2020] == 9


@pytest.mark.parametrize("seed", range(5))
def test_a_run_of_imports_is_like_updating_a_dictionary(report, tmp_path, seed):
    chance, root = random.Random(seed), report({})
    expected, marked = {}, set()
    for _ in range(8):
        years = chance.sample(range(2018, 2023), chance.randint(1, 4))
        lines, cells = [f"{HEAD},confidential,note,{','.join(map(str, years))}"], {}
        for code in chance.sample(["1A1a", "1A3c", "2G", "5A"], chance.randint(1, 3)):
            unit, size = chance.choice([("kt", 1), ("t", 1000)])
            row = [chance.choice([1, 2, "NE"]), *(chance.choice([1, 2, 0, "NO", ""]) for _ in years[1:])]
            mark, note = chance.choice(["yes", "", "", "no"]), chance.choice(["", "", "One", "Two"])
            written = [str(figure * size) if isinstance(figure, int) else figure for figure in row]
            lines.append(",".join([code, "NOx", unit, mark, note, *written]))
            cells |= {(code, "NOx", year): figure for year, figure in zip(years, row, strict=True) if figure != ""}
            marked |= {code} if mark == "yes" else set()
        done = replace(root, file(tmp_path, "\n".join(lines), f"{chance.choice('abc')}.csv"))
        changed = sum(expected.get(cell, figure) != figure for cell, figure in cells.items())
        assert f"cells: {changed} changed" in done.out and f" {len(cells.keys() - expected.keys())} new" in done.out
        expected |= cells
        assert {series.id.category for series in inputs(root) if series.confidential} == marked
    assert figures(root) == expected
