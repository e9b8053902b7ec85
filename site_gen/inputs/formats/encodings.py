"""From bytes to text. A code page is never detected, since detection is often wrong on short lists of names."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

import webencodings

from site_gen.findings import Problem, Source

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
LOST_LETTER = "\ufffd"  # What a guessed line has for each of the five bytes that Windows-1252 lacks.
_WESTERN = "cp1252"
_DECLARATION_WITHIN = 4096  # Bytes.


class Decoded(NamedTuple):
    text: str  # Every line ends in \n.
    guessed: dict[int, str]  # Lines, by number, that were not UTF-8 and were taken as Windows-1252.


def web_codec(label: str) -> str | None:
    """Returns Python's name for what browsers mean by a label. For them, shift_jis is Windows' larger cp932."""
    found = webencodings.lookup(label)
    return found.codec_info.name if found and found.name not in ("replacement", "x-user-defined") else None


def codec_named(name: str) -> str | None:
    """Returns the codec for the setting `encoding`, which may hold a browser's name or Python's. None if unknown."""
    try:
        b"a".decode(codec := web_codec(name) or name, "ignore")
    except (LookupError, ValueError):
        return None
    return codec


def decode(data: bytes, source: Source, encoding: str | None = None) -> Decoded:
    """Follows a byte-order mark, or else tries UTF-8, and then `encoding`. Without that, it takes Windows-1252."""
    marked = _marked_encoding(data)
    if marked is None and b"\0" in data.rstrip(b"\0"):
        raise Problem(source, "This is not a text file.", "Save it as plain text or CSV in UTF-8.")
    try:
        return Decoded(_plain_line_ends(data.decode(marked or "utf-8")), {})
    except UnicodeDecodeError:
        if marked:
            raise Problem(source, f"The file starts as {marked} but is damaged.", "Save it again as UTF-8.") from None
    lines, guessed = [], {}
    # A file that two programs wrote to can hold both encodings. But Asian text can look like UTF-8 by chance.
    may_be_mixed = encoding is None or not _has_two_byte_characters(encoding)
    for number, raw in enumerate(data.splitlines(), 1):
        if may_be_mixed and _is_utf8(raw):
            lines.append(raw.decode())
        elif encoding:
            lines.append(_in_code_page(raw, encoding, source.at(number)))
        else:  # Only the bytes that are not UTF-8, in case a stray one has spoilt a good line.
            guessed[number] = raw.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
            lines.append(guessed[number])
    return Decoded(_plain_line_ends("\n".join(lines) + "\n"), guessed)


def declared_codec(data: bytes) -> str | None:
    """Returns the code page that a <meta> tag near the file's start declares, if there is one."""
    start = data[:_DECLARATION_WITHIN].decode("latin-1")
    if "charset" not in start.lower():
        return None
    from justhtml import Element, JustHTML  # It is slow to import, and few files are web pages.

    for meta in JustHTML(start, sanitize=False).query("meta"):
        attributes = meta.attrs if isinstance(meta, Element) else {}
        in_content = re.search(r"charset\s*=\s*[\"']?([^\s\"';]+)", attributes.get("content") or "", re.IGNORECASE)
        if codec := web_codec(attributes.get("charset") or (in_content[1] if in_content else "")):
            return codec
    return None


def decode_as_declared(data: bytes, codec: str) -> str | None:
    """Decodes a web page in the code page that it declares. Returns None if `decode` should read it instead.

    Many pages in UTF-8 still declare the Western code page, and rely on their server to correct that.
    """
    is_marked = data.startswith(codecs.BOM_UTF8) or _marked_encoding(data)
    if is_marked or codec.startswith("utf") or (codec == _WESTERN and _is_utf8(data)):
        return None
    return _plain_line_ends(data.decode("gb18030" if codec == "gbk" else codec, "replace"))


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _has_two_byte_characters(encoding: str) -> bool:
    pairs = b"\xb0\xa1\x88\xa1"
    return len(pairs.decode(codec_named(encoding) or encoding, "replace")) < len(pairs)


def _in_code_page(line: bytes, encoding: str, source: Source) -> str:
    for codec in (web_codec(encoding) or encoding, encoding):  # Python's latin-1 has five bytes that its cp1252 lacks.
        with suppress(UnicodeError, LookupError):
            return line.decode(codec)
    remedy = "Save the file as UTF-8, or correct the encoding that is set for it."
    raise Problem(source, f"This line is neither UTF-8 nor {encoding}.", remedy)


def _marked_encoding(data: bytes) -> str | None:
    """Recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16 also by its many zeros."""
    for mark, name in _BOMS:
        if data.startswith(mark):
            return name
    for name, zeros in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[:200:2])):
        if zeros.count(0) > 0.7 * len(zeros):
            return name
    return None


def _plain_line_ends(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
