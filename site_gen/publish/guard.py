"""Folders that a build refuses, and files that it must not replace."""

import os
from collections.abc import Collection, Iterable
from pathlib import Path

from site_gen import private_folders
from site_gen.findings import Problem, Source
from site_gen.publish import manifest
from site_gen.resources import PACKAGE

_PROJECT_FOLDERS = ("content", "templates", "locales", ".git", *private_folders.ALL)
PAGE_SUFFIXES = (".html", ".htm", ".php")


def is_within(path: Path, folder: Path) -> bool:
    """Tells whether the path is the folder or lies in it, even if it leads there by a link or in another case."""
    path, folder = path.resolve(), folder.resolve()
    if not folder.exists():
        return path.is_relative_to(folder)
    return any(candidate.exists() and candidate.samefile(folder) for candidate in (path, *path.parents))


def refuse_wrong_folder(output: Path, project: Path) -> None:
    source = Source(str(output))
    remedy = "Build into a folder of its own, such as output."
    if output.exists() and not output.is_dir():
        raise Problem(source, "This is a file, not a folder.", remedy)
    if is_within(project, output):
        raise Problem(source, "This folder holds the project, with its private files.", remedy)
    for folder in (*(project / name for name in _PROJECT_FOLDERS), PACKAGE):
        if is_within(output, folder) or (folder.exists() and is_within(folder, output)):
            raise Problem(source, f"This folder overlaps the project's {folder.name} folder.", remedy)


def refuse_foreign_site(output: Path) -> None:
    if (output / manifest.NAME).exists():
        return
    for folder, subfolders, names in os.walk(output):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        if page := next((name for name in names if name.lower().endswith(PAGE_SUFFIXES)), None):
            found = Path(folder, page).relative_to(output).as_posix()
            fault = f"This folder holds a site that site-gen did not write ({found})."
            raise Problem(Source(str(output)), fault, "Empty it, or choose another.")


def refuse_detours(output: Path, paths: Iterable[str]) -> None:
    """A link inside the output would carry our writing and deleting outside it."""
    real = output.resolve()
    for folder in sorted(folders_of(paths)):
        if (output / folder).resolve() != real / folder:
            fault = "The site needs this folder, but a link leads elsewhere."
            raise Problem(Source(str(output / folder)), fault, "Remove the link.")


def refuse_strangers(output: Path, paths: Collection[str], ours: Collection[str]) -> None:
    """Something that we did not write must not be replaced, nor stand where we need a folder."""
    known = {name.lower() for name in (*ours, *folders_of(ours))}
    needed = folders_of(paths)
    folders = {name for name in needed if (output / name).is_dir()} | {""}
    for name in (*sorted(needed - folders), *paths):
        if name.lower() not in known and name.rpartition("/")[0] in folders and os.path.lexists(f"{output}/{name}"):
            fault = "The site needs this name, but site-gen did not write what is there."
            raise Problem(Source(str(output / name)), fault, "Move it away.")


def folders_of(paths: Iterable[str]) -> set[str]:
    """Returns every folder on the way to these files."""
    nearest = {path.rpartition("/")[0] for path in paths} - {""}
    return nearest | folders_of(nearest) if nearest else nearest
