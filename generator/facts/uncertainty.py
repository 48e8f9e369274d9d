"""Which uncertainties may be shown."""

from dataclasses import dataclass, replace

from generator.calc.edition import Edition
from generator.calc.timeline import Timeline
from generator.calc.uncertainty import Estimate

# In percent. The uncertainty of a minor source must not pass for that of the whole.
_LEAST_COVERAGE = 50


@dataclass(frozen=True, kw_only=True)
class ShownUncertainty:
    estimate: Estimate
    is_partial: bool
    # The share of the emission that the figures cover; None if it would tell of a confidential one.
    coverage: float | None


def shown_uncertainty(edition: Edition, emission: Timeline) -> ShownUncertainty | None:
    if emission.id is None or not emission.has_numbers:
        return None
    estimate = edition.uncertainty.of_series(emission.id)
    if estimate is None or estimate.coverage < _LEAST_COVERAGE:
        return None
    # One share is given for both years, so it must hold for both.
    if abs(estimate.coverage - estimate.base_coverage) > edition.settings.conventions.short_percent:
        estimate = replace(estimate, trend=None, trend_lower=None, trend_upper=None)
    is_partial = estimate.coverage < 100 - 1e-9
    if is_partial and edition.results.hidden:
        return ShownUncertainty(estimate=estimate, is_partial=True, coverage=None)
    return ShownUncertainty(estimate=estimate, is_partial=is_partial, coverage=estimate.coverage)
