"""SQLite, opened read-only."""

import re
import sqlite3
from contextlib import closing
from itertools import islice
from pathlib import Path

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.sheet import Sheet, chosen, typed_sheet
from site_gen.inputs.formats.table_settings import TableSettings


def read_database(path: Path, settings: TableSettings, source: Source) -> list[Sheet]:
    reading = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE)
    try:
        # An empty authority keeps a Windows network path (//server/share) valid.
        uri = re.sub("^file://(?!/)", "file:////", path.resolve().as_uri())
        with closing(sqlite3.connect(f"{uri}?mode=ro", uri=True)) as database:
            database.set_authorizer(lambda action, *_: sqlite3.SQLITE_OK if action in reading else sqlite3.SQLITE_DENY)
            database.set_progress_handler(lambda: 1, limits.QUERY_STEPS)
            if settings.query:
                return [_queried(database.execute(settings.query), "query", source)]
            listed = database.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view') ORDER BY name")
            sheets = []
            for name in chosen([name for (name,) in listed], settings, source):
                escaped = name.replace('"', '""')
                sheets.append(_queried(database.execute(f'SELECT * FROM "{escaped}"'), name, source))
            return sheets
    except sqlite3.Error as error:
        remedy = "Check the file, and that `query` is one SELECT that comes to an end."
        raise Problem(source, f"The database cannot be read ({error}). {remedy}") from None


def _queried(cursor: sqlite3.Cursor, name: str, source: Source) -> Sheet:
    header = [column[0] for column in cursor.description or ()]
    return typed_sheet(name, [header, *islice(cursor, limits.ROWS + 1)], 0, source)
