"""New contests and events, with the settings that `init` would propose."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count
from pathlib import Path

import tomlkit

from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.layouts import with_earlier_choices
from site_gen.desk.editing.next_year import carried_files, carried_settings
from site_gen.desk.editing.settings_file import Change, changed
from site_gen.desk.editing.uploads import KEPT, Upload, free_name, on_disk
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.files import visible_files
from site_gen.model.settings import as_list
from site_gen.names import slug
from site_gen.proposing.contests import LOGS, ContestProposal, propose_contests
from site_gen.proposing.new_project import common_files, contest_files, event_lines
from site_gen.proposing.proposal import Setting, SourceProposal
from site_gen.proposing.rounds import Round
from site_gen.publish.writing import patiently, write_file

_OTHER_FILES = ("clubs", "members", "plaques", "contest", LOGS, KEPT)


def propose(
    uploads: Sequence[Upload], start: date | None, encoding: str | None, event: str = "", title: str = ""
) -> list[ContestProposal]:
    """`event` and `title` are those of the event, if the files have only one."""
    with on_disk(uploads) as paths:
        contests = propose_contests(paths, start, encoding, ask=lambda name, question: None)
    return [_named(_with_placeholders(_under_own_names(contest, uploads)), event, title) for contest in contests]


def _under_own_names(contest: ContestProposal, uploads: Sequence[Upload]) -> ContestProposal:
    """So that people know their files again. A name that would be taken for another table stays ours."""
    own = {upload.content: upload.plain_name for upload in uploads}
    names = {copy: copy if "/" in copy else own.get(content, copy) for copy, content in contest.copies.items()}
    is_clear = len(set(names.values())) == len(names) and not any(
        Path(name).stem in _OTHER_FILES for name in names.values()
    )
    return _beside(contest, names) if is_clear else contest


def _with_placeholders(contest: ContestProposal) -> ContestProposal:
    """The desk asks the questions itself, so the file needs no comments on how to answer them."""

    def quiet(source: SourceProposal) -> SourceProposal:
        return SourceProposal(source.name, [*source.settings, *(one.placeholder for one in source.questions)], [])

    return contest._replace(events={name: list(map(quiet, sources)) for name, sources in contest.events.items()})


def _named(contest: ContestProposal, event: str, title: str) -> ContestProposal:
    if not event:
        return contest
    names = {own: f"{event}-{own}" if len(contest.events) > 1 else event for own in contest.events}
    rounds = {names[own]: one for own, one in contest.rounds.items() if len(names) > 1}
    if len(names) == 1 and title not in ("", event.upper()):
        rounds = {event: Round(event, title)}
    return contest._replace(events={names[own]: sources for own, sources in contest.events.items()}, rounds=rounds)


def _in_encoding(contest: ContestProposal, encoding: str | None) -> ContestProposal:
    """For files that join others, which may have another."""
    own = [Setting("encoding", encoding)] if encoding else []
    return contest._replace(
        events={
            event: [source._replace(settings=[*source.settings, *own]) for source in sources]
            for event, sources in contest.events.items()
        }
    )


def add_contest(
    root: Path, contest: ContestProposal, series: str, encoding: str | None, earlier: ContestFolder | None
) -> str:
    """Returns its id. The folder appears whole or not at all."""
    parent = root / "content" / "contests"
    taken = {path.name.lower() for path in visible_files(parent)}
    name = next(name for name in _contest_ids(series, contest.year) if name not in taken)
    files = carried_files(earlier) if earlier else {}
    if earlier:
        contest, encoding = _in_encoding(with_earlier_choices(contest, earlier), encoding), None
    contest = _beside(contest, {copy: copy for copy in contest.copies if copy not in files})
    files |= {
        path.split("/", 3)[3]: content for path, content in contest_files(name, contest, series, encoding).items()
    }
    if earlier:
        text = changed(files["contest.toml"].decode(), carried_settings(earlier, contest), earlier.file.source)
        files["contest.toml"] = text.encode()
    for path, content in common_files().items() if not taken else ():
        if not (root / path).exists():
            write_file(root / path, content)
    draft = parent / free_name(parent, ".new")
    for path, content in files.items():
        write_file(draft / path, content)
    patiently(draft.rename, parent / name)
    return name


def _contest_ids(series: str, year: int | None) -> Iterator[str]:
    yield str(year or "contest")
    longer = slug(f"{series} {year or 'contest'}")
    yield from (longer if number == 1 else f"{longer}-{number}" for number in count(1))


def _beside(contest: ContestProposal, names: dict[str, str]) -> ContestProposal:
    """With its copies under these names. One that has none there gets its year in front."""
    names = {copy: names.get(copy, f"{contest.year or 'new'}-{copy}") for copy in contest.copies}

    def moved(source: SourceProposal) -> SourceProposal:
        settings = (one._replace(value=names[str(one.value)]) if one.key == "file" else one for one in source.settings)
        return source._replace(settings=list(settings))

    return contest._replace(
        events={event: list(map(moved, sources)) for event, sources in contest.events.items()},
        copies={names[copy]: content for copy, content in contest.copies.items()},
    )


def add_events(folder: ContestFolder, contest: ContestProposal, encoding: str | None) -> None:
    """Files for an event that exists become further lists of it."""
    first = next(iter(contest.events))
    logs = free_name(folder.path, f"{LOGS}-{first}")
    names = {
        copy: copy.replace(LOGS, logs, 1) if "/" in copy else free_name(folder.path, copy) for copy in contest.copies
    }
    contest = _in_encoding(with_earlier_choices(_beside(contest, names), folder), encoding)
    changes: list[Change] = []
    for event in contest.events:
        block = tomlkit.parse("\n".join([*event_lines(event, contest, ()), ""])).item("events").value[event]
        if event in folder.settings.events:
            changes += _further_lists(folder, event, contest, block.unwrap().get("results", []))
            continue
        changes.append(Change(("events", event), block))
        if contest.has_logs:
            changes.append(Change(("events", event, "logs"), logs))
        if not contest.day_of(event):
            changes.append(Change(("provisional",), True))
    text = changed(folder.file.text, changes, folder.file.source)
    for name, content in contest.copies.items():
        write_file(folder.path / name, content)
    folder.file.save(text)


def _further_lists(folder: ContestFolder, event: str, contest: ContestProposal, results: object) -> list[Change]:
    if contest.has_logs:
        raise Problem(Source(""), f"The event {event} exists already. To give it logs, use “Add logs” beside it.")
    tables = [{"file": source} if isinstance(source, str) else source for source in as_list(results)]
    return folder.file.additions(("events", event, "results"), tables)
