"""The site as a reader meets it without a web server: its tables, its search and its accessibility."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support import RAILWAYS, iir

CHAPTER = "report/3-energy/1A4aii.html"
# The heads of the columns that can be read whole: nothing lies over either end, and they are not blanked.
READABLE = """table => [...table.rows[0].cells].filter(cell => {
    const box = cell.getBoundingClientRect();
    const ends = [box.left + 5, box.right - 5].map(x => document.elementFromPoint(x, box.top + 5));
    return ends.every(end => cell.contains(end)) && getComputedStyle(cell).color !== "rgba(0, 0, 0, 0)";
}).map(cell => cell.textContent)"""


@pytest.fixture
def open_page(browser, built_example):
    pages = []

    def opened(path, width=1440, root=built_example, **options):
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        pages.append(page)
        page.goto((root / "site" / path).as_uri())
        return page

    yield opened
    for page in pages:
        page.close()


def inputs_table(page):
    table = page.locator("table", has_text="Of which military").first
    table.evaluate("table => table.scrollIntoView({block: 'center', inline: 'nearest'})")
    return table


@pytest.mark.parametrize("width", [390, 1440])
def test_the_keyboard_reaches_every_year_while_the_newest_stays(open_page, width):
    page = open_page(CHAPTER, width)
    back = page.get_by_role("button", name="← 1990").first
    back.focus()
    table = inputs_table(page)
    heads = table.locator("th").all_text_contents()
    button = back.element_handle()
    seen = set()
    for _ in heads:
        readable = table.evaluate(READABLE)
        assert {"Input", "Unit", "2023"} <= set(readable)
        seen.update(readable)
        if button.is_disabled():
            break
        page.keyboard.press("Enter")
        page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert seen == set(heads)
    expect(page.get_by_role("group", name="Inputs for the consumption of diesel fuels")).to_be_focused()


def test_the_newest_year_shows_without_javascript(open_page):
    page = open_page(CHAPTER, 390, java_script_enabled=False)
    assert {"Input", "1990", "2023"} <= set(inputs_table(page).evaluate(READABLE))
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_wide_screen_goes_to_tables_and_not_to_prose(open_page):
    page = open_page(CHAPTER, 1920)
    table = inputs_table(page)
    assert table.evaluate(READABLE) == table.locator("th").all_text_contents()
    assert page.locator("article > p").first.bounding_box()["width"] < 1000 < table.bounding_box()["width"]


def first_hit(page, query):
    field = page.locator(".md-search__input")
    field.fill("")
    field.press("End")
    expect(page.locator(".md-search-result__link")).to_have_count(0)
    field.fill(query)
    field.press("End")
    return page.locator(".md-search-result__link").first


def test_search_finds_a_code_in_any_spelling_and_asks_no_server(open_page):
    page = open_page("index.html")
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.reload()
    for query, target in (
        ("NOx", "2-trends/nox"),
        ("1.A.2.g vii", "1A2gvii"),
        ("1a2gvii", "1A2gvii"),
        ("2 D 3 i", "2D3i"),
        ("1.A.4", "1A4aii"),
        ("NFR 1.A.4.a.ii diesel", "1A4aii"),
    ):
        expect(first_hit(page, query)).to_have_attribute("href", re.compile(f"{target}.html"), timeout=60_000)
    page.keyboard.press("Enter")
    expect(page.locator("h1").last).to_contain_text("1.A.4.a ii")
    assert {url.split(":")[0] for url in requested} - {"blob", "data"} == {"file"}


def test_search_finds_pollutants_with_a_subscript_and_no_strays(open_page, report):
    texts = {
        "one": "Much NO<sub>x</sub> and PM<sub>2.5</sub> from 1.A.3.b i.",
        "two": "Some SO<sub>x</sub>, including NH₃ too.",
    }
    files = {f"docs/{name}.md": f"# Page\n\n{text}" for name, text in texts.items()}
    root = report(RAILWAYS | files | {"data/report.toml": "format = 1\ncharts = false"})
    assert iir(root, "build").code == 0
    page = open_page("index.html", root=root)
    queries = {"NOx": "one", "PM2.5": "one", "NH3": "two", "NH₃": "two", "SO2": "two", "1.A.3.b i": "one"}
    for query, name in queries.items():
        first_hit(page, query)
        expect(page.locator(f".md-search-result__link[href*='{name}.html']").first).to_be_attached(timeout=60_000)
    expect(page.locator(".md-search-result__meta")).to_have_text("1 matching document")


def test_a_phone_can_show_a_chart_at_its_full_size(open_page):
    page = open_page("report/2-trends/nox.html", 375)
    chart, button = page.locator("img.chart").first, page.get_by_role("button", name="100%").first
    assert chart.bounding_box()["width"] < 375
    button.click()
    assert chart.bounding_box()["width"] > 600
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.set_viewport_size({"width": 1440, "height": 900})
    expect(button).to_be_hidden()


def test_search_tells_similar_codes_apart_in_another_language(open_page, report):
    pages = {"1A3bi": "1.A.3.b i", "1A3bii": "1.A.3.b ii", "1A3di-i": "1.A.3.d i (i)", "1A3dii": "1.A.3.d ii"}
    files = {f"docs/{name}.md": f"# {code} Verkehr\n\nSiehe 1.A.3.b i und 1.A.3.d ii." for name, code in pages.items()}
    root = report(RAILWAYS | files | {"data/report.toml": 'format = 1\nlanguage = "de"\ncharts = false'})
    done = iir(root, "build")
    assert done.code == 0, done.err
    page = open_page("index.html", root=root)
    for name, code in pages.items():
        for query in (code, re.sub("[ .]", "", code)):
            expect(first_hit(page, query)).to_have_attribute("href", re.compile(f"/{name}.html"), timeout=60_000)


@pytest.mark.parametrize(
    ("path", "width", "scheme"),
    [("report/2-trends/nox.html", 390, "dark"), ("report/index.html", 1440, "light")],
)
def test_axe_finds_nothing_serious(open_page, path, width, scheme):
    page = open_page(path, width, color_scheme=scheme)
    # With preload, axe would fetch the style sheets, which a folder refuses.
    result = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response
    assert "color-contrast" in [rule["id"] for rule in result["passes"]]
    assert [rule for rule in result["violations"] if rule["impact"] in ("serious", "critical")] == []
