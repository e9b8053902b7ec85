"""PNG and JPEG files, made ready for a PDF. A photo's metadata stays behind."""

import io
import struct
from typing import TYPE_CHECKING

from site_gen.findings import Problem, Source
from site_gen.model.design import Picture

if TYPE_CHECKING:
    from PIL.Image import Image

# Each is about 300 dpi at the size that it is printed.
_LARGEST_LOGO = (640, 240)
_LARGEST_BACKGROUND = (3600, 3600)
_LOSSLESS_ALLOWANCE = 1.5  # A PNG may be this many times the size of a JPEG, which would blur line art.
_EXIF_ORIENTATION = 0x0112
_INVISIBLE_DIFFERENCE = 3  # Of 255. Even two sRGB profiles differ by their rounding.


def read_logo(data: bytes, source: Source) -> Picture:
    image = _upright_srgb(_opened(data, source), _LARGEST_LOGO)
    opacity = image.getchannel("A")
    picture = _smaller_encoding(_on_white(image, opacity.point(lambda alpha: 255 if alpha else 0)))
    return picture._replace(opacity=_as_png(opacity)) if opacity.getextrema() != (255, 255) else picture


def read_background(data: bytes, source: Source) -> Picture:
    """Keeps the picture's own compression where it can, so that no quality is lost."""
    image = _opened(data, source)
    if _needs_no_change(image):
        if image.format == "JPEG":
            return _as_jpeg(image, quality="keep")
        if image.format == "PNG" and (picture := _from_png(data)):
            return picture
    image = _upright_srgb(image, _LARGEST_BACKGROUND)
    return _smaller_encoding(_on_white(image, image.getchannel("A")))


def _opened(data: bytes, source: Source) -> "Image":
    from PIL import Image

    try:
        image = Image.open(io.BytesIO(data))
        image.load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise Problem(source, "This is not a picture that can be read.", "Save it as PNG or JPEG.") from None
    return image


def _needs_no_change(background: "Image") -> bool:
    return (
        background.mode in ("RGB", "L", "P")
        and not background.has_transparency_data
        and background.getexif().get(_EXIF_ORIENTATION, 1) == 1
        and max(background.size) <= max(_LARGEST_BACKGROUND)
        and _looks_the_same_without_profile(background)
    )


def _looks_the_same_without_profile(image: "Image") -> bool:
    from PIL import Image, ImageChops

    sample = image.resize((100, 100), Image.Resampling.NEAREST)
    difference = ImageChops.difference(_in_srgb(sample).convert("RGB"), sample.convert("RGB"))
    return max(difference.tobytes()) <= _INVISIBLE_DIFFERENCE


def _upright_srgb(image: "Image", largest: tuple[int, int]) -> "Image":
    from PIL import Image, ImageOps

    upright = _in_srgb(_in_eight_bits(ImageOps.exif_transpose(image)))
    upright.thumbnail(largest, Image.Resampling.LANCZOS)
    return upright


def _in_eight_bits(image: "Image") -> "Image":
    """Reduces 16 bits of grey to 8. Pillow does that for colour, but would turn each grey above 255 into white."""
    if not image.mode.startswith("I"):
        return image
    wide, shades = image.convert("I"), range(2**16)
    grey = wide.point([shade >> 8 for shade in shades], "L")
    if (transparent := grey.info.pop("transparency", None)) is not None:
        grey.putalpha(wide.point([0 if shade == transparent else 255 for shade in shades], "L"))
    return grey


def _in_srgb(image: "Image") -> "Image":
    """Converts a picture to RGBA, in the colours that its own profile gives it."""
    from PIL import ImageCms

    plain = image.convert("RGBA")
    if not (profile := image.info.get("icc_profile")):
        return plain
    opaque = image if image.mode == "CMYK" else plain.convert("L" if image.mode in ("L", "LA") else "RGB")
    try:
        converted = ImageCms.profileToProfile(
            opaque, io.BytesIO(profile), ImageCms.createProfile("sRGB"), outputMode="RGB"
        )
    except ImageCms.PyCMSError:
        return plain  # Viewers pass over a damaged profile too.
    assert converted  # It is None only for a conversion in place.
    converted.putalpha(plain.getchannel("A"))
    return converted


def _on_white(image: "Image", mask: "Image") -> "Image":
    from PIL import Image

    flat = Image.new("RGB", image.size, "white")
    flat.paste(image.convert("RGB"), mask=mask)
    return flat


def _smaller_encoding(image: "Image") -> Picture:
    lossless, jpeg = _as_png(image), _as_jpeg(image, quality=90, subsampling=0)
    return lossless if len(lossless.data) <= len(jpeg.data) * _LOSSLESS_ALLOWANCE else jpeg


def _as_jpeg(image: "Image", **options: object) -> Picture:
    saved = io.BytesIO()
    image.save(saved, "JPEG", optimize=True, comment=b"", **options)
    return Picture(saved.getvalue(), *image.size, is_jpeg=True, is_grey=image.mode == "L")


def _as_png(image: "Image") -> Picture:
    saved = io.BytesIO()
    image.save(saved, "PNG")
    picture = _from_png(saved.getvalue())
    assert picture  # Pillow writes eight bits, without interlacing.
    return picture


def _from_png(data: bytes) -> Picture | None:
    """Takes a PNG's data as it is. Returns None unless a PDF can unpack it: eight bits, and not interlaced."""
    chunks: dict[bytes, list[bytes]] = {}
    position = 8
    while position + 8 <= len(data) and b"IEND" not in chunks:
        length, kind = struct.unpack_from(">I4s", data, position)
        chunks.setdefault(kind, []).append(data[position + 8 : position + 8 + length])
        position += length + 12
    width, height, bits, colour_type, _, _, interlaced = struct.unpack(">IIBBBBB", chunks[b"IHDR"][0])
    if bits != 8 or interlaced:
        return None
    palette = chunks[b"PLTE"][0] if colour_type == 3 else b""
    return Picture(b"".join(chunks[b"IDAT"]), width, height, is_jpeg=False, is_grey=colour_type == 0, palette=palette)
