"""Conditions for the words beside a live figure that a revision could make false."""

from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.clauses import Clause
from generator.edit.adopt.sentences.doubts import InDoubt
from generator.edit.adopt.sentences.statements import Reading, Statement
from generator.edit.adopt.sentences.ties import verdict_in
from generator.edit.adopt.sentences.tokens import Token, of_kind
from generator.edit.adopt.sentences.vocabulary import JUDGEMENTS, Kind

# As in 'it is the lowest of the period'.
_OF_A_RECORD = (Kind.EXTREME, Kind.IT, Kind.VERB, Kind.WHOLE_PERIOD, Kind.BASE, Kind.SAME, Kind.OF, Kind.COMMA)


def records_in_remarks(clause: Clause) -> list[Token]:
    """The extremes that a remark after the last figure says it is."""
    last = of_kind(clause.tokens, Kind.FIGURE)[-1]
    records = []
    for remark in clause.remarks:
        if all(token.kind in _OF_A_RECORD and token.start > last.start for token in remark):
            records += of_kind(remark, Kind.EXTREME)
    return records


def require_all_guarded(clause: Clause, reading: Reading) -> None:
    """A judgement that belongs to no figure may be about any of them."""
    placed = reading.spoken_for | set(records_in_remarks(clause))
    for statement in reading.statements:
        placed.update(statement.extremes, statement.latest, statement.always)
        if statement.direction:
            placed.add(statement.direction)
    for tokens in (clause.tokens, *clause.remarks):
        for token in of_kind(tokens, *JUDGEMENTS):
            if token not in placed:
                raise InDoubt(doubts.UNGUARDED.format(token.text))
    for remark in clause.remarks:
        if placed.isdisjoint(remark) and (verdict := verdict_in(remark)):
            raise InDoubt(doubts.UNGUARDED.format(verdict.text))


def conditions_of(statement: Statement, series: str, records: list[Token]) -> dict[Token, str]:
    """For each word to guard. `series` is the expression of what the statement is about."""
    since, until = statement.years.since, statement.years.until
    conditions = {}
    for extreme in statement.extremes:
        conditions[extreme] = _is_extreme(series, statement.year, extreme)
    for record in records:
        conditions[record] = _is_extreme(series, until if statement.is_change else statement.year, record)
    for words in statement.always:
        conditions[words] = f"{series}.is_constant"
    for words in statement.latest:
        if until is None:
            raise InDoubt(doubts.UNGUARDED.format(words.text))
        conditions[words] = f"{series}.latest.year == {until}"
    word = statement.direction
    if word is None:
        return conditions
    is_a_record = ("lowest" if word.value == "down" else "highest") in [extreme.value for extreme in conditions]
    if since is None and is_a_record:
        # In 'fell to a record low', the record's own claim covers the fall.
        return conditions
    if since is None and statement.is_an_end and until:
        # 'In 2021 emissions fell to 10 kt' compares with the year before.
        since = until - 1
    if since is None or not (until or statement.is_open):
        raise InDoubt(doubts.UNGUARDED.format(word.text))
    years = f"{since}, {until}" if until else since
    conditions[word] = f'{series}.change({years}).direction == "{word.value}"'
    return conditions


def _is_extreme(series: str, year: int | None, word: Token) -> str:
    if year is None:
        raise InDoubt(doubts.UNGUARDED.format(word.text))
    return f"{series}[{year}] == {series}.{word.value}"


def claim(words: str, conditions: list[str]) -> str:
    return f'claim("{" ".join(words.split())}", {" and ".join(dict.fromkeys(conditions))})'
