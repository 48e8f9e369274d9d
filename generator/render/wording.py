"""`say` in templates: the macros of templates/wording.md.j2, and behind them the built-in ones."""

import re
from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache
from typing import Any

from generator.render.macro_files import MacroFiles
from generator.render.reach import for_templates
from generator.render.templates import BUILT_IN, SUFFIX, ReportLoader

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
    "without_chapter",
    "events",
)
_MACRO = re.compile(r"\{%[-+]?\s*macro\s+(\w+)")


@lru_cache(maxsize=256)
def macros_named_in(source: str) -> frozenset[str]:
    """Found without compiling it, which takes a hundred times as long."""
    return frozenset(_MACRO.findall(source))


class Macros:
    """Compiles a built-in file only when one of its macros is asked for."""

    def __init__(self, files: MacroFiles, loader: ReportLoader) -> None:
        self._files = files
        self._loader = loader
        self._of_files: dict[str, dict[str, Any]] = {}

    @cached_property
    def _own(self) -> dict[str, Any]:
        return self._files.macros_of("wording")

    def _of_file(self, file: str) -> dict[str, Any]:
        if file not in self._of_files:
            self._of_files[file] = self._files.macros_of(f"wording/{file}")
        return self._of_files[file]

    @cached_property
    def _named_in(self) -> dict[str, Collection[str]]:
        """By file. A macro that stands inside another is named, but not offered."""
        named: dict[str, Collection[str]] = {}
        for file in (*_FIRST_FILES, *_LATER_FILES):
            source, shown_as = self._loader.text_of(f"wording/{file}{SUFFIX}") or ("", "")
            # A report's own file of that name may set names in other ways too.
            named[file] = macros_named_in(source) if shown_as.startswith(BUILT_IN) else self._of_file(file)
        return named

    def names(self) -> set[str]:
        return set(self._own).union(*map(self._of_file, self._named_in))

    def find(self, name: str, *, for_built_in: bool) -> Any:
        """None if there is no such macro."""
        own = self._own.get(name)
        if own is not None and not for_built_in:
            return own
        for file, named in self._named_in.items():
            if name in named and name in self._of_file(file):
                built_in = self._of_file(file)[name]
                if own is None or (file in _LATER_FILES and getattr(own, "arguments", None) != built_in.arguments):
                    return built_in
                break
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
        # Found at once from now on.
        setattr(self, name, macro)
        return macro
