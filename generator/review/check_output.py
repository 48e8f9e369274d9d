"""A review as text for people and as JSON for programs."""

import json
from collections import Counter
from collections.abc import Iterator
from textwrap import indent

from generator.model.findings import Finding
from generator.render.to_write import PART
from generator.review.causes.acceptances import acceptance_text
from generator.review.causes.cause import Cause, Member
from generator.review.check import Review
from generator.review.effects import Basis, Weight
from generator.review.rules.hidden import HIDDEN_BESIDES

_SHOWN_IN_FULL = 20
# Further down, so many warnings of a rule still get a line each.
_WARNINGS_PER_RULE = 10
_MEMBERS_SHOWN = {"error": 10, "warning": 10, "note": 3}
# Each member of these is something to do or to know.
_NEVER_CUT = (HIDDEN_BESIDES, PART)
_NEGLIGIBLE = 0.0001


def as_text(review: Review, *, everything: bool) -> str:
    lines: list[str] = []
    brief: list[str] = []
    seen: Counter[str] = Counter()
    left_out: Counter[str] = Counter()
    for rank, cause in enumerate(review.causes, 1):
        kind = f"{cause.severity}: {cause.rules[0]}"
        seen[kind] += 1
        if everything or rank <= _SHOWN_IN_FULL or cause.severity == "error" or cause.rules[0] in _NEVER_CUT:
            lines += _lines_of_cause(review, cause, rank, everything=everything)
        elif cause.severity == "warning" and seen[kind] <= _WARNINGS_PER_RULE:
            brief.append(f"  {rank}. {kind}: {cause.summary or _located(cause.findings[0])}")
        else:
            left_out[kind] += len(cause.members)
    if brief:
        lines += ["Lighter warnings, in brief:", *brief, ""]
    if left_out:
        lines += ["Left out:", *(f"  {kind} ({count})" for kind, count in left_out.items()), ""]
    if everything:
        for (finding, _), reason in review.accepted:
            lines += [f"accepted: {finding.rule}: {finding.message}", f"  Reason: {reason}", ""]
    elif review.causes:
        lines.append(f"--all lists every single finding ({len(review.findings)}), and the lines that accept each.")
    counts = Counter(cause.severity for cause in review.causes)
    lines.append(
        f"Errors: {counts['error']}, warnings: {counts['warning']}, notes: "
        f"{counts['note']}, accepted: {len(review.accepted)}"
    )
    return "\n".join(lines)


def _lines_of_cause(review: Review, cause: Cause, rank: int, *, everything: bool) -> Iterator[str]:
    count = f" ({len(cause.members)})" if len(cause.members) > 1 else ""
    head = f"{rank}. {cause.severity}: {', '.join(cause.rules)}{count}"
    if cause.severity == "note" and cause.weight.basis is Basis.UNKNOWN:
        yield head
    else:
        yield f"{head} - {_in_words(cause.weight)}"
    if cause.summary:
        yield f"  {cause.summary[0].upper()}{cause.summary[1:]}"
    elif len(cause.rules) > 1:
        yield "  These point to the same figures. Mend the first, and check again."
    shown = cause.findings
    if not everything and cause.rules[0] not in _NEVER_CUT:
        shown = [] if cause.is_told_by_summary else shown[: _MEMBERS_SHOWN[cause.severity]]
    remedy = _common_remedy(cause)
    has_own_remedies = not remedy or (everything and cause.is_told_by_summary)
    for position, finding in enumerate(shown):
        yield f"  {_located(finding)}"
        # A run of findings with one remedy has it at its end.
        next_remedies = [following.remedy for following in shown[position + 1 : position + 2]]
        if has_own_remedies and finding.remedy not in next_remedies:
            yield f"    {finding.remedy}"
    if 0 < len(shown) < len(cause.members):
        yield f"  ... and {len(cause.members) - len(shown)} more; --all lists them"
    if remedy:
        yield indent(f"Remedy: {remedy}", "  ")
    if everything and cause.severity != "note":
        yield "  To accept it, add to notes.toml with a reason:"
        yield indent(acceptance_text(cause, review.findings), "    ")
    yield ""


def _common_remedy(cause: Cause) -> str:
    remedies = {finding.remedy for finding in cause.findings}
    if cause.remedy or len(remedies) > 1:
        return cause.remedy
    return remedies.pop()


def _located(finding: Finding) -> str:
    if finding.place:
        return f"{finding.place}: {finding.message}"
    return finding.message


def _in_words(weight: Weight) -> str:
    if weight.basis is Basis.OUTSIDE:
        return "outside the totals"
    if weight.basis is Basis.CONFIDENTIAL:
        return "its weight is confidential"
    if weight.effect is None:
        return "its weight is unknown"
    total = f"the {weight.pollutant} total" if weight.pollutant else "a total"
    if weight.effect >= 2:
        share = f"{weight.effect:,.0f} times {total}"
    elif weight.effect >= 0.1:
        share = f"{weight.effect * 100:.0f} % of {total}"
    elif weight.effect >= _NEGLIGIBLE:
        share = f"{weight.effect * 100:.2g} % of {total}"
    else:
        share = f"less than 0.01 % of {total}"
    if weight.basis is Basis.ESTIMATED:
        return f"concerns sources with {share}"
    return f"puts {share} in doubt"


def as_json(review: Review, *, everything: bool) -> str:
    """Every single finding is a record, so that no filter loses one. Those that stand for a cause come first."""
    firsts, further, notes = [], [], []
    for rank, cause in enumerate(review.causes, 1):
        first, *others = (_record(member) | {"rank": rank, "cause": None} for member in cause.members)
        first["cause"] = _cause_record(review, cause)
        if cause.severity == "note":
            notes += [first, *others]
        else:
            firsts.append(first)
            further += others
    records = [*firsts, *further, *notes]
    if everything:
        for member, reason in review.accepted:
            records.append(_record(member) | {"rank": None, "cause": None, "accepted": reason})
    return json.dumps(records, indent=1, ensure_ascii=False)


def _cause_record(review: Review, cause: Cause) -> dict[str, object]:
    first = cause.findings[0]
    return {
        "severity": cause.severity,
        "message": cause.summary or first.message,
        "remedy": cause.remedy or first.remedy,
        "effect": cause.weight.effect,
        "members": [_subject(finding) for finding in cause.findings],
        "accept": acceptance_text(cause, review.findings),
    }


def _subject(finding: Finding) -> dict[str, object]:
    return {
        "rule": finding.rule,
        "category": finding.category,
        "pollutants": finding.pollutants,
        "years": finding.years,
    }


def _record(member: Member) -> dict[str, object]:
    """The place comes both as text and field by field."""
    finding, weight = member
    record: dict[str, object] = {
        "rule": finding.rule,
        "severity": finding.severity,
        "message": finding.message,
        "remedy": finding.remedy,
        "place": str(finding.place or ""),
    }
    record |= _subject(finding)
    record |= {"effect": weight.effect, "effect_basis": weight.basis.value}
    if finding.place:
        record |= finding.place._asdict()
    return record
