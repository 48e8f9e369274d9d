"""`say` in templates: the macros of templates/wording.md.j2, and behind them the built-in ones."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from generator.render.macro_files import MacroFiles
from generator.render.reach import for_templates

# A report's macro always replaces one of these.
_FIRST_FILES = ("names", "tables", "revised_tables", "trends", "recalculations", "sections")
# These came later, when a report may already have used the name for a macro of its own. That one replaces the built-in
# one only if it takes the same arguments. Every new macro belongs in one of these files.
_LATER_FILES = (
    "words",
    "comparability",
    "causes",
    "revised_words",
    "documents",
    "citations",
    "lead",
    "findings",
    "method",
    "parameters",
    "outlook",
    "outlook_gaps",
    "reviews",
    "compliance",
    "compliance_exhibits",
    "general",
    "appendices",
    "abbreviations",
    "table_rows",
    "fuel_used",
    "overviews",
    "events",
)


class Macros:
    """Compiles a file only when a macro is asked for that no earlier file has."""

    def __init__(self, files: MacroFiles) -> None:
        self._files = files
        self._built_in: dict[str, Any] = {}
        self._later: set[str] = set()
        self._unread = [*_FIRST_FILES, *_LATER_FILES]

    @cached_property
    def _own(self) -> dict[str, Any]:
        return self._files.macros_of("wording")

    def _read_until(self, wanted: str) -> None:
        while self._unread and wanted not in self._built_in:
            file = self._unread[0]
            macros = self._files.macros_of(f"wording/{file}")
            self._built_in = macros | self._built_in
            if file in _LATER_FILES:
                self._later.update(macros)
            del self._unread[0]

    def names(self) -> set[str]:
        self._read_until("")
        return {*self._own, *self._built_in}

    def find(self, name: str, *, for_built_in: bool) -> Any:
        """None if there is no such macro."""
        own = self._own.get(name)
        if own is not None and not for_built_in:
            return own
        self._read_until(name)
        built_in: Any = self._built_in.get(name)
        if own is None or (name in self._later and getattr(own, "arguments", None) != built_in.arguments):
            return built_in
        return own


@for_templates()
class Wording:
    """The macros as a report's own templates see them, or as the built-in layouts and the program do."""

    def __init__(self, macros: Macros, *, for_built_in: bool) -> None:
        self._macros = macros
        self._for_built_in = for_built_in

    def __dir__(self) -> Iterable[str]:
        return self._macros.names()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        macro = self._macros.find(name, for_built_in=self._for_built_in)
        if macro is None:
            raise AttributeError(name)
        return macro
