"""The committee's own certificate: artwork, layout and fonts, printing, and shared files."""

import io
import shutil
import subprocess
from pathlib import Path

import pypdfium2
import pytest
import zxingcpp
from artwork import bar_font, variable_bar_font
from PIL import Image
from projects import CONTEST, assert_sound_pdf, needed, pdf_picture, pdf_text, run, tree
from pypdf import PdfReader

from site_gen.inputs.site.designs import OUR_LAYOUT
from site_gen.render.certificates import shards
from site_gen.render.certificates.fonts import font_file, font_of, packaged_font
from site_gen.render.certificates.shaping import shaped

EN = "certificates/demo/cw/en"
NOTO = Path("/usr/share/fonts/truetype/noto")
NAMES = {"Arabic": "محمد بن عبد الله", "Hebrew": "דוד בן גוריון", "Devanagari": "श्रीकृष्ण द्विवेदी", "Thai": "สมศักดิ์ น้ำใจดี"}
CALL = '[[field]]\nshow = "call"\ny = 10\n'


def image_file(size, colour, kind="PNG", mode="RGB"):
    saved = io.BytesIO()
    Image.new("RGB" if mode == "P" else mode, size, colour).convert(mode).save(saved, kind)
    return saved.getvalue()


def designed(project, settings):
    return project.site('languages = ["en"]\nbase_url = "https://example.org/"').contest(
        bottom=f"[certificate]\n{settings}"
    )


def box_of(path, words):
    """Left, top, right and bottom, in percent of the page."""
    page = pypdfium2.PdfDocument(path)[0]
    text = page.get_textpage()
    start, count = text.search(words).get_next()
    left, bottom, right, top = zip(*(text.get_charbox(index) for index in range(start, start + count)), strict=True)
    width, height = page.get_size()
    return (
        100 * min(left) / width,
        100 - 100 * max(top) / height,
        100 * max(right) / width,
        100 - 100 * min(bottom) / height,
    )


@pytest.mark.parametrize(
    ("kind", "mode"), [("PNG", "RGB"), ("PNG", "P"), ("PNG", "RGBA"), ("JPEG", "RGB"), ("JPEG", "CMYK")]
)
def test_a_background_turns_the_page_and_is_never_stretched(project, kind, mode):
    colour = (255, 0, 255, 0) if mode == "CMYK" else (0, 255, 0)
    project.table("art", image_file((600, 900), colour, kind, mode)).results(
        "call,category,score\nDL1QAA,MM,5\nK1QAA,MM,4"
    )
    designed(project, 'background = "art"').build("--strict")
    for call, paper in (("dl1qaa", (596, 842)), ("k1qaa", (612, 792))):
        picture = pdf_picture(project.output / EN / f"{call}.pdf", scale=1)
        assert picture.size == paper
        left, top, right, bottom = picture.getchannel("B").point(lambda blue: 255 * (blue < 50)).getbbox()
        assert (right - left) / (bottom - top) == pytest.approx(600 / 900, abs=0.01)
    assert zxingcpp.read_barcodes(pdf_picture(project.output / EN / "k1qaa.pdf"))


def test_a_transparent_logo_lets_the_background_through(project):
    project.table("art.png", image_file((900, 636), (0, 255, 0))).table(
        "logo.png", image_file((90, 90), (9, 9, 9, 0), mode="RGBA")
    )
    designed(project, 'background = "art.png"\nlogo = "logo.png"').build()
    assert pdf_picture(project.output / EN / "dl1qaa.pdf", scale=1).getpixel((421, 515)) == (0, 255, 0)


def test_a_contests_keys_win_over_the_sites_and_leave_other_years_alone(project):
    project.site('[certificate]\nsigner = "Old Hand"\nsigner_title = "Director"').year(
        2020, "call,category,score\nDL1QAA,MM,5"
    )
    project.build()
    before = (project.output / "certificates/y2020/cw/en/dl1qaa.pdf").read_bytes()
    project.contest(bottom='[certificate]\nsigner = "New Hand"').build()
    assert "New Hand Director" in pdf_text(project.output / EN / "dl1qaa.pdf")
    assert (project.output / "certificates/y2020/cw/en/dl1qaa.pdf").read_bytes() == before


def test_a_layout_places_its_fields_and_long_text_fits(project):
    shutil.copy(font_file("BlackIt").with_suffix(".otf"), project.folder / "own.otf")
    project.results(f"call,category,score,name\nDL1QAA,MM,5,{'Wolfeschlegel ' * 9}Z").table(
        "layout.toml",
        """
        [[field]]
        show = "call"
        x = 5
        y = 10
        align = "left"
        size = 40
        font = "own.otf"
        [[field]]
        show = "name"
        x = 50
        y = 50
        width = 40
        align = "right"
        size = 30
        [[field]]
        text = { en = "Well done", de = "Gut gemacht" }
    """,
    )
    designed(project, 'layout = "layout.toml"').build("--strict")
    path = project.output / EN / "dl1qaa.pdf"
    assert box_of(path, "DL1QAA")[:2] == pytest.approx((5, 12), abs=1)
    assert box_of(path, "Wolfeschlegel")[0] == pytest.approx(50, abs=0.5)
    assert box_of(path, "Well done")[2] == pytest.approx(90, abs=0.5)
    assert "SourceSansProBlackIt" in path.read_bytes().decode("latin-1")
    assert_sound_pdf(path)


def test_our_own_design_is_a_layout_to_copy(project):
    designed(project, "").build()
    ours = (project.output / EN / "dl1qaa.pdf").read_bytes()
    designed(project.table("copy.toml", OUR_LAYOUT.read_bytes()), 'layout = "copy.toml"').build()
    assert (project.output / EN / "dl1qaa.pdf").read_bytes() == ours


@pytest.mark.parametrize(
    ("layout", "row", "words"),
    [
        (
            CALL + '[[field]]\nshow = "name"\nsise = 9',
            6,
            '`field.sise` is not a known key, so it would have no effect. Did you mean "size"',
        ),
        (CALL + '[[field]]\nshow = "nome"', 5, "`field.show`"),
        (CALL + 'colour = "red"', 4, "`field.colour`"),
        (CALL + "x = 60\nwidth = 60", 5, "`field.width` and `x` add up"),
        (CALL + '[[field]]\nshow = "name"\ny = 120', 6, "`field.y`"),
        (CALL + "[[field]]\ny = 50", 4, "`field.show` is missing"),
        ('[[field]]\nshow = "call"', 1, "`field.y` is missing"),
        ('[[field]]\nshow = "name"\ny = 1', None, 'No field has `show` = "call"'),
        (CALL + 'font = "layout.toml"', 4, "`field.font`"),
        (CALL + 'only_for = ["entry", "clubs"]', 4, "`field.only_for`"),
        (CALL + "only_for = []", 4, "`field.only_for`"),
        (CALL + 'only_for = ["entry", "checklog"]', None, 'No field has `show` = "call" for "club"'),
    ],
    ids=range(12),
)
def test_a_mistake_in_a_layout_names_its_key_and_line(project, layout, row, words):
    error = designed(project.table("layout.toml", layout), 'layout = "layout.toml"').error()
    assert (error["file"], error["row"]) == (f"{CONTEST}/layout.toml", row)
    assert words in error["message"]


def warnings_of(project, layout):
    return designed(project.table("layout.toml", layout), 'layout = "layout.toml"').findings("warning")


@pytest.mark.parametrize(
    ("fields", "rows"),
    [
        ('show = "score"\ny = 98', [4]),
        ('show = "qr_code"\ny = 95', [4]),
        ('show = "score"\nx = 100\ny = 50', [4]),
        ('show = "score"\ny = 90\n[[field]]\nshow = "places"', [7]),
        ('show = "score"\ny = 90\nheight = 10\n[[field]]\nshow = "places"', []),
        ('show = "score"\ny = 95\n[[field]]\nshow = "plaques"', []),
        ('show = "score"\nx = 50\nwidth = 50\ny = 50', []),
    ],
    ids=["text", "picture", "right", "follower", "shrunk", "not shown", "at the edge"],
)
def test_a_field_that_runs_off_the_page_gets_a_warning(project, fields, rows):
    warnings = warnings_of(project, f"{CALL}[[field]]\n{fields}")
    assert [(one["file"], one["row"]) for one in warnings] == [(f"{CONTEST}/layout.toml", row) for row in rows]


def test_that_warning_names_a_certificate_that_shows_it(project):
    project.results("call,category,score,name\nDL1QAA,MM,5,\nDL1QAB,MM,4,Jo\nDL1QAC,MM,3,Al")
    (warning,) = warnings_of(project, CALL + '[[field]]\nshow = "name"\ny = 95\n[[field]]\nshow = "score"')
    assert 'The field "score" runs off the page on the certificate of DL1QAB' in warning["message"]


def test_a_fixed_text_is_held_to_its_own_font(project):
    project.table("own.ttf", bar_font("山"))
    fields = [("山", ""), ("山山", "own.ttf"), ("田", "own.ttf")]
    layout = CALL + "".join(f'[[field]]\ntext = "{text}"\nfont = "{font}"\n' for text, font in fields)
    (warning,) = warnings_of(project, layout)
    assert warning["row"] == 4
    assert 'left off: 2 texts of the layout ("山", "田").' in warning["message"]


def test_a_field_can_be_for_some_kinds_of_certificate(project):
    project.results("call,category,score,club,overlay\nDL1QAA,SO-LP-ALL,5,Alpha,ROOKIE\nDL1QAB,CHECKLOG,,,")
    project.table("clubs.csv", "name,country\nAlpha,DL").table(
        "layout.toml",
        """
        field = [
            { show = "frame", only_for = "club" },
            { show = "call", y = 10 },
            { text = "Bravo", only_for = ["entry", "club"] },
            { text = "Thanks", only_for = "checklog" },
            { text = "73" },
        ]
    """,
    )
    designed(project, 'layout = "layout.toml"\n[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"').build()
    paths = {path.stem: path for path in project.output.rglob("*.pdf")}
    assert {name: pdf_text(path) for name, path in paths.items()} == {
        "dl1qaa": "DL1QAA Bravo 73",
        "dl1qaa_overlay": "DL1QAA Bravo 73",
        "dl1qab": "DL1QAB Thanks 73",
        "alpha": "Alpha Bravo 73",
    }
    assert box_of(paths["dl1qab"], "73") == box_of(paths["dl1qaa"], "73")
    framed = [name for name, path in paths.items() if pdf_picture(path, scale=1).getpixel((25, 300)) != (255, 255, 255)]
    assert framed == ["alpha"]


@pytest.mark.parametrize("files", ["each", "shared"])
def test_one_variable_font_gives_both_weights(project, files):
    project.table("own.ttf", variable_bar_font("I"))
    field = '[[field]]\ntext = "I"\nfont = "own.ttf"\nsize = 100\n'
    project.table("layout.toml", f"{CALL}{field}y = 30\n{field}y = 60\nbold = true")
    designed(project, 'layout = "layout.toml"').site(f'languages = ["en"]\ncertificate_files = "{files}"').build()
    page = pdf_picture(whole(project.output, f"{EN}/dl1qaa.pdf"), scale=1)
    thicknesses = [sum(page.getpixel((x, y))[0] < 128 for x in range(page.width)) for y in (240, 420)]
    assert thicknesses == pytest.approx([40, 70], abs=1)


def test_plaques_are_named_and_listed_clubs_get_a_certificate(project):
    project.contest(bottom='[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"').table(
        "clubs.csv", "name,country\nAlpha,DL\nBeta,DL"
    )
    project.results("call,category,score,club\nDL1QAA,MM,1500,Alpha")
    project.table("plaques.csv", "title,title_de,category\nWorld,Welt,MM\nTop club,,CLUB DX").build()
    assert "Plakette: Welt" in pdf_text(project.output / "certificates/demo/cw/de/dl1qaa.pdf")
    club = pdf_text(project.output / "certificates/demo/clubs/en/alpha.pdf")
    assert "Alpha 1 log Club competition 1,500 points Plaque: Top club 1st of 1 club DX clubs" in club
    assert "certificates/demo/clubs/nl/alpha.pdf" in project.page("nl/demo/clubs/alpha.html")
    assert not (project.output / "certificates/demo/clubs/en/beta.pdf").exists()


def test_text_is_kerned():
    fonts = (packaged_font(False),)
    assert shaped("AV", fonts).width < shaped("A", fonts).width + shaped("V", fonts).width


def noto(script):
    path = NOTO / f"NotoSans{script}-Regular.ttf"
    return needed(path.exists() and path, "Noto fonts")


def test_right_to_left_text_is_joined_and_ordered():
    arabic = font_of(noto("Arabic").read_bytes())
    line = shaped("محمد (Mo) 73", (packaged_font(False), arabic))
    assert line.runs[-1].font is arabic
    assert arabic.shaper.get_nominal_glyph(ord("ح")) not in line.runs[-1].glyphs
    spelt = ["".join(sorted(run.font.texts.get(glyph, "") for glyph in run.glyphs)).strip() for run in line.runs[:-1]]
    assert list(filter(None, spelt)) == ["37", "(", "Mo", ")"]


@pytest.mark.parametrize("files", ["each", "shared"])
def test_other_scripts_are_selectable_as_the_right_text(project, files, tmp_path):
    fonts = [f"{script}.ttf" for script in NAMES]
    for script, name in zip(NAMES, fonts, strict=True):
        project.write(f"content/{name}", noto(script).read_bytes())
    project.site(f'languages = ["en"]\ncertificate_files = "{files}"\n[certificate]\nfallback_font = {fonts}')
    rows = [f"DL{number}QAA,MM,5,{name}" for number, name in enumerate(NAMES.values())]
    project.results("\n".join(["call,category,score,name", *rows])).build("--strict")
    for number, name in enumerate(NAMES.values()):
        (path := tmp_path / "one.pdf").write_bytes(whole(project.output, f"{EN}/dl{number}qaa.pdf"))
        extracted = subprocess.run([needed(shutil.which("pdftotext"), "pdftotext"), path, "-"], capture_output=True)
        assert name in extracted.stdout.decode()
        assert_sound_pdf(path)


def whole(site, address):
    if (site / address).exists():
        return (site / address).read_bytes()
    folder = site / "certificates/demo"
    tails = {}
    for path in folder.glob("*-*.bin"):
        tails |= shards.unpacked(path.relative_to(folder.parents[1]).as_posix(), path.read_bytes())
    return (folder / "shared.bin").read_bytes() + tails[address]


@pytest.fixture
def many(project):
    rows = [f"DL{n % 10}QA{chr(65 + n // 10)},MM,{1000 + n},Name {n}" for n in range(200)]
    project.site('base_url = "https://example.org/"\ncertificate_files = "shared"')
    return project.results("\n".join(["call,category,score,name", *rows]))


def test_shared_certificates_are_small_and_diff_names_them(many):
    assert "600 certificates" in many.build().stderr
    sizes = [path.stat().st_size for path in many.output.glob("certificates/demo/*-*.bin")]
    assert sum(sizes) / 600 <= 1000
    assert max(sizes) <= 100_000
    many.results((many.folder / "cw.csv").read_text().replace("Name 7\n", "Jo\n"))
    changes = run("diff", many.root).stdout.partition("certificates (3)")[2].split()
    assert changes[:2] == ["certificates/demo/cw/de/dl7qaa.pdf:", "changed"]


def test_a_build_suggests_sharing_where_artwork_is_large(project):
    noise = io.BytesIO()
    Image.effect_noise((1500, 1000), 60).save(noise, "PNG")
    project.table("art.png", noise.getvalue()).contest(bottom='[certificate]\nbackground = "art.png"')
    project.results("call,category,score\nDL1QAA,MM,5\nDL1QAB,MM,4")
    assert 'certificate_files = "shared"' in project.build("--strict").stderr
    assert "shared" not in project.contest().build().stderr


def test_certificates_to_one_file(project, tmp_path):
    project.table("art.png", image_file((900, 600), "white")).contest(bottom='[certificate]\nbackground = "art.png"')
    project.results("call,category,score\nDL1QAA,MM,9\nEA8/DL1QAB,MM,8\nDL1QAC,MM,7")

    def pages(*options):
        assert run("certificates", project.root, "--to", tmp_path / "all.pdf", *options).exit_code == 0
        return [page.extract_text() for page in PdfReader(tmp_path / "all.pdf").pages]

    assert len(pages()) == 3
    content = (tmp_path / "all.pdf").read_bytes()
    assert (content.count(b"/Subtype /Image"), content.count(b"/FontFile2")) == (1, 2)
    assert_sound_pdf(tmp_path / "all.pdf")
    assert "Urkunde" in pages()[0]
    assert len(pages("--first-places")) == 2
    (page,) = pages("--call", "dl1qab", "--language", "nl")
    assert "Certificaat" in page
    assert "CONCEPT" not in page
    project.contest(top="provisional = true")
    assert "DRAFT" in pages("--call", "DL1QAC", "--language", "en")[0]


def test_the_one_file_stays_out_of_sites_and_off_other_files(project):
    project.build()
    before = tree(project.root)
    for path in (project.output / "all.pdf", project.folder / "cw.csv"):
        assert run("certificates", project.root, "--to", path).exit_code == 1
    assert tree(project.root) == before
