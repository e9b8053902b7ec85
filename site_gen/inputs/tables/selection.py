"""`where`: which rows of a file a source takes, and a word on those that no source takes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from site_gen.findings import Findings, Source
from site_gen.inputs.tables.rows import Row
from site_gen.model.levels import area_key

Where = Mapping[str, Sequence[str]]
_STRAY_SHARE = 0.1  # A value in so few of a shared file's rows is likelier a slip than another contest.


class _Use(NamedTuple):
    where: Where
    rows: Sequence[Row]


class Selections:
    def __init__(self) -> None:
        self._uses: defaultdict[tuple[str, str], list[_Use]] = defaultdict(list)

    def select(self, rows: Sequence[Row], where: Where, source: Source, sheet: str, findings: Findings) -> list[Row]:
        if not where:
            return list(rows)
        self._uses[source.file, sheet].append(_Use(where, rows))
        taken = [row for row in rows if _matches(row, where)]
        if rows and not taken:
            found = ", ".join(sorted({_described(row, where) for row in rows})[:8])
            findings.error(source, "where", f"No row fits `where` in contest.toml. Correct it. The file has {found}.")
        return taken

    def report_left_out(self, findings: Findings) -> None:
        for (file, _), uses in self._uses.items():
            where, rows = uses[0]
            groups = defaultdict(list)
            for position, row in enumerate(rows):
                if row.cell_count > 1 and not any(_takes(use, position) for use in uses):
                    groups[_described(row, where)].append(row)
            for described, group in groups.items():
                message = f"Rows with {described} fit no `where`, and are left out: {len(group):,}."
                is_stray = len(uses) > 1 and len(group) < len(rows) * _STRAY_SHARE
                if is_stray or not all(group[0].text(group[0].key(name)) for name in where):
                    findings.warn(group[0].source, "left-out", f"{message} Correct them, or add that value to one.")
                else:
                    findings.note(Source(file), message)


def _takes(use: _Use, position: int) -> bool:
    return position < len(use.rows) and _matches(use.rows[position], use.where)


def _matches(row: Row, where: Where) -> bool:
    return all(area_key(_cell(row, name)) in map(area_key, wanted) for name, wanted in where.items())


def _cell(row: Row, name: str) -> str:
    return row.text(row.key(name)) or row.blanks.get(row.key(name), "")


def _described(row: Row, where: Where) -> str:
    return " and ".join(f'{name} = "{_cell(row, name)}"' for name in where)
