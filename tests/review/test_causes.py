"""Findings with one cause are one entry, which one note answers or a few lines accept. All figures are invented."""

import json
import re

import pytest
from support import REPOSITORY, emissions, iir, pages, refused, write

E, OLD, NOTES = "data/2025/emissions.csv", "data/2024/emissions.csv", "data/2025/notes.toml"
NE, RECALCULATED = "ne-without-reason", "recalculation-without-reason"
GAPS = emissions(
    [2023],
    *(f"{code},{pollutant},NE" for code in ("1A1a", "1A2a", "1A3c", "2C1") for pollutant in ("Cu", "Zn")),
    *(f"{code},{pollutant},NE" for code in ("1A3bi", "1A3bii") for pollutant in ("Zn", "HCB", "IcdP")),
    "3B2,NH3,NE",
    "3B3,NOx,NE",
)


def records(root, *rules):
    found = json.loads(iir(root, "check", "--format", "json").out)
    return [one for one in found if one["rule"] in rules]


def causes(root, *rules):
    return [one["cause"] for one in records(root, *rules) if one["cause"]]


def categories(cause):
    return sorted(member["category"] for member in cause["members"])


def notes_from(remedy, text):
    """What a compiler types who follows the remedy."""
    lines = re.findall(r'under (\[.*?\]), (.*) = "\.\.\."', remedy)
    return "".join(f'{heading}\n{key} = "{text}"\n' for heading, key in lines)


def test_unexplained_ne_are_a_few_questions_and_the_json_keeps_every_category(report):
    root = report({E: GAPS})
    found = records(root, NE)
    assert [categories(one["cause"]) for one in found[:3]] == [
        ["3B2", "3B3"], ["1A3bi", "1A3bii"], ["1A1a", "1A2a", "1A3c", "2C1"],
    ]  # fmt: skip
    assert len({one["category"] for one in found}) == len(found) == 8
    assert [(one["rank"], one["cause"]) for one in found[3:]] == [(1, None), (2, None), *[(3, None)] * 3]
    assert "2.C.1 has NE" not in iir(root, "check").out
    assert "2.C.1 has NE for Cu, Zn" in iir(root, "check", "--all").out


def test_each_question_is_answered_by_the_one_note_of_its_remedy(report):
    root = report({E: GAPS})
    for number, cause in enumerate(causes(root, NE)):
        note = notes_from(cause["remedy"], f"Reason {number}.")
        assert note.count("=") == 1
        write(root, {f"data/2025/{number}/notes.toml": note})
    assert records(root, NE) == []
    assert "Reason 2." in "".join(pages(root).values())


def test_the_nearest_note_counts(report):
    notes = '[category.total]\nnot_estimated = "Far."\n[category.1A3]\nnot_estimated.Zn = "Near."'
    files = {E: emissions([2023], "1A3c,NOx,1", "1A3c,Zn,NE"), NOTES: notes}
    chapter = pages(report(files))["3-energy/1A3c.md"]
    assert "Near." in chapter and "Far." not in chapter


def test_a_note_for_all_does_not_cover_a_number_that_was_lost(report):
    table = emissions([2022, 2023], "2A1,NOx,25,NE", "2A2,NOx,75,75", "2A3,NOx,NE,NE")
    root = report({E: table, NOTES: '[category.total]\nnot_estimated = "No factor."'})
    assert [(one["category"], one["effect"], one["years"]) for one in records(root, NE)] == [("2A1", 0.25, [])]


def test_ie_is_one_question_for_a_sector_and_neighbours_share_a_note(report):
    root = report({E: emissions([2023], "2D3e,NMVOC,IE", "2D3f,NMVOC,IE", "2A3,NOx,IE", "2D3i,NMVOC,4", "2D3i,NOx,1")})
    (cause,) = causes(root, "ie-without-destination")
    notes = notes_from(cause["remedy"], "2.D.3.i")
    assert '[category."2.D.3.e, 2.D.3.f"]' in notes and notes.count("=") == 2
    assert records(write(root, {NOTES: notes}), "ie-without-destination") == []


def test_a_revised_parameter_is_one_question_that_one_note_answers(report):
    files = {}
    for year, share in ((2024, 10), (2025, 10.5)):
        files[f"data/{year}/parameters.csv"] = f"name,unit,2023\nsales,kt,{share}\n"
        files[f"data/{year}/emissions.csv"] = (
            "category,pollutant,unit,formula,2023\n2D3a,NMVOC,kt,sales * 0.5,\n3Df,NMVOC,kt,sales * 0.2,\n"
            f"2D3d,NMVOC,kt,,{year - 2000}\n"
        )
    root = report(files)
    (shared,) = [cause for cause in causes(root, RECALCULATED) if len(cause["members"]) > 1]
    assert categories(shared) == ["2D3a", "3Df"] and "parameters.csv, row 2" in shared["message"]
    write(root, {NOTES: notes_from(shared["remedy"], "New sales.")})
    assert [one["category"] for one in records(root, RECALCULATED)] == ["2D3d"]


def test_recalculations_of_one_year_in_one_sector_go_together_and_a_slight_one_is_a_note(report):
    def table(first, second, third, fourth):
        rows = [f"1A1a,NOx,50,{first}", f"1A2a,NOx,20,{second}", f"2A1,NOx,20,{third}", f"5A,NOx,10,{fourth}"]
        return emissions([2022, 2023], *rows)

    root = report({OLD: table(50, 20, 20, 10), E: table(52, 19, 19, 10.01)})
    assert [(categories(cause), cause["severity"], cause["effect"]) for cause in causes(root, RECALCULATED)] == [
        (["1A1a", "1A2a"], "warning", 0.02),
        (["2A1"], "warning", 0.01),
        (["5A"], "note", 0.0001),
    ]


def test_cells_that_are_empty_in_the_same_year_are_one_error(report):
    rows = [f"{code},NOx,1,1," for code in ("1A1a", "2A1", "5A")]
    root = report({E: emissions([2021, 2022, 2023], *rows, "2A2,NOx,1,,1", "2A3,NOx,9,9,9")})
    assert sorted(map(categories, causes(root, "missing-value"))) == [["1A1a", "2A1", "5A"], ["2A2"]]


def slipped():
    def table(cell):
        rows = [f"2A1,PM2.5,5,5.1,{cell},5.3,5.4", "2A1,PM10,8,8,8,8,8", "2A2,PM2.5,20,20,20,20,20"]
        return emissions(range(2019, 2024), *rows, "STATED_TOTAL,PM2.5,25,25.1,25.2,25.3,25.4")

    return {OLD: table(5.2), E: table(52)}


def test_all_that_one_wrong_cell_sets_off_is_one_error_which_its_lines_accept(report):
    root = report(slipped())
    first = json.loads(iir(root, "check", "--format", "json").out)[0]
    rules = {member["rule"] for member in first["cause"]["members"]}
    assert (first["category"], first["years"], first["cause"]["severity"]) == ("2A1", [2021], "error")
    assert rules > {"particle-order", "stated-total", "large-recalculation", RECALCULATED}
    assert "Errors: 1, warnings: 0" in iir(root, "check").out
    write(root, {NOTES: first["cause"]["accept"].replace('reason = ""', 'reason = "A fire."')})
    done = iir(root, "check")
    assert done.code == 0 and "Errors: 0, warnings: 0" in done.out and "unused-acceptance" not in done.out


def test_another_year_or_pollutant_is_another_cause(report):
    rows = ["2A1,NOx,1,-1", "2A1,PM2.5,1,2", "2A1,PM10,1,1", "2A2,PM2.5,3,-1", "2A2,PM10,2,2"]
    found = causes(report({E: emissions([2022, 2023], *rows)}), "negative-value", "particle-order")
    assert [len(cause["members"]) for cause in found] == [1, 1, 1, 1]


def test_acceptances_meet_the_single_findings(report):
    accept = f'[[accept]]\nrule = "{NE}"\nreason = "Small."\n'
    # That for zinc covers nothing, since no category has NE for zinc alone.
    notes = f'{accept}category = "1.A.1.a"\n{accept}category = ["1A2a", "3.B.2"]\n{accept}pollutant = "Zn"\n'
    root = report({E: GAPS, NOTES: notes})
    assert [categories(cause) for cause in causes(root, NE)] == [["3B3"], ["1A3bi", "1A3bii"], ["1A3c", "2C1"]]
    assert len(records(root, "unused-acceptance")) == 1


@pytest.mark.parametrize(
    ("notes", "cause"),
    [
        ('[category."1A1a, 1A9"]\nnote = "x"', "unknown category '1A9'"),
        ('[category.total]\nnot_estimated."Cu, Zk" = "x"', "unknown pollutant 'Zk'"),
        ('[category.total]\nnot_estimated."Cu, Zn" = "x"\nnot_estimated.zinc = "y"', "Zn is named twice"),
        ('[category."1A1a, 2C1"]\nnot_estimated.Zn = "x"\n[category.2C1]\nnot_estimated.Zn = "y"', "given twice"),
        ('[[accept]]\nrule = "pah-sum"\nreason = "x"\ncategory = ["1A1a", "1A9"]', "unknown category '1A9'"),
        ('[[accept]]\nrule = "pah-sum"\nreason = "x"\ncategory = []', "category"),
    ],
)
def test_a_slip_in_a_note_for_many_is_refused(report, notes, cause):
    error = refused(report({E: GAPS, NOTES: notes}))
    assert cause in error and "notes.toml, line" in error


def test_the_notes_of_the_manual_are_read(report):
    manual = (REPOSITORY / "docs/manual/check.md").read_text(encoding="utf-8")
    root = report({E: GAPS, NOTES: "\n".join(re.findall(r"(?s)```toml\n(.*?)```", manual))})
    assert {one["category"] for one in records(root, NE)} == {"1A3bi", "1A3bii", "3B2", "3B3"}
