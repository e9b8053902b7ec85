"""Settings files: TOML checked against a model, with every fault reported at its line."""

import copy
import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from site_gen.changes import Keys
from site_gen.findings import BadValue, Fix, Problem, Source, did_you_mean, quoted
from site_gen.inputs.formats.files import Files

Model = TypeVar("Model", bound=BaseModel)
_WANTED = {
    "string_type": "must be text in quotes",
    "bool_type": "must be true or false, without quotes",
    "bool_parsing": "must be true or false, without quotes",
    "int_type": "must be a whole number, without quotes",
    "float_type": "must be a number, without quotes",
    "tuple_type": 'must be a list, such as ["a", "b"]',
    "dict_type": "must be a table of keys and values",
    "model_type": "must be a table of keys and values",
    "too_short": "must not be empty",
    "string_too_short": "must not be empty",
}


class TomlFile:
    def __init__(self, path: Path, files: Files) -> None:
        self.path = path
        self.source = files.source(path)
        self._findings = files.findings
        text = files.read_text(path)
        self._lines = text.split("\n")
        try:
            self.data = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            raise self._syntax_problem(error) from None

    def _syntax_problem(self, error: tomllib.TOMLDecodeError) -> Problem:
        position = re.search(r"at line (\d+)", str(error))
        number = int(position[1]) if position else len(self._lines)
        line = self._lines[number - 1].strip()
        if re.search("[“”„‘’]", line):
            remedy = 'Use plain quotes ("), not curly ones.'
        elif "\\" in line:
            remedy = "Write paths with / in place of \\."
        else:
            remedy = 'Write each key once, as key = "text", key = 4, key = true or key = 2021-11-27.'
        return Problem(self.source.at(number), f"{quoted(line)} is not valid TOML: {error}.", remedy)

    def at(self, *keys: str | int) -> Source:
        """Returns the line of a key, or else that of the nearest table around it."""
        wanted = [key for key in keys if isinstance(key, str)]
        table: list[str] = []
        best, best_depth = None, 0
        repeats: Counter[tuple[str, ...]] = Counter()  # How often each [[table]] has come so far.
        indexes = {tuple(keys[:at]): key for at, key in enumerate(keys) if isinstance(key, int)}
        for number, line in enumerate(self._lines, 1):
            if header := re.match(r"\s*\[+([^\]=,]+)\]+\s*(#.*)?$", line):
                path = table = _dotted(header[1])
                repeats[tuple(table)] += "[[" in line
            elif assignment := re.match(r"([^#=]+)=", line):
                path = table + _dotted(assignment[1])
            else:
                continue
            if repeats[tuple(table)] and indexes.get(tuple(table), -1) not in (-1, repeats[tuple(table)] - 1):
                continue
            depth = min(len(path), len(wanted))
            if path[:depth] == wanted[:depth] and depth > best_depth:
                best, best_depth = number, depth
        return self.source.at(best)

    def error(self, keys: Keys, fault: str, remedy: str = "", *fixes: Fix) -> None:
        self._findings.error(self.at(*keys), "setting", fault, remedy, *fixes)

    def warn(self, keys: Keys, fault: str, remedy: str = "", *fixes: Fix) -> None:
        self._findings.warn(self.at(*keys), "setting", fault, remedy, *fixes)

    def validate(
        self, model: type[Model], data: Mapping[str, Any], under: Keys = (), inherited: Mapping[str, Any] | None = None
    ) -> Model | None:
        """Reports every fault, then goes on without the faulty keys so that the other files get checked too."""
        remaining = copy.deepcopy(dict(data))
        report = True
        while True:
            try:
                return model.model_validate({**(inherited or {}), **remaining})
            except ValidationError as invalid:
                faults = invalid.errors()
            if report:
                for fault in filter(_is_first_hand, faults):
                    self.error((*under, *fault["loc"]), *_worded(fault, model, under))
            report = False
            dropped = [_drop(remaining, fault["loc"]) for fault in faults]
            if not any(dropped):
                return None


def _is_first_hand(fault: ErrorDetails) -> bool:
    """Tells a real fault from an echo: pydantic also calls a list too short if its only item is faulty."""
    return fault["type"] != "too_short" or not fault["input"]


def _dotted(text: str) -> list[str]:
    return [part.strip().strip("\"'") for part in text.split(".")]


def _drop(data: dict[str, Any], keys: Keys) -> bool:
    """Removes a faulty value, or the table that lacks a required one. Tells whether it removed anything."""
    if not keys or keys[0] not in data:
        return False
    key = str(keys[0])
    if not (isinstance(data[key], dict) and _drop(data[key], keys[1:])):
        del data[key]
    return True


def _worded(fault: ErrorDetails, model: type[BaseModel], under: Keys) -> tuple[str, str]:
    """Returns the fault and the remedy in our words."""
    name = ".".join(key for key in (*under, *fault["loc"]) if isinstance(key, str))
    if name.endswith(".[key]"):  # This is pydantic's sign that the key is at fault, and not its value.
        block = name.removesuffix(f".{fault['loc'][-2]}.[key]")
        return f"The name {quoted(fault['input'])} under [{block}] {what_is_wanted(fault)}.", ""
    if fault["type"] == "missing":
        return f"`{name}` is missing.", "Add it."
    if fault["type"] == "extra_forbidden":
        if fault["loc"][-1] in model.model_fields:
            return f"`{name}` is in the wrong place.", "Move it above the first line in square brackets."
        known = _known_keys(model, fault["loc"][:-1])
        hint = did_you_mean(str(fault["loc"][-1]), known) or f" The keys here are {', '.join(known)}."
        return f"`{name}` is not a known key, so it would have no effect.", hint
    if isinstance(bad := fault.get("ctx", {}).get("error"), BadValue):
        return f"`{name}` = {quoted(fault['input'])} {bad.fault}", bad.remedy
    return f"`{name}` = {quoted(fault['input'])} {what_is_wanted(fault)}.", ""


def what_is_wanted(fault: ErrorDetails) -> str:
    wanted = _WANTED.get(fault["type"]) or re.sub(r"^Value error, |^(Input|String) (?=should)", "", fault["msg"])
    return wanted.rstrip(".")


def _known_keys(model: type[BaseModel], keys: Keys) -> list[str]:
    for key in keys:
        if key in model.model_fields:
            model = _model_in(model.model_fields[str(key)].annotation) or model
    return list(model.model_fields)


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
