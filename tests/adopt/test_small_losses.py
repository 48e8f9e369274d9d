"""What adopted text must keep, or the account must name. All text is invented."""

import markdown
from read_documents import cells, messages, paragraphs, read, shown, tables

from generator.render.footnotes import in_order_of_use
from tests.support import CHAPTER, RAILWAYS, description, iir, pages, write


def test_the_titles_of_frames_stay_and_formulas_are_named(tmp_path):
    text = """====== A ======
<hidden Click here>One</hidden>
<hidden initialState="visible" onHidden="Show">Two</hidden>
<box 80% blue|Title>Three</box|Caption>

$$ E = \\sum_i A_i $$
"""
    page = read(tmp_path, text)
    boxes = [[shown(block.inlines) for block in box.blocks] for box in page.blocks[1:4]]
    assert boxes == [["Click here", "One"], ["Show", "Two"], ["Title", "Three", "Caption"]]
    assert "line 6: the formula 'E = \\sum_i A_i' prints as this TeX source" in messages(page)


def test_a_list_keeps_its_letters(tmp_path):
    lists = '<ol type="a" start="3"><li>x<li>y</ol><ol style="list-style-type: upper-roman"><li>v<li>w</ol>'
    page = read(tmp_path, f"<html><body><h1>A</h1>{lists}</body></html>", "a.html")
    assert paragraphs(page) == ["c. x", "d. y", "I. v", "II. w"]


def test_single_dashes_are_a_rule_only_under_the_head(tmp_path):
    (table,) = tables(read(tmp_path, "# A\n\n|a|b|\n|-|-|\n|1|2|\n|-|-|\n", "a.md"))
    assert cells(table) == [["a", "b"], ["1", "2"], ["-", "-"]]


def test_notes_are_moved_whole_and_listings_stay():
    listing = "```\n[^b]: code\n```"
    text = f"A[^a] B[^b]\n\n[^b]: Second\n    line.\n\n    More.\n\n{listing}\n\nEnd.\n\n[^a]: First"
    page = markdown.markdown(in_order_of_use(text), extensions=["footnotes", "fenced_code"])
    positions = [page.index(words) for words in ("[^b]: code", "End.", "First", "Second", "line.", "More.")]
    assert positions == sorted(positions)


def test_placed_text_leaves_the_unplaced_unless_it_was_edited(tmp_path):
    root = write(tmp_path / "report", RAILWAYS | {"data/report.toml": "format = 1"} | description("Our own."))
    text = "====== 1.A.3.c Railways ======\nTrains [(A>Ax, 2020: Rails)]((A remark.)) run.\n"
    write(tmp_path, {"a.txt": text + "===== Methodology =====\nFuel is weighed.\n====== Canteen ======\nSoup.\n"})
    iir(root, "adopt", tmp_path / "a.txt")
    unplaced = root / "adopted/unplaced.md"
    unplaced.write_bytes(unplaced.read_bytes().replace(b"weighed.", b"weighed. Ask Jo.").replace(b"\n", b"\r\n"))
    (root / "templates/categories/1A3c.md.j2").unlink()
    iir(root, "adopt", tmp_path / "a.txt")
    left = unplaced.read_text(encoding="utf-8")
    assert ("Trains" in left, "Ask Jo." in left, left.count("Soup.")) == (False, True, 1)
    page = pages(root)[CHAPTER]
    assert page.index("[^ax-2020]:") < page.index("A remark.")
