"""What a reviewer must know of a diff: each cause once, the weightiest first."""

from dataclasses import dataclass, field, replace

from generator.review.diff.kinds import ChangeKind

# In a headline's text, it leads from the cause to its consequences.
WITH_IT = ". With it: "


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
    # In a partial report it is a share of the report's own sum.
    effect: float | None = None
    # The path of the page that shows it best.
    page: str = ""
    # The statements that changed because of it. Its text tells of them, and they are not listed again.
    consequences: tuple["Headline", ...] = ()


@dataclass(frozen=True, kw_only=True)
class Summary:
    # Lines that frame the rest, such as the new year and the change in the national totals.
    opening: list[str] = field(default_factory=list)
    # All of them, in their rank.
    headlines: list[Headline] = field(default_factory=list)

    def only(self, *kinds: ChangeKind) -> "Summary":
        """A consequence gets a line of its own where its cause is left out."""
        kept, uncovered = [], []
        for headline in self.headlines:
            if headline.kind in kinds:
                kept.append(headline)
            else:
                uncovered += [consequence for consequence in headline.consequences if consequence.kind in kinds]
        if uncovered:
            kept = ranked(kept + uncovered)
        return replace(self, headlines=kept)


# These concern the whole report, and no figure says how much they matter.
_FIRST_TOPICS = ("commitment", "total direction", "claim", "confidential", "pollutant", "years")


def rank_of(headline: Headline) -> tuple[int, float]:
    """Those without an effect come after the others, and the roll-forward last."""
    if headline.kind == ChangeKind.ROLL_FORWARD:
        return len(_FIRST_TOPICS) + 1, 0.0
    # A cause takes the rank of what it brings about.
    topics = {headline.topic, *(consequence.topic for consequence in headline.consequences)}
    for rank, topic in enumerate(_FIRST_TOPICS):
        if topic in topics:
            return rank, 0.0
    if headline.effect is None:
        return len(_FIRST_TOPICS), 1.0
    return len(_FIRST_TOPICS), -headline.effect


def ranked(headlines: list[Headline]) -> list[Headline]:
    return sorted(headlines, key=rank_of)
