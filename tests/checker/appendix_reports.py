"""Small reports for the appendices. No figure is real."""

from checker.handmade import NATIONAL, folder, submission
from checker.nomenclature import UNITS

NOTES = """
[category."1.A"]
condensables = "unknown"
[category."1.A.3.b"]
condensables = { state = "included", comment = "Measured after dilution." }
[category."1.A.4.b i"]
condensables_by_source = { Coal = "excluded" }
[part.stoves]
condensables = "included"
[category."2.A.1"]
condensables = "none arises"
[[author]]
name = "Editor"
institution = "Agency"
"""
NOTES_OF_CEMENT = '\n[category."2.A.1"]\ncondensables = "included"\n'


def condensables():
    emissions = [
        "1A1a,,,PM2.5,kt,9,4",
        "1A3bi,,,PM2.5,kt,8,3",
        "1A3bii,,,PM2.5,kt,2,1",
        "1A3c,,,PM2.5,kt,NO,NO",
        "1A4bi,Wood,stoves,PM2.5,kt,20,16",
        "1A4bi,Coal,stoves,PM2.5,kt,12,2",
        "1A4bi,Oil,boilers,PM2.5,kt,1,0.5",
        "2A1,,,PM2.5,kt,0.4,0.7",
        "2A2,,,PM2.5,kt,NE,NE",
        "2A3,,,PM2.5,kt,IE,IE",
        "2C1,,,PM2.5,kt,C,C",
        "3B3,,,PM2.5,kt,NR,0.3",
        "11B,,,PM2.5,kt,5,6",
    ]
    return folder(submission(2025, notes=NATIONAL + NOTES, emissions=emissions))


def only_key_categories():
    return folder(submission(2025, notes=NATIONAL, emissions=["1A1a,,,NOx,kt,9,4", "1A3c,,,NOx,kt,8,3"]))


def hidden_in_the_ranking():
    rows = ["1A1a,50,40,", "1A1b,30,20,", "1A2a,6,5,", "1A2b,4,3,yes", "1A2c,3,2.5,", "1A3c,2,1,", "2A1,1,1.5,"]
    table = "".join(f"NOx,kt,{row}\n" for row in rows)
    emissions = f"pollutant,unit,category,1990,2022,confidential\n{table}"
    return folder({"data/2025/notes.toml": NATIONAL, "data/2025/emissions.csv": emissions})


def negative_particles():
    emissions = "category,pollutant,unit,1990,2023\n1A1a,PM2.5,kt,9,5\n2A1,PM2.5,kt,1,-1\n"
    return folder({"data/2025/notes.toml": NATIONAL + NOTES_OF_CEMENT, "data/2025/emissions.csv": emissions})


def many_pollutants():
    """Twelve totals start late for one reason."""
    lines = ["category,pollutant,unit,1990,2000,2023"]
    for number, name in enumerate(list(UNITS)[:12]):
        lines += [f"1A1a,{name},{UNITS[name]},NE,{50 + number},20", f"5A,{name},{UNITS[name]},2,2,{3 + number / 10}"]
    return {
        "data/report.toml": "format = 1",
        "data/2025/notes.toml": 'coverage = "national"',
        "data/2025/emissions.csv": "\n".join(lines),
    }


APPENDIX_FOLDERS = (many_pollutants, condensables, negative_particles, only_key_categories, hidden_in_the_ranking)
