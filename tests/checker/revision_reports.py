"""Small reports for the sentences about recalculations. No figure is real."""

from checker.fuel_used_reports import fuel_used_between
from checker.handmade import NATIONAL, SEVERAL, folder, submission

POLLUTANTS = ["NOx", "NMVOC", "SOx", "NH3", "TSP", "CO", "BC", "PM10"]
ASKED = """{% extends "chapter.md.j2" %}
{% block recalculations %}
{{ say.recalculation(chapter) }}

{{ say.recalculation_links(chapter) }}

{{ say.recalculations_in_brief(chapter) }}
{% endblock %}
"""


def asked_for(*categories):
    """Chapters whose templates want their sentence, whatever it says."""
    return {f"templates/categories/{code}.md.j2": ASKED for code in categories}


def many_revisions():
    """One category by the same percentage, one by different ones, one that is moved into and revised, and six new."""
    before, after = ["1A3c,,,NOx,kt,4,4", "1A5b,,,NOx,kt,4,4"], ["1A3c,,,NOx,kt,IE,IE", "1A5b,,,NOx,kt,9,9"]
    for number, name in enumerate(POLLUTANTS, start=1):
        before += [f"1A4bi,,,{name},kt,{number},{number}", f"1A4ai,,,{name},kt,10,10"]
        after += [f"1A4bi,,,{name},kt,{number},{2 * number}", f"1A4ai,,,{name},kt,10,{9 + number}"]
    before += [f"{code},,,NOx,kt,NE,NE" for code in SEVERAL[:6]]
    after += [f"{code},,,NOx,kt,{number},{number}" for number, code in enumerate(SEVERAL[:6], start=20)]
    notes = NATIONAL + '[category."1A3c"]\nincluded_in = "1A5b"\n'
    return folder(submission(2024, notes=NATIONAL, emissions=before), submission(2025, notes=notes, emissions=after))


def nothing_to_say():
    before = ["1A1a,,,NOx,kt,1,2,3", "1A1b,,,NOx,kt,1,2,3", "1A1c,,,NOx,kt,1,,", "1A1a,,,SOx,kt,1,2,3"]
    after = ["1A1a,,,NOx,kt,2,3,4", "1A1b,,,NOx,kt,2,4,4", "1A1c,,,NOx,kt,,,4", "2A1,,,NOx,kt,1,1,1"]
    return folder(
        submission(2024, "1985,1990,2022", emissions=before),
        submission(2025, "1990,2022,2023", emissions=after),
        asked_for("1A1a", "1A1b", "1A1c", "2A1"),
    )


def asked_without_comparison():
    rows = ["1A1a,,,NOx,kt,1,2"]
    by_sector = submission(2024, notes=NATIONAL, emissions=["A_PublicPower,,,NOx,kt,1,3"])
    return folder(by_sector, submission(2025, notes=NATIONAL, emissions=rows), asked_for("1A1a"))


def carried_over():
    table = "category,pollutant,unit,origin,1990,2022\n1A1a,NOx,kt,carried over,1,2\n1A1a,SOx,kt,,1,2\n"
    files = {f"data/{year}/emissions.csv": table for year in (2024, 2025)}
    return folder(files, {"data/2025/notes.toml": NATIONAL}, asked_for("1A1a"))


def only_a_memo_item_before():
    return folder(submission(2024, emissions=["11B,,,NOx,kt,1,1"]), submission(2025, emissions=["1A3c,,,NOx,kt,1,2"]))


def hidden_beside_a_revision():
    """A hidden plant is estimated for the first time, and the revision of its companion covers that."""
    head = "category,source,pollutant,unit,confidential,1990,2022\n2B2,East,NOx,kt,,9,9\n"
    return folder(
        {"data/2024/emissions.csv": head + "2B2,North,NOx,kt,yes,NE,2\n2B2,South,NOx,kt,,3,3\n"},
        {"data/2025/emissions.csv": head + "2B2,North,NOx,kt,yes,1,2\n2B2,South,NOx,kt,,4,5\n"},
    )


REVISION_FOLDERS = (
    many_revisions,
    nothing_to_say,
    asked_without_comparison,
    carried_over,
    only_a_memo_item_before,
    hidden_beside_a_revision,
    fuel_used_between,
)
