"""Shorter text for the packaged templates. A byte that each page repeats is 60 kB of a large site."""

import re

BLOCK_TAG = (
    r"</?(?:html|head|meta|link|title|body|header|search|nav|main|footer|section|article|h[1-3]|p|div|figure|figcaption"
    r"|ul|li|dl|dt|dd|table|caption|thead|tbody|tfoot|tr|th|td)\b"
)
_INDENT = re.compile("^ +", re.MULTILINE)
_QUOTED_WORD = re.compile(r' (class|scope|type|aria-current|aria-hidden)="([\w-]+)"')
_OPTIONAL_END_TAG = re.compile(rf"</(?:li|dt|dd|tr|th|td)>(?=\n?{BLOCK_TAG})")
_BREAK_AT_A_BLOCK = re.compile(rf"\n(?={BLOCK_TAG})|({BLOCK_TAG}[^<>\n]*>)\n")


def compacted(template: str) -> str:
    """Without spaces, quotes and end tags that make no difference to a browser."""
    template = _QUOTED_WORD.sub(r" \1=\2", _INDENT.sub("", template))
    return _BREAK_AT_A_BLOCK.sub(r"\1", _OPTIONAL_END_TAG.sub("", template))
