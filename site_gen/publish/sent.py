"""Where the site has gone, and with which results. Failing to remember is never an error."""

import shutil
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

import msgspec

from site_gen import private_folders
from site_gen.findings import Problem
from site_gen.publish import manifest
from site_gen.publish.manifest import Manifest
from site_gen.publish.writing import write_file

T = TypeVar("T")
_ADDRESSES, _SERVERS, _WHEN = "addresses.json", "servers.json", "when.txt"


class SentResults(NamedTuple):
    when: str  # It continues "since ...", such as "the site was sent on 2026-03-14 at 18:30".
    documents: list[Path]  # Each contest's JSON document.


class Addresses(msgspec.Struct):
    """Where the site has gone. None of these holds a password or a token."""

    web_space: str = ""
    remote: str = ""
    branch: str = ""
    was_web_space: bool = False  # It says which of the two was used last.


class SentFolder:
    def __init__(self, project: Path) -> None:
        self._folder = project.resolve() / private_folders.SENT
        self._results = self._folder / "results"

    def addresses(self) -> Addresses:
        return self._read(_ADDRESSES, Addresses) or Addresses()

    def remember_addresses(self, addresses: Addresses) -> None:
        self._write(_ADDRESSES, addresses)

    def trusted(self) -> dict[str, str]:
        """Returns what each server that was trusted has shown to prove who it is."""
        return self._read(_SERVERS, dict[str, str]) or {}

    def remember_trusted(self, server: str, proof: str) -> None:
        self._write(_SERVERS, self.trusted() | {server: proof})

    def _read(self, name: str, kind: type[T]) -> T | None:
        with suppress(OSError, ValueError):
            return msgspec.json.decode((self._folder / name).read_bytes(), type=kind)
        return None

    def _write(self, name: str, value: object) -> None:
        with suppress(OSError, Problem, UnicodeEncodeError):
            if not private_folders.leads_elsewhere(self._folder):
                private_folders.make(self._folder)
                write_file(self._folder / name, msgspec.json.format(msgspec.json.encode(value)), replace=True)

    def results(self) -> SentResults | None:
        with suppress(OSError, ValueError):
            return SentResults((self._results / _WHEN).read_text("utf-8"), sorted(self._results.glob("*.json")))
        return None

    def remember_results(self, output: Path, built: Manifest, how: Literal["built", "downloaded", "sent"]) -> None:
        with suppress(OSError, Problem):
            time = (
                datetime.fromtimestamp((output / manifest.NAME).stat().st_mtime) if how == "built" else datetime.now()
            )
            if not private_folders.leads_elsewhere(self._folder):
                private_folders.make(self._folder)
                shutil.rmtree(self._results, ignore_errors=True)
                self._results.mkdir()
                for path in manifest.documents(built):
                    shutil.copy(output / path, self._results)
                write_file(self._results / _WHEN, f"the site was {how} on {time:%Y-%m-%d at %H:%M}".encode())
