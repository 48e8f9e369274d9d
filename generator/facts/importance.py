"""Which of a category's pollutants matter to a reader, and whether the category is a minor one."""

from dataclasses import dataclass

import numpy as np

from generator.calc.figures import share_of
from generator.calc.timeline import Timeline
from generator.facts.subject import Subject, summary_of_subject
from generator.model.cells import zero_for_nan
from generator.model.pollutants import ADDITIONAL_METALS, PAH_PARTS, PAH_SUM, POLLUTANTS, WITH_COMMITMENTS

# In percent of a national total. A category that is not key is minor if it is below the first in the last year, and
# has never reached the second.
_MINOR_SHARE = 2
_ONCE_NOTABLE_SHARE = 5
_MOST_SHARES = 3
_MOST_SHARES_IN_BRIEF = 2
_MOST_NAMED_KEY_POLLUTANTS = 5
# What a share counts for, beside one of a pollutant with a reduction commitment.
_WEIGHT_OF_OTHERS = 0.2
_WEIGHT_OF_DETAILS = 0.04
_DETAILS = ("TSP", *ADDITIONAL_METALS, *PAH_PARTS)


@dataclass(frozen=True, kw_only=True)
class Importance:
    """All lists have the weightiest pollutant first."""

    # Those that matter and have a trend.
    pollutants: tuple[str, ...]
    # Those whose share of the national total is worth giving, and the year of these shares.
    shares: tuple[str, ...]
    year: int | None
    # The pollutant and the year of its highest share, where the last year does not show why the category matters.
    former: tuple[str, int] | None
    # The key pollutants that a sentence has room for, and how many more there are.
    key: tuple[str, ...]
    more_key: int
    # L/T or its like, if all key pollutants are named and have the same.
    common_flag: str
    # Whether an analysis was made of every pollutant that it emits, and it is key for none.
    is_not_key: bool
    is_minor: bool
    # Those that the notes state as -/-, where no analysis was made, and whether that leaves no doubt about any other.
    stated_not_key: tuple[str, ...]
    is_key_for_nothing: bool


@summary_of_subject
def importance_of(subject: Subject) -> Importance:
    year = _year_of_shares(subject)
    shares = _shares_in(subject, year)
    ranked = sorted(subject.pollutants, key=lambda code: _rank(subject, code, shares.get(code, 0.0)))
    weighty = [code for code in ranked if _matters(subject, code, shares.get(code, 0.0))]
    highest = {} if weighty and shares else _highest_shares(subject)
    if highest and not shares:
        ranked.sort(key=lambda code: _rank(subject, code, highest.get(code, (0.0, 0))[0]))
        weighty = [code for code in ranked if code in weighty]
    weighty = weighty or _once_notable(subject, highest)
    if PAH_SUM in weighty:
        weighty = [code for code in weighty if code not in PAH_PARTS]
    with_a_trend = [code for code in ranked if any(subject.emission(code).points.values())]
    is_minor = _is_minor(subject)
    most_shares = _MOST_SHARES_IN_BRIEF if is_minor else _MOST_SHARES
    with_a_share = [code for code in weighty if code in shares] or [code for code in ranked if code in shares]
    key = _named_key_pollutants(subject, ranked)
    stated, settled = _not_key(subject)
    pollutants = [code for code in with_a_trend if code in weighty] or with_a_trend[:1]
    former = None
    main = next(iter(pollutants), "")
    if main in highest and (main in weighty or not shares) and _has_a_share(subject) and not is_minor:
        former = (main, highest[main][1])
    return Importance(
        pollutants=tuple(pollutants),
        former=former,
        shares=tuple(with_a_share[:most_shares]) if _has_a_share(subject) else (),
        year=year,
        key=key,
        more_key=len(subject.key_pollutants) - len(key),
        common_flag=_common_flag(subject) if len(key) == len(subject.key_pollutants) else "",
        is_not_key=_has_a_share(subject) and _is_analysed(subject) and not subject.key_pollutants,
        is_minor=is_minor,
        stated_not_key=stated,
        is_key_for_nothing=bool(stated) and not subject.key_pollutants and settled >= set(subject.pollutants),
    )


def asks_for_full_chapter(subject: Subject) -> bool:
    """In the settings, or in the notes of the category or of a sum that it stands under."""
    edition = subject.edition
    if edition.settings.full_chapters:
        return True
    codes = [subject.category, *edition.nomenclature.groups_above(subject.category)]
    return any(edition.notes.about(code).full_chapter for code in codes)


def _has_a_share(subject: Subject) -> bool:
    return not subject.part and subject.edition.nomenclature[subject.category].in_total


def _year_of_shares(subject: Subject) -> int | None:
    """The last that the trend of any of its totals reaches. If its emissions are unknown then, the last of its own."""
    results = subject.results
    spans = [results.total(code).span for code in subject.pollutants if code in results.national]
    year = max((span[1] for span in spans if span), default=None)
    emissions = [subject.emission(code) for code in subject.pollutants]
    if year is None or any(series[year].amount is not None or series.is_confidential for series in emissions):
        return year
    return max((max(series.points) for series in emissions if series.points), default=year)


def _highest_shares(subject: Subject) -> dict[str, tuple[float, int]]:
    """By pollutant, with the last year that has it. Beside a hidden year, the highest is not known."""
    highest = {}
    for code in subject.pollutants:
        if code not in subject.results.national:
            continue
        emission, total = subject.emission(code), subject.results.total(code)
        if emission.is_confidential or total.is_confidential:
            continue
        shares = [(round(share_of(emission[year], total[year]) or 0.0, 9), year) for year in total.points]
        if shares and max(shares)[0] > 0:
            highest[code] = max(shares)
    return highest


def _once_notable(subject: Subject, highest: dict[str, tuple[float, int]]) -> list[str]:
    notable = [code for code, (share, _) in highest.items() if share >= _ONCE_NOTABLE_SHARE]
    return sorted(notable, key=lambda code: _rank(subject, code, highest[code][0]))


def _shares_in(subject: Subject, year: int | None) -> dict[str, float]:
    shares = {}
    for code in subject.pollutants:
        if code in subject.results.national:
            share = share_of(subject.emission(code)[year], subject.results.total(code)[year])
            if share and share > 0:
                shares[code] = round(share, 9)
    return shares


def weight_of(pollutant: str) -> float:
    if pollutant in WITH_COMMITMENTS:
        return 1.0
    if pollutant in _DETAILS:
        return _WEIGHT_OF_DETAILS
    return _WEIGHT_OF_OTHERS


def _rank(subject: Subject, pollutant: str, share: float) -> tuple[bool, float, float, float]:
    """Key pollutants first, then by weighted share. Without shares, metals go by mass and others keep their order."""
    mass = 0.0
    if POLLUTANTS[pollutant].group == "metals":
        mass = subject.emission(pollutant).latest.number or 0.0
    weight = weight_of(pollutant)
    return pollutant not in subject.key_pollutants, -weight * share, -weight, -mass


def _matters(subject: Subject, pollutant: str, share: float) -> bool:
    """Without a national total, nothing shows that it does not."""
    return pollutant in subject.key_pollutants or share >= _MINOR_SHARE or pollutant not in subject.results.national


def _named_key_pollutants(subject: Subject, ranked: list[str]) -> tuple[str, ...]:
    # Flags that the notes declare may be for a pollutant without a figure.
    key = [code for code in dict.fromkeys([*ranked, *subject.key_pollutants]) if code in subject.key_pollutants]
    if len(key) > _MOST_NAMED_KEY_POLLUTANTS:
        # So that the others are at least two.
        return tuple(key[: _MOST_NAMED_KEY_POLLUTANTS - 1])
    return tuple(key)


def _common_flag(subject: Subject) -> str:
    flags = {cell.code for cell in subject.key_row if cell.is_key}
    return flags.pop() if len(flags) == 1 else ""


def _not_key(subject: Subject) -> tuple[tuple[str, ...], set[str]]:
    """The pollutants for which only the notes say so, and all for which it is known."""
    known: list[str] = []
    for cell in [] if subject.part else subject.key_row:
        if cell.code == "-/-":
            known += cell.pollutants
    return tuple(code for code in known if not subject.edition.key_categories.analysis(code)), set(known)


def _is_analysed(subject: Subject) -> bool:
    if not subject.pollutants or subject.edition.nomenclature[subject.category].is_gnfr:
        return False
    return all(subject.edition.key_categories.analysis(code) for code in subject.pollutants)


def _is_minor(subject: Subject) -> bool:
    """Only if that is known. A memo item is held against the national total like any category."""
    if subject.part or subject.key_pollutants or not _is_analysed(subject):
        return False
    return all(_stays_small(subject, code) for code in subject.pollutants)


def _stays_small(subject: Subject, pollutant: str) -> bool:
    emission, total = subject.emission(pollutant), subject.results.total(pollutant)
    # To call a hidden figure small would give away a bound on it.
    if emission.is_confidential or total.is_confidential or not total.points:
        return False
    latest = emission[max(total.points)]
    if _lacks_a_source(emission, max(total.points)):
        return False
    if latest.is_set_aside or (latest.amount is None and latest.key != "IE"):
        return False
    sizes = np.abs(zero_for_nan(emission.at(list(total.points)).value))
    limits = np.abs(list(total.points.values())) / 100
    limits[:-1] *= _ONCE_NOTABLE_SHARE
    limits[-1] *= _MINOR_SHARE
    return bool(((sizes < limits) | (sizes == 0)).all())


def _lacks_a_source(emission: Timeline, year: int) -> bool:
    """One that another year has. It may be of any size by now."""
    if emission.coverage is None or emission[year].number is None:
        return False
    return bool(emission.coverage.short[emission.axis.index(year)].any())
