"""What lies between the national total and a compliance total of one pollutant, as notes b to e of Annex I have it."""

import numpy as np

from generator.calc.commitments import BASE_YEAR, FIRST_YEAR, Rules
from generator.calc.counting import ADDS_NOTHING, sectors_standing_for, sectors_touching
from generator.calc.fuel_used import drops_traffic
from generator.calc.precision import rounding_error
from generator.calc.results import Results
from generator.calc.stated_totals import agree
from generator.model.categories import FUEL_USED_SUFFIX, STATED_TOTAL, TOTAL, Role
from generator.model.cells import Cells, Floats, Mask, zero_for_nan
from generator.model.compliance_settings import ROAD_TRANSPORT
from generator.model.keys import Key
from generator.model.series import emission_id, sum_id

_ADDS_NOTHING = [Key[name] for name in ADDS_NOTHING]


class Terms:
    """Each array has an entry for each year. `results` holds the true figures, with nothing hidden."""

    def __init__(self, results: Results, pollutant: str, rules: Rules) -> None:
        self._results = results
        self._pollutant = pollutant
        self._rules = rules
        self._total_row = rules.regime.total_row
        self._adjustments_row = rules.regime.adjustments_row
        self._fuel_used_rows = [row.code for row in results.nomenclature if row.role == Role.FUEL_USED]
        self._has_no_categories = pollutant in results.total_only
        self.stated = self._cells(self._total_row)
        self.national = self._cells(TOTAL)
        self.stated_national = self._cells(STATED_TOTAL)
        self.adjustments = self._cells(self._adjustments_row)
        # Without categories there is nothing by which a stated total could be corrected.
        self.stands_as_stated: Mask = self.stated.is_number & self._has_no_categories

        road_transport = self._amount_in((ROAD_TRANSPORT,))
        self.has_road_transport: Mask = road_transport != 0
        self.has_fuel_used = self._no_years()
        self._to_fuel_used = -road_transport
        for row in self._fuel_used_rows:
            self.has_fuel_used |= self._cells(row).is_number
            self._to_fuel_used += self._amount(row)

        self.excluded = rules.excluded(pollutant)
        self._excluded_amount = self._amount_in(self.excluded)
        years = np.array(results.years)
        # Annex I subtracts it only in the years that count for a commitment.
        self.excludes: Mask = ((years == BASE_YEAR) | (years >= FIRST_YEAR)) & bool(self.excluded)

    def total(self, on_fuel_used: Mask, *, excludes: Mask | None = None) -> Floats:
        """NaN where the national total is no number. `excludes` puts other years in place of those of Annex I."""
        if excludes is None:
            excludes = self.excludes
        return np.where(self.stands_as_stated, self.stated.value, self.calculated(on_fuel_used, excludes))

    def calculated(self, on_fuel_used: Mask, excludes: Mask) -> Floats:
        total: Floats = self.national.value + self._amount(self._adjustments_row)
        total += np.where(on_fuel_used, self._to_fuel_used, 0.0)
        total -= np.where(excludes, self._excluded_amount, 0.0)
        return total

    def fits(self, *, on_fuel_used: bool) -> Mask:
        """Where the stated total was made on this basis.

        It may rest on the national total as it was stated before a recalculation, and may treat farming otherwise.
        """
        found = self._no_years()
        for national in (self.national.value, self.stated_national.value):
            rounding = rounding_error(self.stated.value) + rounding_error(national)
            for candidate in self._candidates(national, on_fuel_used):
                found |= agree(self.stated.value, candidate) | (np.abs(self.stated.value - candidate) <= rounding)
        return found

    def is_confirmed(self, on_fuel_used: Mask) -> Mask:
        """Where the stated total fits the year's basis, which shows that the country counts no further term."""
        if not self.stated.is_number.any():
            return self._no_years()
        return np.where(on_fuel_used, self.fits(on_fuel_used=True), self.fits(on_fuel_used=False))

    def distance(self, *, on_fuel_used: bool) -> Floats:
        """How far the stated total is from one on this basis; NaN where none is stated."""
        national = np.where(self.stated_national.is_number, self.stated_national.value, self.national.value)
        distances = [np.abs(self.stated.value - candidate) for candidate in self._candidates(national, on_fuel_used)]
        nearest: Floats = np.min(distances, axis=0)
        return nearest

    def _candidates(self, national: Floats, on_fuel_used: bool) -> list[Floats]:
        total = national + self._amount(self._adjustments_row)
        if on_fuel_used:
            total = total + self._to_fuel_used
        candidates = [total, total - self._excluded_amount]
        usually_excluded = self._rules.usually_excluded(self._pollutant)
        if usually_excluded != self.excluded:
            candidates.append(total - self._amount_in(usually_excluded))
        return candidates

    def lacks_adjustment(self) -> Mask:
        """Where it is typed as C, or where the row ends on an amount and the years go on."""
        lacking: Mask = self.adjustments.key == Key.C
        amounts = self._amount(self._adjustments_row)
        given = np.flatnonzero(self.adjustments.is_given)
        if given.size and amounts[given[-1]] != 0:
            lacking[given[-1] + 1 :] = True
        if self._rules.is_set:
            lacking |= self.has_gap_in_adjustments()
        return lacking

    def has_gap_in_adjustments(self) -> Mask:
        """Where a row with amounts has NE or NR, or is empty between two of them."""
        has_amount = self._amount(self._adjustments_row) != 0
        if not has_amount.any():
            return self._no_years()
        is_between = (np.cumsum(has_amount) > 0) & (np.cumsum(has_amount[::-1])[::-1] > 0)
        gaps: Mask = np.isin(self.adjustments.key, (Key.NE, Key.NR)) | (is_between & ~self.adjustments.is_given)
        return gaps

    def lacks_fuel_used(self) -> Mask:
        """Where a kind of road transport may have emissions, and those by fuel used are unknown or given as none."""
        is_unsplit = self._whole_sectors(sectors_touching((ROAD_TRANSPORT,))) != 0
        lacking = drops_traffic(
            used=np.array([self._amount(row) for row in self._fuel_used_rows]),
            sold=np.array([self._amount(row.removesuffix(FUEL_USED_SUFFIX)) for row in self._fuel_used_rows]),
            is_elsewhere=np.array([self._cells(row).key == Key.IE for row in self._fuel_used_rows]),
            all_sold=self._amount_in((ROAD_TRANSPORT,)),
        )
        for row in self._fuel_used_rows:
            used = self._cells(row)
            is_known = used.is_number | np.isin(used.key, _ADDS_NOTHING)
            lacking |= ~is_known & (is_unsplit | (self._amount(row.removesuffix(FUEL_USED_SUFFIX)) != 0))
            if self._rules.on_fuel_used:
                # No stated total vouches for an empty row.
                lacking |= ~used.is_given | (used.key == Key.C)
        return lacking

    def lacks_categories(self, on_fuel_used: Mask) -> Mask:
        """Where what must be subtracted lies inside the figure of a whole GNFR sector, or of the whole country."""
        lacking = self._no_years()
        for nodes, is_subtracted in (((ROAD_TRANSPORT,), on_fuel_used), (self.excluded, self.excludes)):
            is_unsplit = self._whole_sectors(sectors_touching(nodes)) != 0
            lacking |= is_subtracted & (is_unsplit | self._has_no_categories)
        return lacking

    def rests_on_hidden(
        self, public: Results, on_fuel_used: Mask, *, adjusted: bool = True, excludes: Mask | None = None
    ) -> Mask:
        """Where a term of the total is a hidden number, which a subtraction would give away."""
        always = ~self._no_years()
        if excludes is None:
            excludes = self.excludes
        if sum_id(self._total_row, self._pollutant) in public.hidden:
            return always
        counts_in = dict.fromkeys([*self.excluded, *sectors_standing_for(self.excluded)], excludes)
        road_transport = [ROAD_TRANSPORT, *sectors_standing_for((ROAD_TRANSPORT,)), *self._fuel_used_rows]
        counts_in |= dict.fromkeys(road_transport, on_fuel_used)
        counts_in[TOTAL] = always
        # A total that stands as stated has the adjustment in it, and the one without is made by taking that out.
        counts_in[self._adjustments_row] = always if adjusted else self.stands_as_stated
        found = self._no_years()
        for code, years in counts_in.items():
            # Of a GNFR sector, only the figure for it as a whole is a term.
            is_sector = self._results.nomenclature[code].is_gnfr
            series_id = emission_id(code, self._pollutant) if is_sector else sum_id(code, self._pollutant)
            if series_id in public.hidden or sum_id(code, self._pollutant) in public.hidden:
                found |= years & self._results.panel.row(series_id).is_number
        return found

    def _amount_in(self, nodes: tuple[str, ...]) -> Floats:
        """Of these nodes of the NFR tree, and of the whole GNFR sectors that stand for them."""
        amount = self._whole_sectors(sectors_standing_for(nodes))
        for code in nodes:
            amount += self._amount(code)
        return amount

    def _whole_sectors(self, sectors: list[str]) -> Floats:
        amount = np.zeros(len(self._results.years))
        for sector in sectors:
            amount += zero_for_nan(self._results.panel.row(emission_id(sector, self._pollutant)).value)
        return amount

    def _cells(self, code: str) -> Cells:
        return self._results.sum(code, self._pollutant)

    def _amount(self, code: str) -> Floats:
        return zero_for_nan(self._cells(code).value)

    def _no_years(self) -> Mask:
        return np.zeros(len(self._results.years), bool)
