"""The twelve mistakes of the published chapters, each impossible or caught."""

import json
import re

import pytest
from support import RAILWAYS, REPOSITORY, description, iir, refused, table_rows, words

from generator.api import Report


@pytest.fixture(scope="module")
def printed_findings():
    def of(submission):
        findings = json.loads(iir(REPOSITORY, "check", "--format", "json", "--submission", submission).out)
        return [finding for finding in findings if finding["rule"] == "printed-figure"]

    return {submission: of(submission) for submission in (2022, 2025)}


def test_e1_one_series_feeds_every_table(example_pages, printed_findings):
    page = example_pages[2022]["4-industry/2D3i.md"]
    (years, activity), current = (
        table_rows(page, "lubricants-mobile-activity"),
        table_rows(page, "lubricants-mobile-revised-activity")[1],
    )
    assert activity[1:-1] == current[1:] and activity[years.index("2006")] == "1,760"
    assert printed_findings[2022][0]["years"] == list(range(2006, 2021))


def test_e2_derived_factors_are_computed(example_pages, printed_findings):
    factors = dict(zip(*table_rows(example_pages[2025]["4-industry/2G4.md"], "lubricants-mobile-factors"), strict=True))
    assert (factors["Pb"], factors["Cu"]) == ("0.83", "19,523")
    assert "printed 0.81, computed 0.83" in printed_findings[2025][0]["message"]


def test_e3_emissions_follow_the_current_activity(example_pages, printed_findings):
    rows = {row[0]: row for row in table_rows(example_pages[2025]["4-industry/2G4.md"], "lubricants-mobile-emissions")}
    assert rows["Cu"][-3:-1] == ["35.2", "35.2"]
    assert sum(len(finding["years"]) for finding in printed_findings[2025]) == 15


def test_e4_reasons_and_years_belong_to_one_submission(example_pages):
    then, now = (example_pages[year]["4-industry/2D3i.md"] for year in (2022, 2023))
    assert "final energy balance" in then and "final energy balance" not in now
    assert "are in 2019 (+214 TJ, +12.1%) and 2018 (+206 TJ, +11.7%)" in then
    assert "are in 2018 (+12 TJ" in now and "Recalculated emissions for 2020" in now


def test_e5_lists_and_counts_come_from_the_same_data(example_pages):
    text = example_pages[2025]["4-industry/2D3i.md"]
    count, listed = re.search(r"covers (\d+) groups[^\n]*\n\n((?:- .*\n)+)", text).groups()
    assert int(count) == listed.count("\n")
    word, joint, items = re.search(r"(\w+) sources together made up ([\d.]+)% of the emissions: (.*)", text).groups()
    shares = [float(share) for share in re.findall(r"\(([\d.]+)%\)", items)]
    assert ["two", "three", "four", "five"].index(word) + 2 == len(shares)
    assert sum(shares) == pytest.approx(float(joint), abs=0.25)


def test_e6_uncertainty_is_in_quadrature_and_names_its_method(example_pages):
    assert "Single sources, approach 1: ±23% to ±37%" in example_pages[2025]["4-industry/2D3i.md"]


def test_e7_codes_come_from_the_submission(example_pages):
    assert "are reported under 2.D.3.i." in example_pages[2023]["4-industry/2D3i.md"]
    mobile = example_pages[2025]["4-industry/2G4.md"].split("{ #lubricants-mobile }")[1]
    assert "are reported under 2.G.4." in mobile and "2.D.3.i" not in mobile


def test_e8_a_page_draws_on_its_own_category(example_pages):
    commercial, construction = (example_pages[2021][f"3-energy/{code}.md"] for code in ("1A4aii", "1A2gvii"))
    assert "48,078" not in commercial and "asoline" not in commercial
    assert [row[:2] for row in table_rows(construction, "revised-activity")[1:4]] == [
        ["Diesel fuels", ""], ["Current submission", "48,078"], ["Previous submission", "47,301"],
    ]  # fmt: skip
    assert [row[1] for row in table_rows(construction, "revised-shares")[2:4]] == ["0.430", "0.423"]
    assert table_rows(construction, "revised-activity")[-3][:2] == ["Previous submission", "48,721"]


def test_e9_numbering_is_automatic_and_placeholders_are_found(example_pages, report):
    for text in example_pages[2025].values():
        numbers = [int(number) for number in re.findall(r"\*\*Table (\d+):", text)]
        assert numbers == list(range(1, len(numbers) + 1))
    done = iir(report(RAILWAYS | description("See chapter ???, page ??? ff.")), "check")
    assert done.code == 1 and "line 3: the text has the placeholder '???'" in done.out


def test_e10_one_number_style(example_pages):
    nitrogen = [row for row in table_rows(example_pages[2021]["3-energy/1A4aii.md"], "factors") if row[0] == "NOx"]
    assert (nitrogen[0][2], nitrogen[-1][1]) == ("1,026", "1,346")


def test_e11_an_unknown_citation_stops_the_build(report, example_pages):
    assert "unknown citation 'kolshorn1996'" in refused(
        report(RAILWAYS | description('{{ cite("KOLSHORN1996") }}')), "build"
    )
    assert "[^kolshorn-1996]: Kolshorn" in example_pages[2025]["4-industry/2G4.md"]


def test_e12_small_figures_and_keys_are_not_zero(example_pages):
    page = words(example_pages[2023]["4-industry/2D3i.md"])
    assert table_rows(page, "lubricants-mobile-emissions")[1][:3] == ["Pb", "kg", "1.17"]  # 1,400 TJ x 0.833 g/TJ
    assert re.search(r"NA \(not applicable\): [^:]*\bHg, As\b|NA \(not applicable\): Hg, As", page)
    assert set(Report(REPOSITORY).emissions().query("category == '2G4' and pollutant == 'As'").key) == {"NA"}
