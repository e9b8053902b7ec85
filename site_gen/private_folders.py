"""The hidden folders that site-gen keeps in a project. They are private, and each tells git to ignore it."""

import os
from pathlib import Path

CACHE, HISTORY, SENT = ".site-gen-cache", ".site-gen-history", ".site-gen-sent"
ALL = (CACHE, HISTORY, SENT)
_IGNORE_ALL = b"# site-gen keeps this folder. It is private, so git must ignore all of it.\n*\n"


def leads_elsewhere(folder: Path) -> bool:
    """A link in a folder's place could lead to someone's own files, so nothing is written through one."""
    return Path(os.path.realpath(folder)) != folder.parent.resolve() / folder.name


def make(folder: Path) -> None:
    if not os.path.lexists(folder / ".gitignore"):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / ".gitignore").write_bytes(_IGNORE_ALL)
