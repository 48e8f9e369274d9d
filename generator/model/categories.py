"""The nomenclature NFR 2019-1, with a country's own sub-categories."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib.resources import files

from generator.model.code_and_name import is_name_of
from generator.model.errors import did_you_mean, refusal

TOTAL = "total"
STATED_TOTAL = "STATED_TOTAL"
_OTHER_SPELLINGS = {"C_OtherStatComb": "C_OtherStationaryComb", "National total": TOTAL}
# As in 'NFR 1 A 3 a i (i)'.
_MOST_WORDS_OF_A_CODE = 8
FUEL_USED_SUFFIX = "(fu)"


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
    """The form in which spellings are compared: 'NFR 1.A.3.c' and '1a3c' are the same."""
    without_prefix = re.sub(r"^\s*(n14\s|n19\s|nfr\s)", "", text.casefold())
    return re.sub(r"[\s._]", "", without_prefix)


class Nomenclature:
    """All categories in the order of the report, found by any spelling."""

    def __init__(self, subcategories: Mapping[str, str] | None = None) -> None:
        self._by_code: dict[str, Category] = {}
        self._by_spelling: dict[str, str] = {}
        for category in _official():
            self._by_code[category.code] = category
            self._by_spelling[_fold(category.code)] = category.code
            self._by_spelling[_fold(category.label)] = category.code
        for spelling, code in _OTHER_SPELLINGS.items():
            self._by_spelling[_fold(spelling)] = code

        names = subcategories or {}
        # The shortest first, so that a parent is known before its children.
        for label in sorted(names, key=lambda text: len(_fold(text))):
            self._add(label, names[label])

        official = {category.code: position for position, category in enumerate(_official())}
        ordered = sorted(self._by_code.values(), key=lambda c: (official[c.nfr_row], _natural(c.code)))
        self._by_code = {category.code: category for category in ordered}
        self.order = {code: position for position, code in enumerate(self._by_code)}

    def _add(self, label: str, name: str) -> None:
        if self.find(label) or not re.fullmatch(r"[A-Za-z0-9.() ]+", label):
            raise refusal(f"'{label}' cannot be a new sub-category", "Add a number to an NFR code, as in '2.G.1'.")
        segments = re.findall(r"\d+|[A-Za-z]+|\(\w+\)", label)
        parent = self._nearest_known(segments)
        if parent is None or parent.role not in (Role.ROW, Role.MEMO):
            raise refusal(
                f"the sub-category '{label}' is under no row of Annex I",
                "Begin its code with that of an NFR category, as in '2.G.1'.",
            )
        own = _segments_after(parent.code, segments)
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

    def _nearest_known(self, segments: list[str]) -> Category | None:
        """The category that the longest beginning of a new code names."""
        for length in range(len(segments) - 1, 0, -1):
            if category := self.find("".join(segments[:length])):
                return category
        return None

    def __getitem__(self, code: str) -> Category:
        return self._by_code[code]

    def __iter__(self) -> Iterator[Category]:
        return iter(self._by_code.values())

    def find(self, text: str) -> Category | None:
        return self._by_code.get(text) or self._by_code.get(self._by_spelling.get(_fold(text), ""))

    def split_code(self, text: str) -> tuple[Category | None, str]:
        """The longest code that the text begins with, and the rest. It ends with a word: '2G Other' is not '2GO'."""
        ends = [word.end() for word in re.finditer(r"[^\s:,_–-]+", text)][:_MOST_WORDS_OF_A_CODE]
        for end in reversed(ends):
            code = text[:end]
            if code.count(")") > code.count("("):
                code = code.removesuffix(")")
            category = self.find(code)
            if category and re.match(r"\d+[A-Z]", category.code):
                return category, text[end:]
        return None, text

    def is_named(self, category: Category, text: str) -> bool:
        above = [self[code].name for code in self.ancestors(category.code) if code != TOTAL]
        beside = [other.name for other in self if other.parent == category.parent and other.role == category.role]
        return is_name_of(text, category.name, above=above, beside=beside)

    def parse_with_name(self, text: str) -> Category:
        """The code may have its name beside it: '1A3c Railways' or 'Railways (1A3c)'."""
        if category := self.find(text):
            return category
        category, name = self.split_code(re.sub(r"^(\D+) [(\[](\d.*)[)\]]$", r"\2: \1", text))
        # A Roman number is a slip in the code, and no name.
        if category and re.search(r"(?![ivx]+\b)[^\W\d_]{3}", name):
            if self.is_named(category, name):
                return category
            raise refusal(
                f"unknown category '{text}': {category.label} is '{category.name}', and the other words may mean more",
                "Write the code alone if it is right. The name of a source goes in a column of its own.",
            )
        return self.parse(text)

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
        found = []
        parent = self[code].parent
        while parent:
            found.append(parent)
            parent = self[parent].parent
        return found

    def groups_above(self, code: str) -> list[str]:
        """The sums of categories that it stands under, from the nearest to the total. Memo items are under that too."""
        groups = [above for above in self.ancestors(code) if self[above].role == Role.GROUP and above != TOTAL]
        return [*groups, TOTAL]

    def counted_in(self, code: str) -> list[str]:
        """Every sum that a category's figures enter, beginning with its own."""
        category = self[code]
        sums = [code]
        for ancestor in self.ancestors(code):
            if category.in_total or self[ancestor].role == category.role:
                sums.append(ancestor)
        if category.gnfr and not category.is_gnfr:
            sums.append(category.gnfr)
        return sums

    def total_rows(self) -> list[str]:
        """The 127 rows of Annex I that make the national total."""
        return [c.code for c in self if c.role == Role.ROW and not c.is_national]

    def total_sectors(self) -> list[str]:
        """The 13 GNFR sectors that make the national total."""
        return [c.code for c in self if c.role == Role.GNFR]


def _segments_after(parent_code: str, segments: list[str]) -> list[str]:
    """What a sub-category adds to the code of its parent."""
    covered = 0
    for position, segment in enumerate(segments):
        if covered >= len(parent_code):
            return segments[position:]
        covered += len(segment)
    return []


def _natural(code: str) -> list[str]:
    """A key that sorts 2G2 before 2G10."""
    pieces = re.split(r"(\d+)", code)
    return [piece.zfill(6) if piece.isdigit() else piece for piece in pieces]
