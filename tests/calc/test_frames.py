import pytest
from support import edition_of

from generator.calc import frames

FILES = {
    "data/2025/activity.csv": "category,source,unit,2020\n2A1,Kilns,t,NO\n1A3c,Oil,TJ,10\n1A3c,Gas,TJ,20\n",
    "data/2025/factors.csv": "category,source,pollutant,unit,2020\n1A3c,Oil,NOx,kt/TJ,2\n1A3c,Gas,NOx,kt/TJ,3\n2A1,Kilns,NOx,kt/t,1\n",
}


@pytest.mark.parametrize(
    ("frame_of", "expected"),
    [
        (frames.totals_frame, "pollutant,year,unit,value,key NOx,2020,kt,80.0,"),
        (frames.emissions_frame, "category,pollutant,year,unit,value,key 1A3c,NOx,2020,kt,80.0, 2A1,NOx,2020,kt,,NO"),
        (lambda results: frames.emissions_frame(results, by_source=True), "category,source,pollutant,year,unit,value,key 1A3c,Gas,NOx,2020,kt,60.0, 1A3c,Oil,NOx,2020,kt,20.0, 2A1,Kilns,NOx,2020,kt,,NO"),
        (frames.activity_frame, "category,source,year,unit,value,key 1A3c,Gas,2020,TJ,20.0, 1A3c,Oil,2020,TJ,10.0, 2A1,Kilns,2020,t,,NO"),
        (frames.factors_frame, "category,source,pollutant,year,unit,value,key 1A3c,Gas,NOx,2020,kt/TJ,3.0, 1A3c,Oil,NOx,2020,kt/TJ,2.0, 2A1,Kilns,NOx,2020,kt/t,1.0,"),
    ],
    ids=["totals", "emissions", "by-source", "activity", "factors"],
)  # fmt: skip
def test_a_long_table_has_a_row_for_each_cell_in_the_order_of_the_report(report, frame_of, expected):
    assert frame_of(edition_of(report(FILES)).results).to_csv(index=False).split() == expected.split()
