"""Standings as a form would make them: the new settings, their tables, and what speaks against saving them."""

import tomllib
from collections.abc import Collection, Sequence
from typing import NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from site_gen.changes import Change
from site_gen.committee.standings_advice import advise_on_standings
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.settings_file import changed
from site_gen.desk.forms import Groups
from site_gen.desk.standings_form import LABELS, Values, settings_for, standings_fields
from site_gen.findings import BadValue, Findings
from site_gen.i18n.wording import Wording
from site_gen.inputs.contest.settings import StandingsSettings
from site_gen.inputs.contest.standings import StandingsReader
from site_gen.inputs.formats.toml_file import what_is_wanted
from site_gen.judging.standings import add_up
from site_gen.model.standings import StandingsResult
from site_gen.model.verdicts import Judgement
from site_gen.names import slug, words

_USUAL_ID = "season"
_NEW = StandingsSettings(title={"en": "Season"}, provisional=True)


class Draft(NamedTuple):
    errors: Sequence[str]
    warnings: Sequence[str] = ()
    result: StandingsResult | None = None
    text: str = ""  # The new text of contest.toml.


class StandingsEditor:
    def __init__(self, folder: ContestFolder, name: str, judgement: Judgement) -> None:
        """An empty name stands for new standings."""
        self._folder, self._name, self._judgement = folder, name, judgement
        self._given = folder.settings.standings[name] if name else _NEW
        self._saved = self._read(name or _USUAL_ID, self._given)

    def _read(self, name: str, given: StandingsSettings) -> StandingsReader:
        settings = self._folder.settings.model_copy(update={"standings": {name: given}})
        return StandingsReader(name, settings, self._judgement.contest)

    def fields(self, languages: Sequence[str], t: Wording) -> Groups:
        return standings_fields(self._given, self._saved.standings, self._judgement.contest, languages, t)

    def draft(self, before: Values, after: Values) -> Draft:
        """Takes the values that the form had at first, and those that it has now."""
        file = self._folder.file
        try:
            old, new = settings_for(before) if self._name else {}, settings_for(after)
        except BadValue as bad:
            return Draft([str(bad)])
        title = next(value for keys, value in after.items() if keys[0] == "title")
        name = self._name or _free_id(title, self._folder.settings.standings)
        # A setting that is left as it was keeps its own spelling and comment. One that is idle or unreadable goes.
        written = file.value(("standings", name)) or {}
        keys = [key for key in new if new[key] != old.get(key)]
        keys += [key for key in written if new.get(key) is None or key not in self._given.model_fields_set]
        text = changed(
            file.text, [Change(("standings", name, key), new.get(key)) for key in dict.fromkeys(keys)], file.source
        )
        try:
            given = StandingsSettings.model_validate(tomllib.loads(text)["standings"][name])
        except ValidationError as invalid:
            return Draft([f"“{LABELS[str(fault['loc'][0])]}” {_wanted(fault)}." for fault in invalid.errors()])
        return self._worked_out(self._read(name, given), text)

    def _worked_out(self, reader: StandingsReader, text: str) -> Draft:
        errors: list[str] = []
        warnings: list[str] = []
        for one in reader.faults:
            (errors if one.is_error else warnings).append(f"“{LABELS[one.key]}” {one.fault} {one.remedy}")
        if errors:
            return Draft(errors, warnings)
        judgement, findings = self._judgement, Findings()
        result = add_up(reader.standings, judgement.contest, judgement.results, judgement.clubs)
        advise_on_standings(result, judgement.contest, findings)
        for finding in findings:
            (errors if finding.level == "error" else warnings).append(finding.advice)
        return Draft(errors, warnings, None if errors else result, text)


def _wanted(fault: ErrorDetails) -> str:
    return "must be a whole number" if fault["type"] == "int_type" else what_is_wanted(fault)


def _free_id(title: str, taken: Collection[str]) -> str:
    """The id is part of addresses, and the next year takes it over. So it has no year in it."""
    plain = slug(" ".join(word for word in words(title) if not (len(word) == 4 and word.isdigit())) or _USUAL_ID)
    names = (plain if number == 1 else f"{plain}-{number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in map(str.lower, taken))
