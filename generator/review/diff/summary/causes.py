"""The changed figures, sorted by cause. Every changed amount of a category belongs to exactly one."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from generator.calc.comparability import NOTHING
from generator.calc.delta import Delta, RecalculationKind
from generator.calc.transfers import remainder
from generator.model.categories import Role
from generator.model.cells import TOLERANCE, Cells, Floats, Mask, zero_for_nan
from generator.model.keys import KEY_NAMES, Key
from generator.model.series import Kind, SeriesId, SourceKey, emission_id
from generator.review.diff.summary.moves import Move, declared_moves, matching_moves
from generator.review.diff.summary.pair import Pair
from generator.review.diff.summary.reasons import Reason, ReasonFinder, Reasons

_NOTHING_KEYS = [Key[name].value for name in NOTHING]


class Topic(StrEnum):
    REVISED = "revised"
    # By an input that several categories use.
    SHARED = "shared input"
    MOVED = "moved"
    WITHDRAWN = "withdrawn"
    ESTIMATED = "first estimate"
    # Numbers in place of NO or NA, and the reverse.
    BEGUN = "now occurring"
    ENDED = "no longer occurring"
    ADDED = "category added"
    REMOVED = "category removed"
    # A confidential source came or went, so the amount would be its own.
    UNDISCLOSED = "changed"


@dataclass(kw_only=True, eq=False)
class Cause:
    topic: Topic
    category: str
    # Over the shared years.
    years: Mask
    # What it adds to each row. A move has only one of its ends here.
    amounts: dict[SeriesId, Floats] = field(default_factory=dict)
    pollutants: set[str] = field(default_factory=set)
    reasons: set[Reason] = field(default_factory=set)
    # What stands on the side without numbers; "" for an empty cell or an unreported zero.
    keys: set[str] = field(default_factory=set)
    move: Move | None = None

    def add(self, row: SeriesId, amounts: Floats) -> None:
        self.amounts[row] = self.amounts.get(row, 0.0) + amounts
        self.concern(row.pollutant, amounts != 0)

    def concern(self, pollutant: str, years: Mask) -> None:
        self.years = self.years | years
        if pollutant:
            self.pollutants.add(pollutant)

    @property
    def categories(self) -> list[str]:
        ends = (self.move.origin, self.move.destination) if self.move else ()
        return list(dict.fromkeys(filter(None, (self.category, *ends, *(row.category for row in self.amounts)))))


class CauseFinder:
    def __init__(self, pair: Pair, renamed: Collection[SourceKey] = ()) -> None:
        self._pair = pair
        self._finder = ReasonFinder(pair)
        self._causes: dict[object, Cause] = {}
        self._nothing = np.zeros(len(pair.comparison.years))
        # By row, each changed source with its amounts and its reasons.
        self._sources: dict[SeriesId, list[tuple[Floats, Reasons]]] = defaultdict(list)
        self._users: dict[Reason, set[str]] = defaultdict(set)
        deltas = pair.source_deltas
        for position in np.flatnonzero(deltas.changed.any(axis=1)).tolist():
            source, delta = pair.sources[position], deltas[position]
            if source.source_key in renamed:
                continue
            reasons = self._finder.of_source(source, delta)
            row = pair.row_of(source.category, source.pollutant)
            self._sources[row].append((zero_for_nan(delta.absolute), reasons))
            for reason in reasons:
                self._users[reason].add(row.category)
        self._named = {reason.series for reason in self._users}

    def causes(self) -> list[Cause]:
        for pollutant in self._pair.comparison.pollutants:
            self._sort_out(pollutant)
        self._add_other_activity()
        for category, reasons in self._finder.without_effect():
            self._add_unnamed(category, reasons)
        return list(self._causes.values())

    def _cause(self, topic: Topic, category: str, name: object = None) -> Cause:
        if (topic, category, name) not in self._causes:
            self._causes[topic, category, name] = Cause(topic=topic, category=category, years=self._nothing != 0)
        return self._causes[topic, category, name]

    def _sort_out(self, pollutant: str) -> None:
        pair = self._pair
        rows = pair.rows(pollutant)
        deltas = pair.comparison.deltas(rows)
        undisclosed = self._undisclosed(pollutant)
        moved: dict[SeriesId, Floats] = defaultdict(self._nothing.copy)
        for move, amounts in declared_moves(pair, pollutant):
            self._add_move(move, pollutant, amounts, moved)
        rests, changed = {}, {}
        for position, row in enumerate(rows):
            delta = deltas[position]
            if not (delta.changed.any() or row in moved or row in self._sources):
                continue
            changed[row] = delta
            is_secret = undisclosed.get(row, self._nothing != 0)
            if (is_secret & delta.changed).any():
                self._cause(Topic.UNDISCLOSED, row.category).concern(pollutant, is_secret & delta.changed)
            rest = remainder(delta, moved[row]) - self._take_shared(row, delta)
            size = np.maximum(np.abs(zero_for_nan(delta.previous.value)), np.abs(zero_for_nan(delta.current.value)))
            rest[is_secret | np.isnan(delta.absolute) | (np.abs(rest) <= TOLERANCE * size)] = 0.0
            rests[row] = rest
        for move, amounts in matching_moves(pair, rests, changed):
            self._add_move(move, pollutant, amounts, moved)
            for end in (move.origin, move.destination):
                rests[pair.row_of(end, pollutant)] = self._nothing
        for row, delta in changed.items():
            self._add_rest(row, delta, rests[row], moved[row] != 0)
        self._add_statements(pollutant, deltas)

    def _add_move(self, move: Move, pollutant: str, amounts: Floats, moved: dict[SeriesId, Floats]) -> None:
        category = move.destination if move.is_split_off else move.origin
        cause = self._cause(Topic.MOVED, category, move)
        cause.move = move
        cause.add(self._pair.row_of(category, pollutant), amounts)
        for end, sign in ((move.origin, -1), (move.destination, 1)):
            if end:
                moved[self._pair.row_of(end, pollutant)] += sign * amounts

    def _undisclosed(self, pollutant: str) -> dict[SeriesId, Mask]:
        """By row, the years in which one of its sources reads C on one side only."""
        pair = self._pair
        found: dict[SeriesId, Mask] = {}
        for side, other in ((pair.before, pair.after), (pair.after, pair.before)):
            for position in np.flatnonzero((side.panel.cells.key == Key.C.value).any(axis=1)).tolist():
                source = side.panel.series[position].id
                if source.kind == Kind.SOURCE and source.pollutant == pollutant and pair.has_same_detail:
                    here, there = (pair.comparison.rows(one, [source]).key[0] == Key.C for one in (side, other))
                    row = pair.row_of(source.category, pollutant)
                    found[row] = found.get(row, False) | (here != there)
        return found

    def _take_shared(self, row: SeriesId, delta: Delta) -> Floats:
        """The amounts that only inputs of several categories explain. Their reasons leave the row's own."""
        taken = self._nothing.copy()
        for amounts, reasons in self._sources.get(row, ()):
            by_users: dict[frozenset[str], list[Reason]] = defaultdict(list)
            for reason in reasons:
                by_users[frozenset(self._users[reason])].append(reason)
            if all(len(users) == 1 for users in by_users):
                continue
            active = {users: np.any([reasons[one] for one in found], axis=0) for users, found in by_users.items()}
            is_alone = (np.sum(list(active.values()), axis=0) == 1) & ~np.isnan(delta.absolute)
            for users, found in by_users.items():
                years = active[users] & is_alone
                if len(users) == 1 or not years.any():
                    continue
                cause = self._cause(Topic.SHARED, "", users)
                cause.add(row, np.where(years, amounts, 0.0))
                taken += np.where(years, amounts, 0.0)
                for reason in found:
                    if (reasons[reason] & years).any():
                        cause.reasons.add(reason)
                    reasons[reason] = reasons[reason] & ~years
        return taken

    def _add_rest(self, row: SeriesId, delta: Delta, rest: Floats, has_moved: Mask) -> None:
        """First what concerns the row as a whole. All else is a revision, for whatever reasons its sources have."""
        was_nothing, is_nothing = (np.isin(cells.key, _NOTHING_KEYS) for cells in (delta.previous, delta.current))
        is_held_once = delta.where(RecalculationKind.HELD_ONCE)
        wholes = (
            (Topic.WITHDRAWN, delta.where(RecalculationKind.NO_LONGER_ESTIMATED), delta.current),
            (Topic.ESTIMATED, delta.where(RecalculationKind.FIRST_ESTIMATED), delta.previous),
            (Topic.BEGUN, delta.revised & was_nothing, delta.previous),
            (Topic.ENDED, delta.revised & is_nothing, delta.current),
            (Topic.ADDED, is_held_once & delta.current.is_number, delta.previous),
            (Topic.REMOVED, is_held_once & delta.previous.is_number, delta.current),
        )
        is_told = has_moved.copy()
        for topic, years, keyed in wholes:
            years = years & (rest != 0) & ~has_moved
            if years.any():
                cause = self._cause(topic, row.category)
                cause.add(row, np.where(years, rest, 0.0))
                cause.keys |= _keys_of(keyed, years)
                is_told |= years
                rest = np.where(years, 0.0, rest)
        if rest.any():
            self._cause(Topic.REVISED, row.category).add(row, rest)
        for _, reasons in self._sources.get(row, ()):
            for reason, years in reasons.items():
                years = years & ((rest != 0) | ~is_told)
                if years.any():
                    cause = self._cause(Topic.REVISED, row.category)
                    cause.reasons.add(reason)
                    cause.concern(row.pollutant, years)

    def _add_statements(self, pollutant: str, of_rows: Delta) -> None:
        """Adjustments, and stated totals in the years in which nothing that they sum can have changed."""
        pair = self._pair
        is_explained = np.any(of_rows.changed, axis=0) | pair.hides_a_category(pollutant)
        stated = [category.code for category in pair.nomenclature if category.role == Role.STATEMENT]
        for code in sorted(stated, key=lambda code: not code.startswith("ADJUST")):
            row, is_a_sum = emission_id(code, pollutant), not code.startswith("ADJUST")
            held = [row in side.panel for side in (pair.before, pair.after)]
            if not (all(held) if is_a_sum else any(held)):
                continue
            delta = pair.comparison.delta(row)
            amounts = np.where(is_explained & is_a_sum, 0.0, zero_for_nan(delta.absolute))
            self._add_rest(row, delta, amounts, self._nothing != 0)
            is_explained = is_explained | delta.changed

    def _add_other_activity(self) -> None:
        """Activity that moved no public emission, such as that of an imported workbook."""
        pair = self._pair
        told: dict[str, Mask] = {}
        for cause in self._causes.values():
            if cause.topic not in (Topic.REVISED, Topic.SHARED):
                for category in cause.categories:
                    told[category] = told.get(category, False) | cause.years
        for activity in self._finder.changed:
            if activity.kind != Kind.ACTIVITY or pair.nomenclature[activity.category].role == Role.STATEMENT:
                continue
            is_untold = ~told.get(activity.category, self._nothing != 0)
            reasons = self._finder.of_input(activity)
            self._add_unnamed(activity.category, {reason: years & is_untold for reason, years in reasons.items()})

    def _add_unnamed(self, category: str, reasons: Reasons) -> None:
        for reason, years in reasons.items():
            if years.any() and reason.series not in self._named:
                cause = self._cause(Topic.REVISED, category)
                cause.reasons.add(reason)
                cause.concern("", years)


def _keys_of(cells: Cells, years: Mask) -> set[str]:
    return {KEY_NAMES[key] for key in cells.key[years].tolist()}
