import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect
from support import ACTIVITY, RAILWAYS, description, serving, write

LUBRICANTS = "report/4-industry/2G4.html"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def site(built_example):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=built_example / "site")) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("width", [1400, 390])
def test_the_look_of_a_chapter(browser, site, width, scheme):
    page = browser.new_page(viewport={"width": width, "height": 900}, color_scheme=scheme)
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith((site, "data:")) or faults.append(request.url))
    page.goto(site + LUBRICANTS, wait_until="networkidle")
    assert page.get_attribute("body", "data-md-color-scheme") == {"light": "default", "dark": "slate"}[scheme]
    assert page.evaluate("document.documentElement.scrollWidth") <= width

    wrapper = page.locator("#table-lubricants-stationary-activity ~ .md-typeset__scrollwrap").first
    name, number = wrapper.locator("td").nth(0), wrapper.locator("td").nth(1)
    wrapper.evaluate("element => element.scrollLeft = 20")
    before = name.bounding_box()["x"], number.bounding_box()["x"]
    wrapper.evaluate("element => element.scrollLeft = 60")
    assert (name.bounding_box()["x"], number.bounding_box()["x"]) == pytest.approx((before[0], before[1] - 40), abs=1)
    expect(number).to_have_css("text-align", "right")

    for text, meaning in (
        ("NO", "not occurring"),
        ("NS", "national statistics"),
        ("L/T", "key category by level and by trend"),
    ):
        expect(page.locator("td abbr", has_text=text).first).to_have_attribute("title", meaning)
    expect(page.locator("td.key-category")).to_have_css("background-color", "rgb(255, 224, 138)")
    assert page.locator("img.chart").evaluate_all(
        "charts => charts.map(c => c.naturalWidth > 0 && c.alt.includes(', in '))"
    ) == [True, True]
    assert faults == []
    page.close()


def test_printed_tables_fit_the_page(browser, site):
    page = browser.new_page(viewport={"width": 700, "height": 900})
    page.emulate_media(media="print")
    page.goto(site + "report/3-energy/1A4aii.html")
    assert (
        max(page.locator("table").evaluate_all("tables => tables.map(table => table.getBoundingClientRect().right)"))
        <= 700
    )
    page.close()


@pytest.mark.parametrize(
    ("query", "target"),
    [("1A4aii", "1A4aii"), ("1.A.4.a ii", "1A4aii"), ("NOx", "2-trends/nox"), ("PM2.5", "2-trends/pm25")],
)
def test_search(browser, site, query, target):
    page = browser.new_page()
    page.goto(site, wait_until="networkidle")
    page.locator(".md-search__input").press_sequentially(query, delay=20)
    expect(page.locator(".md-search-result__link").first).to_have_attribute("href", re.compile(f"{target}.html"))
    page.close()


def test_the_preview_follows_saves_through_an_error(browser, report):
    root = report(RAILWAYS | {name.replace("2025", "2024"): text for name, text in RAILWAYS.items()})
    with serving(root) as address:
        page = browser.new_page()
        page.goto(address + "report/3-energy/1A3c.html")
        body = page.locator("body")
        expect(body).to_contain_text("to 7.33 kt")

        write(root, {"data/2025/activity.csv": ACTIVITY.replace("9900", "10000")})
        expect(body).to_contain_text("to 7.40 kt")
        expect(body).to_contain_text("is +100 TJ (+1.0%) in 2023")
        page.wait_for_function("document.querySelector('img.chart').naturalWidth > 0")

        for files, shown in (
            (
                {"data/2025/activity.csv": ACTIVITY.replace("9900", "many")},
                "data/2025/activity.csv, row 2, column 2023",
            ),
            (
                {"data/2025/activity.csv": ACTIVITY, **description("{{ oops }}")},
                "templates/categories/1A3c.md.j2, line 3",
            ),
            ({"data/report.toml": "format ="}, "data/report.toml, line 1"),
            ({"data/report.toml": "format = 1\n[numbers]\ndigits = 4", **description("Mended.")}, "to 7.326 kt"),
        ):
            write(root, files)
            expect(body).to_contain_text(shown)
        page.close()
