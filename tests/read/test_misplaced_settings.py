"""A setting in the wrong section is told its own."""

import pytest
from support import refused

EMISSIONS = {"data/2025/emissions.csv": "category,pollutant,unit,2023\n1A1a,NOx,kt,1\n"}
TOP = "at the top of the file, above the first heading in square brackets"


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ('tables = "all"', "It belongs under the heading [years]. Move it there"),
        ('[numbers]\ntables = "all"', "It belongs under the heading [years]. Move it there."),
        ("[years]\ncharts = false", f"It belongs {TOP}. Move it there."),
        ("[subcategories]\ncharts = false", f"The setting of this name belongs {TOP}."),
        ('decimal = ","', "under the heading [numbers] or under the heading [reading]."),
        ('[compliance]\nfuel = "used"', "under the heading [compliance.NECD] or under the heading [compliance.CLRTAP]"),
        ('[NECD]\nfuel = "used"', "It belongs in a heading of its own, [compliance.NECD]."),
        ("digit = 3", "Did you mean 'digits'? That belongs under the heading [numbers]."),
        ("[numbers]\ndigit = 3", "Did you mean 'digits'? Correct or remove it."),
        ('[numbers]\ndigits = "many"', "Correct the value."),
    ],
)
def test_in_the_settings(report, settings, remedy):
    assert remedy in refused(report(EMISSIONS, settings))


@pytest.mark.parametrize(
    ("name", "text", "remedy"),
    [
        ("notes", 'method = "T2"', "under the heading [category.NAME] or under the heading [part.NAME]."),
        ("notes", "[category.1A1a]\nlast_year = 2023", f"It belongs {TOP}."),
        ("notes", '[category.1A1a]\nmetod = "T2"', "Did you mean 'method'? Correct or remove it."),
        ("tables", 'sheet = "AD"', "It belongs under the heading [[table]]."),
        ("tables", '[[table]]\nshet = "AD"', "Did you mean 'sheet'? Correct or remove it."),
    ],
)
def test_in_the_files_of_a_submission(report, name, text, remedy):
    assert remedy in refused(report({**EMISSIONS, f"data/2025/{name}.toml": text}))
