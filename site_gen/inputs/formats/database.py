"""SQLite, opened read-only."""

import re
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from itertools import islice
from pathlib import Path

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Sheet, chosen, typed_sheet
from site_gen.inputs.formats.table_settings import TableSettings

SQLITE = b"SQLite format 3\0"
_READING = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE)
_CHANGES_BY_ITSELF = re.compile(r"date|\w*time\w*|julianday|unixepoch|current_date|random\w*", re.IGNORECASE)


def read_database(path: Path, settings: TableSettings, files: Files) -> list[Sheet]:
    """Returns the table or query that the settings name. If they name none, returns only the header of each table."""
    source = files.source(path)

    def authorise(action: int, _: str | None, function: str | None, *others: str | None) -> int:
        if action == sqlite3.SQLITE_FUNCTION and _CHANGES_BY_ITSELF.fullmatch(function or ""):
            files.never_reuse(path)
        return sqlite3.SQLITE_OK if action in _READING else sqlite3.SQLITE_DENY

    with _opened(path, source) as database:
        database.set_authorizer(authorise)
        database.set_progress_handler(lambda: 1, limits.QUERY_STEPS)
        if settings.query:
            return [_queried(database.execute(settings.query), "query", source)]
        listed = database.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view') ORDER BY name")
        names = chosen([name for (name,) in listed], settings, source)
        if settings.table or settings.sheet:
            return [_queried(database.execute(_select(name)), name, source) for name in names]
        headers = []
        for name in names:
            with suppress(sqlite3.Error):  # Such as a full-text index, or a view of a table that is gone.
                cursor = database.execute(f"{_select(name)} LIMIT 0")
                headers.append(_queried(cursor, name, source)._replace(header_only=True))
        return headers


def whole_copy(path: Path, source: Source) -> bytes:
    """Returns the database as one file, with the rows that a running program still keeps in the -wal file."""
    with tempfile.TemporaryDirectory() as folder, _opened(path, source) as database:
        with closing(sqlite3.connect(Path(folder, "copy"))) as copy:
            database.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
        return Path(folder, "copy").read_bytes()


@contextmanager
def _opened(path: Path, source: Source) -> Iterator[sqlite3.Connection]:
    # An empty authority keeps a Windows network path (//server/share) valid.
    uri = re.sub("^file://(?!/)", "file:////", path.resolve().as_uri())
    try:
        with closing(sqlite3.connect(f"{uri}?mode=ro", uri=True)) as database:
            yield database
    except sqlite3.Error as error:
        remedy = "Check the file, and that `query` is one SELECT that does not run forever."
        raise Problem(source, f"The database cannot be read ({error}).", remedy) from None


def _select(table: str) -> str:
    escaped = table.replace('"', '""')
    return f'SELECT * FROM "{escaped}"'


def _queried(cursor: sqlite3.Cursor, name: str, source: Source) -> Sheet:
    header = [column[0] for column in cursor.description or ()]
    return typed_sheet(name, enumerate([header, *islice(cursor, limits.ROWS + 1)]), source)
