"""The list of `iir check`: each cause once, the heaviest first."""

from collections.abc import Sequence

from generator.calc.results import Results
from generator.review.causes.cause import Cause, Member
from generator.review.causes.cells import by_wrong_figure
from generator.review.causes.keys import key_questions
from generator.review.causes.origins import by_open_year, by_origin


def merged(results: Results, members: Sequence[Member]) -> list[Cause]:
    """Every finding is in exactly one cause. The most telling kind of cause gets it first."""
    causes = by_open_year(members)
    causes += by_wrong_figure(results, _not_in(causes, members))
    causes += key_questions(results, _not_in(causes, members))
    causes += by_origin(results, _not_in(causes, members))
    causes += [Cause((member,)) for member in _not_in(causes, members)]
    causes.sort(key=lambda cause: (cause.severity == "note", -cause.weight.score, cause.rules))
    return causes


def _not_in(causes: list[Cause], members: Sequence[Member]) -> list[Member]:
    taken = {finding for cause in causes for finding in cause.findings}
    return [member for member in members if member.finding not in taken]
