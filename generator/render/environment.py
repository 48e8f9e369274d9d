"""The sandbox in which templates run."""

from pathlib import Path
from types import CodeType
from typing import Any

from jinja2 import StrictUndefined, Undefined, nodes
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from generator.model.errors import did_you_mean
from generator.render.reach import can_reach
from generator.render.syntax import MarkdownSyntax, check_inheritance
from generator.render.templates import BUILT_IN, ReportLoader

# What `say` means in a built-in layout; see wording.py.
BUILT_IN_SAY = "built_in_say"
_LONGEST_REPETITION = 100_000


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
        self._code: dict[tuple[str, str], CodeType] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        # A report's own template is checked against its layouts while it is compiled, and those may change.
        if bucket.code and bucket.code.co_filename.startswith(BUILT_IN):
            self._code[bucket.key, bucket.checksum] = bucket.code


_COMPILED_LAYOUTS = _CompiledLayouts()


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
            bytecode_cache=_COMPILED_LAYOUTS,
        )
        self._safe: dict[tuple[type, str], bool] = {}
        # Their output is random, and the same data must give the same bytes.
        del self.globals["lipsum"], self.filters["random"]

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        tree = super()._parse(source, name, filename)
        if name and filename and name != filename and not filename.startswith(BUILT_IN):
            check_inheritance(self, tree, name, filename)
        if filename and filename.startswith(BUILT_IN):
            for node in tree.find_all(nodes.Name):
                if node.name == "say":
                    node.name = BUILT_IN_SAY
        return tree

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """The answer depends only on the type, and is slow to find."""
        known = self._safe.get((type(obj), attr))
        if known is None:
            known = self._safe[type(obj), attr] = can_reach(obj, attr) and super().is_safe_attribute(obj, attr, value)
        return known

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "**" or _is_a_long_repetition(left, right) or _is_a_long_repetition(right, left):
            raise SecurityError("templates cannot raise to a power or build very long text")
        return left * right

    def forget_imports(self) -> None:
        """A file of macros that was imported for another edition would still see that edition."""
        for template in (self.cache or {}).values():
            template._module = None  # noqa: SLF001 - Jinja has no public way to drop it.


def _is_a_long_repetition(repeated: Any, times: Any) -> bool:
    is_a_repetition = isinstance(repeated, str | list | tuple) and isinstance(times, int)
    return is_a_repetition and len(repeated) * times > _LONGEST_REPETITION


def require_defined(value: object) -> None:
    if isinstance(value, Undefined):
        str(value)
