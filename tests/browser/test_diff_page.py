import pytest
from diff_sample import sample
from playwright.sync_api import expect

from generator.review.diff.html_output import as_html


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    path = tmp_path_factory.mktemp("diff") / "changes.html"
    path.write_text(as_html(sample()), encoding="utf-8")
    return path.as_uri()


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_page()


@pytest.fixture
def page(tab, address):
    """Fails on any error, and on any request for more than the file."""
    faults = []
    tab.on("console", lambda message: faults.append(message.text))
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("request", lambda request: request.url.startswith((address, "data:")) or faults.append(request.url))
    tab.set_viewport_size({"width": 1440, "height": 900})
    tab.emulate_media(media="screen")
    tab.goto(address)
    yield tab
    assert faults == []


def seen(page, selector):
    return page.locator(selector).evaluate_all(
        "all => all.filter(one => one.checkVisibility()).map(one => one.textContent.trim())"
    )


def test_filters_and_their_counts(page):
    assert seen(page, "#status") == ["4 of 7 changes shown: Figures · Statements · Prose"]
    assert seen(page, "fieldset .count") == ["2", "1", "1", "4"]
    assert seen(page, "tbody th") == ["NOx", "SOx"]

    page.select_option("#pollutant", label="SOx (1)")
    assert seen(page, "tbody th") == ["SOx"] and seen(page, "figcaption") == []
    assert seen(page, "#hidden-headlines") == ["The filters hide 3 of 3 headlines."]

    page.click("#clear")
    page.select_option("#sector", label="3 Agriculture (1)")
    assert seen(page, "h3") == ["3B3 3B3.md"] and seen(page, ".headline a") == ["Swine now fall"]
    assert seen(page, "nav .title") == ["3B3"]

    page.select_option("#sector", label="Off-road (3)")
    page.uncheck("[value=figures]")
    assert seen(page, ".entry p") == ["Trains run on coaldiesel"]


def test_the_roll_forward_unfolds_by_keyboard(page):
    page.focus("[value=prose]")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert seen(page, "tbody th") == ["NOx", "SOx", "CO", "CO"]
    assert "The last year is 20222023" in seen(page, ".entry p")


def test_links_reach_what_is_folded_or_filtered_out(page):
    page.click("text=Landfills have 2023")
    expect(page.locator(":target")).to_be_in_viewport()
    assert seen(page, ":target tbody th") == ["CO"]
    page.select_option("#sector", "3")
    page.goto(page.url.replace("#page-3-1", "#page-1-3"))
    expect(page.locator("#page-1-3")).to_be_in_viewport()


def test_charts_stand_side_by_side_on_one_scale(page):
    page.locator("#page-1-4").scroll_into_view_if_needed()
    expect(page.locator("#page-1-4 svg")).to_have_count(2)
    old, new = (page.locator(f"#page-1-4 [data-side={side}]") for side in ("old", "new"))
    assert old.bounding_box()["y"] == new.bounding_box()["y"]
    for side in (old, new):
        assert side.locator(".value").all_text_contents() == ["0", "10", "20", "30", "40", "50", "60"]
        assert side.locator("svg > text[text-anchor=middle]").last.text_content() == "2022"
    before, after = (side.locator("rect", has_text="Diesel, 2021") for side in (old, new))
    assert after.bounding_box()["height"] == pytest.approx(2 * before.bounding_box()["height"], abs=0.1)
    expect(before).to_have_css("fill", after.evaluate("bar => getComputedStyle(bar).fill"))


def test_a_narrow_window_shows_the_newest_year(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.locator("#page-1-3 .caption").evaluate("caption => caption.scrollIntoView()")
    expect(page.locator("#page-1-3 thead th").last).to_be_in_viewport(ratio=0.9)
    expect(page.locator("#page-1-3 tbody th").first).to_be_in_viewport(ratio=0.9)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_printing_draws_what_was_never_in_view(page):
    page.evaluate("document.querySelector('[value=roll-forward]').click(); dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert page.locator("svg").count() == 4 and seen(page, "aside") == []
    assert seen(page, "#status")[0].startswith("7 of 7")


def test_it_reads_without_javascript(browser, address):
    page = browser.new_page(java_script_enabled=False)
    page.goto(address)
    assert seen(page, "tbody th") == ["NOx", "SOx"] and seen(page, "form") == []
    assert "They differ in 2020, 2021." in seen(page, "figure p")[0]
    page.locator("#page-1-3-whole").evaluate("box => box.click()")
    assert seen(page, "tbody th") == ["NOx", "SOx", "CO"] and len(seen(page, "thead th")) == 35
    page.close()
