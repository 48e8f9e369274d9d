"""TOML files, validated, with every error on its line."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from generator.model.errors import Place, Problem, ReportError
from generator.read.text import read_text
from generator.read.toml_sections import advice_on_invalid, advice_on_unknown

Parsed = TypeVar("Parsed")


@dataclass(frozen=True)
class TomlFile:
    """It keeps its lines, because tomllib does not tell where a value stood."""

    name: str
    lines: list[str]
    content: dict[str, Any]

    def place(self, *keys: str | int) -> Place:
        """The line of the last of the nested keys that can be found."""
        at = 0
        for key in keys:
            match key:
                case str():
                    at = self._find_key(key, at)
                case int():
                    at = self._find_repetition(key, at)
        return Place(self.name, line=at + 1)

    def _find_key(self, key: str, start: int) -> int:
        """The first line from `start` on that names the key; `start` if none does."""
        pattern = re.compile(rf"""(^|[\[.{{,])\s*["']?{re.escape(key)}["']?\s*[=\].]""")
        for at in range(start, len(self.lines)):
            without_comment = self.lines[at].split("#")[0]
            if pattern.search(without_comment):
                return at
        return start

    def _find_repetition(self, index: int, start: int) -> int:
        """Each entry of an array of tables repeats its header, such as [[accept]]. The first is at `start`."""
        header = self.lines[start].strip()
        repetitions = [at for at in range(start, len(self.lines)) if self.lines[at].strip() == header]
        if index < len(repetitions):
            return repetitions[index]
        return start

    def validated(self, shape: type[Parsed]) -> Parsed:
        try:
            return TypeAdapter(shape).validate_python(self.content)
        except ValidationError as error:
            # One problem a line: a value that may have several types fails once for each.
            problems = {self.place(*entry["loc"]): self._problem(entry, shape) for entry in error.errors()}
            raise ReportError(*problems.values()) from None

    def _problem(self, entry: Mapping[str, Any], shape: Any) -> Problem:
        location: Sequence[str | int] = entry["loc"]
        name = _setting_name(location)
        place = self.place(*location)
        excerpt = self.lines[(place.line or 1) - 1].strip()
        if entry["type"] == "extra_forbidden":
            return Problem(f"unknown setting '{name}'", advice_on_unknown(name, location, shape), place, excerpt)
        if entry["type"] == "missing":
            return Problem(f"'{name}' is missing", f"Add a line {name} = ...", place, excerpt)
        reason = entry["msg"].removeprefix("Value error, ")
        return Problem(f"'{name}' is not valid: {reason}", advice_on_invalid(name, location, shape), place, excerpt)


def _setting_name(location: Sequence[str | int]) -> str:
    """The innermost key that was written in the file; pydantic adds positions and the names of types."""
    for key in reversed(location):
        if isinstance(key, str) and re.fullmatch(r"[\w.-]+", key):
            return key
    return ""


def read_toml(path: Path, name: str) -> TomlFile:
    text = read_text(path, name)
    try:
        return TomlFile(name, text.split("\n"), tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        raise ReportError(_syntax_problem(str(error), text, name)) from None


def _syntax_problem(message: str, text: str, name: str) -> Problem:
    """tomllib gives the line only within its message. Without one, the last line is blamed."""
    line = len(text.rstrip().split("\n"))
    if position := re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message):
        message = message.replace(position[0], "")
        if position[1]:
            line = int(position[1])
    excerpt = text.split("\n")[line - 1].strip()[:200]
    remedy = _syntax_remedy(text.split("\n")[line - 1])
    return Problem(f"this is not valid TOML: {message}", remedy, Place(name, line=line), excerpt)


def _syntax_remedy(line: str) -> str:
    outside_texts = re.sub(r'"[^"]*"|#.*', "", line)
    if re.search("[\xa0\u2000-\u200b\u202f\u3000\ufeff]", outside_texts):
        return "The line has a no-break or invisible space, as copied text often does. Type its spaces again."
    if "\\" in line:
        return 'Within "text", write a backslash twice.'
    if span := re.search(r"=\s*(\d{4}\s*[-–]\s*\d{4})\s*$", outside_texts):
        return f'Put a span of years in quotation marks: "{span[1]}".'
    if re.fullmatch(r"\s*\[\[?event\]\]?\s*", outside_texts):
        return "Begin every event with the line [[event]], in double brackets."
    if re.search(r"=\s*-?\d+,\d+\s*$", outside_texts):
        return "Write the number with a decimal point."
    return 'Write name = "text" with straight quotation marks, and give each name once.'
