"""The [standings] of contest.toml, held against the contest that they add up."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from site_gen.findings import BadValue, Fix, did_you_mean, fix
from site_gen.inputs.contest.naming import is_usable_id
from site_gen.inputs.contest.settings import StandingsSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.values.categories import entry_category
from site_gen.inputs.values.plaque_categories import open_spellings
from site_gen.inputs.values.spellings import Spellings
from site_gen.model.contest import Contest, Standings
from site_gen.model.levels import WORLD
from site_gen.names import variant_slug


def read_standings(
    settings: Mapping[str, StandingsSettings], contest: Contest, spellings: Spellings, toml: TomlFile
) -> dict[str, Standings]:
    found: dict[str, Standings] = {}
    for name, given in settings.items():
        if not is_usable_id(name, found):
            remedy = "Give it a name of its own, of letters, digits and hyphens, such as [standings.season]."
            toml.error(("standings", name), f"`standings.{name}` cannot be part of an address.", remedy)
        found[name] = _standings(name, given, contest, spellings)
        _Checker(given, found[name], contest, toml).check()
    return found


def _standings(name: str, given: StandingsSettings, contest: Contest, spellings: Spellings) -> Standings:
    level = next((level for level in contest.levels if level.id == given.of and level.id != WORLD.level), None)
    known = contest.known_categories
    return Standings(
        id=name,
        title=given.title or {"en": name},
        events=tuple(event for event in contest.events if given.events is None or event in given.events),
        categories=tuple(
            dict.fromkeys(_code(spellings.name_for(text), known, contest) for text in given.categories or ())
        ),
        of="area" if level else "club" if given.of == "club" else "call",
        level=level,
        by_category=given.by_category and given.of == "call",
        points=given.points,
        top=given.top,
        best_entries=given.best_entries,
        best_events=given.best_events,
        min_events=given.min_events,
        provisional=given.provisional,
    )


def _code(text: str, known: set[str], contest: Contest) -> str:
    """Returns the code of a category, which may be written in any way that the results can have it."""
    if contest.rules.open_categories:
        return next((code for code in open_spellings(text) if code in known), text)
    with suppress(BadValue):
        return entry_category({"category": text}, 0, contest.rules).category.code
    return text


@dataclass(frozen=True)
class _Checker:
    """Reports what is wrong with one block of [standings]."""

    given: StandingsSettings
    standings: Standings
    contest: Contest
    toml: TomlFile

    def check(self) -> None:
        known = self.contest.known_categories
        self._check_events()
        self._check_categories(known)
        if self.standings.by_category:
            self._check_spellings(known.intersection(self.standings.categories or known))
        self._check_competitors()
        self._check_top()
        self._check_min_events()

    def _check_events(self) -> None:
        for event in self.given.events or ():
            if event not in self.contest.events:
                remedy = "Correct it. If it is a later round, you can add it here when you add that round."
                hint = did_you_mean(event, self.contest.events)
                self._report("events", f'names "{event}", which is not an event of this contest.', remedy + hint)

    def _check_categories(self, known: set[str]) -> None:
        for code in self.standings.categories:
            if self.contest.intact and code not in known:
                remedy = "Correct it. If it has no entries yet, give it a title under [category_titles]."
                self._report("categories", f'names "{code}", which no entry has.', remedy + did_you_mean(code, known))

    def _check_spellings(self, codes: set[str]) -> None:
        spellings: dict[str, str] = {}
        for code in sorted(codes):
            keys = (variant_slug(code), re.sub("[ -]", "", code).lower())
            for first in sorted({spellings.setdefault(key, code) for key in keys} - {code}):
                remedy = "Use one spelling in all results. If they are two categories, give one another name."
                self._report("by_category", f'would make two tables of "{first}" and "{code}".', remedy)

    def _check_competitors(self) -> None:
        given, of = self.given, self.standings.of
        if of == "call" and given.of != "call":
            levels = ", ".join(f'"{level.id}"' for level in self.contest.levels if level.id != WORLD.level)
            self._report("of", f'= "{given.of}" is not known.', f'Write one of "call", "club", {levels}.')
        elif of == "club" and self.contest.clubs is None:
            self._report("of", '= "club" needs the register of clubs.', "Add one, such as clubs.csv.")
        elif of != "call" and "by_category" in given.model_fields_set and given.by_category:
            remedy = "Take it out. To count some categories only, name them in `categories`."
            self._report("by_category", "is only for calls.", remedy)

    def _check_top(self) -> None:
        if "top" in self.given.model_fields_set and self.given.points not in ("share", "place"):
            keys = ("standings", self.standings.id, "points")
            by_share = fix("give points by the share of the best score", keys, "share")
            by_place = fix("give points by the place", keys, "place")
            self._report("top", "has no effect here.", "Take it out, or change the points.", by_share, by_place)

    def _check_min_events(self) -> None:
        is_final = not (self.given.provisional or self.contest.provisional)
        if is_final and self.given.min_events > len(self.standings.events) > 0:
            fault = "is more than the number of events, so nobody would have a place."
            running = fix("say that more events will follow", ("standings", self.standings.id, "provisional"), True)
            self._report("min_events", fault, "Lower it.", running)

    def _report(self, key: str, fault: str, remedy: str, *fixes: Fix) -> None:
        may_be_yet_to_come = self.given.provisional and key in ("events", "categories")
        report = self.toml.warn if may_be_yet_to_come else self.toml.error
        name = self.standings.id
        report(("standings", name, key), f"`standings.{name}.{key}` {fault}", remedy, *fixes)
