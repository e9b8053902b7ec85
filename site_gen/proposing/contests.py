"""From a committee's files to contests: one for each year."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from site_gen.changes import Change
from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.contest.events import ONLY_EVENT
from site_gen.inputs.formats.database import SQLITE, whole_copy
from site_gen.inputs.formats.detect import log_kind
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.logs import read_log
from site_gen.inputs.tables.result_sources import results_request
from site_gen.names import slug
from site_gen.proposing.events import Events, EventsProposal, propose_events
from site_gen.proposing.lists import lists_in
from site_gen.proposing.proposal import Option, Question, SourceProposal
from site_gen.proposing.rounds import Round, years_in
from site_gen.proposing.rule_choice import fitting_rules
from site_gen.proposing.several_entries import separate_entries

Ask = Callable[[str, Question], Option | None]  # It gets the list's name. None leaves the question open.
LOGS = "logs"


class ContestProposal(NamedTuple):
    year: int | None
    start: date | None  # Only if the committee has given it.
    rules: str
    events: Events
    logs: str  # The folder of its logs, if it has any.
    copies: dict[str, bytes]  # The committee's files, by their names in the contest's folder.
    notes: list[str]
    rounds: Mapping[str, Round] = {}  # Those of the events that are rounds of a series.
    overrides: Sequence[Change] = ()  # Their keys are those within [overrides].

    def day_of(self, event: str) -> date | None:
        """The committee's `start` is that of the first round only."""
        if event not in self.rounds:
            return self.start
        return self.rounds[event].day or (self.start if event == next(iter(self.events)) else None)

    @property
    def is_dated(self) -> bool:
        return all(map(self.day_of, self.events))

    @property
    def sources(self) -> list[SourceProposal]:
        return [source for sources in self.events.values() for source in sources]

    def with_sources(self, change: Callable[[SourceProposal], SourceProposal]) -> "ContestProposal":
        return self._replace(events={event: list(map(change, sources)) for event, sources in self.events.items()})


def propose_contests(
    paths: Sequence[Path], start: date | None, encoding: str | None, ask: Ask
) -> list[ContestProposal]:
    logs = _logs_among(paths)
    tables = [path for path in paths if path.is_file() and path not in logs]
    by_year = defaultdict(list)
    for path in tables:
        years = years_in(path.stem)
        by_year[years[0] if len(years) == 1 else None].append(path)
    if len(by_year) < 2 or None in by_year or logs:
        contest = _contest(tables, logs, start.year if start else None, start, encoding, ask)
        return [contest._replace(notes=[*contest.notes, *_left_behind(paths, {*tables, *logs})])]
    return [
        _contest(by_year[year], [], year, start if start and start.year == year else None, encoding, ask)
        for year in sorted(filter(None, by_year))
    ]


def _contest(
    tables: Sequence[Path], logs: Sequence[Path], year: int | None, start: date | None, encoding: str | None, ask: Ask
) -> ContestProposal:
    originals = dict(zip(_copy_names(tables, "results"), tables, strict=True))
    events, rounds, notes = _events_in(originals, year, encoding, has_logs=bool(logs))
    if logs and len(events) > 1:
        remedy = "Leave the logs out here, and add each event's logs later."
        raise Problem(Source(str(logs[0])), "The tables have several events.", remedy)
    events = _answered(events, ask)

    listed = _listed_rows(events, originals, encoding)
    logged = _logged_rows(logs, encoding)
    first_day = start or min((one.day for one in rounds.values() if one.day), default=None)
    year = year or (first_day.year if first_day else None)
    rules = fitting_rules(logged or list(chain(*listed)), first_day or (date(year, 1, 1) if year else None))
    overrides = separate_entries(listed) or separate_entries([logged])
    copies = _copies(originals, logs)
    return ContestProposal(year, start, rules, events, LOGS if logs else "", copies, notes, rounds, overrides)


def _events_in(originals: Mapping[str, Path], year: int | None, encoding: str | None, has_logs: bool) -> EventsProposal:
    """A file in which no list is found is named in the settings all the same, so that `check` says what it lacks."""
    lists = {name: lists_in(path, name, encoding) for name, path in originals.items()}
    events, rounds, notes = propose_events(list(chain(*lists.values())), year, has_logs)
    for name, path in originals.items():
        if not lists[name]:
            events.setdefault(ONLY_EVENT, []).append(SourceProposal(path.stem, [Change(("file",), name)], []))
    return EventsProposal(events or {ONLY_EVENT: []}, rounds, notes)


def _answered(events: Events, ask: Ask) -> Events:
    """Asks each question once, though several events may share a list, and so its questions."""
    answers: dict[tuple[str, str], Option | None] = {}

    def answered(source: SourceProposal) -> SourceProposal:
        for question in source.questions:
            key = (source.name, repr(question))
            if key not in answers:
                answers[key] = ask(source.name, question) if question.options else None
            if option := answers[key]:
                source = source.answered(question, option)
        return source

    return {name: list(map(answered, sources)) for name, sources in events.items()}


def _logs_among(paths: Sequence[Path]) -> list[Path]:
    """A folder stands for the logs in it and in its sub-folders."""
    logs = list(filter(_is_log, _files_in(paths, set())))
    if not logs and (folder := next(filter(Path.is_dir, paths), None)):
        raise Problem(
            Source(str(folder)), "This folder has no Cabrillo or REG1TEST logs.", "Name the tables in it one by one."
        )
    return logs


def _files_in(paths: Sequence[Path], seen: set[str]) -> Iterator[Path]:
    """Yields each file once, though a link or a second argument may lead to it again."""
    for path in paths:
        if (real := os.path.realpath(path)) not in seen:
            seen.add(real)
            yield from _files_in(visible_files(path), seen) if path.is_dir() else [path]


def _is_log(path: Path) -> bool:
    with suppress(Problem):
        return path.is_file() and bool(log_kind(Files(Path.cwd(), Findings()).read_bytes(path)))
    return False


def _left_behind(paths: Sequence[Path], taken: set[Path]) -> list[str]:
    real = {os.path.realpath(path) for path in taken}
    left = [path for path in _files_in(paths, set()) if os.path.realpath(path) not in real]
    return [f'"{path}" is left out, since it cannot be read as a Cabrillo or REG1TEST log.' for path in left]


def _copy_names(paths: Sequence[Path], kind: str) -> list[str]:
    stems = [kind] if kind and len(paths) == 1 else [f"{kind}-{slug(path.stem)}".lstrip("-") for path in paths]
    times, numbers = Counter(stems), count(1)
    for at, stem in enumerate(stems):
        if times[stem] > 1:
            stems[at] = next(name for number in numbers if (name := f"{stem}-{number}") not in times)
    return [stem + (f".{slug(path.suffix)}" if path.suffix else "") for stem, path in zip(stems, paths, strict=True)]


def _copies(tables: Mapping[str, Path], logs: Sequence[Path]) -> dict[str, bytes]:
    log_copies = {f"{LOGS}/{name}": path for name, path in zip(_copy_names(logs, ""), logs, strict=True)}
    return {name: _copy(path) for name, path in {**tables, **log_copies}.items()}


def _copy(path: Path) -> bytes:
    files = Files(Path.cwd(), Findings())
    content = files.read_bytes(path)
    return whole_copy(path, files.source(path)) if content.startswith(SQLITE) else content


def _logged_rows(logs: Sequence[Path], encoding: str | None) -> list[Row]:
    files = Files(Path.cwd(), Findings())
    return [row for path in logs if (row := read_log(path, files, encoding))]


def _listed_rows(events: Events, originals: Mapping[str, Path], encoding: str | None) -> list[list[Row]]:
    """Reads each event's rows from the committee's own files, with the proposed settings."""
    reader = TableReader(Path(), Files(Path.cwd(), Findings()), encoding)

    def rows_of(source: SourceProposal) -> list[Row]:
        settings = source.table_settings
        at_origin = settings.model_copy(update={"file": str(originals[settings.file])})
        required = [("call",), ("score",)] if "score" in settings.columns else [("call",)]
        return reader.read(results_request(required, {}), at_origin).rows

    return [[row for source in sources for row in rows_of(source)] for sources in events.values()]
