"""In lined-up text, a heading that starts a header may stand over both the places and the calls.

On one line, "LOW POWER" looks like two headers. It is a heading if the same header comes again with other words there.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.values.cells import has_call, is_one_call
from site_gen.names import name_key
from site_gen.resources import data_table

_HEADER = re.compile(r"\s*(?P<first>\S+(?: \S+)*)  +(?P<rest>\S.*)")
_ENTRY = re.compile(r"\s*[0-9]+ +(?P<call>\S+) ")


def wide_headings(numbered: Sequence[tuple[int, str]], settings: TableSettings) -> dict[int, str]:
    """Returns each such heading by the number of its line."""
    by_rest: defaultdict[tuple[str, ...], dict[int, str]] = defaultdict(dict)
    reaching_the_calls = set()
    lines = ((number, text.expandtabs()) for number, text in numbered if any(map(str.isalnum, text)))
    for (number, text), (_, below) in pairwise(lines):
        header, entry = _HEADER.match(text), _ENTRY.match(below)
        if not (header and entry) or _ENTRY.match(text) or has_call(text.split()) or not is_one_call(entry["call"]):
            continue
        if header.start("first") < entry.start("call") and not _has_a_header(header["first"], settings):
            rest = tuple(header["rest"].split())
            by_rest[rest][number] = header["first"]
            if header.end("first") > entry.start("call"):
                reaching_the_calls.add(rest)
    alike = (by_rest[rest] for rest in reaching_the_calls if len(set(map(name_key, by_rest[rest].values()))) > 1)
    return {number: heading for headings in alike for number, heading in headings.items()}


def _has_a_header(text: str, settings: TableSettings) -> bool:
    """Tells whether one of the words is a header for calls, or is read as a header because a setting names it."""
    named = [header for header in settings.columns.values() if isinstance(header, str)]
    headers = set(map(name_key, ["call", *data_table("headers")["results"]["call"], *named]))
    return not headers.isdisjoint(filter(None, map(name_key, (text, *text.split()))))
