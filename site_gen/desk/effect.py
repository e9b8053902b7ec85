"""What a step has done to the project, from the project as it was read before and after."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

import msgspec

from site_gen.committee.comparison import NO_RESULTS
from site_gen.committee.differences import read_document
from site_gen.committee.effects import Statement, effect_on_findings, effect_on_results, entries_come_and_gone
from site_gen.desk.history.steps import History
from site_gen.findings import Problem
from site_gen.pipeline import Examined, JudgedContest
from site_gen.render.downloads.exports import Json

_INCOMPLETE = "The results are incomplete while there are errors. Winners are compared when the errors are corrected."
_CORRECTED = "The errors are corrected. The results are compared with those from before them."


def effect_between(before: Examined, after: Examined, folders: Collection[str], history: History) -> list[Statement]:
    """`folders` names the contests that are there now, also those that cannot be read."""
    old, new = ({one.read.info.id: one for one in examined.contests} for examined in (before, after))
    statements = []
    for name in sorted({*old, *new, *history.contests_with_errors()}):
        if not (name in old and name in new and old[name].key == new[name].key):
            own = _in_contest(old.get(name), new.get(name), name not in folders, history.results_before_errors(name))
            statements += [statement._replace(contest=name) for statement in own]
    if old.keys() == new.keys() and all(statement.text == _CORRECTED for statement in statements):
        statements.append(Statement("plain", "No result has changed."))
    statements += effect_on_findings(before.findings, after.findings)
    return sorted(statements, key=lambda statement: statement.weight == "plain")


def _in_contest(
    before: JudgedContest | None, after: JudgedContest | None, is_removed: bool, earlier: Path
) -> Iterator[Statement]:
    """Errors hide what has really changed. So while a contest has some, the file `earlier` keeps its old results."""
    old, new = (one.document() if one else NO_RESULTS for one in (before, after))
    if not (is_removed or _is_whole(after)):
        if _is_whole(before) or not earlier.exists():
            earlier.write_bytes(msgspec.json.encode(old))
        yield from entries_come_and_gone(old, new, has_errors=True)
        if before:
            yield Statement("plain", _INCOMPLETE)
        return
    if earlier.exists() and not _is_whole(before):
        with suppress(Problem):  # If that file is damaged, the incomplete results must do.
            kept = read_document(earlier)
            old = _with_further_entries(kept, old)
            yield from [Statement("plain", _CORRECTED)] if kept["entries"] and not is_removed else []
    earlier.unlink(missing_ok=True)
    yield from effect_on_results(old, new)


def _is_whole(contest: JudgedContest | None) -> bool:
    return contest is not None and contest.judgement().contest.intact


def _with_further_entries(whole: Json, incomplete: Json) -> Json:
    """Adds the entries that came while there were errors, without places, so that it is said if they go again."""
    known = {(entry["event"], entry["call"]) for entry in whole["entries"]}
    further = [entry for entry in incomplete["entries"] if (entry["event"], entry["call"]) not in known]
    return whole | {"entries": [*whole["entries"], *({**entry, "places": None} for entry in further)]}
