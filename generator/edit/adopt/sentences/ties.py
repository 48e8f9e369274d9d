"""What stays typed beside a live figure, and would be at odds with it after a revision."""

from itertools import takewhile

from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.statements import Statement
from generator.edit.adopt.sentences.tokens import Token, kind_at, of_kind
from generator.edit.adopt.sentences.vocabulary import JUDGEMENTS, SUBJECTS, Kind

# With one of these, unknown words tell how a figure was made, and not how large it is.
_OF_METHOD = {"include", "includes", "included", "cover", "covers", "based", "derived", "method", "tier", "described"}
_COMPARING = (Kind.FIGURE, Kind.BASE, Kind.COMPARED, Kind.YEAR_BEFORE, Kind.BOUND, *JUDGEMENTS)


def are_independent(tokens: list[Token], statements: list[Statement]) -> bool:
    """Whether the figures only stand in a list, and none follows from the others or is held against one."""
    figures = of_kind(tokens, Kind.FIGURE)
    later = [token for token in tokens if token.start > figures[0].start]
    if of_kind(tokens, Kind.SHARE, Kind.OF_WHICH) or of_kind(later, Kind.TOTAL, Kind.WHICH):
        return False
    if any(token.text.lower() != "each" for token in of_kind(tokens, Kind.DOUBT)):
        return False
    if all(figure.unit == "%" and figure.typed and not figure.typed.is_per_year for figure in figures):
        # A change without an end moves on to each new year, and would leave the typed one behind.
        return all(statement.is_change and statement.years.until for statement in statements)
    pollutants = {statement.subject.wanted.pollutant for statement in statements}
    return len(pollutants) == len(figures) and not of_kind(tokens, *JUDGEMENTS)


def verdict_in(remark: list[Token]) -> Token | None:
    """The first word by which a remark on a figure may say how large it is."""
    said = list(takewhile(lambda token: token.kind is not Kind.CAUSE, remark))
    verdicts = of_kind(said, *_COMPARING)
    verdicts += [token for token in of_kind(said, Kind.DOUBT) if token.value == doubts.LIMIT]
    if _OF_METHOD.isdisjoint(token.text.lower() for token in said):
        verdicts += of_kind(said, Kind.UNKNOWN, Kind.NUMBER, Kind.DOUBT, Kind.YEAR)
    return verdicts[0] if verdicts else None


def refers_back(tokens: list[Token]) -> bool:
    """'This is ...', 'In 2021 they were ...' and 'The 2021 figure ...', but not 'This chapter ...'."""
    for index, token in enumerate(tokens):
        if token.kind in (*SUBJECTS, Kind.VERB):
            return False
        if token.kind is Kind.IT and token.text.lower() in ("this", "that"):
            return kind_at(tokens, index + 1) is not Kind.UNKNOWN or tokens[index + 1].text.endswith(("s", "ed"))
        if token.kind in (Kind.IT, Kind.SAME):
            # Steps have years of their own, and say nothing of the figures before them.
            return token.text.lower() not in ("step", "steps")
    return False


def verdict_on_the_sentence_before(tokens: list[Token], guarded: set[str]) -> Token | None:
    """Of a sentence that stays typed. 'This fall' only repeats a direction that is `guarded` there."""
    if kind_at(tokens, 1) is Kind.MOVEMENT and tokens[1].value in guarded:
        tokens = tokens[2:]
    return verdict_in(tokens)
