"""Reads every page and holds each sentence against the data."""

import re
from collections import Counter
from dataclasses import dataclass, field

from checker import rules
from checker.markdown import Heading, Table, blocks
from checker.nomenclature import UNITS
from checker.patterns import RULES, match
from checker.printed import WORDS, Untrue
from checker.reading import Report, start_reading

NUMBER_WORDS = "zero none half third quarter tenth twice double doubled halved dozen hundred thousand million first"
DIRECTION_WORDS = (
    "rose rise rises risen rising fell fall falls fallen falling grew grow grown growth shrank dropped up down above "
    "below more less higher lower highest lowest larger smaller largest smallest peak low same unchanged constant "
    r"stable stayed (in|de)creas\w+ declin\w+ reduc\w+ revised recalculated changed"
)
CLAIM = re.compile(rf"\d|\b({'|'.join([*WORDS[1:], *NUMBER_WORDS.split(), *DIRECTION_WORDS.split()])})\b", re.I)


@dataclass
class Fault:
    page: str
    sentence: str
    reason: str

    def __str__(self):
        return f"{self.page}: {self.sentence}\n    {self.reason}"


@dataclass
class Result:
    faults: list = field(default_factory=list)
    recomputed: Counter = field(default_factory=Counter)  # Sentences by pattern.
    recognised: Counter = field(default_factory=Counter)
    tables: int = 0


def check_report(root, pages):
    return check_pages(Report(root), pages)


def check_pages(report, pages):
    result = Result()
    report.note_hidden(pages)
    for path, markdown in pages.items():
        reading = start_reading(report, path)
        for block in blocks(report.with_bare_codes(markdown), report.team_texts):
            if isinstance(block, Heading):
                follow_heading(reading, block)
            elif isinstance(block, Table):
                read_table(reading, path, block, result)
            else:
                reading.paragraph = block.sentences
                for sentence in block.sentences:
                    read_sentence(reading, path, sentence, result)
    return result


def follow_heading(reading, heading):
    reading.heading = text = heading.text
    if reading.category and heading.level <= 2:
        if heading.level == 2 and text == "Fuel used and fuel sold":
            reading.category, reading.is_on_fuel_used = f"{reading.category}(fu)", True
        elif reading.is_on_fuel_used:
            reading.category, reading.is_on_fuel_used = reading.category.removesuffix("(fu)"), False
        reading.subject = reading.report.subject(reading.category, text)
    if text in UNITS:
        reading.pollutant = text
    elif text.isdigit():
        reading.year = int(text)


def read_table(reading, path, table, result):
    reading.table = table
    try:
        if table.rows and table.rows[0][0].startswith("Key category by level"):
            rules.lead.check_key_row(reading, table)
            return
        result.tables += rules.tables.check_table(reading, table)
    except Untrue as error:
        result.faults.append(Fault(path, reading.caption, str(error)))


def read_sentence(reading, path, sentence, result):
    try:
        for rule in RULES:
            if rule.pages and reading.kind not in rule.pages:
                continue
            said = match(rule.pattern, sentence)
            if said is None:
                continue
            if rule.check is None:
                result.recognised[rule.pattern] += 1
            else:
                result.recomputed[rule.pattern] += 1
                rule.check(reading, said)
            return
        if CLAIM.search(sentence):
            raise Untrue("not recognised")
    except Untrue as error:
        result.faults.append(Fault(path, sentence, str(error)))
