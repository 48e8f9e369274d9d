"""How a chapter lists its parts: in the order of the notes, and an only one not twice."""

import pytest
from support import pages, refused, words, write

EMISSIONS = """category,part,source,pollutant,unit,1990,2023
1A3c,freight,Freight trains,NOx,kt,4,3
1A3c,shunting,Shunters,NOx,kt,2,1
1A3c,local trains,Railcars,NOx,kt,2,2
"""


def report(root, parts):
    notes = f'[category."1.A.3.c"]\nparts = {parts}\n'
    files = {"data/report.toml": "format = 1\n", "data/2025/emissions.csv": EMISSIONS, "data/2025/notes.toml": notes}
    write(root, files)
    return root


@pytest.mark.parametrize("parts", ['["Local trains", "shunting"]', '"local-trains, shunting"'])
def test_the_named_parts_come_first_and_the_others_follow(tmp_path, parts):
    chapter = pages(report(tmp_path, parts))["3-energy/1A3c.md"]
    places = [chapter.index(f"{{ #{name} }}") for name in ("local-trains", "shunting", "freight")]
    assert places == sorted(places)


def test_a_name_that_is_no_part_is_refused_with_its_line(tmp_path):
    message = refused(report(tmp_path, '["shunnting"]'), "build")
    assert "notes.toml, line 2" in message
    assert "Did you mean 'shunting'?" in message


@pytest.mark.parametrize(("of_category", "has_a_row"), [("T2", False), ("T1, T2", True)])
def test_an_only_part_has_a_row_of_codes_only_if_they_differ(tmp_path, of_category, has_a_row):
    notes = f'[category."1.A.3.c"]\nmethod = "{of_category}"\n[part.freight]\nmethod = "T2"\n'
    emissions = "".join(EMISSIONS.splitlines(keepends=True)[:2])
    files = {"data/report.toml": "format = 1\n", "data/2025/emissions.csv": emissions, "data/2025/notes.toml": notes}
    write(tmp_path, files)
    assert ("| [Freight](#freight) |" in pages(tmp_path)["3-energy/1A3c.md"]) == has_a_row


def test_a_pollutant_of_several_parts_has_an_uncertainty_for_the_whole_category(tmp_path):
    emissions = """category,part,source,pollutant,unit,uncertainty,2023
1A3c,freight,Freight trains,NOx,kt,10,3
1A3c,freight,Freight trains,CO,kt,10,3
1A3c,shunting,Shunters,NOx,kt,40,1
"""
    write(tmp_path, {"data/report.toml": "format = 1\n", "data/2025/emissions.csv": emissions})
    whole = words(pages(tmp_path)["3-energy/1A3c.md"].split("{ #uncertainties }")[1])
    # The root of 0.3 kt and 0.4 kt squared is 0.5 kt, of 4 kt.
    assert "| NOx | 4 | kt | 13% |" in whole and "| CO |" not in whole
