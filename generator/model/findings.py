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

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{self.severity} [{self.rule}] {where}{self.message}\n    {self.remedy}"
