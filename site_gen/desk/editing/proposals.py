"""What `init` would propose for uploaded files, fitted to the project that they join."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

from site_gen.changes import Change
from site_gen.desk.editing.uploads import KEPT, Upload, on_disk
from site_gen.proposing.contests import LOGS, ContestProposal, propose_contests
from site_gen.proposing.proposal import SourceProposal
from site_gen.proposing.rounds import Round

_OTHER_FILES = ("clubs", "members", "plaques", "contest", LOGS, KEPT)


def propose(uploads: Sequence[Upload], start: date | None, encoding: str | None) -> list[ContestProposal]:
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


def with_encoding(contest: ContestProposal, encoding: str | None) -> ContestProposal:
    """Writes the encoding beside each file, since the contest's other files may have another."""
    own = [Change(("encoding",), encoding)] if encoding else []
    return contest.with_sources(lambda source: source.with_changes(*own))
