"""Fonts, pictures and colour profiles, made for tests."""

import io
import struct
from itertools import product

from fontTools import varLib
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen

PRINTED_GREEN = (0, 167, 84)


def saved(image, kind="PNG", **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def bar_font(characters, thickness=400, outlines="TrueType", fs_type=0):
    """Each character is an upright bar, with 300 units of space beside it."""
    return _bytes(_bar_font(characters, thickness, outlines, fs_type))


def variable_bar_font(characters, outlines="TrueType", heaviest=900):
    """Its bars are as thick as its weight, which is 100 by default."""
    space = DesignSpaceDocument()
    space.addAxisDescriptor(name="Weight", tag="wght", minimum=100, default=100, maximum=heaviest)
    for weight in (100, heaviest):
        space.addSourceDescriptor(font=_bar_font(characters, weight, outlines, 0), location={"Weight": weight})
    return _bytes(varLib.build(space)[0])


def _bar_font(characters, thickness, outlines, fs_type):
    names = {ord(character): f"u{ord(character):x}" for character in characters}
    order, advance = [".notdef", *names.values()], thickness + 300
    builder = FontBuilder(1000, isTTF=outlines == "TrueType")
    builder.setupGlyphOrder(order)
    builder.setupCharacterMap(names)
    pen = TTGlyphPen(None) if builder.isTTF else T2CharStringPen(advance, None)
    pen.moveTo((0, 0))
    for point in ((0, 700), (thickness, 700), (thickness, 0)):
        pen.lineTo(point)
    pen.closePath()
    if builder.isTTF:
        builder.setupGlyf(dict.fromkeys(order, pen.glyph()))
    else:
        builder.setupCFF("Bars", {}, {name: pen.getCharString() for name in order}, {})
    builder.setupHorizontalMetrics(dict.fromkeys(order, (advance, 0)))
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": "Bars", "styleName": "Regular", "psName": "Bars"})
    builder.setupOS2(fsType=fs_type)
    builder.setupPost()
    return builder.font


def _bytes(font):
    font.save(file := io.BytesIO())
    return file.getvalue()


def press_profile():
    """Of a press whose cyan and yellow together give PRINTED_GREEN. Any other ink is black."""
    lab = {(0, 0, 0, 0): (255, 128, 128), (1, 0, 1, 0): (153, 73, 161)}
    corners = b"".join(bytes(lab.get(inks, (0, 128, 128))) for inks in product((0, 1), repeat=4))
    straight, identity = bytes(range(256)), _fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)
    table = b"mft1" + bytes([0, 0, 0, 0, 4, 3, 2, 0]) + identity + straight * 4 + corners + straight * 3
    return _profile(b"prtrCMYKLab ", {b"A2B0": table})


def linear_profile(mode):
    """Its values are proportional to light, so its 128 is 188 in sRGB."""
    curve = b"curv" + bytes(8)
    if mode == "L":
        return _profile(b"mntrGRAYXYZ ", {b"kTRC": curve})
    primaries = {b"r": (0.4361, 0.2225, 0.0139), b"g": (0.3851, 0.7169, 0.0971), b"b": (0.1431, 0.0606, 0.7141)}
    tags = {name + b"XYZ": b"XYZ " + bytes(4) + _fixed(*xyz) for name, xyz in primaries.items()}
    return _profile(b"mntrRGB XYZ ", tags | {name + b"TRC": curve for name in primaries})


def _fixed(*numbers):
    return b"".join(struct.pack(">i", round(number * 65536)) for number in numbers)


def _profile(class_and_spaces, tags):
    start, directory, data = 132 + 12 * len(tags), b"", b""
    for name, tag in tags.items():
        directory += struct.pack(">4sII", name, start + len(data), len(tag))
        data += tag
    white = _fixed(0.9642, 1, 0.8249)
    header = struct.pack(">I4xI12s12x4s28x12s48x", start + len(data), 0x02100000, class_and_spaces, b"acsp", white)
    return header + struct.pack(">I", len(tags)) + directory + data
