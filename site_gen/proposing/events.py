"""From a committee's lists to its events."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from site_gen.changes import Change
from site_gen.inputs.contest.events import ONLY_EVENT
from site_gen.inputs.values.categories import is_checklog
from site_gen.inputs.values.category_words import MODES
from site_gen.names import has_words, slug, words
from site_gen.proposing.columns import Column, band_or_mode
from site_gen.proposing.lists import FoundList
from site_gen.proposing.proposal import SourceProposal
from site_gen.proposing.roles import Decided, Open, Roles, roles_in
from site_gen.proposing.rounds import Round, are_rounds, days_by, has_rounds, rounds_named, without_round
from site_gen.proposing.sources import ONE_CATEGORY, source_for, with_sisters_choices

_DRAFT_WORDS = r"claimed|draft|raw|old|prelim\w*|provisional|vorlaufig\w*|entwurf|voorlopig\w*"
_FILLED_CATEGORY = ("fill", "category")

Events = dict[str, list[SourceProposal]]


class EventsProposal(NamedTuple):
    events: Events
    rounds: dict[str, Round]  # Those of the events that are rounds of a series.
    notes: list[str]


class _Part(NamedTuple):
    """The rows of a list that belong to one event."""

    event: str
    where: list[Change]  # It is empty if the event takes the whole list.
    round: Round | None


def propose_events(every_list: Sequence[FoundList], year: int | None, has_logs: bool) -> EventsProposal:
    lists, notes = _lists_of_results(every_list)
    all_roles = with_sisters_choices(lists, [roles_in(found) for found in lists])
    wholes = _whole_lists(lists, all_roles, year)
    events: Events = {}
    rounds = {}
    for found, roles, whole in zip(lists, all_roles, wholes, strict=True):
        names_in_event = {other.name for other, its in zip(lists, wholes, strict=True) if its.event == whole.event}
        is_alone = len(names_in_event) == 1 or _continues_another(roles, all_roles)
        source = _source(found, roles, whole, is_alone, has_logs).with_changes(*_one_year(roles.year, year))
        for part in _parts(whole, found, roles.event, year) if roles.event else [whole]:
            events.setdefault(part.event, []).append(source.with_changes(*part.where))
            if part.round:
                rounds[part.event] = part.round
    return EventsProposal(events, rounds, [*notes, *_notes_on_days(events, rounds)])


def _lists_of_results(lists: Sequence[FoundList]) -> tuple[list[FoundList], list[str]]:
    """Returns the lists that are read, and a note on each that is left out."""
    kept, notes = [], []
    for found in lists:
        if reason := _reason_to_leave_out(found, lists):
            notes.append(f'"{found.name}" {reason}')
        else:
            kept.append(found)
    return kept, notes


def _notes_on_days(events: Events, rounds: dict[str, Round]) -> list[str]:
    are_dated = all(event in rounds and rounds[event].day for event in events)
    advice = "Check the day on which each starts." if are_dated else "Give each the day on which it starts."
    return [f"The events are {', '.join(events)}. {advice}"] if len(events) > 1 else []


def _whole_lists(lists: Sequence[FoundList], roles: Sequence[Roles], year: int | None) -> list[_Part]:
    """Gives each list its event. A column may still divide it into several."""
    if rounds := _lists_as_rounds(lists, roles, year):
        return [_Part(one.id, [], one) for one in rounds]
    return [_Part(event, [], None) for event in _event_names(lists, roles)]


def _lists_as_rounds(lists: Sequence[FoundList], roles: Sequence[Roles], year: int | None) -> list[Round]:
    """Returns each list's round, or nothing unless their names or a column of dates say that they are rounds."""
    names = [found.name for found in lists]
    rounds = rounds_named(names, year)
    days = [days_by([""] * len(one.call.texts), [*one.columns, one.headings]).get("") for one in lists]
    have_own_days = all(days) and len(set(days)) == len(days)
    if not (are_rounds(names) or have_own_days):
        return []
    if len({one.id for one in rounds}) < 2 or any(one.event and has_rounds(one.event) for one in roles):
        return []
    if modes := _different_modes(names):
        rounds = [Round(mode.lower(), "", one.day, one.month) for one, mode in zip(rounds, modes, strict=True)]
    elif not _share_calls(lists):
        return []
    return [one._replace(day=one.day or day) for one, day in zip(rounds, days, strict=True)]


def _reason_to_leave_out(found: FoundList, lists: Sequence[FoundList]) -> str:
    others = [other for other in lists if other is not found]
    if has_words(found.name, _DRAFT_WORDS) and not all(has_words(one.name, _DRAFT_WORDS) for one in lists):
        return "is left out, since its name suggests a draft."
    has_figures = any(column.has_numbers for column in found.columns)
    if not has_figures and not is_checklog(found.name) and any(other.has_known_header for other in others):
        return "has calls, but does not look like results, and is left out."
    larger = (other for other in others if other.name == found.name and len(other.calls) > len(found.calls))
    if any(_repeats_figures(found, other) for other in larger):
        return "has a table that only repeats some of its entries, such as the winners. That table is left out."
    return ""


def _repeats_figures(found: FoundList, larger: FoundList) -> bool:
    def figures(one: FoundList) -> Iterator[set[tuple[str, int | None]]]:
        return (set(zip(one.call.keys, column.numbers, strict=True)) for column in one.columns if column.has_numbers)

    return any(some <= more for some in figures(found) for more in figures(larger))


def _event_names(lists: Sequence[FoundList], roles: Sequence[Roles]) -> list[str]:
    """Files and sheets are events if they are named after modes, or have categories and share calls."""
    modes = [_mode_in(one.name) for one in lists]
    share_calls = _share_calls(lists)
    have_categories = all(one.category.options != [()] for one in roles)
    if all(modes) and len(set(modes)) > 1 and (share_calls or have_categories):
        return [mode.lower() for mode in modes]
    return [_event_id(found.name) if share_calls and have_categories else ONLY_EVENT for found in lists]


def _mode_in(name: str) -> str:
    return next((MODES[word] for word in map(str.upper, words(name)) if word in MODES), "")


def _different_modes(names: Sequence[str]) -> list[str]:
    """Returns the mode in each name, or nothing unless each has its own."""
    modes = list(map(_mode_in, names))
    return modes if all(modes) and len(set(modes)) == len(modes) else []


def _share_calls(lists: Sequence[FoundList]) -> bool:
    return any(one.calls & other.calls for one, other in combinations(lists, 2) if one.name != other.name)


def _event_id(name: str) -> str:
    return MODES.get(name.upper(), band_or_mode(name) if not name.isdigit() else "").lower() or slug(name)


def _continues_another(roles: Roles, all_roles: Sequence[Roles]) -> bool:
    """Tells whether the files are pages of one list: only one of them has a first place."""
    return bool(roles.places) and sum(one.places is None or 1 in one.places.places for one in all_roles) == 1


def _source(found: FoundList, roles: Roles, whole: _Part, is_alone: bool, has_logs: bool) -> SourceProposal:
    """A list that shares its event with others, and has no categories of its own, is one category."""
    evidence = "This table is one category, named after its file or sheet."
    own_name = Change(_FILLED_CATEGORY, without_round(found.name) if whole.round else found.name, evidence)
    as_one_category = roles._replace(category=Decided((), evidence))
    if is_checklog(found.name):
        source = source_for(found, as_one_category, own_name)
        if isinstance(roles.score, Open):
            no_score = Change(("fill", "score"), "0", "A checklog's score is never shown.")
            source = source.without_question("score").with_changes(no_score)
    elif is_alone:
        source = source_for(found, roles, Change(_FILLED_CATEGORY, ONE_CATEGORY))
        if has_logs:  # They have the categories that the table lacks.
            source = source.without(_FILLED_CATEGORY)
    else:
        is_ranked_as_one = roles.places is not None and isinstance(roles.category, Open)
        source = source_for(found, as_one_category if is_ranked_as_one else roles, own_name)
    return source.without_question("category") if has_logs else source


def _one_year(column: Column | None, year: int | None) -> Iterator[Change]:
    if column:
        years = set(filter(None, column.numbers))
        evidence = "The table has several years, but a contest is only one year."
        yield Change(("where", column.name), str(year if year in years else max(years)), evidence)


def _parts(whole: _Part, found: FoundList, column: Column, year: int | None) -> Iterator[_Part]:
    """Divides a list into one event for each value of this column."""
    rounds = _column_as_rounds(column, found, year) if has_rounds(column) else {}
    evidence = f'Each value of "{column.name}" has its own entries, so each is an event.'
    for spellings in column.spellings:
        if its_round := rounds.get(spellings[0]):
            event = its_round.id
        else:
            event = _event_id(band_or_mode(spellings[0]) if column.has_bands_or_modes else spellings[0])
        if whole.event != ONLY_EVENT:
            event, its_round = f"{whole.event}-{event}", its_round or whole.round
            its_round = its_round and Round(event, "", its_round.day, its_round.month)
        where = Change(("where", column.name), spellings if spellings[1:] else spellings[0], evidence)
        yield _Part(event, [where], its_round)


def _column_as_rounds(column: Column, found: FoundList, year: int | None) -> dict[str, Round]:
    """Returns the round of each of the column's values, under the value's first spelling."""
    names = [spellings[0] for spellings in column.spellings]
    days = days_by(column.keys, [other for other in (*found.columns, found.headings) if other is not column])
    keys = dict(zip(column.texts, column.keys, strict=True))
    rounds = rounds_named(names, year)
    if len({one.id for one in rounds}) < len(rounds):  # Such as "March CW" and "March SSB".
        titles = [
            f"{one.title} {without_round(name)}" if one.is_named_by_date else name
            for name, one in zip(names, rounds, strict=True)
        ]
        rounds = [Round(slug(title), title, one.day, one.month) for title, one in zip(titles, rounds, strict=True)]
    return {name: one._replace(day=one.day or days.get(keys[name])) for name, one in zip(names, rounds, strict=True)}
