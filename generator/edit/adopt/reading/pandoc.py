"""Runs pandoc, so that a document can make it open no file and no address."""

import json
import subprocess
from typing import Any

import pypandoc

from generator.model import limits
from generator.model.errors import Place, refusal

# An element of pandoc's tree: its type under 't', and its content under 'c'.
Node = dict[str, Any]
_OUT_OF_MEMORY = 251
_SPLIT_IT = "Split it into several files. If it is small, look for markup that is opened many times and never closed."


def parse(content: bytes, form: str, name: str) -> list[Node]:
    blocks: list[Node] = json.loads(convert(content, form, "json", name))["blocks"]
    return blocks


def convert(content: bytes, form: str, target: str, name: str) -> bytes:
    # A larger nursery saves pandoc most of its garbage collection.
    memory = ["+RTS", "-A32m", f"-M{limits.PANDOC_BYTES}", "-RTS"]
    try:
        command = [pypandoc.get_pandoc_path(), *memory, "--sandbox", f"--from={form}", f"--to={target}", "--output=-"]
        done = subprocess.run(command, input=content, capture_output=True, timeout=limits.PANDOC_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        cause = f"pandoc did not finish reading it within the limit of {limits.PANDOC_SECONDS} seconds"
        raise refusal(cause, _SPLIT_IT, Place(name)) from None
    except OSError as error:
        raise refusal(f"pandoc cannot be started: {error}", 'Install the extra "export" again.') from None
    if done.returncode == _OUT_OF_MEMORY:
        cause = f"pandoc needs more than the limit of {limits.PANDOC_BYTES // 2**20} MB of memory to read it"
        raise refusal(cause, _SPLIT_IT, Place(name))
    if done.returncode:
        reason = " ".join(done.stderr.decode(errors="replace").split())[:300] or "it was stopped"
        remedy = "Open it in the program that wrote it, save it under a new name, and use that file."
        raise refusal(f"pandoc cannot read it: {reason}", remedy, Place(name))
    return done.stdout
