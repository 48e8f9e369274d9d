"""What templates may reach: plain values, and the classes that are opened to them here."""

from collections.abc import Callable
from typing import TypeVar

# Strings, lists and Jinja's own helpers, such as `loop`.
_OPEN_MODULES = ("builtins", "markupsafe", "jinja2.runtime", "jinja2.utils", "jinja2.filters", "jinja2.environment")
_PYTHON_ONLY: dict[type, frozenset[str]] = {}

Class = TypeVar("Class", bound=type)


def for_templates(*, python_only: tuple[str, ...] = ()) -> Callable[[Class], Class]:
    """Opens a class to templates. Each of its names becomes public interface, except those listed."""

    def register(cls: Class) -> Class:
        _PYTHON_ONLY[cls] = frozenset(python_only)
        return cls

    return register


def can_reach(owner: object, name: str) -> bool:
    if name.startswith("_") or isinstance(owner, type):
        return False
    if type(owner) in _PYTHON_ONLY:
        return name not in _PYTHON_ONLY[type(owner)]
    return type(owner).__module__.startswith(_OPEN_MODULES)
