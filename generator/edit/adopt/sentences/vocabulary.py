"""The words that a sentence about a figure may have. Any other word may narrow its subject, and so leaves it typed."""

from enum import Enum, auto


class Kind(Enum):
    FIGURE = auto()
    # One without a unit.
    NUMBER = auto()
    YEAR = auto()
    # The year that a change is measured from: 'since 1990'.
    BASE = auto()
    PERIOD = auto()
    WHOLE_PERIOD = auto()
    YEAR_BEFORE = auto()
    YEARLY_STEP = auto()
    LATEST = auto()

    POLLUTANT = auto()
    CATEGORY = auto()
    PART = auto()
    SOURCE = auto()
    PARAMETER = auto()
    QUANTITY = auto()
    THIS_CATEGORY = auto()
    THIS_SECTOR = auto()
    TOTAL = auto()
    # It points back to the series of the sentence before.
    SAME = auto()
    THAT_OF = auto()
    IT = auto()
    SHARE = auto()
    # A word of the chapter's own title, as in 'consumption of lubricants'.
    TITLE = auto()

    # The value of these three is 'up' or 'down'.
    MOVES = auto()
    MOVEMENT = auto()
    THAN = auto()
    # The value is 'highest' or 'lowest'.
    EXTREME = auto()
    # A judgement that no condition can guard.
    RANK = auto()

    FROM = auto()
    TO = auto()
    BY = auto()
    CHANGE = auto()
    OF = auto()
    BETWEEN = auto()
    SINCE = auto()
    COMPARED = auto()
    ABOUT = auto()
    BOUND = auto()
    RESPECTIVELY = auto()

    AND = auto()
    COMMA = auto()
    DASH = auto()
    OPEN = auto()
    CLOSE = auto()
    OF_WHICH = auto()
    BREAK = auto()
    CAUSE = auto()
    WHICH = auto()

    VERB = auto()
    FILLER = auto()
    # The value is the reason.
    DOUBT = auto()
    UNKNOWN = auto()


SCOPES = (Kind.CATEGORY, Kind.PART, Kind.SOURCE, Kind.THIS_CATEGORY, Kind.THIS_SECTOR)
SUBJECTS = (*SCOPES, Kind.POLLUTANT, Kind.PARAMETER, Kind.QUANTITY)
DIRECTIONS = (Kind.MOVES, Kind.MOVEMENT, Kind.THAN)
# What a revision of the data can make false.
JUDGEMENTS = (*DIRECTIONS, Kind.EXTREME, Kind.RANK, Kind.LATEST)

_PHRASES = {
    (Kind.MOVES, "up"): """rose, risen, rising, increased, increasing, grew, grown, grow, grows, growing, climbed, up,
        went up, gone up, continued to rise, continued to increase, continued to grow""",
    (Kind.MOVES, "down"): """fell, fallen, falling, decreased, decreasing, declined, declining, dropped, dropping,
        reduced, sank, sunk, shrank, diminished, down, went down, gone down, continued to fall,
        continued to decrease, continued to decline""",
    (Kind.MOVEMENT, "up"): "rise, rises, increase, increases, growth",
    (Kind.MOVEMENT, "down"): "fall, falls, decrease, decreases, decline, declines, drop, drops, reduction, reductions",
    (Kind.THAN, "up"): "above, higher, more, greater, larger",
    (Kind.THAN, "down"): "below, lower, less, smaller",
    (Kind.EXTREME, "highest"): """highest, peak, peaked, peaking, maximum, record high, historic high, historical high,
        all-time high""",
    (Kind.EXTREME, "lowest"): "lowest, a low, minimum, record low, historic low, historical low, all-time low",
    (Kind.RANK, ""): """largest, biggest, greatest, smallest, main, major, most, most important, dominant, leading,
        second, third, unchanged, stable, constant, doubled, halved, tripled, weighed most, zero, half, twice, double,
        quarter, fifth, tenth, exceed, exceeds, exceeded, negligible""",
    (Kind.WHOLE_PERIOD, ""): """whole period, entire period, same period, this period, that period, of the period,
        whole time series, entire time series, of the time series, in the time series""",
    (Kind.YEAR_BEFORE, ""): "previous year, preceding year, year before, year earlier",
    (Kind.LATEST, ""): "latest year, most recent year, latest reporting year, latest inventory year",
    (Kind.YEARLY_STEP, ""): "from one year to the next, year-on-year, year on year",
    (Kind.THIS_CATEGORY, ""): """this category, this source category, this sub-category, this subcategory, this source,
        the category's, this category's, this subsector, this sub-sector""",
    (Kind.THIS_SECTOR, ""): "this sector, the sector, the sector's, this sector's, sector total, sectoral",
    (Kind.TOTAL, ""): "total, totals, overall, over-all, in total, altogether, all",
    (Kind.SAME, ""): "figure, the series, these, step, steps",
    (Kind.THAT_OF, ""): "that of, those of, that in, those in",
    (Kind.IT, ""): "it, its, they, their, this, that, those, the latter, the former",
    (Kind.SHARE, ""): """share, shares, contribution, contributions, contributed, contributes, contribute, contributing,
        accounted for, accounts for, account for, accounting for, made up, makes up, make up, responsible for""",
    (Kind.FROM, ""): "from",
    (Kind.TO, ""): "to",
    (Kind.BY, ""): "by, by a further",
    (Kind.CHANGE, ""): "change, changes, difference",
    (Kind.OF, ""): "of",
    (Kind.BETWEEN, ""): "between",
    (Kind.SINCE, ""): "since",
    (Kind.COMPARED, ""): """than, compared to, compared with, in comparison to, in comparison with, relative to,
        against, versus, vs""",
    (Kind.ABOUT, ""): "about, around, approximately, approx, roughly, some, ca, circa, ~, ≈",
    (Kind.BOUND, ""): """more than, less than, almost, nearly, at least, at most, up to, over, under, just over,
        just under, close to, <, >, ≤, ≥""",
    (Kind.RESPECTIVELY, ""): "respectively, resp",
    (Kind.AND, ""): "and, as well as, &",
    (Kind.OF_WHICH, ""): "of which, thereof",
    (Kind.BREAK, ""): "while, whilst, whereas, but, and is, and are, and was, and were, and has, and have",
    (Kind.CAUSE, ""): """due to, mainly due to, mostly due to, largely due to, primarily due to, partly due to, because,
        mainly because, owing to, thanks to, as a result of, mainly as a result of, as a consequence of, caused by,
        driven by, mainly driven by, reflecting, despite, after""",
    (Kind.WHICH, ""): "which, making, i.e, corresponding to, equivalent to, representing, or",
    (Kind.VERB, ""): """is, are, was, were, has, have, had, amounted to, amounts to, amount to, amounting to, stood at,
        stands at, stand at, reached, reaches, reach, reaching, totalled, totaled, came to, came, come, comes,
        originated, stemmed, corresponds to, corresponded to, represents, represented, equals, changed, show, shows,
        showed, took place""",
    (Kind.FILLER, ""): """the, a, an, in, at, for, on, with, during, over the, been, being, year, years, period, level,
        levels, value, values, amount, amounts, annual, yearly, per year, per annum, nfr, category, source category,
        sub-category, subcategory, sector, code, estimated, estimated to be, estimated at, calculated, reported, also,
        still, again, then, thus, therefore, however, only, now, base year, in between, sharp, sharply,
        slight, slightly, significantly, considerably, substantially, strongly, markedly, steadily, gradually,
        applied, used, in each case,
        as shown in, as can be seen in, shows that, see, cf, incomplete sums, in percent,
        leaving aside steps that are small next to the highest figure""",
}

# By phrase: its kind and its value.
PHRASES = {phrase.strip(): meaning for meaning, phrases in _PHRASES.items() for phrase in phrases.split(",")}
# What a category is called in its own chapter. A name that may mean only most of it counts as a word of the title,
# and so contradicts nothing.
EVERYDAY_NAMES = {
    "1A1a": (Kind.TITLE, r"(?:public )?power (?:and heating )?(?:plants|stations)"),
    "1A3c": (Kind.CATEGORY, r"rail(?:way)? transport"),
    "1A4bi": (Kind.CATEGORY, r"(?:private )?households|residential (?:stationary )?combustion"),
}
SIGNS = {
    ",": Kind.COMMA,
    ":": Kind.COMMA,
    ";": Kind.BREAK,
    "(": Kind.OPEN,
    "[": Kind.OPEN,
    ")": Kind.CLOSE,
    "]": Kind.CLOSE,
    "-": Kind.DASH,
    "–": Kind.DASH,
    "—": Kind.DASH,
}
