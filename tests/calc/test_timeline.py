import pytest
from pytest import approx
from support import NATIONAL, edition_of, emissions

from generator.calc.figures import Direction, Figure
from generator.model.errors import ReportError
from generator.model.series import emission_id

YEARS = (1985, 1990, 2000, 2010, 2020)


@pytest.fixture
def railways(report):
    """The timeline of 1.A.3.c, and that of the national total."""

    def of(cells, others="10,10,10,10,10", settings=""):
        table = emissions(YEARS, f"1A3c,NOx,{cells}", f"1A1a,NOx,{others}")
        results = edition_of(report(NATIONAL | {"data/2025/emissions.csv": table}, settings)).results
        return results.timeline(emission_id("1A3c", "NOx")), results.total("NOx")

    return of


@pytest.mark.parametrize(
    ("cells", "points", "first", "latest"),
    [
        ("1,2,3,4,5", {1990: 2, 2000: 3, 2010: 4, 2020: 5}, 1990, 2020),
        ("1,NO,3,4,NA", {1990: 0, 2000: 3, 2010: 4, 2020: 0}, 2000, 2020),
        ("1,NE,3,4,IE", {2000: 3, 2010: 4}, 2000, 2020),
        ("1,2,,4,", {1990: 2, 2010: 4}, 1990, 2010),
        # Years before the base year count only if there are no others.
        ("1,,,,", {1985: 1}, 1985, 1985),
        (",NO,NO,NE,", {}, 1990, 2010),
    ],
)
def test_the_points_and_the_ends_of_a_trend(railways, cells, points, first, latest):
    series, _ = railways(cells)
    assert (series.points, series.first.year, series.latest.year) == (points, first, latest)


def test_a_figure_is_a_number_a_key_or_nothing(railways):
    series, _ = railways("1,NO,,C,5")
    assert [(series[year].year, series[year].number, series[year].key) for year in (1985, 1990, 2000, 1999)] == [
        (1985, 1, ""),
        (1990, None, "NO"),
        (2000, None, ""),
        (1999, None, ""),
    ]
    assert series[None] == Figure()
    assert series.at([2020, 1999, 1985]).is_given.tolist() == [True, False, True]
    assert series.at([2020, 1985]).value.tolist() == [5, 1]


@pytest.mark.parametrize(
    ("cells", "constant"),
    [("2,2,,2,2", True), ("2,,,,", True), ("2,2,2,2,3", False), ("2,2,2,2,NO", False), ("NO,NO,,,", True), ("NO,NA,,,", False)],
)  # fmt: skip
def test_a_constant_has_one_number_or_one_key(railways, cells, constant):
    assert railways(cells)[0].is_constant is constant


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (4, 5, (Direction.UP, 1, 25)),
        (-4, -3, (Direction.UP, 1, 25)),
        (4, "NO", (Direction.DOWN, -4, -100)),
        ("NA", 0.5, (Direction.UP, 0.5, None)),
        (1.23456789, 1.23457, (Direction.SAME, 0, 0)),
        ("NE", 5, (Direction.UNKNOWN, None, None)),
        (4, "IE", (Direction.UNKNOWN, None, None)),
    ],
)
def test_the_change_between_two_years(railways, start, end, expected):
    change = railways(f"1,{start},1,1,{end}")[0].change(1990, 2020)
    assert (change.direction, change.absolute, change.percent) == expected
    assert (change.start.year, change.end.year, change.is_doubtful) == (1990, 2020, False)


def test_a_short_year_has_no_change_and_no_share(railways):
    series, total = railways("30,10,10,30,30", others="10,NE,10,10,10")
    change = total.change(1990, 2020)
    assert (change.direction, change.start.number, change.end.number) == (Direction.UNKNOWN, 10, 40)
    assert [year for year in YEARS if total[year].is_set_aside] == [1990]
    share = series.to("t").share_of(total)
    assert (share.unit, [share[year].number for year in YEARS]) == ("%", [75, None, 50, 75, 75])


def test_a_short_base_year_that_is_set_gives_a_doubtful_change_and_is_no_extreme(railways):
    _, total = railways("1,1,5,30,20", others="10,NE,10,10,10", settings="[years]\nbase_by_pollutant = { NOx = 1990 }")
    change = total.change(1990, 2020)
    assert (total.span, change.absolute, change.is_doubtful) == ((1990, 2020), 29, True)
    assert [figure.year for figure in total.extremes(list(total.points))] == [2000, 2010]
    assert [figure.year for figure in total.extremes([1990, 2020])] == [2020, 2020]
    assert [figure.year for figure in total.extremes([1990])] == [1990, 1990]


@pytest.mark.parametrize("unit", ["kt", "t"])
@pytest.mark.parametrize(
    ("cells", "others", "doubtful"),
    [
        # The 2 kt that one year lacks are half of a change of 4 kt, and more than half of 3.5 kt.
        ("2,NE,2,2,2", "100,100,100,100,102", False),
        ("2,NE,2,2,2", "100,100,100,100,101.5", True),
        ("2,2,2,2,NE", "100,100,100,100,98", False),
        ("2,2,2,2,NE", "100,100,100,100,98.5", True),
    ],
)
def test_a_change_is_doubtful_if_over_half_of_it_is_one_sided(railways, cells, others, doubtful, unit):
    assert railways(cells, others)[1].to(unit).change(1990, 2020).is_doubtful is doubtful


def test_another_unit(railways):
    series, _ = railways("1,2,3,4,5")
    assert (series.to("t").unit, series.to("t")[1990].number) == ("t", approx(2000))
    with pytest.raises(ReportError, match="the unit 'kt' does not fit 'TJ'"):
        series.to("TJ")
