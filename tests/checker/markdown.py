"""Takes a page apart into headings, paragraphs of sentences, and tables."""

import re
from dataclasses import dataclass

from checker.nomenclature import CATEGORIES
from checker.run_ons import taken_apart

LABELS = {f"{row.label} {row.name}": row.label for row in CATEGORIES.values() if row.role != "group"}
NAMED_CATEGORY = re.compile("|".join(map(re.escape, sorted(LABELS, key=len, reverse=True))))
SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z†‡“]|\d+% intervals|–: |-/-:|\*:)")


@dataclass
class Heading:
    text: str
    level: int


@dataclass
class Paragraph:
    sentences: list


@dataclass
class Table:
    head: list
    rows: list


def plain(line):
    """Without markup, and with categories by their code alone."""
    line = re.sub(r"\[Download CSV\]\([^)]*\)|\{ [.#][^}]*\}", "", line.replace("\xa0", " "))
    line = re.sub(r"!?(?<!\\)\[((?:[^\]\\]|\\.)*)\]\([^)]*\)", r"\1", line)
    line = re.sub(r"×10<sup>(-?\d+)</sup>", r"e\1", line)
    line = line.replace("10⁶", "10^6").replace("m²", "m2").replace("m³", "m3")
    line = re.sub(r"</?(sub|abbr)[^>]*>|\*\*|\[\^[^\]]*\]", "", line)
    line = re.sub(r"\\(.)", r"\1", line)
    return NAMED_CATEGORY.sub(lambda found: LABELS[found[0]], line).strip()


def blocks(markdown, team_texts):
    """The texts of the team are printed as they stand, and are left out."""
    body = re.sub(r"\A---\n.*?\n---\n", "", markdown, flags=re.DOTALL)
    for block in re.split(r"\n\s*\n", body.strip()):
        lines = [plain(line) for line in block.splitlines()]
        if block.lstrip().startswith("|"):
            head, _, *rows = ([cell.strip() for cell in line[1:-1].split("|")] for line in lines)
            yield Table(head, rows)
            continue
        is_under_a_table = "{ .remark }" in block
        for line in lines:
            if line.startswith("#"):
                yield Heading(line.lstrip("# "), line.index(" "))
            elif line := without(team_texts, line.removeprefix("- ")):
                yield Paragraph(legends_in(line) if is_under_a_table else SENTENCE_END.split(taken_apart(line)))


def legends_in(line):
    """Each is checked as a sentence."""
    sentences = []
    for legend in line.split(" · "):
        sentences += [legend] if legend.endswith("”") else SENTENCE_END.split(taken_apart(legend))
    return [sentence if sentence.endswith(".") else f"{sentence}." for sentence in sentences]


def without(team_texts, line):
    for text in team_texts:
        if line == text or line.endswith((f". {text}", f" – {text}", f" · {text}")):
            return line[: line.rindex(text)].strip().removesuffix(" ·")
    return line
