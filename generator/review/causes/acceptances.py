"""The entries of notes.toml that accept a whole cause, and as little else as they can."""

import json
from collections.abc import Sequence

from generator.model.findings import Finding
from generator.model.notes import Acceptance
from generator.review.causes.cause import Cause


def acceptance_text(cause: Cause, findings: Sequence[Finding]) -> str:
    """TOML to paste. Its empty reason is refused until one is written."""
    lines = []
    for rule in cause.rules:
        own = [finding for finding in cause.findings if finding.rule == rule]
        entries = _narrowest(own)
        acceptance = Acceptance.model_validate({"rule": rule, "reason": "To be written.", **entries})
        others = sum(map(acceptance.covers, findings)) - len(own)
        lines.append(f"[[accept]]  # covers {others} more of this rule" if others else "[[accept]]")
        for name, value in {"rule": rule, **entries, "reason": ""}.items():
            lines.append(f"{name} = {json.dumps(value, ensure_ascii=False)}")
    return "\n".join(lines)


def _narrowest(findings: list[Finding]) -> dict[str, object]:
    first = findings[0]
    entries: dict[str, object] = {}
    categories = list(dict.fromkeys(finding.category for finding in findings))
    if all(categories):
        entries["category"] = categories if len(categories) > 1 else categories[0]
    elif first.place and all(finding.place and finding.place.file == first.place.file for finding in findings):
        entries["file"] = first.place.file
    if len(first.pollutants) == 1 and all(finding.pollutants == first.pollutants for finding in findings):
        entries["pollutant"] = first.pollutants[0]
    if len(first.years) == 1 and all(finding.years == first.years for finding in findings):
        entries["year"] = first.years[0]
    return entries
