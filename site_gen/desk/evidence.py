"""Why a table's settings are as they are. `init` and the desk write that as a comment above each."""

from collections.abc import Iterator

from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.toml_writer import evidence_in


def evidence_for(folder: ContestFolder, table: NamedTable) -> Iterator[tuple[str, str]]:
    """Each line of its settings that has a comment above it, with that comment."""
    for keys in [table.mentions[0].keys, *([("columns",)] if table.kind == "results" else [])]:
        yield from evidence_in(folder.file.text, keys)
