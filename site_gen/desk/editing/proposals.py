"""What `init` would propose for uploaded files, fitted to the project that they join."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import count
from pathlib import Path

from site_gen.changes import Change
from site_gen.desk.editing.uploads import Upload, on_disk, sheets_in
from site_gen.inputs.contest.settings import EventSettings
from site_gen.inputs.formats.detect import log_kind
from site_gen.proposing.contests import LOGS, ContestProposal, propose_contests
from site_gen.proposing.proposal import SourceProposal
from site_gen.proposing.rounds import Round

_OTHER_FILES = ("clubs", "members", "plaques", "contest", LOGS)


def propose(uploads: Sequence[Upload], start: date | None, encoding: str | None) -> list[ContestProposal]:
    for upload in uploads:
        if not log_kind(upload.content):
            sheets_in(upload)
    with on_disk(uploads) as paths:
        contests = propose_contests(paths, start, encoding, ask=lambda name, question: None)
    return [_under_own_names(contest, uploads).with_sources(_with_placeholders) for contest in contests]


def _under_own_names(contest: ContestProposal, uploads: Sequence[Upload]) -> ContestProposal:
    """Gives the copies the names of the uploads, so that people know their files again."""
    own = {upload.content: upload.plain_name for upload in uploads if Path(upload.plain_name).stem not in _OTHER_FILES}
    names = {copy: own[content] for copy, content in contest.copies.items() if content in own and not is_log(copy)}
    are_distinct = len({names.get(copy, copy) for copy in contest.copies}) == len(contest.copies)
    return with_files_renamed(contest, names) if are_distinct else contest


def is_log(copy: str) -> bool:
    return copy.startswith(f"{LOGS}/")


def _with_placeholders(source: SourceProposal) -> SourceProposal:
    """The desk asks the questions itself, so the file needs no comments on how to answer them."""
    undecided = (question.undecided._replace(evidence="") for question in source.questions)
    return source.with_changes(*undecided)._replace(questions=[])


def with_files_renamed(contest: ContestProposal, names: Mapping[str, str]) -> ContestProposal:
    def renamed(source: SourceProposal) -> SourceProposal:
        file = source.table_settings.file
        return source._replace(changes=[Change(("file",), names.get(file, file)), *source.without(("file",)).changes])

    copies = {names.get(copy, copy): content for copy, content in contest.copies.items()}
    return contest.with_sources(renamed)._replace(copies=copies)


def with_event_named(contest: ContestProposal, event: str, title: str) -> ContestProposal:
    """If the files have several events, the name goes before each one's own."""
    if not event:
        return contest
    if len(contest.events) > 1:
        events = {f"{event}-{own}": sources for own, sources in contest.events.items()}
        return contest._replace(events=events, rounds={f"{event}-{own}": one for own, one in contest.rounds.items()})
    (sources,) = contest.events.values()
    has_own_title = title not in ("", event.upper())
    return contest._replace(events={event: sources}, rounds={event: Round(event, title)} if has_own_title else {})


def with_rounds_numbered_on(contest: ContestProposal, present: Mapping[str, EventSettings]) -> ContestProposal:
    """Fits rounds that have only dates to a contest's events, since a new file's first round is not "Round 1" there.

    A round on the day of a present event is that event.
    """
    dated = {name: one.day for name, one in contest.rounds.items() if one.is_named_by_date and one.day}
    rounds = {**contest.rounds, **_fitted_rounds(dated, present)}
    events = {rounds[name].id if name in dated else name: sources for name, sources in contest.events.items()}
    return contest._replace(events=events, rounds={one.id: one for one in rounds.values()})


def _fitted_rounds(dated: Mapping[str, date], present: Mapping[str, EventSettings]) -> dict[str, Round]:
    """Returns the rounds that need another id, each under its proposed id. A month that is free keeps its name."""
    by_day = {date.fromordinal(event.start.toordinal()): name for name, event in present.items()}
    fitted = {name: Round(by_day[day], "", day) for name, day in dated.items() if day in by_day}
    new = sorted(dated.keys() - fitted.keys(), key=dated.__getitem__)
    if "round-1" in present or any(name in present or name.startswith("round-") for name in new):
        numbers = (number for number in count(len(present) + 1) if f"round-{number}" not in present)
        for name, number in zip(new, numbers, strict=False):
            fitted[name] = Round(f"round-{number}", f"Round {number}", dated[name])
    return fitted


def with_encoding(contest: ContestProposal, encoding: str | None) -> ContestProposal:
    """Writes the encoding beside each file, since the contest's other files may have another."""
    own = [Change(("encoding",), encoding)] if encoding else []
    return contest.with_sources(lambda source: source.with_changes(*own))
