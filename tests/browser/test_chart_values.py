"""A chart's figures on hover and to the keyboard, on a page that is opened from a folder."""

from importlib.resources import files

from playwright.sync_api import expect
from support import write

from generator.render.chart_values import Readout, values_script


def test_pointer_and_keyboard_show_the_figures_of_a_year(browser, tmp_path):
    assets = files("generator.render") / "assets"
    rows = [Readout("<b>Coal</b>", "#0072B2", ["1,200 †", "NE", "3.50"])]
    site = {
        "index.html": '<meta charset="utf-8"><link rel="stylesheet" href="charts.css"><div class="md-typeset">'
        '<img class="chart" alt="Fuel" src="charts/fuel.svg"></div><script src="charts.js"></script>',
        "charts/fuel.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="650" height="320"/>',
        "charts/fuel.js": values_script(rows, [1990, 2022, 2023], "kt", [(2021, 2022, "A strike (2021–2022)")]),
        "charts.js": (assets / "charts.js").read_bytes(),
        "charts.css": (assets / "charts.css").read_bytes(),
    }
    page = browser.new_page()
    page.goto((write(tmp_path, site) / "index.html").as_uri())
    readout = page.get_by_role("status")
    page.get_by_role("group", name="Fuel").hover(position={"x": 60, "y": 100})
    expect(readout).to_have_text("1990<b>Coal</b> 1,200 kt †")
    page.mouse.move(900, 600)
    expect(readout).to_be_empty()
    page.keyboard.press("Tab")
    expect(readout).to_have_text("2023<b>Coal</b> 3.50 kt")
    page.keyboard.press("ArrowLeft")
    expect(readout).to_have_text("2022 A strike (2021–2022) <b>Coal</b> NE")
    page.keyboard.press("Escape")
    expect(readout).to_be_empty()
