"""The search index: sorted terms in small scripts, so that a search loads only the one or two that it needs."""

import json
import unicodedata
from collections.abc import Iterator, Sequence

from site_gen.names import words
from site_gen.render import urls
from site_gen.render.archive.summary import Summary
from site_gen.render.machinery.jobs import ReadyFile
from site_gen.render.machinery.portions import portions

_CHUNK_BYTES = 8_000
_LONGEST_TERM = 24
# What a term leads to, in the order that suggestions are shown. assets/search.js has the same numbers.
_STATION, _OPERATED, _CLUB = range(3)
_BACKWARDS = "~"  # It marks a call spelt backwards, by which a call mistyped near its start is found.
Term = tuple[str, int, str, str]  # The term, its kind, the text to show, and the operator or the club's address.


def search_term(text: str) -> str:
    """Reduces a text to the letters and digits that are indexed. assets/search.js does the same to what is typed."""
    letters = filter(str.isalnum, unicodedata.normalize("NFKD", text.upper()).replace("Ø", "0"))
    return "".join(letters)[:_LONGEST_TERM]


def search_files(summaries: Sequence[Summary]) -> Iterator[ReadyFile]:
    terms = sorted({*_call_terms(summaries), *_club_terms(summaries)})
    chunks = portions(terms, lambda term: len(_line(term).encode()), _CHUNK_BYTES)
    yield ReadyFile("search/index.js", f'searchData("index",{_json([chunk[0][0] for chunk in chunks])});\n'.encode())
    for number, chunk in enumerate(chunks):
        yield ReadyFile(f"search/{number}.js", f"searchData({number},[{','.join(map(_line, chunk))}]);\n".encode())


def _line(term: Term) -> str:
    """Writes a term as JSON. Most terms are a plain call, and are written as a string and not as a list."""
    return f'"{term[0]}"' if term[1] == _STATION and term[2] in (term[0], "") else _json(term)


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _call_terms(summaries: Sequence[Summary]) -> Iterator[Term]:
    events = (event for summary in summaries for event in summary.events)
    for call, home_call, operators in {station for event in events for station in event.stations}:
        home_term = home_call if home_call.isalnum() else search_term(home_call)  # A listener's number has hyphens.
        yield call.replace("/", "").replace("-", ""), _STATION, call, ""
        yield home_term, _STATION, call, ""
        for person in (home_term, *operators):
            yield _BACKWARDS + person[::-1], _STATION, "", ""
        for operator in operators:
            if operator != home_call:
                yield operator, _STATION, operator, ""
                yield operator, _OPERATED, call, operator


def _club_terms(summaries: Sequence[Summary]) -> Iterator[Term]:
    newest = {club.row.name: club for summary in summaries for club in summary.clubs}
    for shown, club in newest.items():
        for name in (shown, *club.aliases):
            # From any word on, and both as written and without accents: Søborg, Soborg.
            for spelling in (name.split(), words(name)):
                for start in range(len(spelling)):
                    if term := search_term("".join(spelling[start:])):
                        yield term, _CLUB, shown, urls.club(club.row.contest, shown)
