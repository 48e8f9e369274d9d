"""References in free text, and the guidebook's tables. All figures and works are invented."""

import pytest
from invented_guidebook import folder
from method_pages import RELEASED, chapter
from support import CHAPTER, description, pages, table_rows, words

POWER = "3-energy/1A1a.md"
HOSTILE = "Meier & <b>Co</b> | *Fuels* [2020]"
ESCAPED = "Meier & &lt;b&gt;Co&lt;/b&gt; &#124; \\*Fuels\\* \\[2020\\]"
RAILWAY = {
    "data/references.toml": '[balance]\nauthors = "Energy Office"\ntitle = "Balance"\nyear = 2024\n',
    "data/2025/activity.csv": (
        "category,source,unit,2023,reference\n"
        "1A3c,Diesel,TJ,100,balance; Railway yearbook 2023.\n1A3c,Coal,TJ,5,Railway yearbook 2023.\n"
    ),
    "data/2025/factors.csv": "category,source,pollutant,unit,formula\n1A3c,Diesel,NOx,kg/TJ,ef\n1A3c,Coal,NOx,kg/TJ,ef\n",
    "data/2025/parameters.csv": f"name,unit,value,reference\nef,kg/TJ,7,{HOSTILE}\n",
}


@pytest.mark.parametrize("wording", [{}, {"templates/wording.md.j2": RELEASED.read_bytes()}], ids=["ours", "released"])
def test_free_text_stands_under_tables_once_and_as_text(report, wording):
    found = pages(report(RAILWAY | wording))
    assert "\nSource: Energy Office (2024)[^balance]; Railway yearbook 2023 [Download" in found[CHAPTER]
    assert f" Coal | 7 |\n\nSource: {ESCAPED} [Download" in found[CHAPTER]
    assert table_rows(found[CHAPTER], "parameters")[1][-1].endswith("\\[2020\\]")
    assert found["references.md"].endswith(f"as the tables name them:\n\n- {ESCAPED}\n- Railway yearbook 2023.\n")


def test_cite_makes_a_footnote_of_it(report):
    text = chapter(report(RAILWAY | description('Fuel{{ cite(chapter.source("Diesel").activity.references) }}')))
    mark = text.partition("Fuel[^balance]<sup>,</sup>")[2].partition("\n")[0]
    assert f"\n{mark}: Railway yearbook 2023.\n" in text


def test_a_report_without_keys_has_a_list_of_references_too(report):
    files = {"data/2025/activity.csv": "category,source,unit,2023,reference\n1A3c,Coal,TJ,5,Railway yearbook\n"}
    assert pages(report(files))["references.md"] == "# References\n\n- Railway yearbook\n"


def test_the_free_text_of_a_confidential_source_is_not_printed(report):
    files = {
        "data/2025/activity.csv": (
            "category,source,unit,2023,confidential,reference\n1A3c,Plant,TJ,812,yes,Letter of Smith\n"
        ),
        "data/2025/factors.csv": (
            "category,source,pollutant,unit,value,reference\n"
            "1A3c,Plant,NOx,kg/TJ,617,Stack test at Smith\n1A3c,Plant,SOx,kg/TJ,NA,Permit of Smith\n"
        ),
    }
    assert "Smith" not in "".join(pages(report(files)).values())


def test_the_method_names_tables_edition_and_own_factors(tmp_path):
    activity = "1.A.1.a,Coal,TJ,1000\n1.A.1.a,Gas,TJ,1000\n1.A.1.a,Oil,TJ,1"
    factors = (
        '1.A.1.a,Coal,Table 3-2\n1.A.1.a,Coal,,NOx,g/GJ,90\n1.A.1.a,Gas,"Table 3-4, EU Region"\n1.A.1.a,Oil,,NOx,g/GJ,1'
    )
    found = pages(folder(tmp_path, activity, factors))
    text = words(found[POWER])
    assert (
        "| Source | Default emission factors from the EMEP/EEA guidebook 2023 |\n| :-- | :-- |\n"
        "| Coal | 1.A.1.a, Table 3-2, Hard Coal (tier 1). The inventory has its own factor for NOx. "
        "BC is 2.5% of PM2.5, by the guidebook's share. |\n"
        "| Gas | 1.A.1.a, Table 3-4, Natural gas (tier 1) for NOx; "
        "1.A.1.a, Table 3-4, Natural gas, EU Region (tier 1) for SOx. |\n\n"
    ) in text
    assert (
        "1.A.1.a, Table 3-2 and Table 3-4; the inventory's own figures for NOx from “Coal” and “Oil” Download" in text
    )
    assert ">T1</abbr> (none for some or all of NOx) | – | in part <abbr" in text and ">D</abbr>" in text
    assert "Miller" not in "".join(found.values())
    assert found["references.md"].endswith(
        "\n\n- EMEP/EEA air pollutant emission inventory guidebook 2023 (European Environment Agency)\n"
    )


def test_no_table_and_no_tier_is_named_for_confidential_factors(tmp_path):
    root = folder(
        tmp_path, "1.A.1.a,Coal,TJ,1000", "1.A.1.a,Coal,Table 3-2,yes", "category,source,guidebook,confidential"
    )
    text = "".join(pages(root).values())
    assert "3-2" not in text and "Hard Coal" not in text and "T1" not in text


def test_a_formula_passes_on_the_sources_of_a_calculated_emission(report):
    factors = RAILWAY["data/2025/factors.csv"] + "1A3c,Coal,Pb,g/TJ,emission[Diesel: NOx] / activity\n"
    text = chapter(report(RAILWAY | {"data/2025/factors.csv": factors}))
    assert ESCAPED in text.partition("#table-factors-metals")[2].partition("{ .remark }")[0]
