"""Formulas in TeX. One that is only a name with an index, such as CO_2, becomes ordinary text."""

import re
from dataclasses import replace

from generator.edit.adopt.document import Block, Inlines, Look, Words
from generator.edit.adopt.reading.source import Source, quoted
from generator.edit.adopt.rewriting import changed
from generator.model.errors import Place

_FONT = re.compile(r"\\(?:mathrm|text|textrm|mathit|mathbf|rm)\s*\{([^{}]*)\}")
_INDEX = r"([_^])(?:\{([^{}\\_^]*)\}|([^\W_]))"
_NAME_WITH_INDEX = re.compile(rf"(?:[^\W_]|[ .,/()]|{_INDEX})+")


def formula(tex: str, look: Look) -> list[Words]:
    plain = _FONT.sub(r"\1", tex).strip()
    if not _NAME_WITH_INDEX.fullmatch(plain):
        return [Words(tex.strip(), Look(code=True, formula=True))]
    pieces: list[Words] = []
    done = 0
    for index in re.finditer(_INDEX, plain):
        shifted = replace(look, subscript=index[1] == "_", superscript=index[1] == "^")
        pieces += [Words(plain[done : index.start()], look), Words(index[2] or index[3] or "", shifted)]
        done = index.end()
    return [*pieces, Words(plain[done:], look)]


def name_formulas(blocks: tuple[Block, ...], source: Source) -> None:
    def tell(inlines: Inlines, place: Place) -> Inlines:
        for inline in inlines:
            if isinstance(inline, Words) and inline.look.formula:
                remedy = "Type it as plain text, or have it typeset with the extension pymdownx.arithmatex."
                source.tell(f"the formula {quoted(inline.text)} prints as this TeX source", remedy, place)
        return inlines

    changed(blocks, tell)
