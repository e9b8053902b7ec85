"""The desk shows homes and writes files, so it must answer nobody else."""

import io

import pytest
from desks import KEY, ORIGIN, Desk
from projects import tree

from site_gen.desk import app
from site_gen.desk.editing.uploads import Upload
from site_gen.inputs.formats import limits

RESULTS = "call,category,score\nDL1QAA,A,500\n"


@pytest.fixture
def desk(project):
    return Desk(project.root)


def every_address(desk):
    values = {
        "contest": "demo",
        "table_id": "x",
        "event": "cw",
        "club": "x",
        "column": "x",
        "kind": "clubs",
        "key": "logo",
    }
    for rule in desk.client.application.url_map.iter_rules():
        address = rule.build({"name": "site.css", **values}, append_unknown=False)[1]
        yield "POST" if "POST" in rule.methods else "GET", address


def test_nothing_answers_without_the_key(desk):
    stranger = desk.client.application.test_client()
    addresses = [*every_address(desk), ("GET", "/?key=wrong"), ("GET", "/?key=ü"), ("GET", "/nowhere")]
    assert len(addresses) > 30
    for method, address in addresses:
        response = stranger.open(address, method=method, headers={"Origin": ORIGIN})
        assert (response.status_code, "Set-Cookie" in response.headers) == (403, False), address


@pytest.mark.parametrize("origin", [None, "null", "http://localhost:8001", "https://example.org"])
def test_nothing_is_written_from_another_origin_even_with_the_key(desk, origin):
    before = tree(desk.root / "content")
    for address in (address for method, address in every_address(desk) if method == "POST"):
        assert desk.client.post(f"{address}?key={KEY}", headers={"Origin": origin} if origin else {}).status_code == 403
    assert tree(desk.root / "content") == before


def test_a_page_on_another_port_cannot_use_the_cookie(desk):
    for elsewhere in ("same-site", "cross-site"):
        assert desk.client.get("/", headers={"Sec-Fetch-Site": elsewhere}).status_code == 403
    assert desk.client.get("/", headers={"Sec-Fetch-Site": "same-origin"}).status_code == 200
    assert "HttpOnly" in desk.client.get(f"/?key={KEY}").headers["Set-Cookie"]


@pytest.mark.parametrize("address", ["/", "/contests/demo/", "/nowhere"])
def test_each_answer_tells_the_browser_to_keep_it_to_itself(desk, address):
    headers = desk.client.get(address).headers
    assert set(headers["Content-Security-Policy"].split("; ")) == {
        "default-src 'self'",
        "img-src 'self' data:",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    }
    for name in ("Cross-Origin-Resource-Policy", "Cross-Origin-Opener-Policy", "Referrer-Policy"):
        assert headers[name] == "same-origin"
    assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")


def cookies_of(desk):
    """Returns the cookie with the key and the one with a message, each by its name."""
    response = desk.client.post(f"/?key={KEY}", headers={"Origin": ORIGIN, "Referer": f"{ORIGIN}/"})
    return {cookie.partition("=")[0]: cookie for cookie in response.headers.getlist("Set-Cookie")}


def test_cookies_stay_with_the_site_and_two_desks_do_not_share_them(desk):
    cookies = cookies_of(desk)
    assert ["SameSite=Strict" in cookie for cookie in cookies.values()] == [True, True]
    assert cookies.keys().isdisjoint(cookies_of(Desk(desk.root)))


@pytest.mark.parametrize(
    "name", ["../../../x.csv", "..\\..\\..\\x.csv", "/tmp/x.csv", "C:\\x.csv", "...csv", "CON.csv", "a:b.csv"]
)
def test_an_uploads_name_chooses_no_folder(desk, tmp_path, name):
    before = set(tree(tmp_path))
    desk.open("/contests/demo/").press("Add rosters", files={name: "club,call\nAlpha,DL1QAA"})
    desk.open("/contests/demo/").press("Read the files", {"event": name, "start": "2025-01-01"}, {name: RESULTS})
    added = {path for path in set(tree(tmp_path)) - before if ".site-gen-" not in path}
    assert len(added) == 2 and all(path.startswith("project/content/contests/demo/") for path in added)
    assert not set(Upload(name, b"").name) & set("/\\:")


def test_an_address_names_no_other_folder(desk):
    for address in ("/contests/../", "/contests/%2e%2e/details", "/assets/..%2fdesk.css"):
        assert desk.client.get(address).status_code == 404


def test_uploads_have_the_readers_limits(desk, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 1)
    assert "more than 1 rows" in desk.open("/contests/demo/").press("Replace", files={"a.csv": RESULTS}).failure
    monkeypatch.setattr(limits, "FILE_BYTES", 50_000)
    assert "larger than" in desk.press("Replace", files={"a.csv": RESULTS * 2000}).failure


def test_too_much_at_once_is_a_sentence(project, monkeypatch):
    monkeypatch.setattr(app, "_UPLOAD_BYTES", 100)
    data = {"files": (io.BytesIO(b"x" * 1000), "a.csv")}
    response = Desk(project.root).client.post("/", data=data, headers={"Origin": ORIGIN})
    assert (response.status_code, "too much at once" in response.text) == (413, True)


def test_cells_stay_text(project):
    text = "<script>alert(1)</script>{{7*7}}"
    project.contest(rules="open", top=f'title = "{text}"', bottom=f'[club_aliases]\n"{text}" = ["x{text}"]')
    project.results(f"call,category,score,club,{text}\nDL1QAA,{text},5,y{text},1\nDL1QAB,{text},5,{text},1")
    project.table("clubs.csv", f"name,country\n{text},DL").table(
        "plaques.csv", f"title,category,sponsor\n{text},*,{text}"
    )
    desk = Desk(project.root)
    pages = [desk.page, desk.open("/contests/demo/").page, desk.follow("cw.csv").page]
    pages += [desk.follow(step).page for step in ("Details", "Problems", "Publish", "Clubs", "alert(1)", "Awards")]
    pages.append(desk.open("/contests/demo/awards?explain=DL1QAA").page)
    assert all(
        "&lt;script&gt;alert(1)&lt;/script&gt;{{7*7}}" in page and "<script>" not in page.lower() for page in pages
    )


def test_a_bug_is_a_sentence_and_no_traceback(desk, monkeypatch):
    monkeypatch.setattr("site_gen.preview.watching.examine", lambda *_: 1 / 0)
    desk.workspace.forget()
    response = desk.client.get("/contests/demo/")
    assert (response.status_code, "went wrong" in response.text, "Traceback" in response.text) == (500, True, False)


def test_broken_settings_are_a_sentence_on_each_page(project):
    desk = Desk(project.table("contest.toml", "rules = open").root)
    assert "not valid TOML" in desk.follow("demo").text
    for page in ("", "details", "clubs", "awards"):
        response = desk.client.get(f"/contests/demo/{page}")
        assert (response.status_code, "Problems" in response.text) == (409, True)
    assert "cannot be built" in desk.follow("Publish").text
