"""The sandbox in which templates run, and their errors traced to a file and line."""

import sys
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import FrameType
from typing import Any

from jinja2 import StrictUndefined, TemplateNotFound, TemplateSyntaxError, Undefined, UndefinedError, nodes
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from generator.model.errors import Place, Problem, ReportError, did_you_mean
from generator.render.syntax import MarkdownSyntax, check_inheritance
from generator.render.templates import BUILT_IN, SUFFIX, ReportLoader

_BUILT_IN_WORDING = ("names", "tables", "trends", "recalculations", "sections", "documents")
_WORDING = ("wording", *(f"wording/{name}" for name in _BUILT_IN_WORDING))
_OPEN_MODULES = (
    "builtins",
    "markupsafe",
    "jinja2.runtime",
    "jinja2.utils",
    "jinja2.filters",
    "jinja2.environment",
    *(f"generator.render.{name}" for name in ("views", "text", "tables", "environment")),
)
_LONGEST_REPETITION = 100_000


class _Unknown(StrictUndefined):
    @property
    def _undefined_message(self) -> str:
        if self._undefined_hint or not isinstance(self._undefined_name, str):
            return super()._undefined_message
        known = [name for name in dir(self._undefined_obj) if not name.startswith("_")]
        return f"the name '{self._undefined_name}' is undefined. {did_you_mean(self._undefined_name, known)}".strip()


class ReportEnvironment(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, root: Path) -> None:
        super().__init__(
            loader=ReportLoader(root),
            undefined=_Unknown,
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            extensions=[MarkdownSyntax],
            # Folding constants would print them without the checks that all other output gets.
            optimized=False,
        )
        self._safe: dict[tuple[type, str], bool] = {}
        # Its output is random, and the same data must give the same bytes.
        del self.globals["lipsum"], self.filters["random"]

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        tree = super()._parse(source, name, filename)
        if name and filename and name != filename and not filename.startswith(BUILT_IN):
            check_inheritance(self, tree, name, filename)
        return tree

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Only views and plain values have attributes here. The answer depends on the type and is slow to find."""
        if (known := self._safe.get((type(obj), attr))) is None:
            is_open = type(obj).__module__.startswith(_OPEN_MODULES) and not isinstance(obj, type)
            known = self._safe[type(obj), attr] = is_open and super().is_safe_attribute(obj, attr, value)
        return known

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        repeats = any(isinstance(side, str | list | tuple) for side in (left, right))
        sizes = [len(side) if isinstance(side, str | list | tuple) else side for side in (left, right)]
        if operator == "**" or (repeats and sizes[0] * sizes[1] > _LONGEST_REPETITION):
            raise SecurityError("templates cannot raise to a power or build very long text")
        return left * right


class Wording:
    """`say` in templates: the macros of templates/wording.md.j2, and behind them the built-in ones."""

    def __init__(self, environment: ReportEnvironment) -> None:
        self._environment = environment
        self._macros: dict[str, Any] = {}
        self._unread = list(_WORDING)

    def _read_until(self, wanted: str) -> None:
        while self._unread and wanted not in self._macros:
            module = self._environment.get_template(self._unread[0] + SUFFIX).make_module()
            self._macros = {name: macro for name, macro in vars(module).items() if name[0] != "_"} | self._macros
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


def calling_place() -> Place | None:
    """The line of the template that is running; an author's own template if there is one on the stack."""
    frame: FrameType | None = sys._getframe(1)
    places = []
    while frame:
        if template := frame.f_globals.get("__jinja_template__"):
            places.append(Place(template.filename, line=template.get_corresponding_lineno(frame.f_lineno)))
        frame = frame.f_back
    return _most_useful(places)


def _most_useful(places: list[Place]) -> Place | None:
    return next((place for place in places if not place.file.startswith(BUILT_IN)), places[0] if places else None)


def template_problems(error: Exception, environment: ReportEnvironment) -> list[Problem] | None:
    """What went wrong in a template, in an author's terms. None if no template was at fault."""
    frames = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    places = [Place(name, line=line) for name, line in reversed(frames) if name.startswith(("templates/", BUILT_IN))]
    if isinstance(error, TemplateSyntaxError):
        places = [Place(error.filename or "", line=error.lineno)]
    place = _most_useful(places)
    excerpt = _line_at(place, environment) if place else ""
    if isinstance(error, ReportError):
        return [p if p.place else Problem(p.cause, p.remedy, place, excerpt) for p in error.problems]
    return [Problem(*_explain(error), place, excerpt)] if place else None


def _explain(error: Exception) -> tuple[str, str]:
    see = "The manual's page on templates lists every name that they can use."
    if isinstance(error, TemplateSyntaxError):
        return str(error.message), "Correct the template."
    if isinstance(error, TemplateNotFound):
        return f"there is no template '{error.name}'", "A template can only name files inside templates/."
    if isinstance(error, SecurityError):
        return f"this is not allowed in a template: {error}", see
    if isinstance(error, UndefinedError):
        return str(error), see
    if isinstance(error, RecursionError):
        return "the template calls itself without end", "Remove the call or the include."
    return f"the template cannot be rendered: {error}", see


def _line_at(place: Place, environment: ReportEnvironment) -> str:
    assert environment.loader
    try:
        lines = environment.loader.get_source(environment, place.file.removeprefix("templates/"))[0].split("\n")
    except (TemplateNotFound, ReportError):
        return ""
    return lines[place.line - 1].strip()[:200] if place.line and place.line <= len(lines) else ""


def require_defined(value: object) -> None:
    if isinstance(value, Undefined):
        str(value)
