"""Unchanged years are not read again, and whatever changes, a rebuild has the bytes of a cold build."""

import os
import re
import shutil
import sqlite3
import subprocess
import zlib
from contextlib import closing, suppress

import pytest
from projects import ROOT, contest_toml, link, needed, run, tree

from site_gen import pipeline
from site_gen.cache import Cache
from site_gen.inputs.contest.folder import RULES_FOR_JUDGING
from site_gen.inputs.grid import reader
from site_gen.inputs.project import ProjectReader
from site_gen.model.rules import Rules
from site_gen.preview.app import Preview
from site_gen.publish import freshness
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
    """The cold build is of a copy, so that the project's own cache lives on."""
    shutil.rmtree(cold := project.root.with_name("cold"), ignore_errors=True)
    shutil.copytree(project.root, cold, ignore=shutil.ignore_patterns("output", ".site-gen-cache"))
    rebuilt, built = (run("build", root).stderr.partition("Built")[0] for root in (project.root, cold))
    assert rebuilt == built
    assert run("check", project.root).stderr == run("check", cold).stderr
    assert tree(project.output) == tree(cold / "output")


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
    others = "K,USA,291,NA,5,8,37.6,91.9,5.0,K;\nPA,Holland,263,EU,14,27,52.0,-5.0,-1.0,PA;"
    project.write("content/cty.csv", f"DL,Moved,230,AS,14,28,51.0,-10.0,-1.0,DL;\n{others}")
    project.site('languages = ["en"]\ncountry_file = "cty.csv"')


def with_logs(project):
    project.write("content/contests/y2021/logs-wal/a.log", "CALLSIGN: DL1QAA\nNAME: Anna")
    edit(project, "content/contests/y2021/contest.toml", "start =", 'logs = "logs-wal"\nstart =')


def with_ssb(project):
    """With it, Alpha has enough logs to be listed, which shows in the other event's entries too."""
    project.write("content/contests/y2021/ssb.csv", HEADER + "DL1QAA,SO-LP-ALL,5,,Alpha")
    ssb = '[events.ssb]\nstart = 2021-10-30\nresults = "ssb.csv"\n[overrides]\nmin_logs = 2'
    edit(project, "content/contests/y2021/contest.toml", "[overrides]\nmin_logs = 1", ssb)


def listing_all_contests(project):
    project.write("templates/event.html", "{{ contests | join(' ') }}").build()
    project.year(2022, HEADER + "DL1QAA,MM,7,,")


CHANGES = {
    "an earlier record": lambda project: edit(project, f"{OLD}/cw.csv", "500", "800"),
    "an earlier Rookie": lambda project: edit(project, f"{OLD}/cw.csv", "800", "001"),
    "an earlier title": lambda project: edit(project, f"{OLD}/contest.toml", "rules =", 'title = "Old"\nrules ='),
    "a table outside": lambda project: edit(project, "content/clubs.csv", "DL", "PA"),
    "a rule set outside": lambda project: project.write("content/rules.toml", 'extends = "cqww-2020"'),
    "a new file": lambda project: project.write(f"{OLD}/members.csv", "club,call\nAlpha,DL9QAA"),
    "a year before": lambda project: project.year(2019, HEADER + "DL3QAA,SO-LP-ALL,9999,,"),
    "the country file": own_countries,
    "a setting": lambda project: project.site('languages = ["en"]\ncertificate_files = "shared"'),
    "a catalog": lambda project: project.write("locales/en/LC_MESSAGES/messages.po", 'msgid "World"\nmsgstr "Earth"'),
    "a template that lists the contests": listing_all_contests,
    "a year removed": lambda project: shutil.rmtree(project.root / OLD),
    "logs in a folder whose name ends like a database's side file": with_logs,
    "a log in it": lambda project: edit(project, "content/contests/y2021/logs-wal/a.log", "Anna", "Berta"),
    "a new log": lambda project: project.write("content/contests/y2021/logs-wal/b.log", "CALLSIGN: DL2QAA\nNAME: Jo"),
    "a twin": lambda project: project.year(2023, HEADER + "DL1QAA,MM,7,,", top='title = "CQ WW DX 2022"'),
    "a second event": with_ssb,
    "a club's place": lambda project: edit(project, "content/contests/y2021/ssb.csv", "Alpha", "Alfa "),
    "a file of the output": lambda project: project.write("output/en/y2021/plaques.html", "edited"),
}


def test_through_many_changes_each_rebuild_and_its_findings_equal_a_cold_builds(years):
    for name, change in CHANGES.items():
        before = tree(years.output)
        change(years)
        assert_as_if_cold(years)
        assert (tree(years.output) == before) == (name == "a file of the output"), name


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
        lambda path: path.write_bytes(path.read_bytes()[:-10]),
        lambda path: path.write_bytes(path.read_bytes().replace(b"y2020", b"y2022")),
        lambda path: shutil.copy(path.with_name(path.name.replace("y2020", "y2021")), path),
        lambda path: (path.unlink(), path.mkdir()),
        lambda path: path.exists() and (shutil.rmtree(path.parent), path.parent.write_text("a file")),
    ],
    ids=["empty", "cut", "altered", "another's", "a folder", "no folder"],
)
def test_a_damaged_cache_costs_only_time(years, work, damage):
    before = tree(years.output)
    for path in list(years.root.glob(".site-gen-cache/y2020*")):
        damage(path)
    years.build()
    assert "y2020" in work["read"]
    assert tree(years.output) == before


class Trap:
    def __init__(self, call):
        self.call = call

    def __reduce__(self):
        return self.call


def test_a_cache_from_elsewhere_cannot_run_code(tmp_path):
    cache = Cache(tmp_path, may_create=True)
    for call in ((os.mkdir, (str(tmp_path / "made"),)), (Cache, (tmp_path, True))):
        cache.store("a/b", 1, Trap(call))
        assert cache.load("a/b", 1) is None
    assert not (tmp_path / "made").exists()


def test_git_ignores_the_cache(years):
    git = needed(shutil.which("git"), "git")
    subprocess.run([git, "init", "-q", years.root], check=True)
    status = subprocess.run(
        [git, "-C", years.root, "status", "-s", "-uall"], check=True, capture_output=True, text=True
    )
    assert "y2020/cw.csv" in status.stdout
    assert "site-gen-cache" not in status.stdout


def test_a_question_leaves_a_small_project_as_it_is(project):
    project.check()
    assert [path.name for path in project.root.iterdir()] == ["content"]


def test_the_committees_commands_do_not_read_unchanged_years(years, work, tmp_path):
    assert "K1QAA is listed with no place" in run("check", years.root).stderr
    run("certificates", years.root, "--to", tmp_path / "one.pdf", "--call", "DL1QAA", "--contest", "y2021")
    assert (tmp_path / "one.pdf").exists()
    assert work["read"] == []


def calls_of(monkeypatch, module, name):
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: (calls.append(arguments), function(*arguments))[1])
    return calls


def test_a_correction_reads_one_table_plans_one_event_and_checksums_no_kept_file(years, monkeypatch):
    ssb = '[events.ssb]\nstart = 2021-10-30\nresults = "ssb.csv"'
    years.year(2021, HEADER + "DL1QAA,MM,600,,", top='clubs = "../../clubs.csv"', bottom=ssb)
    years.write("content/contests/y2021/ssb.csv", HEADER + "DL3QAA,MM,5,,")
    years.write("content/contests/y2021/members.csv", "club,call\nAlpha,DL3QAA").build()
    read, planned = calls_of(monkeypatch, reader, "read_sheets"), calls_of(monkeypatch, pipeline, "plan_event")
    checksummed = calls_of(monkeypatch, freshness, "read_published")
    edit(years, "content/contests/y2021/cw.csv", "600", "700")
    years.build()
    assert [path.name for path, *_ in read] == ["clubs.csv", "cw.csv", "plaques.csv"]
    assert [event.event for event, _ in planned] == ["cw"]
    assert checksummed == []


def test_a_template_that_only_has_the_word_contests_does_not_tie_the_years_together(years, work):
    years.write("templates/base.html", (ROOT / "templates/base.html").read_text("utf-8") + "{# Ours #}").build()
    work["rendered"].clear()
    edit(years, "content/contests/y2021/contest.toml", "rules =", 'title = "New"\nrules =')
    years.build()
    assert [path for path in work["rendered"] if "y2020" in path] == []


def test_a_query_that_asks_for_the_time_is_never_reused(years, work):
    with closing(sqlite3.connect(years.root / OLD / "scores.db")) as database:
        database.execute("CREATE TABLE results (call)")
    query = "SELECT 'DL7QAA' AS call, 'MM' AS category, 1 AS score WHERE datetime('now') > '2000'"
    years.write(f"{OLD}/contest.toml", contest_toml(results=f'{{ file = "scores.db", query = "{query}" }}')).build()
    work["read"].clear()
    years.build()
    assert work["read"] == ["y2020"]


def test_the_preview_keeps_the_last_good_site_and_watches_whatever_was_read(years):
    years.write("elsewhere.csv", HEADER + "DL7QAA,MM,1,,")
    years.write(f"{OLD}/contest.toml", contest_toml(start="2020-11-28", results='"../../../elsewhere.csv"')).build()
    preview = Preview(years.root)
    assert preview.refresh().errors == 0
    assert preview.refresh() is None
    years.write("elsewhere.csv", HEADER + "DL7QAA,MM,lots,,")
    assert preview.refresh().errors == 1
    assert "DL7QAA" in preview.app.test_client().get("/en/y2020/results/cw/world.html").text


def test_no_reader_uses_a_rule_that_its_key_lacks():
    readers = [path for path in ROOT.glob("site_gen/inputs/*/*.py") if path.parent.name != "site"]
    uses = {name for path in readers for name in re.findall(r"rules\.(\w+)", path.read_text("utf-8"))}
    assert "tie_break" in uses and uses.isdisjoint(RULES_FOR_JUDGING) and Rules.model_fields.keys() > RULES_FOR_JUDGING


def cached(project):
    """The cache's bytes, with each value that it keeps compressed unpacked."""
    found = b"".join(tree(project.root / ".site-gen-cache").values())
    for start in re.finditer(b"\x78\x01", found):
        with suppress(zlib.error):
            found += zlib.decompressobj().decompress(found[start.start() :])
    return found


@pytest.mark.parametrize(
    "deleted", [["members.csv"], ["clubs.csv", "members.csv"], ["contest.toml", "members.csv"]], ids=" and ".join
)
def test_the_cache_keeps_nothing_of_a_roster_that_is_gone(project, deleted):
    project.table("clubs.csv", "name,country\nAlpha,DL").table("members.csv", "club,call,grid\nAlpha,DL1QAA,JO31XW")
    project.build()
    assert b"JO31XW" in cached(project)
    for name in deleted:
        (project.folder / name).unlink()
        run("build", project.root)
    assert b"JO31XW" not in cached(project)


def test_the_cache_keeps_nothing_of_an_event_that_is_gone(project):
    project.contest(bottom='[events.ssb]\nresults = "ssb.csv"\nstart = 2021-10-30')
    project.table("ssb.csv", "call,category,score\nPA9QZZ,SO-LP-ALL,1").build()
    (project.contest().folder / "ssb.csv").unlink()
    project.build()
    assert b"PA9QZZ" not in cached(project)


def test_nothing_is_written_through_a_link_in_place_of_the_cache(project, tmp_path):
    (theirs := tmp_path / "theirs").mkdir()
    (theirs / ".gitignore").write_bytes(b"mine")
    link(project.root / ".site-gen-cache", theirs)
    project.check()
    project.build()
    assert tree(theirs) == {".gitignore": b"mine"}
