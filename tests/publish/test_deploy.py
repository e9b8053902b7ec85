"""`deploy`, against a bare repository on disk."""

import errno
import io
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from projects import Project, link, needed, run, tree

from site_gen.findings import Problem
from site_gen.publish import hosts, manifest
from site_gen.publish.branch import Branch
from site_gen.publish.deployment import Deployment
from site_gen.publish.git import Repository
from site_gen.publish.sent import SentFolder

TWO = "call,category,score,status\nDL1QAA,SO-LP-ALL,100,\nPA1QAA,SO-LP-ALL,200,"
RECORD = ".site-gen-own.txt"


def git(folder, *arguments):
    identity = ("-c", "user.name=Committee", "-c", "user.email=committee@example.org")
    return subprocess.run(["git", *identity, "-C", folder, *arguments], check=True, capture_output=True).stdout


class Remote:
    def __init__(self, folder, *options):
        self.folder = folder
        git(folder.parent, "init", "--bare", *options, folder)

    def deploy(self, project, *options):
        return run("deploy", project.root, "--remote", self.folder, *options)

    def files(self, branch="gh-pages"):
        """All but the record of our own files."""
        return {name: git(self.folder, "cat-file", "blob", f"{branch}:{name}") for name in self.names(branch)}

    def names(self, branch="gh-pages"):
        return set(git(self.folder, "ls-tree", "-r", "-z", "--name-only", branch).decode().split("\0")[:-1]) - {RECORD}

    def commits(self):
        return git(self.folder, "rev-list", "--all").split()

    def commit(self, files, message="Theirs", branch="gh-pages"):
        """By other means than today's `deploy`. A file without content is deleted."""
        clone = Path(tempfile.mkdtemp(dir=self.folder.parent))
        git(clone.parent, "clone", "-c", "core.autocrlf=false", "-c", "core.ignoreCase=false", self.folder, clone)
        git(clone, "checkout", *([branch] if self.commits() else ["-b", branch]))
        for name, content in files.items():
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            if content is None:
                (clone / name).unlink()
            else:
                (clone / name).write_bytes(content)
        git(clone, "add", "--all", "--force")
        git(clone, "commit", "--allow-empty", "-m", message)
        git(clone, "push", "origin", branch)

    def add(self, name, branch="gh-pages"):
        """As someone else would."""
        self.commit({name: b"theirs"}, branch=branch)

    def deploy_as_released(self, project, *own, removed=()):
        """Version 1.0 named the committee's own files in its commit's message."""
        message = "\n".join(["Publish results", "", *(f"Own-File: {name}" for name in own)])
        self.commit(pushed(project) | dict.fromkeys(own, b"mine") | dict.fromkeys(removed), message)

    def hook(self, name, script):
        path = self.folder / "hooks" / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(f"#!/bin/sh\n{script}\n".encode())
        path.chmod(0o755)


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


@pytest.mark.parametrize("options", [[], ["--no-history"]])
def test_our_own_file_goes_after_someone_else_has_committed(built, remote, options):
    remote.deploy(built.write("output/files/Oops.txt", "mistake").write("output/rules.txt", "stays"))
    remote.commit({"CNAME": b"example.org", "README.md": b"theirs", "files/Oops.txt": b"edited"})
    (built.output / "files/Oops.txt").unlink()
    assert "1 file removed: files/Oops.txt" in remote.deploy(built, *options).stderr
    assert remote.files() == pushed(built) | {"CNAME": b"example.org", "README.md": b"theirs"}
    assert (b"Oops" in git(remote.folder, "log", "-p", "--all")) == (not options)


def test_the_tree_alone_says_what_is_ours(built, remote):
    remote.deploy(built.write("output/oops.txt", "mistake"))
    squashed = git(remote.folder, "commit-tree", "-m", "Squashed", "gh-pages^{tree}").decode().strip()
    git(remote.folder, "update-ref", "refs/heads/gh-pages", squashed)
    (built.output / "oops.txt").unlink()
    remote.deploy(built)
    assert remote.names() == pushed(built).keys()


def test_a_name_that_we_gave_up_is_free_for_others(built, remote):
    remote.deploy(built.write("output/news.txt", "mine"))
    (built.output / "news.txt").unlink()
    remote.deploy(built)
    remote.add("news.txt")
    assert "up to date" in remote.deploy(built).stderr


def test_a_kept_file_can_be_made_ours_and_taken_back(built, remote):
    remote.deploy(built)
    remote.add("oops.txt")
    remote.deploy(built.write("output/oops.txt", b""))
    (built.output / "oops.txt").unlink()
    remote.deploy(built, "--no-history")
    assert b"oops.txt" not in git(remote.folder, "log", "--name-only", "--all")


def test_the_record_names_no_file_and_keeps_no_trace_of_a_removed_one(built, remote):
    remote.deploy(built.write("output/rules.txt", "public"))
    before = git(remote.folder, "show", f"gh-pages:{RECORD}")
    said = remote.deploy(built.write("output/unlisted-draft.txt", "for the jury")).stderr
    assert RECORD not in said
    assert b"unlisted" not in git(remote.folder, "show", f"gh-pages:{RECORD}") + git(remote.folder, "log", "--all")
    (built.output / "unlisted-draft.txt").unlink()
    remote.deploy(built)
    assert git(remote.folder, "show", f"gh-pages:{RECORD}") == before


def test_a_copy_of_the_record_in_the_output_is_not_sent(built, remote):
    remote.deploy(built.write("output/rules.txt", "public"))
    assert "up to date" in remote.deploy(built.write(f"output/{RECORD}", "from an old copy of the branch")).stderr


@pytest.mark.parametrize("options", [[], ["--no-history"]])
@pytest.mark.parametrize("theirs", [[], ["CNAME", "README.md"]])
def test_a_branch_of_the_released_version_is_taken_over(built, remote, theirs, options):
    remote.deploy_as_released(built, "files/Grüße 2021.txt", "rules.txt")
    for name in theirs:
        remote.add(name)
    remote.deploy(built.write("output/rules.txt", b"mine"), *options)
    assert remote.names() == {*pushed(built), *theirs}
    remote.add("news.txt")
    (built.output / "rules.txt").unlink()
    remote.deploy(built, *options)
    assert remote.names() == {*pushed(built), *theirs, "news.txt"}


def test_what_the_released_version_forgot_goes_and_what_it_gave_up_stays(built, remote):
    remote.deploy_as_released(built, "forgotten.txt", "news.txt", "readme.md", "again.txt")
    remote.commit({"news.txt": None})
    remote.deploy_as_released(built, removed=["readme.md", "again.txt"])
    remote.commit({"news.txt": b"theirs", "README.md": b"theirs"})
    remote.deploy_as_released(built, "again.txt")
    remote.deploy(built)
    assert remote.names() == {*pushed(built), "news.txt", "README.md"}


def test_the_released_version_may_still_deploy_from_another_computer(built, remote):
    remote.deploy(built.write("output/first.txt", "mine"))
    (built.output / "first.txt").unlink()
    remote.deploy_as_released(built, "second.txt")
    remote.add("README.md")
    remote.deploy(built)
    assert remote.names() == {*pushed(built), "README.md"}


def test_what_systems_and_editors_leave_behind_is_left_out(built, remote):
    for name in (".well-known/security.txt", ".htaccess", "_headers", "files/~rules#2.txt"):
        built.write(f"output/{name}", "meant")
    expected = set(pushed(built))
    for name in (
        *("._index.html", "en/._index.html", "__MACOSX/x.csv", ".Trashes/501/x.csv", ".fseventsd/0001"),
        *(".~lock.x.csv#", "files/~$x.xlsx", "~WRL0001.tmp", "$RECYCLE.BIN/x.csv"),
        *("x.csv~", ".x.csv.swp", "#x.csv#", ".Trash-1000/files/x.csv", ".svn/wc.db"),
    ):
        built.write(f"output/{name}", "clutter")
    remote.deploy(built)
    assert remote.names() == expected


def cut_short(project):
    listed = json.loads((project.output / manifest.NAME).read_bytes())
    listed["files"]["index.html"] = manifest.UNVERIFIED
    project.write(f"output/{manifest.NAME}", json.dumps(listed))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda project: shutil.rmtree(project.output), "no site here"),
        (lambda project: project.results(TWO.replace("200", "201")), "stale"),
        (lambda project: project.write("templates/assets/new.css", "x"), "stale"),
        (lambda project: project.write("output/en/index.html", "edited"), "stale"),
        (lambda project: (project.output / "index.html").unlink(), "stale"),
        (lambda project: project.results("call,category,score\nDL1QAA,MM,lots"), "cw.csv:2"),
        (cut_short, "incomplete"),
        (lambda project: shutil.copytree(project.root / "content", project.output / "content"), "private input"),
        (lambda project: shutil.copytree(project.folder, project.output / "copy"), "private input"),
        (lambda project: link(project.output / "more", project.root / "content"), "is a link"),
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
    assert "Nothing was published, because someone else" in remote.deploy(built, "--no-history").stderr
    assert "news.txt" in remote.files()


# A hook's parent is the remote's end of the connection.
HANG_UP, GO_OFFLINE = "kill -9 $PPID", "mv HEAD HEAD.away"
PUSH_ON_TOP = (
    "git -c core.hooksPath=none update-ref refs/heads/gh-pages "
    "$(git -c user.name=Other -c user.email=other@example.org commit-tree -p gh-pages -m Theirs gh-pages^{tree})"
)


@pytest.mark.skipif(sys.platform == "win32", reason="a hook cannot end its parent there")
@pytest.mark.parametrize(
    ("moment", "script", "exit_code", "words"),
    [
        ("committed", HANG_UP, 0, "Pushed."),
        ("committed", f"{GO_OFFLINE}; {HANG_UP}", 1, "It is not known whether the site was published"),
        ("committed", f"{PUSH_ON_TOP}; {HANG_UP}", 1, "It is not known whether the site was published"),
        ("prepared", HANG_UP, 1, "Nothing has been published so far"),
    ],
    ids=["taken", "taken, then offline", "taken, then pushed over", "not taken"],
)
def test_after_a_lost_connection_the_remote_is_asked(built, remote, moment, script, exit_code, words):
    remote.hook("reference-transaction", f'if [ "$1" = {moment} ]; then {script}; fi')
    result = remote.deploy(built)
    assert words in result.stderr
    assert result.exit_code == exit_code
    assert (remote.folder / "refs/heads/gh-pages").exists() == (moment == "committed")


def test_a_remote_that_refuses_gives_its_reason(built, remote):
    remote.hook("pre-receive", "echo The quota is used up; exit 1")
    said = remote.deploy(built).stderr
    assert "The quota is used up" in said
    assert "Nothing was published, because the remote refused" in said


@pytest.mark.parametrize("other_branch", [False, True])
def test_a_remote_with_sha_256_works(built, remote, tmp_path, other_branch):
    remote = Remote(tmp_path / "new.git", "--object-format=sha256")
    if other_branch:
        main = git(remote.folder, "commit-tree", "-m", "Theirs", git(remote.folder, "write-tree").decode().strip())
        git(remote.folder, "update-ref", "refs/heads/main", main.decode().strip())
    assert "Pushed." in remote.deploy(built).stderr
    assert "up to date" in remote.deploy(built).stderr
    built.results(TWO.replace("200", "300")).build()
    assert "Pushed." in remote.deploy(built).stderr
    assert remote.files() == pushed(built)


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_the_users_name_arrives_from_either_encoding(built, remote, tmp_path, encoding):
    (tmp_path / "gitconfig").write_text("[user]\nname = Prüfer\nemail = committee@example.org\n", encoding)
    assert remote.deploy(built).exit_code == 0
    assert "committer Prüfer <".encode() in git(remote.folder, "cat-file", "commit", "gh-pages")


class WindowsPipe(io.FileIO):
    def write(self, content):
        try:
            return super().write(content)
        except BrokenPipeError:
            raise OSError(errno.EINVAL, "Invalid argument") from None


@pytest.mark.parametrize("size", [100, 1_000_000])
def test_when_git_ends_early_on_windows_its_words_are_shown(remote, tmp_path, monkeypatch, size):
    class EndsEarly(subprocess.Popen):
        def __init__(self, *given, **named):
            super().__init__(*given, **named)
            self.wait()
            self.pipe = self.stdin
            self.stdin = io.BufferedWriter(WindowsPipe(self.pipe.fileno(), "w", closefd=False))

    repository = Repository(tmp_path, str(remote.folder))
    monkeypatch.setattr(subprocess, "Popen", EndsEarly)
    with pytest.raises(Problem, match="unknown option"):
        repository.run("hash-object", "--nonsense", stdin=[b"x" * size])


def test_a_file_that_cannot_be_read_is_not_taken_for_a_closed_pipe(remote, tmp_path):
    def unreadable():
        yield b"\n"
        raise OSError(errno.EINVAL, "The cloud file is not available")

    with pytest.raises(OSError, match="cloud file"):
        Repository(tmp_path, str(remote.folder)).run("hash-object", "--stdin", stdin=unreadable())


def test_faults_of_git_are_one_line(built, remote, monkeypatch):
    assert "Check the address" in run("deploy", built.root, "--remote", remote.folder / "missing").stderr
    assert "cannot be a branch's name" in remote.deploy(built, "--branch", "a b").stderr
    monkeypatch.setenv("PATH", "")
    remedy = "Install it from git-scm.com. Then close site-gen's window, and start site-gen again."
    assert remote.deploy(built).stderr == f"error: git: Sending the site needs git. {remedy}\n"


def test_on_cloudflare_addresses_leave_off_the_suffix(project):
    project.site('base_url = "https://example.org/"\nhost = "cloudflare-pages"').build()
    assert '<link rel="canonical" href="https://example.org/de/calls/dl1qaa">' in project.page("de/calls/dl1qaa.html")
    assert '<link rel="canonical" href="https://example.org/de/demo/">' in project.page("de/demo/index.html")
    assert "<loc>https://example.org/en/</loc>" in project.page("sitemap.xml")
    assert ".html" not in project.page("sitemap.xml")


def test_the_remote_and_its_branch_are_remembered(project, remote):
    project.build()
    remote.deploy(project, "--branch", "main")
    project.results(TWO).build()
    assert run("deploy", project.root).exit_code == 0 and "en/calls/pa1qaa.html" in remote.names("main")


@pytest.mark.parametrize(
    ("given", "remembered"),
    [
        ("https://token@example.invalid/a.git", "https://example.invalid/a.git"),
        ("https://me:token@example.invalid/a.git", "https://example.invalid/a.git"),
        ("ssh://git:token@example.invalid/a.git", "ssh://git@example.invalid/a.git"),
        ("ssh://git@example.invalid:22/a.git", "ssh://git@example.invalid:22/a.git"),
        ("git@example.invalid:a.git", "git@example.invalid:a.git"),
    ],
)
def test_a_remote_is_remembered_without_its_token(project, monkeypatch, given, remembered):
    monkeypatch.setattr(Deployment, "_push", lambda *_: None)
    project.site('languages = ["en"]').build()
    assert run("deploy", project.root, "--remote", given).exit_code == 0
    assert SentFolder(project.root).addresses().remote == remembered
