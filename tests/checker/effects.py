"""Splits a change of calculated emissions into amount, mix and factors."""

import pandas as pd

from checker.cells import amount, is_known, is_number


def source_state(inventory, member, pollutant, year):
    """The emission, activity and factor of a source, the last in reporting units."""
    emission = inventory.emissions[pollutant].get(member, {}).get(year)
    row = inventory.factors.get((*member, pollutant))
    if row is None:
        return emission, None, None
    factor = row.cells.get(year)
    if is_number(factor):
        factor *= inventory.scale_of(row)
    return emission, inventory.activity[member].cells.get(year), factor


def split(states):
    """The effects, and each source's gain in share, from the pair of states that each source has."""
    effects = dict.fromkeys(["activity", "mix", "factors", "sources", "reported"], 0.0)
    records = {}
    for name, ((emission0, activity0, factor0), (emission1, activity1, factor1)) in states.items():
        if not (is_known(emission0) and is_known(emission1)):
            effects["sources"] += amount(emission1) - amount(emission0)
        elif activity0 is None and activity1 is None:
            effects["reported"] += amount(emission1) - amount(emission0)
        else:
            # Where there is no activity, a factor that is no number says nothing.
            if not amount(activity0) and not is_number(factor0):
                factor0 = factor1
            if not amount(activity1) and not is_number(factor1):
                factor1 = factor0
            records[name] = [amount(cell) for cell in (activity0, activity1, factor0, factor1)]
    table = pd.DataFrame.from_dict(records, orient="index", columns=["a0", "a1", "f0", "f1"], dtype=float)
    total0, total1 = table.a0.sum(), table.a1.sum()
    share0 = (table.a0 / total0).fillna(table.a1 / total1).fillna(0)
    share1 = (table.a1 / total1).fillna(share0)
    mean_factor = (table.f0 + table.f1) / 2
    effects["activity"] = ((total1 - total0) * (share0 + share1) / 2 * mean_factor).sum()
    effects["mix"] = ((share1 - share0) * (total0 + total1) / 2 * mean_factor).sum()
    effects["factors"] = ((table.f1 - table.f0) * (table.a0 + table.a1) / 2).sum()
    return effects, share1 - share0
