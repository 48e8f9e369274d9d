"""No built-in sentence stands more than ten times in a report, and none has a percentage with needless decimals."""

import random
import re
from collections import Counter

import pytest
from support import pages, words, write

from generator.model.categories import Nomenclature

MOST = 10
# Headings, tables, captions, pictures, the titles of boxes, and the front matter.
NO_PROSE = re.compile(r"[|#{!?]|\*\*(Table|Figure) |tags:|---|\[\^")
FINE_PERCENT = re.compile(r"(?<![\d.])(\d[\d,]*\.\d{2,})%")
# Chapter 11 gives the digits that its verdicts need.
WITH_VERDICTS = re.compile(r"commitment|limit|ceiling")


def sentences_of(markdown):
    lines = [line.strip() for line in markdown.splitlines()]
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        # The legend under a table stays with every table that it concerns.
        if line and not NO_PROSE.match(line) and following != "{ .remark }":
            yield from re.split(r"(?<=\.) (?=[A-Z“])", words(line.removeprefix("- ")))


def calculated_inventory():
    """Thirty categories of all sizes with the same fuels, half of them revised. No figure is real."""
    chance = random.Random(1)
    years = "1990,2005,2019,2020,2021"
    factors = [f"category,source,pollutant,unit,formula,{years}"]
    activity = {submission: [f"category,source,unit,{years}"] for submission in (2022, 2023)}
    for number, code in enumerate(Nomenclature().total_rows()[:30]):
        for fuel, particles in (("Oil", ",9"), ("Gas", ",NE")):
            amounts = [0.8**number * chance.uniform(5e4, 9e4) for _ in range(5)]
            for submission, revision in ((2022, 1), (2023, 1 + number % 2 * number / 100)):
                cells = ",".join(str(round(amount * revision)) for amount in amounts)
                activity[submission].append(f"{code},{fuel},TJ,{cells}")
            factors.append(f"{code},{fuel},NOx,kg/TJ,raw * {1 + number / 10},,,,,")
            factors.append(f"{code},{fuel},PM2.5,kg/TJ,{particles * 5}")
            factors.append(f"{code},{fuel},Se,g/TJ,{',NE' * 5}")
    files = {"data/report.toml": "format = 1\ncharts = false"}
    for submission, rows in activity.items():
        files[f"data/{submission}/activity.csv"] = "\n".join(rows)
        files[f"data/{submission}/factors.csv"] = "\n".join(factors)
        files[f"data/{submission}/parameters.csv"] = f"name,unit,{years}\nraw,kg/TJ{',200' * 5}"
        files[f"data/{submission}/notes.toml"] = 'coverage = "national"'
    return files


@pytest.fixture(scope="module", params=["calculated", "swiss"])
def sentences(request, tmp_path_factory):
    if request.param == "swiss":
        root = request.getfixturevalue("swiss")
    else:
        root = write(tmp_path_factory.mktemp("calculated"), calculated_inventory())
    found = [sentence for markdown in pages(root).values() for sentence in sentences_of(markdown)]
    assert len(found) > 100
    return found


def test_no_sentence_stands_more_than_ten_times(sentences):
    assert {sentence: count for sentence, count in Counter(sentences).items() if count > MOST} == {}


def test_percentages_have_one_decimal_unless_they_would_read_as_nothing_or_all(sentences):
    needless = []
    for sentence in sentences:
        sizes = [float(number.replace(",", "")) for number in FINE_PERCENT.findall(sentence)]
        if any(0.1 < size < 99.9 or size > 100.1 for size in sizes) and not WITH_VERDICTS.search(sentence):
            needless.append(sentence)
    assert needless == []
