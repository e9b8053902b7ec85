"""What a project remembers of the site that last left it. Failing to remember is never an error."""

import shutil
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Literal, NamedTuple

from site_gen import private_folders
from site_gen.findings import Problem
from site_gen.publish import manifest
from site_gen.publish.manifest import Manifest
from site_gen.publish.writing import write_file

_WHEN = "when.txt"


class SentResults(NamedTuple):
    when: str  # It continues "since ...", such as "the site was sent on 2026-03-14 at 18:30".
    documents: list[Path]  # Each contest's JSON document.


class SentFolder:
    def __init__(self, project: Path) -> None:
        self._folder = project.resolve() / private_folders.SENT
        self._results = self._folder / "results"

    def results(self) -> SentResults | None:
        with suppress(OSError, ValueError):
            return SentResults((self._results / _WHEN).read_text("utf-8"), sorted(self._results.glob("*.json")))
        return None

    def remember_results(self, output: Path, built: Manifest, how: Literal["built", "downloaded", "sent"]) -> None:
        with suppress(OSError, Problem):
            time = (
                datetime.fromtimestamp((output / manifest.NAME).stat().st_mtime) if how == "built" else datetime.now()
            )
            if private_folders.is_usable(self._folder):
                private_folders.make(self._folder)
                shutil.rmtree(self._results, ignore_errors=True)
                self._results.mkdir()
                for path in manifest.documents(built):
                    shutil.copy(output / path, self._results)
                write_file(self._results / _WHEN, f"the site was {how} on {time:%Y-%m-%d at %H:%M}".encode())
