"""Does what the tutorial tells its reader to do, in its order and with its words."""

import re
import shlex
import shutil
from contextlib import chdir
from pathlib import Path

import openpyxl
from support import REPOSITORY, iir

DOCS = REPOSITORY / "docs"
_BLOCK = re.compile(r'(?ms)^```(\w+)(?: title="([^"]+)")?\n(.*?)^```')
_CORRECTION = re.compile(r"(?s)Open `(\S+\.xlsx)`.*?sheet `(\d+)`, change cell `(\w+)` from `(\S+)` to `(\S+)`")


def follow_tutorial(folder: Path):
    """Yields the number of each step when it is done. The preview is left to the caller."""
    shutil.copytree(DOCS / "practice", folder, dirs_exist_ok=True)
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    for number, step in re.findall(r"(?ms)^## (\d+)\. (.*?)(?=^## )", text):
        with chdir(folder):
            _do_step(step)
        yield int(number)


def correction_in(text):
    """The workbook, sheet and cell, and the figures before and after."""
    found = _CORRECTION.search(text)
    return found.groups() if found else None


def _do_step(step):
    if correction := correction_in(step):
        _correct_cell(*correction)
    printed = ""
    for language, title, content in _BLOCK.findall(step):
        if language == "console":
            printed = "".join(_run(line) for line in content.splitlines())
        elif language == "text":
            _find_lines(content, printed)
        elif language == "toml":
            Path(title).write_text(content, encoding="utf-8")
        elif language == "diff":
            _edit_lines(Path(title), content)


def _run(line):
    if line == "iir serve":
        return ""
    program, *arguments = shlex.split(line)
    done = iir(".", *arguments)
    assert (program, done.code) == ("iir", 0), (line, done)
    return done.out + done.err


def _find_lines(shown, printed):
    for line in shown.splitlines():
        assert line == "..." or line in printed, (line, printed)


def _correct_cell(file, sheet, address, wrong, right):
    book = openpyxl.load_workbook(file)
    assert book[sheet][address].value == float(wrong)
    book[sheet][address] = float(right)
    book.save(file)


def _edit_lines(path, difference):
    lines = path.read_text(encoding="utf-8").splitlines()
    place = 0
    for line in difference.splitlines():
        mark, text = line[0], line[1:]
        if mark == "+":
            lines.insert(place, text)
        else:
            place = lines.index(text)
        if mark == "-":
            del lines[place]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
