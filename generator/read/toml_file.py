"""TOML files, validated, with every error on its line."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, TypeAdapter, ValidationError

from generator.model.errors import Place, Problem, ReportError, did_you_mean
from generator.read.text import read_text

Parsed = TypeVar("Parsed")


@dataclass(frozen=True)
class TomlFile:
    name: str
    lines: list[str]
    content: dict[str, Any]

    def place(self, *keys: str | int) -> Place:
        """The line of the last of the nested keys that can be found."""
        line = 0
        found = 1
        for key in keys:
            if isinstance(key, int):
                headers = [
                    i for i, text in enumerate(self.lines) if i >= line and text.strip() == self.lines[line].strip()
                ]
                hits = headers[key : key + 1]
            else:
                pattern = re.compile(rf"""(^|[\[.{{,])\s*["']?{re.escape(key)}["']?\s*[=\].]""")
                hits = [i for i in range(line, len(self.lines)) if pattern.search(self.lines[i].split("#")[0])]
            if hits:
                line, found = hits[0], hits[0] + 1
        return Place(self.name, line=found)

    def validated(self, shape: type[Parsed]) -> Parsed:
        try:
            return TypeAdapter(shape).validate_python(self.content)
        except ValidationError as error:
            problems = {self.place(*entry["loc"]): self._problem(entry, shape) for entry in error.errors()}
            raise ReportError(*problems.values()) from None

    def _problem(self, entry: Mapping[str, Any], shape: Any) -> Problem:
        location: Sequence[str | int] = entry["loc"]
        name = next((key for key in reversed(location) if isinstance(key, str) and re.fullmatch(r"[\w.-]+", key)), "")
        place = self.place(*location)
        excerpt = self.lines[(place.line or 1) - 1].strip()
        if entry["type"] == "extra_forbidden":
            hint = did_you_mean(name, _field_names(shape))
            return Problem(f"unknown setting '{name}'", f"{hint}Correct or remove it.", place, excerpt)
        if entry["type"] == "missing":
            return Problem(f"'{name}' is missing", f"Add a line {name} = ...", place, excerpt)
        reason = entry["msg"].removeprefix("Value error, ")
        return Problem(f"'{name}' is not valid: {reason}", "Correct the value.", place, excerpt)


def _field_names(shape: Any) -> set[str]:
    if isinstance(shape, type) and issubclass(shape, BaseModel):
        return set(shape.model_fields).union(*(_field_names(f.annotation) for f in shape.model_fields.values()))
    return set().union(*map(_field_names, get_args(shape)))


def read_toml(path: Path, name: str) -> TomlFile:
    text = read_text(path, name)
    lines = text.split("\n")
    try:
        return TomlFile(name, lines, tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        position = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        line = int(position[1]) if position and position[1] else len(text.rstrip().split("\n"))
        raise ReportError(
            Problem(
                f"this is not valid TOML: {str(error).replace(position[0], '') if position else error}",
                'Write name = "text" with straight quotation marks, and give each name once.',
                Place(name, line=line),
                lines[line - 1].strip()[:200],
            )
        ) from None
