"""Numbers as each country writes them. A file has one style, decided from all its numbers."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from pydantic_core import from_json

from generator.model import limits
from generator.model.cells import Cells, Floats, Mask
from generator.model.errors import Place, Problems, ReportError, refusal
from generator.model.keys import Key, parse_key
from generator.read.sheet import RETYPE, Cell, Faulty, Percent, text_of

_SIGN_NAMES = {".": "point", ",": "comma"}
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3} ?%?")
# Such as 01.05.2023, 2023-05-01, 01. Mai, 1-May and May-12.
_DATE = re.compile(r"\d{1,4}([./-])\d{1,2}\1\d{2,4}|\d{1,2}(?:\. ?|-)[^\W\d]{3,4}\.?|[^\W\d]{3,4}[ -]\d\d")
_KEYS = {key.name: int(key) for key in Key}
_LONGEST = 60
# Python's float() takes more than these, such as '1_000' and the digits of other scripts.
_PLAIN = {sign: re.compile(rf"-?[0-9]+(?:[{sign}][0-9]+)?").fullmatch for sign in ".,"}
_PLAIN_SIGNS_OF_A_FILE = b"0123456789+-eE\n" + "".join(_KEYS).encode()
_NOT_NUMBERS: dict[Cell, Cell] = dict.fromkeys(("", *_KEYS), "NaN")


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    """A number in one style. Its thousands may also be set apart by spaces or apostrophes."""
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{thousands} '])\d{{3}}(?:(?P=group)\d{{3}})*"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{decimal}]?\d)(?P<whole>{grouped}|\d*)(?:[{decimal}](?P<fraction>\d*))?"
        # A number with an exponent has no thousands: 1.170E+03 is 1170.
        r"(?(group)|(?P<exponent>[eE][+-]?\d{1,3})?) ?(?P<percent>%?)",
        re.ASCII,
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "％": "%"})


def _tidy(text: str) -> str:
    """With plain signs for typographic ones, and without the apostrophe that marks a cell as text."""
    if text.isascii():
        return text.strip().removeprefix("'")
    # Only digits of full width are normalised: '10²' must not become 102.
    text = re.sub("[０-９．，]", lambda sign: unicodedata.normalize("NFKC", sign[0]), text_of(text))
    return text.translate(_PLAIN_SIGNS).removeprefix("'")


def parse_decimal(text: str, decimal: str) -> tuple[Decimal, bool] | None:
    """The number with its written digits, and whether a percent sign follows; None if it is no number."""
    if len(text) > _LONGEST:
        return None
    match = _GRAMMARS[decimal].fullmatch(_tidy(text))
    if match is None:
        return None
    whole = match["whole"]
    if match["group"]:
        whole = whole.replace(match["group"], "")
    number = Decimal(f"{match['sign']}{whole}.{match['fraction'] or ''}{match['exponent'] or ''}")
    return number, bool(match["percent"])


def decide_decimal(cells: Sequence[Cell], place_of: Callable[[int], Place], assumed: str | None) -> str:
    """The decimal sign that the cells show. `assumed` settles it only where they show none."""
    shown, ambiguous = _signs_shown(cells)
    if len(shown) == 2:
        first, second = sorted(shown.values())
        raise refusal(
            f"'{text_of(cells[second])}' is written in another number style than "
            f"'{text_of(cells[first])}' in row {place_of(first).row}",
            "Use one decimal sign in the whole file.",
            place_of(second),
        )
    if shown:
        return next(iter(shown))
    if assumed:
        return assumed
    if ambiguous is None:
        return "."
    text = text_of(cells[ambiguous])
    raise refusal(
        f"'{text}' is ambiguous: its sign may mark decimals or thousands, and no other number in the file shows which",
        "Put a row '# decimal: comma' or '# decimal: point' above the header, or set decimal = \",\" or \".\" "
        "under [reading] in data/report.toml. For an import, use --decimal comma or --decimal point.",
        place_of(ambiguous),
    )


def _signs_shown(cells: Sequence[Cell]) -> tuple[dict[str, int], int | None]:
    """The first cell that proves each decimal sign, and the first that could be read either way, such as 1.026."""
    joined = _joined(cells)
    has_commas = joined is None or "," in joined
    shown: dict[str, int] = {}
    ambiguous = None
    for index, cell in enumerate(cells):
        if not isinstance(cell, str) or ("." not in cell and "," not in cell):
            continue
        text = _tidy(cell)
        if _AMBIGUOUS.fullmatch(text):
            if ambiguous is None:
                ambiguous = index
            continue
        for sign, grammar in _GRAMMARS.items():
            if sign not in shown and grammar.fullmatch(text):
                shown[sign] = index
        # A cell such as 1.234.567 could still contradict a point, but then it fails as a number.
        if len(shown) == 2 or (shown and not has_commas):
            break
    return shown, ambiguous


def declared_decimal(text: str) -> str | None:
    """The sign that a row such as '# decimal: comma' declares."""
    match = re.fullmatch(r"#\s*decimal\s*[:=]?\s*(comma|point|dot)", text, re.IGNORECASE)
    if match is None:
        return None
    return "," if match[1].lower() == "comma" else "."


def parse_cell(cell: Cell, decimal: str) -> float | Key | None:
    """A number (a Percent if it was shown as one), a key, or None for an empty cell."""
    if isinstance(cell, Faulty):
        raise refusal(f"the cell holds {cell}", cell.remedy)
    if not isinstance(cell, str):
        return _within_limit(cell)
    if parsed := parse_decimal(cell, decimal):
        number, is_percent = parsed
        if is_percent:
            return _within_limit(Percent(number.scaleb(-2)))
        return _within_limit(float(number))
    text = text_of(cell)
    if not text:
        return None
    if key := parse_key(text):
        return key
    remedy = "Write a number or one of NA, NO, NE, IE, C, NR, or leave it empty. Remarks go in a column 'note'."
    raise refusal(
        f"'{text[:_LONGEST]}' is neither a number with a decimal {_SIGN_NAMES[decimal]} nor a notation key",
        RETYPE if _DATE.fullmatch(text) else remedy,
    )


def _within_limit(number: float) -> float:
    # Written this way round, the test refuses NaN too.
    if not abs(number) <= limits.LARGEST_NUMBER:
        raise refusal(f"the number is larger than {limits.LARGEST_NUMBER:g}", "Check its exponent.")
    return number


@dataclass(frozen=True)
class ParsedCells:
    """A percentage is held as a fraction until the unit of its row is known."""

    cells: Cells
    is_percent: Mask


def parse_cells(
    cells: Sequence[Cell], decimal: str, place_of: Callable[[int], Place], problems: Problems
) -> ParsedCells:
    """Many cells at once. Plain numbers, which are nearly all of them, skip the grammar."""
    parsed = Cells.numbers(_plain_numbers(cells, decimal))
    is_percent = np.zeros(len(cells), np.bool_)
    is_plain = np.abs(parsed.value) <= limits.LARGEST_NUMBER
    for index in np.flatnonzero(~is_plain).tolist():
        cell = cells[index]
        parsed.value[index] = np.nan
        if cell in _KEYS:
            parsed.key[index] = _KEYS[str(cell)]
        elif cell != "":
            try:
                found = parse_cell(cell, decimal)
            except ReportError as error:
                problems.absorb(error, place_of(index))
                continue
            if isinstance(found, Key):
                parsed.key[index] = found
            elif found is not None:
                parsed.value[index] = found
                is_percent[index] = isinstance(found, Percent)
    return ParsedCells(parsed, is_percent)


def _joined(cells: Sequence[Cell]) -> str | None:
    """All cells as lines of one text, which can be searched at once. None if some are a workbook's numbers."""
    try:
        return "\n".join(cells)  # type: ignore[arg-type]
    except TypeError:
        return None


def _plain_numbers(cells: Sequence[Cell], decimal: str) -> Floats:
    """NaN wherever a cell needs a closer look."""
    text = _joined(cells)
    if text and _has_only_plain_signs(text, decimal):
        with suppress(ValueError, OverflowError):
            return _numbers_in_lines(text, decimal, len(cells))
        # The first try was for a table without keys or gaps.
        with_nan_for_keys = _joined(list(map(_NOT_NUMBERS.get, cells, cells))) or ""
        with suppress(ValueError, OverflowError):
            return _numbers_in_lines(with_nan_for_keys, decimal, len(cells))
    return np.fromiter((_plain_number(cell, decimal) for cell in cells), np.float64, len(cells))


def _has_only_plain_signs(text: str, decimal: str) -> bool:
    if not text.isascii():
        return False
    other_signs = text.encode().translate(None, delete=_PLAIN_SIGNS_OF_A_FILE + decimal.encode())
    return not other_signs


def _numbers_in_lines(text: str, decimal: str, count: int) -> Floats:
    """As a list in JSON, they are read twice as fast as by float(), and to the same last bit."""
    listed = text.replace(decimal, ".").replace("\n", ",")
    numbers = from_json(f"[{listed}]")
    if len(numbers) != count:
        raise ValueError("a cell has several lines")
    return np.fromiter(numbers, np.float64, count)


def _plain_number(cell: Cell, decimal: str) -> float:
    if type(cell) is str and _PLAIN[decimal](cell):
        return float(cell.replace(",", "."))
    # Not isinstance: a Percent needs the closer look.
    if type(cell) is float:
        return cell
    return np.nan
