"""The asides on a trend: the step from the year before, and peaks, lows and sharp steps.

Each new year rewords them although no figure was revised. They are known by the words of their macros, which are
the team's own where it has translated them.
"""

import re
from collections.abc import Iterable

from generator.render.templates import LAYOUTS
from generator.review.diff.display_units import is_a_unit
from generator.review.diff.passages import Passages, passages_of_template, words_in
from generator.review.diff.readings import YEAR_MARK, numbers_meant, read
from generator.review.diff.step import Step
from generator.review.diff.subjects import POLLUTANT

# From this many percent, the step to a new year is news.
LARGE_STEP_PERCENT = 30
# The other words are units and counts.
_LEAST_SHARE_OF_WORDS = 0.7
# A chapter's peaks, lows and steps, with the macros that they call.
_MACROS_OF_FINDINGS = "(?:notable_extremes|shared_step|step_size|pollutant_changes|activity_name|verb)"


class Asides:
    def __init__(self, step: Step, templates: Iterable[str]) -> None:
        self._step = step
        sources = [(LAYOUTS / "wording/trends.md.j2").read_text(encoding="utf-8"), *templates]
        self._of_steps = _passages_of_macro("latest_in_context", sources)
        self._of_extremes = _passages_of_macro("extremes", sources)
        sources += [(LAYOUTS / f"wording/{name}.md.j2").read_text(encoding="utf-8") for name in ("findings", "lead")]
        self._of_findings = _passages_of_macro(_MACROS_OF_FINDINGS, sources)

    def compare_with_the_year_before(self, old: str, new: str) -> bool:
        """Whether each sets its last year against the one before, and they agree on every other year."""
        before, after = read(old), read(new)
        if not self._step.adds_years or before.years == after.years or not self._step.years_roll(old, new):
            return False
        if after.years[-1] != self._step.new.last_year - 1:
            return False
        # Left out are the words that lead to the year before, and those that follow it.
        if before.words.split(YEAR_MARK)[:-2] != after.words.split(YEAR_MARK)[:-2]:
            return False
        return _is_made_of(self._of_steps, old) and _is_made_of(self._of_steps, new)

    def tell_of_past_extremes(self, old: str, new: str) -> bool:
        """Whether they name peaks, lows or sharp steps, and none in a new year."""
        if not self._step.adds_years or any(map(self._step.is_new, read(new).years)):
            return False
        return all(self._tells_of_extremes(sentence) for sentence in (old, new) if sentence)

    def _tells_of_extremes(self, sentence: str) -> bool:
        if _is_made_of(self._of_extremes, sentence):
            return True
        # These words are common, so no other may stand among them. A cause that is given makes the sentence news.
        words = words_in(POLLUTANT.sub("", sentence))
        covered = self._of_findings.cover(words)
        others = [word for position, word in enumerate(words) if position not in covered]
        return bool(read(sentence).years) and all(word.isdecimal() or is_a_unit(word) for word in others)


def has_a_large_step(sentence: str) -> bool:
    """Of one that ends with the year before. Its words may say that the two years are equal, without a figure."""
    reading = read(sentence)
    *_, about_the_step, _ = reading.words.split(YEAR_MARK)
    if "\0" not in about_the_step:
        return False
    return any(number.value >= LARGE_STEP_PERCENT for number in numbers_meant(reading.figures[-1]))


def _passages_of_macro(name: str, sources: Iterable[str]) -> Passages:
    macro = re.compile(rf"\{{%-?\s*macro\s+{name}\(.*?\bendmacro\s*-?%\}}", re.DOTALL)
    bodies = [body for source in sources for body in macro.findall(source)]
    return Passages(passage for body in bodies for passage in passages_of_template(body))


def _is_made_of(passages: Passages, sentence: str) -> bool:
    words = words_in(sentence)
    wanted = {position for position, word in enumerate(words) if not word.isdecimal()}
    covered = wanted & passages.cover(words)
    return bool(read(sentence).years) and len(covered) >= len(wanted) * _LEAST_SHARE_OF_WORDS
