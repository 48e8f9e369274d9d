import json

import pytest
from support import ACTIVITY, FACTORS, RAILWAYS, description, iir, national

E, NOTES = "data/2025/emissions.csv", "data/2025/notes.toml"
HEAD = "category,pollutant,unit,1990,2023\n"
YEARS = range(2010, 2022)
EARLIER = {name.replace("2025", "2024"): text for name, text in RAILWAYS.items()}
REVISED = {"data/2025/activity.csv": ACTIVITY.replace("9900", "9950")}
REASON = '[category.1A3c]\nrecalculation = "New statistics."'


def findings(root):
    done = iir(root, "check", "--format", "json")
    found = [finding for finding in json.loads(done.out) if finding["rule"] != "missing-category"]
    assert done.code == any(finding["severity"] == "error" for finding in found)
    assert all(finding["place"] and finding["remedy"] for finding in found)
    return [finding for finding in found if not finding["rule"].startswith("unwritten-")]


@pytest.mark.parametrize(
    ("files", "rule", "message"),
    [
        ({"data/2025/factors.csv": FACTORS.replace("740", "")}, "missing-value", "NOx in 2023"),
        ({E: HEAD + "2A1,NOx,kt,1,\n"}, "missing-value", "2.A.1 has neither a number nor a key for NOx in 2023"),
        ({E: HEAD + "2A1,Cu,t,NE,NE\n2A1,Zn,t,NE,NE\n"}, "ne-without-reason", "NE for Cu, Zn"),
        ({E: HEAD + "2A1,Cu,t,IE,IE\n"}, "ie-without-destination", "IE for Cu"),
        ({E: HEAD + "2A1,PM2.5,kt,1,1.001\n2A1,PM10,kt,1,1\n"}, "particle-order", "PM2.5 exceeds PM10 in 2023"),
        ({E: HEAD + "2A1,BC,kt,1,2\n2A1,PM2.5,kt,NA,NA\n2A1,TSP,kt,1,1\n"}, "particle-order", "BC exceeds TSP in 2023"),
        ({E: HEAD + "".join(f"2A1,{p},t,1,1\n" for p in ("BaP", "BbF", "BkF", "IcdP")) + "2A1,PAH,t,4,5\n"}, "pah-sum", "in 2023"),
        ({E: HEAD + "2A1,Cu,t,1,-1\n"}, "negative-value", "2023"),
        ({NOTES: '[category.1A3c]\nmethod = "T1"\nkey_category = { NOx = "L/-" }'}, "tier-1-key-category", "for NOx"),
        ({"data/2025/activity.csv": ACTIVITY + "1A3c,Coal,TJ,1,1\n"}, "activity-without-factor", "'Coal'"),
        ({"data/2025/factors.csv": FACTORS + "1A3c,Coal,NOx,kg/TJ,1,1\n"}, "factor-without-activity", "'Coal'"),
        (EARLIER | REVISED, "recalculation-without-reason", "1.A.3.c"),
        (EARLIER | REVISED | {NOTES: REASON, "data/2024/notes.toml": REASON.lower()}, "stale-reason", "word for word"),
        (EARLIER | {NOTES: REASON}, "reason-without-recalculation", "nothing was recalculated"),
        (EARLIER | {"data/2025/activity.csv": ACTIVITY.replace("9900", "11000"), NOTES: REASON}, "large-recalculation", "2023: +11.1 %"),
        (description('{{ claim("a rise", chapter.activity.change().direction == "up") }}'), "stale-claim", "'a rise'"),
        (description("It was {{ chapter.activity[2020] }}."), "missing-in-text", "for 2020"),
        (description("In 2023 it was 9,900 TJ, as in the guidebook 2023 (Office, 1994)."), "typed-figure", ": 9,900 TJ; 2023"),
        ({NOTES: '[category.1A3c]\nimprovements = "TODO"'}, "placeholder", "TODO"),
        ({E: "category,pollutant,unit,origin,1990,2023\n2A1,Cu,t,illustrative,1,1\n"}, "illustrative-value", "1 of the rows"),
        ({"data/2025/printed.csv": "table,category,pollutant,unit,1990,2023\nemissions,1.A.3,NOx,t,44996,7340\n"}, "printed-figure", "in 2023 (2023: printed 7340, computed 7326)"),
        ({NOTES: '[[accept]]\nrule = "pah-sum"\nreason = "Old."'}, "unused-acceptance", "pah-sum"),
    ],
)  # fmt: skip
def test_each_rule_finds_its_fault_and_no_other_does(report, files, rule, message):
    found = findings(report(RAILWAYS | files))
    assert [finding["rule"] for finding in found] == [rule] and message in found[0]["message"]


@pytest.mark.parametrize(
    "files",
    [
        {},
        EARLIER | REVISED | {NOTES: REASON},
        {E: HEAD + "2A1,PM2.5,kt,0.30000000000000004,1\n2A1,PM10,kt,0.3,1\n"},
        {
            E: HEAD + "2A1,Cu,t,NE,IE\n",
            NOTES: '[category.2A1]\nnot_estimated = "No factor."\nincluded_in = { Cu = "1.A.2.f" }',
        },
        description('{# fixed #}The law of 2021 set 10 %.\n\n??? info "More"\n    Since 1995.'),
    ],
)
def test_sound_data_is_quiet(report, files):
    assert findings(report(RAILWAYS | files)) == []


def test_a_large_recalculation_downwards_is_flagged_with_its_worst_year(report):
    files = {
        f"data/{year}/emissions.csv": f"category,pollutant,unit,2020,2021,2022,2023\n2A1,NOx,kt,{cells}\n"
        for year, cells in ((2024, "200,200,200,200"), (2025, "180,150,230,190"))
    }
    found = [finding for finding in findings(report(files)) if finding["rule"] == "large-recalculation"]
    # -10 %, -25 %, +15 % and -5 %, against a limit of 10 %.
    assert [finding["years"] for finding in found] == [[2021, 2022]]
    assert found[0]["message"].endswith("(2021: -25.0 %)")


def test_a_jump_counts_only_where_it_weighs(report):
    steady, jumping = [100 - n for n in range(12)], [10] * 6 + [25] + [10] * 5
    table = national({"1A1a": steady, "1A3c": jumping, "2A1": [value / 100 for value in jumping]}, YEARS)
    assert [(f["rule"], f["category"], f["years"]) for f in findings(report({E: table}))] == [
        ("spike", "1A3c", [2016]),
        ("no-commitments", "", []),
    ]


@pytest.mark.parametrize(
    ("cells", "rule", "year"),
    [
        ("50,52,5.1,49", "decimal-slip", 2012),
        ("50,52,51,4900", "decimal-slip", 2013),
        ("50,52,20,49", "spike", 2012),
        ("5,5,50,50", "step", 2012),
    ],
)
def test_a_slip_of_the_decimal_point(report, cells, rule, year):
    found = findings(report({E: f"category,pollutant,unit,2010,2011,2012,2013\n2A1,Cu,t,{cells}\n"}))
    assert [(f["rule"], f["years"]) for f in found] == [(rule, [year])]


def test_a_slip_in_a_constant_shows_against_the_previous_submission(report):
    files = {
        f"data/{year}/factors.csv": f"category,source,pollutant,unit,value\n1A3c,Diesel oil,NOx,kg/TJ,{v}\n"
        for year, v in ((2024, 74.5), (2025, 745))
    }
    assert "decimal-slip" in [finding["rule"] for finding in findings(report(RAILWAYS | EARLIER | files))]


def test_an_acceptance_holds_for_its_finding_and_its_submission(report):
    fault = HEAD + "2A1,PM2.5,kt,2,2\n2A1,PM10,kt,1,1\n"
    accept = '[[accept]]\nrule = "particle-order"\ncategory = "2.A.1"\nreason = "Condensables."'
    assert [
        f["category"]
        for f in findings(report({E: fault + fault.split("\n", 1)[1].replace("2A1", "2A2"), NOTES: accept}))
    ] == ["2A2"]
    assert len(findings(report({E: fault, "data/2024/emissions.csv": fault, "data/2024/notes.toml": accept}))) == 1
    assert "Reason: Condensables." in iir(report({E: fault, NOTES: accept}), "check", "--all").out
