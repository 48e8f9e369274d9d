"""What a page's file name or folder says that it is about."""

import re
from dataclasses import replace

from generator.edit.adopt.placing.headings import HeadingReader, Said
from generator.edit.adopt.placing.homes import Homes
from generator.edit.adopt.placing.names import Names
from generator.edit.adopt.placing.scope import Kind, Scope

# A wiki gives these names to the page that stands for its folder.
_INDEX_PAGES = ("start", "index", "readme")


def scope_of_file(file: str, reader: HeadingReader, homes: Homes, names: Names) -> Scope:
    steps = re.split(r"[/\\:]", re.sub(r"\.[A-Za-z]{2,8}$", "", file))
    if steps[-1].casefold() in _INDEX_PAGES and len(steps) > 1:
        steps.pop()
    said = _read(steps[-1], reader)
    folder = _read(steps[-2], reader) if len(steps) > 1 else Said(text="")
    if said.codes:
        return homes.of_codes(said.codes, said.text)
    if part := names.part(said.words, ""):
        home = names.category_of[part]
        return Scope(kind=Kind.CHAPTER, codes=(home,), home=home, part=part)
    # 'projections/railways' is no chapter on railways.
    if folder.page in ("trends", "recalculations") and said.pollutant:
        return replace(homes.of_page(folder.page), pollutant=said.pollutant)
    if folder.page in ("projections", "adjustments"):
        return homes.of_page(folder.page)
    if len(said.named) == 1 and not folder.page:
        return homes.of_codes(said.named, said.text)
    if said.page and not (folder.codes or folder.named):
        return homes.of_page(said.page)
    return Scope()


def _read(step: str, reader: HeadingReader) -> Said:
    without_year = re.sub(r"(?<!\d)(?:19|20)\d\d(?!\d)", "", step)
    words = re.sub(r"_|-(?=[^\W\d]{3})", " ", without_year).strip(" -")
    # Wikis write every name in small letters.
    return reader.read(re.sub(r"^\d+[. -]?[a-l](?![a-z]{2})", lambda code: code[0].upper(), words))
