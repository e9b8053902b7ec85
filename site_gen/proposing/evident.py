"""What only a whole reading of a new contest shows: texts that are a status or one category, and the file's ties."""

from collections.abc import Callable
from pathlib import Path

from site_gen.changes import Change
from site_gen.findings import Findings
from site_gen.inputs.formats.files import Files
from site_gen.inputs.project import ProjectReader
from site_gen.toml_writer import written

# The kinds of findings whose fixes are made unasked. The places depend on the categories, so those come first.
_KINDS = ("doubtful-category", "ties")


def write_evident_settings(root: Path, contest: str, save: Callable[[Path, bytes], None]) -> list[Change]:
    """Makes those fixes in a contest.toml that was just written, each with its evidence. Returns the changes."""
    folder = root / "content" / "contests" / contest
    made: list[Change] = []
    findings = None
    for kind in _KINDS:
        if findings is None:
            findings = _findings(root, folder)
        fixes = (fix for finding in (*findings, *findings.notes) if finding.kind == kind for fix in finding.fixes)
        changes = {(change.keys, change.value): change for fix in fixes for change in fix.changes}
        if changes:
            path = folder / "contest.toml"
            save(path, written(path.read_text("utf-8-sig"), changes.values()).encode())
            made += changes.values()
            findings = None  # They were those of the old settings.
    return [change for change in made if change.evidence]


def _findings(root: Path, folder: Path) -> Findings:
    files = Files(root, Findings())
    ProjectReader(files).contest(folder, files)
    return files.findings
