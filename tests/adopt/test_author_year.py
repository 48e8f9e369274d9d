"""Lists of references, and mentions by author and year. All works are invented."""

import tomllib

import pytest
from read_documents import headings, messages, paragraphs, read, shown

from generator.edit.adopt.document import Document, Words
from generator.edit.adopt.reading import read_documents
from generator.edit.adopt.reading.works import author_and_year
from generator.edit.adopt.writing.works import Works
from generator.read.folder import ReportFolder
from tests.support import CHAPTER, RAILWAYS, iir, pages, write

LIST = """
# References

Müller, A., Meier, B. (2019): Rail study. Berlin.

- RO (2020a): One.
- RO (2020b): Two.

Rail Safety Board (RSB), 2018. Brakes.

https://example.org/brakes

Ax, C. (2017) Sleepers. Bonn.

Cy, D. (2016): Oil.

Cy, E. (2016): Coal.
"""
CITED = {
    "Trains (Müller et al., 2019) run.": "Trains (Müller et al., 2019)@MULLER2019 run.",
    "As Mueller & Meier (2019, p. 4) say.": "As Mueller & Meier (2019, p. 4)@MULLER2019 say.",
    "Both (RO 2020a, b).": "Both (RO 2020a, b)@RO2020a@RO2020b.",
    "Wear (see RSB, 2018; Ax 2017).": "Wear (see RSB, 2018; Ax 2017)@RAIL@AX2017.",
    "See Ax (2017).": "See Ax (2017)@AX2017.",
}
LISTED = {
    "Which (RO, 2020)?": "'RO, 2020' stays",
    "Either (Cy, 2016).": "fits both 'Cy, D. (2016): Oil.' and 'Cy, E. (2016): Coal.'",
    "Other (Dor and Ax, 2017).": "'Dor and Ax, 2017' stays",
    "Later (Müller et al., 2021).": "'Müller et al., 2021' stays",
    "Alone, Meier (2019) says so.": "'Meier 2019' stays",
}
NO_MENTIONS = ["It fell (since 1990).", "All years (1990-2019).", "It is old (March 2019).", "It was 4 kt (2019)."]


def test_mentions(tmp_path):
    page = read(tmp_path, "\n\n".join(["# A", *CITED, *LISTED, *NO_MENTIONS]) + "\n" + LIST, "a.md")
    assert paragraphs(page) == [*CITED.values(), *LISTED, *NO_MENTIONS]
    assert headings(page) == [(1, "A")]
    assert len(page.works) == 7
    assert "https://example.org/brakes" in shown(page.works["RAIL"])
    assert len(page.findings) == len(LISTED)
    for words in LISTED.values():
        assert words in messages(page)


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("Ax, B., & Cy, D. (2019). Rails. Journal, 3, 1-9.", ("Ax, B., & Cy, D", "2019")),
        ("EMEP/EEA, 2019b: Guidebook 2019", ("EMEP/EEA", "2019b")),
        ("Ax, B.: A study of the rails; Bonn, 2011.", ("Ax, B.", "2011")),
        ("Ax (2019) found that rails wear.", None),
        ("The list was closed in 2019. It is short.", None),
        ("Personal communication with the operator", None),
    ],
)
def test_what_an_entry_is(entry, expected):
    assert author_and_year((Words(entry),)) == expected


def test_a_list_in_a_file_of_its_own_and_what_is_no_work(tmp_path):
    rest = ["A letter of the operator", "Dor (2001): Coke. Eck (2002): Peat."]
    write(tmp_path, {"a.md": "# A\n\nWood (Ax, 2017).\n", "z.md": "\n\n".join([LIST, *rest])})
    chapter, references = read_documents([tmp_path / "a.md", tmp_path / "z.md"])
    assert paragraphs(chapter) == ["Wood (Ax, 2017)@AX2017."]
    assert paragraphs(references) == rest


def test_the_work_is_on_the_page_and_enters_once(tmp_path):
    root = write(tmp_path / "report", RAILWAYS | {"data/report.toml": "format = 1"})
    write(tmp_path, {"a.md": "# 1.A.3.c Railways\n\nTrains (Müller et al., 2019) run.\n" + LIST})
    assert iir(root, "adopt", tmp_path / "a.md").code == 0
    assert "no file was changed" in iir(root, "adopt", tmp_path / "a.md").out
    works = tomllib.loads((root / "data/references.toml").read_text(encoding="utf-8"))
    assert len(works) == 7
    assert works["muller-2019"] == {"authors": "Müller, A., Meier, B.", "year": 2019, "title": "Rail study. Berlin"}
    assert "Trains (Müller et al., 2019)[^muller-2019] run." in pages(root)[CHAPTER]
    assert not (root / "adopted/unplaced.md").exists()


@pytest.mark.parametrize(
    ("other", "is_named"),
    [
        ("Rail Office: Survey of several old depots and yards, part 1: Bonn, 2020.", True),
        ("Rail Office (2021): Survey of depots and yards, part 1", False),
        ("Rail Office (2020): Survey of depots and yards, part 2", False),
        ("Rail Office (2020): Fuel of trains", False),
    ],
)
def test_likely_twins_are_named(tmp_path, other, is_named):
    ours = '[ours]\nauthors = "Rail Office"\nyear = 2020\ntitle = "Survey of depots and yards, part 1"'
    root = write(tmp_path, RAILWAYS | {"data/report.toml": "format = 1", "data/references.toml": ours})
    works = Works(ReportFolder(root))
    works.enter(Document(file="a.md", blocks=(), works={"a": (Words(other),)}))
    assert any("may be the same work as [ours]" in entry.reason for entry in works.entries) == is_named
