"""The year of a figure, and the two years of a change."""

from dataclasses import dataclass
from itertools import takewhile

from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.doubts import InDoubt
from generator.edit.adopt.sentences.groups import Group, Role, Slot
from generator.edit.adopt.sentences.tokens import Token, of_kind
from generator.edit.adopt.sentences.vocabulary import SUBJECTS, Kind

_STARTS = (Kind.PERIOD, Kind.BASE, Kind.WHOLE_PERIOD, Kind.YEAR_BEFORE)


@dataclass(frozen=True)
class Years:
    since: int | None = None
    until: int | None = None


def years_of(group: Group, groups: list[Group], last_period: Years) -> Years:
    """`until` is also the year of a plain figure. `last_period` is that of the sentences before."""
    if compared := _years_compared(group, groups, last_period):
        return compared
    start = group.slot(Role.START)
    of_start = _years_of_start(start) if start else []
    points = [token for token in of_kind(group.tokens, Kind.YEAR) if token not in of_start]
    since, until = _only(of_start), _only(points)
    starts = _starts(group.tokens)
    if group.slot(Role.PLAIN):
        if not points and starts:
            raise InDoubt(doubts.SEVERAL_YEARS if starts[0].kind is Kind.PERIOD else doubts.NO_YEAR)
        until = until or _shared_year(group, groups)
    elif not starts and not of_start and not points:
        starts = _shared_starts(group, groups)
    if not starts and group.slot(Role.CHANGE):
        starts = of_kind(groups[0].lead + group.tokens, Kind.YEARLY_STEP)
    if len({(token.kind, token.years) for token in starts}) > 1:
        raise InDoubt(doubts.SEVERAL_YEARS)
    if not starts:
        until = until or _shared_year(group, groups) or _end_named_before(group, groups, last_period)
        if since and until and since >= until:
            raise InDoubt(doubts.SEVERAL_YEARS)
        return Years(since, until)
    if starts[0].kind not in (Kind.PERIOD, Kind.WHOLE_PERIOD):
        until = until or _shared_year(group, groups)
    stated = _stated(starts[0], until, last_period)
    if since not in (None, stated.since) or until not in (None, stated.until):
        raise InDoubt(doubts.SEVERAL_YEARS)
    return stated


def _end_named_before(group: Group, groups: list[Group], last_period: Years) -> int | None:
    """In '10 kt in 2021, down from 12 kt in 2020', the fall ends in the year of the figure before."""
    position = groups.index(group)
    if not position or not group.slot(Role.START) or group.slot(Role.END) or of_kind(group.tokens, *SUBJECTS):
        return None
    return years_of(groups[position - 1], groups, last_period).until


def _years_compared(group: Group, groups: list[Group], last_period: Years) -> Years | None:
    """Those of the change in '10 kt in 2021, compared with 12 kt in 2020, a decrease of 17%'."""
    if [[slot.role for slot in other.slots] for other in groups] != [[Role.PLAIN], [Role.PLAIN], [Role.CHANGE]]:
        return None
    first, second, change = groups
    if group is not change or of_kind(change.tokens, Kind.YEAR, *_STARTS) or not of_kind(second.lead, Kind.COMPARED):
        return None
    if of_kind(second.tokens + change.tokens, *SUBJECTS):
        return None
    since, until = (years_of(other, groups, last_period).until for other in (second, first))
    return Years(since, until) if since and until else None


def _years_of_start(start: Slot) -> list[Token]:
    """Not the last one of 'from 5 kt in 1990 to zero in 2021'."""
    tail = takewhile(lambda token: token.kind is not Kind.TO, start.tail)
    return of_kind([*start.lead[-2:], *tail], Kind.YEAR) if start.is_in_brackets else of_kind(tail, Kind.YEAR)


def _stated(token: Token, until: int | None, last_period: Years) -> Years:
    if token.kind is Kind.PERIOD:
        return Years(*token.years)
    if token.kind is Kind.WHOLE_PERIOD:
        return last_period
    if token.kind is Kind.BASE:
        return Years(token.years[0], until)
    return Years(until - 1 if until else None, until)


def _only(tokens: list[Token]) -> int | None:
    years = {token.years[0] for token in tokens}
    if len(years) > 1:
        raise InDoubt(doubts.SEVERAL_YEARS)
    return years.pop() if years else None


def _starts(tokens: list[Token]) -> list[Token]:
    """Not the 'since 1990' of 'the lowest since 1990'."""
    starts = []
    for index, token in enumerate(tokens):
        follows_an_extreme = index > 0 and tokens[index - 1].kind is Kind.EXTREME
        if token.kind in _STARTS and not follows_an_extreme:
            starts.append(token)
    return starts


def _shared_starts(group: Group, groups: list[Group]) -> list[Token]:
    """The period that an earlier figure opens with, or the only one of the sentence."""
    for earlier in reversed(groups[: groups.index(group)]):
        if opening := _starts(earlier.lead):
            return opening
    everywhere = [token for other in groups for token in _starts(other.tokens)]
    return everywhere if len(everywhere) == 1 else []


def _shared_year(group: Group, groups: list[Group]) -> int | None:
    """The year that holds for the whole sentence, or for the figure that this one explains."""
    earlier = groups[: groups.index(group)]
    explains = group.slots[0].is_in_brackets or group.slot(Role.CHANGE) or of_kind(group.lead, Kind.OF_WHICH)
    if earlier and explains:
        before = earlier[-1].slots[-1]
        if not before.is_in_brackets and before.role is not Role.START and of_kind(before.tail, Kind.YEAR):
            return _only(of_kind(before.tail, Kind.YEAR))
    dated = [slot for other in groups for slot in other.slots if of_kind(slot.tokens, Kind.YEAR)]
    if len(dated) != 1 or dated[0].role is Role.START or of_kind(dated[0].lead, Kind.COMPARED):
        return None
    # A later year is shared only from the very end, as in '5 kt of NOx and 3 kt of SO2 in 2021'.
    is_earlier = dated[0].figure.start < group.slots[0].figure.start
    is_at_the_end = dated[0] is groups[-1].slots[-1] and of_kind(dated[0].tail, Kind.YEAR)
    opens_the_sentence = dated[0] is groups[0].slots[0]
    if opens_the_sentence or (not dated[0].is_in_brackets and (is_earlier or is_at_the_end)):
        return _only(of_kind(dated[0].tokens, Kind.YEAR))
    return None
