"""A QR code, as an image of one bit for each module."""

from typing import NamedTuple

import zxingcpp

# A reader takes any of the eight masks. Not trying them all saves a sixth of the time of `site-gen certificates`.
_MASK = 0
_PIXELS_AS_BITS = bytes.maketrans(b"\x00\xff", b"01")


class QrImage(NamedTuple):
    side: int  # The number of modules, which are the small squares, along one side.
    bits: bytes  # Each row starts with a new byte.


def qr_image(url: str) -> QrImage:
    barcode = zxingcpp.create_barcode(url, zxingcpp.BarcodeFormat.QRCode, ec_level="L", data_mask=_MASK)
    image = memoryview(barcode.to_image(add_quiet_zones=False))  # type: ignore[arg-type]
    side, bits = len(image), image.tobytes().translate(_PIXELS_AS_BITS)
    padding = b"0" * (-side % 8)
    rows = b"".join(bits[start : start + side] + padding for start in range(0, len(bits), side))
    return QrImage(side, int(rows, 2).to_bytes(len(rows) // 8))
