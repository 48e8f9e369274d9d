"""What a paragraph's style makes of it, and the number that Word would print before it."""

import re
from dataclasses import dataclass, replace

from generator.edit.adopt.reading.counting import count_in
from generator.edit.adopt.reading.word.package import Element, W, is_on, number_in, value_of

_HEADING = re.compile(r"(?:heading|head|überschrift|titre|titolo|t[ií]tulo|kop|rubrik|overskrift|\bh)\W*([1-9])\b")
_CAPTION = re.compile(r"caption|beschriftung|légende|(?:table|figure) ?title")
_CONTENTS = re.compile(r"toc ?(?:\d|heading)|table of figures|contents (?:\d|heading)")
_BODY_TEXT = 9


@dataclass(frozen=True)
class Style:
    name: str = ""
    # 0 for text that is no heading.
    level: int = 0
    is_caption: bool = False
    is_contents: bool = False
    is_bold: bool = False
    is_hidden: bool = False
    list_id: str = ""
    list_level: int = 0


class Styles:
    def __init__(self, root: Element | None) -> None:
        styles = [] if root is None else root.findall(f"{W}style")
        self._defined = {style.get(f"{W}styleId", ""): style for style in styles}
        self._known: dict[str, Style] = {}

    def of(self, paragraph: Element) -> Style:
        properties = paragraph.find(f"{W}pPr")
        return _with_own(self.named(value_of(properties, "pStyle")), properties)

    def named(self, style_id: str | None) -> Style:
        if not style_id:
            return Style()
        if style_id not in self._known:
            # Styles may be based on each other in a circle.
            self._known[style_id] = Style()
            self._known[style_id] = self._read(style_id)
        return self._known[style_id]

    def _read(self, style_id: str) -> Style:
        defined = self._defined.get(style_id)
        name = (value_of(defined, "name") or style_id).lower()
        style = replace(self.named(value_of(defined, "basedOn")), name=name, is_contents=bool(_CONTENTS.match(name)))
        if heading := _HEADING.search(name.replace("_", " ")):
            style = replace(style, level=int(heading[1]))
        if defined is not None:
            style = _with_own(style, defined.find(f"{W}pPr"))
        if _CAPTION.search(name):
            style = replace(style, is_caption=True, level=0)
        if name in ("title", "subtitle"):
            return replace(style, level=0, is_bold=False)
        if (bold := value_of(defined, "rPr/b")) is not None:
            style = replace(style, is_bold=is_on(bold))
        if (hidden := value_of(defined, "rPr/vanish")) is not None:
            style = replace(style, is_hidden=is_on(hidden))
        return style


def _with_own(style: Style, properties: Element | None) -> Style:
    if (outline := value_of(properties, "outlineLvl")) is not None:
        level = number_in(outline, _BODY_TEXT)
        style = replace(style, level=level + 1 if level < _BODY_TEXT else 0)
    if (list_id := value_of(properties, "numPr/numId")) is not None:
        style = replace(style, list_id=list_id)
    if (list_level := value_of(properties, "numPr/ilvl")) is not None:
        style = replace(style, list_level=min(number_in(list_level, 0), 8))
    return style


class Numbering:
    """Counts as Word does, so it must see every paragraph in order."""

    def __init__(self, root: Element | None) -> None:
        self._lists: dict[str, tuple[str, dict[int, Element]]] = {}
        self._restarts: dict[tuple[str, int], int] = {}
        self._counts: dict[str, dict[int, int]] = {}
        if root is None:
            return
        abstract = {one.get(f"{W}abstractNumId"): one for one in root.findall(f"{W}abstractNum")}
        for one in root.findall(f"{W}num"):
            list_id, abstract_id = one.get(f"{W}numId", ""), value_of(one, "abstractNumId") or ""
            levels = [*abstract.get(abstract_id, one).iter(f"{W}lvl"), *one.iter(f"{W}lvl")]
            self._lists[list_id] = abstract_id, {number_in(level.get(f"{W}ilvl"), 0): level for level in levels}
            for override in one.findall(f"{W}lvlOverride"):
                if start := value_of(override, "startOverride"):
                    self._restarts[list_id, number_in(override.get(f"{W}ilvl"), 0)] = number_in(start, 1)

    def next_label(self, style: Style) -> str:
        """Such as '3.2.1' or 'Table 4:'. Empty for a bullet."""
        abstract_id, levels = self._lists.get(style.list_id, ("", {}))
        at = style.list_level
        if at not in levels or value_of(levels[at], "numFmt") == "bullet":
            return ""
        counts = self._counts.setdefault(abstract_id, {})
        following = counts[at] + 1 if at in counts else number_in(value_of(levels[at], "start"), 1)
        counts[at] = self._restarts.pop((style.list_id, at), following)
        for deeper in range(at + 1, 9):
            counts.pop(deeper, None)

        def written(mark: re.Match[str]) -> str:
            level = levels.get(int(mark[1]) - 1)
            count = counts.setdefault(int(mark[1]) - 1, number_in(value_of(level, "start"), 1))
            return count_in(count, value_of(level, "numFmt") or "")

        return re.sub(r"%([1-9])", written, value_of(levels[at], "lvlText") or "").strip()
