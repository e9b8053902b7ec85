"""From a committee's lists to its events."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from site_gen.inputs.values.categories import is_checklog
from site_gen.inputs.values.category_words import MODES
from site_gen.names import has_words, slug, words
from site_gen.proposing.columns import Column, band_or_mode
from site_gen.proposing.lists import FoundList
from site_gen.proposing.proposal import Setting, SourceProposal
from site_gen.proposing.roles import Choice, Roles, roles_in
from site_gen.proposing.rounds import Round, are_rounds, days_by, has_rounds, rounds_named, without_round
from site_gen.proposing.sources import ONE_CATEGORY, source_for, with_sisters_choices

_DRAFT_WORDS = r"claimed|draft|raw|old|prelim\w*|provisional|vorlaufig\w*|entwurf|voorlopig\w*"
_ONLY_EVENT = "main"


class EventsProposal(NamedTuple):
    events: dict[str, list[SourceProposal]]
    rounds: dict[str, Round]  # Those of the events that are rounds of a series.
    notes: list[str]


def propose_events(lists: Sequence[FoundList], year: int | None) -> EventsProposal:
    reasons = {id(found): reason for found in lists if (reason := _reason_to_leave_out(found, lists))}
    notes = [f'"{found.name}" {reasons[id(found)]}' for found in lists if id(found) in reasons]
    lists = [found for found in lists if id(found) not in reasons]
    all_roles = with_sisters_choices(lists, [roles_in(found) for found in lists])
    of_lists = _lists_as_rounds(lists, all_roles, year)
    names = [one.id for one in of_lists] or _event_names(lists, all_roles)
    rounds = {one.id: one for one in of_lists}
    events: dict[str, list[SourceProposal]] = {}
    for found, roles, name in zip(lists, all_roles, names, strict=True):
        sisters = {other.name for other, its in zip(lists, names, strict=True) if its == name}
        is_alone = len(sisters) == 1 or _continues_another(roles, all_roles)
        source = _source(found, roles, is_alone, is_round=bool(of_lists), year=year)
        for event, where, its_round in _parts(name, found, roles.event, year):
            events.setdefault(event, []).append(source._replace(settings=[*source.settings, *where]))
            if its_round := its_round or rounds.get(name):
                rounds[event] = its_round if event == its_round.id else its_round._replace(id=event, title="")
    rounds = {event: rounds[event] for event in events if event in rounds}
    if len(events) > 1:
        are_dated = all(event in rounds and rounds[event].day for event in events)
        advice = "Check the `start` of each." if are_dated else "Give each its own `start`."
        notes.append(f"The events are {', '.join(events)}. {advice}")
    return EventsProposal(events, rounds, notes)


def _lists_as_rounds(lists: Sequence[FoundList], roles: Sequence[Roles], year: int | None) -> list[Round]:
    """Each file's or sheet's round, if their names or a column of dates say that they are rounds. Else nothing."""
    names = [found.name for found in lists]
    rounds = rounds_named(names, year)
    days = [days_by([""] * len(one.call.texts), [*one.columns, one.headings]).get("") for one in lists]
    if not (are_rounds(names) or (all(days) and len(set(days)) == len(days))):
        return []
    if len({one.id for one in rounds}) < 2 or any(one.event and has_rounds(one.event) for one in roles):
        return []
    modes = list(map(_mode_in, names))
    if all(modes) and len(set(modes)) == len(modes):
        rounds = [one._replace(id=mode.lower(), title="") for one, mode in zip(rounds, modes, strict=True)]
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
    return [_event_id(found.name) if share_calls and have_categories else _ONLY_EVENT for found in lists]


def _mode_in(name: str) -> str:
    return next((MODES[word] for word in map(str.upper, words(name)) if word in MODES), "")


def _share_calls(lists: Sequence[FoundList]) -> bool:
    return any(one.calls & other.calls for one, other in combinations(lists, 2) if one.name != other.name)


def _event_id(name: str) -> str:
    return MODES.get(name.upper(), band_or_mode(name) if not name.isdigit() else "").lower() or slug(name)


def _continues_another(roles: Roles, all_roles: Sequence[Roles]) -> bool:
    """Whether the files are pages of one list: only one of them has a first place."""
    return bool(roles.places) and sum(one.places is None or 1 in one.places.places for one in all_roles) == 1


def _source(found: FoundList, roles: Roles, is_alone: bool, is_round: bool, year: int | None) -> SourceProposal:
    if_none = Setting("fill.category", ONE_CATEGORY)
    if not is_alone or is_checklog(found.name):
        evidence = "This table is one category, named after its file or sheet."
        if_none = Setting("fill.category", without_round(found.name) if is_round else found.name, evidence)
    further = []
    is_ranked_alone = not is_alone and roles.places is not None and not roles.category.evidence
    if is_checklog(found.name) or is_ranked_alone:
        roles = roles._replace(category=Choice([()], if_none.evidence))
    if is_checklog(found.name) and not roles.score.evidence:
        further.append(Setting("fill.score", "0", "A checklog's score is never shown."))
    if roles.year:
        years = set(filter(None, roles.year.numbers))
        evidence = "The table has several years, but a contest is only one year."
        further.append(Setting(f"where.{roles.year.name}", str(year if year in years else max(years)), evidence))
    source = source_for(found, roles, if_none)
    questions = [one for one in source.questions if not (one.column == "score" and is_checklog(found.name))]
    return SourceProposal(source.name, [*source.settings, *further], questions)


def _parts(
    event: str, found: FoundList, column: Column | None, year: int | None
) -> Iterator[tuple[str, list[Setting], Round | None]]:
    """Each event that a list holds, with the `where` that takes it."""
    if column is None:
        yield event, [], None
        return
    rounds = _column_as_rounds(column, found, year) if has_rounds(column) else {}
    for spellings in column.spellings:
        its_round = rounds.get(spellings[0])
        name = _event_id(band_or_mode(spellings[0]) if column.has_bands_or_modes else spellings[0])
        name = its_round.id if its_round else name
        evidence = f'Each value of "{column.name}" has its own entries, so each is an event.'
        where = Setting(f"where.{column.name}", spellings if spellings[1:] else spellings[0], evidence)
        yield name if event == _ONLY_EVENT else f"{event}-{name}", [where], its_round


def _column_as_rounds(column: Column, found: FoundList, year: int | None) -> dict[str, Round]:
    """By the first spelling of each."""
    names = [spellings[0] for spellings in column.spellings]
    days = days_by(column.keys, [other for other in (*found.columns, found.headings) if other is not column])
    keys = dict(zip(column.texts, column.keys, strict=True))
    rounds = rounds_named(names, year)
    if len({one.id for one in rounds}) < len(rounds):  # Such as "March CW" and "March SSB".
        rounds = [one._replace(id=slug(name), title=name) for name, one in zip(names, rounds, strict=True)]
    return {name: one._replace(day=one.day or days.get(keys[name])) for name, one in zip(names, rounds, strict=True)}
