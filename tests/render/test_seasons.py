"""Standings, many rounds and several entries of one call, on the site."""

import csv
import json
import re

import pytest
from projects import MONTHS, Project, pdf_text, run, season

SEPARATE = '[overrides]\nseparate_entries_by = ["category"]\nclubs_without_roster = "trust"\nmin_logs = 2'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    results = [f"{month},DL1QAA,144 MHz,{100 + number},Alpha" for number, month in enumerate(MONTHS)]
    results += ["jan,DL1QAA,1.3 GHz,7,", "jan,PA1QAA,144 MHz,50,", "dec,PA1QAA/P,144 MHz,60,"]
    more = '[standings.clubs]\nof = "club"\n[standings.nations]\nof = "country"'
    project = Project(tmp_path_factory.mktemp("season")).site('languages = ["en"]')
    season(project, "\n".join(results), f'title = "Season"\nbest_events = 11\n{more}\n{SEPARATE}', "club")
    project.table("clubs.csv", "name,country\nAlpha,DL")
    project.table("plaques.csv", "title,category,standings\nChampion,144 MHz,year\nNations,*,nations")
    project.build("--strict")
    return project


def test_the_page_has_each_round_and_marks_the_dropped_one(built):
    page = built.page("en/demo/standings/year.html")
    assert "<td>1,166<td><del>100</del><td>101<td>102" in page
    assert "Rounds that count: the best 11." in page
    assert re.findall("<h2>(.*?) <", page) == ["144 MHz", "1.3 GHz"]


def test_the_chart_follows_the_running_totals(built):
    runner_up, leader = re.findall(r'points="(.*?)"', built.page("en/demo/standings/year.html"))
    assert leader.startswith("0.0,91.4 9.1,82.8") and leader.endswith("100.0,0.0")  # 100 and 201 of 1,166
    assert runner_up.endswith("90.9,95.7 100.0,90.6")  # 50 and 110


def test_a_row_shows_on_the_page_of_each_form_of_the_call_and_of_the_club(built):
    for page in ("pa1qaa", "pa1qaa-p"):
        assert "standings/year.html#pa1qaa_144-mhz" in built.page(f"en/calls/{page}.html")
    assert "standings/clubs.html#alpha" in built.page("en/demo/clubs/alpha.html")


def test_the_plaques_page_says_that_a_call_can_win_in_a_round_and_in_the_standings(project):
    season(project, "jan,DL1QAA,A,100\nfeb,DL1QAA,A,50").site('languages = ["en"]')
    project.table("plaques.csv", "title,category,event,standings\nJanuary,A,jan,\nYear,A,,year").build()
    assert project.winners() == {"January": ["DL1QAA"], "Year": ["DL1QAA"]}
    page = project.page("en/demo/plaques.html")
    assert "so a call sign can win several" in page
    assert "An entry wins one plaque at most" not in page


def test_certificates_name_the_standings_and_their_plaques(built):
    folder = built.output / "certificates/demo/standings"
    champion = folder / "year/en/dl1qaa_144-mhz.pdf"
    assert all(words in pdf_text(champion) for words in ("Season", "1,166 points", "Plaque: Champion", "Dec 8, 2025"))
    assert "Germany" in pdf_text(folder / "nations/en/dl.pdf")
    assert "Champion" not in pdf_text(built.output / "certificates/demo/jan/en/dl1qaa_144-mhz.pdf")


def test_the_spreadsheet_has_a_column_for_each_round(built):
    first, *_ = csv.DictReader((built.output / "data/standings/demo/year.csv").read_text("utf-8-sig").splitlines())
    assert (first["name"], first["points"], first["dropped"], first["points_dec"]) == ("DL1QAA", "1166", "jan", "111")


def test_many_rounds_have_a_list_and_the_front_page_has_only_the_newest(built):
    front = built.page("en/demo/index.html")
    assert set(re.findall(r"results/(\w+)/", front)) == {"dec"}
    assert front.index("Full standings") < front.index("Winners · DEC")
    assert list(dict.fromkeys(re.findall(r"results/(\w+)/", built.page("en/demo/rounds.html")))) == MONTHS[::-1]
    assert set(re.findall(r"demo/results/(\w+)/index", built.page("en/demo/results/may/world.html"))) == {
        "apr",
        "may",
        "jun",
    }


def test_long_standings_are_cut_into_pages_that_links_know(project, monkeypatch):
    monkeypatch.setattr("site_gen.render.pages.standings._PAGE_BUDGET", 1)
    season(project, "jan,DL1QAA,A,9\njan,DL1QAB,A,5").site('languages = ["en"]').build()
    assert "standings/year.2.html#dl1qab_a" in project.page("en/calls/dl1qab.html")
    assert 'id="dl1qab_a"' in project.page("en/demo/standings/year.2.html")


def test_diff_shows_moves_in_standings_also_against_a_site_without_any(project):
    season(project, "jan,DL1QAA,A,9\njan,DL1QAB,A,5").site('languages = ["en"]').build()
    season(project, "jan,DL1QAA,A,9\njan,DL1QAB,A,15")
    assert "year A DL1QAB: place 2 -> 1; points 5 -> 15" in run("diff", project.root).stdout
    path = project.output / "data/demo.json"
    path.write_text(
        json.dumps({key: value for key, value in json.loads(path.read_text()).items() if key != "standings"})
    )
    assert "year A DL1QAB: added" in run("diff", project.root).stdout


def test_an_entrys_address_stays_when_the_call_gets_another(project):
    def addresses():
        project.site('languages = ["en"]').build()
        anchors = re.findall(r'id="(demo_jan\w*)"', project.page("en/calls/dl1qaa.html"))
        return {*anchors, *(path.name for path in project.output.glob("certificates/demo/jan/en/*"))}

    season(project, "jan,DL1QAA,B,9", SEPARATE)
    assert addresses() == {"demo_jan_b", "dl1qaa_b.pdf"}
    season(project, "jan,DL1QAA,A,5\njan,DL1QAA,B,9", SEPARATE)
    assert addresses() == {"demo_jan_a", "dl1qaa_a.pdf", "demo_jan_b", "dl1qaa_b.pdf"}


def test_each_entry_of_a_call_wins_its_own_plaque_and_is_a_log_for_its_club(project):
    season(project, "jan,DL1QAA,A,5,Alpha\njan,DL1QAA,B,9,Alpha", SEPARATE, "club")
    project.table("clubs.csv", "name,country\nAlpha,DL").table("plaques.csv", "title,category\nOne,*\nTwo,*\nThree,*")
    assert project.winners() == {"One": ["DL1QAA"], "Two": ["DL1QAA"], "Three": []}
    assert [(club["logs"], club["score"]) for club in project.document()["clubs"]] == [(2, 14)]
    project.site('languages = ["en"]').build()
    text = pdf_text(project.output / "certificates/demo/jan/en/dl1qaa_a.pdf")
    assert "Plaque: Two" in text and "Plaque: One" not in text


def test_where_a_plaque_adds_up_several_events_a_call_brings_its_best_entry(project):
    season(project, "jan,DL1QAA,A,5\njan,DL1QAA,B,9\nfeb,DL1QAA,A,3\njan,DL1QAB,A,6\nfeb,DL1QAB,A,5", SEPARATE)
    project.table("plaques.csv", "title,category,event,winner\nBoth,*,jan+feb,\nNamed,A,jan,DL1QAA")
    text = run("explain", "DL1QAA", project.root).stdout
    assert "1. DL1QAA in B (12) wins" in text and "2. DL1QAA in A (5) wins" in text
