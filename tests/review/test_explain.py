from support import RAILWAYS, REPOSITORY, iir, refused


def test_from_the_figure_down_to_file_row_and_reference():
    text = iir(REPOSITORY, "explain", "2.G.4", "Cu", 2023).out
    for step in (
        f"2.G.4 Cu = {1811 * 778 / 0.03985 / 1e6:.10g} t",
        "TJ x g/TJ to t: x 1e-06",
        "formula: metal_content / calorific_value",
        "metal_content Cu = 778 ppm",
        "data/2025/lubricants/parameters.csv, row 7",
        "reference guidebook-2023",
        "2023 is new",
    ):
        assert step in text


def test_what_changed_and_what_was_filled():
    assert "= 1803 TJ: was 1812 in submission 2024 (-9, " in iir(REPOSITORY, "explain", "2G4", "Cu", 2022).out
    assert (
        "was 1745 under 2.D.3.i in submission 2023"
        in iir(REPOSITORY, "explain", "2G4", "Cu", 2021, "--submission", 2024).out
    )
    assert (
        "interpolated between 2005 and 2010"
        in iir(REPOSITORY, "explain", "1.A.4.a ii", "CO", 2007, "--submission", 2021).out
    )


def test_a_figure_that_does_not_exist(report):
    assert "It has NOx there" in refused(report(RAILWAYS), "explain", "1A3c", "Cu", 2023)
    assert "It has 1990, 2023" in refused(report(RAILWAYS), "explain", "total", "NOx", 2000)
