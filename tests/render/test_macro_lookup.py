"""Macros are found by their names, before their file is compiled."""

from support import RAILWAYS, edition_of

from generator.render.engine import Engine
from generator.render.renderer import Renderer
from generator.render.templates import LAYOUTS, SUFFIX
from generator.render.wording import macros_named_in


def test_the_search_finds_all_that_a_built_in_file_offers(report):
    edition = edition_of(report(RAILWAYS))
    engine = Engine(edition)
    # It gives the engine its filters.
    Renderer(edition, engine)
    for path in (LAYOUTS / "wording").iterdir():
        compiled = engine.macro_files.macros_of(f"wording/{path.name.removesuffix(SUFFIX)}")
        assert compiled and compiled.keys() <= macros_named_in(path.read_text(encoding="utf-8")), path.name
