"""Which row of the results each log belongs to."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values import bands, categories
from site_gen.model.rules import Rules
from site_gen.names import name_key


def logs_by_row(rows: Mapping[Row, str], logs: Mapping[Row, str], rules: Rules) -> dict[Row, Row]:
    """Returns each row's log, and warns of the logs that are not used. `rows` and `logs` give the call of each."""
    by_call: defaultdict[str, list[Row]] = defaultdict(list)
    for row, call in rows.items() if logs else ():
        by_call[call].append(row)
    claims: defaultdict[Row, list[Row]] = defaultdict(list)
    for log, call in logs.items():
        owners = _owners(log, by_call[call], rules) if rules.separate_entries_by else by_call[call]
        if len(owners) == 1:
            claims[owners[0]].append(log)
        elif owners:
            fault = f"has several entries that this log could belong to ({_listed(owners)}), so the log is not used."
            remedy = "Give it the band or the category of one of them. Or fill in their rows, and take the log away."
            log.warn("call", fault, remedy)
        else:
            lack = f"for {band_of(log)} but no row for that band" if by_call[call] else "but no row"
            log.warn("call", f"has a log {lack} in the results, so it is left out.", "Add a row to list it.")
    return {row: only for row, rivals in claims.items() if (only := _only_log(row, rivals, rules))}


def _owners(log: Row, rows: Sequence[Row], rules: Rules) -> Sequence[Row]:
    """Returns the rows that are most like the log. A row that names another band than the log is never among them."""
    if band := band_of(log):
        rows = [row for row in rows if band_of(row) == band] or [row for row in rows if not band_of(row)]
    return _most_like(log, rows, rules)


def _only_log(row: Row, rivals: Sequence[Row], rules: Rules) -> Row | None:
    best, *as_good = _most_like(row, rivals, rules)
    for log in rivals:
        if as_good or log is not best:
            fault = f"has several logs ({_listed(rivals)}) for its entry in {row.source}, so this log is not used."
            log.warn("call", fault, "Keep one log for each row of the results.")
    return None if as_good else best


def _most_like(one: Row, others: Sequence[Row], rules: Rules) -> Sequence[Row]:
    features: tuple[Callable[[Row], object], ...] = (band_of, partial(_category, rules=rules), _section, _is_checklog)
    for feature in features:
        if len(others) > 1:
            others = [other for other in others if feature(other) == feature(one)] or others
    return others


def band_of(row: Row) -> str:
    return bands.band_in(row.text("category_band")) or bands.band_in(row.text("category"))


def _category(row: Row, rules: Rules) -> str:
    return categories.code_in(row.values, rules)


def _section(row: Row) -> str:
    """Returns the category without its band, since the table and the log may spell the band in two ways."""
    return name_key(bands.without_band(row.text("category")))


def _is_checklog(row: Row) -> bool:
    return categories.names_checklog(row.values)


def _listed(rows: Sequence[Row]) -> str:
    return "; ".join(str(row.source) for row in rows)
