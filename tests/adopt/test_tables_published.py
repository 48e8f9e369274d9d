"""The tables of published chapters, adopted into the example. ERRATA.md beside them says what is wrong in them."""

import csv
import re
import shutil

import pytest
from support import iir, renderer_of, shared, table_rows, write

from generator.edit.adopt.account import Outcome, Thing
from generator.edit.adopt.run import adopt

METALS = ["As", "Cd", "Cr", "Cu", "Hg", "Ni", "Pb", "Se", "Zn"]
# In ppm of the lubricant, from the guidebook's table 3-87.
CONTENT = {"Pb": 0.0332, "Cd": 4.56, "Cu": 778, "Cr": 19.2, "Ni": 31.89, "Se": 4.54, "Zn": 450.2}
GJ_PER_KG = 0.03985


def adopted(folder, submission, *paths):
    iir(folder, "init", "demo", "--example")
    root = folder / "demo"
    shutil.rmtree(root / "templates")
    entries = adopt(root, list(paths), submission, lambda *_: None).entries
    return root, [entry for entry in entries if entry.thing in (Thing.TABLE, Thing.CELL)]


@pytest.fixture(scope="module")
def two_chapters(tmp_path_factory):
    return adopted(
        tmp_path_factory.mktemp("adopted"), None, shared("chapters/2G4-2025.txt"), shared("chapters/1A4aii-2021.txt")
    )


def assert_rounds(text, number):
    digits = text.replace(",", "").replace("−", "-").rstrip("%")
    assert abs(float(digits) - number) <= 0.5001 * 10 ** -len(digits.partition(".")[2]), (text, number)


def amounts(root, submission):
    with (root / f"data/{submission}/lubricants/activity.csv").open(encoding="utf-8") as file:
        row = next(row for row in csv.DictReader(file) if row["part"] == "lubricants-mobile")
    return {year: float(text) for year, text in row.items() if year.isdigit()}


def test_the_wrong_factor_and_the_stale_columns_are_reported_and_nothing_else(two_chapters):
    _, entries = two_chapters
    factor, *emissions = (entry for entry in entries if entry.outcome == Outcome.CONTRADICTED)
    assert (factor.typed, factor.in_data) == ("Pb: 0.81", "Pb: 0.83 g/TJ")
    stale = [entry for entry in emissions if "submission 2024" in entry.reason]
    assert [set(re.findall(r"(\d{4}):", entry.typed)) for entry in stale] == [{"2021"}, {"2022"}]
    assert "Cu, 2021: 34.7" in stale[0].typed
    assert "Cu, 2021: 35.2 t" in stale[0].in_data
    assert "Cu, 2022: 35.4" in stale[1].typed
    assert "Cu, 2022: 35.2 t" in stale[1].in_data
    # What is left follows from the wrong factor.
    [rest] = (entry for entry in emissions if entry not in stale)
    assert set(re.findall(r"(\w+), \d{4}", rest.typed)) == {"Pb"}


def test_every_single_cell_that_is_live_is_that_of_its_metal_and_year(two_chapters):
    root, entries = two_chapters
    cells = [entry for entry in entries if (entry.outcome, entry.thing) == (Outcome.LINKED, Thing.CELL)]
    assert len(cells) > 70
    activity = amounts(root, 2025)
    for entry in cells:
        metal, year = re.search(
            r'"Co-incinerated lubricants"\)\.\w+\("(\w+)"\)[^[]*(?:\[(\d+))?', entry.expression
        ).groups()
        assert_rounds(entry.typed, CONTENT[metal] / GJ_PER_KG * (activity[year] / 1e6 if year else 1))


def test_every_generated_table_follows_its_own_series(tmp_path):
    """With the wrong factor corrected."""
    text = shared("chapters/2G4-2025.txt").read_text("utf-8").replace("\t0.81\t", "\t0.83\t")
    (tmp_path / "mended.txt").write_text(text, encoding="utf-8")
    adopted_root, entries = adopted(tmp_path, None, tmp_path / "mended.txt")
    assert len([entry for entry in entries if (entry.outcome, entry.thing) == (Outcome.LINKED, Thing.TABLE)]) == 3
    root = shutil.copytree(adopted_root, tmp_path / "changed")
    activity = root / "data/2025/lubricants/activity.csv"
    write(root, {activity.relative_to(root): activity.read_bytes().replace(b",1801,1803,", b",2801,903,")})
    now, before = amounts(root, 2025), amounts(root, 2024)
    assert now["2021"] == 2801
    renderer = renderer_of(root)
    page = renderer.page(next(plan for plan in renderer.outline.pages if plan.subject == "2G4")).markdown
    amount, factors, revised = (
        table_rows(page, name)
        for name in re.findall(r"#table-(lubricants-mobile-our-\S+) ", page)
        if "vehicle" not in name and "heavy-metal-emission" not in name
    )
    assert amount[0] == list(now)
    for year, text in zip(*amount, strict=True):
        assert_rounds(text, now[year])
    assert factors[0] == METALS
    for metal, factor in zip(METALS, factors[1], strict=True):
        if metal in CONTENT:
            assert_rounds(factor, CONTENT[metal] / GJ_PER_KG)
        else:
            assert factor == "NA"
    for year, current, previous, absolute, relative in list(zip(*revised, strict=True))[1:]:
        assert_rounds(current, now[year])
        assert_rounds(previous, before[year])
        assert_rounds(absolute, now[year] - before[year])
        assert_rounds(relative, 100 * (now[year] / before[year] - 1))
    for standard in ("activity", "factors-metals", "revised-activity"):
        assert f"#table-lubricants-mobile-{standard} " not in page


def test_a_row_under_the_wrong_years_is_told_as_such(tmp_path):
    _, entries = adopted(tmp_path, 2022, shared("chapters/2D3i-2022.txt"))
    shifted, factor = (entry for entry in entries if entry.outcome == Outcome.CONTRADICTED)
    assert re.findall(r"(\d{4}):", shifted.typed) == [str(year) for year in range(2006, 2021)]
    assert "under 2006 stands 2010" in shifted.reason
    assert factor.typed == "Pb: 0.81"
