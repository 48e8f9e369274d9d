"""A review as text for people and as JSON for programs."""

import json
from collections import Counter
from dataclasses import asdict
from itertools import groupby

from generator.review.check import Review

_SHOWN_PER_RULE = 10


def as_text(review: Review, *, everything: bool) -> str:
    lines = []
    for (severity, rule), same_rule in groupby(review.findings, lambda finding: (finding.severity, finding.rule)):
        findings = list(same_rule)
        shown = findings if everything or severity == "error" else findings[:_SHOWN_PER_RULE]
        has_one_remedy = len({finding.remedy for finding in findings}) == 1
        lines.append(f"{severity}: {rule} ({len(findings)})")
        for finding in shown:
            lines.append(f"  {finding.place}: {finding.message}" if finding.place else f"  {finding.message}")
            lines += [] if has_one_remedy else [f"    {finding.remedy}"]
        lines += [f"  ... and {len(findings) - len(shown)} more; --all lists them"] * (len(shown) < len(findings))
        lines += [f"  Remedy: {findings[0].remedy}"] * has_one_remedy + [""]
    for finding, reason in review.accepted if everything else ():
        lines += [f"accepted: {finding.rule}: {finding.message}", f"  Reason: {reason}", ""]
    counts = Counter(finding.severity for finding in review.findings)
    lines.append(
        f"Errors: {counts['error']}, warnings: {counts['warning']}, notes: "
        f"{counts['note']}, accepted: {len(review.accepted)}"
    )
    return "\n".join(lines)


def as_json(review: Review, *, everything: bool) -> str:
    entries = [(finding, None) for finding in review.findings] + [*(review.accepted if everything else ())]
    records = [
        asdict(finding)
        | {"place": str(finding.place or "")}
        | (finding.place._asdict() if finding.place else {})
        | ({"accepted": reason} if reason else {})
        for finding, reason in entries
    ]
    return json.dumps(records, indent=1, ensure_ascii=False)
