"""Forms for settings: their fields, and the changes that a filled-in form makes to a file."""

import tomllib
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, ValidationError

from site_gen.changes import Change, Keys
from site_gen.desk.editing.settings_file import SettingsFile, changed
from site_gen.findings import Problem, Source
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.toml_file import what_is_wanted
from site_gen.inputs.values import dates
from site_gen.model.rules import Rules
from site_gen.model.settings import SiteSettings
from site_gen.names import tidy


class FormField(NamedTuple):
    keys: Keys
    label: str
    value: Any  # What holds now, also if the file does not state it.
    kind: Literal["text", "url", "number", "limit", "date", "choice", "several", "note"] = "text"
    options: Mapping[Any, str] = {}
    hint: str = ""
    prefix: str = ""  # Keeps the site's fields apart from the contest's in one form.
    is_required: bool = False
    is_wide: bool = False
    only_for: tuple[str, ...] = ()  # It is shown only while the form's menu `points` has one of these values.

    @property
    def name(self) -> str:
        return self.prefix + ".".join(map(str, self.keys))

    @property
    def shown(self) -> list[str]:
        """The values that a browser sends for this field if nobody changes it."""
        if self.kind == "several":
            return [value for value in self.choices if value in self.value]
        if self.value is None:  # A limit may be left empty.
            return [""]
        return [f"{self.value:.10g}" if self.kind == "number" else str(self.value)]

    @property
    def choices(self) -> dict[str, str]:
        """The labels of the options, by their values in a form. The present value is always among them."""
        now = self.value if self.kind == "several" else [self.value]
        labels = {value: str(value) for value in now}
        return {str(value): label for value, label in {**self.options, **labels, **self.options}.items()}


Groups = dict[str, list[FormField]]  # By heading.


def filled_in(groups: Groups, answers: Mapping[str, list[str]], file: SettingsFile, rules: Rules | None) -> str:
    """Returns the file's new text. `rules` are the contest's, or None if the file is site.toml."""
    changes = [_written(field, value, file.value(field.keys)) for field, value in edited(groups, answers)]
    text = changed(file.text, changes, file.source)
    if faults := " ".join(_faults(tomllib.loads(text), groups, rules)):
        raise Problem(Source(""), f"{faults} Nothing was saved.")
    return text


def edited(groups: Groups, answers: Mapping[str, list[str]]) -> Iterator[tuple[FormField, Any]]:
    """Yields only what was changed in the form, so that a rule set's own values are not copied into the file."""
    for field in (field for fields in groups.values() for field in fields):
        if field.name in answers or field.kind == "several":
            value = _parsed(field, list(map(tidy, answers.get(field.name, []))))
            if value != field.value:
                yield field, value


def _parsed(field: FormField, texts: list[str]) -> Any:
    if field.is_required and not any(texts):
        raise Problem(Source(""), f"“{field.label}” cannot be empty, so nothing was saved.")
    try:
        match field.kind:
            case "several":
                return tuple(one for one in dict.fromkeys((*field.value, *field.options)) if one in texts)
            case "choice":
                return {str(value): value for value in (*field.options, field.value)}[texts[0]]
            case "number":
                return int(number) if (number := float(texts[0])).is_integer() else number
            case "limit":
                return int(texts[0]) if texts[0] else None
            case "date":
                return form_day(texts[0])
            case _:
                return texts[0]
    except (ValueError, KeyError):
        raise Problem(Source(""), f"“{field.label}” cannot be “{texts[0]}”, so nothing was saved.") from None


def form_day(text: str) -> date:
    """Refuses a year such as 0025, which a browser's field for dates lets through."""
    if not 1900 < (day := date.fromisoformat(text)).year < 2200:
        raise ValueError(text)
    return day


def _written(field: FormField, value: Any, before: Any) -> Change:
    """A new date keeps the old time of day, and a new title keeps its other languages."""
    keys = field.keys
    if field.kind == "date":
        return Change(keys, (dates.moment(before) if isinstance(before, str) else before) + (value - field.value))
    if isinstance(before, dict) and before:
        return Change((*keys, "en" if "en" in before else next(iter(before))), value)
    return Change(keys, list(value) if isinstance(value, tuple) else value)


def _faults(data: Mapping[str, Any], groups: Groups, rules: Rules | None) -> Iterator[str]:
    """Checks the new settings as the readers would, and words each fault in a field of the form by its label."""
    from_models: list[tuple[type[BaseModel], Mapping[str, Any], Keys]] = [
        (ContestSettings if rules else SiteSettings, data, ())
    ]
    from_models += [(Rules, rules.model_dump() | data.get("overrides", {}), ("overrides",))] if rules else []
    fields = [field for fields in groups.values() for field in fields]
    for model, values, under in from_models:
        try:
            model.model_validate(values)
        except ValidationError as invalid:
            for fault in invalid.errors():
                keys = (*under, *fault["loc"])
                yield from (
                    f"“{one.label}” {what_is_wanted(fault)}." for one in fields if keys[: len(one.keys)] == one.keys
                )
