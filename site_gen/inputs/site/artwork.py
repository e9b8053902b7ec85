"""The logo, signature and fallback font for certificates."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from site_gen.findings import Problem, Source
from site_gen.inputs.formats.files import Files, within
from site_gen.model.project import Artwork, Picture
from site_gen.model.settings import CertificateSettings

T = TypeVar("T")
_LARGEST_PICTURE = (640, 240)  # About 300 dpi at the size that it is printed.


def read_artwork(folder: Path, settings: CertificateSettings, files: Files) -> Artwork:
    def read(name: str, convert: Callable[[bytes, Source], T]) -> T | None:
        path = within(folder, name)
        try:
            return convert(files.read_bytes(path), files.source(path)) if name else None
        except Problem as problem:
            files.findings.report(problem)
            return None

    return Artwork(
        read(settings.logo, _picture), read(settings.signature, _picture), read(settings.fallback_font, _font)
    )


def _picture(data: bytes, source: Source) -> Picture:
    """Flattened on white as a JPEG, which every PDF takes as it is. A photo's metadata stays behind."""
    from PIL import Image, ImageOps

    try:
        image = ImageOps.exif_transpose(Image.open(io.BytesIO(data))).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise Problem(source, "This is not a picture that can be read. Save it as PNG or JPEG.") from None
    image.thumbnail(_LARGEST_PICTURE, Image.Resampling.LANCZOS)
    flat = Image.new("RGB", image.size, "white")
    flat.paste(image, mask=image)
    jpeg = io.BytesIO()
    flat.save(jpeg, "JPEG", quality=88, subsampling=0, optimize=True)
    return Picture(jpeg.getvalue(), *flat.size)


def _font(data: bytes, source: Source) -> bytes:
    from reportlab.pdfbase.ttfonts import TTFontFile

    try:
        TTFontFile(io.BytesIO(data))
    except Exception as error:  # The parser raises whatever a damaged file leads it into.
        remedy = "Use a .ttf or .ttc font with TrueType outlines that allows embedding."
        raise Problem(source, f"The font cannot be used ({error}). {remedy}") from None
    return data
