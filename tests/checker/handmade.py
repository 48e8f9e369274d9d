"""Small reports for the sentences that the invented inventories seldom or never give. No figure is real."""

from checker.commitment_reports import COMMITMENT_FOLDERS
from checker.review_reports import reviewed

NATIONAL = 'coverage = "national"\n'
SEVERAL = ["1A1a", "1A1b", "1A1c", "1A2a", "1A2b", "1A2c", "1A2d", "1A2e", "1A2f", "2A1", "2A2"]
HEADS = {
    "emissions": "category,source,part,pollutant,unit",
    "activity": "category,source,part,unit",
    "factors": "category,source,pollutant,unit",
}


def submission(year, years="1990,2022", notes="", **tables):
    files = {f"data/{year}/notes.toml": notes}
    for name, rows in tables.items():
        files[f"data/{year}/{name}.csv"] = "\n".join([f"{HEADS[name]},{years}", *rows]) + "\n"
    return files


def folder(*parts, settings=""):
    files = {"data/report.toml": f"format = 1\n{settings}"}
    for part in parts:
        files |= part
    return files


def regrouped():
    """Saws change their part, jets go into tanks, ships take their part along, and 2.G.4 is new."""
    before = [
        "1A4bii,Mowers,garden,NOx,kt,1,4",
        "1A4bii,Saws,garden,NOx,kt,5,5",
        "1A4bii,Boats,leisure,NOx,kt,2,2",
        "1A5b,Tanks,land,NOx,kt,3,3",
        "1A5b,Jets,air,NOx,kt,2,2",
        "1A5b,Ships,ships,NOx,kt,1,1",
        "2G,,,NOx,kt,10,10",
    ]
    after = [
        "1A4bii,Mowers,garden,NOx,kt,1,NE",
        "1A4bii,Saws,leisure,NOx,kt,5,6",
        "1A4bii,Boats,leisure,NOx,kt,2,2",
        "1A4bii,Sledges,snow,NOx,kt,1,1",
        "1A5b,Tanks,land,NOx,kt,3,5",
        "1A5b,Jets,air,NOx,kt,2,IE",
        "1A3dii,Ships,ships,NOx,kt,1,1.5",
        "2G,,,NOx,kt,10,10",
        "2.G.4,Oil,,NOx,kt,2,4",
        "3B1a,,,NOx,kt,1,1",
        "1A3bi(fu),,,NOx,kt,1,1",
    ]
    return folder(
        submission(2024, emissions=before),
        submission(2025, notes='[category."1A5b"]\nincluded_in = "Tanks"\n', emissions=after),
        settings='[subcategories]\n"2.G.4" = "Lubricants"\n',
    )


def calculated():
    """A shift between fuels, another kind of unit, a new name, and more revised sources than a table shows."""
    factors = [
        f"1A3c,{fuel},{name},kg/TJ,{factor},{factor}"
        for fuel, factor in (("Coal", 900), ("Diesel", 500))
        for name in ("NOx", "CO")
    ]
    factors += ["1A3ei,Gas,NOx,kg/TJ,50,50", "1A3ei,Gas,Hg,g/TJ,5,5"]
    factors += [f"1A5b,Fuel {name},NOx,kg/TJ,100,100" for name in "ABCDEFG"]
    before = ["1A3c,Coal,,TJ,400,300", "1A3c,Diesel,,TJ,600,500", "1A3ei,Gas,,TJ,100,200"]
    before += ["1A3dii,Oil,,t,1000,1000", "1A4aii,Petrol,,TJ,100,100"]
    before += [f"1A5b,Fuel {name},,TJ,100,100" for name in "ABCDEFG"]
    after = ["1A3c,Coal,,TJ,400,200", "1A3c,Diesel,,TJ,600,600", "1A3ei,Gas,,TJ,100,200"]
    after += ["1A3dii,Oil,,TJ,40,40", "1A4aii,Gasoline,,TJ,100,120"]
    after += [f"1A5b,Fuel {name},,TJ,100,110" for name in "ABCDEFG"]
    earlier_factors = ["1A3dii,Oil,NOx,kg/t,40,40", "1A4aii,Petrol,NOx,kg/TJ,200,200"]
    later_factors = ["1A3dii,Oil,NOx,kg/TJ,1000,1000", "1A4aii,Gasoline,NOx,kg/TJ,200,200", "1A3c,Coal,SOx,kg/TJ,9,9"]
    notes = '[category."1A3c"]\nkey_category = { NOx = "L/-" }\n'
    return folder(
        submission(2024, activity=before, factors=factors + earlier_factors),
        submission(2025, notes=notes, activity=after, factors=factors + later_factors),
    )


def many_gaps():
    """More categories without a figure than a sentence lists, and totals that cannot be compared."""
    rows = ["1A3c,,,NOx,kt,900,800", "1A4bi,,,NOx,kt,500,600", "1A3c,,,SOx,kt,0,0"]
    rows += ["1A3c,,,CO,kt,5,5", "1A4bi,,,CO,kt,5,NE"]
    before = [*rows, "1A3c,,,NH3,kt,NE,3", *(f"{code},,,NOx,kt,NE,NE" for code in SEVERAL)]
    after = [*rows, "1A3c,,,NH3,kt,2,3", *(f"{code},,,NOx,kt,NE,1.{n}" for n, code in enumerate(SEVERAL))]
    template = """{% extends "chapter.md.j2" %}{% block description %}
{{ "CO" | symbol }} emissions {{ say.change(chapter.emission("CO").change(1990, 2022)) }}.
{% endblock %}"""
    keys_only = """{% extends "chapter.md.j2" %}{% block description %}
{{ say.trend(chapter.emission("Pb"), "Pb emissions") }}
{% endblock %}"""
    return folder(
        submission(2024, notes=NATIONAL, emissions=before),
        submission(2025, notes=NATIONAL, emissions=[*after, "1A3c,,,Pb,t,NA,NA"]),
        {"templates/categories/1A4bi.md.j2": template, "templates/categories/1A3c.md.j2": keys_only},
    )


def zero_withdrawn():
    return folder(submission(2024, emissions=["1A3c,,,NOx,kt,9,0"]), submission(2025, emissions=["1A3c,,,NOx,kt,9,NE"]))


def same_drivers():
    """Pollutants that take different courses between ends with the same factors."""
    factors = ["1A3c,Diesel,NOx,kg/TJ,500,500,500", "1A3c,Diesel,PM2.5,kg/TJ,50,90,50"]
    return folder(submission(2025, "1990,2005,2022", activity=["1A3c,Diesel,,TJ,900,800,700"], factors=factors))


def now_national():
    return folder(
        submission(2024, emissions=["1A3c,,,NOx,kt,9,8"]),
        submission(
            2025, notes=NATIONAL, emissions=["1A3c,,,NOx,kt,9,7", *(f"{code},,,NOx,kt,NO,NO" for code in SEVERAL)]
        ),
    )


def now_by_sector():
    return folder(
        submission(2024, notes=NATIONAL, emissions=["1A3c,,,NOx,kt,9,8", "1A5b,,,NOx,kt,1,1", "1A1a,,,NOx,kt,5,4"]),
        submission(2025, notes=NATIONAL, emissions=["I_Offroad,,,NOx,kt,10,9.5", "A_PublicPower,,,NOx,kt,5,4"]),
    )


def nothing_in_common():
    return folder(
        submission(2024, "1990,1995", emissions=["1A3c,,,NOx,kt,9,8"]),
        submission(2025, "2020,2022", emissions=["1A3c,,,NOx,kt,7,6"]),
    )


def confidential():
    """A hidden plant is estimated for the first time, while another is revised."""
    head = "category,source,pollutant,unit,confidential,1990,2022\n2B2,East,NOx,kt,,4,4\n"
    return folder(
        {"data/2024/emissions.csv": head + "2B2,North,NOx,kt,yes,NE,2\n2B2,South,NOx,kt,,3,3\n"},
        {"data/2025/emissions.csv": head + "2B2,North,NOx,kt,yes,1,2\n2B2,South,NOx,kt,,3,5\n"},
    )


def part_as_host():
    """Another category is now counted in one part of this one."""
    rows = ["1A5b,Jets,air,NOx,kt,2,2"]
    return folder(
        submission(2024, emissions=[*rows, "1A5b,Tanks,land,NOx,kt,3,3", "1A5a,,,NOx,kt,1,1"]),
        submission(2025, emissions=[*rows, "1A5b,Tanks,land,NOx,kt,4,4", "1A5a,,,NOx,kt,IE,IE"]),
    )


def with_formulas():
    """Stoves that share their formulas but for one, and a railway with one calculated parameter."""
    stoves = ["Open", "Closed", "Tiled", "Pellet", "Sauna"]
    activity = ["category,source,unit,formula,1990,2022,reference", "1A3c,Diesel,TJ,,900,700,Railway yearbook"]
    factors = ["category,source,pollutant,unit,formula", "1A3c,Diesel,NOx,kg/TJ,engine * 0.9"]
    parameters = [
        "name,source,unit,formula,1990,2022",
        "wood,,TJ,,5000,8000",
        "raw,,kg/TJ,,740,740",
        "engine,,kg/TJ,raw * 1.5,,",
    ]
    for number, stove in enumerate(stoves, 1):
        activity.append(f"1A4bi,{stove},TJ,wood * share,,,")
        factors += [f"1A4bi,{stove},{code},kg/TJ,raw * passing" for code in ("PM2.5", "PM10")]
        passing = "1 - filter_rate / 2" if stove == "Open" else "(1 - filter_rate) * wear"
        parameters += [
            f"share,{stove},1,,0.{number},0.{6 - number}",
            f"filter_rate,{stove},1,,0.{number}5,0.{number}5",
            f"passing,{stove},1,{passing},,",
        ]
    parameters.append("wear,,1,,1.05,1.05")
    tables = {"activity": activity, "factors": factors, "parameters": parameters}
    return folder({f"data/2025/{name}.csv": "\n".join(rows) + "\n" for name, rows in tables.items()})


def measured_beside_calculated():
    activity = ["2A2,Kiln,,t,50000,60000"]
    factors = ["2A2,Kiln,TSP,kg/t,9,9"]
    emissions = ["2A2,Kiln,,PM10,kt,0.3,0.4"]
    return folder(submission(2025, activity=activity, factors=factors, emissions=emissions))


def reworded():
    """A report with a macro of its own for the discussion gets a paragraph on each pollutant."""
    wording = "{% macro extremes(trend) %}{% endmacro %}"
    years = "1990,2005,2022"
    activity = ["1A3c,Diesel,,TJ,900,800,700", "1A5b,Diesel,,TJ,900,800,900", "1A3dii,Oil,,TJ,900,800,700"]
    activity += ["1A3dii,Gas,,TJ,100,100,100", "1A1a,Coal,,TJ,1000,900,500", "1A1b,Oil,,TJ,1000,900,500"]
    factors = ["1A3c,Diesel,NOx,kg/TJ,500,500,500", "1A3c,Diesel,PM2.5,kg/TJ,50,90,50", "1A3c,Diesel,CO,kg/TJ,9,9,9"]
    factors += ["1A5b,Diesel,NOx,kg/TJ,500,400,300", "1A3dii,Oil,NOx,kg/TJ,50,50,50", "1A3dii,Gas,NOx,kg/TJ,NE,NE,NE"]
    emissions = ["1A1a,,,NOx,kt,9,5,2", "1A1a,,,SOx,kt,9,6,1", "1A1a,,,PM2.5,kt,3,2,1", "1A1b,,,NOx,kt,1,0.9,0.5"]
    emissions += ["1A1a,,,CO,kt,,,1"]
    tables = submission(2025, years, activity=activity, factors=factors, emissions=emissions)
    return folder(tables, {"templates/wording.md.j2": wording})


def doubtful():
    """A source that is known only in the last year makes most of a small change."""
    return folder(submission(2025, emissions=["1A3c,Diesel,,NOx,kt,100,101", "1A3c,Coal,,NOx,kt,NE,4"]))


FOLDERS = (
    doubtful,
    reworded,
    *COMMITMENT_FOLDERS,
    measured_beside_calculated,
    with_formulas,
    regrouped,
    calculated,
    many_gaps,
    zero_withdrawn,
    same_drivers,
    now_national,
    now_by_sector,
    nothing_in_common,
    confidential,
    part_as_host,
    reviewed,
)
