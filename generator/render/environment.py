"""The sandbox in which templates run."""

import re
from collections.abc import Callable, MutableMapping, Sequence
from numbers import Integral
from pathlib import Path
from types import BuiltinMethodType, CodeType, MethodType
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateSyntaxError, Undefined, nodes
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.exceptions import SecurityError
from jinja2.parser import Parser
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from generator.model.errors import did_you_mean
from generator.render import growth
from generator.render.budget import Budget
from generator.render.metering import MeteredCode
from generator.render.reach import can_reach
from generator.render.syntax import MarkdownSyntax, check_inheritance
from generator.render.templates import BUILT_IN, ReportLoader

# What `say` means in a built-in layout; see wording.py.
BUILT_IN_SAY = "built_in_say"
_LONGEST_REPETITION = 100_000
_MOST_LEVELS = 150
_STEPS_OF_AN_ITEM = 5
_METHOD_TYPES = (MethodType, BuiltinMethodType)
_TOO_DEEP = "loops, conditions or brackets are nested too deeply"


class _Unknown(StrictUndefined):
    """Suggests the name that was probably meant."""

    @property
    def _undefined_message(self) -> str:
        if self._undefined_hint or not isinstance(self._undefined_name, str):
            return super()._undefined_message
        known = [name for name in dir(self._undefined_obj) if can_reach(self._undefined_obj, name)]
        return f"the name '{self._undefined_name}' is undefined. {did_you_mean(self._undefined_name, known)}".strip()


class _CompiledLayouts(BytecodeCache):
    """The built-in layouts are compiled once in a process, however many reports it renders."""

    def __init__(self) -> None:
        self.code: dict[tuple[str, str], CodeType] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self.code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        # A report's own template is checked against its layouts while it is compiled, and those may change.
        if bucket.code and bucket.code.co_filename.startswith(BUILT_IN):
            self.code[bucket.key, bucket.checksum] = bucket.code


COMPILED_LAYOUTS = _CompiledLayouts()


class ReportEnvironment(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**", "%"})
    code_generator_class = MeteredCode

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
            bytecode_cache=COMPILED_LAYOUTS,
        )
        self._served: ReportLoader | None = None
        self._safe: dict[tuple[type, str], bool] = {}
        # Their output is random, and the same data must give the same bytes.
        del self.globals["lipsum"], self.filters["random"]
        self.budget = Budget()
        for name, estimate in growth.FILTERS.items():
            self.filters[name] = growth.paying_filter(self.filters[name], estimate, self.budget)

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        parser = Parser(self, source, name, filename)
        try:
            tree = parser.parse()
        except RecursionError:
            raise TemplateSyntaxError(_TOO_DEEP, parser.stream.current.lineno, name, filename) from None
        _refuse_deep_nesting(tree, name, filename)
        if name and filename and name != filename and not filename.startswith(BUILT_IN):
            check_inheritance(self, tree, name, filename)
        if filename and filename.startswith(BUILT_IN):
            for node in tree.find_all(nodes.Name):
                if node.name == "say":
                    node.name = BUILT_IN_SAY
        return tree

    def _compile(self, source: str, filename: str) -> CodeType:
        try:
            return super()._compile(source, filename)
        except SyntaxError as error:
            # Jinja accepts more than Python does, such as over twenty loops inside each other.
            line = _template_line(source, error.lineno or 0)
            raise TemplateSyntaxError(error.msg, line, filename, filename) from None

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """The answer depends only on the type, and is slow to find."""
        known = self._safe.get((type(obj), attr))
        if known is None:
            known = self._safe[type(obj), attr] = can_reach(obj, attr) and super().is_safe_attribute(obj, attr, value)
        return known

    def wrap_str_format(self, value: Any) -> Callable[..., Any] | None:
        """Jinja asks this of every attribute, so it is where the methods that pad and repeat are caught."""
        if not isinstance(value, _METHOD_TYPES) or value.__name__ not in growth.METHODS:
            return None
        owner = value.__self__
        if not isinstance(owner, str | bytes | int):
            return None
        method = super().wrap_str_format(value) or value
        return growth.paying_method(method, owner, growth.METHODS[value.__name__], self.budget)

    def call_filter(self, name: str, value: Any, args: Sequence[Any] | None = None, *more: Any, **options: Any) -> Any:
        """`map` comes here for each item."""
        self.budget.spend(_STEPS_OF_AN_ITEM)
        for given in (value, *(args or ())):
            self.budget.processed(given)
        return super().call_filter(name, value, args, *more, **options)

    def call_test(self, name: str, value: Any, args: Sequence[Any] | None = None, *more: Any, **options: Any) -> Any:
        """`select` and its kin come here for each item."""
        self.budget.spend(_STEPS_OF_AN_ITEM)
        for argument in args or ():
            self.budget.searched(argument)
        return super().call_test(name, value, args, *more, **options)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "%":
            if isinstance(left, str | bytes):
                self.budget.reserve(growth.percent_formatted(left, [right]))
            return left % right
        if operator == "**" or _is_a_long_repetition(left, right) or _is_a_long_repetition(right, left):
            raise SecurityError("templates cannot raise to a power or build very long text")
        return self.budget.copied(left * right)

    def _load_template(self, name: str, globals: MutableMapping[str, Any] | None) -> Template:
        """Every template is fetched through here, compiled or not, so a page that is watched is seen to read it."""
        if self._served is not None:
            self._served.text_of(name)
        return super()._load_template(name, globals)

    def serve(self, loader: ReportLoader) -> None:
        """Turns to the stage that has this loader."""
        if loader is self._served:
            return
        self._served = loader
        # A file of macros that was imported for another stage would still see that one's views.
        for template in (self.cache or {}).values():
            template._module = None  # noqa: SLF001 - Jinja has no public way to drop it.


def _is_a_long_repetition(repeated: Any, times: Any) -> bool:
    is_a_repetition = isinstance(repeated, str | bytes | list | tuple) and isinstance(times, Integral)
    return is_a_repetition and len(repeated) * int(times) > _LONGEST_REPETITION


def _refuse_deep_nesting(tree: nodes.Template, name: str | None, filename: str | None) -> None:
    """Whatever goes through the tree later calls itself for each level."""
    level: list[nodes.Node] = [tree]
    for _ in range(_MOST_LEVELS):
        level = [child for node in level for child in node.iter_child_nodes()]
    if level:
        raise TemplateSyntaxError(_TOO_DEEP, level[0].lineno or 1, name, filename)


def _template_line(code: str, code_line: int) -> int:
    """Compiled code ends with a list of the template's lines, each with the line of code where it begins."""
    line = 1
    for of_template, of_code in re.findall(r"(\d+)=(\d+)", code.rpartition("debug_info")[2]):
        if int(of_code) <= code_line:
            line = int(of_template)
    return line


def require_defined(value: object) -> None:
    if isinstance(value, Undefined):
        str(value)
