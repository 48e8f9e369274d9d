"""Any table file as sheets."""

from pathlib import Path

from generator.model import limits
from generator.read.delimited import read_delimited
from generator.read.sheet import Sheet
from generator.read.text import decode, read_bytes
from generator.read.workbook import read_workbook

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_sheets(path: Path, name: str) -> list[Sheet]:
    """The content decides the format, because files get renamed."""
    data = read_bytes(path, name, limits.FILE_BYTES)
    if data.startswith(_WORKBOOK_SIGNATURES):
        return read_workbook(data, name)
    return [read_delimited(decode(data, name), name)]
