"""The settings that the desk offers as forms, in plain words. All others stay in the files."""

from collections.abc import Iterator, Mapping
from typing import Any

from site_gen.desk.editing.settings_file import SettingsFile
from site_gen.desk.forms import FormField, Groups
from site_gen.i18n.language import own_language_name
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.files import visible_files
from site_gen.model.contest import OWN_PLACE, Contest, default_title
from site_gen.model.settings import DEFAULT_LANGUAGES, SiteSettings

_YES_NO = {True: "Yes", False: "No"}


def contest_fields(contest: Contest, settings: ContestSettings) -> Groups:
    def rule(key: str, label: str, options: Mapping[Any, str] | None = None, hint: str = "") -> FormField:
        return FormField(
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
            FormField(("title",), "Title", default_title(contest.title), hint="With the year.", is_required=True),
            FormField(("series",), "Series", contest.series, hint="The years of one series share their records."),
            FormField(("provisional",), "The results are", settings.provisional, "choice", states),
            FormField(("rules",), "Rule set", settings.rules, "choice", rule_sets),
            rule("length_hours", "Length of an event in hours", hint="Certificates print its days."),
            rule("certificates", "Certificates go to", {"all": "Everyone", "first-places": "First places only"}),
            rule("ties", "Equal scores are numbered", {"skip": "1, 2, 2, 4", "dense": "1, 2, 2, 3"}),
            FormField(
                ("overrides", "tie_break"),
                "Equal scores",
                contest.rules.tie_break,
                "choice",
                _tie_breaks(contest),
            ),
            FormField(
                ("overrides", "separate_entries_by"),
                "A call may have several entries in an event",
                contest.rules.separate_entries_by,
                "choice",
                _ways_to_separate(contest),
            ),
        ],
        "Events": list(_event_fields(contest, settings)),
        "Clubs": [
            rule("min_logs", "Logs that a club needs to be listed"),
            rule(
                "clubs_without_roster",
                "A club without a roster",
                {"skip": "Gets no points", "trust": "Gets the points that its logs claim"},
            ),
            rule("club_area_binds", "Where members must be", areas),
            rule(
                "rank_clubs_by_score",
                "Ranking of clubs by the sum of their scores",
                _YES_NO,
                hint="Choose No if they compete only in standings, as in a cup with its own points.",
            ),
            rule("club_classes", "Classes of clubs", classes),
            rule("usa_radius_km", "Radius of a club in the USA, in km", hint="250 miles are 402.336 km."),
            rule("dx_radius_km", "Radius of any other club, in km"),
            rule("whole_country_counts", "Outside the USA, the club's whole country counts too", _YES_NO),
            rule("late_logs_count_for_clubs", "Late logs count for clubs", _YES_NO),
        ],
    }


def _tie_breaks(contest: Contest) -> dict[tuple[str, ...], str]:
    def words(key: str) -> str:
        if key == f"-{OWN_PLACE}":
            return "the file's own places"
        return f"the {'lower' if key.startswith('-') else 'higher'} figure for {key.removeprefix('-')}"

    ways = filter(None, [(f"-{OWN_PLACE}",), contest.rules.tie_break])
    return {(): "Share a place"} | {keys: f"Are decided by {', then by '.join(map(words, keys))}" for keys in ways}


def _ways_to_separate(contest: Contest) -> dict[tuple[str, ...], str]:
    ways = filter(None, [("category",), contest.rules.separate_entries_by])
    return {(): "No"} | {keys: f"Yes, one in each {' and '.join(keys)}" for keys in ways}


def _event_fields(contest: Contest, settings: ContestSettings) -> Iterator[FormField]:
    for name, event in contest.events.items():
        of = f" of {default_title(event.title) or name}" if len(contest.events) > 1 else ""
        yield FormField(
            ("events", name, "title"), f"Name{of}" if of else "Name of the event", default_title(event.title)
        )
        yield FormField(("events", name, "start"), f"First day{of}", event.start.date(), "date")
        if settings.events[name].deadline:
            yield FormField(("events", name, "deadline"), f"Last day for the logs{of}", event.deadline.date(), "date")


def site_fields(settings: SiteSettings, file: SettingsFile) -> Groups:
    own = [path.name for path in visible_files(file.path.parent.parent / "locales") if path.is_dir()]
    languages = {code: own_language_name(code) for code in DEFAULT_LANGUAGES}
    languages |= {code: code for code in own if code not in languages}
    hint = "Such as https://example.org/results/. With it, certificates get a QR code."
    return {
        "The whole site": [
            FormField(("title",), "The site's name", default_title(settings.title), prefix="site."),
            FormField(("base_url",), "The site's public address", settings.base_url, "url", hint=hint),
            FormField(("languages",), "Languages", settings.languages, "several", languages),
        ]
    }


def signer_fields(signer: str, title: Mapping[str, str]) -> Groups:
    return {
        "Under the signature": [
            FormField(("certificate", "signer"), "Name and call", signer),
            FormField(("certificate", "signer_title"), "Role", default_title(title), hint="Such as Contest director."),
        ]
    }
