"""A proposal's events as changes to contest.toml, in the form that is easiest to read there."""

from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime

from site_gen.changes import Change, as_data, under
from site_gen.proposing.contests import ContestProposal
from site_gen.proposing.proposal import SourceProposal


def event_changes(contest: ContestProposal, event: str, *, in_one_line: bool = False) -> list[Change]:
    """Returns the block of one event. With `in_one_line`, its results are written without their evidence."""
    block = []
    if event in contest.rounds and contest.rounds[event].title:
        block.append(Change(("title",), contest.rounds[event].title))
    block.append(_start(contest, event))
    if contest.logs:
        block.append(Change(("logs",), contest.logs))
    return under(("events", event), [*block, *_results(contest.events[event], in_one_line)])


def _start(contest: ContestProposal, event: str) -> Change:
    if day := contest.day_of(event):
        return Change(("start",), day)
    some_day = contest.start or (date(contest.year, 1, 1) if contest.year else datetime.now(UTC).date())
    if event not in contest.rounds:
        return Change(("start",), some_day, "This is not known. Put the contest's first day here.")
    return Change(("start",), contest.rounds[event].month or some_day, "This is not known. Put the round's day here.")


def _results(sources: Sequence[SourceProposal], in_one_line: bool) -> Iterator[Change]:
    tables = [[*source.changes, *(question.undecided for question in source.questions)] for source in sources]
    if len(tables) == 1 and len(tables[0]) == 1:
        yield Change(("results",), sources[0].table_settings.file)
    elif in_one_line:
        yield Change(("results",), as_data(tables[0]))
    else:
        for index, changes in enumerate(tables):
            yield from under(("results", index), changes)
