"""What is proposed for a table: changes to the settings beside its `file`, and the questions that are left."""

from collections.abc import Iterable
from typing import NamedTuple

from site_gen.changes import Change, Keys, as_data
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.model.settings import as_list
from site_gen.toml_writer import line_of

HEADING = "heading"  # The name under which settings can use a list's headings.


class Option(NamedTuple):
    label: str
    change: Change


class Question(NamedTuple):
    column: str  # Our name for the column, such as "score".
    text: str
    options: list[Option]

    @property
    def undecided(self) -> Change:
        """Returns the change that keeps the project from being built until an option is chosen."""
        headers = [as_list(option.change.value) for option in self.options if option.change.keys[0] == "columns"]
        candidates = [names[0] for names in headers if len(names) == 1 and names != [HEADING]]
        lines = [line_of(option.change) for option in self.options]
        how_to_answer = "\n".join([f"{self.text} Take the # from the front of one line:", *lines])
        return Change(("undecided", self.column), candidates, how_to_answer)


class SourceProposal(NamedTuple):
    """One item of an event's `results`."""

    name: str  # The name by which people know the list: its file's or its sheet's.
    changes: list[Change]
    questions: list[Question]

    @property
    def table_settings(self) -> TableSettings:
        return table_settings(self.changes)

    def with_changes(self, *changes: Change) -> "SourceProposal":
        return self._replace(changes=[*self.changes, *changes])

    def without(self, *keys: Keys) -> "SourceProposal":
        return self._replace(changes=[change for change in self.changes if change.keys not in keys])

    def without_question(self, column: str) -> "SourceProposal":
        return self._replace(questions=[question for question in self.questions if question.column != column])

    def answered(self, question: Question, option: Option) -> "SourceProposal":
        return self.without_question(question.column).with_changes(option.change._replace(evidence="You chose this."))


def table_settings(changes: Iterable[Change]) -> TableSettings:
    return TableSettings.model_validate(as_data(changes))
