"""One entry in the list of `iir check`: a finding, or several with one cause."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from generator.model.findings import Finding, Severity
from generator.review.effects import Weight

_SEVERITIES = ("error", "warning", "note")


class Member(NamedTuple):
    finding: Finding
    weight: Weight


@dataclass(frozen=True)
class Cause:
    # The first one stands for all.
    members: tuple[Member, ...]
    # What they have in common, and what answers them all. Either may be empty.
    summary: str = ""
    remedy: str = ""
    # Whether the summary says enough without the members' own messages.
    is_told_by_summary: bool = False

    @property
    def findings(self) -> list[Finding]:
        return [member.finding for member in self.members]

    @property
    def rules(self) -> list[str]:
        return list(dict.fromkeys(finding.rule for finding in self.findings))

    @property
    def severity(self) -> Severity:
        return min((finding.severity for finding in self.findings), key=_SEVERITIES.index)

    @property
    def weight(self) -> Weight:
        """That of its heaviest member. A note lends none to a warning."""
        return heaviest_first(self.members)[0].weight


def heaviest_first(members: Iterable[Member]) -> tuple[Member, ...]:
    return tuple(sorted(members, key=lambda member: (member.finding.severity == "note", -member.weight.score)))
