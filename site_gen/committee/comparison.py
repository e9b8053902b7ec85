"""How two JSON documents of a contest differ. `diff` and the desk both word this."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from site_gen.model.levels import OUR_FIGURES
from site_gen.render.downloads.exports import Json

NO_RESULTS: Json = {"provisional": False, "entries": [], "clubs": [], "plaques": [], "standings": []}
Facts = dict[str, Any]  # The values to compare, by the words for them.
Named = tuple[str, Json]


class Difference(NamedTuple):
    """An entry, a club, a row of standings or a plaque that was added, removed or changed."""

    name: str
    old: Facts | None
    new: Facts | None

    @property
    def changed_facts(self) -> list[str]:
        old, new = self.old or {}, self.new or {}
        return [key for key in new | old if old.get(key) != new.get(key)]

    @property
    def moves(self) -> list[tuple[str, str, str]]:
        """Each fact that has changed, with its old and its new value as text."""
        old, new = self.old or {}, self.new or {}
        return [(key, _shown(old.get(key)), _shown(new.get(key))) for key in self.changed_facts]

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

    def differences(
        things_in: Callable[[Json], Iterable[Named]], facts_of: Callable[[Json], Facts]
    ) -> list[Difference]:
        before, after = _by_name(things_in(old)), _by_name(things_in(new))
        unequal = (name for name in {**after, **before} if before.get(name) != after.get(name))
        pairs = (Difference(name, _facts(before, name, facts_of), _facts(after, name, facts_of)) for name in unequal)
        return [one for one in pairs if not (one.old and one.new) or one.changed_facts]

    def entries(document: Json) -> Iterator[Named]:
        return ((entry_name(entry, has_one_event), entry) for entry in document["entries"])

    def plaques(document: Json) -> Iterator[Named]:
        return ((_plaque_name(plaque, has_one_event), plaque) for plaque in document["plaques"])

    return Comparison(
        differences(entries, _entry),
        differences(_clubs, _club),
        differences(_rows, _row),
        differences(plaques, _plaque),
    )


def entry_name(entry: Json, has_one_event: bool) -> str:
    return _joined("" if has_one_event else entry["event"], entry["call"], entry.get("variant"))


def _entry(entry: Json) -> Facts:
    facts = {name: entry[name] for name in ("status", "category", "score", "country", "name")}
    overlay = entry["overlay"] or {}
    facts |= {"overlay": overlay.get("category"), "overlay score": overlay.get("score")}
    for prefix, places in (("", entry["places"]), ("overlay ", overlay.get("places"))):
        facts |= {f"{prefix}{level.replace('_', ' ')} place": rank for level, rank in (places or {}).items()}
    facts |= {name: entry.get(name) for name in (*(figure.id for figure in OUR_FIGURES), "hours")}
    facts["operators"] = " ".join(entry["operators"])
    facts |= entry.get("areas", {}) | entry.get("figures", {})
    facts["club points"] = ", ".join(f"{club['name']} {club['points']:,}" for club in entry["clubs"] if club["points"])
    return facts


def _clubs(document: Json) -> Iterator[Named]:
    return ((club["name"], club) for club in document["clubs"])


def _club(club: Json) -> Facts:
    return {name: club[name] for name in ("class", "place", "score", "logs")}


def _rows(document: Json) -> Iterator[Named]:
    for standings in document["standings"]:
        yield from ((_joined(standings["id"], row["category"], row["name"]), row) for row in standings["rows"])


def _row(row: Json) -> Facts:
    facts = {"place": row["place"], "points": row["points"], "dropped": " ".join(sorted(row["dropped"]))}
    return facts | {f"points in {event}": points for event, points in row["events"].items()}


def _plaque_name(plaque: Json, has_one_event: bool) -> str:
    field = plaque.get("standings") or ("" if has_one_event else plaque["event"] or "club")
    return _joined(field, f'"{plaque["title"]}"')


def _plaque(plaque: Json) -> Facts:
    return {"winner": ", ".join(plaque["winners"]), "sponsor": plaque["sponsor"]}


def _facts(things: dict[str, Json], name: str, facts_of: Callable[[Json], Facts]) -> Facts | None:
    return facts_of(things[name]) if name in things else None


def _by_name(things: Iterable[Named]) -> dict[str, Json]:
    named: dict[str, Json] = {}
    for name, thing in things:
        while name in named:  # Two plaques may share a title.
            name += " (another)"
        named[name] = thing
    return named


def _joined(*words: str | None) -> str:
    return " ".join(filter(None, words))


def _shown(value: object) -> str:
    return f"{value:,}" if isinstance(value, int | float) else str(value or "none")
