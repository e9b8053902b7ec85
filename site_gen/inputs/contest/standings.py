"""The [standings] of contest.toml, held against the contest that they add up."""

import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from site_gen.findings import BadValue, Fix, did_you_mean, fix
from site_gen.inputs.contest.category_list import read_spellings
from site_gen.inputs.contest.naming import is_usable_id
from site_gen.inputs.contest.settings import ContestSettings, StandingsSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.values.categories import entry_category
from site_gen.inputs.values.formulas import points_by_place, read_formula
from site_gen.inputs.values.plaque_categories import open_spellings
from site_gen.model.contest import Category, Contest, Factor, Standings
from site_gen.model.formula import Formula, exact
from site_gen.model.levels import WORLD
from site_gen.names import variant_slug
from site_gen.resources import data_table


class SettingFault(NamedTuple):
    key: str
    fault: str  # It continues a sentence that starts with the key, or with its name in a form.
    remedy: str
    fixes: tuple[Fix, ...] = ()
    is_error: bool = True


def read_standings(settings: ContestSettings, contest: Contest, toml: TomlFile) -> dict[str, Standings]:
    found: dict[str, Standings] = {}
    for name in settings.standings:
        if not is_usable_id(name, found):
            remedy = "Give it a name of its own, of letters, digits and hyphens, such as [standings.season]."
            toml.error(("standings", name), f"`standings.{name}` cannot be part of an address.", remedy)
        reader = StandingsReader(name, settings, contest)
        found[name] = reader.standings
        for key, fault, remedy, fixes, is_error in reader.faults:
            report = toml.error if is_error else toml.warn
            report(("standings", name, key), f"`standings.{name}.{key}` {fault}", remedy, *fixes)
    return found


class StandingsReader:
    """Makes one block of [standings] into `standings`, and lists what is wrong with it in `faults`."""

    def __init__(self, name: str, settings: ContestSettings, contest: Contest) -> None:
        self._settings, self._contest, self._spellings = settings, contest, read_spellings(settings)
        self._given, self._known = settings.standings[name], contest.known_categories
        self.faults: list[SettingFault] = []
        self.standings = self._standings(name, self._given)
        self._check_events()
        self._check_categories()
        if self.standings.by_category:
            self._check_spellings(self._known.intersection(self.standings.categories or self._known))
        self._check_competitors()
        self._check_idle_settings()
        self._check_min_events()

    def _standings(self, name: str, given: StandingsSettings) -> Standings:
        contest, formula = self._contest, self._formula(given)
        level = next((level for level in contest.levels if level.id == given.of and level.id != WORLD.level), None)
        return Standings(
            id=name,
            title=given.title or {"en": name},
            events=tuple(event for event in contest.events if given.events is None or event in given.events),
            categories=tuple(dict.fromkeys(map(self._code, given.categories or ()))),
            of="area" if level else "club" if given.of == "club" else "call",
            level=level,
            by_category=given.by_category and given.of == "call",
            points=given.points if given.formula is None else "formula",
            formula=formula,
            figures=tuple(figure for figure in contest.figures if figure.id in formula.figures.values()),
            top=given.top,
            factors=tuple(self._factors()),
            decimals=given.decimals,
            explanation=given.explanation,
            best_entries=given.best_entries,
            best_events=given.best_events,
            min_events=given.min_events,
            provisional=given.provisional,
        )

    def _formula(self, given: StandingsSettings) -> Formula:
        """After a mistake in the formula, `points` stands in for it, so that all else is still checked."""
        if given.formula is not None:
            if "points" in given.model_fields_set:
                self._error("points", "stands beside `formula`, but only one can give the points.", "Take one out.")
            try:
                return read_formula(given.formula, self._contest.figures)
            except BadValue as bad:
                self._error("formula", bad.fault, bad.remedy)
        if isinstance(given.points, tuple):
            return points_by_place(given.points)
        return read_formula(data_table("formulas")["named"][given.points])

    def _code(self, text: str) -> str:
        """Returns the code of a category, which may be written in any way that the results can have it."""
        text, rules = self._spellings.name_for(text).upper(), self._contest.rules
        if rules.open_categories:
            return next((code for code in open_spellings(text) if code in self._known), text)
        with suppress(BadValue):
            return entry_category({"category": text}, 0, rules).category.code
        return text

    def _factors(self) -> Iterator[Factor]:
        first_keys: dict[tuple[str, Category | None], str] = {}
        for key, value in self._given.factors.items():
            if not any(meaning := self._event_or_category(key)):
                continue
            if (first := first_keys.setdefault(meaning, key)) != key:
                self._error("factors", f'has "{first}" and "{key}", which mean the same.', "Take one out.")
            else:
                yield Factor(key, *meaning, Fraction(exact(value)))

    def _event_or_category(self, key: str) -> tuple[str, Category | None]:
        """Returns what the key of a factor means. Only its case tells an event "70cm" from a category "70CM"."""
        events, entries, code = self._settings.expected_events, self._contest.entries, self._code(key)
        # A band may have a factor in the rules, and no entries in this year.
        codes = self._known | set(map(self._code, self._settings.categories or ()))
        if key in events:
            if key in codes and any(
                (one.event == key) != (one.category.code == key) for one in entries if one.category
            ):
                remedy = (
                    "For the category, add another spelling under [categories], and write that. Or rename the event."
                )
                self._error("factors", f'names "{key}", which is both an event and a category.', remedy)
            return key, None
        if code in codes:
            entered = (entry.category for entry in entries if entry.category and entry.category.code == code)
            return "", next(entered, Category(code).titled(self._contest.category_titles))
        event = next((event for event in events if event.casefold() == key.casefold()), "")
        if not event and self._contest.intact:
            remedy = "Correct it. If it has no entries yet, name it under [categories] or `coming_events`."
            fault = f'names "{key}", which is neither an event nor a category.'
            self._report_unknown("factors", fault, remedy + did_you_mean(key, (*events, *codes)))
        return event, None

    def _check_events(self) -> None:
        for event in self._given.events or ():
            if event not in self._contest.events:
                remedy = "Correct it. If it is a later round, you can add it here when you add that round."
                fault = f'names "{event}", which is not an event of this contest.'
                self._report_unknown("events", fault, remedy + did_you_mean(event, self._contest.events))

    def _check_categories(self) -> None:
        for code in self.standings.categories:
            if self._contest.intact and code not in self._known:
                remedy = "Correct it. If it has no entries yet, give it a title under [category_titles]."
                fault = f'names "{code}", which no entry has.'
                self._report_unknown("categories", fault, remedy + did_you_mean(code, self._known))

    def _check_spellings(self, codes: set[str]) -> None:
        spellings: dict[str, str] = {}
        for code in sorted(codes):
            keys = (variant_slug(code), re.sub("[ -]", "", code).lower())
            for first in sorted({spellings.setdefault(key, code) for key in keys} - {code}):
                remedy = "Use one spelling in all results. If they are two categories, give one another name."
                self._error("by_category", f'would make two tables of "{first}" and "{code}".', remedy)

    def _check_competitors(self) -> None:
        given, of = self._given, self.standings.of
        if of == "call" and given.of != "call":
            levels = ", ".join(f'"{level.id}"' for level in self._contest.levels if level.id != WORLD.level)
            self._error("of", f'= "{given.of}" is not known.', f'Write one of "call", "club", {levels}.')
        elif of == "club" and self._contest.clubs is None:
            self._error("of", '= "club" needs the register of clubs.', "Add one, such as clubs.csv.")
        elif of != "call" and "by_category" in given.model_fields_set and given.by_category:
            remedy = "Take it out. To count some categories only, name them in `categories`."
            self._error("by_category", "is only for calls.", remedy)

    def _check_idle_settings(self) -> None:
        given, formula = self._given, self.standings.formula
        if any(fault.key == "formula" for fault in self.faults):
            return
        if "top" in given.model_fields_set and not formula.uses("top"):
            keys = ("standings", self.standings.id, "points")
            by_share = fix("give points by the share of the best score", keys, "share")
            by_place = fix("give points by the place", keys, "place")
            fixes = (by_share, by_place) if given.formula is None else ()
            self._error("top", "has no effect here.", "Take it out, or change the points.", *fixes)
        if given.factors and not formula.uses("factor"):
            example = f"factor * ({formula.text or 'score'})"
            self._error("factors", "has no effect here.", f'Take it out, or use it in a formula such as "{example}".')

    def _check_min_events(self) -> None:
        is_final = not (self._given.provisional or self._contest.provisional)
        if is_final and self._given.min_events > len(self.standings.events) > 0:
            fault = "is more than the number of events, so nobody would have a place."
            running = fix("say that more events will follow", ("standings", self.standings.id, "provisional"), True)
            self._error("min_events", fault, "Lower it.", running)

    def _error(self, key: str, fault: str, remedy: str, *fixes: Fix) -> None:
        self.faults.append(SettingFault(key, fault, remedy, fixes))

    def _report_unknown(self, key: str, fault: str, remedy: str) -> None:
        """While the season is running, an event or a category may be yet to come."""
        self.faults.append(SettingFault(key, fault, remedy, is_error=not self._given.provisional))
