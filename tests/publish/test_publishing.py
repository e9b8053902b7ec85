"""The output folder: what is kept, what goes, and what happens when a build is cut short."""

import errno
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from filelock import FileLock
from PIL import Image
from projects import ROOT, link, run, tree

from site_gen import cache
from site_gen.cache import Cache
from site_gen.findings import Problem
from site_gen.model.settings import SiteSettings
from site_gen.pipeline import examine
from site_gen.publish import hosts, manifest
from site_gen.publish.freshness import stamped
from site_gen.publish.site import publish
from site_gen.publish.staging import Stager
from site_gen.render.certificates.fonts import font_file
from site_gen.render.machinery.jobs import Part, ReadyFile

TWO = "call,category,score,status\nDL1QAA,SO-LP-ALL,100,\nPA1QAA,SO-LP-ALL,200,"


def command(*arguments):
    return [sys.executable, "-m", "site_gen", *map(str, arguments)]


def cold_build(project):
    fresh = project.root.parent / f"cold-{time.time_ns()}"
    project.build("-o", fresh)
    return tree(fresh)


def test_strangers_survive_and_stale_files_go(project):
    project.write("output/CNAME", "example.org").write("output/.git/index.html", "x").results(TWO).build()
    project.write("output/certificates/notes.txt", "mine")
    assert (project.output / "certificates/demo/cw/en/pa1qaa.pdf").exists()
    project.results(TWO + "disqualified").build()
    strangers = {"CNAME": b"example.org\n", ".git/index.html": b"x\n", "certificates/notes.txt": b"mine\n"}
    assert tree(project.output) == cold_build(project) | strangers
    assert not (project.output / "certificates/demo/cw/en/pa1qaa.pdf").exists()


@pytest.mark.parametrize("folder", [".", "..", "content", "content/new", "templates", "output/../content", "linked"])
def test_the_projects_own_folders_are_refused(project, folder):
    if folder == "linked":
        link(project.root / "linked", project.root / "content")
    before = tree(project.root)
    result = run("build", project.root, "-o", project.root / folder)
    assert result.exit_code == 1
    assert "folder of its own" in result.stderr
    assert tree(project.root) == before


def test_someone_elses_site_is_refused(project):
    project.write("output/blog/post.html", "theirs")
    assert "did not write (blog/post.html)" in run("build", project.root).stderr
    assert tree(project.output) == {"blog/post.html": b"theirs\n"}


def test_a_stranger_is_never_overwritten(project):
    project.build()
    project.write("output/en/calls/pa1qaa.html", "theirs").results(TWO)
    before = tree(project.output)
    assert run("build", project.root).exit_code == 1
    assert tree(project.output) == before


def test_a_strangers_file_where_a_folder_belongs_is_refused(project):
    project.write("output/data", "theirs")
    assert "did not write" in run("build", project.root).stderr
    assert not (project.output / "index.html").exists()


def test_a_committees_own_nojekyll_is_left_alone(project):
    project.write("output/.nojekyll", "mine").site('host = "github-pages"').build()
    project.site("").build()
    assert project.page(".nojekyll") == "mine\n"


def test_an_asset_may_turn_from_a_file_into_a_folder_and_back(project):
    for name in ("img", "img/a.txt", "img"):
        shutil.rmtree(project.root / "templates", ignore_errors=True)
        project.write(f"templates/assets/{name}", "x").build()
        assert tree(project.output) == cold_build(project)


def test_a_link_in_the_output_is_not_followed(project, tmp_path):
    project.build()
    (project.output / "de").rename(tmp_path / "elsewhere")
    link(project.output / "de", tmp_path / "elsewhere")
    before = tree(tmp_path / "elsewhere")
    assert run("build", project.site('languages = ["en"]').root).exit_code == 1
    assert tree(tmp_path / "elsewhere") == before


def test_a_manifest_cannot_reach_outside(project):
    project.write(f"output/{manifest.NAME}", '{"format": 1, "files": {"../content/contests/demo/cw.csv": "a:1:b"}}')
    assert "damaged" in run("build", project.root).stderr
    assert (project.folder / "cw.csv").exists()


@pytest.mark.parametrize("fault", ["input", "strict", "template", "disk"])
def test_a_failed_build_leaves_the_last_site_whole(project, monkeypatch, fault):
    project.build()
    before = tree(project.output)
    project.results(TWO + {"input": "nonsense", "strict": "\nK1QAA,MM,,"}.get(fault, ""))
    if fault == "template":
        project.write("templates/call.html", "\n\nfine\n{{ no_such_name }}")
    if fault == "disk":
        write = Stager._write

        def until_full(self, path, content):
            write(self, path, content[:10])
            if path.endswith(".pdf"):
                raise OSError(errno.ENOSPC, "No space left on device")

        monkeypatch.setattr(Stager, "_write", until_full)
    result = run("build", project.root, "--strict")
    assert result.exit_code == 1
    assert fault != "template" or "templates/call.html:2" in result.stderr
    assert tree(project.output) == before


DYING = """
import os, pathlib, sys
from site_gen.cli import main
left, replace = int(sys.argv.pop()), pathlib.Path.replace
def dying(self, target):
    global left
    left -= 1
    return replace(self, target) if left else os._exit(9)
pathlib.Path.replace = dying
main()
"""


@pytest.mark.parametrize("renames", [1, 2, 25])
def test_after_a_kill_in_the_swap_the_next_build_is_exactly_right(project, renames):
    project.results(TWO).build()
    old = tree(project.output)
    project.results(TWO.replace("100", "300").replace("PA1QAA", "K1QAA"))
    new = cold_build(project)
    assert subprocess.run([sys.executable, "-c", DYING, "build", project.root, str(renames)]).returncode == 9
    for path, content in tree(project.output).items():
        assert path.startswith(".site-gen") or content in (old.get(path), new.get(path))
    project.results(TWO).build()
    assert tree(project.output) == old


# The build presses Ctrl-C for itself. On Windows, one from outside would reach the whole console, and so pytest too.
INTERRUPTIBLE = """
import os, signal, sys, threading, time
from site_gen.cli import main

def interrupt(request):
    while not os.path.exists(request):
        time.sleep(0.02)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt, args=[sys.argv.pop(1)], daemon=True).start()
main()
"""


@pytest.mark.parametrize("how", ["interrupted", "killed"])
def test_a_build_stopped_while_rendering_changes_nothing(project, tmp_path, how):
    project.build()
    before, request = tree(project.output), tmp_path / "interrupt"
    arguments = [request, "build", ROOT, "-o", project.output, "--jobs", "2"]
    build = subprocess.Popen([sys.executable, "-c", INTERRUPTIBLE, *arguments], stderr=subprocess.PIPE)
    while build.poll() is None and not any(project.output.glob(".site-gen-staging-*/site/en")):
        time.sleep(0.02)
    {"interrupted": request.touch, "killed": build.kill}[how]()
    _, errors = build.communicate()  # Returns once the workers, which share the pipe, have gone too.
    assert build.returncode != 0
    assert b"Traceback" not in errors
    after = tree(project.output)
    changed = [path for path in before | after if before.get(path) != after.get(path)]
    assert [path for path in changed if not path.startswith((".site-gen-staging-", ".site-gen.lock"))] == []
    project.build()
    assert tree(project.output) == before


def test_a_second_build_waits_for_the_first(project):
    project.output.mkdir()
    with FileLock(project.output / ".site-gen.lock"):
        waiting = subprocess.Popen(command("build", project.root), stderr=subprocess.PIPE, text=True)
        assert "Waiting" in waiting.stderr.readline()
        assert not (project.output / "index.html").exists()
    waiting.communicate()
    assert tree(project.output) == cold_build(project)


def test_the_same_input_gives_the_same_bytes(demo_site, tmp_path):
    shutil.rmtree(ROOT / ".site-gen-cache", ignore_errors=True)
    elsewhere = {"TZ": "Pacific/Auckland", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONHASHSEED": "4711"}
    result = subprocess.run(
        command("build", ROOT, "-o", tmp_path, "--jobs", 3), env=os.environ | elsewhere, check=True, capture_output=True
    )
    here, there = tree(demo_site), tree(tmp_path)
    assert [path for path in here | there if here.get(path) != there.get(path)] == []
    assert len(result.stderr.splitlines()) == 2  # No progress bar in a log.


def test_workers_begin_before_the_last_part_is_planned_and_the_guards_still_hold(project):
    context = examine(project.root, Cache(project.root, may_create=False)).context
    project.write("output/last.txt", "Theirs")
    staged_early = []

    def parts():
        yield stamped(Part((), [ReadyFile(f"early/{number}.txt", b"") for number in range(600)]), context)
        give_up = time.monotonic() + 120
        while not staged_early and time.monotonic() < give_up:
            staged_early.extend(project.output.glob(".site-gen-staging-*/site/early/*"))
            time.sleep(0.02)
        yield stamped(Part((), [ReadyFile("last.txt", b"Ours")]), context)

    with pytest.raises(Problem, match="did not write what is there"):
        publish(parts(), context, project.output, Cache(project.root, may_create=False), workers=2)
    assert staged_early
    assert tree(project.output).keys() - {".site-gen.lock"} == {"last.txt"}
    assert (project.output / "last.txt").read_bytes() == b"Theirs\n"


def test_unchanged_files_are_not_touched(project):
    def stamps():
        return {p.name: p.stat().st_mtime_ns for p in (project.output / "certificates/demo/cw/en").iterdir()}

    project.results(TWO).build()
    before = stamps()
    assert "(0 written, 0 removed)" in project.build().stderr
    project.results(TWO.replace("200", "201")).write("templates/unused.html", "x").build()
    assert [name for name, stamp in stamps().items() if stamp != before[name]] == ["pa1qaa.pdf"]


def change_logo(project, _):
    Image.new("RGB", (9, 9), "blue").save(project.root / "content/logo.png")


def edit_in_place(project, _):
    page = project.output / "en/index.html"
    page.write_bytes(page.read_bytes().swapcase())
    (project.output / manifest.NAME).touch()  # Neither size nor time gives the edit away.


def change_font(project, _):
    project.write("content/font.ttf", font_file("Bold").read_bytes())


CHANGES = {
    "score": lambda project, _: project.results(TWO.replace("100", "300")),
    "template": lambda project, _: project.write("templates/event.html", "ours"),
    "catalog": lambda project, _: project.write("locales/de/LC_MESSAGES/messages.po", 'msgid "World"\nmsgstr "Erde"'),
    "setting": lambda project, _: project.contest(top='title = "Renamed"'),
    "logo": change_logo,
    "font": change_font,
    "version": lambda _, monkeypatch: monkeypatch.setattr(cache, "_program_digest", lambda: b"another"),
    "deleted": lambda project, _: (project.output / "certificates/demo/cw/nl/pa1qaa.pdf").unlink(),
    "edited": edit_in_place,
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_rebuild_notices_a_change_and_equals_a_cold_build(project, monkeypatch, change):
    project.site('[certificate]\nlogo = "logo.png"\nfallback_font = "font.ttf"').results(TWO)
    project.write("content/font.ttf", font_file("Light").read_bytes())
    Image.new("RGB", (9, 9), "red").save(project.root / "content/logo.png")
    project.build()
    CHANGES[change](project, monkeypatch)
    outdated = tree(project.output)
    project.build()
    assert outdated != tree(project.output) == cold_build(project)


def test_awkward_club_names_get_safe_pages(project):
    names = ["CON", "../x", "Радиоклуб", "Radioklub", "Index", "L" * 300 + "a", "L" * 300 + "b"]
    project.contest(bottom='[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"')
    project.table("clubs.csv", "\n".join(["name,country", *(f"{name},DL" for name in names)]))
    project.results("\n".join(["call,category,score,club", *(f"DL{n}QA,MM,5,{name}" for n, name in enumerate(names))]))
    project.build()
    pages = list((project.output / "en/demo/clubs").iterdir())
    assert sorted(page.read_text("utf-8").split("<h1>")[1].split("</h1>")[0] for page in pages) == sorted(names)
    assert all(
        page.name.isascii() and page.name.islower() and page.stem != "con" and len(page.name) < 70 for page in pages
    )


@pytest.mark.parametrize(
    ("host", "sizes", "words"),
    [
        ("github-pages", {str(n): 10**7 for n in range(101)}, 'certificate_languages = "home"'),
        ("cloudflare-pages", dict.fromkeys(map(str, range(20_001)), 1), "20,001 files"),
        ("cloudflare-pages", {"data/big.json": 26 * 2**20}, "data/big.json"),
        ("netlify", {f"en/calls/{n}": 1 for n in range(54_001)}, "en/calls"),
    ],
    ids=["github", "cloudflare-files", "cloudflare-size", "netlify"],
)
def test_a_hosts_limits(host, sizes, words):
    (warning,) = hosts.passed_limits(SiteSettings(host=host), sizes)
    assert words in warning
    sizes.popitem()
    assert list(hosts.passed_limits(SiteSettings(host=host), sizes)) == []


def test_a_passed_limit_warns_and_stops_a_strict_build(project, monkeypatch):
    monkeypatch.setattr(hosts, "_CLOUDFLARE_FILES", 10)
    project.site('host = "cloudflare-pages"')
    assert run("build", project.root, "--strict").exit_code == 1
    assert not (project.output / "index.html").exists()
    assert "takes 10" in project.build().stderr


def test_a_build_says_what_it_made_and_where(project):
    summary = project.build().stderr
    files = [path for path in tree(project.output) if not Path(path).name.startswith(".site-gen")]
    assert f"3 certificates in 3 languages: {len(files)} files" in summary
    assert str(project.output.resolve()) in summary
