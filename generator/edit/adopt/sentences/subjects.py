"""Which series the words of a figure name. No value is looked at."""

from dataclasses import dataclass, replace
from itertools import pairwise

from generator.edit.adopt.passages import Home, Passage
from generator.edit.adopt.sentences import doubts
from generator.edit.adopt.sentences.doubts import InDoubt
from generator.edit.adopt.sentences.groups import Group
from generator.edit.adopt.sentences.surroundings import Surroundings
from generator.edit.adopt.sentences.tokens import Token, of_kind
from generator.edit.adopt.sentences.vocabulary import SCOPES, SUBJECTS, Kind
from generator.edit.adopt.series.wanted import Quantity, Sense, Wanted
from generator.edit.adopt.series.words import SENSES, WEAK, phrase_of
from generator.model.categories import TOTAL, Nomenclature

_FACTORS = (Quantity.FACTOR, Quantity.IMPLIED_FACTOR)


@dataclass(frozen=True)
class Subject:
    wanted: Wanted
    # What it is a share of.
    whole: Wanted | None = None
    # Whether the words are plain enough to tell a team that its figure is wrong.
    is_sure: bool = True


@dataclass(frozen=True)
class Scope:
    category: str = ""
    part: str = ""
    source: str = ""

    def of(self, wanted: Wanted) -> Wanted:
        return replace(wanted, category=self.category, part=self.part, source=self.source)


def _scope_of(wanted: Wanted) -> Scope:
    return Scope(wanted.category, wanted.part, wanted.source)


class Subjects:
    """Those of one sentence, from left to right: a figure keeps what the one before it had, unless it says more."""

    def __init__(self, groups: list[Group], around: Surroundings, passage: Passage, tree: Nomenclature) -> None:
        self._groups = groups
        self._around = around
        self._passage = passage
        self._tree = tree
        heading = around.heading
        part = heading.part or ("" if heading.category else passage.part)
        self._here = Scope(heading.category or passage.category, part, heading.source)
        self._before: Subject | None = None
        self._last_doubt = doubts.NO_SUBJECT

    def of(self, group: Group, is_share: bool) -> Subject:
        try:
            return self._of(group, is_share)
        except InDoubt as doubt:
            self._last_doubt = str(doubt)
            raise

    def _of(self, group: Group, is_share: bool) -> Subject:
        before, self._before = self._before, None
        if before is None and group is not self._groups[0]:
            before = self._from_the_opening(group)
        subject = self._read(group, before or self._pointed_to(group), is_share)
        if not (group.slots[0].is_in_brackets and is_share and before and not before.whole):
            before = subject
        self._before = before
        if of_kind(group.tokens, Kind.DOUBT):
            raise InDoubt(doubts.SEVERAL)
        return subject

    def _from_the_opening(self, group: Group) -> Subject:
        """After a figure in doubt, only a list of pollutants that each name themselves goes on."""
        earlier = [token for other in self._groups[: self._groups.index(group)] for token in other.tokens]
        quantities = {token.value for token in of_kind(earlier, Kind.QUANTITY)}
        is_listed = of_kind(group.tokens, Kind.POLLUTANT) and quantities == {Quantity.EMISSION.value}
        if not is_listed or of_kind(earlier, *SCOPES, Kind.IT, Kind.SHARE):
            raise InDoubt(self._last_doubt)
        return Subject(Wanted(quantity=Quantity.EMISSION))

    def _pointed_to(self, group: Group) -> Subject | None:
        """'The 2021 figure', 'the series' and 'the implied emission factor' go on with the sentence before."""
        tokens, last = group.tokens, self._around.subject
        pronouns = of_kind(tokens, Kind.IT)
        if pronouns and not of_kind(tokens[: tokens.index(pronouns[0])], *SCOPES):
            raise InDoubt(doubts.ONLY_IT.format(pronouns[0].text))
        if of_kind(tokens, Kind.SAME) and not of_kind(tokens, Kind.POLLUTANT):
            if last is None:
                raise InDoubt(doubts.NO_SUBJECT)
            return Subject(last, is_sure=False)
        if not of_kind(tokens, *SUBJECTS):
            raise InDoubt(doubts.NO_SUBJECT)
        return None

    def _read(self, group: Group, before: Subject | None, is_share: bool) -> Subject:
        tokens = group.tokens
        earlier = before.wanted if before else Wanted()
        wanted, is_sure = self._without_scope(group, earlier)
        is_sure = is_sure and (before is None or before.is_sure) and not of_kind(tokens, Kind.TITLE)
        is_sure = is_sure and not any(map(self._may_be_a_plain_word, of_kind(tokens, Kind.CATEGORY)))
        # 'These NOx emissions' may be any that the text has just spoken of.
        is_sure = is_sure and not any(token.text.lower() == "these" for token in tokens)
        if self._around.may_have_turned and not before and not of_kind(tokens, Kind.CATEGORY, Kind.PART):
            if self._around.needs_title and not self._has_the_title(tokens):
                raise InDoubt(self._around.needs_scope or self._around.needs_title)
            is_sure = False
        scopes = self._scopes(tokens, is_share)
        if is_share:
            part, whole, is_stated = self._part_and_whole(group, scopes, before)
            return Subject(part.of(wanted), whole.of(wanted), is_sure and is_stated)
        if scopes:
            return Subject(self._narrowest(scopes, tokens).of(wanted), is_sure=is_sure)
        self._require_no_scope_at_the_end(group)
        if _scope_of(earlier) != Scope() and not of_kind(tokens, Kind.TOTAL):
            is_new = bool(of_kind(group.lead, Kind.QUANTITY)) and _scope_of(earlier) != self._here
            return Subject(_scope_of(earlier).of(wanted), is_sure=is_sure and not is_new)
        scope = self._by_the_heading()
        # In a category's chapter, 'total emissions' may be the country's.
        if scope.category != TOTAL and of_kind(tokens, Kind.TOTAL):
            is_sure = False
        if self._around.follows_a_sentence and not of_kind(tokens, Kind.POLLUTANT) and wanted.pollutant:
            is_sure = False
        return Subject(scope.of(wanted), is_sure=is_sure and bool(self._here.category))

    def _has_the_title(self, tokens: list[Token]) -> bool:
        if self._around.is_named_after_it and of_kind(tokens, Kind.SOURCE):
            return True
        return bool(of_kind(tokens, Kind.TITLE, Kind.THIS_CATEGORY, Kind.THIS_SECTOR))

    def _without_scope(self, group: Group, earlier: Wanted) -> tuple[Wanted, bool]:
        tokens = group.tokens
        pollutant, parameter = _only(tokens, Kind.POLLUTANT), _only(tokens, Kind.PARAMETER)
        quantity, sense = _quantity(tokens)
        if parameter and quantity is None:
            quantity = Quantity.PARAMETER
        if quantity is None and not (pollutant and earlier.quantity is Quantity.ACTIVITY):
            quantity, sense, parameter = earlier.quantity, earlier.sense, earlier.parameter
        if quantity is Quantity.ACTIVITY and pollutant:
            raise InDoubt(doubts.AMBIGUOUS.format("the activity or the emissions"))
        is_sure = True
        is_about_a_pollutant = self._around.heading.pollutant or self._passage.pollutant
        if quantity is None and is_about_a_pollutant and not of_kind(tokens, Kind.SOURCE):
            quantity, is_sure = Quantity.EMISSION, bool(pollutant or of_kind(tokens, Kind.CATEGORY))
        if not pollutant and quantity not in (Quantity.ACTIVITY, Quantity.PARAMETER):
            pollutant = earlier.pollutant or self._pollutant_at_the_end(group)
            if not pollutant and quantity in _FACTORS and self._around.subject:
                pollutant, is_sure = self._around.subject.pollutant, False
            if not pollutant and quantity is not None:
                if self._around.needs_pollutant:
                    raise InDoubt(self._around.needs_pollutant)
                pollutant = self._around.heading.pollutant or self._passage.pollutant
        return Wanted(quantity=quantity, pollutant=pollutant, parameter=parameter, sense=sense), is_sure

    def _pollutant_at_the_end(self, group: Group) -> str:
        """As in 'railways emitted 2 kt and shipping 3 kt of NOx'."""
        later = [token for other in self._groups[self._groups.index(group) + 1 :] for token in other.tokens]
        if not of_kind(later, Kind.POLLUTANT):
            return ""
        if len(of_kind(later, Kind.POLLUTANT)) > 1 or not of_kind(self._groups[-1].slots[-1].tail, Kind.POLLUTANT):
            return ""
        return _only(later, Kind.POLLUTANT)

    def _require_no_scope_at_the_end(self, group: Group) -> None:
        """In '5 kt of NOx and 3 kt of SO2 came from railways', the heading is not the first figure's subject."""
        last = self._groups[-1]
        if group is last or last.slots[-1].is_percent or of_kind(last.lead, Kind.OF_WHICH):
            return
        if named := of_kind(last.slots[-1].tail, *SCOPES):
            raise InDoubt(doubts.AMBIGUOUS.format(f"'{named[0].text}' or the chapter's subject"))

    def _by_the_heading(self) -> Scope:
        if self._around.needs_scope:
            raise InDoubt(self._around.needs_scope)
        if not self._here.category and self._passage.destination.home is Home.PAGE:
            return Scope(TOTAL)
        return self._here

    # Scopes

    def _scopes(self, tokens: list[Token], is_share: bool) -> list[Scope]:
        """The narrowest first. Each lies within the next."""
        named = of_kind(tokens, *SCOPES)
        scopes = list(dict.fromkeys(self._scope(token, named) for token in named))
        # In a share the order counts: 'railways account for 5% of diesel oil' is not diesel oil's share in railways.
        if not is_share:
            scopes = sorted(scopes, key=lambda scope: sum(self._holds(scope, other) for other in scopes))
        for inner, outer in pairwise(scopes):
            if not self._holds(outer, inner):
                raise InDoubt(_either(named))
        return scopes

    def _scope(self, token: Token, named: list[Token]) -> Scope:
        if token.kind is Kind.CATEGORY:
            return Scope(token.value)
        if token.kind is Kind.THIS_CATEGORY:
            return self._by_the_heading()
        if token.kind is Kind.THIS_SECTOR:
            # In a category's chapter it may be the category, or the sector above it.
            if self._passage.destination.home is not Home.PAGE or self._here.category in ("", TOTAL):
                raise InDoubt(doubts.AMBIGUOUS.format("the category or its sector; name it by its code"))
            return Scope(self._here.category)
        categories = [other.value for other in of_kind(named, Kind.CATEGORY) if other.value != TOTAL]
        category = categories[0] if categories else self._here.category
        if token.kind is Kind.PART:
            return Scope(category, token.value)
        if not categories and self._around.needs_category:
            raise InDoubt(self._around.needs_category)
        return Scope(category, "" if categories else self._here.part, token.value)

    def _may_be_a_plain_word(self, token: Token) -> bool:
        """In a chapter on power plants, 'waste' is a fuel and not the sector."""
        own = self._here.category
        if own in ("", TOTAL) or token.value in (own, TOTAL, *self._tree.ancestors(own)):
            return False
        return own not in self._tree.ancestors(token.value) and not any(map(str.isdigit, token.text))

    def _holds(self, outer: Scope, inner: Scope) -> bool:
        if outer == inner or outer.source or not (outer.category and inner.category):
            return False
        if outer.category == inner.category:
            return not outer.part or (bool(inner.source) and inner.part in ("", outer.part))
        return not outer.part and (outer.category == TOTAL or outer.category in self._tree.ancestors(inner.category))

    def _narrowest(self, scopes: list[Scope], tokens: list[Token]) -> Scope:
        """A source or a part may stand with its category, but two categories are two subjects."""
        if len({scope.category for scope in scopes}) > 1:
            raise InDoubt(_either(of_kind(tokens, *SCOPES)))
        return scopes[0]

    def _part_and_whole(self, group: Group, scopes: list[Scope], before: Subject | None) -> tuple[Scope, Scope, bool]:
        """And whether the sentence itself says what the whole is."""
        if len(scopes) > 1:
            if len(scopes) > 2 and not scopes[0].source:
                raise InDoubt(doubts.NO_WHOLE)
            return scopes[0], scopes[-1], True
        earlier = _scope_of(before.wanted) if before else Scope()
        if before and before.whole and not scopes:
            return earlier, _scope_of(before.whole), True
        if before and before.whole and self._holds(_scope_of(before.whole), scopes[0]):
            return scopes[0], _scope_of(before.whole), True
        if scopes and self._holds(earlier, scopes[0]):
            return scopes[0], earlier, True
        if scopes and self._holds(scopes[0], earlier):
            return earlier, scopes[0], True
        if of_kind(group.tokens, Kind.DOUBT) and self._opens_a_list(group):
            # 'Five categories together made up 60% of the total': those that follow are shares of the same.
            whole = scopes[0] if scopes else earlier if earlier.category else self._by_the_heading()
            return whole, whole, True
        if scopes and scopes[0].category == TOTAL and self._holds(scopes[0], self._here):
            return self._by_the_heading(), scopes[0], True
        part = scopes[0] if scopes else earlier
        if part.source and self._holds(self._here, part):
            return part, self._here, False
        is_national = self._here.category in ("", TOTAL) or (part == self._here and of_kind(group.tokens, Kind.TOTAL))
        if part.category not in ("", TOTAL) and is_national:
            return part, Scope(TOTAL), self._here.category == TOTAL
        raise InDoubt(doubts.NO_WHOLE)

    def _opens_a_list(self, group: Group) -> bool:
        return group is self._groups[0] and all(other.slots[0].is_in_brackets for other in self._groups[1:])


def _only(tokens: list[Token], kind: Kind) -> str:
    named = of_kind(tokens, kind)
    if len({token.value for token in named}) > 1:
        raise InDoubt(doubts.SEVERAL if of_kind(tokens, Kind.DOUBT) else _either(named))
    return named[0].value if named else ""


def _quantity(tokens: list[Token]) -> tuple[Quantity | None, Sense]:
    named = of_kind(tokens, Kind.QUANTITY)
    # 'The amount of NOx' and 'the factor used' name no activity.
    telling = [token for token in named if phrase_of(token.text) not in WEAK]
    if telling or of_kind(tokens, Kind.POLLUTANT, Kind.PARAMETER):
        named = telling
    if not named:
        return None, Sense.ANY
    senses = [SENSES.get(phrase_of(token.text), Sense.ANY) for token in named]
    return Quantity(_only(named, Kind.QUANTITY)), next(filter(None, senses), Sense.ANY)


def _either(named: list[Token]) -> str:
    return doubts.AMBIGUOUS.format(" or ".join(dict.fromkeys(f"'{token.text}'" for token in named)))
