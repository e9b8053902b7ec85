"""Pictures and fonts look on a certificate as their makers meant."""

import io

import pypdfium2
import pytest
from artwork import PRINTED_GREEN, bar_font, linear_profile, press_profile, saved, variable_bar_font
from fontTools.ttLib import TTFont
from PIL import Image, ImageCms

from site_gen.findings import Source
from site_gen.inputs.formats.pictures import read_background, read_logo
from site_gen.render.certificates import drawing
from site_gen.render.certificates.fonts import font_file, font_of
from site_gen.render.certificates.pdf import Pdf
from site_gen.render.certificates.shaping import shaped
from site_gen.render.downloads.assets import WebFont

SOURCE = Source("picture")
WHITE = (255, 255, 255)
each_reader = pytest.mark.parametrize("read", [read_logo, read_background])


def rendered(size, **parts):
    pdf = Pdf()
    pdf.finish([drawing.Drawing(size, "Test", "en", **parts)])
    return pypdfium2.PdfDocument(pdf.written())[0].render().to_pil().convert("RGB")


def colours_of(picture):
    """In the middle of its left half, and of its right half."""
    page = rendered((40, 20), images=[drawing.Image(picture, 0, 0, 40, 20)])
    return [pytest.approx(page.getpixel((x, 10)), abs=4) for x in (10, 30)]


def halves(mode, left, right):
    image = Image.new(mode, (64, 32), left)
    image.paste(Image.new(mode, (32, 32), right), (32, 0))
    return image


@each_reader
def test_a_grey_png_of_16_bits_keeps_its_shades(read):
    scan = halves("I;16", 40 * 257, 200 * 257)
    assert colours_of(read(saved(scan), SOURCE)) == [(40, 40, 40), (200, 200, 200)]
    assert colours_of(read(saved(scan, transparency=200 * 257), SOURCE)) == [(40, 40, 40), WHITE]


@each_reader
def test_a_cmyk_jpeg_has_its_profiles_colours(read):
    data = saved(halves("CMYK", (255, 0, 255, 0), (0, 0, 0, 0)), "JPEG", icc_profile=press_profile())
    assert colours_of(read(data, SOURCE)) == [PRINTED_GREEN, WHITE]


@each_reader
@pytest.mark.parametrize(
    ("kind", "image", "profile"),
    [
        ("JPEG", halves("RGB", (128, 128, 128), WHITE), "RGB"),
        ("PNG", halves("RGB", (128, 128, 128), WHITE).quantize(), "RGB"),
        ("PNG", halves("RGBA", (128, 128, 128, 255), (0, 0, 0, 0)), "RGB"),
        ("JPEG", halves("L", 128, 255), "L"),
        ("PNG", halves("LA", (128, 255), (0, 0)), "L"),
        ("PNG", halves("I;16", 128 * 257, 65535), "L"),
    ],
)
def test_any_other_profile_counts_too(read, kind, image, profile):
    data = saved(image, kind, icc_profile=linear_profile(profile))
    assert colours_of(read(data, SOURCE)) == [(188, 188, 188), WHITE]


def test_a_photo_with_a_profile_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 3
    data = saved(halves("CMYK", (255, 0, 255, 0), (0, 0, 0, 0)), "JPEG", icc_profile=press_profile(), exif=exif)
    assert colours_of(read_background(data, SOURCE)) == [WHITE, PRINTED_GREEN]


@pytest.mark.parametrize(
    "profile",
    [ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes(), b"damaged", press_profile()],
    ids=["sRGB", "damaged", "for other colours"],
)
def test_a_profile_that_changes_nothing_leaves_a_background_as_it_is(profile):
    image = halves("RGB", (200, 30, 90), (0, 99, 180))
    picture = read_background(saved(image, "JPEG", icc_profile=profile), SOURCE)
    assert picture == read_background(saved(image, "JPEG"), SOURCE)
    assert Image.open(io.BytesIO(picture.data)).size == image.size


def bar_thickness(font):
    """In thousandths of the size, as printed."""
    page = rendered((600, 20), texts=[drawing.PlacedText(shaped("A", (font,)), 10, -100, 500, "#000000")])
    return 2 * sum(page.getpixel((x, 10))[0] < 128 for x in range(page.width))


@pytest.mark.parametrize("outlines", ["TrueType", "CFF"])
@pytest.mark.parametrize(("bold", "heaviest", "weight"), [(False, 900, 400), (True, 900, 700), (True, 500, 500)])
def test_a_variable_font_is_regular_or_bold(outlines, bold, heaviest, weight):
    font = font_of(variable_bar_font("A", outlines, heaviest), bold)
    assert bar_thickness(font) == pytest.approx(weight, abs=4)
    assert shaped("A", (font,)).width == pytest.approx((weight + 300) / 1000)


def test_a_web_font_is_the_certificates_font_as_woff():
    (woff,) = WebFont("Regular").render(None)
    font = TTFont(io.BytesIO(woff))
    assert font.flavor == "woff"
    assert font.reader["glyf"] == TTFont(font_file("Regular")).reader["glyf"]


def test_a_font_with_one_weight_is_embedded_once():
    data = bar_font("A")
    assert font_of(data, bold=True) is font_of(data, bold=False)


@pytest.mark.parametrize(
    ("fs_type", "words"),
    [(0x0002, "in a PDF"), (0x0200, "in a PDF"), (0x0204, "in a PDF"), (0x0100, "only some"), (0x0108, "only some")],
)
def test_a_font_whose_licence_forbids_our_use_is_refused(project, fs_type, words):
    project.site('[certificate]\nfallback_font = "own.ttf"').write("content/own.ttf", bar_font("A", fs_type=fs_type))
    error = project.error()
    assert error["file"] == "content/own.ttf"
    assert words in error["message"]


@pytest.mark.parametrize(
    "font",
    [bar_font("A", fs_type=4), bar_font("A", fs_type=8), variable_bar_font("A", "CFF")],
    ids=["for printing", "for editing", "variable CFF"],
)
def test_other_fonts_are_taken(project, font):
    project.site('[certificate]\nfallback_font = "own.ttf"').write("content/own.ttf", font)
    assert project.check()["findings"] == []
