import re
import shutil
import subprocess
from pathlib import Path

import pytest
from projects import Project, needed, run, tree


def test_init_builds_at_once_and_overwrites_nothing(tmp_path):
    assert run("init", tmp_path).exit_code == 0
    assert run("build", tmp_path, "--strict").exit_code == 0
    (tmp_path / "README.md").unlink()
    before = tree(tmp_path)
    assert run("init", tmp_path).exit_code == 1
    assert tree(tmp_path) == before


@pytest.mark.parametrize(
    ("folder", "typed"), [("results", "results"), ("My Contest", '"My Contest"'), ("A&B", '"A&B"')]
)
def test_the_next_command_can_be_typed_as_it_is_shown(tmp_path, monkeypatch, folder, typed):
    monkeypatch.chdir(tmp_path)
    assert run("init", folder).stderr.splitlines()[-1] == f"Next: site-gen build {typed}"


@pytest.mark.parametrize(("category", "code"), [("SOAB LP", "SO-LP-ALL"), ("2A", "2A")])
def test_init_from_the_committees_file(tmp_path, category, code):
    (tmp_path / "Our scores.CSV").write_text(f"Callsign;Class;Final Score\nK1QAA;{category};1.200\n")
    run("init", tmp_path / "new", "--results", tmp_path / "Our scores.CSV", "--start", "2021-11-27")
    assert run("build", tmp_path / "new", "--strict").exit_code == 0
    assert f"K1QAA,,{code},1200" in (tmp_path / "new/output/data/2021-main.csv").read_text("utf-8")
    assert "CQ WW" not in (tmp_path / "new/output/en/index.html").read_text("utf-8")
    assert (tmp_path / "new/output/certificates/2021/main/en/k1qaa.pdf").exists()


@pytest.mark.parametrize(
    ("start", "columns", "cells", "rules"),
    [
        ("2026-11-28", "", "SA-LP-ALL", "cqww-2026"),
        ("2025-10-25", "", "SO-LP-ALL", "cqww-2025"),
        ("2023-11-25", "", "SO-LP-ALL", "cqww-2021"),
        ("2026-09-26", "", "SO-LP-ALL", "cqww-rtty-2026"),
        ("2026-09-26", "", "SO-LP-160M", "cqww-2026"),
        ("2026-08-29", "", "SINGLE-UNLIMITED LOW", "wwdigi-2026"),
        ("2026-05-30", ",prefixes", "SO-LP-ALL,5", "cqwpx-2026"),
        ("2026-01-10", "", "SO-LP-ALL", "cqww-2026"),
        ("2026-11-28", "", "2A", "open"),
        ("2026-10-17", "", "SO-LP", "open"),
    ],
)
def test_init_picks_the_rules_for_the_date_and_the_categories(tmp_path, start, columns, cells, rules):
    (tmp_path / "scores.csv").write_text(f"call,score,category{columns}\nK1QAA,5,{cells}\n")
    result = run("init", tmp_path / "new", "--results", tmp_path / "scores.csv", "--start", start)
    assert f'rules = "{rules}"' in result.stderr
    assert f'rules = "{rules}"' in next(tmp_path.rglob("contest.toml")).read_text()


def test_the_starters_way_to_publish_keeps_rosters_private(tmp_path):
    def git(*arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        command = [needed(shutil.which("git"), "git"), *identity, *arguments]
        return subprocess.run(command, cwd=root, check=True, capture_output=True, text=True).stdout

    run("init", root := tmp_path / "project")
    git("init", "--bare", remote := (tmp_path / "remote.git").as_posix())
    run("build", root)
    for line in (root / "README.md").read_text("utf-8").splitlines():
        if line.startswith("    site-gen deploy "):
            run(*line.replace("https://github.com/YOU/results.git", remote).split()[1:], root)
    published = git("--git-dir", remote, "ls-tree", "-r", "--name-only", "gh-pages")
    assert "index.html" in published.split()
    assert "members" not in published
    for stray in ("roster.CSV", "content/members.csv", "content/rosters/a.txt"):
        Project(root).write(stray, "private")
    git("init")
    git("add", "-A")
    assert {name.rpartition(".")[2] for name in git("ls-files").split()} == {"gitignore", "md", "toml"}


def test_init_takes_the_logs_of_sub_folders_and_names_each_file_that_it_leaves_behind(tmp_path):
    log = "START-OF-LOG: 3.0\nCALLSIGN: {}\nCATEGORY-OPERATOR: SINGLE-OP\nCLAIMED-SCORE: 5\nEND-OF-LOG:\n"
    calls = {"a.log": "K1QAA", "a-1.log": "K1QAB", "late/a.log": "K1QAC", "late/later/b.log": "K1QAD"}
    files = {name: log.format(call) for name, call in calls.items()}
    files |= {"letter.txt": "Thank you.", "late/scan.pdf": "%PDF-1.4", "a.csv": "call,score\nK1QAA,7"}
    (given := tmp_path / "logs").joinpath("late/later").mkdir(parents=True)
    for name, text in files.items():
        (given / name).write_text(text)
    said = run("init", tmp_path / "new", "--results", given, given / "late", given / "a.csv").stderr
    left_out = [Path(path).name for path in re.findall('"(.*)" is left out', said)]
    assert sorted(left_out) == ["letter.txt", "scan.pdf"]
    copies = tree(tmp_path / "new/content/contests/contest/logs").values()
    assert sorted(copy.decode().split()[3] for copy in copies) == list(calls.values())


def test_wrong_usage_exits_with_2(tmp_path):
    assert run("build", Project(tmp_path).root, "--jobs", "0").exit_code == 2
