"""What an author's page shows on the site is in the PDF and the Word file, or the export names it."""

import html
import io
import re
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path

import docx
import lxml.html
import pypdf
import pytest
import vl_convert
from PIL import Image
from support import CHAPTER, RAILWAYS, description, iir, refused, write

from generator.export import assemble, pdf
from generator.export.page_tables import fit_table
from generator.export.picture_files import read_picture

CASE = Path(__file__).parents[1] / "cases" / "exports" / "author-markup"
SETTINGS = {"data/report.toml": "format = 1\ncharts = false"}
MKDOCS = """
site_name: Report
docs_dir: pages
site_url: https://example.org/iir/
exclude_docs: '*projections*'
theme: {name: material}
plugins: [search, iir]
hooks: [hook.py]
markdown_extensions:
  - abbr
  - def_list
  - md_in_html
  - toc: {permalink: true, baselevel: 2}
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.caret
  - pymdownx.critic
  - pymdownx.emoji
  - pymdownx.highlight: {linenums: true}
  - pymdownx.keys
  - pymdownx.mark
  - pymdownx.snippets: {base_path: !relative $config_dir}
  - pymdownx.superfences: {custom_fences: [{name: mermaid, class: mermaid}]}
  - pymdownx.tabbed: {alternate_style: true}
  - pymdownx.tasklist: {custom_checkbox: true}
  - pymdownx.tilde
"""
# Typst would read each of these as code, a list, a heading or a soft hyphen.
AFTER_MARKUP = [".Next", ";x", "(b)", "._a", "-?c"]
CELLS = ["-", "+ plus", "= equal", "== twice", "7. seventh", "/ slash", "/ term: text", "// note", "#let", "$5 @a ~b"]
WIDE_ROW = "".join(f"<td>{900_000 + number}</td>" for number in range(30))
PAGE = (
    "".join(f"**bold**{text} H<sub>2</sub>{text} [link](https://example.org){text}\n\n" for text in AFTER_MARKUP)
    + "| Sign | End |\n|--|--|\n"
    + "".join(f"| <span>{text}</span> | end |\n" for text in CELLS)
    + f"""
<table><tr><th rowspan="2">Plant</th><th colspan="30">All years</th></tr>
<tr>{"<th>year</th>" * 30}</tr><tr><td>Kiln</td>{WIDE_ROW}</tr></table>

<table><tr><td rowspan="2">Covers a row</td></tr><tr></tr></table>

```
{";".join(map(str, range(70_000, 70_040)))}
```

<dl><dt>Broken<br>term</dt><dd>meaning</dd></dl>

<table><tr><th>Long</th><th>Cell</th></tr><tr><td>x</td><td>{"line<br>" * 90}Lastline</td></tr></table>

"""
    + r"""
<table><caption>Own caption</caption>
<tr><th rowspan="2">Fuel</th><th colspan="2">Use</th></tr><tr><th>Old</th><th>New</th></tr>
<tr><th rowspan="2">Coal</th><td>11</td><td>12</td></tr><tr><td colspan="2">both</td></tr>
<tr><td>Short</td><td style="visibility: hidden">Draft</td><td>13</td></tr>
<tr><td>Shorter</td></tr>
<tr><td>Outer</td><td><table><tr><td>Inner</td><td>cell</td></tr></table></td><td><img src="../../wide.png"></td></tr>
</table>

## Heading with a note[^heading]

Noted[^long] and again[^long].

[^heading]: Heading note.
[^long]: First paragraph, see [the spot](#spot)[^inner].

    - listed one
    - listed two

    | Noted | table |
    |--|--|
    | in | note |

[^inner]: Inner note.
[^unused]: Never cited.

Term
: Its definition

The TSP and TSP are ==marked==, m^3^, SO~2~, ~~struck~~, ++ctrl+c++, :smile: and $E = A \times EF$ or $\nosuch{x}$.

$$\sum_i \frac{a_i}{b}$$

*[TSP]: total suspended particles

=== "First tab"

    First pane

=== "Second tab"

    Second pane

- [x] done
- [ ] open

--8<-- "snippet.txt"

<div markdown>
# Heading in a division

Some **inner** Markdown.
</div>

!!! note "Box"

    # Heading in a box

<details><summary>Folded</summary>Unfolded</details>

<main>Main text</main><section><div>One</div><div>Two</div></section>

<del><p>Withdrawn paragraph</p></del>

<p hidden>Draft</p><p style="display: none">Draft</p><!-- Draft -->

```python
first = 1
second = 2
```

```mermaid
graph LR
```

The spot is here.
{ #spot }

See [year 2023](#table-activity), [table 1 of 1990](#table-activity), {{ ref("activity") }}, [a row](#row) and [a file](../../data.xlsx){ .download }.

<table><tr id="row"><td>Row</td></tr></table>

<figure><img src="../../a b.gif" alt='A "gif" \'><figcaption>Own figure</figcaption></figure>

![](../../named-wrongly.png) ![](../../turned.jpg?v=2) ![](../../drawing.svg) ![](../../tall.png)
<svg viewBox="0 0 20 10" width="40"><rect width="20" height="10" fill="red"/></svg>

![Absent](../../absent.png) ![Remote](https://example.invalid/a.png) ![Broken](../../broken.png) ![Outside](../../../outside.png)

<iframe src="https://example.invalid/map" title="Map"></iframe>

<video><source src="film.mp4">No video</video>

<p>Before <embed src="a.pdf"> after the file.</p>

<script>draw()</script>

<style>.internal, div > #memo { display: none } p.internal.open { display: block } @media print { .web { display: none } }</style>
<p class="internal">Draft</p><div><b id="memo">Draft</b></div><p class="internal open">Reopened</p><p class="web">Onscreen</p>

Mass 10<span style="vertical-align: super">612</span> and 5 <span style="font-family:Symbol">m<b>W</b> £</span> 7.

<div style="display:flex;gap:2em"><span>1990</span><span>38</span><span>458</span></div>

<progress value="70" max="100"></progress>

$$x = y \tag{3.1}$$

\begin{equation} u = v \label{second} \tag{3.2} \end{equation}

| Picture | Second | Third |
|--|--|--|
| <img src="/iir/wide.png"> | <img srcset="../../wide.png 2x"> | ![](../../wide.png) |

No font has this: &#x10FFF0;
"""
)


def picture(kind, size=(40, 20), **options):
    written = io.BytesIO()
    Image.new("RGB", size, "teal").save(written, kind, **options)
    return written.getvalue()


def turned_photo():
    metadata = Image.Exif()
    metadata[0x0112] = 6
    return picture("JPEG", (60, 30), exif=metadata)


@dataclass
class Exported:
    file: Path
    messages: str

    def part(self, name):
        with zipfile.ZipFile(self.file) as archive:
            return archive.read(f"word/{name}.xml").decode()

    def __post_init__(self):
        if self.file.suffix == ".pdf":
            text = "\n".join(page.extract_text() for page in pypdf.PdfReader(self.file).pages)
        else:
            xml = self.part("document") + self.part("footnotes")
            text = html.unescape(re.sub(r"<[^>]*>", "", xml.replace("</w:p>", "\n")))
        self.text = " ".join(text.split())


def export(root, kind, *options):
    file = root.parent / f"report.{kind}"
    done = iir(root, "export", kind, "--output", file, *options)
    assert done.code == 0, done.err
    return Exported(file, done.err)


def export_chapter(root, kind):
    return export(root, kind, "--category", "1A3c")


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    drawing = '<svg xmlns="http://www.w3.org/2000/svg" width="3cm" height="1cm"><text y="20">Größe</text><image href="a.png"/></svg>'
    files = {
        "mkdocs.yml": MKDOCS,
        "hook.py": "def on_page_markdown(markdown, **_):\n    return markdown",
        "snippet.txt": "From a snippet.",
        "outside.png": picture("PNG"),
        "pages/glossary.md": "# Glossary",
        "pages/a b.gif": picture("GIF", save_all=True, append_images=[Image.new("RGB", (40, 20), "red")]),
        "pages/named-wrongly.png": picture("WEBP"),
        "pages/turned.jpg": turned_photo(),
        "pages/wide.png": picture("PNG", (3000, 300)),
        "pages/tall.png": picture("PNG", (300, 3000)),
        "pages/broken.png": picture("PNG")[:50],
        "pages/drawing.svg": drawing.encode("utf-16"),
    }
    root = write(tmp_path_factory.mktemp("markup") / "report", SETTINGS | RAILWAYS | description(PAGE) | files)
    return {kind: export(root, kind) for kind in ("pdf", "docx")}


@pytest.fixture(params=["pdf", "docx"])
def exported(request, exports):
    return exports[request.param]


@pytest.mark.parametrize("kind", ["pdf", "docx"])
def test_the_case(tmp_path, kind):
    done = export_chapter(write(shutil.copytree(CASE, tmp_path / "case"), SETTINGS), kind)
    for text in ("MERGEDHEAD", "LEFTCELL RIGHTCELL", "FIRSTPARA", "SECONDPARA", "bold.Next", "a(b) l(c) x[y]", "SO~2~"):
        assert text in done.text
    if kind == "pdf":
        assert sum(len(page.images) for page in pypdf.PdfReader(done.file).pages) == 1
    else:
        assert len(docx.Document(done.file).inline_shapes) == 1
    assert "left-out" not in done.messages


def test_text_stays_text(exported):
    for text in AFTER_MARKUP:
        assert f"bold{text} H2{text} link{text}" in exported.text
    assert " end ".join(CELLS) in exported.text


def test_extensions_and_html(exported):
    for text in (
        "Term Its definition",
        "The TSP (total suspended particles) and TSP are marked, m3, SO2, struck, Ctrl+C,",
        "First tab First pane Second tab Second pane",
        "From a snippet.",
        "Covers a row",
        "Broken term meaning",
        "Heading in a division Some inner Markdown.",
        "Box Heading in a box Folded Unfolded Main text One Two",
        "first = 1",
        "Own caption",
        "both Short 13 Shorter Outer Inner cell",
        "Own figure",
        "after the file.",
        "Never cited.",
    ):
        assert text in exported.text
    assert not re.search(r"Draft|¶|\\times|\\frac|Figure 1|draw\(\)|IIRPAGE|1 2 first", exported.text)


def test_styles_and_formula_numbers_keep_their_meaning(exported):
    for text in ("Reopened", "Onscreen", "5 μΩ ≤ 7", "1990 38 458", "(3.1)", "(3.2)"):
        assert text in exported.text


def test_an_excluded_page_is_left_out(exported):
    assert "Projections" not in exported.text


def test_a_long_line_of_code_wraps_between_its_numbers(exports):
    pages = [page.extract_text() for page in pypdf.PdfReader(exports["pdf"].file).pages]
    lines = [re.findall(r"700\d\d", line) for line in "\n".join(pages).splitlines()]
    assert sum(map(len, lines)) == 40 and max(map(len, lines)) < 20


def test_a_narrow_column_has_room_for_its_number_in_word():
    table = lxml.html.fromstring(f"<table><tr><td>{'long text ' * 40}</td><td>1234.5</td></tr></table>")
    share = float(re.findall(r"[\d.]+", fit_table(table, "Unit")[0].findall(".//col")[1].get("style"))[0])
    # Five and a half digits of 4.5 pt and two margins of 5.4 pt, in 482 pt of text.
    assert share / 100 * 482 > 5.5 * 4.5 + 2 * 5.4


@pytest.mark.parametrize(
    ("fill", "colour"),
    [
        ("light-dark(rgb(255, 0, 0), #121212)", (255, 0, 0)),
        ("var(--a)", (0, 255, 0)),
        ("light-dark(var(--absent, #00f), #000)", (0, 0, 255)),
        ("var(--absent)", None),
    ],
)
def test_a_drawing_has_its_light_colours_or_is_named(fill, colour):
    sheet = "<style>:root{--a:var(--b);--b:#0f0} @media (prefers-color-scheme: dark){:root{--b:#111}}</style>"
    drawing = read_picture(
        f'<svg width="9" height="9">{sheet}<rect width="9" height="9" style="fill:{fill}"/></svg>'.encode()
    )
    assert bool(drawing.flaw) == (colour is None)
    if colour:
        assert Image.open(io.BytesIO(vl_convert.svg_to_png(drawing.data.decode()))).getpixel((5, 5))[:3] == colour


def test_a_wide_table_repeats_its_merged_heading(exported):
    assert all(str(900_000 + number) in exported.text for number in range(30))
    assert exported.text.count("All years") == exported.text.count("Kiln") > 1


def test_footnotes(exported):
    assert re.search(
        r"First paragraph, see the spot\*\. \W*listed one \W*listed two Noted table in note \*Inner note", exported.text
    )
    assert "and again2." in exported.text
    assert exported.text.count("Heading note.") == 1


def test_links_keep_the_authors_words(exported):
    number = re.search(r"Table (\d+): 1.A.3.c – Activity data", exported.text)[1]
    assert number != "1"
    assert f"See year 2023, table {number} of 1990, Table {number}, a row and a file." in exported.text


def test_what_is_left_out_is_named_and_nothing_else(exported):
    expected = [
        "hook 'hook.py' is not run",
        "written by hand in pages/ are left out: glossary.md",
        "whatever a script adds",
        "an embedded page ('Map')",
        "a video ('film.mp4')",
        "an embedded file ('a.pdf')",
        "a progress bar ('70/100')",
        "a Mermaid diagram",
        "the link to '../../data.xlsx'",
        "'../../a b.gif' shows only its first frame",
        "'../../drawing.svg' lacks the pictures",
        "'../../absent.png' is left out: there is no such file in pages/",
        "'https://example.invalid/a.png' is left out: it is on the web",
        "'../../broken.png' is left out: the file is damaged",
        "'../../../outside.png' is left out: there is no such file",
        r"the formula '\nosuch{x}'",
    ]
    notes = [line for line in exported.messages.splitlines() if "[left-out]" in line]
    if exported.file.suffix == ".pdf":
        assert re.findall(r"U\+\w+", notes.pop())[-1] == "U+10FFF0"
    assert len(notes) == len(expected), notes
    assert all(text in note for text, note in zip(expected, notes, strict=True)), notes
    assert all(f"on the page {CHAPTER}" in note for note in notes[2:])
    assert all(f"[Not shown in this document: {name}]" in exported.text for name in ("Map", "Absent", "Remote"))


def test_word_has_real_merges_formulas_and_pictures(exports):
    word, body = docx.Document(exports["docx"].file), exports["docx"].part("document")
    table = next(table for table in word.tables if table.cell(0, 0).text == "Fuel")
    assert [[cell.text for cell in row.cells] for row in table.rows[:6]] == [
        ["Fuel", "Use", "Use"],
        ["Fuel", "Old", "New"],
        ["Coal", "11", "12"],
        ["Coal", "both", "both"],
        ["Short", "", "13"],
        ["Shorter", "", ""],
    ]
    assert body.count("<m:oMath>") == 4 and "<w:highlight" in body
    withdrawn = next(paragraph for paragraph in word.paragraphs if paragraph.text == "Withdrawn paragraph")
    assert all(run.font.strike for run in withdrawn.runs)
    sizes = [(round(shape.width.pt / 0.75), round(shape.height.pt / 0.75)) for shape in word.inline_shapes]
    assert sizes[0][0] < 600
    # 3 cm by 1 cm are 113 by 38 pixels. The photo is upright, and the tall picture fits on a page.
    assert sizes[1:-3] == [(40, 20), (40, 20), (30, 60), (113, 38), (83, 830), (40, 20)]
    assert all(180 < width < 642 / 3 for width, _ in sizes[-3:])
    assert re.search(r'"superscript" ?/></w:rPr><w:t[^>]*>612<', body)
    assert set(re.findall(r'w:anchor="([^"]+)"', body)) <= set(re.findall(r'w:name="([^"]+)"', body))


def test_a_cell_taller_than_a_page_goes_on_on_the_next(exports):
    pages = [page.extract_text() for page in pypdf.PdfReader(exports["pdf"].file).pages]
    counts = [page.split().count("line") for page in pages]
    assert sum(counts) == 90 > max(counts)


@pytest.mark.parametrize("font", ["", 'font-family="Absent"', 'style="font: 12px Absent"', 'class="styled"'])
def test_text_in_a_drawing_survives_a_font_that_is_not_installed(font):
    sheet = '<style>.styled { font-family: "No such font"; }</style>'
    drawing = read_picture(f'<svg width="90" height="30">{sheet}<text y="20" {font}>Text</text></svg>'.encode())
    assert Image.open(io.BytesIO(vl_convert.svg_to_png(drawing.data.decode()))).getbbox()


def test_check_boxes_in_the_pdf(exports):
    assert "☒ done" in exports["pdf"].text and "☐ open" in exports["pdf"].text


def test_notes_keep_their_numbers_where_contents_and_table_heads_repeat_them(report):
    table = "| Head[^b] | x |\n|--|--|\n" + "| a | b |\n" * 90
    page = f"## Title[^a]\n\n{table}\nEnd[^c] again[^c]\n\n[^a]: Of the title\n[^b]: Of the head\n[^c]: Last"
    text = export_chapter(report(SETTINGS | RAILWAYS | description(page)), "pdf").text
    assert text.count("Of the title") == 1 and text.count("Head2") > 1 and "End3 again3" in text


@pytest.mark.parametrize("kind", ["pdf", "docx"])
def test_words_that_get_lost_in_an_unforeseen_way_are_named(report, monkeypatch, kind):
    monkeypatch.setattr(assemble, "fit_table", lambda *_: [])
    root = report(SETTINGS | RAILWAYS | description("| Vanishing |\n|--|\n| 4711 |"))
    lost = f"on the page {CHAPTER}, these words did not reach the document: '[^']*Vanishing 4711"
    assert re.search(lost, export_chapter(root, kind).messages)


def test_a_page_that_cannot_be_typeset_is_named(report, monkeypatch):
    monkeypatch.setattr(pdf, "protect_signs", str)
    root = report(SETTINGS | RAILWAYS | description("| a |\n|--|\n| / b |"))
    message = refused(root, "export", "pdf", "--output", root.parent / "report.pdf")
    assert f"the page {CHAPTER} cannot be typeset" in message and ".typ" not in message


def test_a_missing_snippet_names_the_page(report):
    mkdocs = "site_name: R\nplugins: [iir]\nmarkdown_extensions: [pymdownx.snippets: {check_paths: true}]"
    root = report(SETTINGS | RAILWAYS | description('--8<-- "absent.txt"') | {"mkdocs.yml": mkdocs})
    message = refused(root, "export", "docx", "--category", "1A3c", "--output", root.parent / "report.docx")
    assert CHAPTER in message and "absent.txt" in message


def test_unusable_site_settings_do_not_stop_the_export(report):
    done = export_chapter(report(SETTINGS | RAILWAYS | {"mkdocs.yml": "site_name: Without the plugin"}), "docx")
    assert "extensions and docs_dir are not used" in done.messages and "Diesel oil" in done.text
