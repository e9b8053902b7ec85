"""A project folder and an output folder, as a released version left them, are taken over whole."""

import csv
import json
import re
import shutil
import tarfile
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

import pytest
from desks import Desk
from projects import run, tree, trimmed

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("released/*/output.tar.xz"))


class Takeover(NamedTuple):
    before: dict
    after: dict
    diff: str
    root: Path


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def takeover(request, tmp_path_factory):
    root = shutil.copytree(request.param, tmp_path_factory.mktemp("released") / "project")
    with tarfile.open(root / "output.tar.xz") as archive:
        archive.extractall(root / "output", filter="data")
    (root / "output/CNAME").write_text("results.example.org")
    before = tree(root / "output")
    diff = run("diff", root)
    assert diff.exit_code == 0, diff.stderr
    build = run("build", root, "--strict")
    assert build.exit_code == 0, build.stderr
    return Takeover(before, tree(root / "output"), diff.stdout, root)


def pairs(takeover, suffix):
    found = {path: content for path, content in takeover.before.items() if path.endswith(suffix) and path[0] != "."}
    assert found
    return [(path, old.decode("utf-8-sig"), takeover.after[path].decode("utf-8-sig")) for path, old in found.items()]


def test_every_address_stays(takeover):
    lost = takeover.before.keys() - takeover.after.keys()
    assert lost - {".site-gen.lock"} == set()  # It is no address, and on Windows it goes when a build ends.
    assert takeover.after["CNAME"] == b"results.example.org"


def anchors(page, elements="[a-z0-9]+"):
    return set(re.findall(rf'<(?:{elements})\b[^>]* id="?([^" >]+)', page))


def test_every_anchor_stays(takeover):
    for path, old, new in pairs(takeover, ".html"):
        assert anchors(old, "article|section|tr|main") - anchors(new) == set(), path


def test_the_json_keeps_every_value(takeover):
    for path, old, new in pairs(takeover, ".json"):
        assert trimmed(json.loads(new), json.loads(old)) == json.loads(old), path


def test_the_csv_keeps_its_columns_in_front(takeover):
    for path, old, new in pairs(takeover, ".csv"):
        rows = list(csv.reader(old.splitlines()))
        assert [row[: len(rows[0])] for row in csv.reader(new.splitlines())] == rows, path


def test_diff_finds_no_result_changed(takeover):
    assert re.findall("^(?:y?202|party).*", takeover.diff, re.MULTILINE) == []


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("en/calls/dl1qaa.html", "73 from the committee</a> calls/dl1qaa.html"),
        ("en/index.html", 'href="../assets/ours.css"'),
        ("en/y2021/clubs.html", "2 logs will do this year."),
        ("en/y2021/clubs.html", "Alpha Contest Club"),
        ("assets/ours.css", "teal"),
        ("de/index.html", "73 vom Komitee"),
        ("de/y2021/results/cw/world.html", 'class="n">Punkte'),
        ("el/y2021/results/cw/world.html", 'class="n">λ Score'),
        ("el/calls/dl1qaa.html", "λ Certificate (PDF)"),
    ],
)
def test_own_templates_and_catalogs_still_work(takeover, path, words):
    assert words in takeover.after[path].decode()


def test_the_result_equals_a_cold_build(takeover, tmp_path):
    run("build", takeover.root, "-o", tmp_path)
    assert {path: content for path, content in takeover.after.items() if path != "CNAME"} == tree(tmp_path)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
@pytest.mark.parametrize("copied", ["*", "macros.html", "entry.html"])
def test_copies_of_its_packaged_templates_still_render(release, copied, tmp_path):
    root = shutil.copytree(release, tmp_path / "project")
    (root / "templates/base.html").rename(root / "templates/unused.html")  # It has a message that the catalogs know.
    with tarfile.open(root / "templates.tar.xz") as archive:
        for member in archive:
            if member.isfile() and fnmatch(member.name, copied):
                (root / "templates" / member.name).write_bytes(archive.extractfile(member).read() + b"{# Ours #}")
    result = run("build", root, "--strict")
    assert result.exit_code == 0, result.stderr
    assert "Jörg Müller" in (root / "output/en/calls/dl1qaa.html").read_text("utf-8")


def test_the_desk_goes_on_with_what_a_released_desk_has_made(tmp_path):
    root = shutil.copytree(Path(__file__).parent / "released/032ed7c", tmp_path / "project")
    before = tree(root / "content")
    desk = Desk(root).open("/contests/2024/")
    assert "As in spring.csv" in desk.follow("autumn.csv").text
    desk.press("Save the columns", {"Alfa": "points"})
    desk.follow("Files").follow("leden.csv").press("Save the columns", {"Woonplaats": ""})
    desk.follow("Details").press("Save the details", {"overrides.min_logs": "3"})
    desk.follow("Clubs").press("Remove Poldr")
    year = json.loads(run("check", root, "--json").stdout)["contests"]["2024"]
    assert [(club["name"], club["score"], club["logs"]) for club in year["clubs"]] == [("Polder", 1350, 4)]
    assert [plaque["winners"] for plaque in year["plaques"]] == [["PA1QAA"]]
    changed = {path for path, content in tree(root / "content").items() if before[path] != content}
    assert changed == {"contests/2024/contest.toml"}
