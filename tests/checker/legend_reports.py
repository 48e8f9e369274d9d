"""A small report for the legends under tables. No figure is real."""


def with_legends():
    """A workbook's remark, and a category in which one pollutant comes from one part and another from both."""
    emissions = """category,source,part,pollutant,unit,1990,2023
        1A3c,Engines,exhaust,NOx,kt,9,8
        1A3c,Engines,exhaust,TSP,kt,1,0.5
        1A3c,Brakes,wear,TSP,kt,2,1
        1A1b,,,NOx,kt,5,4"""
    activity = """category,source,unit,imported,note,1990,2023
        1A1b,Crude,unit not stated,yes,The figure counts both liquid and gaseous fuels,5,6"""
    tables = {"emissions": emissions, "activity": activity}
    files = {f"data/2025/{name}.csv": "\n".join(map(str.strip, text.splitlines())) for name, text in tables.items()}
    return files | {"data/report.toml": "format = 1"}
