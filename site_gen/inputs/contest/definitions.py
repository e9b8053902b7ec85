"""A contest's own levels, figures and category titles, from its rule sets and contest.toml."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from site_gen.findings import BadValue, Source
from site_gen.inputs.formats.table_settings import CellText
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.tables.areas import RESOLVED
from site_gen.inputs.tables.result_sources import is_private
from site_gen.inputs.values import cells
from site_gen.model.levels import OUR_FIGURES, OUR_LEVELS, Figure, Label, Level, area_key
from site_gen.model.settings import Settings, Text, TitleSetting
from site_gen.names import tidy
from site_gen.radio.countries import CountryFile

KEYS = ("areas", "figures", "category_titles")
# Names that an address or a column of the exports has already.
_TAKEN = {
    *(level.id for level in OUR_LEVELS),
    *(figure.id for figure in OUR_FIGURES),
    *("area", "call", "name", "category", "score", "status", "dxcc", "cq_zone", "hours", "operators", "overlay"),
    *("overlay_score", "clubs"),
}

_YIELDING = ("cascade", "standings")  # Columns of the plaques that give way to a level of the same name.


class _ColumnSettings(Settings):
    column: Annotated[Text, Field(min_length=1)]
    title: TitleSetting | None = None


class _LevelSettings(_ColumnSettings):
    groups: dict[Text, tuple[CellText, ...]] = Field(default_factory=dict)
    other: Text = ""


class _FigureSettings(_ColumnSettings):
    kind: Literal["number", "text"] = "number"


class _Settings(Settings):
    areas: dict[str, _LevelSettings] = Field(default_factory=dict)
    figures: dict[str, _FigureSettings] = Field(default_factory=dict)
    category_titles: dict[str, TitleSetting] = Field(default_factory=dict)


class Definitions(NamedTuple):
    levels: tuple[Level, ...] = OUR_LEVELS
    figures: tuple[Figure, ...] = OUR_FIGURES
    category_titles: Mapping[str, Label] = {}
    sources: Mapping[str, Source] = {}  # Where each of the contest's own levels is defined, by its id.

    @property
    def own_columns(self) -> dict[str, str]:
        """The column that each own level and figure reads, by its id."""
        defined: list[Level | Figure] = [*self.levels, *self.figures]
        return {one.id: one.column for one in defined if one.label}

    @property
    def headers(self) -> dict[str, str]:
        """The headers that the own levels and figures read, each with the key that names it."""
        of_levels = {level.column: f"areas.{level.id}.column" for level in self.levels if level.label}
        of_figures = {figure.column: f"figures.{figure.id}.column" for figure in self.figures if figure.label}
        return {header: key for header, key in (of_levels | of_figures).items() if header not in RESOLVED}


def read_definitions(files: Sequence[TomlFile], countries: CountryFile) -> Definitions:
    """Merges the files' definitions. A later file adds to earlier ones, and replaces what has the same name."""
    areas: dict[str, tuple[_LevelSettings, TomlFile]] = {}
    figures: dict[str, tuple[_FigureSettings, TomlFile]] = {}
    titles: dict[str, Label] = {}
    for file in files:
        given: dict[str, Any] = {key: file.data[key] for key in KEYS if key in file.data}
        settings = file.validate(_Settings, given) or _Settings()
        areas |= {name: (level, file) for name, level in settings.areas.items()}
        figures |= {name: (figure, file) for name, figure in settings.figures.items()}
        titles |= {tidy(code).upper(): tuple(title.items()) for code, title in settings.category_titles.items()}

    taken = set(_TAKEN)
    all_levels, all_figures = list(OUR_LEVELS), list(OUR_FIGURES)
    for name, (level, file) in areas.items():
        if _is_sound("areas", name, level.column, taken, file):
            step = max(earlier.plaque_step for earlier in all_levels) + 1
            groups = _groups(name, level, file, countries)
            all_levels.append(Level(name, level.column, step, _label(name, level), groups, level.other))
    for name, (figure, file) in figures.items():
        if _is_sound("figures", name, figure.column, taken, file):
            all_figures.append(Figure(name, figure.column, figure.kind, _label(name, figure)))
    sources = {name: file.at("areas", name) for name, (_, file) in areas.items()}
    return Definitions(tuple(all_levels), tuple(all_figures), titles, sources)


def _label(name: str, settings: _ColumnSettings) -> Label:
    return tuple((settings.title or {"en": name[0].upper() + name[1:].replace("_", " ")}).items())


def _is_sound(kind: str, name: str, column: str, taken: set[str], file: TomlFile) -> bool:
    """Tells whether a level or figure can be used, and reports why not. A usable name is added to `taken`."""
    keys, setting = (kind, name), f"`{kind}.{name}`"
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_-]{0,30}", name):
        fault = f"{setting} becomes part of addresses and exports."
        file.error(keys, fault, "Name it with plain letters, digits and hyphens.")
    elif name.lower() in taken or name.lower().startswith("place_"):
        file.error(keys, f"{setting} has a name that is in use already.", "Choose another: its `title` can stay.")
    elif kind == "areas" and (clash := column_meant("plaques", name)) and clash not in _YIELDING:
        fault = f"{setting} is named like the plaques' column `{clash}`."
        file.error(keys, fault, "Choose another name: its `title` can stay.")
    elif is_private(column):
        fault = f'`{kind}.{name}.column` = "{column}" is private, and would be published.'
        file.error((*keys, "column"), fault, "Name another column.")
    else:
        taken.add(name.lower())
        return True
    return False


def _groups(name: str, level: _LevelSettings, file: TomlFile, countries: CountryFile) -> dict[str, str]:
    groups: dict[str, str] = {}
    spellings = {area_key(level.other): level.other}
    for group, values in level.groups.items():
        keys = ("areas", name, "groups", group)
        if not values or not area_key(group) or spellings.setdefault(area_key(group), group) != group:
            file.error(keys, f'`areas.{name}.groups` has "{group}", which needs a name of its own and some values.')
        for value in values:
            try:
                first = groups.setdefault(area_key(_as_resolved(value, level.column, countries)), group)
                if first != group:
                    raise BadValue(f'is in both "{first}" and "{group}".', "Keep it in one.")
            except BadValue as bad:
                file.error(keys, f'"{value}" in `areas.{name}.groups` {bad.fault}', bad.remedy, *bad.fixes)
    return groups


def _as_resolved(value: str, column: str, countries: CountryFile) -> str:
    match column:
        case "country":
            return cells.country(value, countries).prefix
        case "continent":
            return cells.continent(value)
        case "cq_zone":
            return str(cells.cq_zone(value))
    return value
