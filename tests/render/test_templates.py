import html
import os
import re

import markdown
import pytest
from support import ACTIVITY, CHAPTER, FACTORS, RAILWAYS, described, description, iir, pages, refused, snapshot, write

TEMPLATE = "templates/categories/1A3c.md.j2"
REFERENCES = {"data/references.toml": '[balance]\nauthors = "Office"\nyear = 2024\ntitle = "Energy balance"'}
TABLE = '{% call(t) table("one", "Caption", ["A", "B"]) %}{{ t.row("x", 1.5) }}{% endcall %}'


def test_a_category_without_a_template_gets_a_full_chapter(report):
    text = pages(report(RAILWAYS))[CHAPTER]
    assert re.findall(r"(?m)^#+ ([^{\n]*[^{\n ])", text) == [
        "1.A.3.c Railways", "Methodology", "Activity data", "Emission factors", "Discussion of emission trends",
    ]  # fmt: skip
    assert "Key category" not in text


def test_numbers_follow_the_page_and_can_be_referred_to_ahead(report):
    text = pages(
        report(RAILWAYS | description('See {{ ref("activity") }} and {{ ref("emissions-NOx") }}.\n\n' + TABLE))
    )[CHAPTER]
    assert "See [Table 2](#table-activity) and [Figure 1](#figure-emissions-nox)." in text
    assert re.findall(r"\*\*Table (\d)", text) == ["1", "2", "3", "4"]


def test_a_citation_is_a_footnote_and_an_entry_in_the_list(report):
    found = pages(report(RAILWAYS | REFERENCES | description('So it is{{ cite("balance") }}.')))
    assert "So it is[^balance]." in found[CHAPTER]
    assert found[CHAPTER].endswith("[^balance]: Office (2024): *Energy balance*.\n")
    assert "- Office (2024): *Energy balance*." in found["references.md"]


@pytest.mark.parametrize("content", [TABLE, "{{ say.activity_table(chapter, 'Caption') }}"])
def test_a_table_stays_inside_its_admonition(report, content):
    files = {TEMPLATE: f"# Title\n\n!!! note\n    Before\n\n    {content}\n\n    After\n\nOutside\n".encode()}
    page = markdown.markdown(pages(report(RAILWAYS | files))[CHAPTER], extensions=["admonition", "tables", "attr_list"])
    assert re.search(
        r'(?s)<div class="admonition note">.*Caption.*<table>.*</table>.*After</p>\n</div>\n<p>Outside', page
    )


def test_a_heading_id_does_not_swallow_the_page(report):
    assert (
        described(report(RAILWAYS | description("## Scope {#scope}\n\nText{# a comment #}")))
        == "## Scope { #scope }\n\nText"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{{ emisions }}", "'emisions' is undefined"),
        ("{{ chapter.titel }}", "Did you mean 'title'"),
        ("{% if nothing %}x{% endif %}", "'nothing' is undefined"),
        ('{{ cite("nobody") }}', "unknown citation 'nobody'"),
        ('{{ ref("nowhere") }}', "no table or chart named 'nowhere'"),
        ('{{ chapter.source("Coal") }}', "has no source 'Coal'"),
        ("{{ chapter.activity }}", "a whole series cannot be printed"),
        ("{{ chapter.pollutants }}", "cannot be printed"),
        ('{{ chapter.activity.to("kg").latest }}', "does not fit"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{{ chapter.code", "expected token"),
        (TABLE.replace(", 1.5", ""), "this row has 1 cells"),
        ("{{ chapter.__class__ }}", "not allowed"),
        ("{{ chapter._context }}", "not allowed"),
        ("{{ table.func }}", "undefined"),
        ("{{ cite.__globals__ }}", "not allowed"),
        ("{{ cycler.__init__.__globals__ }}", "not allowed"),
        ('{{ "{0._context}".format(chapter) }}', "not allowed"),
        ('{{ "x" * 999999999 }}', "not allowed"),
        ('{% include "../data/report.toml" %}', "there is no template"),
    ],
)
def test_an_error_names_its_line_and_exits_2(report, text, cause):
    message = refused(report(RAILWAYS | description(text)), "build", "--markdown-only")
    assert re.search(rf"{TEMPLATE}, line [34]: ", message) and cause in message


@pytest.mark.skipif(os.name == "nt", reason="links need special rights on Windows")
def test_a_template_cannot_read_outside_its_folder(report, tmp_path):
    secret = write(tmp_path, {"secret.txt": "secret"}) / "secret.txt"
    assert "there is no template" in refused(
        report(RAILWAYS | description(f'{{% include "{secret.as_posix()}" %}}')), "build"
    )
    root = report(RAILWAYS | description('{% include "link.txt" %}'))
    (root / "templates/link.txt").symlink_to(secret)
    assert "there is no template" in refused(root, "build")


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (
            {TEMPLATE: '{% extends "chapter.md.j2" %}\n{% block descripton %}x{% endblock %}'},
            "line 2: the layout has no block 'descripton'",
        ),
        ({TEMPLATE: '{% extends "chapter.md.j2" %}\n\nLost words\n'}, "line 3: this text stands outside every block"),
        ({"templates/categories/1A3x.md.j2": "x"}, "unknown category '1A3x'"),
        ({"templates/categories/1A3c.md": "x"}, "would be ignored"),
        ({"templates/pages/projection.md.j2": "x"}, "Did you mean 'projections'"),
    ],
)
def test_nothing_that_an_author_wrote_is_dropped_in_silence(report, files, cause):
    assert cause in refused(report(RAILWAYS | files), "build")


def test_a_stale_claim_names_its_line_and_fails_a_strict_build(report):
    root = report(
        RAILWAYS | description('{{ claim("a historic low", chapter.activity.latest == chapter.activity.lowest) }}')
    )
    assert iir(root, "build", "--strict", "--markdown-only").code == 0
    good = snapshot(write(root, {"data/2025/activity.csv": ACTIVITY.replace("9900", "99000")}) / "docs")
    done = iir(root, "build", "--strict", "--markdown-only")
    assert done.code == 1 and f"{TEMPLATE}, line 3: " in done.err and "'a historic low'" in done.err
    assert snapshot(root / "docs") == good
    for _ in range(2):
        done = iir(root, "build", "--markdown-only")
        assert done.code == 0 and "stale-claim" in done.err


def test_a_team_can_change_wording_and_add_its_own_pages(report):
    files = {
        "templates/wording.md.j2": "{% macro no_improvements() %}Nichts geplant.{% endmacro %}",
        "templates/pages/projections.md.j2": 'From {{ report.total("NOx").latest.with_unit }}.',
    }
    found = pages(report(RAILWAYS | files))
    assert "Nichts geplant." in found[CHAPTER]
    assert found["9-projections.md"] == "# 9 Projections\n\nFrom 7.33 kt.\n"
    assert "11-adjustments.md" not in found


def test_chapter_8_2_gathers_plans_from_notes_and_templates(report):
    files = {
        "data/2025/emissions.csv": "category,pollutant,unit,1990,2023\n2A1,NOx,kt,1,2\n",
        "data/2025/notes.toml": '[category.2A1]\nimprovements = "Measure the kilns."',
        TEMPLATE: '{% extends "chapter.md.j2" %}\n{% block improvements %}Count the trains.{% endblock %}',
    }
    text = pages(report(RAILWAYS | files))["8-improvements.md"]
    assert (
        "Measure the kilns." in text
        and "Count the trains." in text
        and "(3-energy/1A3c.md#planned-improvements)" in text
    )


@pytest.mark.parametrize(
    "name",
    [
        "a|b",
        "<script>alert(1)</script>",
        "{{ 7 * 7 }}",
        "=1+1",
        "[x](javascript:1)",
        "*a* _b_ `c`",
        "x {: onclick=1 }",
        "&lt; [^1] \\",
    ],
)
def test_text_from_data_stays_text(report, name):
    files = {
        "data/2025/activity.csv": ACTIVITY + f"1A3c,{name},TJ,90000,90000\n",
        "data/2025/factors.csv": FACTORS + f"1A3c,{name},NOx,kg/TJ,1000,1000\n",
        "data/2025/notes.toml": f"[category.1A3c]\ntitle = '{name}'\nimprovements = '{name}'",
        **description(
            '{{ "Joined: " ~ chapter.sources[1].name ~ " and "|safe }}{{ chapter.sources | map(attribute="name") | join(", ") }}'
        ),
    }
    root = report(files)
    assert iir(root, "build", "--strict").code == 0
    page = (root / "site/report/3-energy/1A3c.html").read_text(encoding="utf-8")
    assert name in map(html.unescape, re.findall(r"<td[^>]*>([^<]*)</td>", page))
    assert {name, f"Joined: {name} and Diesel oil, {name}"} <= set(
        map(html.unescape, re.findall(r"<p>([^<]*)</p>", page))
    )
    for path, content in snapshot(root / "site").items():
        assert b"<script>alert" not in content or path.endswith(".csv"), path
        assert b'href="javascript:1' not in content and b"\n=1" not in content, path


def test_what_systems_and_editors_leave_among_templates_is_harmless(report):
    litter = ["desktop.ini", "Thumbs.db", ".DS_Store", "~$1A3c.md.j2", "1A3c.md.j2~", "#1A3c.md.j2#", "1A3c.md.j2.bak"]
    litter += ["1A3c.md.j2.orig", ".1A3c.md.j2.swp", ".~lock.1A3c.md.j2#", "Desktop.INI", "@eaDir/1A3c.md.j2"]
    root = report(RAILWAYS | description("Our words."), "charts = false")
    for folder in ("", "categories/", "pages/", "parts/"):
        write(root, {f"templates/{folder}{name}": b"\xff\xfe\x00\xd8" for name in litter})
    assert iir(root, "build", "--strict", "--markdown-only").code == 0
    assert described(root) == "Our words." and iir(root, "check").code != 2
