"""The names that contest.toml gives to events, columns, figures and levels."""

from collections.abc import Collection, Iterator, Sequence

from site_gen.changes import Keys
from site_gen.findings import did_you_mean
from site_gen.inputs.contest.definitions import Definitions
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.grid.headers import column_names
from site_gen.model.rules import Rules
from site_gen.names import is_safe_name


def check_names(toml: TomlFile, settings: ContestSettings, definitions: Definitions) -> None:
    lowered = [name.lower() for name in settings.events]
    for name, event in settings.events.items():
        if not is_safe_name(name) or "." in name or lowered.count(name.lower()) > 1:
            remedy = "Give each event its own name of letters, digits and hyphens, such as [events.cw]."
            toml.error(("events", name), f'"{name}" cannot be part of an address. {remedy}')
        if not (event.results or event.logs):
            toml.error(("events", name), f'The event {name} has no input. Add results = "{name}.csv" or logs = "logs".')
    _check_columns(toml, (), "results", settings.columns, column_names("results"))
    for keys, table, given in _sources(settings):
        own_levels = [level.id for level in definitions.levels if level.label and table == "plaques"]
        known = [*column_names(table), *own_levels]
        _check_columns(toml, keys, table, given.columns, known)
        # A heading may also fill what only a level, a figure or a joined column reads.
        joined = (parts for parts in {**settings.columns, **given.columns}.values() if isinstance(parts, tuple))
        known += [*definitions.columns, *given.where, *(part for parts in joined for part in parts)]
        for key, names in (
            ("fill", list(given.fill)),
            ("headings", [given.headings] if given.headings else []),
            ("header_starts_with", [given.header_starts_with] if given.header_starts_with else []),
        ):
            for name in names:
                if name not in known:
                    message = (
                        f'`{key}` names "{name}", which is not a column of the {table}.{did_you_mean(name, known)}'
                    )
                    toml.error((*keys, key), message)


def check_names_in_rules(
    rules: Rules, definitions: Definitions, toml: TomlFile, rule_files: Sequence[TomlFile]
) -> None:
    numbers = [figure.id for figure in definitions.figures if figure.kind != "text"]
    own_levels = [level.id for level in definitions.levels if level.label]
    for key, names, known, what in (
        ("tie_break", [name.removeprefix("-") for name in rules.tie_break], numbers, "a number under [figures]"),
        ("separate_entries_by", rules.separate_entries_by, ["category", *own_levels], "a level under [areas]"),
    ):
        for name in names:
            if name not in known:
                message = f'`{key}` names "{name}". Write {" or ".join(known)}. For anything else, first define {what}.'
                stating = [file for file in rule_files if key in file.data]
                if stating and key not in toml.data.get("overrides", {}):
                    stating[-1].error((key,), message)
                else:
                    toml.error(("overrides", key), message)


def _sources(settings: ContestSettings) -> Iterator[tuple[Keys, str, TableSettings]]:
    for name, event in settings.events.items():
        yield from ((("events", name, "results"), "results", given) for given in event.results)
    yield from ((("members",), "members", given) for given in settings.members)
    if settings.clubs:
        yield ("clubs",), "clubs", settings.clubs
    if settings.plaques:
        yield ("plaques",), "plaques", settings.plaques


def _check_columns(toml: TomlFile, keys: Keys, table: str, columns: Collection[str], known: list[str]) -> None:
    for column in columns:
        if column not in known:
            hint = did_you_mean(column, known)
            message = f'`{column}` is not a column of the {table}. Write our name = "the file\'s header".{hint}'
            if column in ContestSettings.model_fields:
                message = (
                    f"`{column}` does not belong under [columns]. Move it above the first line in square brackets."
                )
            toml.error((*keys, "columns", column), message)
