"""The nomenclature NFR 2019-1, with a country's own sub-categories."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib.resources import files

from generator.model.errors import did_you_mean, refusal

TOTAL = "total"
STATED_TOTAL = "STATED_TOTAL"
_OTHER_SPELLINGS = {"C_OtherStatComb": "C_OtherStationaryComb", "National total": TOTAL}


class Role(StrEnum):
    """How a category counts."""

    # A sum in the tree.
    GROUP = "group"
    # In the national total.
    ROW = "row"
    GNFR = "gnfr"
    # Outside it.
    MEMO = "memo"
    GNFR_MEMO = "gnfr-memo"
    FUEL_USED = "fuel-used"
    # A stated total or an adjustment, which is never summed.
    STATEMENT = "statement"


@dataclass(frozen=True, kw_only=True)
class Category:
    """`code` is compact (1A4aii) and `label` is printed (1.A.4.a ii).

    A national sub-category has the role of its NFR row, which `nfr_row` names.
    """

    code: str
    label: str
    name: str
    parent: str
    gnfr: str
    role: Role
    nfr_row: str

    @property
    def in_total(self) -> bool:
        return self.role in (Role.ROW, Role.GNFR)

    @property
    def is_gnfr(self) -> bool:
        return self.role in (Role.GNFR, Role.GNFR_MEMO)

    @property
    def is_national(self) -> bool:
        return self.nfr_row != self.code


@cache
def _official() -> tuple[Category, ...]:
    lines = files(__package__).joinpath("categories.csv").read_text(encoding="utf-8").splitlines()
    categories = []
    for row in csv.DictReader(lines):
        role = Role(row.pop("role"))
        categories.append(Category(**row, role=role, nfr_row=row["code"]))
    return tuple(categories)


def _fold(text: str) -> str:
    return re.sub(r"[\s._]", "", re.sub(r"^\s*(n14\s|n19\s|nfr\s)", "", text.casefold()))


class Nomenclature:
    """All categories in the order of the report, found by any spelling."""

    def __init__(self, subcategories: Mapping[str, str] | None = None) -> None:
        self._by_code = {category.code: category for category in _official()}
        self._by_spelling = {_fold(name): c.code for c in _official() for name in (c.code, c.label)}
        self._by_spelling |= {_fold(name): code for name, code in _OTHER_SPELLINGS.items()}
        for label in sorted(subcategories or {}, key=lambda text: len(_fold(text))):
            self._add(label, (subcategories or {})[label])
        official = {category.code: position for position, category in enumerate(_official())}
        ordered = sorted(self._by_code.values(), key=lambda c: (official[c.nfr_row], _natural(c.code)))
        self._by_code = {category.code: category for category in ordered}
        self.order = {code: position for position, code in enumerate(self._by_code)}

    def _add(self, label: str, name: str) -> None:
        if self.find(label) or not re.fullmatch(r"[A-Za-z0-9.() ]+", label):
            raise refusal(f"'{label}' cannot be a new sub-category", "Add a number to an NFR code, as in '2.G.1'.")
        segments = re.findall(r"\d+|[A-Za-z]+|\(\w+\)", label)
        prefixes = (self.find("".join(segments[:length])) for length in range(len(segments) - 1, 0, -1))
        parent = next(filter(None, prefixes), None)
        if parent is None or parent.role not in (Role.ROW, Role.MEMO):
            raise refusal(
                f"the sub-category '{label}' is under no row of Annex I",
                "Begin its code with that of an NFR category, as in '2.G.1'.",
            )
        own = [segments[i] for i in range(len(segments)) if len("".join(segments[:i])) >= len(parent.code)]
        code = parent.code + "".join(own)
        self._by_code[code] = Category(
            code=code,
            label=".".join([parent.label, *own]),
            name=name,
            parent=parent.code,
            gnfr=parent.gnfr,
            role=parent.role,
            nfr_row=parent.nfr_row,
        )
        self._by_spelling[_fold(code)] = code

    def __getitem__(self, code: str) -> Category:
        return self._by_code[code]

    def __iter__(self) -> Iterator[Category]:
        return iter(self._by_code.values())

    def find(self, text: str) -> Category | None:
        return self._by_code.get(text) or self._by_code.get(self._by_spelling.get(_fold(text), ""))

    def parse(self, text: str) -> Category:
        if category := self.find(text):
            return category
        raise refusal(
            f"unknown category '{text}'",
            f"{did_you_mean(text, (c.label for c in self))}Use a code of NFR 2019-1, or declare your own "
            "sub-category under [subcategories] in data/report.toml.",
        )

    def ancestors(self, code: str) -> list[str]:
        """From the parent upwards."""
        parent = self[code].parent
        return [parent, *self.ancestors(parent)] if parent else []

    def counted_in(self, code: str) -> list[str]:
        """Every sum that a category's figures enter, beginning with its own."""
        category = self[code]
        above = [c for c in self.ancestors(code) if category.in_total or self[c].role == category.role]
        sector = [category.gnfr] if category.gnfr and not category.is_gnfr else []
        return [code, *above, *sector]

    def total_rows(self) -> list[str]:
        """The 127 rows of Annex I that make the national total."""
        return [c.code for c in self if c.role == Role.ROW and not c.is_national]

    def total_sectors(self) -> list[str]:
        """The 13 GNFR sectors that make the national total."""
        return [c.code for c in self if c.role == Role.GNFR]


def _natural(code: str) -> list[str]:
    return [piece.zfill(6) if piece.isdigit() else piece for piece in re.split(r"(\d+)", code)]
