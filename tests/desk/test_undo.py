"""A step happens whole or not at all, says what it has done, and can be undone."""

import os
import shutil
import subprocess
import sys

import pytest
from desks import Desk
from projects import ROOT, link, needed, run, tree

from site_gen.desk.history import journal, steps
from site_gen.desk.history.steps import History

RESULTS = "call,category,score,club\nG4QAA,A,500,Alpha\nG4QAB,A,300,Alpha\nG4QAC,B,200,\n"
WITHOUT_THE_WINNER = RESULTS.replace("G4QAA,A,500,Alpha\n", "")
HISTORY = ".site-gen-history"


@pytest.fixture
def desk(project):
    project.contest(rules="open", bottom='[overrides]\nmin_logs = 2\nclubs_without_roster = "trust"').results(RESULTS)
    project.table("clubs.csv", "name,country\nAlpha,G").table("plaques.csv", "title,category\nCup,*")
    return Desk(project.site('languages = ["en"]').root).open("/contests/demo/")


def replace(desk, content, name="cw.csv"):
    return desk.open("/contests/demo/").press("Replace: cw", files={name: content})


def test_a_step_names_the_entries_winners_and_clubs_that_it_has_changed(desk):
    effect = replace(desk, WITHOUT_THE_WINNER + "G4QAD,B,1,\n").effect
    for sentence in (
        "The file cw.csv was replaced by cw.csv.",
        "G4QAA is no longer in the contest.",
        "G4QAD is new in the contest.",
        "G4QAB now wins the category A, in place of G4QAA.",
        'G4QAB now wins the plaque "Cup", in place of G4QAA.',
        "The club Alpha is no longer listed.",
    ):
        assert sentence in effect
    assert "The club Alpha is now listed." in desk.press("Undo").effect


def test_a_step_that_changes_no_result_says_so_and_one_that_changes_no_file_is_not_kept(desk):
    assert "No result has changed." in desk.follow("Details").press("Save", {"title": "Dash"}).effect
    assert desk.press("Save").effect == "Nothing has changed."
    assert [step.title for step in desk.workspace.history.steps()] == ["The details were saved: Title."]


@pytest.mark.parametrize(
    ("column", "old", "new"), [("qsos", 420, 440), ("hours", 1.5, 2.5), ("operators", "G4QAX", "G4QAY")]
)
def test_a_changed_figure_that_the_site_shows_is_an_effect(desk, column, old, new):
    replace(desk, f"call,category,score,{column}\nG4QAA,A,500,{old}")
    effect = replace(desk, f"call,category,score,{column}\nG4QAA,A,500,{new}").effect
    assert f"G4QAA ({column}: from {old} to {new})" in effect


def test_new_problems_are_named_and_those_whose_rows_have_only_moved_are_not(desk):
    assert 'New warning: cw.csv: club "Alpa"' in replace(desk, RESULTS + "G4QAD,B,1,Alpa\n").effect
    assert "warning" not in replace(desk, RESULTS + "G4QAE,B,2,\nG4QAD,B,1,Alpa\n").effect
    assert "1 warning has gone." in replace(desk, RESULTS).effect


def test_a_new_contests_open_question_is_not_called_an_error(tmp_path):
    effect = Desk(tmp_path).start({"a.csv": "Call,Class,Alfa,Beta\nSP1QAA,A,7,500\nSP1QAB,A,9,300"}).effect
    assert effect.endswith("2025. New question: a.csv: It is not decided yet which column has the score. Undo")


def test_what_errors_have_hidden_is_said_when_they_are_mended(desk):
    effect = replace(desk, WITHOUT_THE_WINNER.replace("300", "lots")).effect
    assert "G4QAA cannot be read now, or is no longer in the contest." in effect and "wins" not in effect
    effect = replace(Desk(desk.root), WITHOUT_THE_WINNER).effect
    assert "G4QAA is no longer in the contest." in effect and "G4QAB is new" not in effect


def test_a_winner_that_changes_during_errors_from_outside_is_said_when_they_are_corrected(desk, project):
    project.table("plaques.csv", "title,category,event\nCup,*,nope")
    replace(desk, RESULTS.replace("300", "900"))
    assert "G4QAB now wins the category A" in desk.follow("Files").press("Remove plaques.csv").effect


def test_each_of_a_calls_several_entries_is_followed(desk, project):
    project.contest(rules="open", bottom='[overrides]\nseparate_entries_by = ["category"]')
    project.results(RESULTS + "G4QAA,B,1,")
    assert "G4QAA (from b to c) has another entry than before." in replace(desk, RESULTS + "G4QAA,C,1,").effect
    assert "G4QAA (c) is no longer in the contest." in replace(desk, RESULTS).effect


def test_another_winning_club_is_a_warning(desk, project):
    project.table("clubs.csv", "name,country\nAlpha,G\nBeta,G")
    effect = replace(desk, RESULTS + "G4QAD,B,9000,Beta\nG4QAE,B,1,Beta").effect
    assert "Beta now wins the club competition (dx), in place of Alpha." in effect


def test_undo_makes_no_folder_again_that_was_moved_outside(desk, project):
    desk.press("Remove plaques.csv")
    project.folder.rename(project.folder.with_name("renamed"))
    assert "changed outside" in desk.open("/history").press("Undo").failure and not project.folder.exists()


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such rights")
def test_a_file_that_only_its_owner_may_read_stays_so(desk, project):
    (path := project.folder / "cw.csv").chmod(0o600)
    replace(desk, WITHOUT_THE_WINNER)
    modes = [one.stat().st_mode & 0o777 for one in (path, *project.root.glob(f"{HISTORY}/*/*cw.csv"))]
    desk.press("Undo")
    assert [*modes, path.stat().st_mode & 0o777] == [0o600] * 3


def test_a_step_whose_words_cannot_be_read_keeps_its_files(desk, project):
    replace(desk, WITHOUT_THE_WINNER)
    (words,) = project.root.glob(f"{HISTORY}/*/step.json")
    words.write_text("damaged")
    replace(desk, RESULTS)
    assert list(words.parent.glob("*cw.csv"))


def test_many_entries_are_counted_and_all_are_named_on_request(desk):
    calls = [f"DL1QA{letter}" for letter in "ABCDEFGHIJKL"]
    replace(desk, RESULTS + "".join(f"{call},C,{at + 1},\n" for at, call in enumerate(calls)))
    effect = replace(desk, RESULTS).effect
    assert "12 entries are no longer in the contest" in effect and all(call in effect for call in calls)


def test_a_change_in_one_year_shows_what_it_does_to_a_later_one(project):
    shutil.rmtree(project.folder)
    for year in (2020, 2021):
        rows = "call,category,score,overlay\nK1QAA,SO-LP-ALL,9,ROOKIE\nK1QAB,SO-LP-ALL,5,ROOKIE"
        project.year(year, rows, "title,category\nRookie,ROOKIE")
    effect = Desk(project.root).open("/contests/y2020/").press("Remove plaques.csv").effect
    assert 'In y2021: K1QAA now wins the plaque "Rookie", in place of K1QAB.' in effect


def test_steps_are_undone_in_order_also_after_a_restart(desk, project):
    states = [tree(project.root / "content")]
    for change in (
        lambda: replace(desk, WITHOUT_THE_WINNER, "other.txt"),
        lambda: desk.follow("Details").press("Save", {"title": "Dash", "site.title": "Ours"}),
        lambda: desk.follow("Files").press("Remove the contest"),
    ):
        change()
        states.append(tree(project.root / "content"))
    again = Desk(project.root).follow("History")
    assert again.text.index("Dash was removed") < again.text.index("cw.csv was replaced by other.txt")
    for state in reversed(states[:-1]):
        again.press("Undo")
        assert tree(project.root / "content") == state
    assert "no change to undo" in again.text


def test_an_undo_button_in_an_older_tab_undoes_no_other_step(desk, project):
    other = Desk(project.root)
    replace(desk, WITHOUT_THE_WINNER)
    page = desk.page
    replace(other, RESULTS + "G4QAD,B,1,\n")
    assert "newer changes" in desk.press("Undo").failure
    other.press("Undo").follow("History").press("Undo")
    replace(other, RESULTS + "G4QAE,B,1,\n")
    desk.page = page
    assert "no longer in the history" in desk.press("Undo").failure and "G4QAE" in project.entries()


@pytest.mark.parametrize("edited", ["members/alpha.csv", "members/beta.csv"])
def test_undo_overwrites_and_deletes_nothing_that_came_from_outside(desk, project, edited):
    desk.press("Add rosters", files={"alpha.csv": "call\nG4QAA"})
    before = tree(project.table(edited, "call\nG4QAB").root / "content")
    assert f"{edited}: This was changed outside the desk" in desk.press("Undo").failure
    assert tree(project.root / "content") == before


def test_undo_goes_on_beside_an_outside_edit_of_another_file(desk, project):
    replace(desk, WITHOUT_THE_WINNER)
    project.table("plaques.csv", "title,category\nBowl,*")
    desk.press("Undo")
    assert project.winners() == {"Bowl": ["G4QAA"]}


def test_a_step_that_fails_halfway_changes_nothing(desk, project):
    before = tree(project.root / "content")
    (project.root / "content/site.toml").chmod(0o444)
    failure = desk.follow("Details").press("Save", {"title": "Dash", "site.title": "Ours"}).failure
    assert failure.startswith("content/site.toml: The desk may not change this file. It is read-only")
    assert tree(project.root / "content") == before and desk.workspace.history.steps() == []


def test_a_read_only_folder_is_a_sentence(desk, project, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: path != project.folder)
    assert "or its folder is" in replace(desk, WITHOUT_THE_WINNER).failure and "G4QAA" in project.entries()


def test_an_undo_that_fails_halfway_changes_nothing(desk, project):
    desk.follow("Details").press("Save", {"title": "Dash", "site.title": "Ours"})
    before = tree(project.root / "content")
    (project.folder / "contest.toml").chmod(0o444)
    assert "read-only" in desk.press("Undo").failure and tree(project.root / "content") == before
    (project.folder / "contest.toml").chmod(0o644)
    assert "This was undone" in desk.follow("History").press("Undo").effect


KILLED = """
import os, sys
from pathlib import Path
from site_gen.desk.history.steps import History

root, left, undoing = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]

def end_at_a_change(event, arguments):
    global left
    if event in ("os.rename", "os.remove", "os.mkdir", "os.rmdir") and (left := left - 1) < 0:
        os._exit(9)

history = History(root)
sys.addaudithook(end_at_a_change)
with history.step():
    if undoing:
        history.undo(undoing)
    else:
        history.write(root / "content/a.txt", b"new")
        history.write(root / "content/new/b.txt", b"new")
        history.remove(root / "content/old")
        history.finish("", "All three", [])
"""


def all_below(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("is_undo", [False, True], ids=["step", "undo"])
def test_a_desk_that_is_killed_at_any_point_leaves_all_or_nothing(tmp_path, is_undo):
    def killed(root, changes, step=""):
        return subprocess.run([sys.executable, "-c", KILLED, root, str(changes), step], cwd=ROOT).returncode

    for name in ("content/a.txt", "content/old/c.txt"):
        (tmp_path / "before" / name).parent.mkdir(parents=True)
        (tmp_path / "before" / name).write_text("old")
    assert killed(shutil.copytree(tmp_path / "before", tmp_path / "after"), 999) == 0
    (step,) = History(tmp_path / "after").steps()
    states = {0: all_below(tmp_path / "before/content"), 1: all_below(tmp_path / "after/content")}
    seen = []
    for changes in range(99):
        root = shutil.copytree(tmp_path / ("after" if is_undo else "before"), tmp_path / str(changes))
        code = killed(root, changes, step.id if is_undo else "")
        run("locales", "status", root)  # Any command takes an unfinished step back.
        seen.append(len(History(root).steps()))
        assert all_below(root / "content") == states[seen[-1]], changes
        if code == 0 or seen.count(int(not is_undo)) > 2:
            break
    assert len(seen) > 8 and set(seen) == {0, 1}


def test_an_unfinished_step_is_not_taken_back_over_a_later_edit(desk, project):
    (folder := project.root / HISTORY / "unfinished").mkdir(parents=True)
    unfinished = journal.Journal(folder, project.root)
    unfinished.write(project.folder / "cw.csv", WITHOUT_THE_WINNER.encode())
    unfinished.write(project.folder / "plaques.csv", b"title,category\nBowl,*")
    project.table("plaques.csv", "title,category\nMine,*")
    desk.open("/")
    assert not folder.exists() and project.winners() == {"Mine": ["G4QAA"]}


def test_a_journal_from_elsewhere_leads_nowhere_outside_the_project(project, tmp_path):
    (theirs := tmp_path / "theirs").write_text("mine")
    project.write(f"{HISTORY}/unfinished/journal.jsonl", f'["../theirs", "", "{journal.state_of(theirs)}"]').check()
    assert theirs.read_text() == "mine"


@pytest.mark.parametrize(("limit", "value"), [("MOST_STEPS", 2), ("MOST_BYTES", 2_500)])
def test_the_oldest_steps_go_at_the_limit(desk, project, monkeypatch, limit, value):
    monkeypatch.setattr(steps, limit, value)
    project.results(padded := RESULTS + "\n" * 800 + "G4QAD,B,1,\n")
    for name in "abc":
        replace(desk, padded.replace("G4QAD", f"G4QB{name.upper()}"), f"{name}.csv")
    assert [step.title[-6:] for step in desk.workspace.history.steps()] == ["c.csv.", "b.csv."]
    assert sum(path.is_dir() for path in (project.root / HISTORY).iterdir()) == 2


def test_a_roster_can_be_deleted_for_good(desk, project):
    def traces():
        return [path for path, content in tree(project.root).items() if b"IO91XW" in content]

    desk.press("Add rosters", files={"alpha.csv": "call,grid\nG4QAA,IO91XW"}).follow("Files").press("Remove alpha.csv")
    assert traces() and all(path.startswith(HISTORY) for path in traces())
    desk.follow("History").press("Delete the history")
    assert traces() == []


def test_git_ignores_the_history_and_building_is_no_step(desk, project):
    git = [needed(shutil.which("git"), "git"), "-C", project.root]
    replace(desk, WITHOUT_THE_WINNER).follow("Publish").press("Build the site").wait()
    subprocess.run([*git, "init", "--quiet"], check=True)
    untracked = subprocess.run([*git, "status", "--porcelain"], check=True, capture_output=True, text=True).stdout
    assert untracked.split()[1::2] == ["content/", "output/"] and len(desk.workspace.history.steps()) == 1


def test_nothing_is_written_through_a_link_in_place_of_the_history(desk, project, tmp_path):
    (theirs := tmp_path / "theirs").mkdir()
    link(project.root / HISTORY, theirs)
    assert "Remove the link" in replace(desk, WITHOUT_THE_WINNER).failure and tree(theirs) == {}


def test_what_a_released_desk_has_set_aside_stays(desk, project):
    project.table("replaced/2026-01-01-120000-cw.csv", RESULTS).write("content/removed/2020/cw.csv", RESULTS)
    before = {path: content for path, content in tree(project.root / "content").items() if "/re" in f"/{path}"}
    replace(desk, WITHOUT_THE_WINNER).follow("History").press("Delete the history")
    assert len(before) == 2 and before.items() <= tree(project.root / "content").items()
