"""The product's table of units against pint's own definitions."""

import pint
import pytest

from generator.model.unit_words import known_units

BASE_UNITS = {"mass": "kg", "energy": "GJ", "length": "m", "time": "hour", "pressure": "kPa"}
# Where pint has another word, or takes ours for another unit.
IN_PINT = {
    **dict.fromkeys(["ton", "tons", "te"], "t"),
    **dict.fromkeys(["kt", "kton", "ktons", "ktonne", "ktonnes"], "kilotonne"),
    **dict.fromkeys(["one", "fraction"], "1"),
    **dict.fromkeys(["million", "mio"], "1e6"),
    **{"mcg": "microgram", "vkm": "km", "tkm": "t * km", "h": "hour", "hrs": "hour", "thousand": "1e3", "ppb": "1e-9"},
    # Energy statistics take 10 Gcal, by the international calorie.
    **{"toe": "1e10 * international_calorie", "ktoe": "1e13 * international_calorie"},
}


def test_every_unit_has_the_size_that_pint_gives_it():
    registry = pint.UnitRegistry()
    for name, unit in known_units().items():
        if any(dimension not in BASE_UNITS for dimension, _ in unit.dimensions):
            # Animals, vehicles and the like are only counted.
            assert (unit.scale, [power for _, power in unit.dimensions]) == (1, [1]), name
            continue
        base = " * ".join(f"{BASE_UNITS[dimension]} ** {power}" for dimension, power in unit.dimensions)
        theirs = registry.Quantity(IN_PINT.get(name, name)).to(base)
        assert float(unit.scale) == pytest.approx(theirs.magnitude, rel=1e-12), name
