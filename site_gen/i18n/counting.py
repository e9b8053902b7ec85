"""How standings are counted, in words."""

import re
from collections.abc import Iterator, Mapping

from site_gen.i18n.language import N_, Language
from site_gen.model.contest import Standings

_NAMED = {
    "score": N_("An entry's points are its score."),
    "share": N_(
        "In each round and category, the best score gets {top} points. "
        "The other scores get points in proportion, rounded to a whole number."
    ),
    "place": N_(
        "In each round and category, the winner gets {top} points. Each place lower gets one equal step less. "
        "A step is {top} divided by the number of entries, and the points are rounded to a whole number."
    ),
}
_NAMES = {
    # Translators: what a name in a formula means.
    "score": N_("the entry's score"),
    # Translators: what a name in a formula means.
    "best": N_("the best score in the category"),
    # Translators: what a name in a formula means.
    "place": N_("the entry's place in its category"),
    # Translators: what a name in a formula means.
    "entries": N_("the number of entries with a place in the category"),
    # Translators: what a name in a formula means.
    "event_entries": N_("the number of entries with a place in the whole round"),
}
_SIGNS = {
    # Translators: what a part of a formula means. Keep the letters a, b and c, here and in the next messages.
    "//": ("a // b", N_("a divided by b, rounded down")),
    "min": ("min(a, b)", N_("the smaller of a and b")),
    "max": ("max(a, b)", N_("the larger of a and b")),
    "if": ("a if c else b", N_("a if c is true, and otherwise b")),
}


def counting(standings: Standings, t: Language) -> Iterator[str]:
    """Where `shows_formula` holds, these sentences follow the formula."""
    yield _points(standings, t)
    if standings.of == "club":
        yield t.gettext("A club gets the points of the logs that count for it. From a shared log, it gets its share.")
    elif standings.of == "area":
        yield t.gettext("The points of the entries from the same area are added up.")
    elif standings.by_category:
        yield t.gettext("Each category has a table of its own.")
    else:
        yield t.gettext("A call sign's points from all its categories are added up.")
    if standings.best_entries:
        yield t.gettext("Entries that count in each round: the best {number}.", number=standings.best_entries)
    if standings.best_events:
        yield t.gettext(
            "Rounds that count: the best {number}. The others are struck out.", number=standings.best_events
        )
    elif len(standings.events) > 1:
        yield t.gettext("The points of all rounds in the table are added up.")
    if standings.min_events > 1:
        yield t.gettext("Rounds needed for a place: {number}.", number=standings.min_events)


def _points(standings: Standings, t: Language) -> str:
    if standings.explanation:
        return t.title(standings.explanation)
    if standings.shows_formula and standings.decimals:
        return t.ngettext(
            "An entry's points are rounded to {n} decimal place.",
            "An entry's points are rounded to {n} decimal places.",
            standings.decimals,
        )
    if standings.shows_formula:
        return t.gettext("An entry's points are rounded to a whole number.")
    if isinstance(standings.points, tuple):
        # Translators: {points} is a list such as "10 · 6 · 4".
        return t.gettext(
            "In each round and category, the first places get these points: {points}. Lower places get none.",
            points=t.joined(*map(t.number, standings.points)),
        )
    return t.gettext(_NAMED[standings.points], top=standings.top)


def formula_terms(standings: Standings, stated: Mapping[str, str], t: Language) -> dict[str, str]:
    """Says what the formula's names and rarer signs mean. `stated` has the meanings that this contest gives."""
    formula = standings.formula
    terms = {name: stated[name] if name in stated else t.gettext(_NAMES[name]) for name in formula.names}
    signs = re.findall(r"//|\bif\b|\b(?:min|max)(?= ?\()", formula.text)
    return terms | {sign: t.gettext(meaning) for word, (sign, meaning) in _SIGNS.items() if word in signs}
