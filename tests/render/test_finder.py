"""The score finder in a real browser, and the statistics beside it."""

import html
import json
import re
import shutil

import pytest
from browsers import serving
from playwright.sync_api import expect
from projects import contest_toml

FINDER = "en/history/cq-ww-dx/finder.html"
TRUST = '[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"'
HEADER = "call,category,score,qsos,status,overlay,overlay_score,operators,club\n"


@pytest.fixture
def years(project):
    shutil.rmtree(project.folder)
    project.year(2020, HEADER + "DL1QAA,SO-LP-ALL,900,9,,,,,Old Name\nK1QAA,MM,700,70,,,,K1QAB DL2QAA,", bottom=TRUST)
    rows = [
        "DL1QAA,SO-LP-ALL,500,50,,CLASSIC,300,,New Name",
        "EA8/DL2QAA,SO-LP-ALL,500,5,,,,,",
        "PA1QAA,SO-LP-ALL,800,8,late,,,,",
        "K1QAA,MM,100,99,,,,,",
        "K2QAA,MM,4444,4,disqualified,,,,",
        "K3QAA,CHECKLOG,,,,,,,",
    ]
    project.year(2021, HEADER + "\n".join(rows), bottom=TRUST)
    project.write("content/contests/y2020/clubs.csv", "name,country\nOld Name,DL")
    project.write("content/contests/y2021/clubs.csv", "name,country,aliases\nNew Name,DL,Old Name")
    return project.site('languages = ["en", "de"]')


@pytest.fixture(params=["sub-path", "disk"])
def archive(request, years):
    years.build()
    with serving(years.output) as url:
        yield url if request.param == "sub-path" else years.output.as_uri() + "/"


def expect_calls(page, calls):
    expect(page.locator("#scores tbody .call")).to_have_text(calls.split())


def column(page, number):
    return page.locator(f"#scores tbody tr > :nth-child({number})")


def test_filters_sorting_and_the_address(open_page, archive):
    page = open_page(archive + FINDER)
    expect_calls(page, "PA1QAA DL1QAA EA8/DL2QAA K1QAA")
    expect(column(page, 1)).to_have_text(["", "1", "1", "3"])  # A late log has no position, and a tie shares one.
    page.get_by_role("combobox", name="Year").select_option("All years")
    page.get_by_label("Category").select_option("SO-LP-ALL")
    page.get_by_label("Area").select_option("Germany")
    expect(column(page, 4)).to_have_text(["900", "500"])
    page.get_by_role("button", name="QSOs").click()
    expect(column(page, 4)).to_have_text(["500", "900"])
    assert page.url.endswith("?year=all&category=SO-LP-ALL&area=country-dl&sort=qsos")
    page.get_by_role("button", name="QSOs").click()
    page.get_by_role("link", name="Deutsch").click()
    expect(page.locator("h1")).to_have_text("Ergebnissuche")
    expect(column(page, 4)).to_have_text(["900", "500"])
    expect(page.locator("[aria-sort=ascending]")).to_have_text("QSOs")
    page.get_by_role("link", name="DL1QAA").first.click()
    expect(page.locator("li:target")).to_contain_text("900")


def test_overlays_clubs_and_calls(open_page, archive):
    page = open_page(archive + FINDER + "?year=2021&overlay=CLASSIC-LP")
    expect(page.locator("#scores tbody td:nth-child(n+4)")).to_have_text(["300", "1", "", ""])  # No counts for 24 h.
    for state, calls in {
        "year=all&club=old-name": "DL1QAA DL1QAA",
        "year=all&call=dl2q": "K1QAA EA8/DL2QAA",
        "year=2021&area=continent-na": "K1QAA",
        "year=2021&category=GONE": "",
    }.items():
        page.goto(f"{archive}{FINDER}?{state}")
        expect_calls(page, calls)
    expect(page.locator("output")).to_have_text("Rows shown: 0 of 0")


def test_calls_side_by_side(open_page, archive):
    page = open_page(archive + FINDER + "?year=all&compare=dl2qaa")
    page.get_by_role("button", name="Compare DL1QAA").first.click()
    expect(page.locator("#comparison th")).to_have_text(["Contest", "DL2QAA", "DL1QAA", "2021 · CW", "2020 · CW"])
    expect(page.locator("#comparison a")).to_have_text(["500", "500", "700", "900"])
    assert page.url.endswith("compare=DL2QAA+DL1QAA")


def test_the_tables_link_into_it_and_it_loads_only_their_year(open_page, archive):
    page = open_page(archive + "en/y2020/results/cw/country-dl.html")
    loaded = []
    page.on("request", lambda request: loaded.extend(re.findall(r"finder/(.*)\.js", request.url)))
    page.get_by_role("link", name="score finder").click()
    expect(column(page, 4)).to_have_text(["900"])
    assert loaded == ["y2020/cw"]
    page.goto(archive + "en/history/cq-ww-dx/cw/continent-na.html")
    page.get_by_role("link", name="All-time list").click()
    expect(column(page, 4)).to_have_text(["700", "100"])


def test_without_scripts_nothing_leads_into_it_from_the_tables(open_page, archive):
    page = open_page(archive + "en/y2020/results/cw/world.html", java_script_enabled=False)
    expect(page.get_by_role("link", name="DL1QAA")).to_be_visible()
    expect(page.get_by_role("link", name="score finder")).to_have_count(0)
    page.goto(archive + FINDER)
    expect(page.locator("noscript .note")).to_be_visible()


def test_a_provisional_year_is_marked_and_is_not_among_all_years(open_page, years):
    years.year(2022, "call,category,score\nDL9QAA,MM,99999", top="provisional = true").build()
    page = open_page((years.output / FINDER).as_uri())
    expect(page.locator("#scores tbody .mark")).to_have_text(["provisional"])
    page.get_by_role("combobox", name="Year").select_option("all")
    expect(page.get_by_text("Provisional results are left out")).to_be_visible()
    expect(column(page, 4).first).to_have_text("900")


def test_two_rounds_in_one_year_go_by_their_titles(open_page, years):
    years.write("content/contests/late/contest.toml", contest_toml(top='title = "Round 2"', start="2021-12-18"))
    years.write("content/contests/late/cw.csv", "call,category,score\nK1QAA,MM,5").build()
    page = open_page((years.output / FINDER).as_uri() + "?call=k1qaa&compare=k1qaa")
    expect(page.locator("#comparison tbody th")).to_have_text(["Round 2 · CW", "CQ WW DX 2021 · CW"])
    expect(page.locator("#scores tbody th")).to_contain_text(["CQ WW DX 2021", "Round 2"])


def test_a_missing_file_is_said(open_page, years):
    years.build()
    (years.output / "finder/y2021/cw.js").unlink()
    page = open_page((years.output / FINDER).as_uri(), tolerate="ERR_FILE_NOT_FOUND")
    expect(page.locator("output")).to_contain_text("could not be loaded")


def test_a_long_list_comes_in_parts_and_agrees_with_the_export(open_page, served, demo_site):
    entries = json.loads((demo_site / "data/harbour-2021.json").read_bytes())["entries"]
    scores = sorted((entry["score"] for entry in entries if entry["event"] == "cw" and entry["score"]), reverse=True)
    page = open_page(served + "en/history/harbour-dx-contest/finder.html?event=cw")
    expect(column(page, 4)).to_have_count(100)
    page.get_by_role("button", name="Show more").click()
    expect(column(page, 4)).to_have_text([f"{score:,}" for score in scores])


def test_the_statistics_count_entries_by_year(years):
    years.build()
    page = years.page("en/history/cq-ww-dx/statistics.html")
    cells = re.findall('<th scope="row".*?(?=<tr|</table)', page, re.DOTALL)
    rows = [html.unescape(" ".join(re.sub("<[^>]*>", " ", row).split())) for row in cells]
    assert rows[:2] == ["CW 4 2", "All entries 4 2"]
    assert {"Europe 2 1", "Africa 1 0", "Multi-Multi 1 1", "Single Operator · Low Power · All Band 3 1"} <= set(rows)


@pytest.fixture
def renamed(project):
    shutil.rmtree(project.folder)
    years = {
        2022: ("ES1QAA,MULTI,900\nES1QAB,MULTI,800\nES1QAS,SO,5", ""),
        2023: ("ES1QAC,MO,700\nES1QAT,SO,4", 'MO = ["MULTI"]'),
        2024: ("ES1QAD,TEAM,600\nES1QAH,HIGH,3\nES1QAL,LOW,2", 'TEAM = ["MO"], HIGH = ["SO"], LOW = ["SO"]'),
    }
    for year, (rows, former) in years.items():
        top = f'series = "Sprint"\nformer_categories = {{ {former} }}'
        project.year(year, f"call,category,score\n{rows}", rules="open", top=top)
    project.site('languages = ["en"]').build()
    return project


def test_the_finder_has_renamed_categories_under_their_latest_names(renamed, open_page):
    finder = f"{renamed.output.as_uri()}/en/history/sprint/finder.html?year=all"
    page = open_page(f"{finder}&category=MULTI")
    expect_calls(page, "ES1QAA ES1QAB ES1QAC ES1QAD")
    expect(page.get_by_label("Category")).to_have_value("TEAM")
    assert sorted(page.get_by_label("Category").locator("option").all_inner_texts()[1:]) == [
        "High Power",
        "Low Power",
        "Single Operator",
        "TEAM",
    ]
    page.get_by_label("Category").select_option("LOW")
    expect_calls(page, "ES1QAS ES1QAT ES1QAL")
    page.get_by_label("Category").select_option("")
    expect(column(page, 2).first).to_contain_text("TEAM")


def test_the_statistics_count_renamed_categories_together_and_a_split_one_once(renamed):
    table = renamed.page("en/history/sprint/statistics.html").rpartition("<tbody>")[2].partition("</tbody>")[0]
    rows = {" ".join(re.sub("<[^>]+>", " ", row).split()) for row in table.strip().splitlines()}
    assert rows == {"TEAM 1 1 2", "Single Operator 0 1 1", "High Power 1 0 0", "Low Power 1 0 0"}
