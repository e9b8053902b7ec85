"""An entry's `club` text, taken apart into clubs and shares."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from site_gen.model.contest import Claim, Club
from site_gen.names import name_key
from site_gen.radio.countries import territory
from site_gen.resources import data_table

_NO_CLAIM = {"", "none", "na", "no", "noclub", "keiner", "kein", "geen"}
_DIVIDER = re.compile(
    r"(?P<share>\(? ?(?<![\w/])(?:(?P<part>\d{1,4}) ?/ ?(?P<whole>[1-9]\d{0,3})(?![\d/])"
    r"|(?P<percent>\d{1,3}(?:[.,]\d{1,4})?) ?%) ?\)?)"
    r"|(?P<comma>[,;|]|(?:^|(?<=, ))SPLIT\b:?)"
    r"|(?P<brackets>\((?![^()]*\d ?(?:%|/ ?\d))[^()]*\))"
    r"|(?P<slash>(?<= )/(?= ))"
    r"|(?P<joiner>/|(?<= )(?:&|\+|AND)(?= ))",
    re.IGNORECASE | re.ASCII,
)


class _Atom(NamedTuple):
    kind: str  # name, known, or the group of _DIVIDER that matched
    start: int
    end: int
    share: Fraction | None = None


@cache
def _societies() -> dict[str, set[str]]:
    """Returns, for each name of a national society, the territories where it is one."""
    societies: dict[str, set[str]] = {}
    for prefix, names in data_table("societies").items():
        initials, *full_names = names.split("|")
        combined = [f"{a} {b}" for name in full_names for a, b in ((initials, name), (name, initials))]
        for name in (initials, *full_names, *combined):
            societies.setdefault(name_key(name), set()).add(territory(prefix))
    return societies


def society_territories(name: str) -> set[str]:
    return _societies().get(name_key(name), set())


class Register:
    def __init__(self, clubs: Iterable[Club], rejected: Iterable[str] = ()) -> None:
        """`rejected` names clubs whose rows have errors. Claims on them are not reported again."""
        self.rejected = set(map(name_key, rejected))
        self.clubs = tuple(clubs)
        self._by_key = {name_key(alias): club for club in self.clubs for alias in club.aliases}
        self._by_key |= {name_key(club.name): club for club in self.clubs}
        self._sorted_keys = sorted([*self._by_key, *_societies()])
        self.claims = cache(self._claims)  # Many logs spell a club alike. This saves a fifth of `check`.

    def find(self, name: str) -> Club | None:
        return self._by_key.get(name_key(name))

    def was_rejected(self, name: str) -> bool:
        return name_key(name) in self.rejected

    def _claims(self, text: str) -> tuple[Claim, ...]:
        if self._knows(text):
            return (self._claim(text, None),)
        if name_key(text) in _NO_CLAIM:
            return ()
        merged: dict[Club | str, Claim] = {}
        for name, share in _with_shares(_rejoined(list(self._names_found(text))), text):
            claim = self._claim(name, share)
            if claim.club or not (name_key(name) in _NO_CLAIM or self.was_rejected(name)):
                earlier = merged.setdefault(claim.club or name_key(name), claim)
                if earlier is not claim and share is not None:
                    merged[claim.club or name_key(name)] = earlier._replace(share=(earlier.share or 0) + share)
        return tuple(merged.values())

    def _knows(self, name: str) -> bool:
        return name_key(name) in self._by_key or name_key(name) in _societies()

    def _begins_a_name(self, text: str) -> bool:
        index = bisect_left(self._sorted_keys, key := name_key(text))
        return index < len(self._sorted_keys) and self._sorted_keys[index].startswith(key)

    def _claim(self, name: str, share: Fraction | None) -> Claim:
        if club := self.find(name):
            return Claim(club.name, club, club.national, share)
        return Claim(name, None, name_key(name) in _societies(), share)

    def _names_found(self, text: str) -> Iterator[_Atom]:
        """Joins the longest runs of atoms that spell a known name, since names hold commas, slashes and digits."""
        atoms = list(_atoms(text))
        first = 0
        while first < len(atoms):
            atom, last = atoms[first], first
            for end in range(first, len(atoms)) if name_key(text[atom.start : atom.end]) else ():
                spelt = text[atom.start : atoms[end].end]
                if not self._begins_a_name(spelt):
                    break
                if atoms[end].kind in ("name", "share") and self._knows(spelt):
                    atom, last = _Atom("known", atom.start, atoms[end].end), end
            yield atom
            first = last + 1


def _atoms(text: str) -> Iterator[_Atom]:
    position = 0
    for found in _DIVIDER.finditer(text):
        if found["brackets"]:
            continue
        if name_key(text[position : found.start()]):
            yield _Atom("name", position, found.start())
        position = found.end()
        if found["percent"]:
            yield _Atom("share", *found.span(), Fraction(found["percent"].replace(",", ".")) / 100)
        elif found["share"]:
            yield _Atom("share", *found.span(), Fraction(int(found["part"]), int(found["whole"])))
        else:
            yield _Atom(str(found.lastgroup), *found.span())
    if name_key(text[position:]):
        yield _Atom("name", position, len(text))


def _rejoined(atoms: list[_Atom]) -> list[_Atom]:
    """Undoes a cut inside an unknown name, so that "Alpha and Friends" is not taken for Alpha."""
    joined: list[_Atom] = []
    for atom in atoms:
        kinds = [earlier.kind for earlier in joined[-2:]] + [atom.kind]
        if kinds in (
            ["name", "slash", "name"],
            ["name", "joiner", "name"],
            ["name", "joiner", "known"],
            ["known", "joiner", "name"],
        ):
            joined[-2:] = [_Atom("name", joined[-2].start, atom.end)]
        else:
            joined.append(atom)
    return joined


def _with_shares(atoms: list[_Atom], text: str) -> list[tuple[str, Fraction | None]]:
    """Gives each share to the name that it stands before or after."""
    named: list[tuple[str, Fraction | None]] = []
    waiting: _Atom | None = None
    for index, atom in enumerate(atoms):
        if atom.kind in ("name", "known"):
            named.append((text[atom.start : atom.end].strip(" -–:="), waiting.share if waiting else None))
            waiting = None
        elif atom.kind == "share":
            after_name = index > 0 and atoms[index - 1].kind in ("name", "known")
            before_name = index + 1 < len(atoms) and atoms[index + 1].kind in ("name", "known")
            if named and named[-1][1] is None and (after_name or not before_name):
                named[-1] = (named[-1][0], atom.share)
                continue
            if waiting:
                named.append((text[waiting.start : waiting.end].strip(), None))
            waiting = atom
    # A share that belongs to no name is reported as an unknown club rather than dropped.
    return [*named, (text[waiting.start : waiting.end].strip(), None)] if waiting else named
