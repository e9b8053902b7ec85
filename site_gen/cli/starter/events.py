"""From the shapes of a committee's tables to its events, and the text for contest.toml."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from site_gen.cli.starter.shapes import Setting, Shape
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.tables.headers import has_words
from site_gen.inputs.values.categories import is_checklog
from site_gen.inputs.values.category_words import MODES
from site_gen.names import slug, words

Sources = list[list[Setting]]
_DRAFT_WORDS = r"claimed|draft|raw|old|prelim\w*|provisional|vorlaufig\w*|entwurf|voorlopig\w*"


class Plan(NamedTuple):
    events: dict[str, Sources]
    assumed: list[str]


def plan_events(shapes: Sequence[Shape]) -> Plan:
    plan = Plan({}, [])
    if len(shapes) > 1:
        drafts = [shape for shape in shapes if has_words(shape.name, _DRAFT_WORDS)]
        if len(drafts) < len(shapes):
            shapes = [shape for shape in shapes if shape not in drafts]
            plan.assumed.extend(f'"{draft.name}" is left out, since its name suggests a draft.' for draft in drafts)
    if any(shape.has_score and not shape.is_guess for shape in shapes):
        # Beside tables that are plainly results, one that is not may well be a roster.
        are_categories = not any(shape.has_category for shape in shapes if not shape.is_guess)
        unsure = [
            one for one in shapes if one.is_guess and not ((are_categories and one.has_score) or is_checklog(one.name))
        ]
        shapes = [shape for shape in shapes if shape not in unsure]
        plan.assumed.extend(
            f'"{one.name}" has calls, but does not look like results, and is left out.' for one in unsure
        )
    modes = [_mode_in(shape.name) for shape in shapes]
    calls_repeat = any(one.calls & other.calls for one, other in combinations(shapes, 2))
    by_mode = all(modes) and len(set(modes)) > 1 and (calls_repeat or all(shape.has_category for shape in shapes))
    for shape, mode in zip(shapes, modes, strict=True):
        event = mode if by_mode else _event_id(shape.name) if _are_events(shapes) else "main"
        alone = sum(other == mode for other in modes) == 1 if by_mode else event != "main" or len(shapes) == 1
        settings = [*shape.settings, *_category_fill(shape, alone)]
        if column := shape.events_by:
            for value in column.values:
                why = f"Calls come again with another {column.header}, so each {column.header} is an event."
                name = _event_id(value if event == "main" else f"{event} {value}")
                plan.events.setdefault(name, []).append([*settings, Setting(f"where.{column.header}", value, why)])
        else:
            plan.events.setdefault(event, []).append(settings)
    if len(plan.events) > 1:
        plan.assumed.append(f"The events are {', '.join(plan.events)}. Give each its own `start`.")
    return plan


def _are_events(shapes: Sequence[Shape]) -> bool:
    """Tables that each have their categories, and share calls."""
    shared = any(one.calls & other.calls for one, other in combinations(shapes, 2))
    return shared and all(shape.has_category for shape in shapes)


def _mode_in(name: str) -> str:
    return next((MODES[word].lower() for word in map(str.upper, words(name)) if word in MODES), "")


def _event_id(name: str) -> str:
    return MODES.get(name.upper(), slug(name)).lower()


def _category_fill(shape: Shape, alone: bool) -> list[Setting]:
    if shape.has_category:
        return []
    if alone:
        return [Setting("fill.category", "All", "No column of categories was found, so all entries are in one.")]
    return [Setting("fill.category", shape.name, "This table is one category, and is named after its file or sheet.")]


def table_settings(settings: Sequence[Setting]) -> TableSettings:
    data: dict[str, Any] = {}
    for key, value, _, is_choice in settings:
        table, dot, name = key.partition(".")
        if not is_choice:
            data[table] = {**data.get(table, {}), name: value} if dot else value
    return TableSettings.model_validate(data)


def as_toml(events: dict[str, Sources], start: str, logs: str = "") -> str:
    return "\n".join(line for name, sources in events.items() for line in _event_lines(name, sources, start, logs))


def _event_lines(name: str, sources: Sources, start: str, logs: str) -> Iterator[str]:
    yield from (f"[events.{name}]", f"start = {start}")
    if logs:
        yield f'logs = "{logs}"'
    if [len(settings) for settings in sources] == [1]:
        yield sources[0][0]._replace(key="results").line
        yield ""
        return
    for settings in sources:
        yield from ("", f"[[events.{name}.results]]")
        for setting in settings:
            if setting.why:
                yield f"# {setting.why}"
            yield f"# {setting.line}" if setting.is_choice else setting.line
    yield ""
