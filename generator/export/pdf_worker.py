"""Typesets one part of a large PDF in a process of its own, since Typst gives no memory back.

It reads a job of pdf_parts.py as JSON, and answers likewise.
"""

import json
import re
import signal
import sys
from pathlib import Path
from typing import Any

import typst

_LABEL = re.compile(r"<([\w-]+)>")
_PLACE = "it => (it.location().page(), it.location().position().y.pt())"
_BOOKMARKED = "it => if it.bookmarked == auto { it.outlined } else { it.bookmarked }"
_LEVELS = f"query(heading).filter({_BOOKMARKED}).map(it => it.level)"
# In points from the top of the page, as layout.typ sets its margins.
_TOP_OF_TEXT = 63
_FOOT_OF_TEXT = 779


def typeset(job: dict[str, Any]) -> dict[str, Any]:
    source = Path(job["file"]).with_suffix(".typ")
    blocks = job["blocks"]
    source.write_text(_with_seams(job["preamble"], blocks, job["possible_ends"]), encoding="utf-8")
    compiler = typst.Compiler(str(source), root=str(source.parent), sys_inputs=job["inputs"])
    if job["possible_ends"]:
        seams = json.loads(compiler.eval(f"query(<seam>).map({_PLACE})"))
        blocks = blocks[: _best_end(job["possible_ends"], seams)]
        # The compiler remembers its work, so this second run costs little.
        source.write_text(_with_seams(job["preamble"], blocks, []), encoding="utf-8")
    compiler.compile(output=job["file"], pdf_tags=job["tagged"])

    labels = sorted(set(_LABEL.findall("\n".join(blocks))))
    names = json.dumps([label for label in labels if label.isascii()])
    found = f"json(bytes({json.dumps(names)})).map(name => (name, query(label(name)).map({_PLACE})))"
    anchors, levels = json.loads(compiler.eval(f"({found}, {_LEVELS})"))
    return {
        "blocks": len(blocks),
        "anchors": {name: places[0] for name, places in anchors if places},
        "levels": levels,
    }


def _with_seams(preamble: str, blocks: list[str], seams: list[int]) -> str:
    code = [preamble]
    for number, block in enumerate(blocks):
        if number in seams:
            code.append("#metadata(none)<seam>")
        code.append(block)
    return "\n\n".join(code)


def _best_end(possible_ends: list[int], seams: list[tuple[int, float]]) -> int:
    """The last block that begins a page anyway, or else the one that leaves the least of a page empty."""
    gaps = {}
    for end, (_, top) in zip(possible_ends, seams, strict=True):
        gaps[end] = 0 if top <= _TOP_OF_TEXT else max(_FOOT_OF_TEXT - top, 1)
    return min(reversed(possible_ends), key=gaps.__getitem__)


if __name__ == "__main__":
    # Ctrl+C is for the parent, which ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        answer = typeset(json.load(sys.stdin))
    except typst.TypstError as error:
        answer = {"error": error.message}
    print(json.dumps(answer))
