"""What is wrong with the input, collected so that one run reports all of it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rapidfuzz import fuzz, process

from site_gen.changes import Added, Change, Keys, as_data
from site_gen.toml_writer import dotted, line_of, written


class Source(NamedTuple):
    file: str
    row: int | None = None

    def at(self, row: int | None) -> "Source":
        return Source(self.file, row)

    def __str__(self) -> str:
        return self.file if self.row is None else f"{self.file}:{self.row}"


def settings_of(contest: str) -> Source:
    return Source(f"content/contests/{contest}/contest.toml")


class TablePlace(NamedTuple):
    """Where contest.toml names a table."""

    keys: Keys
    file: str
    is_bare: bool  # It has only the file's name there, with no braces to take a further setting.


class Fix(NamedTuple):
    """The changes to contest.toml that mend a finding. The terminal prints them, and the desk has a button."""

    purpose: str  # It continues "To ...", such as `read "Total" as the score`.
    changes: tuple[Change, ...]  # Lists are given as tuples here, so that equal findings count once.
    table: TablePlace | None = None  # If there is one, the changes' keys are those beside its `file`.
    contest: str = ""

    def instructions(self) -> tuple[str, list[str]]:
        """Returns a sentence that says where to write, and the lines to write there."""
        changes = [change for change in self.changes if change.value is not None]
        if self.table and self.table.is_bare:
            *_, last = (key for key in self.table.keys if isinstance(key, str))
            line = line_of(Change((last,), as_data([Change(("file",), self.table.file), *changes])))
            if self.table.keys[-1] != last:
                return f"To {self.purpose}, write in the list `{last}` of contest.toml:", [line.partition(" = ")[2]]
            return f"To {self.purpose}, name the file like this in contest.toml:", [line]
        if self.table:
            where = f"write beside {line_of(Change(('file',), self.table.file))} in contest.toml"
        elif len({change.keys[:-1] for change in changes}) > 1:
            lines = written("", (change._replace(evidence="") for change in changes)).splitlines()
            return f"To {self.purpose}, write in contest.toml, with the first line at the top:", list(
                filter(None, lines)
            )
        elif block := changes[0].keys[:-1]:
            where = f"write under [{dotted(block)}] in contest.toml"
            changes = [change._replace(keys=change.keys[len(block) :]) for change in changes]
        else:
            where = "write at the top of contest.toml"
        if any(isinstance(change.value, Added) for change in changes):
            where += ", or add it to the list that is there"
        return f"To {self.purpose}, {where}:", list(map(line_of, changes))


def fix(purpose: str, keys: Keys, value: object) -> Fix:
    return Fix(purpose, (Change(keys, value),))


class Finding(NamedTuple):
    level: Literal["error", "warning", "note"]
    source: Source
    kind: str  # Findings of one kind are shown together.
    fault: str  # What is wrong, and what follows from it.
    remedy: str = ""  # What to do, where no fix does it.
    fixes: tuple[Fix, ...] = ()

    @property
    def advice(self) -> str:
        """The fault and the remedy, without the fixes."""
        return f"{self.fault} {self.remedy}".strip()

    @property
    def message(self) -> str:
        fixes = (f"{sentence} {' and '.join(lines)}." for sentence, lines in map(Fix.instructions, self.fixes))
        return " ".join([self.advice, *fixes])


class Problem(Exception):
    """A fault that ends the work on one file, or on the whole command."""

    def __init__(self, source: Source, fault: str, remedy: str = "", *fixes: Fix) -> None:
        super().__init__(source, fault, remedy, *fixes)
        self.source, self.finding = source, Finding("error", source, fault, fault, remedy.strip(), fixes)

    @property
    def message(self) -> str:
        return self.finding.message


class BadValue(ValueError):
    """A value that cannot be read. The fault continues the sentence `score "lots" ...`."""

    def __init__(self, fault: str, remedy: str = "", *fixes: Fix) -> None:
        super().__init__(f"{fault} {remedy}".strip())
        self.fault, self.remedy, self.fixes = fault, remedy, fixes


@dataclass
class Findings:
    """Iterating gives the errors and warnings. Notes are no faults, and are kept apart."""

    _found: dict[Finding, None] = field(default_factory=dict)
    errors: int = 0
    notes: dict[Finding, None] = field(default_factory=dict)

    def add(self, finding: Finding) -> None:
        self.errors += finding.level == "error"
        (self.notes if finding.level == "note" else self._found)[finding] = None

    def error(self, source: Source, kind: str, fault: str, remedy: str = "", *fixes: Fix) -> None:
        self.add(Finding("error", source, kind, fault, remedy.strip(), fixes))

    def warn(self, source: Source, kind: str, fault: str, remedy: str = "", *fixes: Fix) -> None:
        self.add(Finding("warning", source, kind, fault, remedy.strip(), fixes))

    def note(self, source: Source, kind: str, fact: str, remedy: str = "", *fixes: Fix) -> None:
        self.add(Finding("note", source, kind, fact, remedy.strip(), fixes))

    def report(self, problem: Problem) -> None:
        self.add(problem.finding)

    def absorb(self, other: "Findings") -> None:
        self._found |= other._found
        self.errors += other.errors
        self.notes |= other.notes

    def withdraw(self, is_meant: Callable[[Finding], bool]) -> list[Finding]:
        """Takes out errors and warnings that one finding is to stand for, and returns them."""
        withdrawn = list(filter(is_meant, self._found))
        for finding in withdrawn:
            del self._found[finding]
        return withdrawn

    def assign_fixes_to(self, contest: str) -> None:
        """Says whose contest.toml the fixes are for. A finding's file does not, since contests can share one."""

        def assigned(finding: Finding) -> Finding:
            return finding._replace(fixes=tuple(one._replace(contest=contest) for one in finding.fixes))

        self._found, self.notes = dict.fromkeys(map(assigned, self._found)), dict.fromkeys(map(assigned, self.notes))

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted(self._found, key=lambda f: (f.level, f.source.file, f.source.row or 0)))

    def shown_errors(self) -> list[Finding]:
        """There may be fewer than `errors`, which also counts those that were repeated or withdrawn."""
        return [finding for finding in self if finding.level == "error"]

    def __len__(self) -> int:
        return len(self._found)


def quoted(text: object) -> str:
    shown = str(text)
    return f'"{shown}"' if len(shown) <= 80 else f'"{shown[:77]}..."'


def nearest_word(word: str, known: Iterable[str]) -> str | None:
    nearest = process.extractOne(word, sorted(known), scorer=fuzz.ratio, processor=str.casefold, score_cutoff=60)
    return nearest[0] if nearest else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Returns a sentence to append that names the nearest known word, or an empty text."""
    nearest = nearest_word(word, known)
    return "" if nearest is None else f' Did you mean "{nearest}"?'


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
