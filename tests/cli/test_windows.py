"""What Windows and macOS do otherwise. On Windows the files are really held; elsewhere that is imitated."""

import os
import subprocess
import sys
import unicodedata
from contextlib import contextmanager
from pathlib import Path

import pytest
from projects import ROOT, run

from site_gen.publish import writing


@pytest.fixture
def held(monkeypatch):
    """Holds a file open, as a scanner or a viewer does."""
    holding, replace = set(), Path.replace

    def refusing(self, target):
        if Path(target) in holding:
            raise PermissionError(13, "Access is denied")
        return replace(self, target)

    if os.name != "nt":
        monkeypatch.setattr(Path, "replace", refusing)

    @contextmanager
    def hold(path):
        holding.add(path)
        with path.open("rb") as file:
            yield lambda: (holding.clear(), file.close())

    return hold


def test_a_build_waits_for_a_page_that_is_held_for_a_moment(project, held, monkeypatch):
    project.build()
    with held(project.output / "en/calls/dl1qaa.html") as release:
        sleep = writing.time.sleep
        monkeypatch.setattr(writing.time, "sleep", lambda seconds: (release(), sleep(seconds)))
        project.results("call,category,score\nDL1QAA,SO-LP-ALL,777").build()
    assert "777" in project.page("en/calls/dl1qaa.html")


def test_a_file_that_a_viewer_holds_is_named_and_leaves_no_copy(project, tmp_path, held, monkeypatch):
    monkeypatch.setattr(writing, "PATIENCE_SECONDS", 0)
    run("certificates", project.root, "--to", look := tmp_path / "print/look.pdf")
    with held(look):
        assert "Close it in the viewer" in run("certificates", project.root, "--to", look).stderr
    assert list(look.parent.iterdir()) == [look]


def test_redirected_output_is_utf_8(project):
    project.table("clubs.csv", "name,country").results("call,category,score,club\nOK1QAA,MM,5,Český klub")
    command = [sys.executable, "-m", "site_gen", "clubs", project.root]
    windows_like = os.environ | {"PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "LC_ALL": "C"}
    assert "Český".encode() in subprocess.run(command, capture_output=True, env=windows_like, cwd=ROOT).stdout


@pytest.mark.parametrize(("stored", "named"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_a_name_is_found_however_its_accents_are_stored(project, stored, named):
    project.table(unicodedata.normalize(stored, "Läufe/März.csv"), "call,category,score\nDL7QAA,MM,5")
    assert list(project.contest(results=unicodedata.normalize(named, '"Läufe/März.csv"')).entries()) == ["DL7QAA"]
