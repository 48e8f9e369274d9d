import pytest
from pytest import approx
from support import edition_of, emissions

from generator.calc.decomposition import Cause
from generator.calc.delta import RecalculationKind as Kind
from generator.calc.recalculation_causes import causes_of
from generator.calc.recalculation_kinds import amounts_by_kind
from generator.model.series import emission_id

RAILWAYS = emission_id("1A3c", "NOx")


def finder_of(report, before, now):
    """Each row is 'category,source,cell', of NOx in 2020."""
    files = {}
    for year, rows in ((2024, before), (2025, now)):
        lines = [f"NOx,kt,{row}\n" for row in ("1A1a,Coal,100", *rows)]
        files[f"data/{year}/emissions.csv"] = "pollutant,unit,category,source,2020\n" + "".join(lines)
    return edition_of(report(files)).change_finder


@pytest.mark.parametrize(
    ("before", "now", "cause", "kind", "amount"),
    [
        (["1A3c,Gas,4"], ["1A3c,Gas,4"], None, None, 0),
        (["1A3c,Gas,NE"], ["1A3c,Gas,4"], Cause.SOURCES, Kind.FIRST_ESTIMATED, 4),
        (["1A3c,Gas,4"], ["1A3c,Gas,NE"], Cause.SOURCES, Kind.NO_LONGER_ESTIMATED, -4),
        ([], ["1A3c,Gas,4"], Cause.SOURCES, Kind.FIRST_ESTIMATED, 4),
        (["1A3c,Gas,4"], [], Cause.SOURCES, Kind.NO_LONGER_ESTIMATED, -4),
        (["1A3c,Gas,C"], ["1A3c,Gas,4"], Cause.SOURCES, Kind.KEY_CHANGED, 4),
        (["1A3c,Gas,4"], ["1A3c,Gas,C"], Cause.SOURCES, Kind.KEY_CHANGED, -4),
        (["2A1,Gas,4"], ["1A3c,Gas,4"], Cause.MOVED, Kind.MOVED_HERE, 4),
        (["1A3c,Gas,4"], ["2A1,Gas,4"], Cause.MOVED, Kind.MOVED_AWAY, -4),
        (["1A3c,Gas,IE"], ["1A3c,Gas,0.5"], Cause.MOVED, Kind.MOVED_HERE, 0.5),
        (["1A3c,Gas,4"], ["1A3c,Gas,IE"], Cause.MOVED, Kind.MOVED_AWAY, -4),
    ],
)
def test_what_happens_to_one_source_is_told_apart_from_the_revision_of_another(
    report, before, now, cause, kind, amount
):
    finder = finder_of(report, ["1A3c,Oil,10", *before], ["1A3c,Oil,11", *now])
    causes, kinds = {Cause.REPORTED: 1}, {Kind.REVISED: 1}
    if amount:
        causes[cause], kinds[kind] = amount, amount
    assert causes_of(finder, RAILWAYS, 2020) == approx(causes)
    assert amounts_by_kind(finder, RAILWAYS, 2020) == approx(kinds)


def test_the_amounts_of_several_sources_add_up(report):
    before = ["Oil,10", "Gas,20", "Wood,NE", "Peat,NE", "Tar,C", "Wax,C", "Coke,3", "Straw,5"]
    now = ["Oil,11", "Gas,22", "Wood,4", "Peat,8", "Tar,16", "Wax,32", "Coke,IE", "Straw,IE"]
    finder = finder_of(report, [f"1A3c,{row}" for row in before], [f"1A3c,{row}" for row in now])
    assert causes_of(finder, RAILWAYS, 2020) == {Cause.REPORTED: 3, Cause.SOURCES: 60, Cause.MOVED: -8}
    assert amounts_by_kind(finder, RAILWAYS, 2020) == {
        Kind.REVISED: 3,
        Kind.FIRST_ESTIMATED: 12,
        Kind.KEY_CHANGED: 48,
        Kind.MOVED_AWAY: -8,
    }


def test_sources_that_moved_are_compared_with_their_own_past(report):
    before = ["1A3c,Oil,10", "2A1,Gas,4", "2A1,Wood,8", "1A3c,Tar,1", "1A3c,Wax,2"]
    now = ["1A3c,Oil,10", "1A3c,Gas,6", "1A3c,Wood,8", "2A2,Tar,1", "2A2,Wax,2"]
    finder = finder_of(report, before, now)
    assert causes_of(finder, RAILWAYS, 2020) == {Cause.REPORTED: 2, Cause.MOVED: 9}
    assert amounts_by_kind(finder, RAILWAYS, 2020) == {Kind.REVISED: 2, Kind.MOVED_HERE: 12, Kind.MOVED_AWAY: -3}


def test_a_renamed_source_is_a_revision_of_its_category(report):
    finder = finder_of(report, ["1A3c,Oil,10"], ["1A3c,Diesel,12"])
    assert amounts_by_kind(finder, RAILWAYS, 2020) == {Kind.REVISED: 2}


def transfers(report, before, now, notes=("", "")):
    files = {}
    for year, rows, note in zip((2024, 2025), (before, now), notes, strict=True):
        rows = [f"{code},NOx,{cells}" for code, cells in zip(("2A1", "2A2", "1A2f"), rows, strict=True)]
        files[f"data/{year}/emissions.csv"] = emissions((2019, 2020, 2021), *rows)
        files[f"data/{year}/notes.toml"] = note
    found = edition_of(report(files)).change_finder.transfers("NOx").all
    return {one.source.category: (one.partner, one.gain.tolist()) for one in found}


@pytest.mark.parametrize(
    ("host", "partner"),
    [
        # Of 200 kt, 0.5 % are 1 kt.
        ("210.9,209.1,210", "1A2f"),
        ("211.1,208.9,210", ""),
        # Two of three years are at least half.
        ("210,210,500", "1A2f"),
        ("210,500,500", ""),
    ],
)
def test_a_partner_gains_as_much_in_at_least_half_of_the_years(report, host, partner):
    apart, joined = ["200,200,200", "3,3,3", "10,10,10"], ["IE,IE,IE", "3,3,3", host]
    assert transfers(report, apart, joined) == {"2A1": (partner, [-200] * 3)}
    assert transfers(report, joined, apart) == {"2A1": (partner, [200] * 3)}


def test_categories_that_merge_or_split_are_matched_together(report):
    apart, joined = ["0.25,0.25,1", "0.5,0.25,1", "10,10,10"], ["IE,IE,1", "IE,IE,1", "10.75,10.5,10"]
    assert transfers(report, apart, joined) == {"2A1": ("1A2f", [-0.25, -0.25, 0]), "2A2": ("1A2f", [-0.5, -0.25, 0])}
    assert transfers(report, joined, apart) == {"2A1": ("1A2f", [0.25, 0.25, 0]), "2A2": ("1A2f", [0.5, 0.25, 0])}


@pytest.mark.parametrize(("named", "partner"), [("1A2f", "1A2f"), ("1A2f and 2A2", ""), ("5C2", "")])
def test_the_notes_of_the_submission_that_says_ie_name_the_partner(report, named, partner):
    note = f'[category."2A1"]\nincluded_in = "{named}"'
    apart, joined = ["0.5,1,1", "3,3,3", "10,10,10"], ["IE,1,1", "3,3,3", "10,10,10"]
    assert transfers(report, apart, joined, ("", note)) == {"2A1": (partner, [-0.5, 0, 0])}
    assert transfers(report, joined, apart, (note, "")) == {"2A1": (partner, [0.5, 0, 0])}


def test_the_notes_of_a_part_name_the_partner_of_its_sources(report):
    files = {"data/2025/notes.toml": '[part.kilns]\nincluded_in = "1A2f"'}
    for year, cell in ((2024, 5), (2025, "IE")):
        rows = f"2A1,Coal,kilns,NOx,kt,{cell}\n1A2f,,,NOx,kt,10\n"
        files[f"data/{year}/emissions.csv"] = f"category,source,part,pollutant,unit,2020\n{rows}"
    assert [transfer.partner for transfer in edition_of(report(files)).change_finder.transfers("NOx").all] == ["1A2f"]


@pytest.mark.parametrize(("host", "partner"), [("100000", ""), ("100001", "1A2f")])
def test_the_rounding_of_a_large_figure_does_not_make_it_the_partner_of_a_small_one(report, host, partner):
    before, now = ["0.9,1,1", "3,3,3", "100000,1,1"], ["IE,1,1", "3,3,3", f"{host},1,1"]
    assert transfers(report, before, now) == {"2A1": (partner, [-0.9, 0, 0])}
