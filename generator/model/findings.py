"""Something in readable input that deserves a person's look."""

from dataclasses import dataclass
from typing import Literal

from generator.model.errors import Place

# A note informs, a warning fails `build --strict`, and an error fails `check` too.
Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True, kw_only=True)
class Finding:
    rule: str
    severity: Severity
    message: str
    remedy: str
    place: Place | None = None
    category: str = ""
    pollutants: tuple[str, ...] = ()
    years: tuple[int, ...] = ()
    # The largest share of a national total that is in doubt, from 0 upwards, where the rule knows it.
    effect: float | None = None
    # Whose total that is, where the finding has several pollutants or none.
    effect_on: str = ""
    # For weighing and merging. Acceptances match `pollutants` and `years`, so a released rule cannot fill those later.
    unnamed_pollutants: tuple[str, ...] = ()
    unnamed_years: tuple[int, ...] = ()
    # A clause on where it comes from. Findings of one rule with the same origin are told as one.
    origin: str = ""
    # The reason with which the team has accepted the same figures under another rule.
    answer: str = ""

    @property
    def all_pollutants(self) -> tuple[str, ...]:
        return self.pollutants + self.unnamed_pollutants

    @property
    def all_years(self) -> tuple[int, ...]:
        return self.years + self.unnamed_years

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{self.severity} [{self.rule}] {where}{self.message}\n    {self.remedy}"
