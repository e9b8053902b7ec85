"""Comparing names, and turning them into file names that are safe on every disk."""

import hashlib
import re
import unicodedata
import zlib
from functools import lru_cache

from anyascii import anyascii

WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_WORD = re.compile(r"[^\W_]+")
_END_OF_LATIN = "\u0250"
_LONGEST_SLUG = 48


def tidy(text: str) -> str:
    """Returns the text without stray spaces and invisible characters, and with its accents composed."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def words(name: str) -> list[str]:
    """Returns the words of a name without case, accents and punctuation."""
    text = name.casefold()
    if not text.isascii():
        letters = (c for c in unicodedata.normalize("NFKD", text) if not "\u0300" <= c <= "\u036f")
        text = "".join(anyascii(c) if c < _END_OF_LATIN else c for c in letters).casefold()
    return _WORD.findall(text.replace("&", " and "))


@lru_cache(maxsize=50_000)  # Headers, claims and statuses recur. This saves about a tenth of `check`.
def name_key(name: str) -> str:
    """Two names are the same if their keys are."""
    return "".join(words(name))


def is_safe_name(name: str) -> bool:
    """Tells whether the name can stand as it is in a URL, and as a file name on Windows."""
    return bool(re.fullmatch(r"[A-Za-z0-9]([\w.-]{0,78}[A-Za-z0-9])?", name, re.ASCII)) and not (
        WINDOWS_DEVICE.fullmatch(name)
    )


def slug(name: str) -> str:
    """Returns a file name that depends on this name alone, so that URLs last, and that no other name shares."""
    plain = "-".join(words(name))
    if len(plain) <= _LONGEST_SLUG and is_safe_name(plain):
        return plain
    readable = "-".join(words(anyascii(plain)))[:_LONGEST_SLUG].strip("-") or "x"
    return f"{readable}_{hashlib.sha256(name_key(name).encode()).hexdigest()[:8]}"


def code_slug(code: str) -> str:
    """Returns a file name for a category's code. It may get a checksum, as codes can differ in punctuation alone."""
    plain = code.replace("-", "").isalnum() and slug(code) == code.lower()
    return slug(code) if plain else f"{slug(code)}_{zlib.crc32(code.encode()):x}"


def variant_slug(code: str) -> str:
    """Returns a category's part of the address of an entry or a certificate. Only a sign such as + adds a checksum."""
    return slug(code) if re.fullmatch(r"\w+([ .,/-]+\w+)*", code) else code_slug(code)


def has_words(text: str, pattern: str) -> bool:
    """Tells whether the pattern fits whole words of the text, ignoring case, accents and punctuation."""
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(words(text))))
