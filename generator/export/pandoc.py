"""Runs the pandoc that pip installed."""

import subprocess
from importlib.resources import as_file, files
from pathlib import Path

import pypandoc

from generator.model.errors import refusal

FIND_THE_CHAPTER = "Export single categories with --category to find the chapter that causes it."


def run_pandoc(html: str, folder: Path, *arguments: str) -> bytes:
    """Pictures are looked for in `folder`."""
    with as_file(files(__package__) / "filter.lua") as lua:
        command = [
            pypandoc.get_pandoc_path(),
            "--from=html-auto_identifiers",
            f"--lua-filter={lua}",
            "--output=-",
            *arguments,
        ]
        done = subprocess.run(command, input=html.encode(), capture_output=True, cwd=folder, check=False)
    if done.returncode:
        cause = f"pandoc failed: {done.stderr.decode(errors='replace').strip()[:500]}"
        raise refusal(cause, FIND_THE_CHAPTER)
    return done.stdout
