"""New contests and events, from their proposals."""

from collections.abc import Iterator
from itertools import count

from site_gen.changes import Added, Change, as_data
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.layouts import with_earlier_choices
from site_gen.desk.editing.next_year import taken_over
from site_gen.desk.editing.proposals import is_log, with_encoding, with_files_renamed
from site_gen.desk.editing.settings_file import changed
from site_gen.desk.editing.uploads import free_name
from site_gen.desk.history.steps import History
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.files import visible_files
from site_gen.names import slug
from site_gen.proposing.contests import LOGS, ContestProposal
from site_gen.proposing.event_changes import event_changes
from site_gen.proposing.new_project import common_files, contest_changes, starter_text


def add_contest(
    history: History, contest: ContestProposal, series: str, encoding: str | None, earlier: ContestFolder | None
) -> str:
    """Returns the new contest's id."""
    parent = history.root / "content" / "contests"
    taken = {path.name.lower() for path in visible_files(parent)}
    name = next(name for name in _contest_ids(series, contest.year) if name not in taken)
    files = _next_year(contest, series, encoding, earlier) if earlier else _first_year(contest, series, encoding)
    for path, content in () if taken else common_files().items():
        if not (history.root / path).exists():
            history.write(history.root / path, content)
    for path, content in files.items():
        history.write(parent / name / path, content)
    return name


def _first_year(contest: ContestProposal, series: str, encoding: str | None) -> dict[str, bytes]:
    settings = changed(starter_text(contest, encoding), contest_changes(contest, series), Source("contest.toml"))
    return {"contest.toml": settings.encode(), **contest.copies}


def _next_year(contest: ContestProposal, series: str, encoding: str | None, earlier: ContestFolder) -> dict[str, bytes]:
    carried, settings = taken_over(earlier, contest)
    contest = with_files_renamed(contest, {copy: f"new-{copy}" for copy in contest.copies if copy in carried})
    contest = with_encoding(with_earlier_choices(contest, earlier), encoding)
    changes = [*contest_changes(contest, series), *settings]
    text = changed(starter_text(contest, None), changes, earlier.file.source)
    return carried | contest.copies | {"contest.toml": text.encode()}


def _contest_ids(series: str, year: int | None) -> Iterator[str]:
    yield str(year or "contest")
    longer = slug(f"{series} {year or 'contest'}")
    yield from (longer if number == 1 else f"{longer}-{number}" for number in count(1))


def add_events(folder: ContestFolder, contest: ContestProposal, encoding: str | None) -> None:
    """Files for an event that exists become further lists of it."""
    first = next(iter(contest.events))
    logs = free_name(folder.path, f"{LOGS}-{first}")
    names = {
        copy: copy.replace(LOGS, logs, 1) if is_log(copy) else free_name(folder.path, copy) for copy in contest.copies
    }
    contest = with_encoding(with_files_renamed(with_earlier_choices(contest, folder), names), encoding)
    if contest.logs:
        contest = contest._replace(logs=logs)
    changes = [change for event in contest.events for change in _added_event(folder, contest, event)]
    text = changed(folder.file.text, changes, folder.file.source)
    for name, content in contest.copies.items():
        folder.history.write(folder.path / name, content)
    folder.file.save(text)


def _added_event(folder: ContestFolder, contest: ContestProposal, event: str) -> list[Change]:
    if event not in folder.settings.events:
        provisional = [] if contest.day_of(event) else [Change(("provisional",), True)]
        return [*event_changes(contest, event), *provisional]
    if contest.logs:
        raise Problem(Source(""), f"The event {event} exists already.", "To give it logs, use “Add logs” beside it.")
    tables = tuple(as_data(source.changes) for source in contest.events[event])
    return [Change(("events", event, "results"), Added(tables))]
