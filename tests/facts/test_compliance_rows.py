import pytest
from committed import AUSTRIA, inventory
from support import edition_of

from generator.calc.commitments import Regime
from generator.calc.standing import Compliance
from generator.facts.compliance import is_national_total


@pytest.mark.parametrize(
    ("national", "repeats"), [([90, 50], True), ([100, 60], False), ([90, 60], False), ([None, 50], False)]
)
def test_the_national_total_is_not_shown_where_it_repeats_the_compliance_total(report, national, repeats):
    # Without 3.B and 3.D, the total is 90 in 2005 and 50 in 2023.
    standing = Compliance(edition_of(report(inventory(), AUSTRIA)).results).of(Regime.NECD, "NOx")
    assert is_national_total(standing, national) is repeats
