"""The desk's forms change only what was changed, and keep the rest of a file as it is."""

import io
import tomllib
import zipfile

import pytest
from desks import Desk
from PIL import Image

SETTINGS = """\
# Our own words.
title = { en = "Sprint", de = "Spurt" }  # Two languages.
rules = "open"

[events.cw]
results = "cw.csv"  # From the log checker.
start = 2025-06-14T18:30:00Z

[standings.year]  # A rarer setting.
"""
SAVE = "Save the details"


@pytest.fixture
def desk(project):
    project.table("contest.toml", SETTINGS).site('languages = ["en"]').table(
        "clubs.csv", "name,country,grid\nAlpha Club,DL,JO31MM"
    )
    project.results("call,category,score,club\nDL1QAA,A,500,Alpha Club\nPA1QAB,A,500,Alpa Club")
    project.table("members.csv", "club,call,grid\nAlpha Club,PA1QAB,JO22MM\nAlpha Club,G4QAA,IO91MM")
    return Desk(project.root).open("/contests/demo/details")


def test_saving_an_untouched_form_changes_nothing(desk, project):
    desk.press(SAVE)
    assert (project.folder / "contest.toml").read_text() == SETTINGS
    assert (project.root / "content/site.toml").read_text() == 'languages = ["en"]\n'


@pytest.mark.parametrize(("mark", "line_end"), [("", "\n"), ("\ufeff", "\r\n")])
def test_comments_order_line_ends_and_other_values_are_kept(desk, project, mark, line_end):
    def saved(text):
        return (mark + text.replace("\n", line_end)).encode()

    project.table("contest.toml", saved(SETTINGS))
    changes = {"title": "Dash", "events.cw.start": "2025-06-21", "overrides.min_logs": "2"}
    desk.follow("Details").press(SAVE, changes)
    expected = SETTINGS.replace('"Sprint"', '"Dash"').replace("06-14", "06-21") + "\n[overrides]\nmin_logs = 2\n"
    assert (project.folder / "contest.toml").read_bytes() == saved(expected)


def test_an_edit_from_outside_is_never_overwritten(desk, project):
    project.table("contest.toml", SETTINGS + "top = 5\npoints = 'share'")
    assert "nothing was saved" in desk.press(SAVE, {"title": "Dash"}).failure
    assert project.document()["standings"][0]["rows"][0]["points"] == 5 and "Dash" not in desk.text
    project.site('languages = ["de"]')
    assert "nothing was saved" in desk.press(SAVE, {"site.title": "Ours"}).failure


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"overrides.min_logs": "0"}, "Logs that a club needs"),
        ({"overrides.min_logs": "2.5"}, "whole number"),
        ({"events.cw.start": "soon"}, "First day"),
        ({"base_url": "example.org"}, "whole address"),
        ({"languages": []}, "Languages"),
    ],
)
def test_a_wrong_value_is_refused_by_its_label(desk, project, values, words):
    assert words in desk.press(SAVE, values).failure
    assert project.findings("error") == []


def test_one_click_accepts_a_spelling_and_one_undoes_it(desk, project):
    assert "Alpa Club 1 500" in desk.follow("Clubs").text
    desk.press("Accept Alpha Club")
    assert project.entries()["PA1QAB"]["clubs"][0]["reason"] == "counted"
    desk.press("Remove Alpa Club")
    assert project.entries()["PA1QAB"]["clubs"][0]["reason"] == "unknown-club"
    assert "not in the register" in desk.press("Save all", {"typed-Alpa Club": "Omega"}).failure


def test_a_clubs_page_has_the_margins_and_its_sheets_can_be_fetched(desk):
    sheets = desk.client.get(desk.follow("Clubs").press("Accept").address("a sheet for each secretary"))
    assert zipfile.ZipFile(io.BytesIO(sheets.data)).namelist() == ["alpha-club-demo.xlsx"]
    text = desk.follow("Alpha Club").text
    assert "G4QAA 555.0 km 155.0 km outside Sent no log" in text
    assert "PA1QAB 176.7 km 223.3 km inside The log counts" in text and "DL1QAA No operator was" in text


def test_awards_show_ties_reasons_and_the_uploaded_artwork(desk):
    assert "1st: DL1QAA, PA1QAB" in desk.follow("Awards").text
    assert "1st of 2 in the world" in desk.open(f"{desk.path}?explain=dl1qaa").text
    Image.new("RGB", (297, 210), "#ffdddd").save(artwork := io.BytesIO(), "PNG")
    assert "a.png" in desk.press("Add artwork", files={"a.png": b"no picture"}).failure

    def corner():
        picture = Image.open(io.BytesIO(desk.client.get("/contests/demo/certificate.png").data))
        return picture.convert("RGB").getpixel((4, 4))

    desk.press("Add artwork", files={"a.png": artwork.getvalue()})
    assert corner() == (255, 221, 221)
    desk.press("Remove the artwork")
    assert corner() == (255, 255, 255)


def test_a_zip_is_refused_if_the_site_is_stale_or_holds_a_private_file(desk, project):
    desk.follow("Categories").press("Confirm").follow("Publish").press("Build the site")
    address = desk.wait().address("as a zip")
    project.write("output/list.csv", (project.folder / "members.csv").read_bytes())
    assert "looks private" in desk.client.get(address).text
    project.results("call,category,score\nDL1QAA,A,600")
    assert "stale" in desk.client.get(address).text
    assert "score: from 500 to 600" in desk.follow("Publish").follow("Show what will change").text


@pytest.mark.parametrize(
    ("before", "after"),
    [('"2025-06-14 18:00"', "2025-06-22T18:00:00Z"), ("2025-06-14T20:00:00-05:00", "2025-06-21T20:00:00-05:00")],
)
def test_a_new_day_keeps_the_time_and_the_deadline_can_move_too(desk, project, before, after):
    project.table("contest.toml", SETTINGS.replace("2025-06-14T18:30:00Z", f"{before}\ndeadline = 2025-06-20"))
    desk.follow("Details").press(SAVE, {"events.cw.start": "2025-06-22", "events.cw.deadline": "2025-06-30"})
    assert f"start = {after}\ndeadline = 2025-06-30" in (project.folder / "contest.toml").read_text()


def test_no_comment_is_lost_with_what_is_removed(desk, project):
    more = '[[members]]\nfile = "members.csv"  # Ours.\n[[members]]\nfile = "b.csv"  # Theirs.\n# Below.\n'
    aliases = '[club_aliases]\n"Alpha Club" = [\n  "AC",  # By mail.\n]\n'
    project.table("contest.toml", SETTINGS + more + aliases).table("b.csv", "club,call\nAlpha Club,DL1QAA")
    desk.follow("Files").press("Remove b.csv").press("Add rosters", files={"c.csv": "club,call\nBeta Club,DL1QAA"})
    desk.follow("Clubs").press("Accept").press("Remove Alpa Club")
    text = (project.folder / "contest.toml").read_text()
    assert all(words in text for words in ('"members.csv"  # Ours.', '"AC",  # By mail.', "# Theirs.", "# Below."))
    assert [roster["file"] for roster in tomllib.loads(text)["members"]] == ["members.csv", "members/c.csv"]


def test_a_setting_that_is_made_unasked_keeps_the_line_ends_too(tmp_path):
    results = "Call,Class,Alfa,Beta\nSP1QAA,A,7,500\nSP1QAB,A,9,300\nSP1QAC,Disqualified logs,1,100"
    desk, path = Desk(tmp_path).start({"list.csv": results}), tmp_path / "content/contests/2025/contest.toml"
    path.write_text(path.read_text("utf-8"), "utf-8-sig", newline="\r\n")
    assert "This was set for you" in desk.open(desk.path).press("Beta").text
    saved = path.read_bytes()
    assert saved.startswith("\ufeff".encode()) and saved.count(b"\n") == saved.count(b"\r\n")


def test_new_keys_stay_clear_of_the_commented_blocks_of_a_new_project(tmp_path):
    desk = Desk(tmp_path).start({"list.csv": "Call,Class,Alfa,Beta\nSP1QAA,A,7,500\nSP1QAB,A,9,300"}).press("Beta")
    path = tmp_path / "content/contests/2025/contest.toml"
    assert path.read_text().index('columns.score = "Beta"') < path.read_text().index("# [overrides]")
    assert (tmp_path / "Open the desk.bat").read_bytes().startswith(b"@echo off\r\n")
    desk.follow("Details").press(SAVE, {"overrides.min_logs": "2"})
    assert path.read_text().count("[overrides]") == 1 and "\n[overrides]\nmin_logs = 2\n" in path.read_text()
