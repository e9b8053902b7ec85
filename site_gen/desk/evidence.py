"""Why a table's settings are as they are. `init` and the desk write that as a comment above each."""

from collections.abc import Iterator

from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.settings_file import Keys
from site_gen.findings import Findings
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.toml_file import TomlFile


def evidence_for(folder: ContestFolder, table: NamedTable) -> Iterator[tuple[str, str]]:
    """Each line of its settings that has a comment above it, with that comment."""
    toml, lines = TomlFile(folder.file.path, Files(folder.root, Findings())), folder.file.text.split("\n")
    places: list[Keys] = [table.mentions[0].keys, *([("columns",)] if table.kind == "results" else [])]
    for keys in places:
        start = toml.at(*keys).row
        if start is None or not lines[start - 1].startswith("["):
            continue
        for above, line in zip(lines[start - 1 :], lines[start:], strict=False):
            if line.startswith("["):
                break
            if above.startswith("#") and line.strip() and not line.startswith("#"):
                yield line.strip(), above.lstrip("# ")
