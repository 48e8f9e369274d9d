"""Which names each section of a TOML file takes, to advise on one that is misspelt or stands in the wrong section."""

from collections.abc import Iterator, Sequence
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from generator.model.errors import closest

# In a heading, for a name that the team chooses: [category.NAME].
_ANY_NAME = "NAME"


class _Home(NamedTuple):
    """A name, and the keys of the section that takes it. The top of the file has none."""

    name: str
    section: tuple[str, ...]
    # Whether the section is written [[so]].
    is_repeated: bool
    # Whether the name heads a section itself.
    is_a_heading: bool

    def is_beside(self, location: Sequence[str | int]) -> bool:
        """Whether its section is the one that holds the key at `location`."""
        written = [key for key in location[:-1] if isinstance(key, str)]
        if len(written) != len(self.section):
            return False
        return all(ours in (theirs, _ANY_NAME) for ours, theirs in zip(self.section, written, strict=True))

    @property
    def where(self) -> str:
        if self.is_a_heading:
            return f"in a heading of its own, [{'.'.join((*self.section, self.name))}]"
        if not self.section:
            return "at the top of the file, above the first heading in square brackets"
        heading = f"[{'.'.join(self.section)}]"
        return f"under the heading [{heading}]" if self.is_repeated else f"under the heading {heading}"


def advice_on_unknown(name: str, location: Sequence[str | int], shape: Any) -> str:
    """The remedy for a name that its section does not take."""
    homes = list(_homes(shape))
    beside = {home.name for home in homes if home.is_beside(location)}
    if where := _where(name, homes):
        if similar := closest(name, beside):
            return f"It belongs {where}. Move it there, or did you mean '{similar}'?"
        return f"It belongs {where}. Move it there."
    meant = closest(name, {home.name for home in homes})
    if not meant:
        return "Correct or remove it."
    if meant in beside:
        return f"Did you mean '{meant}'? Correct or remove it."
    return f"Did you mean '{meant}'? That belongs {_where(meant, homes)}. Correct and move it, or remove it."


def advice_on_invalid(name: str, location: Sequence[str | int], shape: Any) -> str:
    """A section that takes any name, such as [subcategories], objects only to the value of a stray setting."""
    homes = [home for home in _homes(shape) if home.name == name]
    if not homes or location[-1] != name or any(home.is_beside(location) for home in homes):
        return "Correct the value."
    return f"The setting of this name belongs {_where(name, homes)}. Move it there, or correct the value."


def _where(name: str, homes: list[_Home]) -> str:
    return " or ".join(home.where for home in homes if home.name == name)


def _homes(shape: Any, section: tuple[str, ...] = (), is_repeated: bool = False) -> Iterator[_Home]:
    if _is_a_model(shape):
        for attribute, field in shape.model_fields.items():
            name = field.alias or attribute
            yield _Home(name, section, is_repeated, _is_a_section(field.annotation))
            yield from _homes(field.annotation, (*section, name))
    elif get_origin(shape) is dict:
        yield from _homes(get_args(shape)[1], (*section, _ANY_NAME))
    else:
        for argument in get_args(shape):
            yield from _homes(argument, section, is_repeated or get_origin(shape) in (list, tuple))


def _is_a_model(shape: Any) -> bool:
    return isinstance(shape, type) and issubclass(shape, BaseModel)


def _is_a_section(shape: Any) -> bool:
    """Also one that may be left out."""
    if get_origin(shape) is UnionType:
        return any(_is_a_model(argument) for argument in get_args(shape))
    return _is_a_model(shape)
