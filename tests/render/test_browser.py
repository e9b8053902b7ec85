"""The site in real Chromium, under a sub-path and from disk."""

import re
import shutil
import subprocess
import sys
from itertools import product
from string import ascii_uppercase
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, url2pathname, urlopen

import pytest
from axe_playwright_python.sync_playwright import Axe
from browsers import WCAG, serving
from playwright.sync_api import expect
from projects import MONTHS, ROOT, assert_sound_pdf, pdf_picture, pdf_text, season

from site_gen.render.archive.search import search_files

KINDS = [
    "index.html",
    "pages/about.html",
    "harbour-2021/index.html",
    "harbour-2021/results/cw/index.html",
    "harbour-2021/results/cw/world.html",
    "harbour-2021/results/cw/overlays.html",
    "harbour-2021/clubs.html",
    "harbour-2021/clubs/contestgruppe-eichenhugel.html",
    "harbour-2021/plaques.html",
    "harbour-2021/map.html",
    "history/harbour-dx-contest/cw/index.html",
    "history/harbour-dx-contest/cw/world.html",
    "harbour-party-2021/results/main/index.html",
    "harbour-party-2021/plaques.html",
    "history/harbour-dx-contest/finder.html?year=all&compare=DL8QEC+DK3QHU+DF7QXF",
    "history/harbour-dx-contest/statistics.html",
    "harbour-2021/results/cw/soapbox.html",
    "harbour-vhf-2021/index.html",
    "harbour-vhf-2021/rounds.html",
    "harbour-vhf-2021/standings/season.html",
    "calls/pa3qva.html",
    "calls/dk3qhu.html",
    "calls/dl8qec.html",
]


def suggestions(page, text):
    page.get_by_role("combobox").fill(text)
    return page.get_by_role("option")


def test_an_entrant_finds_their_certificate(open_page, site):
    page = open_page(site + "index.html", locale="de-AT", viewport={"width": 360, "height": 700})
    expect(page).to_have_url(site + "de/index.html")
    suggestions(page, "dl8qe").filter(has_text=re.compile(r"^DL8QEC\s*$")).click()
    expect(page.locator("h1")).to_have_text("DL8QEC")
    page.get_by_role("link", name="Nederlands").first.click()
    expect(page).to_have_url(site + "nl/calls/dl8qec.html")
    button = page.get_by_role("link", name="Certificaat (PDF)").first
    if site.startswith("file:"):  # From disk, a browser shows the file instead of saving a copy.
        with page.expect_request(re.compile(r"\.pdf$")) as request:
            button.click()
        saved = url2pathname(urlsplit(request.value.url).path)
    else:
        with page.expect_download() as download:
            button.click()
        saved = download.value.path()
    assert "Certificaat toegekend aan DL8QEC" in pdf_text(saved)


def test_the_root_page_chooses_by_script_and_region(open_page, project):
    for language in ("zh_CN", "zh_TW", "pt_BR", "pt_PT"):
        project.write(f"locales/{language}/LC_MESSAGES/messages.po", "")
    project.site('languages = ["zh_CN", "zh_TW", "pt_BR", "pt_PT"]').build()
    for wanted, chosen in {"zh-HK": "zh_TW", "zh": "zh_CN", "pt-AO": "pt_PT", "pt": "pt_BR"}.items():
        page = open_page((project.output / "index.html").as_uri(), locale=wanted)
        expect(page).to_have_url(re.compile(f"/{chosen}/index.html"))


@pytest.fixture
def twins(project, tmp_path):
    """The demo's QSO party with shared certificates, and beside it with a file for each."""
    shutil.rmtree(project.folder)
    shutil.copytree(ROOT / "content/contests/harbour-party-2021", project.folder)
    settings = 'languages = ["en", "de"]\nbase_url = "https://example.org/"\n'
    project.site(settings).build("-o", tmp_path / "each")
    project.site(settings + 'certificate_files = "shared"').build()
    return project.output, tmp_path / "each"


def test_a_shared_certificate_is_its_twin(open_page, twins):
    shared, each = twins
    with serving(shared) as url:
        for path, button, name, twin in (
            ("en/calls/n8qff.html", "Deutsch", "n8qff-demo-main-de.pdf", "main/de/n8qff.pdf"),
            (
                "en/demo/clubs/quarry-road-contesters.html",
                "Certificate (PDF)",
                "quarry-road-contesters-demo-clubs-en.pdf",
                "clubs/en/quarry-road-contesters.pdf",
            ),
        ):
            page = open_page(url + path, viewport={"width": 360, "height": 700})
            with page.expect_download() as download:
                page.get_by_role("button", name=button).click()
            assert download.value.suggested_filename == name
            assert_sound_pdf(saved := download.value.path())
            assert pdf_picture(saved).tobytes() == pdf_picture(each / "certificates/demo" / twin).tobytes()
            assert pdf_text(saved) == pdf_text(each / "certificates/demo" / twin)
            assert Axe().run(page, options=WCAG).violations_count == 0


def test_a_shared_certificate_says_when_it_cannot_work(open_page, twins):
    shared, _ = twins
    expect(open_page((shared / "en/calls/n8qff.html").as_uri()).get_by_text("opened from disk")).to_be_visible()
    with serving(shared) as url:
        page = open_page(url + "en/calls/n8qff.html", java_script_enabled=False)
        expect(page.locator("noscript .note")).to_be_visible()
        expect(page.get_by_role("button")).to_have_count(0)
        page = open_page(url + "en/calls/n8qff.html")
        (shared / "certificates/demo/shared.bin").write_bytes(b"of another build")
        page.get_by_role("button", name="Certificate (PDF)").click()
        expect(page.get_by_text("could not be loaded")).to_be_visible()


def test_the_web_fonts_load(open_page, served):
    page = open_page(served + "en/index.html")
    assert (
        page.evaluate("document.fonts.ready.then((fonts) => [...fonts].map((font) => font.status))") == ["loaded"] * 2
    )


def test_search_finds_portable_forms_operators_and_clubs(open_page, site):
    page = open_page(site + "en/harbour-2021/results/cw/world.html")
    expect(suggestions(page, "df7qxf").filter(has_text="EA8/DF7QXF")).to_have_count(1)
    expect(suggestions(page, "dl2qim").filter(has_text="DK3QHU operated by DL2QIM")).to_have_count(1)
    expect(suggestions(page, "paØqxz/p").first).to_have_text("PA0QXZ")
    expect(suggestions(page, "северный")).to_have_text(["Радиоклуб «Северный маяк» Club"])
    expect(suggestions(page, "zz9zz")).to_have_count(0)
    expect(page.get_by_text("No call sign or club found")).to_be_visible()
    suggestions(page, "eichenhügel")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Contestgruppe Eichenhügel")


@pytest.mark.parametrize(
    "typed", ["dl8qex", "dk8qec", "fl8qec", "dl8qce", "dlq8ec", "d8qec", "dl88qec", "ea8/dl9qec/p"]
)
def test_search_forgives_one_slip(open_page, served, typed):
    page = open_page(served + "en/index.html")
    expect(suggestions(page, typed).filter(has_text="DL8QEC").first).to_be_visible()
    expect(page.get_by_text("Only similar call signs were found")).to_be_visible()


def test_a_search_among_20000_calls_loads_at_most_100_kb(open_page, project):
    project.build()
    calls = [f"DL{digit}{''.join(letters)}" for digit in "12" for letters in product(ascii_uppercase, repeat=3)][
        :20_000
    ]
    for file in search_files(
        [SimpleNamespace(events=[SimpleNamespace(stations=[(call, call, ()) for call in calls])], clubs=[])]
    ):
        (project.output / file.path).write_bytes(file.content)
    page = open_page((project.output / "en/index.html").as_uri())
    loaded = ["assets/search.js"]
    page.on("request", lambda request: loaded.append(request.url.partition("/output/")[2]))
    page.get_by_role("combobox").press_sequentially("dl1xyz", delay=30)
    expect(page.get_by_role("option")).to_have_text(["DL1XYZ"])
    assert sum((project.output / path).stat().st_size for path in loaded if path.endswith(".js")) <= 100_000


def test_sorting_and_filtering(open_page, site):
    page = open_page(site + "de/harbour-2021/results/cw/world.html")
    table = page.locator("table").first
    table.get_by_role("button", name="Endpunktzahl").dblclick()
    scores = [int(text.replace(".", "")) for text in table.locator("tbody td:nth-child(4)").all_inner_texts()]
    assert scores == sorted(scores) != sorted(scores, key=str)
    page.get_by_label("Diese Seite filtern").fill("paØ niederl")
    assert {text[:3] for text in page.locator("tbody th:visible").all_inner_texts()} == {"PA0"}
    expect(page.locator("output")).to_contain_text("von 150")


def test_a_map_popup_leads_to_the_results(open_page, site):
    page = open_page(site + "nl/harbour-2021/map.html")
    page.locator(".map-marker").first.click()
    expect(page.locator(".leaflet-popup")).to_contain_text("Verenigde Staten")
    page.locator(".leaflet-popup-content a").first.press("Enter")  # A click can miss while the map pans.
    expect(page).to_have_url(re.compile("results/ssb/country-k.html"))


@pytest.mark.parametrize("width", [360, 1280])
def test_the_land_is_where_it_belongs(open_page, served, width):
    is_painted = """([lat, lon]) => {
        map_0.setView([lat, lon], 5, { animate: false });
        return new Promise((done) => setTimeout(() => {
            const canvas = document.querySelector("#map_0 canvas");
            done(canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[3] > 0);
        }, 100));
    }"""
    page = open_page(
        f"{served}en/harbour-2021/clubs/contestgruppe-eichenhugel.html", viewport={"width": width, "height": 800}
    )
    land = {
        "Germany": (51, 10),
        "Kansas": (38, -98),
        "Chukotka": (67, -178),
        "Fiji": (-17.8, 178),
        "Antarctica": (-80, 20),
    }
    sea = {"Atlantic": (30, -40), "Caspian": (42, 51), "Norwegian Sea": (67, 0), "Coral Sea": (-17, 155)}
    assert {name for name, point in (land | sea).items() if page.evaluate(is_painted, point)} == land.keys()


@pytest.mark.parametrize("path", KINDS)
def test_each_kind_of_page_is_accessible_and_fits_a_phone(open_page, served, path):
    for language, scheme, width in (("en", "light", 1280), ("de", "dark", 360)):
        page = open_page(f"{served}{language}/{path}", color_scheme=scheme, viewport={"width": width, "height": 800})
        expect(page.locator("output", has_text="…")).to_have_count(0)
        page.evaluate("document.querySelector('details')?.setAttribute('open', '')")
        found = Axe().run(page, options=WCAG)
        assert found.violations_count == 0, found.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_map_of_four_rounds_fits_a_phone(open_page, project):
    season(project, "\n".join(f"{month},PA1QAA,A,5" for month in MONTHS[:4])).site('languages = ["nl"]').build()
    page = open_page((project.output / "nl/demo/map.html").as_uri(), viewport={"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_root_the_404_page_and_open_suggestions_are_accessible(open_page, served):
    pages = [open_page(served + path, locale="ja") for path in ("index.html", "404.html", "en/index.html")]
    expect(pages[0].get_by_role("link")).to_have_text(["English", "Deutsch", "Nederlands"])
    expect(suggestions(pages[2], "dl")).to_have_count(8)
    for page in pages:
        found = Axe().run(page, options=WCAG)
        assert found.violations_count == 0, found.generate_report()


def test_without_scripts_links_still_lead_to_the_certificate(open_page, site):
    page = open_page(site + "index.html", java_script_enabled=False)
    for name in ("English", "CW results", "Germany", "DL8QEC"):
        page.get_by_role("link", name=name).first.click()
    expect(page.get_by_role("link", name="Certificate (PDF)").first).to_be_visible()


def test_users_text_stays_text(open_page, project):
    text = "</script><script>alert(1)</script><img src=x> {{7*7}} {% x ${x} ` =1+1"
    project.site(f'title = "{text}"').contest(top=f'title = "{text}"', bottom="[overrides]\nmin_logs = 1")
    project.results(f"call,category,score,name,club,operators\n3D2QA,MM,5,{text},{text},3D2QB 3D2QC 3D2QD 3D2QE")
    project.table("clubs.csv", f"name,country,lat,lon\n{text},3D2,-17,179.5")
    homes = [*(f"{text},3D2Q{x},-17,-179.5" for x in "BCD"), f"{text},3D2QE,-17,179.5"]
    project.table("members.csv", "\n".join(["club,call,lat,lon", *homes]))
    project.table("plaques.csv", f"title,category,sponsor\n{text},CLUB DX,{text}").build()
    assert pdf_text(project.output / "certificates/demo/cw/en/3d2qa.pdf").count(text) == 2

    page = open_page((project.output / "en/demo/plaques.html").as_uri())
    expect(page.locator(".sponsor")).to_have_text(f"Sponsor: {text}")
    page.locator(".map-marker").click()
    expect(page.locator(".leaflet-popup-content a")).to_have_text(text)
    suggestions(page, "script").filter(has_text=text).click()
    expect(page.locator("h1")).to_have_text(text)
    # The members live across the date line from the centre, and are drawn inside the circle.
    circle, square = page.locator(".club-circle").bounding_box(), page.locator(".map-marker").bounding_box()
    assert circle["x"] < square["x"] < square["x"] + square["width"] < circle["x"] + circle["width"]
    page.get_by_role("link", name="3D2QA").click()
    expect(page.locator(".lead")).to_contain_text(text)


def test_tiles_come_only_when_set_and_with_their_credit(open_page, project, served):
    tiles = f'[map]\ntiles = "{served}assets/icon.svg?{{z}}/{{x}}/{{y}}"\n'
    assert "without their credit" in project.site(tiles).findings("warning")[0]["message"]
    credit = "<b>A</b> &copy; <a href='https://example.org/b'>B</a>, [C](https://example.org/c), [D](javascript:x)"
    project.site(f'{tiles}attribution = "{credit}"').build("--strict")
    page = open_page((project.output / "en/demo/map.html").as_uri())
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    expect(page.locator("figcaption")).to_contain_text("<b>A</b> © B, C, [D](javascript:x)")
    links = page.locator("figcaption a").evaluate_all("(links) => links.map((link) => link.href)")
    assert links[1:] == ["https://example.org/b", "https://example.org/c"]


def test_a_map_has_lakes_towns_a_scale_and_the_locator_grid(open_page, site):
    page = open_page(site + "en/harbour-2021/map.html")
    page.evaluate("new Promise(requestAnimationFrame)")  # While the map zooms to its first view, it takes no other.
    expect(page.locator(".leaflet-zoom-anim")).to_have_count(0)
    written_around = """([lat, lon, zoom]) => {
        const written = [];
        CanvasRenderingContext2D.prototype.fillText = (text) => written.push(text);
        map_0.setView([lat, lon], zoom, { animate: false });
        return written;
    }"""
    wide, near = (set(page.evaluate(written_around, [44, -87, zoom])) for zoom in (4, 7))
    assert {"Chicago", "EN"} <= wide
    assert {"Green Bay", "EN54", "EN63"} <= near - wide
    expect(page.locator(".leaflet-control-scale")).to_contain_text("km")
    middle = """() => {
        const canvas = document.querySelector("#map_0 canvas");
        return [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data].join();
    }"""
    page.wait_for_function(f"({middle})() === '221,232,240,255'")  # Lake Michigan has the sea's colour.


def test_serve_reloads_and_keeps_the_last_good_site(open_page, project):
    project.site('base_url = "https://example.org/our/results/"')
    command = [sys.executable, "-m", "site_gen", "serve", project.root, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/our/results/", server.stderr.readline())[0]
            page = open_page(url + "en/calls/dl1qaa.html", tolerate="404")
            project.results("call,category,score\nDL1QAA,SO-LP-ALL,lots")
            expect(page.get_by_role("alert")).to_contain_text('cw.csv:2: score "lots"')
            page.reload()
            expect(page.locator(".score")).to_have_text("100 points")
            project.results("call,category,score\nDL1QAA,SO-LP-ALL,200")
            expect(page.locator(".score")).to_have_text("200 points")
            project.write("locales/en/LC_MESSAGES/messages.po", 'msgid "Low Power"\nmsgstr "Barefoot"')
            expect(page.locator(".result")).to_contain_text("Barefoot")
            project.write("templates/call.html", "{{ no_such_name }}")
            expect(page.get_by_role("alert")).to_contain_text("templates/call.html:1")
            page.reload()
            expect(page.locator(".result")).to_contain_text("Barefoot")
            assert urlopen(url + "certificates/demo/cw/nl/dl1qaa.pdf").read().startswith(b"%PDF")
            assert urlopen(url + "de").url == url + "de/"
            page.goto(url + "no/such/page/at/all")
            expect(page.get_by_role("link").first).to_have_attribute(
                "href", "https://example.org/our/results/en/index.html"
            )
            with pytest.raises(HTTPError, match="403"):
                urlopen(Request(url, headers={"Host": "elsewhere.example"}))
        finally:
            server.terminate()
    assert not project.output.exists()
