"""`say` in templates: the macros of templates/wording.md.j2, and behind them the built-in ones."""

from collections.abc import Iterable
from typing import Any

from jinja2 import Environment

from generator.render.reach import for_templates
from generator.render.templates import SUFFIX

_BUILT_IN = ("names", "tables", "trends", "recalculations", "sections", "documents")


@for_templates()
class Wording:
    """Compiles a file of macros only when one is asked for that no earlier file has."""

    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self._macros: dict[str, Any] = {}
        self._unread = ["wording", *(f"wording/{name}" for name in _BUILT_IN)]

    def _read_until(self, wanted: str) -> None:
        while self._unread and wanted not in self._macros:
            module = self._environment.get_template(self._unread[0] + SUFFIX).make_module()
            for name, macro in vars(module).items():
                if not name.startswith("_"):
                    self._macros.setdefault(name, macro)
            del self._unread[0]

    def __dir__(self) -> Iterable[str]:
        self._read_until("")
        return self._macros

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):
            self._read_until(name)
        if name not in self._macros:
            raise AttributeError(name)
        return self._macros[name]
