"""What a step says about the files that it was given, where they are not as one would expect."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from site_gen.desk.changed_columns import ask_again, new_headers
from site_gen.desk.editing import rosters
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.uploads import Upload
from site_gen.desk.grid import Grid
from site_gen.desk.pages.common import contest, title_of, workspace
from site_gen.findings import Problem, counted, quoted
from site_gen.inputs.contest.events import ONLY_EVENT
from site_gen.model.contest import default_title
from site_gen.proposing.contests import ContestProposal

_FAR_DAYS = 200


def about_files(uploads: Sequence[Upload], but_for: Path | None = None) -> list[str]:
    """Names each upload that is the very file of some other results, of this year or another."""
    names, twins = {upload.content: upload.name for upload in uploads}, {}
    sizes = set(map(len, names))
    for folder in workspace().contests.values():
        with suppress(Problem, OSError):
            for table in (table for table in folder.tables if table.kind == "results" and table.path != but_for):
                if table.path.stat().st_size in sizes and (name := names.get(table.path.read_bytes())):
                    twins[name] = f"{table.mentions[0].event} in {folder.id}"
    return [f"{name} is the same file as the results of {whose}. Is it right?" for name, whose in twins.items()]


def about_days(proposal: ContestProposal, folder: ContestFolder) -> Iterator[str]:
    days = {name: date.fromordinal(event.start.toordinal()) for name, event in folder.settings.events.items()}
    for name in proposal.events:
        if name in days:
            yield f"The event {name} was there already. It keeps its day, {days[name]}, and has one more file now."
        elif (day := proposal.day_of(name)) and min(abs((day - other).days) for other in days.values()) > _FAR_DAYS:
            yield f"The day {day} is far from the other events. If its year is wrong, correct it under Details."


def about_unnamed_event(proposal: ContestProposal, folder: ContestFolder) -> Iterator[str]:
    first = folder.settings.events.get(ONLY_EVENT)
    if first and not first.title and ONLY_EVENT not in proposal.events:
        yield f"The first event has no name. Give it one under Details, or the site may call it {quoted(ONLY_EVENT)}."


def about_standings(proposal: ContestProposal, folder: ContestFolder) -> Iterator[str]:
    """Standings that name rounds know nothing of a new one."""
    given, judged = folder.settings.standings, workspace().judged(folder.id)
    for standings in judged.read.info.standings.values() if judged else ():
        title, named = quoted(default_title(standings.title)), given[standings.id].events
        with_factor = {factor.event for factor in standings.factors if factor.event}
        for name in (name for name in proposal.events if name not in folder.settings.events):
            if named is not None and name not in named:
                yield f"The standings {title} do not count {name}. You can change the standings under Details."
                continue
            if not (standings.provisional or folder.settings.provisional):
                yield f"The standings {title} were final already, and now count {name} too."
            if with_factor and name not in with_factor:
                yield f"In the standings {title}, {name} has the factor 1. You can change the standings under Details."


def clubs_of(roster: rosters.AddedRoster) -> str:
    return counted(len(roster.clubs), "club") if roster.clubs[2:] else " and ".join(roster.clubs)


def about_roster(upload: Upload, roster: rosters.AddedRoster) -> Iterator[str]:
    if roster.replaced:
        yield (
            f"The earlier roster of {clubs_of(roster)}, {' and '.join(roster.replaced)}, is no longer used. "
            "If both should count, undo this, and add both files together."
        )
    if roster.overlapping:
        others = ", ".join(roster.overlapping)
        yield f"{upload.name} has members of the same club as {others}. All count. If a file is out of date, remove it."


def after_replacing(old: Grid, was_meant: bool, replaced: NamedTable) -> Iterator[str]:
    """Looks at one of the tables that were read from the old file, and says what is not as one would expect."""
    folder = contest().afresh()
    table = replaced if was_meant else folder.successor_of(old.table)
    events = ", ".join(title_of(mention.event) for mention in table.mentions if mention.event)
    if table.path != replaced.path:
        yield (
            f"{f'The event {events}' if events else 'Another table'} is still read from the old file {table.label}, "
            "because the new file has no sheet of the same name. If that is wrong, replace it too, under Files."
        )
        return
    yield from about_columns(folder, old, table)


def about_columns(folder: ContestFolder, old: Grid, table: NamedTable) -> Iterator[str]:
    new = workspace().grid(folder, folder.successor_of(table))
    if asked := ask_again(folder, old, new):
        yield f"{table.label} has new columns. Please say again which one has the {' and the '.join(asked)}."
    elif unused := [header for header in new_headers(old, new) if header in new.unused_headers]:
        yield f"{table.label} has new columns, which are not used: {', '.join(unused)}."
