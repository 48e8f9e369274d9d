import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import CHAPTER, figures, iir, national, pages, snapshot, table_rows

from generator.calc.confidentiality.decision import conceal
from generator.calc.workspace import Workspace
from generator.model.categories import Nomenclature, Role
from generator.model.series import Kind

ACTIVITY = "category,source,unit,confidential,1990,2023\n1A3c,Diesel,TJ,no,1000,2000\n1A3c,Secret,TJ,{},731,{}\n"
FACTORS = "category,source,pollutant,unit,value\n1A3c,Diesel,NOx,kg/TJ,100\n1A3c,Secret,NOx,kg/TJ,617\n"
# The activity in both submissions, its change, its factor, and its sums with the diesel.
SECRETS = re.compile(rb"(?<![\d.,])(731|863|849|617|1,?731|2,?863|2,?849)(?![\d.,]\d|\d)")


@pytest.fixture
def secret(report):
    files = {"2024/activity": ACTIVITY.format("no", 849), "2025/activity": ACTIVITY.format("yes", 863)}
    return report(
        {
            f"data/{name}.csv": text
            for name, text in (files | {"2024/factors": FACTORS, "2025/factors": FACTORS}).items()
        }
    )


def test_it_counts_in_totals_and_reads_c(secret):
    text = pages(secret)[CHAPTER]
    assert figures(secret, "totals")["NOx", 2023] == approx(0.2 + 0.532471)
    assert table_rows(text, "activity")[1:] == [["Diesel", "1,000", "2,000"], ["Secret", "C", "C"], ["Total", "C", "C"]]
    assert table_rows(text, "factors")[-1] == ["NOx", "C", "C"] and "Constant emission factors" not in text
    assert table_rows(text, "emissions")[1] == ["NOx", "0.55", "0.73"]
    assert "revisions of confidential data are not disclosed" in text and "due to" not in text


def test_no_file_of_the_site_and_no_diff_gives_it_away(secret, tmp_path):
    assert iir(secret, "build", "--strict").code == 0
    iir(secret, "diff", 2024, 2025, "--html", tmp_path / "diff.html")
    files = snapshot(secret / "docs") | snapshot(secret / "site/report") | snapshot(secret / "site/search")
    files |= {"diff": iir(secret, "diff", 2024, 2025).out.encode(), "page": (tmp_path / "diff.html").read_bytes()}
    assert b"Secret" in files["search_index.json"]
    assert [name for name, data in files.items() if SECRETS.search(re.sub(rb"<[^>]*>", b" ", data))] == []


def test_a_template_cannot_print_it(secret):
    (secret / "templates/pages").mkdir(parents=True)
    (secret / "templates/pages/methods.md.j2").write_text(
        '{% set s = report.category("1A3c").source("Secret").activity %}'
        '{{ s.latest }} {{ s.highest }} {{ s.to("GJ")[1990] }} {{ s.change() }} {{ s.latest.number is none and "none" }}'
    )
    assert pages(secret)["1-introduction/methods.md"].endswith("\nC C C C none\n")


def test_a_formula_and_the_pah_sum_do_not_give_it_away(report):
    root = report(
        {
            "data/2025/parameters.csv": "name,unit,confidential,2023\nall,TJ,no,100\nmilitary,TJ,yes,7\n",
            "data/2025/activity.csv": "category,source,unit,formula\n1A3c,Oil,TJ,all - military\n",
            "data/2025/emissions.csv": "category,pollutant,unit,confidential,2023\n2A1,B(a)P,t,yes,1\n2A1,B(b)F,t,no,2\n2A1,PAH1-4,t,no,3\n",
        }
    )
    hidden = conceal([Workspace(root).results()]).ids
    assert {i.name for i in hidden if i.kind == Kind.PARAMETER} == {"all", "military"}
    assert len({i.pollutant for i in hidden if i.kind == Kind.CATEGORY}) == 2


TREE = Nomenclature()
CELLS = st.lists(st.integers(1, 1000) | st.sampled_from([0, "NO"]), min_size=2, max_size=2)


@given(
    st.dictionaries(st.sampled_from(TREE.total_rows()[:40] + TREE.total_rows()[-20:]), CELLS, min_size=1, max_size=12)
)
def test_no_visible_sum_has_exactly_one_hidden_part(report, values):
    first = next(iter(values))
    table = "".join(
        f"{line},{'confidential' if line.startswith('cat') else line.startswith(first + ',')}\n"
        for line in national(values).splitlines()
    )
    results = Workspace(report({"data/2025/emissions.csv": table})).results()
    hidden = conceal([results]).ids
    hidden_sums, hidden_rows = ({i.category for i in hidden if i.kind == kind} for kind in (Kind.SUM, Kind.CATEGORY))
    if any(cell not in (0, "NO") for cell in values[first]):
        assert first in hidden_rows & hidden_sums
    for node in (c.code for c in TREE if c.role in (Role.GROUP, Role.GNFR)):
        for year in (0, 1):
            parts = [
                code for code, cells in values.items() if node in TREE.counted_in(code) and cells[year] not in (0, "NO")
            ]
            unknown = sum(code in hidden_rows for code in parts)
            assert unknown > 0 or not parts if node in hidden_sums else unknown != 1


def test_rankings_do_not_give_a_hidden_category_away(report):
    lines = national({"1A1a": [10, 517], "1A1b": [10, 283], "2A1": [10, 150], "2A2": [10, 50]}).splitlines()
    table = "\n".join([lines[0] + ",confidential", lines[1] + ",yes", *lines[2:]])
    found = pages(report({"data/2025/emissions.csv": table}))
    assert table_rows(found["1-introduction/key-categories.md"], "nox-level")[2][1:] == ["C", "C", "C"]
    assert "to 1,000 kt" in found["2-trends/nox.md"]
    assert not re.search(r"\b(517|51\.7|283|28\.3|507|273)\b", "".join(found.values()))
