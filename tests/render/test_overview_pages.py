"""The summary, the trends, the sectors and chapters 1, 8.2 and 9 say each thing once. All figures are invented."""

import re
from collections import Counter

from support import NATIONAL, emissions, pages, table_rows, words

from generator.model.pollutants import POLLUTANTS

YEARS = (1990, 2023)


def national(report, *rows, **files):
    return pages(report(NATIONAL | {"data/2025/emissions.csv": emissions(YEARS, *rows)} | files))


def test_no_sentence_stands_on_every_pollutants_page(report):
    lines = ["category,pollutant,unit,1990,2000,2023"]
    for number, (code, pollutant) in enumerate(POLLUTANTS.items()):
        for category, cells in (("1A1a", f"NE,{500 + number},{100 + 7 * number}"), ("2A1", "NE,NE,1"), ("5A", "9,9,8")):
            lines.append(f'{category},"{code}",{pollutant.unit},{cells}')
    rendered = pages(report(NATIONAL | {"data/2025/emissions.csv": "\n".join(lines)}))
    said = Counter()
    for path, text in rendered.items():
        if path.startswith(("2-trends", "1-introduction")):
            for line in words(text).splitlines():
                if line[:1].isalpha() and not line.startswith(("Download", "Drawn pale")):
                    said.update(re.split(r"(?<=\.) (?=[A-Z])", line))
    assert [sentence for sentence, count in said.items() if count > 10] == []
    assert "this ranking leaves out 2.A.1" in words(rendered["2-trends/zn.md"])
    assert "is 2000, because" in rendered["2-trends/index.md"]
    assert "emissions of all 26 pollutants fell" in rendered["2-trends/index.md"]


def test_the_trends_give_the_range_of_the_changes(report):
    text = national(report, "1A1a,NOx,300,100", "1A1a,SOx,10,9", "1A1a,NH3,40,41")["2-trends/index.md"]
    assert "The changes range from -66.7% for NOx to +2.5% for NH3." in words(text)


def test_only_a_sector_with_tiny_figures_leaves_the_reporting_unit(report):
    text = national(report, "1A1a,NOx,30,10", "5A,NOx,0.0000061,0.000005")["2-trends/nox.md"]
    assert [row[1:3] for row in table_rows(text, "sectors")[1:]] == [["kt", "30"], ["kg", "6.1"], ["kt", "30.0"]]


def test_a_sector_tells_the_trend_of_a_main_pollutant(report):
    rows = ["1A1a,NOx,30,10", "5A,NOx,10,10", *(f"1A1a,{code},2,1" for code in ("CO", "BC", "TSP"))]
    text = words(national(report, *rows)["3-energy/index.md"])
    assert "It also made up 50.0% of the total of NOx. The sector's NOx emissions fell by 66.7%" in text


def test_equal_uses_of_a_key_share_a_row(report):
    notes = {"data/2025/notes.toml": 'coverage = "national"\n[category."2A3"]\nnot_estimated = "No method."\n'}
    rows = ("1A1a,NOx,3,1", "2A1,NOx,NE,NE", "2A2,NOx,NE,NE", "2A3,NOx,NE,NE")
    text = national(report, *rows, **notes)["1-introduction/completeness.md"]
    assert [(row[0][:12], row[2]) for row in table_rows(text, "ne")[1:]] == [
        ("2.A.1, 2.A.2", "No reason given"),
        ("2.A.3 Glass ", "No method."),
    ]
    assert table_rows(text, "counts") == [["Pollutant", "Figure", "NE"], ["NOx", "1", "3"]]


def test_chapter_1_5_holds_the_legend(report):
    text = national(report, "1A1a,NOx,3,1")["1-introduction/key-categories.md"]
    assert "**-/T** key category by trend" in text
    assert text.count("{ #legend }") == 1


def test_improvements_list_only_the_categories_that_have_some(report):
    notes = {"data/2025/notes.toml": '[category."2A1"]\nimprovements = "Measure the kilns."\n'}
    text = national(report, "1A1a,NOx,3,1", "2A1,NOx,2,1", **notes)["8-improvements.md"]
    assert words(text).split("\n\n")[1:] == ["## 2.A.1 Cement production { #2a1 }", "Measure the kilns.\n"]


def projected(report, inventory, projections):
    settings = "format = 1\n[compliance.CLRTAP]\nfrom_2020 = { NOx = 30 }\n"
    files = {
        "data/report.toml": settings,
        "data/2025/emissions.csv": emissions((2005, 2023), *inventory),
        "data/2025/projections.csv": "scenario,category,pollutant,unit,2030\n"
        + "".join(f"WM,{code},NOx,kt,{cell}\n" for code, cell in projections.items()),
    }
    return words(pages(report(NATIONAL | files))["9-projection-results.md"])


def test_a_projection_is_not_judged_across_two_fuel_bases(report):
    idle = {f"1A3b{kind}(fu)": "NO" for kind in ("ii", "iii", "iv", "v", "vi", "vii")}
    # The stated total is by fuel sold in 2005, and by fuel used in 2023.
    inventory = ["1A1a,NOx,50,40", "1A3bi,NOx,50,40", "1A3bi(fu),NOx,30,20", "COMPLIANCE_CLRTAP,NOx,100,60"]
    inventory += [f"{code},NOx,NO,NO" for code in idle]
    text = projected(report, inventory, {"1A1a": 40, "1A3bi": 40, "1A3bi(fu)": 20} | idle)
    assert "because road transport counts on another fuel basis than in 2005" in text
    assert "would be met" not in text


def test_a_large_source_that_turns_ie_must_show_elsewhere(report):
    inventory = ["1A1a,NOx,50,45", "1A2a,NOx,50,45"]
    lost = projected(report, inventory, {"1A1a": 44, "1A2a": "IE"})
    assert "would be met" not in lost
    assert "to fall" not in lost
    assert "would be met" in projected(report, inventory, {"1A1a": 65, "1A2a": "IE"})
