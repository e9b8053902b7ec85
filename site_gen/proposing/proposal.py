"""What is proposed for a table, and how it is written in contest.toml."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.model.settings import as_list

HEADING = "heading"  # The name under which settings can use a list's headings.


class Setting(NamedTuple):
    key: str  # Such as "columns.score".
    value: object
    evidence: str = ""

    @property
    def line(self) -> str:
        """In TOML, whose texts and lists of texts are JSON's."""
        table, dot, name = self.key.partition(".")
        if not re.fullmatch("[A-Za-z0-9_-]*", name):
            name = json.dumps(name, ensure_ascii=False)
        return f"{table}{dot}{name} = {json.dumps(self.value, ensure_ascii=False)}"


class Option(NamedTuple):
    label: str
    setting: Setting


class Question(NamedTuple):
    column: str  # Ours, such as "score".
    text: str
    options: list[Option]

    @property
    def placeholder(self) -> Setting:
        """It keeps the project from being built until an option is chosen."""
        values = [option.setting.value for option in self.options if option.setting.key.startswith("columns.")]
        names = [as_list(value)[0] for value in values if len(as_list(value)) == 1]
        return Setting(f"undecided.{self.column}", [name for name in names if name != HEADING])


class SourceProposal(NamedTuple):
    """One item of an event's `results`."""

    name: str  # For people: the file's own name, and the sheet's.
    settings: list[Setting]
    questions: list[Question]

    def answered(self, question: Question, option: Option) -> "SourceProposal":
        chosen = option.setting._replace(evidence="You chose this.")
        return SourceProposal(self.name, [*self.settings, chosen], [one for one in self.questions if one != question])

    @property
    def table_settings(self) -> TableSettings:
        return table_settings(self.settings)

    def toml_lines(self) -> Iterator[str]:
        yield from commented(self.settings)
        for question in self.questions:
            yield f"# {question.text} Take the # from the front of one line:"
            yield from (f"# {option.setting.line}" for option in question.options)
            yield question.placeholder.line


def commented(settings: Iterable[Setting]) -> Iterator[str]:
    """Lines of TOML, each below its evidence."""
    for setting in settings:
        if setting.evidence:
            yield f"# {setting.evidence}"
        yield setting.line


def table_settings(settings: list[Setting]) -> TableSettings:
    data: dict[str, Any] = {}
    for key, value, _ in settings:
        table, dot, name = key.partition(".")
        data[table] = {**data.get(table, {}), name: value} if dot else value
    return TableSettings.model_validate(data)
