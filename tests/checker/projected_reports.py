"""Small reports with projections. No figure is real."""

NATIONAL = 'coverage = "national"\n'
NECD = """[compliance.NECD]
from_2020 = { NOx = 20, SOx = 20, NH3 = 5, NMVOC = 10, "PM2.5" = 10 }
from_2030 = { NOx = 50, SOx = 50, NH3 = 20, NMVOC = 30, "PM2.5" = 40 }
"""
INVENTORY = {
    "NOx": ["1A1a,40,30,28", "1A2a,10,9,9", "1A3bi,50,35,32", "3B1a,2,2,2", "3Da1,8,7,7", "5C2,1,1,1"],
    "SOx": ["1A1a,20,12,11", "1A2a,10,8,8", "5C2,0.5,0.5,0.5"],
    "NH3": ["1A3bi,2,1,1", "3B1a,30,28,28", "3Da1,28,27,26"],
}


def table(head, rows):
    """`rows` are by their leading cells, the last of which is the pollutant. Each begins with its category."""
    lines = [head]
    for leading, of_these in rows.items():
        lines += [f"{leading},kt,{row}" for row in of_these]
    return "\n".join(lines) + "\n"


def submission(year, inventory, projections=None, *, past="2005,2021,2022", ahead="2025,2030", notes=NATIONAL):
    files = {
        f"data/{year}/notes.toml": notes,
        f"data/{year}/emissions.csv": table(f"pollutant,unit,category,{past}", inventory),
    }
    if projections:
        files[f"data/{year}/projections.csv"] = table(f"scenario,pollutant,unit,category,{ahead}", projections)
    return files


def report(*submissions, settings=NECD):
    files = {"data/report.toml": f"format = 1\n{settings}"}
    for one in submissions:
        files |= one
    return files


def projected_twice():
    """WAM has only what differs, the base year is an older submission's, and the last projections are two years old."""
    nox = ["1A1a,,24,18,12", "1A2a,,9,10,11", "1A3bi,,30,25,10", "3B1a,,2,2,2", "3Da1,,7,6,6", "5C2,,1,1,1"]
    sox = ["1A1a,,10,7.25,9", "1A2a,,8,7.5,8", "5C2,,0.5,0.5,0.5"]
    now = {
        "historical,NOx": ["1A1a,31,,,", "1A2a,9,,,", "1A3bi,36,,,", "3B1a,2,,,", "3Da1,7,,,", "5C2,1,,,"],
        "WM,NOx": nox,
        "WAM,NOx": ["1A1a,,22,10,5", "1A3bi,,30,23,8", "5C2,,1,2,2"],
        "WM,SOx": sox,
        "WAM,SOx": sox,
        "WM,NH3": ["1A3bi,,NE,NE,NE", "3B1a,,NE,NE,NE", "3Da1,,NE,NE,NE"],
    }
    before = {
        "WM,NOx": ["1A1a,25,20", "1A2a,9,10", "1A3bi,31,23.5", "3B1a,2,2", "3Da1,7,6", "5C2,NE,NE"],
        "WAM,NOx": ["1A1a,NE,NE", "1A3bi,30,20"],
        "WM,SOx": ["1A1a,10,7.25", "1A2a,8,7.5", "5C2,0.5,0.5"],
    }
    return report(
        submission(2023, {"NOx": ["1A1a,40,30"]}, before, past="2005,2021"),
        submission(2024, INVENTORY),
        submission(2025, INVENTORY, now, ahead="2021,2025,2030,2040"),
    )


def projected_with_holes():
    """Large and small sources are NE, IE or C, and one pollutant has no base."""
    many = ["1A1a", "1A1b", "1A2a", "1A2b", "2A1", "2A2", "2D3a", "5C2"]
    inventory = INVENTORY | {
        "NMVOC": [f"{code},10,8,8" for code in many],
        "PM2.5": ["1A1a,,5,5", "1A4bi,,10,10"],
        "BC": ["1A1a,5,5,5", "1A2a,2,2,2", "1A4bi,3,3,3"],
        "CO": ["1A1a,50,40,40", "1A4bi,NE,NE,NE"],
    }
    projections = {
        "WM,NOx": ["1A1a,25,20", "1A2a,9,9", "1A3bi,30,NE", "3B1a,2,2", "3Da1,7,7", "5C2,1,1"],
        "WAM,NOx": ["1A1a,34,31", "1A2a,IE,IE", "1A3bi,30,20", "3B1a,2,2", "3Da1,7,7", "5C2,1,1"],
        "WM,SOx": ["1A1a,11,7.5", "1A2a,8,7.5", "5C2,NE,NE"],
        "WAM,NH3": ["1A3bi,IE,IE", "3B1a,25,24"],
        "WAM,SOx": ["1A1a,11,7.5", "1A2a,8,7.4", "5C2,0.5,0.5"],
        "WM,NH3": ["1A3bi,C,C", "3B1a,28,28", "3Da1,26,25"],
        "WM,NMVOC": ["1A1a,8,8", "5C2,8,8"],
        "WM,PM2.5": ["1A1a,5,6", "1A4bi,10,9"],
        "WM,BC": ["1A1a,6,6", "1A2a,IE,IE", "1A4bi,2,1"],
        "WM,CO": ["1A1a,40,30", "1A4bi,20,20"],
    }
    return report(submission(2024, inventory, projections))


def projected_with_adjustments():
    """On fuel used and under both regimes. WM has adjustments for 2030 alone, and NH3 has no fuel used."""
    no_traffic = [f"1A3b{kind}(fu),NO,NO,NO" for kind in ("ii", "iii", "iv", "v", "vi", "vii")]
    inventory = {
        "NOx": [*INVENTORY["NOx"], "1A3bi(fu),45,30,28", *no_traffic, "ADJUSTMENTS_NECD,-5,-6,-6"],
        "NH3": [*INVENTORY["NH3"], "1A3bi(fu),2,1,1", *no_traffic],
    }
    rest = ["1A2a,9,9", "3B1a,2,2", "3Da1,7,7", "5C2,1,1"]
    projections = {
        "WM,NOx": ["1A1a,40,20", "1A3bi,30,22", "1A3bi(fu),28,19", "ADJUSTMENTS_NECD,,-4", *rest],
        "WM,NH3": ["1A3bi,1,1", "3B1a,28,28", "3Da1,26,25"],
    }
    settings = f'{NECD}fuel = "used"\n[compliance.CLRTAP]\nfuel = "sold"\nfrom_2020 = {{ NOx = 30 }}\n'
    return report(submission(2024, inventory, projections), settings=settings)


def projected_long_ago():
    """By GNFR sector and carried over, with a year that the inventory has reached and no 2030."""
    inventory = {
        "NOx": ["A_PublicPower,60,40,38", "F_RoadTransport,50,35,32", "L_AgriOther,10,9,9"],
        "SOx": ["A_PublicPower,20,12,11", "B_Industry,10,8,8"],
    }
    projections = {
        "WM,NOx": ["A_PublicPower,36,30", "F_RoadTransport,33,28", "L_AgriOther,9,10"],
        "WM,SOx": ["A_PublicPower,11,6", "B_Industry,8,7"],
    }
    years = {"past": "2005,2024,2025", "ahead": "2025,2035"}
    older = submission(2027, inventory, projections, **years)
    return report(older, submission(2028, inventory, projections, **years))


def projected_in_part():
    projections = {"WAM,NOx": ["1A3c,8,6"]}
    return report(submission(2024, {"NOx": ["1A3c,12,10,10"]}, projections, notes=""))


def projected_in_secret():
    """Without commitments, and with a category that only the projections mark."""
    rows = ["1A1a,25,20,", "1A2a,9.137,8.731,yes", "1A3bi,30,20,", "3B1a,2,2,", "3Da1,7,7,", "5C2,1,1,"]
    files = submission(2024, {"NOx": INVENTORY["NOx"]}, {"WM,NOx": rows}, ahead="2025,2030,confidential")
    return report(files, settings="")


def projected_with_few_measures():
    """WAM names one source and no adjustment of NOx, and one category of a sector that WM has whole for SOx."""
    inventory = {"NOx": INVENTORY["NOx"], "SOx": ["1A1a,20,12,11", "1A2a,10,8,8", "1A2b,1,0.5,0.5"]}
    others = ["1A1a,,20", "1A2a,,9", "3B1a,,2", "3Da1,,6", "5C2,,1", "ADJUSTMENTS_NECD,,-3"]
    projections = {
        "WM,NOx": ["1A3bi,Diesel,15", "1A3bi,Petrol,8", *others],
        "WAM,NOx": ["1A3bi,Diesel,14"],
        "WM,SOx": ["1A1a,,8", "B_Industry,,8"],
        "WAM,SOx": ["1A2a,,7"],
    }
    return report(submission(2024, inventory, projections, ahead="source,2030"))


PROJECTED = (
    projected_with_few_measures,
    projected_twice,
    projected_with_holes,
    projected_with_adjustments,
    projected_long_ago,
    projected_in_part,
    projected_in_secret,
)
