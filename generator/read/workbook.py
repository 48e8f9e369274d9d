"""Excel workbooks. Calamine reads the values; the file's XML tells what calamine leaves out."""

import io
import posixpath
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from generator.model import limits
from generator.model.errors import Place, refusal
from generator.read.sheet import Cell, Faulty, Percent, Sheet, check_size

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_ADDRESS = re.compile(rb'\br="([A-Z]+)(\d+)"')
_OPEN = rb"<(?:\w+:)?c\b"
_ERROR = re.compile(_OPEN + rb'([^>]*\bt="e"[^>]*)>.*?<(?:\w+:)?v>([^<]*)<', re.DOTALL)
_UNCALCULATED = re.compile(
    _OPEN + rb"([^>]*)(?<!/)>\s*<(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*"
    rb"(<(?:\w+:)?v\s*/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
)
# A filled cell far from the corner. Calamine would fill the whole rectangle up to it in memory.
_FAR_CELL = re.compile(_OPEN + rb'[^>]*\br="(?:[A-Z]{3}\d+|[B-Z][A-Z]\d{5}|[A-Z]+\d{6,})"[^>]*(?<!/)>\s*<(?!/)')
_FILLED_CELL_END = re.compile(rb"</(?:\w+:)?c>")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    ElementTree.ParseError,
    CalamineError,
    KeyError,
    ValueError,
    RuntimeError,
)

Position = tuple[int, int]


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                raise refusal(
                    f"the workbook unpacks to more than the limit of {limits.UNPACKED_WORKBOOK_BYTES // 2**20} MB",
                    "Copy the table into a new workbook, or save it as CSV.",
                    Place(name),
                )
            # Calamine would unpack a member whose stated size is false to its real end.
            if archive.testzip():
                raise zipfile.BadZipFile
            return list(_sheets(archive, data, name))
    except _DAMAGE:
        raise refusal(
            "this is not a readable .xlsx workbook; it may be damaged, in an older format or protected by a password",
            "Open it in Excel and save it as an Excel workbook (.xlsx) without a password.",
            Place(name),
        ) from None


def _sheets(archive: zipfile.ZipFile, data: bytes, name: str) -> Iterator[Sheet]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    percent_styles = _percent_styles(archive)
    for title, member, hidden in _members(archive):
        xml = archive.read(member)
        place = Place(name, sheet=title)
        check_size(0, 0, sum(1 for _ in _FILLED_CELL_END.finditer(xml)), place)
        values: Iterable[Sequence[object]]
        if _FAR_CELL.search(xml):
            values = _streamed(data, title, place)
        else:
            values = workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
        rows = {number: [_cell(value) for value in row] for number, row in enumerate(values, 1) if _is_filled(row)}
        for (number, column), fault in _faults(xml):
            cells = rows.setdefault(number, [])
            cells.extend([""] * (column + 1 - len(cells)))
            cells[column] = fault
        for number, column in _styled(xml, percent_styles):
            cells = rows.get(number, [])
            if column < len(cells) and isinstance(cells[column], float):
                cells[column] = Percent(cells[column])
        yield Sheet(file=name, name=title, rows=sorted(rows.items()), hidden=hidden)


def _is_filled(row: Sequence[object]) -> bool:
    return any(value is not None and (not isinstance(value, str) or value.strip()) for value in row)


def _cell(value: object) -> Cell:
    if isinstance(value, str | float):
        return value
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value)
    return float(value) if isinstance(value, int) else Faulty(f"the date or time {value}")


def _streamed(data: bytes, title: str, place: Place) -> Iterator[Sequence[object]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet = workbook[title]
        sheet.reset_dimensions()
        for row in sheet.iter_rows(values_only=True):
            if len(row) > limits.COLUMNS and _is_filled(row[limits.COLUMNS :]):
                check_size(0, len(row), 0, place)
            yield row[: limits.COLUMNS]
        workbook.close()


def _members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str, bool]]:
    """Each worksheet's title, its file in the archive, and whether it is hidden."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.attrib["Target"] for link in links if link.attrib["Type"].endswith("/worksheet")}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link_id = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if link_id in targets:
            member = posixpath.normpath(posixpath.join("/xl", targets[link_id])).lstrip("/")
            yield sheet.attrib["name"], member, sheet.get("state", "visible") != "visible"


def _percent_styles(archive: zipfile.ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    # A quoted or escaped percent sign is only a label: it does not multiply by 100.
    formats = _BUILT_IN_PERCENT_FORMATS | {
        entry.attrib["numFmtId"]
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|[\\_*].', "", entry.attrib["formatCode"])
    }
    return [i for i, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats]


def _position(attributes: bytes) -> Position:
    address = _ADDRESS.search(attributes)
    if address is None:
        raise ValueError("a cell without an address")
    column = 0
    for letter in address[1][:3]:
        column = column * 26 + letter - ord("A") + 1
    return int(address[2]), column - 1


def _styled(xml: bytes, styles: list[int]) -> Iterator[Position]:
    if styles:
        pattern = _OPEN + rb'([^>]*\bs="(?:%s)"[^>]*)(?<!/)>' % "|".join(map(str, styles)).encode()
        yield from (_position(match[1]) for match in re.finditer(pattern, xml))


def _faults(xml: bytes) -> Iterator[tuple[Position, Faulty]]:
    """Calamine gives these cells as empty, which would lose them in silence."""
    if b't="e"' in xml:
        for match in _ERROR.finditer(xml):
            yield _position(match[1]), Faulty(f"the error {match[2].decode(errors='replace')}")
    if b"f>" in xml or b"f " in xml:
        for match in _UNCALCULATED.finditer(xml):
            if not (match[2] and b't="str"' in match[1]):
                yield _position(match[1]), Faulty("a formula that was never calculated")
