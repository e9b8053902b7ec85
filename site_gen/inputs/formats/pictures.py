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
_LOSSLESS_ALLOWANCE = 1.5  # Line art may cost so much more than a JPEG of it, which would blur its edges.
_EXIF_ORIENTATION = 0x0112


def read_logo(data: bytes, source: Source) -> Picture:
    image = _upright(_opened(data, source), _LARGEST_LOGO)
    opacity = image.getchannel("A")
    picture = _smaller_encoding(_on_white(image, opacity.point(lambda alpha: 255 if alpha else 0)))
    return picture._replace(opacity=_as_png(opacity)) if opacity.getextrema() != (255, 255) else picture


def read_background(data: bytes, source: Source) -> Picture:
    """As it is where that can be, so that it loses nothing."""
    image = _opened(data, source)
    is_plain = not image.has_transparency_data and image.getexif().get(_EXIF_ORIENTATION, 1) == 1
    if is_plain and max(image.size) <= max(_LARGEST_BACKGROUND) and image.mode in ("RGB", "L", "P"):
        if image.format == "JPEG":
            return _as_jpeg(image, quality="keep")
        if image.format == "PNG" and (picture := _from_png(data)):
            return picture
    image = _upright(image, _LARGEST_BACKGROUND)
    return _smaller_encoding(_on_white(image, image.getchannel("A")))


def _opened(data: bytes, source: Source) -> "Image":
    from PIL import Image

    try:
        image = Image.open(io.BytesIO(data))
        image.load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise Problem(source, "This is not a picture that can be read. Save it as PNG or JPEG.") from None
    return image


def _upright(image: "Image", largest: tuple[int, int]) -> "Image":
    from PIL import Image, ImageOps

    upright = ImageOps.exif_transpose(image).convert("RGBA")
    upright.thumbnail(largest, Image.Resampling.LANCZOS)
    return upright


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
    """A PDF can unpack a PNG's data itself, if it has eight bits to a sample and is not interlaced."""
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
