"""How standings are counted, in words."""

from collections.abc import Iterator

from site_gen.i18n.language import Language
from site_gen.model.contest import Standings


def counting(standings: Standings, t: Language) -> Iterator[str]:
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
    match standings.points:
        case "score":
            return t.gettext("An entry's points are its score.")
        case "share":
            return t.gettext(
                "In each round and category, the best score gets {top} points. "
                "The other scores get points in proportion, rounded to a whole number.",
                top=standings.top,
            )
        case "place":
            return t.gettext(
                "In each round and category, the winner gets {top} points. Each place lower gets one equal step less. "
                "A step is {top} divided by the number of entries, and the points are rounded to a whole number.",
                top=standings.top,
            )
        case by_place:
            # Translators: {points} is a list such as "10 · 6 · 4".
            return t.gettext(
                "In each round and category, the first places get these points: {points}. Lower places get none.",
                points=t.joined(*map(t.number, by_place)),
            )
