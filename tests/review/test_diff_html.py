import json
import re
from dataclasses import replace
from types import SimpleNamespace

import pytest
from diff_sample import FIGURES, PROSE, ROLL, STATEMENTS, chart, diff_of, page, picture, reworded, row, sample, table
from lxml import html

from generator.model.settings import NumberStyle
from generator.render.limit_chart import limit_chart_spec
from generator.render.views.chart_lines import ChartLine, Stroke
from generator.review.diff import html_output
from generator.review.diff.compare import compare
from generator.review.diff.headlines import Headline
from generator.review.diff.html_output import as_html
from generator.review.diff.model import Picture
from generator.review.diff.web.drawings import chart_pair
from generator.review.diff.web.tags import sectors_in


def written(diff):
    return html.fromstring(as_html(diff))


def texts(tree, path):
    return [" ".join(element.text_content().split()) for element in tree.xpath(path)]


def of_markdown(old, new):
    return written(compare("old", old, "new", new, lambda path: True))


@pytest.fixture(scope="module")
def tree():
    return written(sample())


def test_headlines_lead_to_the_entry_that_shows_them(tree):
    links = {link.text: tree.get_element_by_id(link.get("href")[1:]) for link in tree.xpath("//*[@id='summary']//a")}
    assert "Emissions, in kt" in links["Railways revised"].text_content()
    assert texts(links["Swine now fall"], ".//p") == ["NH3 emissions rosefell"]


def test_a_statement_is_found_by_its_codes():
    blocks = reworded("It ", "rose", "fell", STATEMENTS), reworded("The method is ", "T1", "T2", STATEMENTS)
    headline = Headline(kind=STATEMENTS, topic="method", text="Method T2 (was T1)", page="1A3c.md")
    tree = written(diff_of(page("1A3c", *blocks), headlines=[headline]))
    assert texts(tree, "//*[concat('#', @id) = //li[@class='headline']//@href]/p") == ["The method is T1T2"]


def test_headlines_beyond_the_screen_are_folded_and_none_is_lost():
    headlines = [Headline(kind=PROSE, topic="edited", text=f"Edit {number}") for number in range(100)]
    tree = written(diff_of(headlines=headlines))
    assert texts(tree, "//li[@class='headline']/div[2]") == [headline.text for headline in headlines]
    assert 40 <= len(tree.xpath("//details//li")) < 50
    assert not tree.xpath("//li//a") and "no differences" not in tree.text_content()


def test_no_differences():
    assert texts(written(diff_of()), "//*[@id='summary']/p[1]") == ["There are no differences."]


def test_the_roll_forward_is_folded(tree):
    assert texts(tree, "//article/h3") == ["1A3c 1A3c.md", "3B3 3B3.md"]
    assert texts(tree, "//article/details[not(@open)]//p") == ["The last year is 20222023"]
    assert texts(tree, "//details[@id='rolled'][not(@open)]/details/summary") == ["5A 5A.md (2)"]


def test_a_table_keeps_changed_and_newest_years_in_view():
    tree = written(diff_of(page("1A3c", table(row("Coal", "NOx", [2005]), row("Oil", "NOx")))))
    assert texts(tree, "//thead//th[@class='']") == ["Source", "2005", "2023"]
    assert texts(tree, "//tbody/tr[not(@class)]/*[not(@class='folded')]") == ["Coal", "1012", "9"]
    assert texts(tree, "//tr[@class='folded']/th") == ["Oil"]


def test_rows_of_the_same_name_stay_apart():
    text = "# A\n\n| Fuel | Use | 2020 |\n|--|--|--|\n| Coal | Heat | {} |\n| Coal | Power | {} |\n"
    tree = of_markdown({"a.md": text.format(1, 2)}, {"a.md": text.format(3, 4)})
    assert [texts(line, "th | td[1] | td/*") for line in tree.xpath("//tbody/tr")] == [
        ["Coal", "Heat", "1", "3"],
        ["Coal", "Power", "2", "4"],
    ]


def test_a_changed_first_heading_and_a_lost_row():
    old = "# A\n\n**Table 1:** Fuel\n\n| kt | 2020 |\n|--|--|\n| Oil | 1 |\n| Coal | 8 |\n"
    tree = of_markdown({"a.md": old}, {"a.md": old.replace("kt", "t").replace("| Coal | 8 |\n", "")})
    assert (texts(tree, "//table//del"), texts(tree, "//table//ins")) == (["kt", "Coal", "8"], ["t"])


def test_a_moved_page_is_shown_although_its_text_is_the_same():
    tree = of_markdown({"x/a.md": "# A\n\nText."}, {"y/a.md": "# A\n\nText."})
    assert texts(tree, "//article//p") == ["This page moved here from x/a.md."]


def test_nothing_from_data_or_templates_becomes_markup():
    odd = "</script><blink title='a' lang=\"b\">&amp;"
    odd_row = row(odd, "NOx", [2020])
    odd_row.cells[1:3] = [replace(odd_row.cells[0], new=odd + "!", kind=FIGURES), odd_row.cells[0]]
    blocks = reworded(odd, odd, odd, PROSE), table(odd_row, caption=odd), chart(None, picture({odd: [1]}, unit=odd))
    diff = diff_of(page("1A3c", *blocks, title=odd), headlines=[Headline(kind=PROSE, topic=odd, text=odd)])
    text = as_html(replace(diff, old_name=odd, new_name=odd))
    assert "<blink" not in text and not re.search(r"""(src|href)=["'](?!#|data:)""", text)
    tree = html.fromstring(text)
    assert texts(tree, "//td/del")[0] == odd
    assert json.loads(tree.xpath("//figure/@data-drawing")[0])["new"]["traces"][0]["name"] == odd


@pytest.mark.parametrize(
    ("text", "sectors"),
    [
        ("1.A.3.b i Road transport: Passenger cars", {"1", "F_RoadTransport"}),
        ("It moved from 1.A.3.c to 3.B.3.", {"1", "I_Offroad", "3", "K_AgriLivestock"}),
        ("1.A.3.d i (i) International", {"1", "P_IntShipping"}),
        ("2.G.4 Use of lubricants", {"2", "E_Solvents"}),
        ("1.A.4 Small combustion", {"1"}),
        ("Road transport", {"F_RoadTransport"}),
        ("Other", set()),
        ("See chapter 1.5 on PM2.5. A rise of 3.2 t, and 1.Z.", set()),
    ],
)
def test_the_sectors_that_words_name(text, sectors):
    assert sectors_in(text) == sectors


@pytest.mark.parametrize("lines", [False, True])
def test_the_years_in_which_charts_differ(lines):
    old = picture({"A": [1, 2, 3], "B": [5, 5, 5]}, lines=lines)
    new = picture({"A": [1, 2, 3, 4], "B": [5, 6, 5, 5]}, lines=lines)
    assert chart_pair(chart(old, new)).differing_years == [2021]


def against_limits(limits):
    def line(name, stroke, numbers):
        values = [SimpleNamespace(year=year, number=number, is_short=False) for year, number in numbers.items()]
        return ChartLine(name, stroke, values)

    lines = [
        line("Total", Stroke.HISTORY, {2020: 9, 2021: 8}),
        line("Limit", Stroke.LIMIT, limits),
        line("Path", Stroke.LEVEL, {2025: 6}),
        line("WM", Stroke.SCENARIO, {2025: 7, 2030: 5}),
    ]
    return Picture(spec=limit_chart_spec(lines, [one.name for one in lines], "kt", NumberStyle()))


def test_a_chart_of_limits_keeps_its_lines_apart():
    pair = chart_pair(chart(against_limits({2020: 7, 2021: 7}), against_limits({2020: 7, 2021: 6})))
    assert [(trace.name, trace.shape, [point[:2] for point in trace.points]) for trace in pair.old.traces] == [
        ("Total", "line", [[2020, 9], [2021, 8]]),
        ("Limit", "limit", [[2019.5, 7], [2021.5, 7]]),
        ("Path", "level", [[2025, 6]]),
        ("WM", "dashes", [[2025, 7], [2030, 5]]),
    ]
    assert pair.differing_years == [2021]


def test_charts_in_different_units_say_so():
    tree = written(diff_of(page("1A3c", chart(picture({"A": [1]}), picture({"A": [1000]}, unit="t")))))
    assert texts(tree, "//figure/p") == ["The unit changed from kt to t, so each has its own scale."]


def test_finished_pictures_are_embedded_while_there_is_room(monkeypatch):
    monkeypatch.setattr(html_output, "_MOST_BYTES_OF_PICTURES", 5)
    file = Picture(content=b"abc", media_type="image/png")
    tree = written(diff_of(page("1A3c", chart(file, None, ROLL), chart(file, file), chart(Picture(), None))))
    assert tree.xpath("//article/section//img/@src") == ["data:image/png;base64,YWJj"]
    assert texts(tree, "//article/section//*[@class='side']/p") == [
        "The picture is left out, to keep this file small.",
        "The picture's file was not found.",
        "This version has no such chart.",
    ]
