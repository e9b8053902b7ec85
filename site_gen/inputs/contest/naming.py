"""The names that contest.toml gives to events, columns, figures and levels."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from site_gen.changes import Keys
from site_gen.findings import did_you_mean
from site_gen.inputs.contest.definitions import Definitions
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.grid.headers import column_names
from site_gen.model.contest import OWN_PLACE
from site_gen.model.rules import Rules
from site_gen.names import is_safe_name


def check_names(toml: TomlFile, settings: ContestSettings, definitions: Definitions) -> None:
    for name, event in settings.events.items():
        if not is_usable_id(name, settings.events):
            remedy = "Give each event its own name of letters, digits and hyphens, such as [events.cw]."
            toml.error(("events", name), f'"{name}" cannot be part of an address.', remedy)
        if not (event.results or event.logs):
            remedy = f'Add results = "{name}.csv" or logs = "logs".'
            toml.error(("events", name), f"The event {name} has no input.", remedy)
    _check_columns(toml, (), "results", settings.columns, column_names("results"))
    own_levels = [level.id for level in definitions.levels if level.label]
    for kind, given in settings.tables():
        known = [*column_names(kind), *(own_levels if kind == "plaques" else ())]
        _check_columns(toml, given.place.keys, kind, given.columns, known)
        # A heading may also fill what only a level, a figure or a joined column reads.
        joined = (parts for parts in {**settings.columns, **given.columns}.values() if isinstance(parts, tuple))
        _check_filled_columns(
            toml, kind, given, [*known, *definitions.own_columns.values(), *given.where, *chain(*joined)]
        )


def _check_filled_columns(toml: TomlFile, kind: str, given: TableSettings, known: list[str]) -> None:
    filled = [("headings", given.headings), ("header_starts_with", given.header_starts_with)]
    for key, name in [*(("fill", name) for name in given.fill), *(pair for pair in filled if pair[1])]:
        if name not in known:
            fault = f'`{key}` names "{name}", which is not a column of the {kind}.'
            toml.error((*given.place.keys, key), fault, did_you_mean(name, known))


def check_names_in_rules(
    rules: Rules, definitions: Definitions, toml: TomlFile, rule_files: Sequence[TomlFile]
) -> None:
    numbers = [figure.id for figure in definitions.figures if figure.kind != "text"]
    own_levels = [level.id for level in definitions.levels if level.label]
    for key, names, known, what in (
        (
            "tie_break",
            [name.removeprefix("-") for name in rules.tie_break],
            [*numbers, OWN_PLACE],
            "a number under [figures]",
        ),
        ("separate_entries_by", rules.separate_entries_by, ["category", *own_levels], "a level under [areas]"),
    ):
        for name in names:
            if name not in known:
                remedy = f"Write {' or '.join(known)}. For anything else, first define {what}."
                stating = [file for file in rule_files if key in file.data]
                if stating and key not in toml.data.get("overrides", {}):
                    stating[-1].error((key,), f'`{key}` names "{name}".', remedy)
                else:
                    toml.error(("overrides", key), f'`{key}` names "{name}".', remedy)


def _check_columns(toml: TomlFile, keys: Keys, table: str, columns: Collection[str], known: list[str]) -> None:
    for column in (column for column in columns if column not in known):
        if column in ContestSettings.model_fields:
            fault = f"`{column}` does not belong under [columns]."
            remedy = "Move it above the first line in square brackets."
        else:
            fault = f"`{column}` is not a column of the {table}."
            remedy = f'Write our name = "the file\'s header".{did_you_mean(column, known)}'
        toml.error((*keys, "columns", column), fault, remedy)


def is_usable_id(name: str, all_names: Iterable[str]) -> bool:
    """Tells whether the name can be part of an address. Names that differ only in case would be one file on Windows."""
    has_twin = any(other != name and other.lower() == name.lower() for other in all_names)
    return is_safe_name(name) and "." not in name and not has_twin
