"""`deploy`, against a bare repository on disk."""

import json
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from projects import Project, needed, run, tree

from site_gen.publish import hosts, manifest
from site_gen.publish.branch import Branch

TWO = "call,category,score,status\nDL1QAA,SO-LP-ALL,100,\nPA1QAA,SO-LP-ALL,200,"


def git(folder, *arguments):
    identity = ("-c", "user.name=Committee", "-c", "user.email=committee@example.org")
    return subprocess.run(["git", *identity, "-C", folder, *arguments], check=True, capture_output=True).stdout


class Remote:
    def __init__(self, folder):
        self.folder = folder
        git(folder.parent, "init", "--bare", folder)

    def deploy(self, project, *options):
        return run("deploy", project.root, "--remote", self.folder, *options)

    def files(self, branch="gh-pages"):
        names = git(self.folder, "ls-tree", "-r", "-z", "--name-only", branch).decode().split("\0")[:-1]
        return {name: git(self.folder, "cat-file", "blob", f"{branch}:{name}") for name in names}

    def commits(self):
        return git(self.folder, "rev-list", "--all").split()

    def add(self, name, branch="gh-pages"):
        """As someone else would."""
        clone = Path(tempfile.mkdtemp(dir=self.folder.parent))
        git(clone.parent, "clone", self.folder, clone)
        git(clone, "checkout", *([branch] if self.commits() else ["-b", branch]))
        (clone / name).parent.mkdir(exist_ok=True)
        (clone / name).write_bytes(b"theirs")
        git(clone, "-c", "core.ignoreCase=false", "add", name)
        git(clone, "commit", "-m", "Theirs")
        git(clone, "push", "origin", branch)


@pytest.fixture
def remote(tmp_path, monkeypatch):
    """With no identity set, and with settings that spoil a site that goes through a working tree."""
    needed(shutil.which("git"), "git")
    (tmp_path / "ignored").write_text("*.csv\n")
    settings = f"[core]\nautocrlf = true\nignoreCase = true\nexcludesFile = {(tmp_path / 'ignored').as_posix()}\n"
    (tmp_path / "gitconfig").write_text(settings)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "gitconfig"))
    return Remote(tmp_path / "remote.git")


@pytest.fixture
def built(project):
    project.site('languages = ["en"]').results(TWO).build()
    return project


def pushed(project):
    return {path: content for path, content in tree(project.output).items() if path != ".site-gen.lock"}


def test_the_branch_gets_the_site_byte_for_byte_and_the_committees_files(built, remote):
    built.write("output/CNAME", "example.org").write("output/files/Grüße 2021.txt", "73")
    expected = pushed(built)
    built.write("output/.git/config", "private").write("output/Thumbs.db", "clutter")
    result = remote.deploy(built)
    assert result.exit_code == 0, result.stderr
    assert "Your own files go too: CNAME, files/Grüße 2021.txt" in result.stderr
    assert remote.files() == expected
    assert b"\r\n" in expected["data/demo-cw.csv"]
    assert "up to date" in remote.deploy(built).stderr
    assert len(remote.commits()) == 1


def test_a_change_is_announced_and_a_rename_in_case_arrives(built, remote):
    remote.deploy(built.write("output/old.txt", "mine"))
    (built.output / "old.txt").unlink()
    built.folder.rename(built.folder.with_name("Demo"))
    built.build()
    result = remote.deploy(built)
    assert "files removed: certificates/demo/cw/en/dl1qaa.pdf" in result.stderr
    assert remote.files() == pushed(built)
    assert "en/Demo/index.html" in remote.files()
    assert len(remote.commits()) == 2


def test_no_history_takes_a_withdrawn_entry_off_the_record(built, remote):
    remote.deploy(built)
    built.results(TWO + "withdrawn").build()
    remote.deploy(built)
    assert b"PA1QAA" in git(remote.folder, "log", "-p", "--all")
    assert remote.deploy(built, "--no-history").exit_code == 0
    assert b"PA1QAA" not in git(remote.folder, "log", "-p", "--all")
    assert remote.files() == pushed(built)


@pytest.mark.parametrize("options", [[], ["--no-history"]])
def test_what_others_added_stays(built, remote, options):
    remote.deploy(built)
    remote.add("README.md")
    for score in ("300", "400"):
        built.results(TWO.replace("200", score)).build()
        assert "kept, though not in your folder: README.md" in remote.deploy(built, *options).stderr
        assert remote.files() == pushed(built) | {"README.md": b"theirs"}


@pytest.mark.parametrize("options", [[], ["--no-history"]])
def test_a_branch_that_holds_something_else_is_left_alone(built, remote, options, tmp_path):
    remote.add("main.c", "main")
    assert "did not write, such as main.c" in remote.deploy(built, "--branch", "main", *options).stderr
    other = Project(tmp_path / "other").site('languages = ["en"]')
    other.folder.rename(other.folder.with_name("sprint"))
    other.build()
    remote.deploy(other)
    before = remote.commits()
    assert "other contests (sprint)" in remote.deploy(built, *options).stderr
    assert remote.commits() == before


def test_another_series_in_a_folder_of_the_same_name_is_another_site(built, remote):
    remote.deploy(built)
    built.contest(top='series = "Ohio Party"').build()
    assert "other contests (cq-ww-dx)" in remote.deploy(built, "--no-history").stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs a disk that tells case apart")
def test_our_files_in_another_case_go_but_the_domain_stays(built, remote):
    remote.deploy(built.write("output/CNAME", "example.org"))
    for name in ("en/calls/PA1QAA.html", "en/DEMO/gone.html"):
        remote.add(name)
    (built.output / "CNAME").unlink()
    built.results(TWO + "withdrawn").build()
    remote.deploy(built)
    assert remote.files() == pushed(built) | {"CNAME": b"example.org\n"}


def test_a_branch_from_the_manual_steps_is_taken_over(built, remote):
    git(built.output, "init", "-b", "main")
    git(built.output, "add", "-A")
    git(built.output, "commit", "-m", "Publish results")
    git(built.output, "push", remote.folder, "main")
    assert remote.deploy(built, "--branch", "main").exit_code == 0
    assert remote.files("main") == {path: content for path, content in pushed(built).items() if path[:5] != ".git/"}


def cut_short(project):
    listed = json.loads((project.output / manifest.NAME).read_bytes())
    listed["files"]["index.html"] = manifest.UNVERIFIED
    project.write(f"output/{manifest.NAME}", json.dumps(listed))


def linked(project):
    link = project.output / "more"
    with suppress(OSError):
        link.symlink_to(project.root / "content", target_is_directory=True)
    needed(link.is_symlink(), "symbolic links")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda project: shutil.rmtree(project.output), "no site here"),
        (lambda project: project.results(TWO.replace("200", "201")), "stale"),
        (lambda project: project.write("templates/assets/new.css", "x"), "stale"),
        (lambda project: project.write("output/en/index.html", "edited"), "stale"),
        (lambda project: (project.output / "index.html").unlink(), "stale"),
        (lambda project: project.results("call,category,score\nDL1QAA,MM,lots"), "cw.csv:2"),
        (cut_short, "half-written"),
        (lambda project: shutil.copytree(project.root / "content", project.output / "content"), "private input"),
        (lambda project: shutil.copytree(project.folder, project.output / "copy"), "private input"),
        (linked, "is a link"),
    ],
)
def test_a_site_that_is_not_fit_is_refused(built, remote, spoil, words):
    spoil(built)
    result = remote.deploy(built)
    assert (result.exit_code, remote.commits()) == (1, [])
    assert words in result.stderr


def test_a_file_that_the_input_no_longer_has_makes_the_site_stale(built, remote):
    built.write("templates/assets/old.css", "x").build()
    (built.root / "templates/assets/old.css").unlink()
    assert "stale" in remote.deploy(built).stderr


def test_a_site_over_its_hosts_limit_is_refused(built, remote, monkeypatch):
    built.site('languages = ["en"]\nhost = "cloudflare-pages"').build()
    monkeypatch.setattr(hosts, "_CLOUDFLARE_FILES", 10)
    assert "takes 10" in remote.deploy(built).stderr
    assert remote.commits() == []


def test_a_push_by_someone_else_meanwhile_is_not_lost(built, remote, monkeypatch):
    remote.deploy(built)
    push = Branch.push
    monkeypatch.setattr(Branch, "push", lambda *given, **named: (remote.add("news.txt"), push(*given, **named)))
    assert "Nothing was published" in remote.deploy(built, "--no-history").stderr
    assert "news.txt" in remote.files()


def test_faults_of_git_are_one_line(built, remote, monkeypatch):
    assert "Check the address" in run("deploy", built.root, "--remote", remote.folder / "missing").stderr
    assert "cannot be a branch's name" in remote.deploy(built, "--branch", "a b").stderr
    monkeypatch.setenv("PATH", "")
    assert remote.deploy(built).stderr == "error: git: This command needs git. Install it from git-scm.com.\n"


def test_on_cloudflare_addresses_leave_off_the_suffix(project):
    project.site('base_url = "https://example.org/"\nhost = "cloudflare-pages"').build()
    assert '<link rel="canonical" href="https://example.org/de/calls/dl1qaa">' in project.page("de/calls/dl1qaa.html")
    assert '<link rel="canonical" href="https://example.org/de/demo/">' in project.page("de/demo/index.html")
    assert "<loc>https://example.org/en/</loc>" in project.page("sitemap.xml")
    assert ".html" not in project.page("sitemap.xml")
