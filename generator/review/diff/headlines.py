"""What a reviewer must know of a diff: each cause once, the weightiest first."""

from dataclasses import dataclass, field

from generator.review.diff.kinds import ChangeKind


@dataclass(frozen=True, kw_only=True)
class Headline:
    kind: ChangeKind
    # One word or two for programs and labels, such as "revised", "moved" or "direction".
    topic: str
    # One line of plain text that stands by itself.
    text: str
    category: str = ""
    pollutants: tuple[str, ...] = ()
    years: tuple[int, ...] = ()
    # The largest share of a national total that it concerns, from 0 upwards. None where it has no figure.
    effect: float | None = None
    # The path of the page that shows it best.
    page: str = ""


@dataclass(frozen=True, kw_only=True)
class Summary:
    # Lines that frame the rest, such as the new year and the change in the national totals.
    opening: list[str] = field(default_factory=list)
    # All of them, in their rank.
    headlines: list[Headline] = field(default_factory=list)
