"""What chapter 8 tells of categories that have no chapter. All figures are invented."""

import pytest
from support import emissions, iir, pages, table_rows, words

YEARS = (2022, 2023)
REASON = 'recalculation = "Corrected after the review."\n'


def submissions(notes, before="NA,NA", now="NE,NE"):
    files = {}
    for year, cells, own in ((2024, before, ""), (2025, now, notes)):
        files[f"data/{year}/emissions.csv"] = emissions(YEARS, "1A1a,NOx,9,8", f"1B2c,NOx,{cells}")
        files[f"data/{year}/notes.toml"] = f'coverage = "national"\n{own}'
    return files


def page(root, name):
    return next(words(text) for path, text in pages(root).items() if path.endswith(name))


@pytest.mark.parametrize(("code", "label"), [("1B2c", "1.B.2.c"), ("2C1", "2.C.1"), ("1A3", "1.A.3")])
def test_plans_and_reasons_are_printed_with_keys_alone_without_data_and_for_a_sum(report, code, label):
    root = report(submissions(f'[category."{code}"]\n{REASON}improvements = "To be estimated."'))
    assert "To be estimated." in page(root, "improvements.md").split(f"## {label} ")[1]
    assert "Corrected after the review." in page(root, "8-recalculations/index.md").split(f"### {label} ")[1]


def test_a_change_of_key_is_listed_with_its_years(report):
    text = page(report(submissions("", now="NA,NE")), "8-recalculations/index.md")
    assert table_rows(text, "changed-keys")[-1][1:] == ["NA", "NE", "NOx", "2023"]


def test_there_is_no_section_without_a_change_or_a_reason(report):
    assert "without a chapter" not in page(report(submissions("", now="NA,NA")), "8-recalculations/index.md")


@pytest.mark.parametrize(("now", "warns"), [("NE,NE", False), ("NA,NA", True)])
def test_a_change_of_key_may_have_a_reason(report, now, warns):
    root = report(submissions(f'[category."1B2c"]\n{REASON}', now=now))
    assert ("nothing was recalculated" in iir(root, "check", "--all").out) == warns
