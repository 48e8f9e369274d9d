"""Which years a table shows."""

from collections.abc import Sequence

from generator.model.settings import Years


def table_years(setting: Years, years: Sequence[int], also: Sequence[int] = ()) -> list[int]:
    """Those of the years that the settings choose. The latest is always among them."""
    if setting.tables == "all":
        return list(years)
    if setting.tables != "recent":
        chosen = set(setting.tables)
    elif len(years) <= setting.all_up_to:
        chosen = set(years)
    else:
        chosen = {year for year in years if year % 5 == 0}
        chosen.update(years[:1], years[-setting.recent :])
    chosen.update(also, years[-1:])
    return [year for year in years if year in chosen]
