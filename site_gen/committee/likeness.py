"""Which registered club a misspelt name probably means. This only ever suggests."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from rapidfuzz import fuzz, process

from site_gen.model.contest import Club
from site_gen.names import name_key, words
from site_gen.radio.calls import is_call

_ABBREVIATIONS = {
    "arc": "amateur radio club",
    "ara": "amateur radio association",
    "arg": "amateur radio group",
    "ark": "amateur radio klub",
    "ars": "amateur radio society",
    "assn": "association",
    "assoc": "association",
    "cc": "contest club",
    "cg": "contest group",
    "dxa": "dx association",
    "dxc": "dx club",
    "dxcc": "dx contest club",
    "rc": "radio club",
}
_SMALL_WORDS = frozenset({"and", "of", "the", "de", "der", "van", "und", "inc", "ev"})
_COMMON_WORDS = frozenset(
    {
        "amateur",
        "association",
        "club",
        "contest",
        "contesters",
        "contesting",
        "dx",
        "group",
        "klub",
        "radio",
        "society",
        "team",
        "wireless",
    }
)
_SPACED_LETTERS = re.compile(r"\b\w(?:[ .]+\w\b){2,}")  # Such as "A R C".
_AFTERTHOUGHT = re.compile(r"(?<=\w) *\(\w+\)$")  # Initials or a state in brackets.
_SHORTLIST = 8
_CORE_FROM = 76
SUGGEST_FROM = 68
SAME_FROM = 88
SAME_CORE_FROM = 65  # If two cores are less alike than this, their likeness cannot reach SAME_FROM.


class Spelling(NamedTuple):
    whole: str
    core: str  # The words that tell one club from another.
    initials: frozenset[str]


@cache
def spelling(name: str) -> Spelling:
    name = _AFTERTHOUGHT.sub("", _SPACED_LETTERS.sub(lambda letters: name_key(letters[0]), name))
    spelled = [w for word in words(name) if not is_call(word.upper()) for w in _ABBREVIATIONS.get(word, word).split()]
    kept = [word for word in spelled if word not in _SMALL_WORDS] or words(name)
    core = [word for word in kept if word not in _COMMON_WORDS] or kept
    initials = {
        "".join(word if word == whole_word else word[0] for word in variant)
        for variant in (spelled, kept)
        for whole_word in ("dx", "")
        if len(variant) > 1
    }
    return Spelling(" ".join(kept), " ".join(core), frozenset(initials))


def likeness(a: Spelling, b: Spelling) -> float:
    """Rates two names from 0 to 100. Their cores count most, even if words are misspelt, run together or left out."""
    return 0.35 * fuzz.ratio(a.whole, b.whole) + 0.35 * fuzz.ratio(a.core, b.core) + 0.3 * fuzz.WRatio(a.core, b.core)


class Suggester:
    def __init__(self, clubs: Iterable[Club]) -> None:
        self._names = [(spelling(name), club) for club in clubs for name in (club.name, *club.aliases)]
        self._cores = [name.core for name, _ in self._names]
        self._wholes = [name.whole for name, _ in self._names]
        self._by_initials: defaultdict[str, dict[Club, None]] = defaultdict(dict)
        for name, club in self._names:
            for initials in name.initials:
                self._by_initials[initials][club] = None
        self.nearest = cache(self._nearest)

    def _nearest(self, text: str) -> tuple[Club, ...]:
        """Returns every club whose initials the text is. Failing that, it returns the likeliest club, or none."""
        wanted = spelling(text)
        letters = name_key(" ".join(word for word in words(text) if not is_call(word.upper())))
        if letters in self._by_initials:
            return tuple(self._by_initials[letters])
        shortlist = {
            index
            for query, choices, scorer in (
                (wanted.core, self._cores, fuzz.ratio),
                (wanted.core, self._cores, fuzz.token_set_ratio),
                (wanted.whole, self._wholes, fuzz.ratio),
            )
            for _, _, index in process.extract(query, choices, scorer=scorer, limit=_SHORTLIST)
        }
        # Common words alone must not make a match, and one letter changes initials entirely.
        shortlist = {index for index in shortlist if fuzz.WRatio(wanted.core, self._cores[index]) > _CORE_FROM}
        scored = [(likeness(wanted, self._names[index][0]), self._names[index][1]) for index in sorted(shortlist)]
        best = max(scored, key=lambda pair: pair[0], default=None)
        return (best[1],) if best and best[0] >= SUGGEST_FROM else ()
