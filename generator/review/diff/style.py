"""The forms of a diff as text. The command line offers them without loading the rest."""

from enum import StrEnum


class DiffStyle(StrEnum):
    COLOR = "color"
    WORDS = "words"
    UNIFIED = "unified"
    JSON = "json"
