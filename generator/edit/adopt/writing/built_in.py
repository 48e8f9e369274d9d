"""What a page prints by itself must not be printed twice. A report that was exported to Word is full of it."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache

from generator.edit.adopt.document import (
    Block,
    Box,
    Figure,
    Generated,
    Heading,
    Inline,
    Items,
    Live,
    Paragraph,
    Table,
    text_of,
)
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.writing.signs import quoted
from generator.edit.adopt.writing.targets import page_of
from generator.edit.adopt.writing.walking import changed, every_inline, own_inlines, squeezed
from generator.model.errors import ReportError
from generator.model.pollutants import POLLUTANTS
from generator.model.series import slug
from generator.render.in_documents import caption_lead
from generator.render.renderer import Renderer
from generator.render.text import plain

_CAPTION = re.compile(r"^ *\*\*[^*]*:\*\* (.*)\n *\{ #(?:table|figure)-([\w-]+) \.caption \}", re.MULTILINE)
_MARKUP = re.compile(r"^\s*(?:#+|-|[!?]{3} \w+)\s|\[[^\]]*\]\([^)]*\)\{ \.download \}")
# A document numbers its tables and figures throughout, and a page only its own.
_NUMBERED = re.compile(r"\b(Table|Figure)\s+\d+")
# The blocks that make sentences from the data, by the block in which a document has them.
_SPEAKING = {"description": "description", "activity": "activity", "emissions": "trends", "trends": "trends"}
# The team's pages that have one from the data beside them.
_FROM_THE_DATA = {"general-completeness": "completeness", "general-uncertainty": "uncertainty"}


@dataclass
class Sifted:
    passages: list[Passage] = field(default_factory=list)
    # The blocks that were taken out, since the page prints them.
    printed_anyway: list[Block] = field(default_factory=list)
    # The blocks of the layout whose sentences the passages have themselves, with live figures.
    said: set[str] = field(default_factory=set)


class _Page:
    def __init__(self, markdown: str, lead: str = "") -> None:
        """An exported document has `lead` before its captions."""
        self.names = {}
        for caption, name in _CAPTION.findall(markdown):
            self.names[_key(plain(caption))] = name
            self.names[_key(f"{lead} {plain(caption)}")] = name
        self._texts = {""}
        self._tables: list[list[list[str]]] = [[]]
        for line in markdown.split("\n"):
            cells = [_key(plain(cell)) for cell in _MARKUP.sub("", line).split("|")]
            self._texts.update(cells)
            if line.lstrip().startswith("|"):
                self._tables[-1].append(cells[1:])
            elif self._tables[-1]:
                self._tables.append([])

    def prints(self, block: Block) -> bool:
        if isinstance(block, Generated):
            return self.prints(block.instead_of)
        if isinstance(block, Items):
            return all(self.prints(inner) for item in block.items for inner in item)
        if isinstance(block, Box):
            return all(map(self.prints, block.blocks))
        texts = [_key(text_of(inlines)) for inlines in own_inlines(block)]
        if isinstance(block, Table | Figure) and block.caption and texts.pop(0) not in self.names:
            return False
        if isinstance(block, Figure):
            return block.caption is not None
        if isinstance(block, Table) and not block.caption and not self._has_table(block):
            return False
        return any(texts) and self._texts.issuperset(texts)

    def _has_table(self, table: Table) -> bool:
        """Without a caption, it proves nothing that each cell stands somewhere on the page."""
        rows = [[_key(text_of(cell.inlines)) for cell in row] for row in table.rows]
        return any(all(_is_a_row_of(own, row) for row in rows) for own in self._tables)

    def name_of(self, block: Block) -> tuple[str, str]:
        """In the document, and on the page."""
        if isinstance(block, Generated):
            return self.name_of(block.instead_of)
        if isinstance(block, Table | Figure) and block.caption:
            return block.name, self.names.get(_key(text_of(block.caption.inlines)), "")
        return "", ""


def _is_a_row_of(table: list[list[str]], cells: list[str]) -> bool:
    """A document may show a wide table in several blocks of columns."""
    return any(row[0] == cells[0] and set(row).issuperset(cells) for row in table)


def _key(text: str) -> str:
    return squeezed(_NUMBERED.sub(r"\1", text))


def without_built_in(passages: list[Passage], renderer: Renderer) -> Sifted:
    """For the passages of a template that does not exist yet."""
    pages = [_page_for(passage, renderer) for passage in passages]
    sifted = Sifted()
    for passage, page in zip(passages, pages, strict=True):
        if passage.destination.home == Home.PAGE or passage.destination.block not in _SPEAKING:
            continue
        if any(_is_a_live_sentence(block) and page.prints(block) for block in passage.blocks):
            sifted.said.add(_SPEAKING[passage.destination.block])
    renamed: dict[tuple[str, str], str] = {}
    for passage, page in zip(passages, pages, strict=True):
        kept = []
        for block in passage.blocks:
            instead = _instead_of(block, passage, page, sifted.said)
            if instead:
                kept.append(instead)
            if instead is not block:
                sifted.printed_anyway.append(block)
                own, built_in = page.name_of(block)
                if passage.destination.name not in _FROM_THE_DATA:
                    renamed[passage.destination.subject, f"ref({quoted(own)})"] = f"ref({quoted(built_in)})"
        sifted.passages.append(replace(passage, blocks=tuple(kept)))
    sifted.passages = [_with_references(passage, renamed) for passage in sifted.passages]
    return sifted


def _page_for(passage: Passage, renderer: Renderer) -> _Page:
    if twin := _FROM_THE_DATA.get(passage.destination.name):
        passage = replace(passage, destination=Destination(home=Home.PAGE, name=twin, block="introduction"))
    plan = page_of(passage, renderer.outline)
    # What a page has from another template may stand under quite another heading.
    if plan and passage.destination.block and not (plan.kind == "chapter" and _has_templates(plan.subject, renderer)):
        with suppress(ReportError):
            return _read(renderer.page(plan).markdown, caption_lead(plan, renderer))
    return _Page("")


@lru_cache(maxsize=4)
def _read(markdown: str, lead: str) -> _Page:
    return _Page(markdown, lead)


def _has_templates(code: str, renderer: Renderer) -> bool:
    parts = {part for series, part in renderer.edition.results.part_of.items() if series[0] == code}
    return code in renderer.templates.categories or not parts.isdisjoint(renderer.templates.parts)


def _is_a_live_sentence(block: Block) -> bool:
    if not isinstance(block, Paragraph):
        return False
    return any(isinstance(one, Live) and not one.expression.startswith("ref(") for one in every_inline([block]))


def _instead_of(block: Block, passage: Passage, page: _Page, said: set[str]) -> Block | None:
    if not page.prints(block):
        return block
    speaking = _SPEAKING.get(passage.destination.block)
    if speaking not in said:
        # The team's own words may stand under a heading that the page has too.
        return block if isinstance(block, Heading) and not all(map(page.prints, passage.blocks)) else None
    if call := _standard_calls(passage.part).get(page.name_of(block)[1]):
        return Generated(f"{{{{ {call} }}}}", block, block.place)
    # The tables among the trends and in the description are those of other blocks.
    if isinstance(block, Table | Generated | Box) and speaking != "activity":
        return None
    return block


def _standard_calls(part: str) -> dict[str, str]:
    """By the name of the table or chart that each prints."""
    calls = {slug(f"{part}-emissions-{code}"): f"say.emissions_chart(chapter, {quoted(code)})" for code in POLLUTANTS}
    calls[slug(f"{part}-activity-chart")] = "say.activity_chart(chapter)"
    calls[slug(f"{part}-activity")] = "say.activity_table(chapter)"
    return calls


def _with_references(passage: Passage, renamed: dict[tuple[str, str], str]) -> Passage:
    def rename(live: Live) -> Inline:
        return replace(live, expression=renamed.get((passage.destination.subject, live.expression), live.expression))

    return replace(passage, blocks=tuple(changed(block, rename) for block in passage.blocks))
