"""Wiki pages, Markdown, HTML and text from a PDF. All figures and works are invented."""

import pytest
from read_documents import cells, headings, messages, paragraphs, read, shown, tables
from support import shared, write

from generator.edit.adopt.document import Box, Figure, Items, Paragraph, Verbatim, Words
from generator.edit.adopt.reading import read_document, read_documents
from generator.edit.adopt.reading.losses import name_losses
from generator.edit.adopt.reading.source import Source


def test_wiki_markup(tmp_path):
    page = read(
        tmp_path,
        r"""
        ======Ferries======
        === Fuel ===

        **Bold**, //slanted//, NO<sub>x</sub>, SO,,2,, and "1--2" at http://a.example/b//c.\\ 5 ** 2 ((a remark))

        [[Ns:Page|B[b]F]], [[[ old | Old ]]], %%**kept**%% and {{ braces }}
        <code>
        a **b**
        </code>
          * one
            * two
        <WRAP center round info 60%>
        Mind.
        </WRAP>
        {{page>legend:start}}
        """,
    )
    assert headings(page) == [(1, "Ferries"), (4, "Fuel")]
    assert paragraphs(page) == [
        '*{Bold}, /{slanted}, NO_{x}, SO_{2} and "1--2" at <http://a.example/b//c to http://a.example/b//c>.\n5 ** 2 <note a remark>',
        "<B[b]F to wiki:ns:page>, <Old to wiki:old>, **kept** and {{ braces }}",
    ]
    assert [(type(block), block.place.line) for block in page.blocks[-3:]] == [(Verbatim, 7), (Items, 10), (Box, 12)]
    assert page.blocks[-1].is_notice
    assert "line 15: '{{page>legend:start}}' includes another page" in messages(page)


def test_wiki_table(tmp_path):
    page = read(
        tmp_path,
        """
        __Table 17: Fuel__
        ^ ^ 2020 ^ 2021 ^
        | [[a|Oil]] ^ L/T | < 5 |
        | ::: | 3 ||
        | Coal | 4 |
        """,
    )
    (table,) = page.blocks
    assert cells(table) == [
        ["", "2020", "2021"],
        ["<Oil to wiki:a>", "L/T", "< 5"],
        ["↑", "3", "←"],
        ["Coal | 4", "←", "←"],
    ]
    assert [cell.is_heading for cell in table.rows[1]] == [False, True, False]
    assert (table.caption.number, table.caption.inlines) == ("17", (Words("Fuel"),))


def test_a_work_may_be_defined_on_another_page(tmp_path):
    pages = {
        "a.txt": "== A ==\nSee [(ONE)], [(TWO)], [(NONE)] and ((Miller, A. (2019): Ferries. Bern.)) ((In 2019: no data)).",
        "b.txt": "== B ==\n[(ONE>Adams, 2020: //Ships// (2nd ed.))]\n[(TWO>Brown, 2001: Oil)]",
        "c.txt": "== C ==\nText [(TWO>Clark, 2002: Coal)].",
    }
    write(tmp_path, pages)
    first, second, third = read_documents([tmp_path / name for name in pages])
    assert paragraphs(first) == ["See @ONE, [(TWO)], [(NONE)] and @MILLER2019 <note In 2019: no data>."]
    assert shown(first.works["ONE"]) == "Adams, 2020: /{Ships} (2nd ed.)"
    assert "as 'Brown, 2001: Oil' and as 'Clark, 2002: Coal'" in messages(first)
    assert "[(NONE)] stays as typed" in messages(first)
    assert (paragraphs(second), paragraphs(third)) == ([], ["Text @TWO."])


def test_numbers_cite_the_list_at_the_end(tmp_path):
    page = read(
        tmp_path,
        """
        # Ferries

        Sales<sup>1)</sup> of 5 m<sup>2</sup>, 10<sup>3</sup> t and 4 metres<sup>3</sup> ²⁾ (see table 2) <sup>9)</sup>.

        | Fuel | Source |
        |---|---|
        | Oil | 1) 2) |

        Between.

        | Fuel | 2020 |
        |---|---|
        | Gas<sup>1)</sup> | 4 |

        <sup>1)</sup> estimated

        # Plans

        None.

        <sup>1)</sup> Adams, 2020: Ships;

        https://a.example, Bern, 2020. <sup>2), 3)</sup> Brown, B.: All about oil and gas; Basel, 2001.
        """,
    )
    assert paragraphs(page) == [
        "Sales@ADAMS2020 of 5 m^{2}, 10^{3} t and 4 metres^{3} @BROWN2001 (see table 2) ^{9)}.",
        "Between.",
        "^{1)} estimated",
        "None.",
    ]
    assert [cells(table)[1] for table in tables(page)] == [["Oil", "@ADAMS2020@BROWN2001"], ["Gas^{1)}", "4"]]
    assert shown(page.works["ADAMS2020"]) == "Adams, 2020: Ships; https://a.example, Bern, 2020."
    assert "line 3: the mark 9) stays as typed" in messages(page)


def test_each_chapter_has_its_own_list(tmp_path):
    page = read(
        tmp_path,
        "# A\n\nOil [1-2] [0-2].\n\n## References\n\n1. Adams, 2020: Ships\n2. Clark, 2002: Coal\n\n# B\n\nGas [Lit. 1].\n\nBibliography\n\n- Lit. 1: Brown, 2001: Gas\n",
    )
    assert paragraphs(page) == ["Oil @ADAMS2020@CLARK2002 [0-2].", "Gas @BROWN2001."]
    assert headings(page) == [(1, "A"), (1, "B")]


def test_markdown(tmp_path):
    page = read(
        tmp_path,
        r"""
        # Ferries

        $CO_2$, NO~x~, $E = \sum A$, $5 or $6, 2*3*4, <fuel> and <span>raw</span>[^a] <!-- check -->

        [^a]: A **remark**.

        !!! note
            Mind.

        5. fifth
        """,
    )
    assert paragraphs(page) == [
        r"CO_{2}, NO_{x}, ${E = \sum A}, $5 or $6, 2*3*4, <fuel> and raw<note A *{remark}.>",
        "5. fifth",
    ]
    assert page.blocks[2].is_notice
    assert messages(page).splitlines() == [
        "page.txt, line 3: a comment is left out: 'check'",
        r"page.txt, line 3: the formula 'E = \sum A' prints as this TeX source",
    ]


@pytest.mark.parametrize(
    ("typed", "rows"),
    [
        ("\t2020\t2021\nOil\t1\t2\nGas\t\t3", [["Oil", "1", "2"], ["Gas", "", "3"]]),
        ("| | 2020 | 2021 |\n|-|--|-|\n| Oil | 1 | 2 | 3 |\n| Gas | 4 |", [["Oil | 1 | 2 | 3", "←", "←"], ["Gas | 4", "←", "←"]]),
        ("| | 2020 | 2021 |\n| Oil | | 1 | |", [["Oil | 1", "←", "←"]]),
        ("| | 2019 | 2020 | 2021 | |\n| Oil | 1 | 2 | 3 | |\n| Gas | | 4 | 5 | 6 |", [["Oil", "1", "2", "3"], ["Gas | 4 | 5 | 6", "←", "←", "←"]]),
        ("| = | = 2020 | = 2021 |\n| ~ Oil | > 1 | > 2 |\n| ~ Gas | 3 | > 4 |", [["Oil", "1", "2"], ["Gas | 3 | 4", "←", "←"]]),
        ("| < 1 | > 5 |\n|--|--|\n| ~ 2 | > 6 |", [["~ 2", "> 6"]]),
        ("| | 2020 | 2021 |\n|--|--|--|\n| Oil | 1 | 2 |\n\n| Gas | 3 | 4 |\n|--|--|--|", [["Oil", "1", "2"], ["Gas", "3", "4"]]),
        ("**2018 2019 2020 2021** 1,400 5 NO 7.5", [["1,400", "5", "NO", "7.5"]]),
    ],
)  # fmt: skip
def test_no_figure_moves_under_another_year(tmp_path, typed, rows):
    (table,) = read(tmp_path, typed.encode()).blocks
    assert cells(table)[1:] == rows


def test_a_squeezed_table_in_doubt_stays_a_paragraph(tmp_path):
    typed = ["2018 2019 2020 2021 1 2 3", "2018 2019 2020 2021 1 400 1 500"]
    assert paragraphs(read(tmp_path, "\n\n".join(typed))) == typed


def test_captions_above_and_below(tmp_path):
    table = "| a | b |\n|--|--|\n| 1 | 2 |"
    parts = [
        table,
        "*Table 1: One*",
        table,
        "**Table 2-1 Two**",
        "Table 2 shows more.",
        table,
        "Text.",
        "Tab. 4. Four",
        table,
    ]
    page = read(tmp_path, "\n\n".join([*parts, "![Figure 5: Five](a.png)"]))
    owners = [block for block in page.blocks if not isinstance(block, Paragraph)]
    captions = [block.caption and (block.caption.number, shown(block.caption.inlines)) for block in owners]
    assert captions == [("1", "One"), ("2-1", "Two"), None, ("4", "Four"), ("5", "Five")]
    assert paragraphs(page) == ["Table 2 shows more.", "Text."]


def test_headings_without_markup(tmp_path):
    lines = ["1.A.3.d - Ferries", "Fuel sales", "It fell.", "source: own", "1.A.3.d - Ferries 2/3", "++ Oil", "So."]
    page = read(tmp_path, "\n\n".join(lines))
    assert headings(page) == [(1, "1.A.3.d - Ferries"), (2, "Fuel sales"), (3, "Oil")]
    assert paragraphs(page) == ["It fell.", "source: own", "So."]
    assert "line 9: the line at the top of a page is left out" in messages(page)


def test_a_saved_wiki_page(tmp_path):
    page = """<!DOCTYPE html><html><head><meta charset="iso-8859-2"><script>x()</script></head><body>
        <div class="dokuwiki"><div>Log In</div><div class="page group"><div id="dw__toc">Contents</div>
        <h1>Łódź</h1><p>Oil<sup><a href="#fn__1" id="fnt__1">1)</a></sup></p><p>Gas</p>
        <table><caption>Fuel</caption><tr><th rowspan=2>Kind<th colspan=2>Year<tr><th>2020<th>2021<tr><td>Oil<td>1<td><b>2</b></table>
        <p><img src="/lib/exe/fetch.php?media=ns:a.png"></p><iframe src="other.html"></iframe>
        <div class="fn"><sup><a href="#fnt__1" id="fn__1">1)</a></sup> <div>a remark</div></div>
        </div></div></body></html>"""
    write(tmp_path, {"a.png": b"picture", "other.html": "<p>other</p>"})
    document = read(tmp_path, page.encode("iso-8859-2"))
    assert (headings(document), paragraphs(document)) == ([(1, "Łódź")], ["Oil<note a remark>", "Gas"])
    (table,) = tables(document)
    assert cells(table) == [["Kind", "Year", "←"], ["↑", "2020", "2021"], ["Oil", "1", "*{2}"]]
    assert (table.head, table.place.line, shown(table.caption.inlines)) == (2, 4, "Fuel")
    assert isinstance(document.blocks[-1], Figure)
    assert document.blocks[-1].pictures[0].content == b"picture"
    assert "left out: 'Log In Contents'" in messages(document)
    assert "<iframe> is left out: 'other.html'" in messages(document)
    assert len({block.place for block in document.blocks}) == len(document.blocks)


def test_words_that_pandoc_drops_are_named():
    source = Source("page.txt")
    source.expected.append((source.at(3), "It fell by 12 kt"))
    name_losses([Paragraph((Words("It fell by kt"),), source.at(3))], source)
    assert str(source.findings[0]).startswith("warning [adopt] page.txt, line 3: pandoc dropped the words '12'")


def test_published_chapters():
    lubricants = read_document(shared("chapters/2G4-2025.txt"))
    assert [table.caption.number for table in tables(lubricants) if table.caption] == [
        "1",
        "2",
        "1",
        "3-87",
        "2",
        "3",
        "4",
    ]
    assert len(lubricants.works) == 15
    # The chapter lost the source of this one mark.
    assert messages(lubricants).startswith("2G4-2025.txt, line 91: the mark 31) stays")
    assert len(lubricants.findings) == 1
    mobile = read_document(shared("chapters/1A4aii-2021.txt"))
    assert len(mobile.works) == 6
    assert {(2, "Emission factors"), (2, "Recalculations")} < set(headings(mobile))
    factors = next(table for table in tables(mobile) if table.caption and table.caption.number == "4")
    assert [row[0] for row in cells(factors)[1:] if row[-1] not in ("←", "")] == ["NMVOC", "NO_{x}", "CO"]
