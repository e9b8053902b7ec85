"""The settings that the desk offers as forms, in plain words. All others stay in the files."""

import tomllib
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, ValidationError

from site_gen.desk.editing.settings_file import Change, Keys, SettingsFile, changed
from site_gen.findings import Problem, Source
from site_gen.i18n.language import own_language_name
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.files import visible_files
from site_gen.inputs.formats.toml_file import what_is_wanted
from site_gen.inputs.values import dates
from site_gen.model.contest import Contest, default_title
from site_gen.model.rules import Rules
from site_gen.model.settings import DEFAULT_LANGUAGES, SiteSettings
from site_gen.names import tidy

_YES_NO = {True: "Yes", False: "No"}


class Field(NamedTuple):
    keys: Keys
    label: str
    value: Any  # What holds now, also if the file does not state it.
    kind: Literal["text", "url", "number", "date", "choice", "several"] = "text"
    options: Mapping[Any, str] = {}
    hint: str = ""
    prefix: str = ""  # Keeps the site's fields apart from the contest's in one form.

    @property
    def name(self) -> str:
        return self.prefix + ".".join(map(str, self.keys))

    @property
    def choices(self) -> dict[str, str]:
        """By their values in a form. What holds now is always among them."""
        now = self.value if self.kind == "several" else [self.value]
        return {str(value): self.options.get(value, str(value)) for value in (*self.options, *now)}


Groups = dict[str, list[Field]]  # By heading.


def contest_fields(contest: Contest, settings: ContestSettings) -> Groups:
    def rule(key: str, label: str, options: Mapping[Any, str] | None = None, hint: str = "") -> Field:
        return Field(
            ("overrides", key),
            label,
            getattr(contest.rules, key),
            "choice" if options else "number",
            options or {},
            hint,
        )

    states = {True: "Provisional: places may change, and there are no certificates", False: "Final"}
    rule_sets = {
        name: "open: any other contest, with its own categories" if name == "open" else name
        for name in packaged_names()
    }
    areas = {
        "home": "At home in the club's area",
        "home-and-station": "Home and station in the club's area",
        "nothing": "Anywhere",
    }
    classes = {"usa-dx": "Two: USA and DX", "one": "One for all clubs", "register": "As the register says"}
    return {
        "The contest": [
            Field(("title",), "Title", default_title(contest.title), hint="With the year."),
            Field(("series",), "Series", contest.series, hint="The years of one series share their records."),
            Field(("provisional",), "The results are", settings.provisional, "choice", states),
            Field(("rules",), "Rule set", settings.rules, "choice", rule_sets),
            rule("length_hours", "Length of an event in hours", hint="Certificates print its days."),
            rule("certificates", "Certificates go to", {"all": "Everyone", "first-places": "First places only"}),
            rule("ties", "Equal scores are numbered", {"skip": "1, 2, 2, 4", "dense": "1, 2, 2, 3"}),
            Field(
                ("overrides", "separate_entries_by"),
                "A call may have several entries in an event",
                contest.rules.separate_entries_by,
                "choice",
                {(): "No", ("category",): "Yes, one in each category"},
            ),
        ],
        "Events": [*_event_fields(contest, settings), *_standings_fields(contest)],
        "Clubs": [
            rule("min_logs", "Logs that a club needs to be listed"),
            rule(
                "clubs_without_roster",
                "A club without a roster",
                {"skip": "Gets no points", "trust": "Gets the points that its logs claim"},
            ),
            rule("club_area_binds", "Where members must be", areas),
            rule("club_classes", "Classes of clubs", classes),
            rule("usa_radius_km", "Radius of a club in the USA, in km", hint="250 miles are 402.336 km."),
            rule("dx_radius_km", "Radius of any other club, in km"),
            rule("whole_country_counts", "Outside the USA, the club's whole country counts too", _YES_NO),
            rule("late_logs_count_for_clubs", "Late logs count for clubs", _YES_NO),
        ],
    }


def _event_fields(contest: Contest, settings: ContestSettings) -> Iterator[Field]:
    for name, event in contest.events.items():
        of = f" of {default_title(event.title) or name}" if len(contest.events) > 1 else ""
        yield Field(("events", name, "title"), f"Name{of}" if of else "Name of the event", default_title(event.title))
        yield Field(("events", name, "start"), f"First day{of}", event.start.date(), "date")
        if settings.events[name].deadline:
            yield Field(("events", name, "deadline"), f"Last day for the logs{of}", event.deadline.date(), "date")


def _standings_fields(contest: Contest) -> Iterator[Field]:
    states = {True: "Still running: no certificates or plaques yet", False: "Finished"}
    if len(contest.events) > 1 and not contest.standings:
        label, hint = "A table that adds up all events", "For a plaque from it, write overall in a column Standings."
        yield Field(("standings", "overall", "title"), label, "", "choice", {"": "No", "Overall": "Yes"}, hint)
    for name, standings in contest.standings.items():
        label = f"The standings “{default_title(standings.title)}” are"
        yield Field(("standings", name, "provisional"), label, standings.provisional, "choice", states)


def site_fields(settings: SiteSettings, file: SettingsFile) -> Groups:
    own = [path.name for path in visible_files(file.path.parent.parent / "locales") if path.is_dir()]
    languages = {code: own_language_name(code) for code in DEFAULT_LANGUAGES} | {
        code: code for code in own if code not in DEFAULT_LANGUAGES
    }
    hint = "Such as https://example.org/results/. With it, certificates get a QR code."
    return {
        "The whole site": [
            Field(("title",), "The site's name", default_title(settings.title), prefix="site."),
            Field(("base_url",), "The site's public address", settings.base_url, "url", hint=hint),
            Field(("languages",), "Languages", settings.languages, "several", languages),
        ]
    }


def signer_fields(signer: str, title: Mapping[str, str]) -> Groups:
    return {
        "Under the signature": [
            Field(("certificate", "signer"), "Name and call", signer),
            Field(("certificate", "signer_title"), "Role", default_title(title), hint="Such as Contest director."),
        ]
    }


def filled_in(groups: Groups, answers: Mapping[str, list[str]], file: SettingsFile, rules: Rules | None) -> str:
    """The file's new text. With `rules`, it is a contest's. Else it is the site's."""
    text = changed(file.text, _changes(groups, answers, file), file.source)
    if faults := " ".join(_faults(tomllib.loads(text), groups, rules)):
        raise Problem(Source(""), f"{faults} Nothing was saved.")
    return text


def _changes(groups: Groups, answers: Mapping[str, list[str]], file: SettingsFile) -> Iterator[Change]:
    """Only what differs from what the form showed, so that a rule set's own values are not copied into the file."""
    for field in (field for fields in groups.values() for field in fields):
        if field.name in answers or field.kind == "several":
            value = _parsed(field, list(map(tidy, answers.get(field.name, []))))
            if value != field.value:
                yield _written(field, value, file.value(field.keys))


def _parsed(field: Field, texts: list[str]) -> Any:
    try:
        match field.kind:
            case "several":
                return tuple(one for one in dict.fromkeys((*field.value, *field.options)) if one in texts)
            case "choice":
                return {str(value): value for value in (*field.options, field.value)}[texts[0]]
            case "number":
                return int(number) if (number := float(texts[0])).is_integer() else number
            case "date":
                return form_day(texts[0])
            case _:
                return texts[0]
    except (ValueError, KeyError):
        raise Problem(Source(""), f"“{field.label}” cannot be “{texts[0]}”, so nothing was saved.") from None


def form_day(text: str) -> date:
    """A browser's field for dates also takes a year of two digits."""
    if not 1900 < (day := date.fromisoformat(text)).year < 2200:
        raise ValueError(text)
    return day


def _written(field: Field, value: Any, before: Any) -> Change:
    """The time of day and a title's other languages stay."""
    keys = field.keys
    if field.kind == "date":
        return Change(keys, (dates.moment(before) if isinstance(before, str) else before) + (value - field.value))
    if isinstance(before, dict) and before:
        return Change((*keys, "en" if "en" in before else next(iter(before))), value)
    return Change(keys, list(value) if isinstance(value, tuple) else value)


def _faults(data: Mapping[str, Any], groups: Groups, rules: Rules | None) -> Iterator[str]:
    """Of the forms' own fields, as the readers would find them."""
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
