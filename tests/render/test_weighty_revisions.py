"""A recalculation is told by the pollutant whose revision matters most to a national total."""

from support import pages, table_rows, words

HEAD = "category,pollutant,unit,2005,2020\n"
OTHERS = "1A3c,SOx,kt,1,1\n1A3c,Cd,kt,1,1\n1A3c,Hg,kt,0.001,0.001\n"


def chapter(report):
    files = {}
    for year, (sox, metal) in {2022: (2, 0.001), 2023: (2.2, 0.00111)}.items():
        rows = f"1A1a,SOx,kt,3,{sox}\n1A1a,Cd,kt,0.003,{metal}\n1A1a,Hg,kt,0.003,{metal}\n1A1a,Pb,kt,0.1,0.1\n"
        files[f"data/{year}/emissions.csv"] = HEAD + rows.replace("Hg,kt,0.003", "Hg,kt,0.004") + OTHERS
        files[f"data/{year}/notes.toml"] = 'coverage = "national"'
    return pages(report(files))["3-energy/1A1a.md"]


def test_sentence_and_table_are_about_the_same_weighty_pollutants(report):
    # Of the totals: SOx 6.25%, Hg 5.2%, Cd 0.011%. Of the category's own figure: 10%, 11% and 11%.
    page = chapter(report)
    assert "the change in SOx emissions is +0.2 kt (+10.0%) in 2020." in words(page)
    names = [row[0] for row in table_rows(page, "revised-emissions")]
    assert [name[:2] for name in names if name[:2] in ("SO", "Cd", "Hg")] == ["SO", "Hg"]
    assert "Same percentages as Hg: Cd" in words(page)
