"""What adopted text points to: works, pictures and other pages. All of it is invented."""

import io
import tomllib

import pytest
from PIL import Image

from generator.edit.adopt.document import Caption, Document, Figure, Heading, Look, Paragraph, Picture, Words
from generator.edit.adopt.run import adopt_documents
from generator.edit.adopt.writing.pictures import Pictures
from generator.edit.adopt.writing.works import Works
from generator.model.errors import Place
from generator.read.folder import ReportFolder
from tests.support import CHAPTER, RAILWAYS, edition_of, pages, write

OURS = b'# Ours.\r\n[rail]\r\nauthors = "Rail Office"  # kept\r\nyear = 2020\r\ntitle = "Fuel of trains"'
SVG = '<svg xmlns="http://www.w3.org/2000/svg" {}>{}</svg>'


@pytest.fixture
def root(tmp_path):
    return write(tmp_path, RAILWAYS | {"data/report.toml": "format = 1", "data/references.toml": OURS})


def entered(root, *texts):
    works = Works(ReportFolder(root))
    documents = [Document(file=f"{n}.txt", blocks=(), works={"a": (Words(text),)}) for n, text in enumerate(texts)]
    for document in documents:
        works.enter(document)
    return [works.key_of(document, "a") for document in documents], works.files()


def drawn(kind):
    file = io.BytesIO()
    Image.new("RGB", (4, 4)).save(file, kind)
    return file.getvalue()


@pytest.mark.parametrize(
    ("other", "is_the_same"),
    [
        ("MUELLER, 2019: Modelling stoves, part 1.", True),
        ("Müller (2019): Modeling stoves, part 1, Berlin", True),
        ("Müller (2019): Modelling stoves, part 2", False),
        ("Müller (2018): Modelling stoves, part 1", False),
        # Each chapter gives its own letters.
        ("Müller (2019b): Modelling stoves, part 1", True),
        ("Müller (2019b): Modelling ovens, part 1", False),
        ("Müller (2019): Modelling old stoves, part 1", False),
        ("Meier (2019): Modelling stoves, part 1", False),
    ],
)
def test_spellings_of_one_work(root, other, is_the_same):
    keys, _ = entered(root, "Müller (2019): Modelling stoves, part 1", other)
    assert (keys[0] == keys[1]) == is_the_same


@pytest.mark.parametrize(
    ("added", "is_the_same"),
    [(". Report 17/19, Bonn", True), (" and of ovens", False), (", chapter 3", False), (", 1.A.4.b", False)],
)
def test_a_long_title_tells_a_work(root, added, is_the_same):
    title = "A model of the emissions of old stoves"
    keys, _ = entered(root, f"Ax, B. (2019): {title}", f"Ax et al. (2019a): Ax, B., Cy, D.: {title}{added}")
    assert (keys[0] == keys[1]) == is_the_same


def test_the_teams_list_is_only_added_to(root):
    keys, files = entered(root, "Rail Office, 2020: Fuel of trains", 'Ax (2021): A "b"; URL: https://example.org/b.')
    content = files["data/references.toml"]
    assert keys == ["rail", "ax-2021"]
    assert content.startswith(OURS)
    added = {"authors": "Ax", "year": 2021, "title": 'A "b"', "url": "https://example.org/b"}
    assert tomllib.loads(content.decode())["ax-2021"] == added


@pytest.mark.parametrize(
    ("content", "folder", "suffix"),
    [
        (drawn("JPEG"), "docs", "jpg"),
        (drawn("TIFF"), "docs", "png"),
        (SVG.format("", "<circle/>").encode(), "docs", "svg"),
        (SVG.format("", "<script>x()</script>").encode(), "adopted", "emf"),
        (SVG.format('onload="x()"', "").encode(), "adopted", "emf"),
        (b"\x01\0\0\0 EMF", "adopted", "emf"),
    ],
    ids=range(6),
)
def test_only_what_a_browser_shows_safely_is_published(content, folder, suffix):
    pictures = Pictures("docs")
    kept = pictures.keep(Picture(name="../../Flow chart.emf", content=content), published=True)
    (name,) = pictures.files
    assert name.startswith(f"{folder}/pictures/flow-chart-")
    assert name.endswith(suffix)
    assert bool(kept.flaw) == (folder == "adopted")


def test_pictures_and_links_on_the_page(root):
    def document(file, title, *blocks):
        return Document(file=file, blocks=(Heading(1, (Words(title),), Place(file, line=1)), *blocks))

    here = Place("rail.txt", line=2)
    links = (Words("start", Look(link="wiki:general:opening")), Words(" and "), Words("gone", Look(link="wiki:x")))
    pictures = (Picture(name="map.png", content=drawn("PNG")), Picture(name="lost.png"))
    figure = Figure(pictures, Place("rail.txt", line=3), Caption("4", (Words("The network"),)))
    opening = Paragraph((Words("We begin."),), Place("general/opening.txt", line=2))
    documents = [
        document("rail.txt", "1.A.3.c Railways", Paragraph(links, here), figure),
        document("general/opening.txt", "Introduction", opening),
    ]
    adoption = adopt_documents(edition_of(root), documents, lambda *_: None)
    page = pages(root)[CHAPTER]
    (stored,) = (root / "docs/pictures").iterdir()
    assert "[start](../1-introduction/index.md) and gone" in page
    assert f"![](../../pictures/{stored.name})\n\n**Figure 1:** The network" in page
    assert "lost.png" not in page
    assert {entry.typed for entry in adoption.entries if entry.outcome == "left"} == {"gone", "lost.png"}
