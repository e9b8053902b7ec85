"""How two JSON documents of a contest differ. `diff` and the desk both word this."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from site_gen.render.downloads.exports import Json

NO_RESULTS: Json = {"provisional": False, "entries": [], "clubs": [], "plaques": [], "standings": []}
Facts = dict[str, Any]  # The values to compare, by the words for them.


class Difference(NamedTuple):
    """An entry, a club, a row of standings or a plaque that was added, removed or changed."""

    name: str
    old: Facts | None
    new: Facts | None

    @property
    def moves(self) -> list[tuple[str, str, str]]:
        """Each fact that has changed, with its old and its new value as text."""
        old, new = self.old or {}, self.new or {}
        return [(key, _shown(old.get(key)), _shown(new.get(key))) for key in new | old if old.get(key) != new.get(key)]

    def __str__(self) -> str:
        if self.old and self.new:
            return f"{self.name}: {'; '.join(f'{key} {old} -> {new}' for key, old, new in self.moves)}"
        facts = ", ".join(f"{key} {_shown(value)}" for key, value in (self.new or self.old or {}).items() if value)
        return f"{self.name}: {'added' if self.new else 'removed'} ({facts or 'not awarded'})"


class Comparison(NamedTuple):
    entries: list[Difference]
    clubs: list[Difference]
    standings: list[Difference]
    plaques: list[Difference]


def compare(old: Json, new: Json, has_one_event: bool = False) -> Comparison:
    """With `has_one_event`, names leave the event out."""

    def differences(things_in: Callable[[Json], Iterable[tuple[str, Facts]]]) -> list[Difference]:
        before, after = _by_name(things_in(old)), _by_name(things_in(new))
        pairs = (Difference(name, before.get(name), after.get(name)) for name in {**after, **before})
        return [one for one in pairs if one.old != one.new and (not (one.old and one.new) or one.moves)]

    return Comparison(
        differences(lambda document: (_entry(entry, has_one_event) for entry in document["entries"])),
        differences(lambda document: map(_club, document["clubs"])),
        differences(_rows),
        differences(lambda document: (_plaque(plaque, has_one_event) for plaque in document["plaques"])),
    )


def entry_name(entry: Json, has_one_event: bool) -> str:
    return _joined("" if has_one_event else entry["event"], entry["call"], entry.get("variant"))


def _entry(entry: Json, has_one_event: bool) -> tuple[str, Facts]:
    facts = {name: entry[name] for name in ("status", "category", "score", "country", "name")}
    overlay = entry["overlay"] or {}
    facts |= {"overlay": overlay.get("category"), "overlay score": overlay.get("score")}
    for prefix, places in (("", entry["places"]), ("overlay ", overlay.get("places"))):
        facts |= {f"{prefix}{level.replace('_', ' ')} place": rank for level, rank in (places or {}).items()}
    facts |= entry.get("areas", {}) | entry.get("figures", {})
    facts["club points"] = ", ".join(f"{club['name']} {club['points']:,}" for club in entry["clubs"] if club["points"])
    return entry_name(entry, has_one_event), facts


def _club(club: Json) -> tuple[str, Facts]:
    return club["name"], {name: club[name] for name in ("class", "place", "score", "logs")}


def _rows(document: Json) -> Iterator[tuple[str, Facts]]:
    for standings in document["standings"]:
        for row in standings["rows"]:
            facts = {"place": row["place"], "points": row["points"], "dropped": " ".join(sorted(row["dropped"]))}
            facts |= {f"points in {event}": points for event, points in row["events"].items()}
            yield _joined(standings["id"], row["category"], row["name"]), facts


def _plaque(plaque: Json, has_one_event: bool) -> tuple[str, Facts]:
    field = plaque.get("standings") or ("" if has_one_event else plaque["event"] or "club")
    return _joined(field, f'"{plaque["title"]}"'), {
        "winner": ", ".join(plaque["winners"]),
        "sponsor": plaque["sponsor"],
    }


def _by_name(things: Iterable[tuple[str, Facts]]) -> dict[str, Facts]:
    named: dict[str, Facts] = {}
    for name, facts in things:
        while name in named:  # Two plaques may share a title.
            name += " (another)"
        named[name] = facts
    return named


def _joined(*words: str | None) -> str:
    return " ".join(filter(None, words))


def _shown(value: object) -> str:
    return f"{value:,}" if isinstance(value, int) else str(value or "none")
