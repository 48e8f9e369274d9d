"""How much a category's revision of one pollutant matters to the national total."""

from generator.calc.results import Results
from generator.facts.compared import Compared
from generator.facts.importance import weight_of


def weight_of_revision(emission: Compared, results: Results) -> float:
    """Its largest share of the total in any year, weighted like a category's share. Zero without a national total."""
    pollutant = emission.id.pollutant
    if pollutant not in results.national:
        return 0.0
    total = results.total(pollutant)
    shares = [0.0]
    for year in emission.revised_years:
        change, whole = emission.absolute[year].number, total[year]
        if change and whole.number and not whole.is_set_aside:
            shares.append(abs(change / whole.number))
    # Rounded, so that noise does not decide between equal ones.
    return float(f"{weight_of(pollutant) * max(shares):.6g}")
