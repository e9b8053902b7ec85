"""`deploy --web-space`, against SFTP and FTPS servers that the tests start on the loopback address."""

import gzip
import json
import os
import random
import shutil
import socket
import stat

import asyncssh
import pytest
from projects import Project, link, run, tree
from web_servers import HOST, PASSWORD, USER

from site_gen.cli import deploy as command
from site_gen.findings import Problem
from site_gen.publish.web_space import ftps, record, server
from site_gen.publish.web_space.address import WebAddress, parse_address
from site_gen.publish.web_space.survey import DRAFT

RESULTS = "call,category,score,status\nDL1QAA,SO-LP-ALL,100,\nPA1QAA,SO-LP-ALL,200,\nG4QAA,SO-LP-ALL,300,"
WITHDRAWN = RESULTS.replace("200,", "200,withdrawn")
only_sftp, only_ftps = (pytest.mark.parametrize("web_server", [name], indirect=True) for name in ("sftp", "ftps"))


@pytest.fixture
def site(project, monkeypatch):
    monkeypatch.setenv("SITE_GEN_PASSWORD", PASSWORD)
    project.site('languages = ["en"]').results(RESULTS).build()
    return project


@pytest.fixture
def send(site, web_server):
    def sent(*options, project=site, folder="/~/www", code=0):
        address, trust = web_server.address(folder), web_server.fingerprint
        result = run("deploy", project.root, "--web-space", address, "--trust", trust, *options)
        assert result.exit_code == code or code is None, result.stderr
        return result.stderr

    return sent


def built(project):
    return {path: content for path, content in tree(project.output).items() if not path.startswith(".site-gen")}


def online(web_server):
    return {path: content for path, content in tree(web_server.folder).items() if path != record.NAME}


def put(web_server, files):
    for path, content in files.items():
        (web_server.folder / path).parent.mkdir(parents=True, exist_ok=True)
        (web_server.folder / path).write_bytes(content)
    return files


def files_stored(web_server):
    paths, web_server.stored = web_server.stored, []
    names = [path.replace("\\", "/").partition("www/")[2].removesuffix(DRAFT) for path in paths]
    return sorted(name for name in names if name != record.NAME)


def assert_readable(web_server):
    modes = {stat.filemode(path.stat().st_mode) for path in web_server.folder.rglob("*")}
    assert modes == {"-rw-r--r--", "drwxr-xr-x"} or os.name == "nt"


def test_only_what_has_changed_goes_also_from_a_second_computer(site, web_server, send, tmp_path):
    said = send()
    assert online(web_server) == (before := built(site)) and f"{len(before)} files added" in said
    assert web_server.logins > 1
    assert_readable(web_server)
    files_stored(web_server)
    assert "up to date" in send() and web_server.stored == []
    second = Project(tmp_path / "second").site('languages = ["en"]').results(WITHDRAWN)
    second.build()
    assert "removed: certificates/demo/cw/en/pa1qaa.pdf" in send(project=second)
    assert online(web_server) == built(second)
    assert files_stored(web_server) == sorted(path for path, new in built(second).items() if before.get(path) != new)


def test_a_file_that_was_deleted_there_is_sent_again_and_a_folder_that_is_no_longer_needed_goes(site, web_server, send):
    site.site('languages = ["en", "de"]').build()
    send()
    (web_server.folder / "index.html").unlink()
    site.site('languages = ["en"]').build()
    send()
    assert online(web_server) == built(site) and not (web_server.folder / "de").exists()


def test_own_files_go_and_are_taken_back_but_the_record_does_not_name_them(site, web_server, send):
    site.write("output/drafts/for Jörg.txt", "Hello").write("output/.htaccess", "Options -Indexes")
    send()
    assert online(web_server) == built(site)
    assert b"drafts" not in gzip.decompress((web_server.folder / record.NAME).read_bytes())
    shutil.rmtree(site.output / "drafts")
    send()
    assert online(web_server) == built(site)


def test_others_files_are_neither_removed_nor_overwritten(site, web_server, send):
    send()
    theirs = put(web_server, {"en/notes.html": b"theirs", "photos/a.jpg": b"theirs"})
    assert "not in your folder: photos/" in (said := send_after(site, send, WITHDRAWN)) and "    en/notes.html" in said
    assert online(web_server) == built(site) | theirs
    for path in ("en/calls/pa1qaa.html", "index.html"):
        before = online(web_server) | put(web_server, {path: b"theirs"})
        assert "someone else's" in send_after(site, send, RESULTS, "--take-over", code=1)
        assert online(web_server) == before


def send_after(site, send, results, *options, code=0):
    site.results(results).build()
    return send(*options, code=code)


def test_a_file_that_someone_has_changed_there_is_not_removed(site, web_server, send):
    send()
    theirs = put(web_server, {"en/calls/pa1qaa.html": b"theirs"})
    assert "en/calls/pa1qaa.html" in send_after(site, send, WITHDRAWN).partition("left alone")[2]
    assert online(web_server) == built(site) | theirs


def test_a_withdrawn_certificate_that_someone_has_put_back_is_named_each_time(site, web_server, send):
    certificate = {path: content for path, content in built(site).items() if path.endswith("pa1qaa.pdf")}
    send_after(site, send, WITHDRAWN)
    put(web_server, certificate)
    assert "up to date" in (said := send()) and "certificates/demo/cw/en/pa1qaa.pdf" in said


def test_a_name_that_changes_only_in_case_is_removed_by_a_second_run(site, web_server, send):
    site.write("output/Rules.txt", "Hello")
    send()
    (site.output / "Rules.txt").unlink()
    site.write("output/rules.txt", "Hello")
    assert "once more, to remove Rules.txt" in send()
    send()
    assert [content for path, content in online(web_server).items() if path.lower() == "rules.txt"] == [b"Hello\n"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such rights and names")
def test_a_folder_that_visitors_cannot_read_and_a_name_that_cannot_be_sent_are_said(site, web_server, send):
    (web_server.folder / "assets").mkdir(0o700)
    assert "Only you may read assets on the server" in send()
    site.write("output/a\nb.txt", "Hello")
    assert "name cannot be sent" in send(code=1)


def test_a_site_from_the_zip_is_taken_over_only_on_request_and_what_stays_is_named(site, web_server, send):
    old = put(web_server, built(site))
    assert "add --take-over" in send_after(site, send, WITHDRAWN, code=1) and tree(web_server.folder) == old
    said = send("--take-over")
    assert said.partition("left alone")[2].split()[-len(old.keys() - built(site)) - 1 : -1] == sorted(
        old.keys() - built(site)
    )
    assert online(web_server) == old | built(site) and "up to date" in send()


@pytest.mark.parametrize(
    ("path", "code"), [("public/old/start.php", 1), ("assets/site.css", 1), ("cgi-bin/readme.txt", 0)]
)
def test_pages_and_files_in_the_way_need_a_take_over_and_other_files_do_not(web_server, send, path, code):
    put(web_server, {path: b"theirs"})
    assert ("--take-over" in send(code=code)) == bool(code) and (web_server.folder / path).read_bytes() == b"theirs"


def test_the_folder_of_a_different_site_is_refused(web_server, send, tmp_path):
    send()
    other, before = Project(tmp_path / "other").site('languages = ["en"]'), tree(web_server.folder)
    other.folder.rename(other.folder.with_name("sprint"))
    other.build()
    assert "the site of other contests (demo)" in send("--take-over", project=other, code=1)
    assert tree(web_server.folder) == before


@pytest.mark.parametrize("name", ["../outside.txt", "en/../../outside.txt", "/outside.txt", "..\\outside.txt", None])
def test_a_damaged_record_leads_nowhere(site, web_server, send, name):
    send()
    (outside := web_server.home / "outside.txt").write_bytes(b"mine")
    path = web_server.folder / record.NAME
    stored = json.loads(gzip.decompress(path.read_bytes()))
    stored["files"][name or "a"] = ["0", 4, None]
    path.write_bytes(gzip.compress(json.dumps(stored).encode())[: None if name else -9])
    assert "record of what was sent is damaged" in send(code=1)
    send("--take-over")
    assert outside.exists() and online(web_server) == built(site)


def test_a_record_from_a_newer_version_is_left_alone(web_server, send):
    put(web_server, {record.NAME: gzip.compress(b'{"format": 2}')})
    assert "Upgrade" in send("--take-over", code=1)


def test_a_link_on_the_server_is_not_followed(site, web_server, send):
    send()
    (web_server.folder / "certificates").rename(outside := web_server.home / "outside")
    link(web_server.folder / "certificates", outside)
    before = tree(outside)
    assert "needs certificates" in send_after(site, send, WITHDRAWN, code=1) and tree(outside) == before


@pytest.mark.parametrize("renames_over_files", [True, False], ids=["posix", "plain renaming"])
def test_a_connection_that_breaks_at_random_points_does_no_harm(site, web_server, send, renames_over_files):
    rng, web_server.renames_over_files = random.Random(30), renames_over_files
    old, breaks = {}, 0
    # A score of the same length gives pages of the same size, and only their content shows that they have arrived.
    for results in (RESULTS, WITHDRAWN.replace("100", "400"), WITHDRAWN.replace("100", "500")):
        site.results(results).build()
        new, is_sent = built(site), False
        files_stored(web_server)
        while not is_sent:
            there = online(web_server)
            web_server.commands_left = rng.randrange(8, 60) + breaks * (3 if web_server.protocol == "sftp" else 12)
            said = send(code=None)
            is_sent, now = "error" not in said, online(web_server)
            assert is_sent or "The connection has broken" in said or "does not answer" in said, said
            assert [path for path in files_stored(web_server) if there.get(path) == new[path]] == []
            whole = {path: content for path, content in now.items() if not path.endswith(DRAFT)}
            assert all(content in (old.get(path), new.get(path)) for path, content in whole.items())
            assert old.keys() - new.keys() <= whole.keys() or new.items() <= whole.items()
            assert old.keys() & new.keys() <= whole.keys() or not renames_over_files
            breaks += not is_sent
        assert online(web_server) == new
        assert_readable(web_server)
        old = new
    assert breaks > 5


def test_a_full_disk_is_a_sentence_and_leaves_no_part_of_a_file(site, web_server, send):
    web_server.room = 20_000
    assert "probably because your web space is full" in (said := send(code=1)) and "could not store assets/" in said
    assert online(web_server).items() < built(site).items()
    web_server.room = None
    send()
    assert online(web_server) == built(site)


def test_a_wrong_password_is_a_sentence_that_does_not_repeat_it(web_server, send, monkeypatch):
    monkeypatch.setenv("SITE_GEN_PASSWORD", "Wr0ng!")
    assert "does not accept this user and password" in (said := send(code=1)) and "Wr0ng" not in said
    assert web_server.passwords == ["Wr0ng!"]


def test_a_missing_folder_is_a_sentence_that_names_those_that_are_there(web_server, send):
    assert "no such folder" in (said := send(folder="/~/htdocs", code=1)) and "has: www." in said
    assert "Sent." in send(folder="/www/")


@pytest.mark.parametrize("protocol", ["sftp", "ftps"])
@pytest.mark.parametrize("listens", [True, False])
def test_a_server_that_does_not_answer_is_a_sentence(site, no_own_keys, monkeypatch, protocol, listens):
    monkeypatch.setattr(server, "PATIENCE_SECONDS", 0.3)
    with socket.socket() as mute:
        mute.bind((HOST, 0))
        if listens:
            mute.listen()
        result = run("deploy", site.root, "--web-space", f"{protocol}://me@{HOST}:{mute.getsockname()[1]}/www")
    assert result.exit_code == 1 and f"does not answer by {protocol.upper()}" in result.stderr


def test_a_server_that_stops_answering_is_a_sentence(web_server, send, monkeypatch):
    monkeypatch.setattr(server, "PATIENCE_SECONDS", 2)
    web_server.is_stalled = True
    assert "The connection has broken (no answer in time)" in send(code=1)


def test_a_host_that_allows_one_connection_gets_the_site_too(site, web_server, send):
    web_server.most_logins = 1
    send()
    assert online(web_server) == built(site)


@only_ftps
def test_files_that_a_list_leaves_out_are_neither_sent_again_nor_forgotten(site, web_server, send):
    web_server.hides_dot_files, web_server.longest_list = True, 1
    site.write("output/.htaccess", "Options -Indexes").write("output/.well-known/security.txt", "Hello")
    send()
    files_stored(web_server)
    assert "up to date" in send()
    send_after(site, send, WITHDRAWN)
    assert online(web_server) == built(site) and ".htaccess" not in files_stored(web_server)


@only_ftps
def test_an_own_file_that_a_short_list_hides_is_removed_when_it_can_be_seen(site, web_server, send):
    site.write("output/docs/a.txt", "Hello").write("output/docs/z.txt", "Hello")
    send()
    (site.output / "docs/z.txt").unlink()
    web_server.longest_list = 1
    assert "lists only a part of" in send()
    web_server.longest_list = None
    send()
    assert online(web_server) == built(site)


@pytest.mark.parametrize(
    ("line", "item"),
    [
        ("-rw-r--r--    1 1001     1001          512 Dec 20 06:30 a b.html", ("a b.html", ("file", 512))),
        ("-rw-r--r--   1 web club 7 Mär  2  2025 12 Jan 1 2020 x", ("12 Jan 1 2020 x", ("file", 7))),
        ("drwxr-xr-x+ 2 web Domain Users 4096 2026-01-02 10:00 en", ("en", ("folder", 0))),
        ("-rw-r--r-- 1 web 12 2048 Dec 20 06:30 a", ("a", ("file", 2048))),
        ("lrwxrwxrwx 1 0 0 4 Jan 02 10:00 www -> /var", ("www", ("link", 0))),
        ("12-20-26  06:30AM                 512 a b.html", ("a b.html", ("file", 512))),
        ("12-20-2026  06:30       <DIR>          en", ("en", ("folder", 0))),
    ],
)
def test_the_lines_of_an_ftp_list(line, item):
    assert list(ftps._items_in(f"total 8\r\n{line}\r\n")) == [(item[0], (*item[1], True))]


def deploy(site, *options, typed=None):
    result = run("deploy", site.root, *options, typed=typed)
    return result.exit_code, result.stderr


def test_no_password_goes_to_a_server_that_is_not_trusted(site, web_server):
    to = ("--web-space", web_server.address())
    code, said = deploy(site, *to, typed="y\n")
    assert code == 1 and f"--trust {web_server.fingerprint}" in said
    assert "not the one that you have named" in deploy(site, *to, "--trust", "SHA256:other")[1]
    assert web_server.passwords == []
    assert deploy(site, *to, "--trust", web_server.fingerprint)[0] == 0 and deploy(site)[0] == 0


@pytest.mark.parametrize(("answer", "code"), [("y", 0), ("", 1)])
def test_in_a_terminal_the_fingerprint_and_then_the_password_are_asked_for(site, web_server, monkeypatch, answer, code):
    monkeypatch.setattr(command, "is_terminal", lambda: True)
    monkeypatch.delenv("SITE_GEN_PASSWORD")
    result, said = deploy(site, "--web-space", web_server.address(), typed=f"{answer}\n{PASSWORD}\n")
    assert (result, bool(web_server.passwords)) == (code, not code) and web_server.fingerprint in said
    assert PASSWORD not in said and not any(PASSWORD.encode() in content for content in tree(site.root).values())


def test_a_changed_server_is_refused_until_its_new_fingerprint_is_named(site, web_server, send, monkeypatch):
    monkeypatch.setattr(command, "is_terminal", lambda: True)
    send()
    web_server.new_identity()
    web_server.passwords.clear()
    code, said = deploy(site, typed="y\n")
    assert (code, "has changed since the last time" in said, web_server.passwords) == (1, True, [])
    send()


@only_ftps
def test_a_certificate_that_can_be_verified_needs_no_yes_and_one_that_no_longer_can_is_refused(
    site, web_server, monkeypatch, tmp_path
):
    for _ in ("first", "renewed"):
        web_server.new_identity()
        monkeypatch.setenv("SSL_CERT_FILE", str(shutil.copy(web_server.certificate, tmp_path / "authority.pem")))
        assert deploy(site, "--web-space", web_server.address())[0] == 0
    web_server.new_identity()
    assert "has changed since the last time" in deploy(site)[1]


@only_ftps
def test_data_goes_within_the_tls_session_of_the_commands(send, monkeypatch):
    reused, check = [], ftps._Client._check

    def noting(client, connection):
        reused.extend([connection.session_reused] if connection is not client.sock else [])
        check(client, connection)

    monkeypatch.setattr(ftps._Client, "_check", noting)
    send()
    assert len(reused) > 40 and all(reused)


@only_ftps
def test_a_server_without_encryption_gets_no_password(web_server, send):
    web_server.offers_tls = False
    assert "offers no encryption" in send(code=1) and web_server.passwords == []


@only_sftp
@pytest.mark.parametrize("passphrase", [None, "open sesame"])
def test_an_ssh_key_needs_no_password(site, web_server, send, no_own_keys, monkeypatch, passphrase):
    web_server.user_key = asyncssh.generate_private_key("ssh-ed25519")
    options = {"rounds": 1, "ignore_few_rounds": True} if passphrase else {}
    web_server.user_key.write_private_key(no_own_keys / "id_ed25519", passphrase=passphrase, **options)
    monkeypatch.setenv("SITE_GEN_PASSWORD", passphrase or "")
    send()
    assert online(web_server) == built(site) and web_server.passwords == []


@only_sftp
def test_a_key_with_another_passphrase_does_not_keep_the_password_from_working(web_server, send, no_own_keys):
    key = asyncssh.generate_private_key("ssh-ed25519")
    key.write_private_key(no_own_keys / "id_ed25519", passphrase="other", rounds=1, ignore_few_rounds=True)
    assert "Sent." in send()


@only_sftp
def test_other_things_in_the_users_ssh_folder_do_not_keep_the_password_from_working(send, no_own_keys):
    (no_own_keys / "config").write_bytes(b"# J\xf6rg\nHost *\nIdentityFile gone\nPreferredAuthentications publickey")
    (no_own_keys / "id_rsa").write_text("No key")
    assert "Sent." in send()


@only_sftp
def test_a_passphrase_is_not_sent_as_a_password(web_server, send, no_own_keys):
    key = asyncssh.generate_private_key("ssh-ed25519")
    key.write_private_key(no_own_keys / "id_ed25519", passphrase=PASSWORD, rounds=1, ignore_few_rounds=True)
    assert "does not accept" in send(code=1) and web_server.passwords == []


def test_the_checks_of_deploy_hold_for_web_space_too(site, web_server, send):
    site.write("output/list.csv", "club,call,grid\nAlpha,DL1QAA,JO31ab")
    assert "looks private" in send(code=1)
    (site.results(WITHDRAWN).output / "list.csv").unlink()
    assert "stale" in send(code=1) and web_server.passwords == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ftp://me:s3cr3t@example.invalid/www", "without encryption"),
        ("sftp://me:s3cr3t@example.invalid/www", "holds a password"),
        ("ftps://me@club:s3cr3t@example.invalid/www", "holds a password"),
        ("sftp://me:s3cr3t/#?@example.invalid/www", "holds a password"),
        ("sftp://me@club:12/s3cr3t@example.invalid/www", "holds a password"),
        ("sftp://me@example..invalid/www", "name cannot be right"),
        ("sftp://me@example.invalid", "a folder"),
        ("sftp://me@example.invalid:99999/www", "needs sftp://"),
        ("me:s3cr3t@example.invalid:www", "needs sftp://"),
        ("ftps://me%0D%0ADELE%20x@example.invalid/www", "a character"),
    ],
)
def test_a_faulty_address_is_refused_and_not_repeated(text, words):
    with pytest.raises(Problem, match=words) as raised:
        parse_address(text)
    assert "s3cr3t" not in f"{raised.value.source} {raised.value.message}"


@pytest.mark.parametrize(
    ("text", "address", "from_home"),
    [
        ("SFTP://me@Example.invalid/~/a b/", ("sftp", "me", "example.invalid", 22, "/~/a b"), "./a b"),
        (f"ftps://{USER}@[::1]:2121/", ("ftps", USER, "::1", 2121, "/"), "/"),
        (
            "sftp://me@example.invalid:2222/var/www/me%40club",
            ("sftp", "me", "example.invalid", 2222, "/var/www/me@club"),
            None,
        ),
        ("sftp://me@example.invalid/~", ("sftp", "me", "example.invalid", 22, "/~"), "."),
    ],
)
def test_an_address_is_read_and_written_back(text, address, from_home):
    parsed = parse_address(text)
    assert parsed == WebAddress(*address) == parse_address(str(parsed))
    assert parsed.from_home == (from_home or parsed.folder)


def test_without_an_address_the_site_goes_where_it_has_last_arrived(site, web_server, send):
    code, said = deploy(site)
    assert code == 2 and "Say where" in said
    send()
    send(folder="/~/nowhere", code=1)
    site.results(WITHDRAWN).build()
    assert deploy(site)[0] == 0 and online(web_server) == built(site)
    assert deploy(site, "--web-space", web_server.address(), "--branch", "main")[0] == 2
    assert "last went to web space" in deploy(site, "--no-history")[1]


def test_failing_to_remember_is_no_error(site, web_server, send):
    site.write(".site-gen-sent", "A file in the folder's place")
    assert "Sent." in send()
