"""One template: its blocks, and in which of them the built-in content stays."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from generator.edit.adopt.document import Generated, Heading
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.writing.signs import comment, quoted
from generator.edit.adopt.writing.walking import every_block
from generator.render.templates import BUILT_IN, SUFFIX

_SUPER = "{{ super() }}"
_BLOCK = re.compile(r"\{% block (\w+) %\}\n(.*?)\n\{% endblock %\}\n", re.DOTALL)
_ORDER = (
    *("introduction", "summary", "description", "codes", "method", "activity", "factors", "emissions", "trends"),
    *("completeness", "recalculations", "uncertainty", "improvements", "faq"),
)
_BUILT_IN_FIRST = ("summary", "codes", "recalculations")
_ACTIVITY_CHART = "{{ say.activity_chart(chapter) }}"
_GIVES_WAY = comment("The adopted text has what this block would print. To print that too, call super() here.")


@dataclass(frozen=True)
class Written:
    passage: Passage
    text: str


def template_text(earlier: str, written: Sequence[Written], said: set[str], year: int) -> str:
    """`earlier` is what a former run wrote. `said` are the blocks whose built-in sentences the text repeats."""
    destination = written[0].passage.destination
    if not destination.block:
        return "\n\n".join(filter(None, (earlier.strip(), _joined(written, year)))) + "\n"
    written = _with_sections_after_the_codes(written)
    bodies = dict(_BLOCK.findall(earlier))
    for block in dict.fromkeys(one.passage.destination.block for one in written):
        own = [one for one in written if one.passage.destination.block == block]
        if block in bodies:
            bodies[block] += f"\n\n{_joined(own, year)}"
        else:
            bodies[block] = _with_built_in(own, year)
    if destination.home != Home.PAGE:
        for block in sorted(said | _stood_for(written)):
            bodies[block] = _without_built_in(block, bodies.get(block, _SUPER), keep_chart=block not in said)
    texts = [f'{{% extends "{_layout_of(destination)}" %}}']
    for block in sorted(bodies, key=lambda name: _ORDER.index(name) if name in _ORDER else len(_ORDER)):
        texts.append(f"{{% block {block} %}}\n{bodies[block]}\n{{% endblock %}}")
    return "\n\n".join(texts) + "\n"


def _with_sections_after_the_codes(written: Sequence[Written]) -> list[Written]:
    """The key category table follows the description, and must not come to stand under one of the team's headings."""
    result, is_under_a_heading = [], False
    for one in written:
        destination = one.passage.destination
        is_description = (destination.home, destination.block) == (Home.CATEGORY, "description")
        if is_description and _has_a_heading(one.passage):
            is_under_a_heading = True
        if is_description and is_under_a_heading:
            moved = replace(one.passage, destination=replace(destination, block="codes"))
            result.append(Written(moved, one.text))
        else:
            result.append(one)
    return result


def _layout_of(destination: Destination) -> str:
    if destination.home == Home.PAGE:
        return f"{BUILT_IN}pages/{destination.name}{SUFFIX}"
    return f"chapter{SUFFIX}"


def _with_built_in(written: Sequence[Written], year: int) -> str:
    """After the team's opening words, but not under one of its headings."""
    destination = written[0].passage.destination
    if destination.block == "without_comparison":
        # By itself, it would say that there are no recalculations.
        built_in = f"{{{{ report.recalculation_reason if report.submission == {year} else super() }}}}"
        return f"{built_in}\n\n{_joined(written, year)}"
    if destination.block == "faq":
        return _joined(written, year)
    opening = 0
    if destination.home != Home.PAGE and destination.block not in _BUILT_IN_FIRST:
        while opening < len(written) and not _has_a_heading(written[opening].passage):
            opening += 1
    return "\n\n".join(filter(None, (_joined(written[:opening], year), _SUPER, _joined(written[opening:], year))))


def _has_a_heading(passage: Passage) -> bool:
    return any(isinstance(block, Heading) for block in passage.blocks)


def _stood_for(written: Sequence[Written]) -> set[str]:
    """A table that is printed for one submission only cannot take the place of one that is printed for all."""
    blocks = set()
    for one in written:
        for block in every_block(one.passage.blocks):
            if isinstance(block, Generated) and not one.passage.is_dated:
                blocks.add(block.stands_for)
    return blocks - {"", "recalculations"}


def _without_built_in(block: str, body: str, *, keep_chart: bool) -> str:
    if block == "activity" and keep_chart:
        return body.replace(_SUPER, f"{_GIVES_WAY}\n{_ACTIVITY_CHART}")
    return body.replace(_SUPER, _GIVES_WAY)


def _joined(written: Sequence[Written], year: int) -> str:
    texts = []
    for (file, condition), group in groupby(written, lambda one: (one.passage.document.file, _condition(one, year))):
        text = "\n\n".join(one.text for one in group)
        if condition:
            text = f"{{% if {condition} %}}\n{text}\n{{% endif %}}"
        texts.append(f"{comment(f'Adopted from {file}')}\n{text}")
    return "\n\n".join(texts)


def _condition(written: Written, year: int) -> str:
    destination = written.passage.destination
    conditions = []
    if destination.subject:
        name = "sector.id" if destination.name == "sector" else "pollutant.code"
        conditions.append(f"{name} == {quoted(destination.subject)}")
    if written.passage.is_dated:
        conditions.append(f"report.submission == {year}")
    return " and ".join(conditions)
