"""Categories that change their names between years."""

import shutil

import pytest


@pytest.fixture
def series(project):
    shutil.rmtree(project.folder)

    def year(number, rows, former=""):
        top = 'series = "Sprint"\n' + (f"former_categories = {{ {former} }}" if former else "")
        return project.year(number, f"call,category,score\n{rows}", rules="open", top=top)

    return year


def test_under_open_a_warning_asks_for_the_setting(series):
    series(2023, "ES1QAA,MULTI,900\nES1QAB,MULTI,800\nES1QAC,MULTI,700\nES1QAD,LOW,1")
    moved = "ES1QAA,MO,5\nES1QAB,MO,4\nES1QAC,LOW,3"
    (warning,) = series(2024, moved).findings("warning")
    assert "under [former_categories] in contest.toml" in warning["message"]
    assert 'MO = ["MULTI"].' in warning["message"]
    assert series(2024, moved, 'MO = ["MULTY"]').findings("warning") == [warning]
    assert series(2024, moved, "MO = []").findings("warning") == []
    assert series(2024, "ES1QAA,MO,5\nES1QAB,LOW,4").findings("warning") == []


def test_records_and_winners_go_through_two_renames(series):
    series(2022, "ES1QAA,MULTI,900")
    series(2023, "ES1QAB,MO,500", 'mo = "Multi"')
    project = series(2024, "ES1QAC,TEAM,700", 'TEAM = ["MO"]').site('languages = ["en"]')
    assert project.entries("y2024")["ES1QAC"]["records"] == []
    project.build("--strict")
    winners = project.page("en/history/sprint/cw/index.html")
    assert winners.count("<caption>") == 1 and all(call in winners for call in ("ES1QAA", "ES1QAB", "ES1QAC"))
    assert "ES1QAC" not in project.page("en/history/sprint/cw/world.html")


def test_a_copied_swap_is_not_undone(series):
    swap = 'A = ["B"], B = ["A"]'
    series(2022, "ES1QAA,A,900\nES1QAB,B,100")
    series(2023, "ES1QAA,B,5\nES1QAB,A,5", swap)
    entries = series(2024, "ES1QAA,B,500\nES1QAB,A,500", swap).entries("y2024")
    assert (bool(entries["ES1QAA"]["records"]), bool(entries["ES1QAB"]["records"])) == (False, True)


def test_a_category_that_is_split_keeps_its_own_record_too(series):
    series(2023, "ES1QAA,SO,900")
    entries = series(2024, "ES1QAA,SO,500\nES1QAB,QRP,500", 'QRP = ["SO"]').entries("y2024")
    assert [entry["records"] for entry in entries.values()] == [[], []]


def test_a_category_can_get_its_old_name_back_and_lose_it_again(series):
    series(2021, "ES1QAA,MULTI,100")
    series(2022, "ES1QAA,MO,80", 'MO = ["MULTI"]')
    series(2023, "ES1QAA,MULTI,85", 'MULTI = ["MO"]')
    assert series(2024, "ES1QAA,MO,90", 'MO = ["MULTI"]').entries("y2024")["ES1QAA"]["records"] == []


def test_a_renamed_overlay_keeps_its_record(series):
    project = series(2023, "")
    project.write("content/contests/y2023/cw.csv", "call,category,score,overlay\nES1QAA,A,900,YL")
    series(2024, "", 'LADIES = ["YL"]')
    project.write("content/contests/y2024/cw.csv", "call,category,score,overlay\nES1QAA,A,500,LADIES")
    assert project.entries("y2024")["ES1QAA"]["overlay"]["records"] == []
