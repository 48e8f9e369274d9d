"""Which colour a series has: a sector the same throughout the report, and anything else throughout its page."""

from collections.abc import Sequence

from generator.render.views.series import TimeSeries

# Okabe and Ito's seven, and six that lie farthest from them and from each other under each kind of colour blindness.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"),
    *("#442233", "#99DD77", "#112277", "#772211", "#884477", "#555544"),
)
REMAINDER = "#BBBBBB"
SECTOR_COLOURS = {
    "A_PublicPower": "#0072B2",
    "B_Industry": "#E69F00",
    "C_OtherStationaryComb": "#CC79A7",
    "D_Fugitive": "#442233",
    "E_Solvents": "#F0E442",
    "F_RoadTransport": "#D55E00",
    "G_Shipping": "#112277",
    "H_Aviation": "#884477",
    "I_Offroad": "#56B4E9",
    "J_Waste": "#772211",
    "K_AgriLivestock": "#009E73",
    "L_AgriOther": "#99DD77",
    "M_Other": "#555544",
}

_Identity = tuple[str, ...]


class PageColours:
    """Remembers what the charts of one page have drawn."""

    def __init__(self) -> None:
        self._given: dict[_Identity, str] = {}

    def of(self, series: Sequence[TimeSeries]) -> list[str]:
        """For one chart. To tell its series apart comes first, should two of them have had the same colour."""
        identities = _identities(series)
        colours = [""] * len(series)
        for position, identity in enumerate(identities):
            known = SECTOR_COLOURS.get(identity[0]) if len(identity) == 1 else self._given.get(identity)
            if known and known not in colours:
                colours[position] = known
        for position, identity in enumerate(identities):
            if not colours[position]:
                colours[position] = self._least_used(colours)
                self._given.setdefault(identity, colours[position])
        return colours

    def _least_used(self, in_chart: list[str]) -> str:
        on_page = list(self._given.values())
        return min(PALETTE, key=lambda colour: (in_chart.count(colour), on_page.count(colour)))


def _identities(series: Sequence[TimeSeries]) -> list[_Identity]:
    """A source is the same in its activity, its factors and its emissions, whatever a template calls it."""
    identities: list[_Identity] = []
    for one in series:
        known = one.timeline.id
        identity: _Identity = ("name", one.label)
        if known and known.source:
            identity = ("source", *known.source_key)
        elif known and known.category in SECTOR_COLOURS:
            identity = (known.category,)
        elif len(series) == 1:
            identity = ("name", "")
        if identity in identities:
            identity = (*identity, one.label)
        identities.append(identity)
    return identities
