"""The committee's list of plaques."""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial

from msgspec.structs import replace

from site_gen.changes import Added
from site_gen.findings import BadValue, did_you_mean, fix, quoted
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.headers import table_request
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.plaque_areas import PlaqueAreaReader
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.inputs.values import cells
from site_gen.inputs.values.categories import entry_category
from site_gen.inputs.values.category_words import MODES
from site_gen.inputs.values.plaque_categories import PlaqueWords, open_spellings, plaque_words
from site_gen.inputs.values.spellings import Spellings
from site_gen.model.contest import Contest, Plaque, PlaqueCategory, Standings, default_title
from site_gen.model.levels import Figure
from site_gen.names import name_key, slug, words

YET_TO_BE_NAMED = "?"


@dataclass(frozen=True)
class PlaqueReader:
    """Checks each plaque against the contest, whose entries, clubs and standings must have been read already."""

    contest: Contest
    event_order: Sequence[str]  # The events' ids in the order of contest.toml, and then those of the coming events.
    areas: PlaqueAreaReader
    spellings: Spellings

    def read(self, tables: TableReader, settings: TableSettings) -> Iterator[Plaque]:
        findings = tables.files.findings
        own = tuple(level.id for level in self.contest.levels if level.label)
        table = tables.read(table_request("plaques", ("category", "winner"), own=own), settings)
        warn_of_unread(table.unread, findings)
        for row in table.rows:
            if row.written("winner") == YET_TO_BE_NAMED:
                remedy = f"In the list of plaques, write the winner in place of {YET_TO_BE_NAMED}, or delete the row."
                self._report_waiting(row, "unnamed-winner", "its winner is still to be named", remedy)
                continue
            errors = findings.errors
            plaques = self._plaques(row)
            if errors == findings.errors:
                yield from self._without_waiting(row, plaques)

    def _report_waiting(self, row: Row, kind: str, why: str, remedy: str) -> None:
        """While results are provisional, it is as it should be that some plaques are not given."""
        is_early = self.contest.provisional or any(one.provisional for one in self.contest.standings.values())
        report = row.findings.note if is_early else row.findings.warn
        report(row.source, kind, f"The plaque {quoted(row.text('title'))} is not given yet, because {why}.", remedy)

    def _without_waiting(self, row: Row, plaques: list[Plaque]) -> list[Plaque]:
        """Leaves out the plaques that need an event which is still to come."""
        ready = [plaque for plaque in plaques if set(plaque.events) <= self.contest.events.keys()]
        if not ready:
            coming = ", ".join(event for event in plaques[0].events if event not in self.contest.events)
            remedy = "Add an event of that name. If it has another name now, correct the list of plaques."
            self._report_waiting(row, "waiting-plaque", f"it waits for the event {coming}", remedy)
        return ready

    def _plaques(self, row: Row) -> list[Plaque]:
        """Returns the plaques that the row stands for. A row for entries that names no event gives one in each."""
        title = _title(row)
        category, modes = self._category(row)
        standings = self._standings(row)
        names_a_call = standings.of == "call" if standings else not category.club_class
        winner = row.get("winner", _call if names_a_call else str)
        plaque = Plaque(
            row.source,
            title,
            events=row.get("event", partial(_events, known=self.event_order)) or (),
            category=category,
            area=self.areas.area(row),
            sponsor=row.text("sponsor"),
            winner=winner or "",
            by=row.get("by", self._figure),
            min_qsos=row.get("min_qsos", cells.whole_number) or 0,
            for_expeditions=bool(row.get("expedition", cells.yes_or_no)),
            exclusive=row.get("exclusive", cells.yes_or_no) is not False,
            cascade=self._unless_a_level(row, "cascade"),
        )
        if standings:
            self._check_standings_plaque(row, plaque, standings, modes)
            if standings.level and standings.level.id == "country":
                winner = row.get("winner", self.areas.country_prefix)
            return [replace(plaque, standings=standings.id, winner=winner or "")]
        if category.club_class:
            self._check_club_plaque(row, plaque)
            return [replace(plaque, events=(), by=None)]
        self._check_open_categories(row, plaque, self._categories | self._overlays)
        return [replace(plaque, events=events) for events in self._events_in_modes(row, modes, plaque.events)]

    def _category(self, row: Row) -> tuple[PlaqueCategory, Sequence[str]]:
        """Returns the category, and the modes that its cell names."""
        if "category" not in row.values and "winner" not in row.values:
            row.error("category", "is empty.", "Fill it in, write * for any category, or name the `winner`.")
        if text := row.text("category"):  # A plaque keeps its field when the committee renames or joins a category.
            names = (self.spellings.category_of(part.strip()) or part for part in text.split("|"))
            row.values["category"] = self.spellings.category_of(text) or "|".join(names)
        parse_words = partial(plaque_words, rules=self.contest.rules, club_classes=self._club_classes)
        category, modes, doubt = row.get("category", parse_words) or PlaqueWords(PlaqueCategory())
        if doubt:
            row.warn("category", *doubt)
        return category, modes

    def _unless_a_level(self, row: Row, column: str) -> str:
        return "" if any(level.id == column for level in self.contest.levels) else row.text(column)

    def _standings(self, row: Row) -> Standings | None:
        text, known = self._unless_a_level(row, "standings"), self.contest.standings
        found = next((one for one in known.values() if one.id.casefold() == text.casefold()), None)
        if text and found is None and known:
            row.error("standings", "is not defined in contest.toml.", f"Write {' or '.join(known)}.")
        elif text and found is None:
            row.warn(
                "standings", "is not read, because this contest has no standings.", "Define them, or empty the cell."
            )
        return found

    def _check_standings_plaque(self, row: Row, plaque: Plaque, standings: Standings, modes: Sequence[str]) -> None:
        category = plaque.category
        narrowing: dict[str, object] = {"event": plaque.events, **_terms_for_entries(plaque)}
        if standings.of != "call":
            narrowing |= {**plaque.area.codes, "except": plaque.area.excepted}
        for column in (column for column, is_set in narrowing.items() if is_set):
            fault = f"cannot be used for a plaque that is decided by the standings {standings.id}."
            row.error(column, fault, "Empty the cell.")
        if category.text and not category.any_entry and not standings.by_category:
            row.error("category", f"cannot be used, because {standings.id} has one table for all.", "Write *.")
        elif modes or category.overlays or category.club_class:
            remedy = "Write a category without mode or overlay, or *."
            row.error("category", f"is not a table of {standings.id}.", remedy)
        elif left_out := self._left_out_by(standings, plaque):
            fault = f'names "{left_out}", which the standings {standings.id} leave out.'
            row.warn("category", fault, f"Write one that takes part: {', '.join(standings.categories)}.")
        else:
            self._check_open_categories(row, plaque, {*standings.categories} or self._categories)

    def _left_out_by(self, standings: Standings, plaque: Plaque) -> str:
        """Returns the plaque's category, or one of those that it lists, if no table of the standings is for it."""
        wanted = plaque.category
        if not standings.categories or wanted.any_entry or plaque.winner:
            return ""
        if wanted.codes:
            parts = _parts_of(wanted, self._categories)
            return next((one for one in parts if set(standings.categories).isdisjoint(open_spellings(one))), "")
        taking_part = []
        for code in standings.categories:
            with suppress(BadValue):
                taking_part.append(entry_category({"category": code}, 0, self.contest.rules).category)
        return "" if any(wanted.admits(one, one) for one in taking_part) else wanted.text

    @cached_property
    def _club_classes(self) -> list[str]:
        in_register = list(dict.fromkeys(club.club_class for club in self.contest.clubs or ()))
        return {"usa-dx": ["usa", "dx"], "one": ["all"], "register": in_register}[self.contest.rules.club_classes]

    @cached_property
    def _categories(self) -> set[str]:
        return self.contest.known_categories

    @cached_property
    def _overlays(self) -> set[str]:
        return {entry.overlay for entry in self.contest.entries}

    def _figure(self, text: str) -> Figure | None:
        numbers = [figure for figure in self.contest.figures if figure.kind != "text"]
        for figure in numbers:
            if name_key(text) in map(name_key, (figure.id, *dict(figure.label).values())):
                return figure
        if name_key(text) != "score":
            remedy = f"Write one of score, {', '.join(one.id for one in numbers)}."
            raise BadValue("is not a figure to rank by.", remedy)
        return None

    def _check_open_categories(self, row: Row, plaque: Plaque, known: Set[str]) -> None:
        category = plaque.category
        if not category.codes or plaque.winner or not self.contest.intact:
            return
        for part in _parts_of(category, known):
            if known.isdisjoint(open_spellings(part)):
                hint = did_you_mean(part, known)
                row.warn("category", f'names "{part}", which has no entries.', f"Check its spelling.{hint}")

    def _check_club_plaque(self, row: Row, plaque: Plaque) -> None:
        if not self.contest.rules.rank_clubs_by_score:
            remedy = "Write * here, and the id of the clubs' standings in the column `standings`."
            row.error("category", "is for the club competition by score, which this contest does not have.", remedy)
        if unfit := sorted(plaque.area.codes.keys() - {"continent", "country"}):
            row.error("category", f"is for clubs, which have no `{unfit[0]}`.", "Use `continent` or `country`.")
        stateless = [club.name for club in self.contest.clubs or () if club.country is None]
        if stateless and (plaque.area.codes or plaque.area.excepted):
            row.error("category", f"is for clubs in an area, but {stateless[0]} has no `country`.", "Fill it in.")
        if plaque.events and len(plaque.events) < len(self.contest.events):
            row.warn("event", "has no effect, because the club competition covers all events.", "Empty the cell.")
        for column, is_set in _terms_for_entries(plaque).items():
            if is_set:
                row.warn(column, "means nothing for clubs, which are ranked by their points.", "Empty the cell.")

    def _events_in_modes(self, row: Row, modes: Sequence[str], stated: tuple[str, ...]) -> list[tuple[str, ...]]:
        """Returns the events of each plaque that the row stands for, and warns of a mode that has no effect."""
        contest = self.contest
        titles = {name: default_title(event.title) for name, event in contest.events.items()}
        named = {name: _modes_in(f"{name} {titles.get(name, '')}") for name in self.event_order}
        if not any(named.values()):
            named = dict.fromkeys(
                named, _modes_in(f"{contest.rules.series} {contest.series} {default_title(contest.title)}")
            )
        in_mode = [event for event, its_modes in named.items() if not modes or not its_modes.isdisjoint(modes)]
        if stated and in_mode and not set(stated) <= set(in_mode):
            fault = f"names the mode {modes[0]}, but `event` names another. Only `event` counts."
            row.warn("category", fault, "Correct one of the two.")
        elif not in_mode and not (stated and not any(named.values())):
            fault = f"names the mode {modes[0]}, which has no effect, because no event has that mode."
            row.warn("category", fault, "Take the word out, and name the `event` if there are several.")
        return [stated] if stated else [(event,) for event in in_mode or named]


def _parts_of(category: PlaqueCategory, known: Set[str]) -> list[str]:
    """Under open rules, | stands between categories, unless it is part of one's name."""
    return [category.text] if category.text in known else list(filter(None, map(str.strip, category.text.split("|"))))


def _title(row: Row) -> dict[str, str]:
    titles = {column.removeprefix("title_"): text for column, text in row.values.items() if column.startswith("title_")}
    return {"en": titles.pop("en", "") or row.require("title", str) or "", **titles}


def _call(text: str) -> str:
    return cells.call_or_number(text).call


def _terms_for_entries(plaque: Plaque) -> dict[str, object]:
    """Returns the values of the columns that mean nothing for clubs and standings."""
    return {"by": plaque.by, "min_qsos": plaque.min_qsos, "expedition": plaque.for_expeditions}


def _modes_in(name: str) -> set[str]:
    return {MODES[word] for word in map(str.upper, words(name)) if word in MODES}


def _events(text: str, known: Sequence[str]) -> tuple[str, ...]:
    by_name = {event.casefold(): event for event in known}
    names = [name.strip().casefold() for name in text.split("+")]
    if unknown := tuple(name for name in names if name not in by_name):
        waiting = fix(f"let the plaque wait for {' and '.join(unknown)}", ("coming_events",), Added(unknown))
        raise BadValue(
            "is not an event of this contest.",
            f"Write {' or '.join(known)}, join events with + to add their scores, "
            "or leave the cell empty for a plaque in each.",
            *([waiting] if all(name == slug(name) for name in unknown) else []),
        )
    return tuple(dict.fromkeys(by_name[name] for name in names))
