"""The part of a sentence that states its figures, apart from the causes and remarks around it."""

from dataclasses import dataclass, field, replace

from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.doubts import InDoubt
from generator.edit.adopt.sentences.tokens import Token, kind_at, of_kind
from generator.edit.adopt.sentences.vocabulary import SUBJECTS, Kind

_LISTED = (Kind.FIGURE, Kind.YEAR, Kind.POLLUTANT, Kind.CATEGORY, Kind.PART, Kind.SOURCE)
_BEFORE_A_FIGURE = (Kind.VERB, Kind.ABOUT, Kind.BOUND, Kind.MOVEMENT, Kind.SHARE, Kind.OF, Kind.BY)
_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "categories")
_MOST_QUOTED_WORDS = 4


@dataclass
class Clause:
    tokens: list[Token] = field(default_factory=list)
    # 'due to ...': what they say is about something else.
    causes: list[Token] = field(default_factory=list)
    # 'which is ...': they may pass judgement on the figure before them.
    remarks: list[list[Token]] = field(default_factory=list)


def clause_of(tokens: list[Token]) -> Clause:
    clause = Clause()
    for part in _parts(tokens):
        if clause.tokens and not of_kind(part, Kind.FIGURE):
            clause.remarks.append(part)
            continue
        if clause.tokens:
            clause.tokens.append(Token(Kind.AND, part[0].start, part[0].start, ""))
        _add_without_asides(clause, part)
    return clause


def _parts(tokens: list[Token]) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind is Kind.BREAK:
            parts.append([])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


def _add_without_asides(clause: Clause, part: list[Token]) -> None:
    index = 0
    while index < len(part):
        token = part[index]
        end = index + 1
        if token.kind is Kind.WHICH and _leads_to_a_figure(part[end:]):
            clause.tokens.append(replace(token, kind=Kind.COMMA))
        elif token.kind is Kind.WHICH and token.text == "or":
            clause.tokens.append(replace(token, kind=Kind.UNKNOWN))
        elif token.kind is Kind.WHICH:
            end = _end_of_aside(part, index)
            clause.remarks.append(part[index + 1 : end])
        elif token.kind is Kind.CAUSE and _is_a_cause(part, index):
            end = _end_of_aside(part, index)
            clause.causes += part[index:end]
        elif token.kind is Kind.CAUSE:
            clause.tokens.append(replace(token, kind=Kind.UNKNOWN))
        else:
            clause.tokens.append(token)
        index = end


def _is_a_cause(part: list[Token], index: int) -> bool:
    """Not in 'emissions caused by stoves' or '5 kt after abatement', where it narrows the subject."""
    if index == 0:
        return kind_at(part, 1) is not Kind.YEAR
    if part[index].text == "after":
        return False
    return part[index - 1].kind is Kind.COMMA or bool(of_kind(part[:index], Kind.MOVES, Kind.MOVEMENT, Kind.THAN))


def _leads_to_a_figure(tokens: list[Token]) -> bool:
    for token in tokens:
        if token.kind not in _BEFORE_A_FIGURE:
            return token.kind is Kind.FIGURE
    return False


def _end_of_aside(part: list[Token], start: int) -> int:
    """One that opens the sentence ends at a comma, and any other where the sentence goes on with its verb."""
    depth = 0
    for index in range(start, len(part)):
        kind = part[index].kind
        depth += (kind is Kind.OPEN) - (kind is Kind.CLOSE)
        if depth < 0:
            return index
        if kind is Kind.COMMA and depth == 0 and (start == 0 or kind_at(part, index + 1) in (Kind.VERB, Kind.MOVES)):
            return index + 1
    return len(part)


def require_plain_words(clause: Clause) -> None:
    """Every word must be known: one that is not may be a fuel, a plant or a condition."""
    first_figure = of_kind(clause.tokens, Kind.FIGURE)[0]
    opening = [token for token in clause.causes if token.start < first_figure.start]
    for token in of_kind(opening + clause.tokens, Kind.DOUBT):
        if token.value != doubts.SEVERAL:
            raise InDoubt(token.value)
    unknown = [token.text for token in of_kind(clause.tokens, Kind.UNKNOWN, Kind.NUMBER) if not _is_a_count(token)]
    if unknown:
        raise InDoubt(doubts.UNKNOWN_WORDS.format("', '".join(list(dict.fromkeys(unknown))[:_MOST_QUOTED_WORDS])))


def _is_a_count(token: Token) -> bool:
    return token.kind is Kind.UNKNOWN and token.text.lower() in _COUNTS


def readings_of(tokens: list[Token]) -> list[list[Token]]:
    """With 'respectively', one sentence for each place in its lists."""
    if not of_kind(tokens, Kind.RESPECTIVELY):
        return [tokens]
    runs = _runs([token for token in tokens if token.kind is not Kind.RESPECTIVELY])
    lists = [run for run in runs if len(run) > 1]
    named = [run for run in lists if run[0].kind in (*SUBJECTS, Kind.YEAR)]
    has_a_single_figure = any(len(run) == 1 and run[0].kind is Kind.FIGURE for run in runs)
    if len({len(run) for run in lists}) != 1 or len(named) != 1 or has_a_single_figure:
        raise InDoubt(doubts.UNMATCHED)
    readings = []
    for place in range(len(lists[0])):
        readings.append([run[place] if len(run) > 1 else run[0] for run in runs])
    return readings


def _runs(tokens: list[Token]) -> list[list[Token]]:
    """Each token alone, except that the items of a list stand together, without their commas."""
    runs: list[list[Token]] = []
    joints: list[Token] = []
    for token in tokens:
        if token.kind in (Kind.COMMA, Kind.AND):
            joints.append(token)
            continue
        if joints and runs and token.kind in _LISTED and runs[-1][0].kind is token.kind:
            runs[-1].append(token)
        else:
            runs += [[joint] for joint in joints] + [[token]]
        joints = []
    return runs
