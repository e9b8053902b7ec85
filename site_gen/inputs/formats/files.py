"""Finding and decoding input files."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from site_gen.findings import Findings, Problem, Source, did_you_mean
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.encodings import decode


@dataclass(frozen=True)
class Files:
    """Reads a project's files, and names them in findings relative to its root."""

    root: Path
    findings: Findings
    watched: dict[str, str] | None = None  # If given, it gets a digest of each file or folder that is named.

    def locate(self, folder: Path, name: str) -> Path:
        """A path from a settings file. Whatever a contest reads outside its own folder must be found this way."""
        path = within(folder, name)
        if self.watched is not None and (".." in path.parts or not any(map(path.is_relative_to, self.watched))):
            self.watched.setdefault(str(path), digest_of(path))
        return path

    def source(self, path: Path) -> Source:
        path = Path(os.path.normpath(path))
        return Source((path.relative_to(self.root) if path.is_relative_to(self.root) else path).as_posix())

    def read_bytes(self, path: Path) -> bytes:
        try:
            if path.stat().st_size > limits.FILE_BYTES:
                limit = limits.FILE_BYTES // limits.MEGABYTE
                raise Problem(self.source(path), f"The file is larger than {limit} MB. Export only what is needed.")
            return path.read_bytes()
        except FileNotFoundError:
            hint = did_you_mean(path.name, (other.name for other in visible_files(path.parent)))
            raise Problem(self.source(path), f"There is no such file. Add it, or correct its name.{hint}") from None
        except OSError as error:
            remedy = "Check that it is a file that you may read, and close it in other programs."
            raise Problem(self.source(path), f"The file cannot be read ({error.strerror}). {remedy}") from None

    def read_text(self, path: Path) -> str:
        return self.text_of(self.read_bytes(path), self.source(path))

    def text_of(self, data: bytes, source: Source, encoding: str | None = None) -> str:
        text, guessed = decode(data, source, encoding)
        self.warn_of_guess(source, guessed)
        return text

    def warn_of_guess(self, source: Source, guessed: dict[int, str]) -> None:
        if guessed:
            number, line = next(iter(guessed.items()))
            odd = next(character for character in line if not character.isascii())
            self.findings.warn(
                source.at(number),
                "encoding",
                f'The file is not UTF-8, so it was read as Windows-1252, which gives "{odd}" in this line. Save it '
                'as UTF-8 or, for tables and logs, name its code page in contest.toml: encoding = "cp1252".',
            )


def within(folder: Path, name: str) -> Path:
    """A path from a settings file, which may have been written on Windows."""
    return folder / name.replace("\\", "/")


def digest_of(path: Path) -> str:
    """Of a file, or of a folder with all that is in it. Sizes and times would miss a file that was swapped."""
    digest = hashlib.sha256()
    try:
        if path.is_dir():
            digest.update(b"/")
            for child in sorted(path.iterdir()):
                if not child.name.endswith(("-shm", "-wal")):
                    digest.update(os.fsencode(f"/{child.name}/{digest_of(child)}"))
        elif path.is_file():
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256")
            # An SQLite database that is open elsewhere keeps its newest rows beside it.
            if (log := Path(f"{path.resolve()}-wal")).is_file():
                digest.update(log.read_bytes())
        else:
            return "missing"
    except OSError:
        return "unreadable"
    return digest.hexdigest()


def visible_files(folder: Path) -> list[Path]:
    """A folder's files and folders, without what editors and file managers leave behind."""
    if not folder.is_dir():
        return []
    clutter = ("thumbs.db", "desktop.ini", "__macosx", "__pycache__")
    return sorted(
        (p for p in folder.iterdir() if not p.name.startswith((".", "~$")) and p.name.lower() not in clutter),
        key=lambda path: path.name,
    )
