"""The result of a diff: pages, their sections, and in them the paragraphs, tables and charts that changed.

Every change has a `kind`. What stands beside it as context has None. `pollutants` is empty where none is named.
"""

from generator.review.diff.model.pages import (
    Block,
    ChartChange,
    Move,
    PageDiff,
    Picture,
    ReportDiff,
    SectionDiff,
    Status,
)
from generator.review.diff.model.tables import Cell, CellChange, Column, Line, LineKind, Row, TableChange
from generator.review.diff.model.text import Paragraph, Role, Sentence, Sign, Words, side_of

__all__ = [
    "Block",
    "Cell",
    "CellChange",
    "ChartChange",
    "Column",
    "Line",
    "LineKind",
    "Move",
    "PageDiff",
    "Paragraph",
    "Picture",
    "ReportDiff",
    "Role",
    "Row",
    "SectionDiff",
    "Sentence",
    "Sign",
    "Status",
    "TableChange",
    "Words",
    "side_of",
]
