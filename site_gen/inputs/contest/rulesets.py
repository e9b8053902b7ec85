"""Rule sets: a packaged one, or the committee's own, then the contest's overrides."""

import tomllib
from pathlib import Path
from typing import Any

from site_gen.changes import Keys
from site_gen.findings import BadValue, Problem, did_you_mean
from site_gen.inputs.contest import definitions
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.values import cells
from site_gen.model.rules import Rules
from site_gen.radio.countries import CountryFile
from site_gen.resources import RULESETS


def packaged_names() -> list[str]:
    return sorted(path.stem for path in RULESETS.glob("*.toml"))


def packaged_rules(name: str) -> Rules:
    data = tomllib.loads((RULESETS / f"{name}.toml").read_text("utf-8"))
    inherited = packaged_rules(data.pop("extends")).model_dump() if "extends" in data else {}
    return Rules.model_validate(inherited | data)


def read_rules(
    contest: TomlFile, name: str, overrides: dict[str, Any], files: Files, countries: CountryFile
) -> tuple[Rules | None, list[TomlFile]]:
    """Returns the rules, and the committee's own files that they come from. A file precedes one that extends it."""
    own_files: list[TomlFile] = []

    def layer(file: TomlFile, data: dict[str, Any], under: Keys, base: Rules | None) -> Rules | None:
        rules = file.validate(Rules, data, under, base.model_dump() if base else None)
        if rules is None or "no_award_countries" not in data:
            return rules
        prefixes = []
        for text in rules.no_award_countries:
            try:
                prefixes.append(cells.country(text, countries).prefix)
            except BadValue as bad:
                fault = f'"{text}" in `no_award_countries` {bad.fault}'
                file.error((*under, "no_award_countries"), fault, bad.remedy, *bad.fixes)
        return rules.model_copy(update={"no_award_countries": tuple(prefixes)})

    def load(name: str, named_in: TomlFile, key: str, seen: frozenset[Path]) -> Rules | None:
        if name.strip().lower() in packaged_names():
            return packaged_rules(name.strip().lower())
        path = _own_file(name, named_in, key, files)
        if path.resolve() in seen:
            raise Problem(named_in.at(key), f'"{name}" extends itself.', "Extend a packaged rule set instead.")
        file = TomlFile(path, files)
        own_files.insert(0, file)
        data = {key: value for key, value in file.data.items() if key not in definitions.KEYS}
        if (parent := data.pop("extends", None)) is None:
            return layer(file, data, (), None)
        base = load(str(parent), file, "extends", seen | {path.resolve()})
        return layer(file, data, (), base) if base else None

    rules = load(name, contest, "rules", frozenset())
    return layer(contest, overrides, ("overrides",), rules) if rules else None, own_files


def _own_file(name: str, named_in: TomlFile, key: str, files: Files) -> Path:
    if (own := files.locate(named_in.path.parent, name)).is_file():
        return own
    raise Problem(
        named_in.at(key),
        f'`{key}` = "{name}" is neither a packaged rule set nor a file.',
        f"The packaged ones are {', '.join(packaged_names())}.{did_you_mean(name, packaged_names())}",
    )
