"""The libraries for PDF and Word are an extra of the installation, and may be missing."""

from collections.abc import Iterable
from importlib.util import find_spec

from generator.model.errors import refusal


def require_extra(modules: Iterable[str], needed_by: str = "PDF and Word need") -> None:
    for module in modules:
        if not find_spec(module):
            raise refusal(
                f'{needed_by} the extra "export": in the folder of iir-generator, run pip install ".[export]"', ""
            )
