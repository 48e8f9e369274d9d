"""All commitments of a report, as `report.commitments`."""

from functools import cached_property

from generator.calc.commitments import Regime
from generator.calc.standing import Compliance
from generator.model.errors import refusal
from generator.model.pollutants import parse_pollutant
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.views.compliance import ComplianceView
from generator.render.views.context import Context


@for_templates()
class RegimeView:
    """The commitments under one regime. `items` are those whose pollutant has a national total."""

    def __init__(self, compliance: Compliance, regime: Regime, items: list[ComplianceView]) -> None:
        rules = compliance.rules(regime)
        self.code = regime.value
        self.law = rules.law.value
        self.items = items
        self.year = compliance.last_year
        self.own_percentages = [code for code, commitment in rules.commitments.items() if commitment.is_own]
        self.has_built_in = len(self.own_percentages) < len(rules.commitments)
        self.without_total = [code for code in rules.commitments if code not in compliance.results.national]
        self.approximations = list(dict.fromkeys(reason for item in items for reason in item.approximations))
        self.with_crossings = [code for item in items for code in item.with_crossings]
        self.on_fuel_used = [item.pollutant.code for item in items if item.on_fuel_used]
        self.on_fuel_sold = [item.pollutant.code for item in items if item.on_fuel_sold]

    @property
    def exclusions(self) -> list[tuple[list[str], list[Text]]]:
        """Pollutants, and the categories in which they do not count."""
        found: dict[tuple[Text, ...], list[str]] = {}
        for item in self.items:
            if item.excluded:
                found.setdefault(tuple(item.excluded), []).append(item.pollutant.code)
        return [(pollutants, list(categories)) for categories, pollutants in found.items()]


@for_templates(python_only=("one",))
class CommitmentsView:
    def __init__(self, context: Context) -> None:
        edition = context.edition
        self._context = context
        self._compliance = Compliance(edition.results, edition.full_previous)
        self._previous = None
        if edition.comparison and any(self._compliance.committed()):
            self._previous = Compliance(edition.comparison.previous_in_print)

    @cached_property
    def _items(self) -> list[ComplianceView]:
        return [ComplianceView(self._context, standing, self._previous) for standing in self._compliance.committed()]

    @cached_property
    def regimes(self) -> list[RegimeView]:
        """Those with a commitment. A partial report has none."""
        regimes = []
        for regime in self._compliance.totals:
            if self._compliance.rules(regime).commitments and self._compliance.results.national:
                items = [item for item in self._items if item.regime == regime]
                regimes.append(RegimeView(self._compliance, regime, items))
        return regimes

    def of(self, pollutant: str) -> list[ComplianceView]:
        """One for each regime under which it has a commitment."""
        code = parse_pollutant(pollutant)
        return [item for item in self._items if item.pollutant.code == code]

    def one(self, pollutant: str, regime: str) -> ComplianceView:
        """Without a regime, the first under which it has a commitment."""
        name = str(regime).upper()
        if name and name not in Regime.__members__:
            raise refusal(f"there is no regime '{regime}'", 'Write "NECD" or "CLRTAP".')
        for item in self.of(pollutant):
            if name in ("", item.regime):
                return item
        standing = self._compliance.of(Regime(name or Regime.CLRTAP), parse_pollutant(pollutant))
        if standing is None:
            raise refusal(
                f"this submission has no national total of {pollutant}, so nothing can be said about compliance",
                f'Put the sentence inside {{% if report.commitments.of("{pollutant}") %}}.',
            )
        return ComplianceView(self._context, standing, self._previous)
