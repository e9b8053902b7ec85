"""What the pages and exports say, and what they must never say."""

import csv
import html
import posixpath
import re
import shutil
from html.parser import HTMLParser
from itertools import product
from string import ascii_uppercase
from urllib.parse import urlsplit

import pytest
from projects import ROOT, run, tree

from tools.invent import write_demo


class Links(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.ids, self.links = [], []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.ids += [value for name, value in attributes if name == "id"]
        self.links += [value for name, value in attributes if name in ("href", "src")]


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", page)).split())


def assert_linked_up(site, base_url="https://example.org/harbour/"):
    """No link is broken, and links alone lead from the root to every page and certificate."""
    files = tree(site)
    pages = {path: Links(content.decode()) for path, content in files.items() if path.endswith(".html")}
    reached, waiting = {"index.html", "404.html"}, ["index.html", "404.html"]
    while waiting:
        path = waiting.pop()
        assert len(pages[path].ids) == len(set(pages[path].ids)), path
        for link in pages[path].links:
            url = urlsplit(link.replace(base_url, "/"))
            if url.scheme:
                continue
            target = (
                posixpath.normpath(posixpath.join("/", posixpath.dirname(path), url.path))[1:] if url.path else path
            )
            assert target in files, f"{path} links to {link}"
            assert not url.fragment or url.fragment in pages[target].ids, f"{path} links to {link}"
            if target not in reached:
                reached.add(target)
                waiting += [target] if target in pages else []
    assert [path for path in files if path.endswith((".html", ".pdf", ".csv")) and path not in reached] == []


def test_the_demo_is_linked_up(demo_site):
    assert_linked_up(demo_site)


def test_the_demo_is_what_its_generator_makes(tmp_path):
    write_demo(tmp_path)
    made, stored = tree(tmp_path), tree(ROOT / "content" / "contests")
    assert made.keys() == stored.keys()
    # A picture's bytes depend on the version of Pillow.
    assert [path for path in made if made[path] != stored[path] and not path.endswith(".png")] == []


def test_the_demo_shows_each_rule(demo_site):
    text = (demo_site / "data/harbour-2021.json").read_text("utf-8")
    for needle in ('"late"', '"outside-area"', '"share":"1/', '"passed_over":["', '"records":["world"'):
        assert needle in text
    assert set(re.findall('"continent":"(..)"', text)) == {"AF", "AS", "EU", "NA", "OC", "SA"}
    assert any("The club is not listed" in page.read_text("utf-8") for page in demo_site.glob("en/calls/*"))


def test_the_sitemap_lists_every_page(demo_site):
    listed = re.findall("<loc>https://example.org/harbour/(.*?)</loc>", (demo_site / "sitemap.xml").read_text("utf-8"))
    assert sorted(listed) == sorted(path for path in tree(demo_site) if path.endswith(".html") and "/" in path)


@pytest.mark.parametrize(
    "results", ["call,category,score", "call,category,score\nDL1QAA,CHECKLOG,", "call,category,score\nDL1QAA/MM,MM,0"]
)
def test_a_nearly_empty_contest_is_linked_up(project, results):
    project.results(results).table("clubs.csv", "name,country").table("plaques.csv", "title,category\nWorld,MM").build()
    assert_linked_up(project.output)


def test_the_entrants_page_says_why(project):
    project.table("clubs.csv", "name,country,grid\nAlpha,DL,JO31").results("""
        call,category,score,overlay,club,status
        DL1QAA,SA-LP-ALL,12500,CLASSIC,Alpha,
        DL1QAB,SA-LP-ALL,14000,,,
        EA1QAA,SA-LP-ALL,15000,,Alpha,late
    """).table("members.csv", "club,call,grid\nAlpha,DL1QAA,\nAlpha,EA1QAA,IN73").build()
    for path, sentences in {
        "en/calls/dl1qaa.html": [
            "2nd of 2 in Germany",
            "1,500 points behind 1st",
            "not open to assisted",
            "has 1 log and needs 4",
        ],
        "en/calls/ea1qaa.html": ["after the deadline", "outside the club's area"],
        "de/calls/dl1qaa.html": ["2. von 2 in Deutschland", "12.500 Punkte", "Urkunde"],
        "nl/demo/index.html": ["27–28 nov 2021", "14.000", "Duitsland"],
    }.items():
        assert [sentence for sentence in sentences if sentence not in words(project.page(path))] == []


def test_a_table_has_its_rule_sets_columns_and_order(project):
    project.contest(rules="cqww-rtty-2021").results("""
        call,category,score,status,zones,countries,qths,grids
        DL1QAA,MM,9,disqualified,,,,
        DL1QAB,CHECKLOG,,,,,,
        DL1QAC,MM,,,,,,
        DL1QAD,MM,5,,1,2,3,4
        DL1QAE,MM,6,late,,,,
        DL1QAF,MM,7,,,,,
    """).build()
    page = words(project.page("en/demo/results/cw/world.html"))
    assert re.findall("DL1QA.", page) == ["DL1QAF", "DL1QAE", "DL1QAD", "DL1QAC", "DL1QAB", "DL1QAA"]
    assert "DL1QAE late" in page
    assert "W/VE QTHs" in page
    assert "Grid fields" not in page


def test_long_tables_come_in_pages_of_at_most_300_kb(project):
    calls = [f"EA8/DL1Q{a}{b}{c}" for a, b, c in product("AB", ascii_uppercase, ascii_uppercase)]
    rows = [f"{call},SO-LP-ALL,{10**8 + n},9999,199,699,47.5,{'Ж&' * (n % 40)}" for n, call in enumerate(calls)]
    project.site('languages = ["de"]').contest(top="provisional = true")
    project.results("\n".join(["call,category,score,qsos,zones,countries,hours,name", *rows])).build()
    pages = sorted((project.output / "de/demo/results/cw").glob("world*"))
    assert len(pages) > 1
    assert max(page.stat().st_size for page in pages) <= 300_000
    assert sum(page.read_text("utf-8").count("<tr id=") for page in pages) == len(calls)
    assert "nur für diese Seite" in pages[0].read_text("utf-8")
    assert_linked_up(project.output)


def test_countries_are_sorted_in_each_language(project):
    project.results("call,category,score\nOE1QAA,MM,1\nDL1QAA,MM,2\nSP1QAA,MM,3\nLA1QAA,MM,4").build()
    order = {
        language: re.findall(r"country-(\w+)\.html", project.page(f"{language}/demo/results/cw/index.html"))
        for language in ("en", "de")
    }
    assert order == {"en": ["oe", "dl", "la", "sp"], "de": ["dl", "la", "oe", "sp"]}


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1+1", "@SUM(1)", "x;=1+1"])
def test_a_csv_export_has_no_formulas(project, name):
    project.results(f'call,category,score,name\nDL1QAA,MM,5,"{name}"').build()
    with (project.output / "data/demo-cw.csv").open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert row["name"].replace("'", "") == name
    assert not any(part.startswith(("=", "+", "-", "@")) for part in row["name"].split(";"))


def test_the_committees_pages(project):
    project.write(
        "content/pages/rules.en.md", "# The rules\n<script>x</script> {{7*7}} [a](javascript:x) [b](faq.md) ![c](c.png)"
    )
    project.write("content/pages/rules.de.md", "# Die Regeln").write("content/pages/faq.md", "Ask <ask@example.org>")
    project.write("content/pages/c.png", b"picture").write("content/pages/private.csv", "x").build()
    page = project.page("nl/pages/rules.html")
    assert 'lang="en"' in page
    assert "&lt;script&gt;x&lt;/script&gt; {{7*7}}" in page
    assert "javascript" not in page
    assert "Die Regeln" in project.page("de/index.html")
    assert list(tree(project.output / "files")) == ["c.png"]
    assert_linked_up(project.output)


def test_a_template_can_be_replaced_or_extended(project):
    project.write("templates/event.html", "Ours: {{ path }}")
    project.write(
        "templates/base.html", '{% extends "packaged/base.html" %}{% block footer %}73 {{ {"a": 1}.a }}{% endblock %}'
    )
    project.write("templates/assets/site.css", "body {}").build()
    assert project.page("de/demo/results/cw/index.html") == "Ours: demo/results/cw/index.html"
    assert "73 1" in project.page("en/calls/dl1qaa.html")
    assert "1st" in project.page("en/calls/dl1qaa.html")
    assert project.page("assets/site.css") == "body {}\n"


@pytest.mark.parametrize(
    ("template", "words"), [("{% if %}", "base.html:1"), ('{% extends "base.html" %}', "packaged/NAME.html")]
)
def test_a_broken_template_is_an_error(project, template, words):
    result = run("build", project.write("templates/base.html", template).root)
    assert result.exit_code == 1
    assert words in result.stderr


def test_a_committees_own_country_file(project):
    shutil.copy(ROOT / "site_gen/data/cty.csv", project.root / "content")
    with (project.root / "content/cty.csv").open("a") as file:
        file.write("Q1,Newland,999,EU,14,28,50.00,-5.00,-1.0,Q1;\n")
    project.site('country_file = "cty.csv"').results("call,category,score\nQ1AA,MM,5").build()
    assert "(Newland)" in project.page("de/calls/q1aa.html")


def test_a_projects_template_has_jinjas_own_globals(project):
    project.write(
        "templates/event.html", "{% set ns = namespace(n=1) %}{{ dict(a=ns.n) | length }}{{ cycler(7).next() }}"
    )
    project.build()
    assert project.page("en/demo/results/cw/index.html") == "17"


def test_the_one_category_all_is_not_shown_as_all_band(project):
    project.contest(rules="open").results("call,category,score\nDL1QAA,All,5").site('languages = ["en", "de"]').build()
    assert "All Band" not in project.page("en/calls/dl1qaa.html") + project.page("en/demo/index.html")
    assert ">Alle<" in project.page("de/calls/dl1qaa.html")
    project.results("call,category,score\nDL1QAA,All,5\nDL1QAB,80M,5").build()
    assert ">All Band<" in project.page("en/calls/dl1qaa.html")
