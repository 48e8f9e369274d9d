"""The report's pages as one document: numbered throughout, with links and footnotes that work across chapters."""

import copy
import posixpath
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

import lxml.html
from lxml.html import HtmlElement
from lxml.html import builder as tags
from markdown import Markdown

from generator.export.page_tables import fit_table
from generator.model.errors import Problems, refusal
from generator.render.outline import PagePlan
from generator.site.content import Content, Progress
from generator.site.number_cells import NumberCells

_EXTENSIONS = ("admonition", "attr_list", "footnotes", "tables", "toc", "pymdownx.details", "pymdownx.superfences")
_HEADINGS = tuple(f"h{level}" for level in range(1, 7))
_PICTURES = (".png", ".jpg", ".jpeg", ".svg", ".gif")
CONTENTS_DEPTH = 2


@dataclass
class Document:
    title: str
    # The lines below the title on the first page.
    subtitles: list[str]
    contents_title: str
    # HTML, one piece for each page of the site.
    pieces: list[str] = field(default_factory=list)
    pictures: dict[str, bytes] = field(default_factory=dict)
    # Level, anchor and text of the headings for the table of contents.
    headings: list[tuple[int, str, str]] = field(default_factory=list)


def assemble(content: Content, categories: Sequence[str], messages: list[object], progress: Progress) -> Document:
    renderer = content.renderer
    plans = _chosen(content, categories)
    messages += content.render_all(progress, [plan.path for plan in plans])
    title, *subtitles = renderer.title_page()
    document = Document(title, subtitles, renderer.title("home"))
    converter = Markdown(extensions=[*_EXTENSIONS, NumberCells()])
    trees = {}
    for done, plan in enumerate(plans, 1):
        text = re.sub(r"\A---\n.*?\n---\n", "", content.page(plan.path).markdown, flags=re.DOTALL)
        trees[plan.path] = lxml.html.fragment_fromstring(converter.reset().convert(text), create_parent="div")
        progress("Converting pages", done, len(plans))
    joiner = _Joiner(content, document, trees)
    opened = None
    for done, plan in enumerate(plans, 1):
        top = None if categories or not plan.sections else plan.sections[0]
        opens_its_section = plan.kind in ("introduction", "trends", "sector")
        heading = renderer.title(*top) if top and top != opened and not opens_its_section else None
        joiner.add(
            plan.path,
            0 if top is None or opens_its_section else len(plan.sections) if plan.kind == "recalculation" else 1,
            heading,
        )
        opened = top
        progress("Laying out pages", done, len(plans))
    return document


def _chosen(content: Content, categories: Sequence[str]) -> list[PagePlan]:
    nomenclature, plans = content.renderer.edition.nomenclature, list(content.plans.values())
    chosen: set[PagePlan] = set()
    problems = Problems()
    for name in categories:
        with problems.at():
            code = nomenclature.parse(name).code
            found = {
                p for p in plans if p.kind == "chapter" and code in (p.subject, *nomenclature.ancestors(p.subject))
            }
            if not found:
                raise refusal(f"the report has no chapter for {name}", "Choose a category that has emissions.")
            chosen |= found
    problems.raise_any()
    return [plan for plan in plans if plan in chosen or not categories]


class _Joiner:
    def __init__(self, content: Content, document: Document, trees: dict[str, HtmlElement]) -> None:
        self._content, self._document, self._trees = content, document, trees
        self._notes = 0
        # Short anchors, because Word limits their length; and the captions' new labels.
        self._anchors: dict[tuple[str, str], str] = {}
        self._labels: dict[str, str] = {}
        numbers: Counter[str] = Counter()
        for path, tree in trees.items():
            for element in tree.iter(*_HEADINGS, "p"):
                if own := element.get("id"):
                    anchor = self._anchors[path, own] = f"a{len(self._anchors)}"
                    self._anchors.setdefault((path, ""), anchor)
                    element.set("id", anchor)
                    if element.get("class") == "caption" and (label := next(element.iter("strong"), None)) is not None:
                        kind = own.split("-")[0]
                        numbers[kind] += 1
                        label.text = re.sub(r"\d+", str(numbers[kind]), label.text or "", count=1)
                        self._labels[anchor] = label.text.rstrip(":")

    def add(self, path: str, depth: int, section_heading: str | None) -> None:
        tree = self._trees.pop(path)
        for element in tree.xpath(
            ".//script | .//style | .//iframe | .//object | .//embed | .//a[contains(@class, 'download')]"
        ):
            element.drop_tree()
        notes = self._take_notes(tree)
        self._links(tree, path)
        self._pictures(tree, path)
        _boxes(tree)
        for table in list(tree.iter("table")):
            for block in fit_table(table):
                table.addprevious(block)
            table.drop_tree()
        self._place_notes(tree, notes)
        for heading in list(tree.iter(*_HEADINGS)):
            heading.tag = f"h{min(int(str(heading.tag)[1]) + depth, 6)}"
        if section_heading:
            tree.insert(0, tags.H1(section_heading, id=f"s{len(self._document.pieces)}"))
        for heading in tree.iter(*_HEADINGS[:CONTENTS_DEPTH]):
            self._document.headings.append((int(str(heading.tag)[1]), heading.get("id", ""), heading.text_content()))
        self._document.pieces.append("".join(lxml.html.tostring(child, encoding="unicode") for child in tree))

    def _take_notes(self, tree: HtmlElement) -> dict[str, HtmlElement]:
        notes: dict[str, HtmlElement] = {}
        for holder in tree.find_class("footnote"):
            for back in holder.find_class("footnote-backref"):
                back.drop_tree()
            notes |= {item.get("id", ""): item[0] for item in holder.iter("li") if len(item)}
            holder.drop_tree()
        return notes

    def _place_notes(self, tree: HtmlElement, notes: dict[str, HtmlElement]) -> None:
        """A work gets a footnote where a chapter first cites it, and that note's number afterwards."""
        numbers: dict[str, int] = {}
        for link in tree.find_class("footnote-ref"):
            mark, key = link.getparent(), link.get("href", "").removeprefix("#")
            assert mark is not None
            tail = mark.tail
            mark.clear()
            mark.tail = tail
            if key in numbers:
                mark.text = str(numbers[key])
            elif key in notes:
                numbers[key] = self._notes = self._notes + 1
                mark.tag, mark.text = "span", notes[key].text
                mark.set("class", "footnote")
                mark.extend(copy.deepcopy(child) for child in notes[key])

    def _links(self, tree: HtmlElement, path: str) -> None:
        for link in list(tree.iter("a")):
            address = link.get("href", "")
            if link.get("class") == "footnote-ref" or re.match(r"https?:|mailto:", address):
                continue
            page, _, fragment = unquote(address).partition("#")
            target = posixpath.normpath(posixpath.join(posixpath.dirname(path), page)) if page else path
            if anchor := self._anchors.get((target, fragment)) or self._anchors.get((target, "")):
                link.set("href", f"#{anchor}")
                if anchor in self._labels and re.fullmatch(r"\w+ \d+", link.text or ""):
                    link.text = self._labels[anchor]
            else:
                link.drop_tag()

    def _pictures(self, tree: HtmlElement, path: str) -> None:
        """Charts, and an author's pictures from inside docs/. Anything else is replaced by its description."""
        charts, docs = self._content.page(path).charts, (self._content.renderer.edition.folder.root / "docs").resolve()
        for picture in list(tree.iter("img")):
            name = posixpath.normpath(posixpath.join(posixpath.dirname(path), unquote(picture.get("src", ""))))
            file = (docs / "report" / name).resolve()
            if name in charts:
                data = self._content.charts.svg(charts[name])
                picture.set("width", "85%")
            elif file.is_relative_to(docs) and file.suffix.lower() in _PICTURES and file.is_file():
                data = file.read_bytes()
            else:
                picture.tag, picture.text = "em", picture.get("alt", "")
                picture.attrib.clear()
                continue
            own = f"picture-{len(self._document.pictures)}{Path(name).suffix.lower()}"
            self._document.pictures[own] = data
            picture.set("src", own)


def _boxes(tree: HtmlElement) -> None:
    """Pandoc keeps classes only on divisions, and knows no folding boxes."""
    for paragraph in tree.xpath(".//p[@class='caption' or @class='remark']"):
        if not paragraph.text_content().strip():
            paragraph.drop_tree()
            continue
        before = paragraph.getprevious()
        is_below = before is not None and before.find("img") is not None
        kind = "figure-caption" if is_below and paragraph.get("class") == "caption" else paragraph.get("class")
        division = tags.DIV(tags.CLASS(kind), **({"id": paragraph.get("id")} if paragraph.get("id") else {}))
        paragraph.attrib.clear()
        paragraph.addprevious(division)
        division.append(paragraph)
    for box in tree.xpath(".//details | .//div[contains(@class, 'admonition')]"):
        box.tag = "blockquote"
        box.attrib.clear()
        for title in box.xpath("./summary | ./p[@class='admonition-title']"):
            title.tag = "strong"
            title.addprevious(holder := tags.P())
            holder.append(title)
    for abbreviation in list(tree.iter("abbr")):
        abbreviation.drop_tag()
