"""One sentence held against the data: what becomes live, and an entry for each of its figures."""

import re
from dataclasses import dataclass, field, replace

from generator.edit.adopt.account import Entry, Outcome, Thing
from generator.edit.adopt.passages import Passage
from generator.edit.adopt.sentences import claims, doubts, lead_ins, ties
from generator.edit.adopt.sentences.clauses import Clause, clause_of
from generator.edit.adopt.sentences.doubts import InDoubt
from generator.edit.adopt.sentences.sequels import Sequel, what_rests_on
from generator.edit.adopt.sentences.statements import Reading, Statement, read_clause
from generator.edit.adopt.sentences.surroundings import Surroundings
from generator.edit.adopt.sentences.tokens import Token, kind_at, of_kind
from generator.edit.adopt.sentences.vocabulary import SUBJECTS, Kind
from generator.edit.adopt.series.catalogue import Catalogue
from generator.edit.adopt.series.comparing import Comparison, Verdict, compare_change, compare_share, compare_value
from generator.edit.adopt.series.named import Named, Unnamed
from generator.edit.adopt.series.wanted import Wanted
from generator.model.errors import Place

# Without a unit, only such a number is surely an amount, and not a code or a section's number.
_AMOUNT = re.compile(r"\d{1,3}([,.'’\s]\d{3})+|.*(illion|thousand)")
# A single digit agrees with too many series to bear out a reading that the words leave open.
_FEWEST_DIGITS_IF_UNSURE = 2


@dataclass(frozen=True)
class Replacement:
    start: int
    end: int
    expression: str


@dataclass
class Linked:
    entries: list[Entry] = field(default_factory=list)
    replacements: list[Replacement] = field(default_factory=list)
    # What no expression follows or guards: the whole sentence, or the typed figures beside live ones.
    typed: list[Token] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Sentence:
    text: str
    place: Place
    tokens: list[Token]
    # The offsets at which a footnote, a citation or a picture stands.
    interruptions: list[int]


class SentenceLinker:
    def __init__(self, sentence: Sentence, around: Surroundings, passage: Passage, catalogue: Catalogue) -> None:
        self._sentence = sentence
        self._around = around
        self._passage = passage
        self._catalogue = catalogue
        self._clause = clause_of(sentence.tokens)
        self._reading = self._read(self._clause)
        self._conditions: dict[Token, list[str]] = {}
        self._replacements: list[Replacement] = []

    def _read(self, clause: Clause) -> Reading:
        figures = of_kind(clause.tokens, Kind.FIGURE)
        if self._around.doubt or not figures:
            return Reading()
        return read_clause(clause, self._around, self._passage, self._catalogue.edition.nomenclature)

    def link(self, sequels: list[Sequel]) -> Linked:
        """`sequels` are the sentences that follow this one."""
        statements = {statement.figure: statement for statement in self._reading.statements}
        entries = {}
        for index, token in enumerate(self._sentence.tokens):
            if token in statements:
                entries[token] = self._settle(statements[token])
            elif token.kind is Kind.FIGURE:
                entries[token] = self._entry(token, self._reason_for(token))
            elif token.kind is Kind.NUMBER and _AMOUNT.fullmatch(token.text):
                is_counted = kind_at(self._sentence.tokens, index + 1) not in (Kind.CLOSE, Kind.COMMA)
                if is_counted:
                    entries[token] = self._entry(token, doubts.NO_UNIT)
        live = [token for token, entry in entries.items() if entry.outcome is Outcome.LINKED]
        typed = [token for token in entries if token not in live]
        if live and (reason := self._tie_to(typed, sequels)):
            for token in live:
                entries[token] = replace(entries[token], outcome=Outcome.LEFT, reason=reason)
            live = []
        if not live:
            return Linked(list(entries.values()), [], self._sentence.tokens)
        for word, conditions in self._conditions.items():
            self._replacements.append(Replacement(word.start, word.end, claims.claim(word.text, conditions)))
        return Linked(list(entries.values()), self._replacements, typed)

    def _tie_to(self, typed: list[Token], sequels: list[Sequel]) -> str:
        """Why the figures that could be live must stay typed after all."""
        if typed and not ties.are_independent(self._sentence.tokens, self._reading.statements):
            return doubts.TIED.format(typed[0].text)
        guarded = {word.value for word in self._conditions}
        for sequel in sequels:
            if sequel.refers_back and (verdict := ties.verdict_on_the_sentence_before(sequel.typed, guarded)):
                return doubts.REFERRED_TO.format(verdict.text)
            if verdict := what_rests_on(self._sentence.tokens, sequel, guarded):
                return doubts.BUILT_ON.format(verdict.text)
        return ""

    def surroundings_after(self) -> Surroundings:
        tokens, statements = self._sentence.tokens, self._reading.statements
        after = self._around.after(tokens, self._passage)
        subjects = {statement.subject.wanted for statement in statements}
        if not of_kind(tokens, *SUBJECTS) and of_kind(tokens, Kind.SAME):
            return after
        if len(subjects) != 1 or self._reading.left or statements[0].subject.whole:
            return replace(after, subject=None)
        years = statements[0].years
        return replace(after, subject=subjects.pop(), period=years if years.since and years.until else after.period)

    def _reason_for(self, figure: Token) -> str:
        if self._around.doubt or figure in self._reading.left:
            return self._around.doubt or self._reading.left[figure]
        stated = of_kind(self._sentence.tokens, Kind.DOUBT)
        return stated[0].value if stated else doubts.ASIDE

    def _entry(self, figure: Token, reason: str = "") -> Entry:
        context = " ".join(self._sentence.text.split())
        place = self._sentence.place
        return Entry(
            outcome=Outcome.LEFT, thing=Thing.FIGURE, place=place, typed=figure.text, context=context, reason=reason
        )

    def _settle(self, statement: Statement) -> Entry:
        entry = self._entry(statement.figure)
        try:
            series, comparison = self._compare(statement)
            entry = replace(entry, series=comparison.series, in_data=comparison.in_data)
            if comparison.verdict is Verdict.CONTRADICTS:
                origin = self._origin_of(statement)
                if self._is_sure(statement):
                    return replace(entry, outcome=Outcome.CONTRADICTED, reason=comparison.reason or origin)
                raise InDoubt(f"{doubts.UNSURE.format(comparison.series, comparison.in_data)} {origin}".strip())
            if comparison.verdict is not Verdict.AGREES:
                raise InDoubt(comparison.reason)
            entry = replace(entry, expression=comparison.expression)
            self._make_live(statement, series, comparison)
        except InDoubt as doubt:
            return replace(entry, reason=_as_a_sentence(str(doubt)))
        return replace(entry, outcome=Outcome.LINKED)

    def _origin_of(self, statement: Statement) -> str:
        """Of a figure that differs from the data."""
        figure = statement.figure
        if statement.year is None or figure.typed is None or figure.unit == "%":
            return ""
        named = self._find(replace(statement.subject.wanted, unit=figure.unit))
        submission = self._catalogue.submission_with(named, statement.year, figure.typed, figure.unit)
        return doubts.STALE.format(submission) if submission else ""

    def _is_sure(self, statement: Statement) -> bool:
        """A sentence with one figure that cannot be read may have been misread in others."""
        if not lead_ins.leaves_no_doubt(self._around.lead_in, self._sentence.tokens):
            return False
        is_open = statement.is_change and statement.years.until is None
        others = set(self._reading.left.values()) - {doubts.SEVERAL, doubts.NO_YEAR, doubts.NO_PERIOD}
        return statement.subject.is_sure and not is_open and not others

    def _find(self, wanted: Wanted) -> Named:
        # The words have settled all that the headings give, so the passage must not add its part or its pollutant.
        named = self._catalogue.find(wanted, replace(self._passage, part="", pollutant=""))
        if isinstance(named, Unnamed):
            raise InDoubt(named.reason)
        return named

    def _compare(self, statement: Statement) -> tuple[str, Comparison]:
        """With the expression of the series that the statement is about."""
        figure, subject, years = statement.figure, statement.subject, statement.years
        typed, is_rough = figure.typed, statement.is_rough
        assert typed is not None
        unit = figure.unit
        named = self._find(replace(subject.wanted, unit="" if unit == "%" else unit))
        if subject.whole and statement.year:
            whole = self._find(replace(subject.whole, quantity=named.wanted.quantity))
            comparison = compare_share(named, whole, statement.year, typed, unit=unit, is_rough=is_rough)
            return f"{named.expression}.share_of({whole.expression})", comparison
        if statement.is_change and years.since:
            direction = statement.direction.value if statement.direction else ""
            until = years.until or named.view.latest.year or years.since
            comparison = compare_change(
                named, years.since, until, typed, unit=unit, is_rough=is_rough, direction=direction
            )
            if years.until is None:
                # 'Since 1990' will mean up to next year's latest year.
                expression = comparison.expression.replace(
                    f".change({years.since}, {until})", f".change({years.since})"
                )
                comparison = replace(comparison, expression=expression)
            return named.expression, comparison
        return named.expression, compare_value(named, statement.year, typed, unit=unit, is_rough=is_rough)

    def _make_live(self, statement: Statement, series: str, comparison: Comparison) -> None:
        typed = statement.figure.typed
        assert typed is not None
        digits = re.sub(r"\D", "", typed.text).lstrip("0")
        if not statement.subject.is_sure and len(digits) < _FEWEST_DIGITS_IF_UNSURE:
            raise InDoubt(doubts.UNSURE.format(comparison.series, comparison.in_data))
        claims.require_all_guarded(self._clause, self._reading)
        is_last = statement.figure == of_kind(self._clause.tokens, Kind.FIGURE)[-1]
        records = claims.records_in_remarks(self._clause) if is_last else []
        conditions = claims.conditions_of(statement, series, records)
        spans = [(typed.start, typed.end), *((word.start, word.end) for word in conditions)]
        if any(start < offset < end for start, end in spans for offset in self._sentence.interruptions):
            raise InDoubt(doubts.SPLIT)
        for word, condition in conditions.items():
            if not self._catalogue.evaluate(condition, self._passage.destination):
                raise InDoubt(doubts.UNSUPPORTED.format(word.text))
        for word, condition in conditions.items():
            self._conditions.setdefault(word, []).append(condition)
        self._replacements.append(Replacement(typed.start, typed.end, comparison.expression))


def _as_a_sentence(reason: str) -> str:
    return f"{reason[:1].upper()}{reason[1:].removesuffix('.')}."
