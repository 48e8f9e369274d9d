"""The libraries for PDF and Word are an extra of the installation, and may be missing."""

import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from generator.model.errors import refusal

# uv and pipx keep the program in an environment that pip does not reach. Each leaves a file of its own there.
_INSTALL_LINES = {
    "uv-receipt.toml": 'uv tool install --reinstall --python 3.11 ".[export]"',
    "pipx_metadata.json": 'pipx install --force ".[export]"',
}


def require_extra(modules: Iterable[str], needed_by: str = "PDF and Word need") -> None:
    for module in modules:
        if not find_spec(module):
            raise refusal(f'{needed_by} the extra "export": in the folder of iir-generator, run {_install_line()}', "")


def _install_line() -> str:
    for file, line in _INSTALL_LINES.items():
        if (Path(sys.prefix) / file).is_file():
            return line
    return 'pip install ".[export]"'
