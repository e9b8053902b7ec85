"""A change to a settings file. Proposals, the desk's forms and the fixes of findings are all lists of these."""

from collections.abc import Iterable
from typing import Any, NamedTuple

Keys = tuple[str | int, ...]  # The way to a value, such as ("events", "cw", "results", 0, "sheet").


class Added(NamedTuple):
    """As the value of a change, it adds these items to a list. The list may be missing, or a single value so far."""

    items: tuple[object, ...]


class Change(NamedTuple):
    keys: Keys
    value: Any = None  # None takes the key out.
    evidence: str = ""  # It is written as a comment above the key.


def under(keys: Keys, changes: Iterable[Change]) -> list[Change]:
    """Moves the changes into the table that has these keys."""
    return [change._replace(keys=(*keys, *change.keys)) for change in changes]


def value_at(data: Any, keys: Keys) -> Any:
    """Returns None if the settings have no value there."""
    for key in keys:
        is_there = key in data if isinstance(data, dict) else isinstance(data, list) and int(key) < len(data)
        data = data[key] if is_there else None
    return data


def as_data(changes: Iterable[Change]) -> dict[str, Any]:
    """Returns the settings that these changes would make in an empty file."""
    data: dict[str, Any] = {}
    for change in changes:
        for step in plain_steps(change, data):
            apply(step, data)
    return data


def plain_steps(change: Change, data: dict[str, Any]) -> list[Change]:
    """Turns a change that adds to a list into changes that each set one value in these settings."""
    if not isinstance(change.value, Added):
        return [change]
    before = value_at(data, change.keys)
    if not isinstance(before, list):
        return [change._replace(value=[*([] if before is None else [before]), *change.value.items])]
    return [Change((*change.keys, index), item) for index, item in enumerate(change.value.items, len(before))]


def apply(step: Change, data: dict[str, Any]) -> None:
    """Makes one plain step in the settings, and any table or list that is missing on the way to it."""
    holder: Any = data
    for key, following in zip(step.keys, step.keys[1:], strict=False):
        if value_at(holder, (key,)) is None:
            if step.value is None:
                return
            put(holder, key, [] if isinstance(following, int) else {})
        holder = holder[key]
    put(holder, step.keys[-1], _as_read(step.value))


def put(holder: Any, key: str | int, value: object) -> None:
    """Sets, adds or removes one value of a table or a list."""
    if value is None:
        if isinstance(key, int) or key in holder:
            del holder[key]
    elif isinstance(key, int) and key == len(holder):
        holder.append(value)
    else:
        holder[key] = value


def _as_read(value: object) -> object:
    """Copies a value in the form in which TOML reads it back, which has lists and no tuples."""
    if isinstance(value, dict):
        return {key: _as_read(one) for key, one in value.items()}
    return list(map(_as_read, value)) if isinstance(value, list | tuple) else value
