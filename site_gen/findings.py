"""What is wrong with the input, collected so that one run reports all of it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rapidfuzz import fuzz, process


class Source(NamedTuple):
    file: str
    row: int | None = None

    def at(self, row: int | None) -> "Source":
        return Source(self.file, row)

    def __str__(self) -> str:
        return self.file if self.row is None else f"{self.file}:{self.row}"


class Finding(NamedTuple):
    level: Literal["error", "warning"]
    source: Source
    kind: str  # Findings of one kind are grouped on the terminal.
    message: str


class Problem(Exception):
    """A fault that ends the work on one file, or on the whole command."""

    def __init__(self, source: Source, message: str) -> None:
        super().__init__(source, message)
        self.source = source
        self.message = message


class BadValue(ValueError):
    """A value that cannot be read. The message continues the sentence `score "lots" ...`."""


@dataclass
class Findings:
    _found: dict[Finding, None] = field(default_factory=dict)
    errors: int = 0
    notes: dict[tuple[str, str], None] = field(default_factory=dict)  # File and message. No fault, but worth a look.

    def error(self, source: Source, kind: str, message: str) -> None:
        self.errors += 1
        self._found[Finding("error", source, kind, message)] = None

    def warn(self, source: Source, kind: str, message: str) -> None:
        self._found[Finding("warning", source, kind, message)] = None

    def note(self, source: Source, message: str) -> None:
        self.notes[source.file, message] = None

    def absorb(self, other: "Findings") -> None:
        self._found |= other._found
        self.errors += other.errors
        self.notes |= other.notes

    def report(self, problem: Problem) -> None:
        self.error(problem.source, problem.message, problem.message)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted(self._found, key=lambda f: (f.level, f.source.file, f.source.row or 0)))

    def __len__(self) -> int:
        return len(self._found)


def quoted(text: object) -> str:
    shown = str(text)
    return f'"{shown}"' if len(shown) <= 80 else f'"{shown[:77]}..."'


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append that names the nearest known word, or nothing."""
    nearest = process.extractOne(word, sorted(known), scorer=fuzz.ratio, processor=str.casefold, score_cutoff=60)
    return f' Did you mean "{nearest[0]}"?' if nearest else ""


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
