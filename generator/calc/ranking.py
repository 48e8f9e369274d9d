"""The largest of several amounts, up to a share of their sum."""

from collections.abc import Mapping
from typing import TypeVar

Name = TypeVar("Name", str, int)

# Keeps a sum of exactly the share from admitting one more.
_TOLERANCE = 1e-9


def leading(amounts: Mapping[Name, float], share: float) -> list[Name]:
    """The largest of the positive amounts that together reach a share in percent. Ties go by name."""
    positive = [name for name in amounts if amounts[name] > 0]
    ranked = sorted(positive, key=lambda name: (-amounts[name], name))
    whole = sum(amounts[name] for name in ranked)
    chosen, reached = [], 0.0
    for name in ranked:
        if reached / whole * 100 >= share - _TOLERANCE:
            break
        chosen.append(name)
        reached += amounts[name]
    return chosen
