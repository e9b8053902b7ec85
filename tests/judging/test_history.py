import shutil

import pytest
from projects import pdf_text, run, tree

ROOKIE = "title,category\nRookie,ROOKIE"


@pytest.fixture
def archive(project):
    shutil.rmtree(project.folder)
    return project.year(2020, "call,category,score\nDL1QAA,MM,500\nK1QAA,MM,900", rules="cqww-2020")


def test_records_are_set_after_the_first_year(archive):
    archive.year(
        2021,
        """
        call,category,score,status
        DL1QAA,MM,600,
        DL1QAB,MM,550,
        K1QAA,MM,900,
        K1QAB,MM,9999,late
        K1QAC,MM,9999,disqualified
    """,
    )
    assert not any(entry["records"] for entry in archive.entries("y2020").values())
    assert {c: e["records"] for c, e in archive.entries("y2021").items() if e["records"]} == {
        "DL1QAA": ["continent", "country"]
    }
    archive.build()
    assert "New record: Europe, Germany" in archive.page("en/calls/dl1qaa.html")
    assert "Neuer Rekord: Europa, Deutschland" in pdf_text(archive.output / "certificates/y2021/cw/de/dl1qaa.pdf")
    world = archive.page("en/history/cq-ww-dx/cw/world.html")
    assert world.count(">K1QAA<") == 2
    assert "9,999" not in world
    assert ">600<" in archive.page("en/history/cq-ww-dx/cw/country-dl.html")


@pytest.mark.parametrize(
    "settings", [{"top": "provisional = true"}, {"rules": "cqww-rtty-2021"}, {"top": 'series = "Ours"'}]
)
def test_provisional_scores_and_other_series_set_no_records(archive, settings):
    archive.year(2021, "call,category,score\nDL1QAA,MM,7777", **settings).build()
    assert archive.entries("y2021")["DL1QAA"]["records"] == []
    assert "7,777" not in archive.page("en/history/cq-ww-dx/cw/world.html") + archive.page(
        "en/history/cq-ww-dx/cw/index.html"
    )


@pytest.mark.parametrize(
    ("rules", "winner"), [("cqww-2021", "DA0QA"), ("cqww-2015", "DL1QAA"), ("cqww-rtty-2021", "DL1QAA")]
)
def test_the_rookie_bar_follows_the_operator(archive, rules, winner):
    header = "call,category,score,overlay,operators,hours\n"
    archive.year(2020, header + "DA0QA,SO-LP-ALL,5,ROOKIE,DL1QAA,9", ROOKIE)
    archive.year(2021, header + "DL1QAA,SO-LP-ALL,9,ROOKIE,,9\nDA0QA,SO-LP-ALL,8,ROOKIE,DL2QAA,9", ROOKIE, rules=rules)
    assert (archive.winners("y2020"), archive.winners("y2021")) == ({"Rookie": ["DA0QA"]}, {"Rookie": [winner]})


def test_a_new_year_changes_nothing_of_an_earlier_one(archive):
    archive.year(2021, "call,category,score\nDL1QAA,MM,1000").build()
    before = tree(archive.output)
    archive.year(2022, "call,category,score\nDL1QAA,MM,2000\nPA1QAA,MM,3000").build()
    after = tree(archive.output)
    assert before.keys() <= after.keys()
    assert [path for path in before if "y202" in path and before[path] != after[path]] == []


def test_a_career_and_a_clubs_history(archive):
    trust = '[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"'
    archive.year(2020, "call,category,score,club\nDL1QAA,SO-LP-ALL,500,Old Name", bottom=trust)
    archive.year(2021, "call,category,score,club,operators\nDA0QA,MM,700,New Name,DL1QAA DL2QAA", bottom=trust)
    archive.write("content/contests/y2020/clubs.csv", "name,country\nOld Name,DL")
    archive.write("content/contests/y2021/clubs.csv", "name,country,aliases\nNew Name,DL,Old Name").build()
    career = archive.page("en/calls/dl1qaa.html")
    assert all(
        words in career
        for words in ("Score by year", 'height:71%" title="500"', 'title="DA0QA · 700"', "calls/da0qa.html")
    )
    assert "y2020/clubs/old-name.html" in archive.page("en/y2021/clubs/new-name.html")
    home = archive.page("en/index.html")
    assert "<h1>CQ WW DX 2021</h1>" in home
    assert home.rindex("y2021/index.html") < home.index("y2020/index.html")


ROOKIES = "call,category,score,overlay\nDL1QAA,SO-LP-ALL,9,ROOKIE\nDL2QAA,SO-LP-ALL,8,ROOKIE"


@pytest.mark.parametrize("roster_year", [2020, 2021])
def test_the_rookie_bar_follows_a_rosters_other_calls(archive, roster_year):
    archive.year(2020, "call,category,score,overlay\nDO1QAA,SO-LP-ALL,9,ROOKIE", ROOKIE).year(2021, ROOKIES, ROOKIE)
    archive.write(f"content/contests/y{roster_year}/clubs.csv", "name,country\nAlpha,DL")
    archive.write(
        f"content/contests/y{roster_year}/members.csv", "club,call,other_calls\nAlpha,DL1QAA,DO1QAA\nAlpha,DL2QAA,"
    )
    assert archive.winners("y2021") == {"Rookie": ["DL2QAA"]}


def test_a_rookie_plaque_bars_nobody_within_its_year(archive):
    archive.year(2021, ROOKIES, ROOKIE)
    later = shutil.copytree(archive.root / "content/contests/y2021", archive.root / "content/contests/later")
    (later / "contest.toml").write_text((later / "contest.toml").read_text().replace("11-27", "12-18"))
    assert archive.winners("later") == {"Rookie": ["DL1QAA"]}


@pytest.mark.parametrize(
    ("year", "settings", "winner"),
    [
        (2019, "", "DL2QAA"),
        (2019, "provisional = true", "DL2QAA"),
        (2019, 'series = "Other"', "DL1QAA"),
        (2022, "", "DL1QAA"),
    ],
)
def test_a_list_of_rookie_winners_binds_later_years_of_its_series(archive, year, settings, winner):
    archive.year(2021, ROOKIES, ROOKIE).year(year, ROOKIES, top=f'previous_rookie_winners = ["DL1QAA"]\n{settings}')
    assert archive.winners("y2021") == {"Rookie": [winner]}


def test_each_spelling_of_a_series_keeps_its_address(archive):
    archive.year(2021, "call,category,score\nDL1QAA,MM,7777", top='series = "CQWW DX"').build()
    for address in ("cq-ww-dx", "cqww-dx"):
        assert all(score in archive.page(f"en/history/{address}/cw/index.html") for score in ("900", "7,777"))
    assert "history/cq-ww-dx/cw/index.html" in archive.page("en/index.html")


def test_an_older_entry_is_one_row_with_its_places_and_certificates(archive):
    archive.year(2020, "call,category,score,overlay\nDL1QAA,SO-LP-ALL,500,ROOKIE", ROOKIE, rules="cqww-2020")
    archive.year(2021, "call,category,score\nDL1QAA,MM,7").build()
    page = archive.page("en/calls/dl1qaa.html")
    assert page.index('<article class="card entry" id="y2021_cw"') < page.index("Score by year")
    row = page[page.index('<li id="y2020_cw">') :]
    assert page.count("<article") == 1
    for words in ("1st of 1 in Germany", "y2020/cw/en/dl1qaa.pdf", "en/dl1qaa_overlay.pdf", "Plaque: Rookie"):
        assert words in row


def test_a_copied_year_with_its_old_date_and_title_is_noted(archive):
    shutil.copytree(archive.root / "content/contests/y2020", archive.root / "content/contests/y2021")
    result = run("check", archive.root, "--strict")
    assert result.exit_code == 0
    assert "starts when y2020 does" in result.stderr
    assert "same title as y2020" in result.stderr


def test_two_contests_of_a_series_first_year_set_no_records(archive):
    later = shutil.copytree(archive.root / "content/contests/y2020", archive.root / "content/contests/later")
    (later / "contest.toml").write_text((later / "contest.toml").read_text().replace("11-27", "12-18"))
    (later / "cw.csv").write_text("call,category,score\nDL1QAA,MM,7777")
    assert archive.entries("later")["DL1QAA"]["records"] == []


def test_the_list_of_winners_has_no_runner_up(archive):
    archive.year(2021, "call,category,score\nDL1QAA,MM,600\nDL1QAB,MM,550").site('languages = ["en"]').build()
    winners = archive.page("en/history/cq-ww-dx/cw/index.html")
    assert "DL1QAA" in winners and "DL1QAB" not in winners
