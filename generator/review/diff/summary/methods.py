"""What the team states of its methods: tiers, sources of data, condensables and uncertainties."""

from collections import defaultdict
from collections.abc import Iterator

from generator.calc.method_codes import default_codes
from generator.calc.results import Results
from generator.model.notes import Facts
from generator.model.series import Kind, Series, Spread
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair

_CODES = {"method": "method", "activity_source": "source of activity", "factor_source": "source of factors"}
_NOT_STATED = "not stated"


def method_headlines(pair: Pair) -> Iterator[Headline]:
    shared = [code for code in pair.after.categories if code in pair.before.categories]
    subjects = [(code, "") for code in shared]
    earlier_parts = set(pair.before.part_of.values())
    subjects += dict.fromkeys((code, part) for (code, _), part in pair.after.part_of.items() if part in earlier_parts)
    for category, part in dict.fromkeys(subjects):
        if not pair.wants(category):
            continue
        before, after = (_stated(side, category, part) for side in (pair.before, pair.after))
        phrases = []
        for name in {**after, **before}:
            was, now = before.get(name, _NOT_STATED), after.get(name, _NOT_STATED)
            if was != now:
                phrases.append(f"{name} {now} (was {was})")
        if phrases:
            subject = ", ".join(filter(None, (pair.name(category), part)))
            codes = _emitted(pair, category)
            text, effect = f"{subject}: {', '.join(phrases)}", pair.weight(category, codes)
            yield pair.headline(
                ChangeKind.STATEMENTS, "method", text, category=category, pollutants=codes, effect=effect
            )


def _emitted(pair: Pair, category: str) -> list[str]:
    emissions = pair.after.of_kind(Kind.CATEGORY, category)
    return [series.id.pollutant for series in emissions if pair.after.timeline(series.id).has_amounts]


def _stated(side: Results, category: str, part: str) -> dict[str, str]:
    facts: Facts = side.submission.notes.about(category, part)
    stated = {}
    for kind, name in _CODES.items():
        codes = getattr(facts, kind)
        if not codes and not part:
            codes = default_codes(side, category, part, kind).codes
        if codes:
            stated[name] = "/".join(sorted(codes))
    if facts.condensables:
        stated["condensables"] = facts.condensables.state.value
    for source, note in facts.condensables_by_source.items():
        stated[f"condensables of {words.shortened(source, 30)}"] = note.state.value
    return stated


def uncertainty_headlines(pair: Pair) -> Iterator[Headline]:
    """Of what is typed. The uncertainty of every sum follows from that."""
    changes: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for earlier, now in pair.inputs:
        # Limits in a series' own unit would enclose a hidden figure.
        if (now.spread or earlier.spread) and now.id not in pair.hidden:
            was, has = _interval(earlier), _interval(now)
            if was != has:
                changes[now.id.category].append((now.id.pollutant, f"{_named(pair, now)} {has} (was {was})"))
    before, after = (side.submission.uncertainties for side in (pair.before, pair.after))
    for category, pollutant in {**after, **before}:
        was, has = (_percents(side.get((category, pollutant))) for side in (before, after))
        is_hidden = any(one.category == category and pollutant in ("", one.pollutant) for one in pair.hidden)
        if was != has and not is_hidden:
            changes[category].append((pollutant, f"{pollutant} activity and factor {has} (was {was})".strip()))
    for category, found in changes.items():
        is_a_category = pair.nomenclature.find(category) is not None
        category = category if is_a_category else ""
        if not pair.wants(category):
            continue
        subject = f"{pair.name(category)}: uncertainty" if category else "Uncertainty"
        text = f"{subject} of {words.listed([phrase for _, phrase in found], 1)}"
        codes = [pollutant for pollutant, _ in found]
        yield pair.headline(ChangeKind.FIGURES, "uncertainty", text, category=category, pollutants=codes)


def _named(pair: Pair, series: Series) -> str:
    kind = "figure" if series.id.kind == Kind.REPORTED else series.id.kind.value
    name = " ".join(filter(None, (series.id.pollutant, kind, series.id.name)))
    return f"{name} of {pair.source_name(series.id)}" if series.id.source else name


def _interval(series: Series) -> str:
    spread: Spread | None = series.spread
    if spread is None:
        return _NOT_STATED
    if spread.is_limits:
        return f"{spread.lower:g} to {spread.upper:g} {series.unit}".strip()
    if spread.lower == spread.upper:
        return f"{spread.lower:g}%"
    return f"-{spread.lower:g}/+{spread.upper:g}%"


def _percents(given: tuple[float, float] | None) -> str:
    if given is None:
        return _NOT_STATED
    return f"{given[0]:g}% and {given[1]:g}%"
