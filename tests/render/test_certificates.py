import io
from itertools import pairwise

import pypdfium2
import pytest
import zxingcpp
from artwork import bar_font
from fontTools.ttLib import TTFont
from PIL import Image
from projects import pdf_picture, pdf_text
from pypdf import PdfReader

FOLDER = "certificates/demo/cw"


def test_what_a_certificate_says(project):
    project.contest(top='title = { en = "Harbour Test", de = "Hafentest" }').results("""
        call,category,score,name,operators,overlay,overlay_score
        DL1QAA,SO-LP-ALL,1234567,Ζωή Иванова Müller,DL2QAA,CLASSIC,4321
        K1QAA,SO-LP-ALL,2000000,,,,
        PA1QAA,CHECKLOG,777,,,,
    """).build()
    text = pdf_text(project.output / FOLDER / "de/dl1qaa.pdf")
    for words in (
        "Hafentest",
        "CW",
        "DL1QAA",
        "Ζωή Иванова Müller",
        "DL2QAA",
        "Low Power",
        "1.234.567 Punkte",
        "2. von 2 Teilnehmern Welt",
        "1. von 1 Teilnehmer Europa",
    ):
        assert words in text
    assert "Overlay: Classic · Low Power 4,321 points" in pdf_text(project.output / FOLDER / "en/dl1qaa_overlay.pdf")
    thanks = pdf_text(project.output / FOLDER / "nl/pa1qaa.pdf")
    assert "Bedankt" in thanks
    assert "777" not in thanks


def test_paper_follows_the_country_and_fonts_are_embedded(project):
    project.results("call,category,score\nDL1QAA,MM,1\nVE3QAA,MM,2").build()
    pages = [
        PdfReader(project.output / FOLDER / f"en/{call}.pdf", strict=True).pages[0] for call in ("dl1qaa", "ve3qaa")
    ]
    assert [(round(page.mediabox.width), round(page.mediabox.height)) for page in pages] == [(842, 595), (792, 612)]
    fonts = [font.get_object() for font in pages[0]["/Resources"]["/Font"].values()]
    descriptors = [font["/DescendantFonts"][0].get_object()["/FontDescriptor"] for font in fonts]
    assert ["/FontFile2" in descriptor for descriptor in descriptors] == [True, True]


def test_the_qr_code_leads_to_the_entrants_page(project):
    project.site('base_url = "https://example.org/r"').results("call,category,score\nEA8/DL1QAA,MM,1").build()
    (code,) = zxingcpp.read_barcodes(pdf_picture(project.output / FOLDER / "nl/ea8-dl1qaa.pdf"))
    assert code.text == "https://example.org/r/nl/calls/ea8-dl1qaa.html"


def test_a_certificate_embeds_only_the_letters_that_it_shows(project):
    project.build()
    fonts = [
        font.get_object()
        for font in PdfReader(project.output / FOLDER / "en/dl1qaa.pdf").pages[0]["/Resources"]["/Font"].values()
    ]
    (bold,) = (font["/DescendantFonts"][0].get_object() for font in fonts if "Semibold" in font["/BaseFont"])
    program = TTFont(io.BytesIO(bold["/FontDescriptor"]["/FontFile2"].get_data()))
    assert sum(end > start for start, end in pairwise(program["loca"])) == len(set("DL1QAA" + "1st"))


def test_the_committees_logo_signature_and_colours(project):
    Image.new("RGBA", (2000, 1000), (0, 200, 0, 255)).save(project.root / "content/logo.png")
    Image.new("RGBA", (300, 100), (0, 0, 0, 0)).save(project.root / "content/signature.png")
    project.site(
        '[certificate]\nlogo = "logo.png"\nsignature = "signature.png"\nsigner = "The Director"\ncolour = "#aa0000"'
    )
    project.build()
    path = project.output / FOLDER / "en/dl1qaa.pdf"
    assert "The Director" in pdf_text(path)
    signature, logo = (image.image.getpixel((9, 9)) for image in PdfReader(path).pages[0].images)
    assert signature[3] == 0
    assert logo == pytest.approx((0, 200, 0), abs=3)
    assert (170, 0, 0) in {colour for _, colour in pdf_picture(path).getcolors(10**6)}
    assert "not a picture" in project.write("content/logo.png", "text").error()["message"]


def test_a_name_that_no_font_covers_is_left_off_until_one_does(project):
    many = "".join(map(chr, range(0x4E00, 0x4E00 + 300)))
    project.results(f"call,category,score,name\nJA1QAA,MM,1,山田 Taro\nJA1QAB,MM,2,{many}")
    (warning,) = project.findings("warning")
    assert warning["row"] == 2
    assert f'2 names ("山田 Taro", "{many[:77]}...")' in warning["message"]
    project.build()
    assert "Taro" not in pdf_text(project.output / FOLDER / "en/ja1qaa.pdf")
    project.write("content/cjk.ttf", bar_font("山田" + many))
    project.site('[certificate]\nfallback_font = "cjk.ttf"').build("--strict")
    assert "山田 Taro" in pdf_text(project.output / FOLDER / "en/ja1qaa.pdf")
    assert many in pdf_text(project.output / FOLDER / "en/ja1qab.pdf").replace(" ", "")


def test_all_texts_that_no_font_covers_get_one_warning(project):
    rows = [f"JA1Q{chr(65 + n // 26)}{chr(65 + n % 26)},電信{n % 45},{n + 1},山田" for n in range(90)]
    project.contest(rules="open", top='title = "大会"').results("\n".join(["call,category,score,name", *rows]))
    (warning,) = project.findings("warning")
    assert (warning["file"], warning["row"]) == ("content/contests/demo/cw.csv", 2)
    assert warning["message"] == (
        "These have letters that no certificate font can set, so they are left off: "
        '1 name ("山田"); 45 categories ("電信0", "電信1", "電信2" and 42 more); 1 title ("大会"). '
        "Add a font to `fallback_font` under [certificate], or write them in Latin letters."
    )


def test_a_long_name_and_25_operators_fit(project):
    name, operators = "W" * 75, [f"WM{n % 10}WM{chr(65 + n)}" for n in range(25)]
    project.site('base_url = "https://example.org/"\n[certificate]\nsigner = "The Director"')
    project.results(f"call,category,score,name,operators\nVP2E/WM1WMW/QRP,MM,1,{name},{' '.join(operators)}").build()
    path = project.output / FOLDER / "de/vp2e-wm1wmw-qrp.pdf"
    assert name in pdf_text(path).replace(" ", "")
    assert all(call in pdf_text(path) for call in operators)
    page = pypdfium2.PdfDocument(path)[0]
    text = page.get_textpage()
    boxes = [text.get_rect(index) for index in range(text.count_rects())]
    assert all(left > 40 and right < page.get_width() - 40 and bottom > 40 for left, bottom, right, _ in boxes)
    overlapping = [
        (a, b) for a in boxes for b in boxes if a < b and a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
    ]
    assert overlapping == []


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ('"home"', {"en/oe1qaa", "de/oe1qaa", "en/on4qaa", "nl/on4qaa", "en/ja1qaa"}),
        ('["nl"]', {"nl/oe1qaa", "nl/on4qaa", "nl/ja1qaa"}),
    ],
)
def test_certificate_languages(project, setting, expected):
    project.site(f"certificate_languages = {setting}")
    project.results("call,category,score\nOE1QAA,MM,1\nON4QAA,MM,2\nJA1QAA,MM,3").build()
    assert {f"{path.parent.name}/{path.stem}" for path in project.output.rglob("*.pdf")} == expected
    pages = "".join(path.read_text("utf-8") for path in project.output.glob("de/calls/*"))
    assert {link.partition(".pdf")[0] for link in pages.split(f"{FOLDER}/")[1:]} == expected
