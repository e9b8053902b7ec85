"""From the desk to web space."""

import pytest
from desks import Desk
from projects import tree
from web_servers import HOST, PASSWORD, USER

SEND = "Send the site to the web space"
RESULTS = "call,category,score\nDL1QAA,SO-LP-ALL,100\nPA1QAA,SO-LP-ALL,200"


@pytest.fixture
def desk(project):
    project.site('languages = ["en"]').results(RESULTS).build()
    return Desk(project.root).open("/contests/demo/publish")


@pytest.fixture
def letter(web_server):
    details = {"server": HOST, "user": USER, "password": PASSWORD, "folder": "www"}
    return {**details, "protocol": web_server.protocol, "port": str(web_server.port)}


def shown(desk):
    values = desk.form_with(SEND)[0].values
    return {name: values[name] for name in ("server", "user", "password", "folder", "protocol", "port")}


def test_a_withdrawn_entry_vanishes_and_all_but_the_password_is_remembered(desk, project, web_server, letter):
    assert web_server.fingerprint in desk.press(SEND, letter).wait().text and web_server.passwords == []
    assert "Sent." in desk.press("Yes, trust it").wait().text and (web_server.folder / "en/calls/pa1qaa.html").exists()
    again = Desk(project.root).open("/contests/demo/awards?explain=PA1QAA")
    again.press("Save the correction", {"new": "withdrawn", "reason": "Asked for it"})
    again.follow("Publish").press("Build the site").wait().follow("Show what will change")
    assert "since the site was sent on" in again.text and "PA1QAA is no longer in the contest" in again.text
    assert shown(again) == {**letter, "password": ""}
    assert "No result has changed" in again.press(SEND, {"password": PASSWORD}).wait().text
    assert not any(b"PA1QAA" in content or "pa1qaa" in path for path, content in tree(web_server.folder).items())
    assert not any(PASSWORD.encode() in content for content in tree(project.root).values())


def test_a_no_sends_nothing_and_cannot_be_overruled_from_an_older_tab(desk, web_server, letter):
    page = desk.press(SEND, letter).wait().page
    assert "nothing was sent" in desk.press("No, send nothing").failure
    desk.page = page
    assert "no longer open" in desk.press("Yes, trust it").failure and web_server.passwords == []


def test_a_folder_with_pages_is_taken_over_on_a_yes(desk, web_server, letter):
    (web_server.folder / "old.html").write_text("Theirs")
    assert "Take over this folder?" in desk.press(SEND, letter).wait().press("Yes, trust it").wait().text
    assert "left alone. Delete any that should not stay online: old.html" in desk.press("Yes, take over").wait().text


def test_a_changed_server_takes_its_new_fingerprint_and_no_mere_yes(desk, web_server, letter):
    desk.press(SEND, letter).wait().press("Yes, trust it").wait()
    web_server.new_identity()
    web_server.passwords.clear()
    assert "may not be your host's server" in desk.press(SEND, letter).wait().text
    assert "Type the fingerprint" in desk.press("Check it").failure
    assert "may not be" in desk.press("Check it", {"fingerprint": "SHA256:other"}).wait().text
    assert web_server.passwords == []
    assert "up to date" in desk.press("Check it", {"fingerprint": web_server.fingerprint}).wait().text


def test_after_a_failure_the_form_has_all_but_the_password(desk, letter):
    desk.press(SEND, {**letter, "password": "Wr0ng!"}).wait().press("Yes, trust it").wait()
    assert "does not accept" in desk.failure and shown(desk) == {**letter, "password": ""} and "Wr0ng" not in desk.page
    assert "the port is not a number" in desk.press(SEND, {"port": "x", "password": "Wr0ng!"}).failure
    assert shown(desk)["port"] == "x" and "Wr0ng" not in desk.page
    assert desk.press(SEND, {"server": f"sftp://me:Wr0ng@{HOST}"}).failure and "Wr0ng" not in desk.page


def test_the_server_may_be_typed_as_a_letter_has_it(desk, web_server, letter):
    server = f"{web_server.protocol}://{HOST}:{web_server.port}/"
    desk.press(SEND, {**letter, "server": server, "port": "", "protocol": "sftp", "folder": "/www/"}).wait()
    assert "Sent." in desk.press("Yes, trust it").wait().text


def test_sending_can_be_stopped(desk, web_server, letter):
    def stop_after_the_first_files():
        desk.workspace.task._must_stop = len(web_server.stored) > 3

    web_server.before_each_command = stop_after_the_first_files
    assert "You have stopped it" in desk.press(SEND, letter).wait().press("Yes, trust it").wait().failure
    assert not (web_server.folder / "index.html").exists()
