"""Commitments that are now met or missed, and revised projections."""

from collections import defaultdict
from collections.abc import Iterator

from generator.calc.commitments import LEVEL_YEAR
from generator.calc.figures import Change, change_between
from generator.calc.outlook.history import are_the_same_projections
from generator.calc.outlook.outlook import Outlook
from generator.calc.standing import Compliance, Standing
from generator.calc.verdicts import Verdict
from generator.facts.compliance import is_level_due, yearly_verdicts
from generator.model.projections import SCENARIOS
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair

_RESULTS = {True: "met", False: "missed", None: "without a verdict"}
_COMPLIANCE_PAGE = "11-compliance.md"
_PROJECTIONS_PAGE = "9-projection-results.md"


def commitment_headlines(pair: Pair) -> Iterator[Headline]:
    old, new = (Compliance(edition.results, edition.full_previous) for edition in (pair.old, pair.new))
    for standing in new.committed():
        earlier = old.of(standing.regime, standing.pollutant)
        before = {verdict.year: verdict for verdict in yearly_verdicts(earlier)} if earlier else {}
        changes: dict[str, list[Verdict]] = defaultdict(list)
        for verdict in yearly_verdicts(standing):
            if past := _other_past(verdict, before):
                changes[f"is {_RESULTS[verdict.met]} in {{}} ({past})"].append(verdict)
        for phrase, verdicts in changes.items():
            years = words.years(verdict.year for verdict in verdicts)
            yield _headline(pair, standing, f"the commitment {phrase.format(years)}", verdicts, _COMPLIANCE_PAGE)
        if is_level_due(standing):
            verdict = standing.level_verdict()
            before = {LEVEL_YEAR: earlier.level_verdict()} if earlier and is_level_due(earlier) else {}
            if past := _other_past(verdict, before):
                text = f"the indicative level of {LEVEL_YEAR} is {_RESULTS[verdict.met]} ({past})"
                yield _headline(pair, standing, text, [verdict], _COMPLIANCE_PAGE)


def _other_past(verdict: Verdict, before: dict[int, Verdict]) -> str:
    """What the old side said, if that was something else. A new year is set against the last that it had."""
    if not before:
        return "not judged before" if verdict.met is False else ""
    earlier = before.get(verdict.year, before[max(before)])
    if earlier.met == verdict.met:
        return ""
    if earlier.year == verdict.year:
        return f"was {_RESULTS[earlier.met]}"
    return f"{earlier.year} was {_RESULTS[earlier.met]}"


def _headline(pair: Pair, standing: Standing, text: str, verdicts: list[Verdict], page: str) -> Headline:
    last, pollutant = verdicts[-1], standing.pollutant
    text = f"{pollutant} under {standing.regime}: {text}"
    if last.excess:
        side = "above" if last.excess > 0 else "below"
        text += f"; {words.amount(abs(last.excess), pollutant)} {side} the limit in {last.year}"
    if last.is_doubtful:
        text += ", which a gap in the figures could reverse"
    years = [verdict.year for verdict in verdicts]
    return pair.headline(ChangeKind.STATEMENTS, "commitment", text, pollutants=[pollutant], years=years, page=page)


def projection_headlines(pair: Pair) -> Iterator[Headline]:
    """Only totals are compared, since the sectors of two sides can have other companions."""
    old, new = Outlook(pair.old), Outlook(pair.new)
    if not (old.projections or new.projections):
        return
    for scenario in SCENARIOS:
        had, has = (scenario in outlook.projections.scenarios for outlook in (old, new))
        if had != has:
            text = f"Projections {scenario}: {'added' if has else 'removed'}"
            yield pair.headline(ChangeKind.FIGURES, "projections", text, page=_PROJECTIONS_PAGE)
        elif has and not are_the_same_projections(old.projections, new.projections):
            yield from _revised_projections(pair, old, new, scenario)
    for standing in Compliance(pair.new.results, pair.new.full_previous).committed():
        yield from _projected_verdicts(pair, old, new, standing)


def _revised_projections(pair: Pair, old: Outlook, new: Outlook, scenario: str) -> Iterator[Headline]:
    changes: dict[tuple[str, int], Change] = {}
    for pollutant in pair.comparison.pollutants:
        before, after = old.course(pollutant), new.course(pollutant)
        for year in after.years(scenario):
            if year in before.years(scenario):
                start, end = (course.total(course.projected[scenario, year]) for course in (before, after))
                change = change_between(start, end)
                if change.percent:
                    changes[pollutant, year] = change
    if changes:
        (pollutant, year), change = max(changes.items(), key=lambda item: abs(item[1].percent or 0.0))
        codes, years = {code for code, _ in changes}, {year for _, year in changes}
        text = f"Projections {scenario}: revised, {words.years(years)}, {words.pollutants(codes)}; "
        text += f"{pollutant} {words.percent(change.percent or 0.0)} in {year}"
        if change.start.is_set_aside or change.end.is_set_aside:
            text += ", where one of the two sums lacks sources"
        effect = abs(change.percent or 0.0) / 100
        yield pair.headline(
            ChangeKind.FIGURES,
            "projections",
            text,
            pollutants=codes,
            years=years,
            effect=effect,
            page=_PROJECTIONS_PAGE,
        )
    had, has = (set(outlook.projections.years(scenario)) for outlook in (old, new))
    for years, verb in ((has - had, "now"), (had - has, "no longer")):
        if years:
            text = f"Projections {scenario}: {verb} made for {words.years(years)}"
            yield pair.headline(ChangeKind.FIGURES, "projections", text, years=years, page=_PROJECTIONS_PAGE)


def _projected_verdicts(pair: Pair, old: Outlook, new: Outlook, standing: Standing) -> Iterator[Headline]:
    regime, pollutant = standing.regime, standing.pollutant
    before = {(gap.scenario, gap.year, gap.target): gap.verdict for gap in old.gaps(regime, pollutant)}
    changes: dict[str, list[Verdict]] = defaultdict(list)
    for gap in new.gaps(regime, pollutant):
        earlier = before.get((gap.scenario, gap.year, gap.target))
        if past := _other_past(gap.verdict, {gap.year: earlier} if earlier else {}):
            phrase = f"projected in {gap.scenario}, the {gap.target} is {_RESULTS[gap.verdict.met]} in {{}} ({past})"
            changes[phrase].append(gap.verdict)
    for phrase, verdicts in changes.items():
        years = words.years(verdict.year for verdict in verdicts)
        yield _headline(pair, standing, phrase.format(years), verdicts, _PROJECTIONS_PAGE)
