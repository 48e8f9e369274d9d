import json
import tomllib

from support import RAILWAYS, figures, iir, snapshot

NOTES = """
    # Kept by the rail team
    [category."1.A.3.c"]
    method = "T2"
    recalculation = "New statistics."

    [[accept]]
    rule = "dip-or-jump"
    reason = "A strike."
"""


def test_the_next_submission(report):
    files = {
        "data/2025/activity.csv": "Züge\n\ncategory;source;unit;1990;2023;note\n1A3c;Diesel oil;TJ;38.458,0;9900;x\n".encode(
            "cp1252"
        ),
        "data/2025/long/emissions.csv": "category,pollutant,unit,year,value\n2A1,Cu,t,1990,1\n2A1,Cu,t,2023,2\n",
        "data/2025/notes.toml": NOTES,
        "data/2025/printed.csv": "table,category,source,unit,1990\nactivity,1A3c,Diesel oil,TJ,38458\n",
    }
    root = report(RAILWAYS | files, "charts = false")
    before = snapshot(root / "data/2025")
    assert iir(root, "next").code == 0
    new = snapshot(root / "data/2026")
    assert snapshot(root / "data/2025") == before and "printed.csv" not in new
    assert figures(root) == figures(root, "emissions", "--submission", 2025)
    assert (
        new["activity.csv"].decode("utf-8-sig")
        == "Züge\n\ncategory;source;unit;1990;2023;2024;note\n1A3c;Diesel oil;TJ;38.458,0;9900;;x\n"
    )
    assert tomllib.loads(new["notes.toml"].decode()) == {
        "last_year": 2024,
        "category": {"1.A.3.c": {"method": "T2", "recalculation": ""}},
    }
    assert b"# Kept by the rail team" in new["notes.toml"]

    def errors():
        return [
            f["message"] for f in json.loads(iir(root, "check", "--format", "json").out) if f["severity"] == "error"
        ]

    assert errors() == ["the data for 2024 is missing in 1.A.3.c, 2.A.1"]
    assert iir(root, "build", "--markdown-only").code == 0
    (root / "data/2026/activity.csv").write_bytes(new["activity.csv"].replace(b";;", b";9000;"))
    (root / "data/2026/factors.csv").write_bytes(new["factors.csv"].replace(b"740,", b"740,700"))
    (root / "data/2026/long/emissions.csv").write_bytes(new["long/emissions.csv"] + b"2A1,Cu,t,2024,2\n")
    assert errors() == [] and figures(root)["1A3c", "NOx", 2024] == 6.3
