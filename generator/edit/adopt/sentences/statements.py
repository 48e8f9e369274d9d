"""What a sentence says that each of its figures is, from its words alone."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.clauses import Clause, readings_of, require_plain_words
from generator.edit.adopt.sentences.doubts import InDoubt
from generator.edit.adopt.sentences.groups import Group, Role, Slot, groups_of
from generator.edit.adopt.sentences.subjects import Subject, Subjects
from generator.edit.adopt.sentences.surroundings import Surroundings
from generator.edit.adopt.sentences.tokens import Token, kind_at, of_kind
from generator.edit.adopt.sentences.vocabulary import DIRECTIONS, Kind
from generator.edit.adopt.sentences.years import Years, years_of
from generator.edit.adopt.series.wanted import Quantity
from generator.model.categories import Nomenclature


@dataclass(frozen=True, kw_only=True)
class Statement:
    figure: Token
    subject: Subject
    is_change: bool
    is_an_end: bool
    # That of the figure itself; none for a change, and for a factor that holds in all years.
    year: int | None
    # Those of the change that it is, or is one end of.
    years: Years
    is_rough: bool
    # The words that say which way it went, and that it is the highest or the lowest.
    direction: Token | None
    extremes: tuple[Token, ...]
    # 'Since 1990' without an end: it runs to the latest year.
    is_open: bool
    # The words that call its year the latest, and that say a factor without a year has always been so.
    latest: tuple[Token, ...]
    always: tuple[Token, ...]


@dataclass
class Reading:
    statements: list[Statement] = field(default_factory=list)
    # The other figures, each with its reason.
    left: dict[Token, str] = field(default_factory=dict)
    # The words on direction that belong to those.
    spoken_for: set[Token] = field(default_factory=set)


def read_clause(clause: Clause, around: Surroundings, passage: Passage, tree: Nomenclature) -> Reading:
    reading = Reading()
    try:
        require_plain_words(clause)
        for tokens in readings_of(clause.tokens):
            groups = groups_of(tokens)
            _read_groups(groups, Subjects(groups, around, passage, tree), around, reading)
    except InDoubt as doubt:
        return Reading(left=dict.fromkeys(of_kind(clause.tokens, Kind.FIGURE), str(doubt)))
    _leave_ranges(clause.tokens, reading)
    _mind_effects(clause, reading)
    _leave_doubles(reading)
    return reading


def _read_groups(groups: list[Group], subjects: Subjects, around: Surroundings, reading: Reading) -> None:
    direction = None
    is_share = False
    for group in groups:
        own = _own_direction(group)
        has_a_course = not group.slot(Role.PLAIN)
        direction = own or (direction if has_a_course else None)
        is_share = _is_share(group, is_share)
        try:
            subject = subjects.of(group, is_share)
            years = years_of(group, groups, around.period)
        except InDoubt as doubt:
            reading.left.update((slot.figure, str(doubt)) for slot in group.slots)
            reading.spoken_for.update(of_kind(group.tokens, *DIRECTIONS))
            continue
        for slot in group.slots:
            try:
                reading.statements.append(_statement(slot, group, subject, years, direction))
            except InDoubt as doubt:
                reading.left[slot.figure] = str(doubt)
                reading.spoken_for.update(of_kind(slot.tokens, *DIRECTIONS))


def _own_direction(group: Group) -> Token | None:
    for slot in group.slots:
        if kind_at(slot.tail, 0) in (Kind.THAN, Kind.MOVEMENT):
            return slot.tail[0]
    leading = of_kind(group.lead, *DIRECTIONS)
    return leading[-1] if leading else None


def _is_share(group: Group, follows_a_share: bool) -> bool:
    if not all(slot.is_percent for slot in group.slots):
        return False
    if of_kind(group.tokens, Kind.SHARE):
        return True
    plain = group.slot(Role.PLAIN)
    if plain is None or _names_a_factor(group.tokens):
        return False
    return follows_a_share or kind_at(plain.tail, 0) is Kind.OF or bool(of_kind(plain.lead, Kind.OF_WHICH))


def _names_a_factor(tokens: list[Token]) -> bool:
    factors = (Quantity.FACTOR.value, Quantity.IMPLIED_FACTOR.value)
    return bool(of_kind(tokens, Kind.PARAMETER)) or any(token.value in factors for token in tokens)


def _statement(slot: Slot, group: Group, subject: Subject, years: Years, direction: Token | None) -> Statement:
    role = slot.role
    is_change = role is Role.CHANGE
    is_a_rate = subject.wanted.quantity in (Quantity.FACTOR, Quantity.IMPLIED_FACTOR, Quantity.PARAMETER)
    if kind_at(slot.lead, len(slot.lead) - 1) in (Kind.BOUND, Kind.THAN):
        raise InDoubt(doubts.BOUND.format(slot.lead[-1].text))
    if subject.whole and (is_change or of_kind(slot.tail, *DIRECTIONS)):
        raise InDoubt(doubts.AVERAGE)
    if slot.is_percent and not (is_change or subject.whole or is_a_rate):
        raise InDoubt(doubts.BARE_PERCENT)
    year = None
    is_open = years.until is None and bool(of_kind(group.tokens, Kind.BASE))
    if is_change:
        if years.since is None or not (is_open or years.since < (years.until or 0)):
            raise InDoubt(doubts.NO_PERIOD)
    else:
        year = years.since if role is Role.START else years.until
        if year is None and not (is_a_rate and role is Role.PLAIN):
            raise InDoubt(doubts.NO_YEAR)
    # Without a year, 'the factor was' may tell of one that is no longer used.
    is_of_the_past = year is None and any(token.text in ("was", "were", "had") for token in group.tokens)
    if role is Role.PLAIN and (direction or is_of_the_past):
        subject = replace(subject, is_sure=False)
    return Statement(
        figure=slot.figure,
        subject=subject,
        is_change=is_change,
        is_an_end=role is Role.END,
        year=year,
        years=years,
        is_rough=bool(of_kind(slot.lead, Kind.ABOUT)),
        direction=direction,
        extremes=() if is_change else tuple(of_kind(slot.tokens, Kind.EXTREME)),
        is_open=is_open,
        latest=tuple(of_kind(slot.tokens, Kind.LATEST)),
        always=() if year or is_change else tuple(filter(_speaks_of_other_years, slot.tokens)),
    )


def _speaks_of_other_years(token: Token) -> bool:
    """'The factor is 5 g/t' stays true with the latest year's; 'was', 'for all years' and 'constant' do not."""
    if token.kind is Kind.VERB:
        return token.text not in ("is", "are")
    return token.kind is Kind.TOTAL or token.text.lower() in ("constant", "unchanged")


def _leave(reading: Reading, figures: set[Token], reason: str) -> None:
    reading.statements = [statement for statement in reading.statements if statement.figure not in figures]
    reading.left.update(dict.fromkeys(figures, reason))


def _leave_ranges(tokens: list[Token], reading: Reading) -> None:
    """'5-10 kt', 'between 5 and 10 kt', and '5 to 10 kt' where nothing rises or falls."""
    for index in range(len(tokens) - 2):
        low, joint, high = tokens[index : index + 3]
        if low.kind is not Kind.FIGURE or high.kind is not Kind.FIGURE:
            continue
        before = kind_at(tokens, index - 1)
        is_a_course = before is Kind.FROM or (before is Kind.BY and low.unit != high.unit)
        is_between = joint.kind is Kind.AND and before is Kind.BETWEEN
        if joint.kind is Kind.DASH or is_between or (joint.kind is Kind.TO and not is_a_course):
            _leave(reading, {low, high}, doubts.RANGE)


def _mind_effects(clause: Clause, reading: Reading) -> None:
    """'Biodiesel reduced emissions by 5 kt' and 'fell by 5 kt due to filters' may give only a part of the change."""
    changes = [statement for statement in reading.statements if statement.is_change]
    for verb, following in pairwise(clause.tokens):
        is_transitive = following.kind in (Kind.POLLUTANT, Kind.QUANTITY) and following.start == verb.end + 1
        if verb.kind is Kind.MOVES and is_transitive:
            _leave(reading, {change.figure for change in changes}, doubts.EFFECT)
    for index, statement in enumerate(reading.statements):
        if clause.causes and statement.is_change and statement.figure.unit != "%":
            reading.statements[index] = replace(statement, subject=replace(statement.subject, is_sure=False))


def _leave_doubles(reading: Reading) -> None:
    alike: dict[object, set[Token]] = {}
    for statement in reading.statements:
        figure, subject = statement.figure, statement.subject
        when = statement.years if statement.is_change else statement.year
        alike.setdefault((subject.wanted, subject.whole, when, figure.unit), set()).add(figure)
    for figures in alike.values():
        if len(figures) > 1:
            _leave(reading, figures, doubts.TWICE)
