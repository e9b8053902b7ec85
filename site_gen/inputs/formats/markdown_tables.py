"""Tables in Markdown, and those drawn with | and +---+."""

import html
import re

from site_gen.findings import Source
from site_gen.inputs.formats.sheet import Line, Sheet, limited

_RULER = re.compile(r"(?m)^ *[|+]? *:?[-=]+:? *(?:[|+] *:?[-=]+:? *)+[|+]? *$")
_DIVIDER = re.compile(r"(?<!\\)\|")
_LINK = re.compile(r"\[([^\]]*)\]\([^)]*\)")
_UNSEEN = re.compile(r"\[\^\w+\]|~~.*?~~")  # A footnote's mark, or what is struck out.
_EMPHASIS = re.compile(r"(?<![\w\\])(\*{1,3}|_{1,3}|`)(?=\S)(.+?)\1(?!\w)")


def has_table(text: str) -> bool:
    return any("--" in ruler[0] for ruler in _RULER.finditer(text)) and "|" in text


def read_markdown(text: str, source: Source) -> Sheet:
    """A heading is a row of one cell. Other text between tables is one too, where there is no heading."""
    rows: list[Line] = []
    starts, in_table, after_heading = set(), False, False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if _RULER.fullmatch(line) or re.fullmatch("[-=*_]{3,}", line):
            continue
        if _DIVIDER.search(line):
            cells = list(map(_plain, _DIVIDER.split(line.removeprefix("|").removesuffix("|"))))
            if any(cells):
                if not in_table:
                    starts.add(len(rows))
                rows.append((number, cells))
                in_table, after_heading = True, False
            continue
        in_table = False
        if (words := _plain(line.strip("# "))) and (line.startswith("#") or not after_heading):
            rows.append((number, [words]))
            after_heading = line.startswith("#")
    return Sheet("", limited(rows, source), table_starts=frozenset(starts))


def _plain(cell: str) -> str:
    text = _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", _UNSEEN.sub("", cell).strip()))
    return html.unescape(re.sub(r"\\(\W|_)", r"\1", re.sub("<br */?>", "\n", text))).strip()
