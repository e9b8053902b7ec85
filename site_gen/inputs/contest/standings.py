"""The [standings] of contest.toml, held against the contest that they add up."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from site_gen.findings import BadValue, did_you_mean
from site_gen.inputs.contest.settings import StandingsSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.values.categories import entry_category
from site_gen.inputs.values.plaque_categories import open_spellings
from site_gen.model.contest import Contest, Standings
from site_gen.model.levels import WORLD
from site_gen.names import is_safe_name, variant_slug


def read_standings(settings: Mapping[str, StandingsSettings], contest: Contest, toml: TomlFile) -> dict[str, Standings]:
    found: dict[str, Standings] = {}
    for name, given in settings.items():
        if not is_safe_name(name) or "." in name or name.lower() in map(str.lower, found):
            remedy = "Give it a name of its own, of letters, digits and hyphens, such as [standings.season]."
            toml.error(("standings", name), f"`standings.{name}` cannot be part of an address. {remedy}")
        found[name] = standings = _standings(name, given, contest)
        for key, fault in _faults(given, standings, contest):
            message = f"`standings.{name}.{key}` {fault}"
            if given.provisional and key in ("events", "categories"):  # They may be yet to come.
                toml.warn(("standings", name, key), message)
            else:
                toml.error(("standings", name, key), message)
    return found


def _standings(name: str, given: StandingsSettings, contest: Contest) -> Standings:
    level = next((level for level in contest.levels if level.id == given.of and level.id != WORLD.level), None)
    entered = _entered(contest)
    return Standings(
        id=name,
        title=given.title or {"en": name},
        events=tuple(event for event in contest.events if given.events is None or event in given.events),
        categories=tuple(dict.fromkeys(_code(text, entered, contest) for text in given.categories or ())),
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


def _entered(contest: Contest) -> set[str]:
    """A category that has a title may still be without entries."""
    return {entry.category.code for entry in contest.entries if entry.category} | contest.category_titles.keys()


def _code(text: str, entered: set[str], contest: Contest) -> str:
    """A category may be written in any way that the results can have it."""
    if contest.rules.open_categories:
        return next((code for code in open_spellings(text) if code in entered), text)
    with suppress(BadValue):
        return entry_category({"category": text}, 0, contest.rules).category.code
    return text


def _faults(given: StandingsSettings, standings: Standings, contest: Contest) -> Iterator[tuple[str, str]]:
    """Each with its key."""
    for event in given.events or ():
        if event not in contest.events:
            remedy = "Correct it. If it is a later round, you can add it here when you add that round."
            hint = did_you_mean(event, contest.events)
            yield "events", f'names "{event}", which is not an event of this contest. {remedy}{hint}'
    entered = _entered(contest)
    for code in standings.categories:
        if contest.intact and code not in entered:
            remedy = "Correct it. If it has no entries yet, give it a title under [category_titles]."
            yield "categories", f'names "{code}", which no entry has. {remedy}{did_you_mean(code, entered)}'
    if standings.by_category:
        spellings: dict[str, str] = {}
        for code in sorted(entered.intersection(standings.categories or entered)):
            keys = (variant_slug(code), re.sub("[ -]", "", code).lower())
            for first in sorted({spellings.setdefault(key, code) for key in keys} - {code}):
                remedy = "Use one spelling in all results. If they are two categories, give one another name."
                yield "by_category", f'would make two tables of "{first}" and "{code}". {remedy}'
    if standings.of == "call" and given.of != "call":
        levels = ", ".join(f'"{level.id}"' for level in contest.levels if level.id != WORLD.level)
        yield "of", f'= "{given.of}" is not known. Write one of "call", "club", {levels}.'
    elif standings.of == "club" and contest.clubs is None:
        yield "of", '= "club" needs the register of clubs. Add clubs.csv.'
    elif standings.of != "call" and "by_category" in given.model_fields_set and given.by_category:
        yield "by_category", "is only for calls. Take it out. To count some categories only, name them in `categories`."
    if "top" in given.model_fields_set and given.points not in ("share", "place"):
        yield "top", 'has no effect here. Take it out, or add points = "share" or points = "place".'
    if given.min_events > len(standings.events) > 0 and not (given.provisional or contest.provisional):
        remedy = "Lower it. If more events will follow, add provisional = true."
        yield "min_events", f"is more than the number of events, so nobody would have a place. {remedy}"
