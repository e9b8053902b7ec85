"""Unchanged years are not read again, and whatever changes, a rebuild has the bytes of a cold build."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest
from projects import contest_toml, run, tree

from site_gen.inputs.project import ProjectReader
from site_gen.publish.staging import Stager

TRUST = '[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"'
HEADER = "call,category,score,overlay,club\n"
OLD = "content/contests/y2020"


@pytest.fixture
def years(project):
    """Two years. The second has a record, a barred Rookie and a club's history, so it depends on the first."""
    shutil.rmtree(project.folder)
    project.write("content/clubs.csv", "name,country\nAlpha,DL").write("content/rules.toml", 'extends = "cqww-2021"')
    settings = {"top": 'clubs = "../../clubs.csv"', "bottom": TRUST, "rules": "../../rules.toml"}
    for year, score in ((2020, 500), (2021, 600)):
        rows = f"DL1QAA,SO-LP-ALL,{score},ROOKIE,Alpha\nDL2QAA,SO-LP-ALL,9,ROOKIE,\nK1QAA,MM,,,"
        project.year(year, HEADER + rows, "title,category\nRookie,ROOKIE", **settings)
    project.site('languages = ["en"]').build()
    return project


@pytest.fixture
def work(monkeypatch):
    """What builds have read, and which files they have rendered."""
    done = {"read": [], "rendered": []}
    read, stage = ProjectReader.contest, Stager.stage

    def reading(self, folder, files):
        done["read"].append(folder.name)
        return read(self, folder, files)

    def staging(self, batch):
        done["rendered"] += [path for task in batch for path in task.paths]
        return stage(self, batch)

    monkeypatch.setattr(ProjectReader, "contest", reading)
    monkeypatch.setattr(Stager, "stage", staging)
    return done


def assert_as_if_cold(project):
    warnings = project.build().stderr.partition("Built")[0]
    shutil.rmtree(project.root / ".site-gen-cache", ignore_errors=True)
    assert project.build("-o", cold := project.root.parent / "cold").stderr.partition("Built")[0] == warnings
    assert tree(project.output) == tree(cold)


def edit(project, name, old, new):
    """In a way that size and time do not give away, if the texts are of one length."""
    path = project.root / name
    before = path.stat()
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8", newline="\n")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_an_unchanged_project_is_not_read_and_still_warns(years, work):
    result = run("build", years.root, "--strict")
    assert (result.exit_code, result.stderr.count("K1QAA is listed with no place")) == (1, 2)
    years.build()
    assert work == {"read": [], "rendered": []}


def test_a_correction_reads_only_its_year(years, work):
    edit(years, "content/contests/y2021/cw.csv", "600", "700")
    years.build()
    assert work["read"] == ["y2021"]


def test_a_new_year_renders_nothing_of_the_earlier_ones(years, work):
    years.year(2022, HEADER + "DL1QAA,MM,7,,Alpha", top='clubs = "../../clubs.csv"', bottom=TRUST).build()
    assert work["read"] == ["y2022"]
    assert "en/y2022/clubs/alpha.html" in work["rendered"]
    assert [path for path in work["rendered"] if "y2020" in path or "y2021" in path] == []


def own_countries(project):
    project.write("content/cty.csv", "DL,Moved,230,AS,14,28,51.0,-10.0,-1.0,DL;\nK,USA,291,NA,5,8,37.6,91.9,5.0,K;")
    project.site('languages = ["en"]\ncountry_file = "cty.csv"')


def listing_all_contests(project):
    project.write("templates/event.html", "{{ contests | join(' ') }}").build()
    project.year(2022, HEADER + "DL1QAA,MM,7,,")


CHANGES = {
    "an earlier record": lambda project: edit(project, f"{OLD}/cw.csv", "500", "800"),
    "an earlier Rookie": lambda project: edit(project, f"{OLD}/cw.csv", "500", "001"),
    "an earlier title": lambda project: edit(project, f"{OLD}/contest.toml", "rules =", 'title = "Old"\nrules ='),
    "a table outside": lambda project: edit(project, "content/clubs.csv", "DL", "PA"),
    "a rule set outside": lambda project: project.write("content/rules.toml", 'extends = "cqww-2020"'),
    "a new file": lambda project: project.write(f"{OLD}/members.csv", "club,call\nAlpha,DL9QAA"),
    "a year removed": lambda project: shutil.rmtree(project.root / OLD),
    "a year before": lambda project: project.year(2019, HEADER + "DL3QAA,SO-LP-ALL,9999,,"),
    "the country file": own_countries,
    "a setting": lambda project: project.site('languages = ["en"]\ncertificate_files = "shared"'),
    "a catalog": lambda project: project.write("locales/en/LC_MESSAGES/messages.po", 'msgid "World"\nmsgstr "Earth"'),
    "a template that lists the contests": listing_all_contests,
    "a file of the output": lambda project: project.write("output/en/y2020/plaques.html", "edited"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_rebuild_equals_a_cold_build(years, change):
    before = tree(years.output)
    CHANGES[change](years)
    assert_as_if_cold(years)
    assert (tree(years.output) == before) == (change == "a file of the output")


def test_rows_that_an_open_database_keeps_beside_it_are_noticed(years):
    years.write(f"{OLD}/contest.toml", contest_toml(start="2020-11-28", results='"../../scores.db"'))
    with closing(sqlite3.connect(years.root / "content/scores.db", isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE results (call, category, score)")
        for call in ("DL7QAA", "DL8QAA"):
            database.execute("INSERT INTO results VALUES (?, 'MM', 1)", [call])
            years.build()
            assert call in years.page("en/y2020/results/cw/world.html")


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(path.read_bytes()[:-100]),
        lambda path: path.write_bytes(path.read_bytes().replace(b"DL1QAA", b"DL1QAB")),
        lambda path: shutil.copy(path.with_stem("y2021"), path),
        lambda path: (path.unlink(), path.mkdir()),
        lambda path: (shutil.rmtree(path.parent), path.parent.write_text("a file")),
    ],
    ids=["empty", "cut", "altered", "another's", "a folder", "no folder"],
)
def test_a_damaged_cache_costs_only_time(years, work, damage):
    before = tree(years.output)
    damage(years.root / ".site-gen-cache/y2020.msgpack")
    years.build()
    assert "y2020" in work["read"]
    assert tree(years.output) == before


def test_git_ignores_the_cache(years):
    subprocess.run(["git", "init", "-q", years.root], check=True)
    status = subprocess.run(
        ["git", "-C", years.root, "status", "-s", "-uall"], check=True, capture_output=True, text=True
    )
    assert "y2020/cw.csv" in status.stdout
    assert "site-gen-cache" not in status.stdout


def test_a_lone_contest_has_no_cache(project):
    project.build()
    assert sorted(path.name for path in project.root.iterdir()) == ["content", "output"]
