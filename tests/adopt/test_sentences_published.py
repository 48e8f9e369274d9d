"""The links in sentences of two published chapters, and of Swiss chapters that went through Word."""

import csv
import runpy
import shutil

from support import REPOSITORY, iir, pages, shared, words

SWISS_CHAPTERS = ("1.A.2.f", "1.A.3.b i", "1.A.3.b iii", "1.A.4.b i", "3.B.1.a", "3.B.3")


def succeeds(folder, *arguments):
    done = iir(folder, *arguments)
    assert done.code == 0, done.err


def test_the_published_chapters_have_one_figure_that_the_data_can_print(example):
    shutil.rmtree(example / "templates")
    succeeds(example, "adopt", shared("chapters/2G4-2025.txt"), shared("chapters/1A4aii-2021.txt"))
    with next(example.glob("*/account.csv")).open(encoding="utf-8-sig", newline="") as file:
        figures = [row for row in csv.DictReader(file) if row["what"] == "figure"]

    # Model-labelled from the chapters: their other amounts are uncertainties and a calorific value without a year.
    (linked,) = (row for row in figures if row["outcome"] == "linked")
    assert linked["as typed"] == "533,351 t"
    assert linked["file"].endswith("parts/lubricants-stationary.md.j2")
    assert linked["expression"] == 'chapter.activity.to("t")[2023]'
    assert {"5 percent", "25%"} <= {row["as typed"] for row in figures if row["outcome"] == "left"}
    assert not [row for row in figures if row["outcome"] == "contradicted"]
    succeeds(example, "build")

    # One type's sales in 2023 are revised upwards by 100,000 t, which also ends the record.
    table = example / "data/2025/lubricants/activity.csv"
    head, first, *rest = csv.reader(table.read_text(encoding="utf-8").splitlines())
    first[head.index("2023")] = str(int(first[head.index("2023")]) + 100_000)
    with table.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([head, first, *rest])
    chapter = next(words(page) for path, page in pages(example).items() if path.endswith("2G4.md"))
    sentence = next(text for text in chapter.split("\n\n") if "<mark>" in text)
    assert "<mark>historical low</mark>" in sentence
    assert "633,351" in sentence
    assert "533,351" not in chapter


def test_swiss_figures_follow_their_own_series(swiss, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(swiss / "data", source / "data")
    shutil.copy(swiss / "mkdocs.yml", source)
    (source / "docs").mkdir()
    for table in (*source.glob("data/**/emissions.csv"), *source.glob("data/**/activity.csv")):
        head, *rows = table.read_text(encoding="utf-8-sig").splitlines()
        kept = [row for row in rows if row.split(",")[0] in SWISS_CHAPTERS]
        if table.name == "emissions.csv":
            kept = [row for row in kept if row.split(",")[1] in ("NOx", "NMVOC", "NH3", "PM2.5", "PM10")]
        table.write_text("\n".join([head, *kept]), encoding="utf-8")

    round_trip = runpy.run_path(str(REPOSITORY / "benchmarks/adoption.py"))["round_trip"]
    result = round_trip(source, tmp_path, succeeds)

    assert result.wrong == []
    assert result.counts["figure", "contradicted"] == 0
    assert result.confirmed >= 60
    assert result.counts["figure", "left"] <= 0.15 * result.counts["figure", "linked"]
    assert result.moved >= 0.9 * result.confirmed
    assert result.unmatched <= 0.25 * result.confirmed
