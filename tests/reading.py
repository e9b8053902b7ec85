"""A project's entries as they are read, before any judging."""

from site_gen.findings import Findings
from site_gen.inputs.formats.files import Files
from site_gen.inputs.project import ProjectReader


def read(project):
    """The entries, and the messages of the warnings and errors."""
    files = Files(project.root, Findings())
    contest = ProjectReader(files).contest(project.folder, files)
    return contest.entries, [f"{one.level}: {one.message}" for one in files.findings if one.level != "note"]
